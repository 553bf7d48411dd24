//! The verbs and their flags.

mod diagnosis;
mod live;
mod values;

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use pbscope_decode::time::Baud;
use pbscope_i18n::Language;
use pbscope_net::serial::Rate;

pub(crate) use diagnosis::{Devices, Diagnose, DiagnosisFormat, Gsd};
pub(crate) use live::{Access, Capture, Download, Recordings, RingLimits, Serve};
use values::duration;

/// Reads, captures, serves and simulates PROFIBUS traffic.
#[derive(Debug, Parser)]
#[command(version, after_help = "Exit status: 0 done, 1 failed, 2 wrong call.")]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) verb: Verb,
    /// The language of results and messages, en or cs [default: the system's]
    #[arg(long, global = true, value_name = "CODE")]
    pub(crate) lang: Option<Language>,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Verb {
    /// Lists the frames of a recording
    Frames(Frames),
    /// Counts a recording's frames and times its stations
    Stats(Stats),
    /// Says what is wrong with a bus, from a recording or live
    Diagnose(Diagnose),
    /// Shows what a GSD file says of its device
    Gsd(Gsd),
    /// Writes the frames of any capture as a recording, pcapng, CSV, JSON Lines or text
    Convert(Convert),
    /// Lists the fields that a filter can name, as Markdown
    Fields,
    /// Lists the serial ports
    Ports(Ports),
    /// Records from a capture server or a serial adapter
    Capture(Capture),
    /// Lists the recordings that a capture server keeps
    Recordings(Recordings),
    /// Fetches recordings from a capture server; a broken download goes on where it stopped
    Download(Download),
    /// Records a simulated bus
    Simulate(Simulate),
    /// Runs a capture server
    #[command(args_override_self = true)]
    Serve(Serve),
    /// Writes the manual pages and shell completions under a folder such as /usr/share
    #[command(hide = true)]
    WriteManuals { share: PathBuf },
}

#[derive(Debug, Args)]
pub(crate) struct Input {
    /// A recording, a logic analyzer's capture, a serial dump, a text log or a pcap file
    pub(crate) file: PathBuf,
    /// The baud rate, in place of the one that is stated or found: 9600, 187.5k, 1.5M
    #[arg(long, value_name = "N|auto", default_value = "auto")]
    pub(crate) baud: Rate,
    #[command(flatten)]
    pub(crate) reading: Reading,
    #[command(flatten)]
    pub(crate) devices: Devices,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Polarity {
    /// High at rest
    Normal,
    /// Low at rest
    Inverted,
}

#[derive(Debug, Args)]
pub(crate) struct Reading {
    /// A logic analyzer's channel, by name or number [default: the one with the most intact frames]
    #[arg(long, value_name = "NAME")]
    pub(crate) channel: Option<String>,
    /// That channel's polarity [default: as found]
    #[arg(long)]
    pub(crate) polarity: Option<Polarity>,
    /// Lists the lines of a text that held no frame
    #[arg(long)]
    pub(crate) skipped: bool,
}

#[derive(Debug, Args)]
pub(crate) struct Convert {
    #[command(flatten)]
    pub(crate) input: Input,
    /// The file to write: .rcd, .pcapng, .csv, .jsonl or .txt
    #[arg(value_name = "OUT")]
    pub(crate) output: PathBuf,
    /// Writes only the frames that match, such as "kind == slave_diag && addr == 26"
    #[arg(long, value_name = "EXPR")]
    pub(crate) filter: Option<String>,
    /// Adds every decoded field to CSV, JSON Lines and text
    #[arg(long)]
    pub(crate) details: bool,
    /// What to write, whatever the name says
    #[arg(long, value_parser = ["rcd", "pcapng", "csv", "jsonl", "json", "text"])]
    pub(crate) format: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum FrameFormat {
    Text,
    Csv,
    Json,
}

#[derive(Debug, Args)]
pub(crate) struct Frames {
    #[command(flatten)]
    pub(crate) input: Input,
    /// Lists only the frames that match, such as "kind == slave_diag && addr == 26"
    #[arg(long, value_name = "EXPR")]
    pub(crate) filter: Option<String>,
    /// Adds every decoded field
    #[arg(long)]
    pub(crate) details: bool,
    /// json prints one object a line
    #[arg(long, default_value = "text")]
    pub(crate) format: FrameFormat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum ReportFormat {
    Text,
    Json,
}

#[derive(Debug, Args)]
pub(crate) struct Stats {
    #[command(flatten)]
    pub(crate) input: Input,
    /// How to print the result
    #[arg(long, default_value = "text")]
    pub(crate) format: ReportFormat,
}

#[derive(Debug, Args)]
pub(crate) struct Ports {
    /// How to print the list
    #[arg(long, default_value = "text")]
    pub(crate) format: ReportFormat,
}

#[derive(Debug, Args)]
pub(crate) struct Simulate {
    /// A scenario's TOML file, or "demo"
    pub(crate) scenario: PathBuf,
    /// The recording to write; its .bin goes beside it
    #[arg(short, long, value_name = "OUT.rcd")]
    pub(crate) output: PathBuf,
    #[command(flatten)]
    pub(crate) length: Length,
    /// The baud rate, in place of the scenario's
    #[arg(long, value_name = "N")]
    pub(crate) baud: Option<Baud>,
    /// The seed, in place of the scenario's
    #[arg(long, value_name = "N")]
    pub(crate) seed: Option<u64>,
}

#[derive(Debug, Args)]
#[group(required = true, multiple = false)]
pub(crate) struct Length {
    /// So many frames
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub(crate) frames: Option<u64>,
    /// So much bus time: 500ms, 10s, 2h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    pub(crate) duration: Option<Duration>,
}
