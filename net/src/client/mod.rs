//! The side of the protocol that fetches frames.

mod connection;
mod dial;
mod download;
mod endpoint;
mod extensions;
mod failure;
mod known;
mod local;
mod machine;
mod resume;

use std::time::Duration;

use chrono::{DateTime, FixedOffset};
use pbscope_decode::files::{Description, Selection};
use pbscope_decode::text::Text;
use pbscope_decode::time::Baud;

pub use connection::Connection;
pub use download::{DownloadError, download, list_recordings};
pub use endpoint::{BadEndpoint, Endpoint};
pub use failure::Failure;
pub use known::{KnownServers, KnownServersError};
pub use machine::Client;

use crate::security::{AccessKey, Fingerprint};
use crate::{BusStatus, Settings};

/// How long a server may take to accept a connection or to answer, unless the user says otherwise.
pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(5);

/// How to connect with the protocol's extensions.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// How long the server may take to accept the connection or to answer.
    pub timeout: Duration,
    /// The certificate that the user has confirmed. With it or a key, the client insists on TLS.
    pub fingerprint: Option<Fingerprint>,
    /// It is sent only to the server that holds that certificate.
    pub key: Option<AccessKey>,
    /// Whether a fetch goes on after the connection has broken, with a mark at the gap.
    pub reconnect: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { timeout: DEFAULT_TIMEOUT, fingerprint: None, key: None, reconnect: false }
    }
}

/// What the user wants. `Configure` and `Fetch` wait for their turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// Change these settings, if any, and read all of them again.
    Configure(Settings),
    /// Fetch so many frames, or without end.
    Fetch(Option<u64>),
    /// End the fetch.
    Stop,
    /// End the connection.
    Disconnect,
}

/// A [`Command`], or something that only the extensions can do.
#[derive(Clone, Debug)]
enum Order {
    Configure(Settings),
    Fetch(Option<u64>, Selection),
    List,
    /// One file of a listed recording, from this offset on.
    Load(String, u64),
    Stop,
    Disconnect,
}

impl From<Command> for Order {
    fn from(command: Command) -> Self {
        match command {
            Command::Configure(change) => Self::Configure(change),
            Command::Fetch(count) => Self::Fetch(count, Selection::default()),
            Command::Stop => Self::Stop,
            Command::Disconnect => Self::Disconnect,
        }
    }
}

/// What has happened.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event {
    /// The server's settings. The first of these completes the greeting.
    Settings(Settings),
    /// Frames are about to come.
    DataStarted(Box<Description>),
    /// One or more whole, encoded records.
    Records(Vec<u8>),
    /// No frame has come for this long. The fetch goes on.
    Quiet(Duration),
    /// Something to tell the user that ends nothing.
    Notice(Text),
    /// A fetch is over, even one that was stopped before it began, and the connection stays.
    DataEnded,
    /// The last event: the connection is over, as asked or for this reason.
    Closed(Option<Failure>),
    /// Dates the next frame. A [`crate::recorder::Ledger`] turns this into a recording's start and rates.
    Clock {
        /// The rate in which the gaps count from that frame on.
        baud: Option<Baud>,
        /// When it started.
        time: DateTime<FixedOffset>,
    },
    /// So many frames of the bus were dropped, since they were not taken in time. The next frame is marked.
    Dropped(u64),
    /// What the adapter hears has changed.
    Bus(BusStatus),
    /// The trigger is waiting, and has seen so many frames. This comes about once a second.
    Armed(u64),
    /// The connection has broken during a fetch, and is being made again.
    Interrupted(Failure),
    /// The fetch goes on. The next frame is marked.
    Resumed,
    /// The business of [`download`].
    #[doc(hidden)]
    Transfer(download::Transfer),
}
