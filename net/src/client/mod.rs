//! The side of the protocol that fetches frames.

mod connection;
mod endpoint;
mod failure;
mod machine;

use std::time::Duration;

use pbscope_decode::files::Description;
use pbscope_decode::text::Text;

pub use connection::Connection;
pub use endpoint::{BadEndpoint, Endpoint};
pub use failure::Failure;
pub use machine::Client;

use crate::Settings;

/// How long a server may take to accept a connection or to answer, unless the user says otherwise.
pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(5);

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
}
