//! The pbscope command line and capture server.

mod access;
mod arguments;
mod capture;
mod console;
mod convert;
mod devices;
mod diagnose;
mod diagnose_json;
mod fields;
mod frames;
mod gsd;
mod input;
mod ports;
mod recordings;
mod serve;
mod simulate;
mod stats;
mod stats_json;
mod table;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use pbscope_decode::files::FileError;
use pbscope_i18n::Language;

use arguments::{Arguments, Verb};
use console::Console;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let console = Console::new(arguments.lang.unwrap_or_else(Language::of_system));
    let result = match &arguments.verb {
        Verb::Frames(options) => frames::run(options, &console),
        Verb::Stats(options) => stats::run(options, &console),
        Verb::Convert(options) => convert::run(options, &console),
        Verb::Diagnose(options) => diagnose::run(options, &console),
        Verb::Gsd(options) => gsd::run(options, &console),
        Verb::Fields => fields::run(&console),
        Verb::Capture(options) => capture::run(options, &console),
        Verb::Ports(options) => ports::run(options, &console),
        Verb::Recordings(options) => recordings::list(options, &console),
        Verb::Download(options) => recordings::download(options, &console),
        Verb::Simulate(options) => simulate::run(options, &console),
        Verb::Serve(options) => serve::run(options, &console),
        Verb::WriteManuals { share } => pbscope_export::manuals::write(Arguments::command(), share)
            .map_err(|error| FileError::writing(share)(error).into()),
    };
    console.finish(result)
}
