//! The pbscope window.
#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod actions;
mod app;
mod apply;
mod command;
mod dialogs;
mod document;
mod job;
mod link;
mod query;
mod settings;
mod spreadsheet;
#[cfg(test)]
mod tests;
mod theme;
mod views;
mod working;

use std::path::PathBuf;

use clap::Parser;
use pbscope_net::client::Endpoint;

use app::{App, Platform};
use command::{Command, FilterCommand, FrameCommand, Plan};
use settings::SettingsFile;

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
    /// Shows only the frames that match, such as "kind == slave_diag && addr == 26"
    #[arg(long, value_name = "EXPR")]
    filter: Option<String>,
    /// The language, en or cs [default: as set, at first the system's]
    #[arg(long, value_name = "CODE")]
    lang: Option<pbscope_i18n::Language>,
}

impl Arguments {
    fn commands(self, count: Option<u64>) -> Vec<Command> {
        let mut plan = Plan { count, ..Plan::default() };
        plan.change.baud = self.baud;
        let source = match (self.file, self.connect) {
            (Some(file), _) => [Command::Open(file)]
                .into_iter()
                .chain(self.baud.map(|baud| FrameCommand::SetBaud(baud).into()))
                .collect(),
            (_, Some(server)) => vec![Command::Capture(Some(server), plan)],
            _ if self.demo => vec![Command::Demo(plan)],
            _ => Vec::new(),
        };
        source.into_iter().chain(self.filter.map(|text| FilterCommand::Set(text).into())).collect()
    }
}

fn main() -> anyhow::Result<()> {
    const SMALLEST: egui::Vec2 = egui::vec2(720.0, 480.0);
    let (arguments, platform) = (Arguments::parse(), Platform::of_user());
    let settings = SettingsFile::load(&platform.settings_file);
    let size = egui::vec2(settings.stored.window_width.into(), settings.stored.window_height.into());
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("pbscope")
        .with_inner_size(size.max(SMALLEST))
        .with_min_inner_size(SMALLEST);
    let start = |creation: &eframe::CreationContext<'_>| {
        let mut app = App::new(&creation.egui_ctx, platform, settings, arguments.lang);
        arguments.commands(app.settings.default_count()).into_iter().for_each(|command| app.apply(command));
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    eframe::run_native("pbscope", eframe::NativeOptions { viewport, ..Default::default() }, Box::new(start))
        .map_err(|error| anyhow::anyhow!("cannot open a window: {error}\npbscope-cli works without one."))
}
