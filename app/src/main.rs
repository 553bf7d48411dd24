//! The pbscope window.
#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod actions;
mod app;
mod apply;
mod command;
mod dialogs;
mod document;
mod link;
mod saving;
mod settings;
#[cfg(test)]
mod tests;
mod theme;
mod views;
mod working;

use std::path::PathBuf;

use clap::Parser;
use pbscope_net::client::Endpoint;

use app::{App, Platform};
use command::{Command, Plan};

/// An open PROFIBUS analyzer.
#[derive(Debug, Parser)]
#[command(version)]
struct Arguments {
    /// A recording to open: an .rcd or a .bin file
    #[arg(group = "source")]
    file: Option<PathBuf>,
    /// Shows a simulated bus
    #[arg(long, group = "source")]
    demo: bool,
    /// Captures from this server
    #[arg(long, group = "source", value_name = "HOST:PORT")]
    connect: Option<Endpoint>,
    /// The baud rate, in place of the recording's or the server's: 9600, 187.5k, 1.5M
    #[arg(long, value_name = "N")]
    baud: Option<pbscope_decode::time::Baud>,
    /// The language, en or cs [default: as set, at first the system's]
    #[arg(long, value_name = "CODE")]
    lang: Option<pbscope_i18n::Language>,
}

impl Arguments {
    fn commands(self) -> Vec<Command> {
        let mut plan = Plan::default();
        plan.change.baud = self.baud;
        match (self.file, self.connect) {
            (Some(file), _) => [Command::Open(file)].into_iter().chain(self.baud.map(Command::SetBaud)).collect(),
            (_, Some(server)) => vec![Command::Capture(Some(server), plan)],
            _ if self.demo => vec![Command::Demo(plan)],
            _ => Vec::new(),
        }
    }
}

fn main() -> anyhow::Result<()> {
    let arguments = Arguments::parse();
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("pbscope")
        .with_inner_size([1360.0, 860.0])
        .with_min_inner_size([720.0, 480.0]);
    let start = |creation: &eframe::CreationContext<'_>| {
        let mut app = App::new(&creation.egui_ctx, Platform::of_user(), arguments.lang);
        arguments.commands().into_iter().for_each(|command| app.apply(command));
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    eframe::run_native("pbscope", eframe::NativeOptions { viewport, ..Default::default() }, Box::new(start))
        .map_err(|error| anyhow::anyhow!("cannot open a window: {error}\npbscope-cli works without one."))
}
