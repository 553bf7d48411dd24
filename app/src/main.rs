//! The pbscope window.
#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod actions;
mod app;
mod apply;
mod bench;
mod command;
mod dialogs;
mod document;
mod job;
mod link;
mod measure;
mod query;
mod settings;
mod startup;
#[cfg(test)]
mod tests;
mod theme;
mod views;
mod working;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use pbscope_decode::import;
use pbscope_net::client::Endpoint;
use pbscope_net::serial::{Adapter, Rate};

use command::{Command, DeviceCommand, FilterCommand, Plan};
use link::Source;

/// An open PROFIBUS analyzer.
#[derive(Debug, Parser)]
#[command(version)]
struct Arguments {
    /// A recording, a logic analyzer's capture, a serial dump, a text log, a pcap file, or a scenario to simulate
    #[arg(group = "source")]
    file: Option<PathBuf>,
    /// Shows a simulated bus
    #[arg(long, group = "source")]
    demo: bool,
    /// Captures from this server
    #[arg(long, group = "source", value_name = "HOST:PORT")]
    connect: Option<Endpoint>,
    /// Captures from the adapter at this serial port
    #[arg(long, group = "source", value_name = "PORT")]
    serial: Option<PathBuf>,
    /// The adapter's baud rate, or one in place of the recording's or the server's: 9600, 187.5k, 1.5M
    #[arg(long, value_name = "N|auto", default_value = "auto")]
    baud: Rate,
    /// A logic analyzer's channel, by name or number [default: the one with the most intact frames]
    #[arg(long, value_name = "NAME")]
    channel: Option<String>,
    /// That channel's polarity [default: as found]
    #[arg(long, value_parser = ["normal", "inverted"])]
    polarity: Option<String>,
    /// A GSD file, or a folder or ZIP archive of them, beside those of the settings; may be repeated
    #[arg(long, value_name = "FILE_OR_FOLDER")]
    gsd: Vec<PathBuf>,
    /// Shows only the frames that match, such as "kind == slave_diag && addr == 26"
    #[arg(long, value_name = "EXPR")]
    filter: Option<String>,
    /// The language, en or cs [default: as set, at first the system's]
    #[arg(long, value_name = "CODE")]
    lang: Option<pbscope_i18n::Language>,
    /// For the benchmark: a folder to work in, and filters to time
    #[arg(long, hide = true, num_args = 1..)]
    measure: Vec<String>,
    /// Writes the manual page and shell completions under a folder such as /usr/share
    #[arg(long, hide = true)]
    write_manuals: Option<PathBuf>,
}

impl Arguments {
    fn commands(self, count: Option<u64>) -> Vec<Command> {
        let mut plan = Plan { count, ..Plan::default() };
        plan.change.baud = self.baud.baud();
        let source = match (self.file, self.connect) {
            (Some(file), _) => {
                let mut options = import::Options::default();
                (options.baud, options.channel) = (self.baud.baud(), self.channel);
                options.inverted = self.polarity.map(|polarity| polarity == "inverted");
                vec![Command::OpenWith(import::Source::File(file), options)]
            }
            (_, Some(server)) => vec![Command::Capture(Some(Source::Server(server)), plan)],
            _ if let Some(port) = self.serial => {
                vec![Command::Capture(Some(Source::Adapter(Adapter::new(port, self.baud))), plan)]
            }
            _ if self.demo => vec![Command::Demo(plan)],
            _ => Vec::new(),
        };
        let lent = self.gsd.into_iter().map(|path| DeviceCommand::Lend(path).into());
        lent.chain(source).chain(self.filter.map(|text| FilterCommand::Set(text).into())).collect()
    }
}

fn main() -> anyhow::Result<ExitCode> {
    let mut arguments = Arguments::try_parse().unwrap_or_else(|error| startup::end_with(&error));
    if let Some(share) = &arguments.write_manuals {
        pbscope_export::manuals::write(Arguments::command(), share)?;
    } else if let [home, filters @ ..] = &*std::mem::take(&mut arguments.measure) {
        measure::run(home.as_ref(), filters, arguments.commands(None))?;
    } else {
        return Ok(startup::open_window(arguments.lang, |count| arguments.commands(count)));
    }
    Ok(ExitCode::SUCCESS)
}
