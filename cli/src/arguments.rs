//! The verbs and their flags.

use std::net::{Ipv4Addr, SocketAddr, ToSocketAddrs};
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use pbscope_decode::time::Baud;
use pbscope_i18n::Language;
use pbscope_net::client::Endpoint;
use pbscope_net::server::Speed;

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
    /// Lists the fields that a filter can name, as Markdown
    Fields,
    /// Records from a capture server
    Capture(Capture),
    /// Records a simulated bus
    Simulate(Simulate),
    /// Runs a capture server
    Serve(Serve),
}

#[derive(Debug, Args)]
pub(crate) struct Input {
    /// An .rcd or .bin file
    pub(crate) file: PathBuf,
    /// The baud rate, in place of the recording's: 9600, 187.5k, 1.5M
    #[arg(long, value_name = "N")]
    pub(crate) baud: Option<Baud>,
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
pub(crate) struct Capture {
    /// The capture server; the port is 5555 unless given
    #[arg(value_name = "HOST:PORT")]
    pub(crate) server: Endpoint,
    /// The recording to write; its .bin goes beside it
    #[arg(short, long, value_name = "OUT.rcd")]
    pub(crate) output: PathBuf,
    /// Stops after so many frames [default: when the server ends the data, or on Ctrl-C]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub(crate) count: Option<u64>,
    /// Sets the server's baud rate first
    #[arg(long, value_name = "N")]
    pub(crate) baud: Option<Baud>,
    /// How long the server may take to connect or answer
    #[arg(long, value_name = "TIME", default_value = "5s", value_parser = duration)]
    pub(crate) timeout: Duration,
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

#[derive(Debug, Args)]
pub(crate) struct Serve {
    /// HOST:PORT, or a port on loopback; port 0 takes a free one
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:5555", value_parser = listen_address)]
    pub(crate) listen: SocketAddr,
    /// Allows listening beyond loopback, with no login or encryption
    #[arg(long)]
    pub(crate) insecure: bool,
    #[command(flatten)]
    pub(crate) source: Source,
    /// The pace, as a factor of the bus's own, or "max"
    #[arg(long, value_name = "FACTOR|max", default_value = "1")]
    pub(crate) speed: Speed,
    /// The baud rate, in place of the recording's or the scenario's
    #[arg(long, value_name = "N")]
    pub(crate) baud: Option<Baud>,
}

#[derive(Debug, Args)]
#[group(required = true, multiple = false)]
pub(crate) struct Source {
    /// Serves a simulated bus: a scenario's TOML file, or "demo"
    #[arg(long, value_name = "SCENARIO")]
    pub(crate) simulate: Option<PathBuf>,
    /// Serves a recording, from its first frame for each fetch
    #[arg(long, value_name = "FILE")]
    pub(crate) replay: Option<PathBuf>,
}

/// A bare number is in seconds.
fn duration(text: &str) -> anyhow::Result<Duration> {
    let text = text.replace(',', ".");
    let time = match text.parse() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds)?,
        Err(_) => humantime::parse_duration(&text)?,
    };
    anyhow::ensure!(!time.is_zero(), "it must be above zero");
    Ok(time)
}

fn listen_address(text: &str) -> anyhow::Result<SocketAddr> {
    if let Ok(port) = text.trim_start_matches(':').parse() {
        return Ok(SocketAddr::new(Ipv4Addr::LOCALHOST.into(), port));
    }
    let endpoint: Endpoint = text.parse()?;
    let addresses = (endpoint.host(), endpoint.port()).to_socket_addrs()?;
    addresses.min_by_key(SocketAddr::is_ipv6).ok_or_else(|| anyhow::anyhow!("the name has no address"))
}
