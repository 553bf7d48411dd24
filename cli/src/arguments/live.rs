//! The flags of the verbs that deal with a live bus or a capture server.

use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use pbscope_decode::files::{Selection, Trigger};
use pbscope_decode::text::Text;
use pbscope_net::check_selection;
use pbscope_net::client::Endpoint;
use pbscope_net::recorder::RingPlan;
use pbscope_net::security::Fingerprint;
use pbscope_net::serial::Rate;
use pbscope_net::server::Speed;

use super::values::{duration, listen_address, size};
use super::{Reading, ReportFormat};
use crate::console::Stop;

#[derive(Debug, Args)]
pub(crate) struct Capture {
    /// The capture server; the port is 5555 unless given
    #[arg(value_name = "HOST:PORT", required_unless_present = "serial")]
    pub(crate) server: Option<Endpoint>,
    /// Listens to the adapter at this port, with no server
    #[arg(long, value_name = "PORT", conflicts_with_all = ["server", "fingerprint", "key_file"])]
    pub(crate) serial: Option<PathBuf>,
    /// The recording to write; its .bin goes beside it
    #[arg(short, long, value_name = "OUT.rcd")]
    pub(crate) output: PathBuf,
    /// Stops after so many frames [default: when the server ends the data, or on Ctrl-C]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub(crate) count: Option<u64>,
    /// Stops after so much time: 30s, 8h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    pub(crate) duration: Option<Duration>,
    /// The adapter's baud rate, or the one to set on the server first
    #[arg(long, value_name = "N|auto", default_value = "auto")]
    pub(crate) baud: Rate,
    #[command(flatten)]
    pub(crate) choice: Choice,
    #[command(flatten)]
    pub(crate) ring: RingLimits,
    #[command(flatten)]
    pub(crate) access: Access,
}

#[derive(Debug, Args)]
pub(crate) struct Recordings {
    /// The capture server; the port is 5555 unless given
    #[arg(value_name = "HOST:PORT")]
    pub(crate) server: Endpoint,
    /// How to print the list
    #[arg(long, default_value = "text")]
    pub(crate) format: ReportFormat,
    #[command(flatten)]
    pub(crate) access: Access,
}

#[derive(Debug, Args)]
pub(crate) struct Download {
    /// The capture server; the port is 5555 unless given
    #[arg(value_name = "HOST:PORT")]
    pub(crate) server: Endpoint,
    /// The recordings, as `recordings` lists them
    #[arg(value_name = "NAME", required_unless_present = "all")]
    pub(crate) names: Vec<String>,
    /// Fetches each recording that is not here yet
    #[arg(long, conflicts_with = "names")]
    pub(crate) all: bool,
    /// The folder to put them into, or OUT.rcd for a single one
    #[arg(short, long, value_name = "FOLDER|OUT.rcd", default_value = ".")]
    pub(crate) output: PathBuf,
    #[command(flatten)]
    pub(crate) access: Access,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Connection")]
pub(crate) struct Access {
    /// How long the server may take to connect or answer
    #[arg(long, value_name = "TIME", default_value = "5s", value_parser = duration)]
    pub(crate) timeout: Duration,
    /// Connects again after a break, and goes on
    #[arg(long)]
    pub(crate) reconnect: bool,
    /// Confirms the server's certificate, as its log shows it; it is then remembered
    #[arg(long, value_name = "HEX")]
    pub(crate) fingerprint: Option<Fingerprint>,
    /// A file that holds the server's access key [default: the variable PBSCOPE_KEY, or the key that the window keeps]
    #[arg(long, value_name = "FILE")]
    pub(crate) key_file: Option<PathBuf>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Filter and trigger")]
pub(crate) struct Choice {
    /// Keeps only the frames that match, such as "addr == 26"
    #[arg(long, value_name = "EXPR")]
    filter: Option<String>,
    /// Keeps only the frames around an expression's match or an event: "station lost [N]", "station back [N]",
    /// "station fault [N]", "bus silent"
    #[arg(long, value_name = "EVENT|EXPR")]
    trigger: Option<String>,
    /// Frames to keep before the trigger [default: 1000]
    #[arg(long, value_name = "N")]
    before: Option<u64>,
    /// Frames to keep after the trigger [default: 1000]
    #[arg(long, value_name = "N")]
    after: Option<u64>,
    /// Waits for the trigger again each time; the default for a ring
    #[arg(long, overrides_with = "once")]
    rearm: bool,
    /// Lets the trigger fire once; the default otherwise
    #[arg(long, overrides_with = "rearm")]
    once: bool,
}

impl Choice {
    pub(crate) fn selection(&self, for_ring: bool) -> Result<Selection, Stop> {
        let mut trigger = self.trigger.as_deref().map(Trigger::new);
        if let Some(trigger) = &mut trigger {
            (trigger.before, trigger.after) =
                (self.before.unwrap_or(trigger.before), self.after.unwrap_or(trigger.after));
            trigger.rearm = self.rearm || for_ring && !self.once;
        } else if self.before.or(self.after).is_some() || self.rearm || self.once {
            return Err(Stop::WrongCall(Text::new("cli-needs-trigger")));
        }
        let selection = Selection::new(self.filter.as_deref().unwrap_or_default(), trigger);
        check_selection(&selection).map(|()| selection).map_err(Stop::wrong_call)
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Ring of files")]
pub(crate) struct RingLimits {
    /// Deletes the oldest recordings beyond this size [default in a ring: 1GB]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    ring_size: Option<u64>,
    /// Deletes recordings that are older: 12h, 30d
    #[arg(long, value_name = "TIME", value_parser = duration)]
    ring_age: Option<Duration>,
    /// Starts a new recording at this size [default: a tenth of the ring, up to 100MB]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    file_size: Option<u64>,
    /// Starts a new recording after this time [default: a tenth of the age, up to 1h]
    #[arg(long, value_name = "TIME", value_parser = duration)]
    file_time: Option<Duration>,
}

impl RingLimits {
    pub(crate) fn are_given(&self) -> bool {
        self.ring_size.or(self.file_size).is_some() || self.ring_age.or(self.file_time).is_some()
    }

    pub(crate) fn plan(&self, folder: &Path, name: &str) -> RingPlan {
        let mut plan = RingPlan::new(folder, name);
        plan.total_bytes = self.ring_size.unwrap_or(plan.total_bytes);
        (plan.max_age, plan.file_bytes, plan.file_time) = (self.ring_age, self.file_size, self.file_time);
        plan
    }
}

#[derive(Debug, Args)]
pub(crate) struct Serve {
    /// A TOML file that holds any of the flags below; a flag that is given here wins
    #[arg(long, value_name = "FILE")]
    pub(crate) config: Option<PathBuf>,
    /// HOST:PORT, or a port on loopback; port 0 takes a free one
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:5555", value_parser = listen_address)]
    pub(crate) listen: SocketAddr,
    #[command(flatten)]
    pub(crate) source: Source,
    /// The adapter's baud rate, or one in place of the recording's or the scenario's
    #[arg(long, value_name = "N|auto", default_value = "auto")]
    pub(crate) baud: Rate,
    #[command(flatten)]
    pub(crate) reading: Reading,
    /// Starts even if the adapter is not there yet
    #[arg(long)]
    pub(crate) wait_for_adapter: bool,
    /// The pace of a replay or a simulation, as a factor of the bus's own, or "max"
    #[arg(long, value_name = "FACTOR|max", default_value = "1")]
    pub(crate) speed: Speed,
    /// Records into a ring of files in this folder, whether or not a client is connected
    #[arg(long, value_name = "FOLDER")]
    pub(crate) record: Option<PathBuf>,
    /// What the names of those recordings start with
    #[arg(long, value_name = "NAME", default_value = "bus")]
    pub(crate) name: String,
    /// Writes the log to this file too
    #[arg(long, value_name = "FILE")]
    pub(crate) log: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) choice: Choice,
    #[command(flatten)]
    pub(crate) ring: RingLimits,
    /// Lets clients in with no encryption and no key, as protocol 1.0 clients need beyond loopback
    #[arg(long, help_heading = "Security")]
    pub(crate) insecure: bool,
    /// Uses TLS and the key on loopback too, or offers them beside --insecure
    #[arg(long, help_heading = "Security")]
    pub(crate) tls: bool,
    /// Where the certificate and the key are kept [default: "server" in pbscope's configuration folder]
    #[arg(long, value_name = "FOLDER", help_heading = "Security")]
    pub(crate) state: Option<PathBuf>,
    /// A file that holds the access key, in place of the one that is made at the first start
    #[arg(long, value_name = "FILE", help_heading = "Security")]
    pub(crate) key_file: Option<PathBuf>,
}

#[derive(Debug, Args)]
#[group(multiple = false)]
pub(crate) struct Source {
    /// Serves the bus at this serial port; `ports` lists them
    #[arg(long, value_name = "PORT")]
    pub(crate) serial: Option<PathBuf>,
    /// Serves a simulated bus: a scenario's TOML file, or "demo"
    #[arg(long, value_name = "SCENARIO")]
    pub(crate) simulate: Option<PathBuf>,
    /// Serves a recording or any other capture, from its first frame for each fetch
    #[arg(long, value_name = "FILE")]
    pub(crate) replay: Option<PathBuf>,
}

impl Source {
    pub(crate) fn is_given(&self) -> bool {
        self.serial.is_some() || self.simulate.is_some() || self.replay.is_some()
    }
}
