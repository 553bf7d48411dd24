//! What a server has to say in its log.

use std::io;

use pbscope_decode::text::{Describe, Text};
use pbscope_decode::time::Baud;

use super::attendant::{GREETING_TIMEOUT, SILENCE_TIMEOUT};
use super::door::MAX_CLIENTS;
use crate::link::WRITE_TIMEOUT;
use crate::{BusStatus, Reason, Violation};

/// What happened to a client, to the bus or to the ring, for the server's log. None holds an access key.
#[derive(Debug)]
#[non_exhaustive]
pub enum Incident {
    /// It has connected.
    Connected,
    /// It has gone.
    Left,
    /// It was turned away, since ten are connected.
    TooMany,
    /// It did not introduce itself in time.
    Silent,
    /// It broke the protocol.
    Violation(Violation),
    /// Its frames could not be read or sent.
    Failed(io::Error),
    /// It was turned away, since too many connections have yet to introduce themselves.
    Crowded,
    /// The server closed the connection for this reason.
    Closed(Reason),
    /// It closed the connection for this reason.
    LeftBecause(Reason),
    /// It vanished without closing the connection.
    Cut,
    /// It has taken no data for too long.
    Stalled,
    /// It was too slow for so many frames.
    Dropped(u64),
    /// What the adapter hears has changed.
    Bus(BusStatus),
    /// The rate of the bus has been found.
    Rate(Baud),
    /// Something has happened to the ring.
    Ring(Text),
}

impl Describe for Incident {
    fn describe(&self) -> Text {
        let dropped = |cause: Text| Text::new("server-dropped").with("cause", cause);
        match self {
            Self::Connected => Text::new("server-connected"),
            Self::Left => Text::new("server-left"),
            Self::TooMany => Text::new("server-too-many").with("limit", MAX_CLIENTS),
            Self::Silent => Text::new("server-silent").with("seconds", GREETING_TIMEOUT.as_secs()),
            Self::Violation(violation) => dropped(violation.describe()),
            Self::Failed(error) => dropped(error.describe()),
            Self::Crowded => Text::new("server-crowded"),
            Self::Closed(Reason::Timeout) => Text::new("server-dead").with("seconds", SILENCE_TIMEOUT.as_secs()),
            Self::Closed(Reason::NeedsTls) => Text::new("server-no-tls"),
            Self::Closed(reason) => Text::new("server-closed").with("cause", reason.describe()),
            Self::LeftBecause(reason) => Text::new("server-left-because").with("cause", reason.describe()),
            Self::Cut => Text::new("server-cut"),
            Self::Stalled => Text::new("server-stalled").with("seconds", WRITE_TIMEOUT.as_secs()),
            Self::Dropped(count) => Text::new("server-too-slow").with("count", *count),
            Self::Bus(status) => status.describe(),
            Self::Rate(baud) => Text::new("bus-rate").with("baud", *baud),
            Self::Ring(text) => text.clone(),
        }
    }
}
