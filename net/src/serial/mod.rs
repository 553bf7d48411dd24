//! Listens to a bus through an RS-485 adapter. Nothing here can write to it.

mod arrivals;
mod list;
mod marks;
mod port;
mod receiver;
mod tuner;
mod watch;

use std::io;
use std::path::PathBuf;
use std::str::FromStr;

use pbscope_decode::text::{Arg, Describe, Text};
use pbscope_decode::time::{BadBaud, Baud};

pub use list::{PortInfo, ports};
pub(crate) use watch::listen;

/// The rate to listen at.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rate {
    /// Find it among the ten of PROFIBUS DP, and follow when it changes.
    #[default]
    Auto,
    /// This one.
    Fixed(Baud),
}

impl Rate {
    /// The rate, if it is a fixed one.
    pub fn baud(self) -> Option<Baud> {
        match self {
            Self::Auto => None,
            Self::Fixed(baud) => Some(baud),
        }
    }
}

impl FromStr for Rate {
    type Err = BadBaud;

    /// Takes `auto` and whatever a [`Baud`] takes.
    fn from_str(text: &str) -> Result<Self, BadBaud> {
        if text.trim().eq_ignore_ascii_case("auto") { Ok(Self::Auto) } else { text.parse().map(Self::Fixed) }
    }
}

/// An adapter to listen to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Adapter {
    /// Its port, such as `/dev/ttyUSB0` or `COM3`.
    pub port: PathBuf,
    /// The rate of the bus.
    pub rate: Rate,
    /// Whether a port that cannot be opened at the start is waited for, as one that vanishes later always is.
    pub wait: bool,
}

impl Adapter {
    /// The adapter at this port.
    pub fn new(port: impl Into<PathBuf>, rate: Rate) -> Self {
        Self { port: port.into(), rate, wait: false }
    }
}

/// Why a port cannot be listened to.
#[derive(Debug, thiserror::Error)]
#[error("{port}: {cause}")]
pub struct PortError {
    port: PathBuf,
    cause: Cause,
}

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error("another program uses the port")]
    Busy,
    #[error("this is no serial port")]
    NotAPort,
    #[error("the port cannot run at 8 data bits with even parity")]
    NoParity,
    #[error("the port cannot run at {} bit/s", .0.get())]
    Rate(Baud),
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl Describe for PortError {
    fn describe(&self) -> Text {
        let text = match &self.cause {
            Cause::Busy => Text::new("serial-busy"),
            Cause::NotAPort => Text::new("serial-not-a-port"),
            Cause::NoParity => Text::new("serial-no-parity"),
            Cause::Rate(baud) => Text::new("serial-rate").with("baud", *baud),
            Cause::Io(error) if error.kind() == io::ErrorKind::PermissionDenied => Text::new("serial-denied"),
            Cause::Io(error) if error.kind() == io::ErrorKind::NotFound => {
                let others: Vec<Arg> = ports().iter().map(|port| port.path.as_path().into()).collect();
                Text::new(if others.is_empty() { "serial-missing-none" } else { "serial-missing" })
                    .with("ports", others)
            }
            Cause::Io(error) => Text::new("serial-failed").with("cause", error),
        };
        text.with("port", &*self.port)
    }
}
