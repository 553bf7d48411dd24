//! The flags that name GSD files, and those of the verbs that say what is wrong.

use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgGroup, Args, ValueEnum};
use pbscope_decode::analysis::Severity;
use pbscope_decode::device::Profile;
use pbscope_decode::protocol::fdl::BROADCAST;
use pbscope_net::client::Endpoint;
use pbscope_net::serial::Rate;

use super::values::duration;
use super::{Access, Reading, ReportFormat};

#[derive(Debug, Args)]
pub(crate) struct Devices {
    /// A GSD file, or a folder or ZIP archive of them; may be repeated
    #[arg(long, help_heading = "Devices", value_name = "FILE_OR_FOLDER")]
    pub(crate) gsd: Vec<PathBuf>,
    /// The one among those for a station, such as 26=IPDS0B0D.gsd [default: the best with its ident number]
    #[arg(long, help_heading = "Devices", value_name = "ADDRESS=NAME", value_parser = chosen_file)]
    pub(crate) use_gsd: Vec<(u8, String)>,
    /// How a module's data is read, such as 4:0=drive: plain, pa, drive, drive_pkw or safety; modules count from 0
    #[arg(long, help_heading = "Devices", value_name = "ADDRESS:MODULE=PROFILE", value_parser = chosen_profile)]
    pub(crate) module: Vec<(u8, usize, Profile)>,
}

fn address(text: &str) -> Result<u8, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|&address| address < BROADCAST)
        .ok_or_else(|| "an address is from 0 to 126".to_owned())
}

fn chosen_file(text: &str) -> Result<(u8, String), String> {
    let (station, name) = text.split_once('=').ok_or("write it as 26=IPDS0B0D.gsd")?;
    Ok((address(station)?, name.rsplit(['/', '\\']).next().unwrap_or(name).to_owned()))
}

fn chosen_profile(text: &str) -> Result<(u8, usize, Profile), String> {
    let (place, name) = text.split_once('=').ok_or("write it as 4:0=drive")?;
    let (station, module) = place.split_once(':').unwrap_or((place, "0"));
    let profile = Profile::named(name).ok_or("the profiles are plain, pa, drive, drive_pkw and safety")?;
    Ok((address(station)?, module.trim().parse().map_err(|_| "a module is a number from 0")?, profile))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum DiagnosisFormat {
    Text,
    Json,
    Html,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Level {
    Info,
    Warning,
    Error,
}

impl Level {
    pub(crate) fn severity(self) -> Severity {
        match self {
            Self::Info => Severity::Info,
            Self::Warning => Severity::Warning,
            Self::Error => Severity::Error,
        }
    }
}

#[derive(Debug, Args)]
#[command(group(ArgGroup::new("source").required(true)))]
pub(crate) struct Diagnose {
    /// A recording, a logic analyzer's capture, a serial dump, a text log or a pcap file
    #[arg(group = "source")]
    pub(crate) file: Option<PathBuf>,
    /// Watches the bus of this capture server, and tells each cause as it appears
    #[arg(long, group = "source", value_name = "HOST:PORT")]
    pub(crate) connect: Option<Endpoint>,
    /// The same for the adapter at this port
    #[arg(long, group = "source", value_name = "PORT")]
    pub(crate) serial: Option<PathBuf>,
    /// Stops watching after so many frames [default: on Ctrl-C]
    #[arg(long, value_name = "N", conflicts_with = "file", value_parser = clap::value_parser!(u64).range(1..))]
    pub(crate) count: Option<u64>,
    /// Stops watching after so much time: 30s, 8h
    #[arg(long, value_name = "TIME", conflicts_with = "file", value_parser = duration)]
    pub(crate) duration: Option<Duration>,
    /// html is a report in one file, to keep or to print
    #[arg(long, default_value = "text")]
    pub(crate) format: DiagnosisFormat,
    /// Ends with status 1 if a finding is this bad or worse, or if there are no frames
    #[arg(long, value_name = "LEVEL")]
    pub(crate) fail_on: Option<Level>,
    /// Prints every finding in full under its cause, in the text format
    #[arg(long)]
    pub(crate) findings: bool,
    /// The baud rate, in place of the one that is stated or found: 9600, 187.5k, 1.5M
    #[arg(long, value_name = "N|auto", default_value = "auto")]
    pub(crate) baud: Rate,
    #[command(flatten)]
    pub(crate) reading: Reading,
    #[command(flatten)]
    pub(crate) devices: Devices,
    #[command(flatten)]
    pub(crate) access: Access,
}

#[derive(Debug, Args)]
pub(crate) struct Gsd {
    /// A GSD file to show, or a folder or ZIP archive to list
    pub(crate) file: PathBuf,
    /// How to print it
    #[arg(long, default_value = "text")]
    pub(crate) format: ReportFormat,
}
