//! The pbscope command line and capture server.

mod arguments;
mod capture;
mod console;
mod fields;
mod frame_json;
mod frames;
mod input;
mod serve;
mod simulate;
mod stats;
mod stats_json;
mod table;

use std::process::ExitCode;

use clap::Parser;
use pbscope_i18n::Language;

use arguments::{Arguments, Verb};
use console::Console;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let console = Console::new(arguments.lang.unwrap_or_else(Language::of_system));
    let result = match &arguments.verb {
        Verb::Frames(options) => frames::run(options, &console),
        Verb::Stats(options) => stats::run(options, &console),
        Verb::Fields => fields::run(&console),
        Verb::Capture(options) => capture::run(options, &console),
        Verb::Simulate(options) => simulate::run(options, &console),
        Verb::Serve(options) => serve::run(options, &console),
    };
    console.finish(result)
}
