//! Why a connection ended that the user wanted to keep.

use std::io;
use std::time::Duration;

use pbscope_decode::text::{Describe, Text};

use super::Endpoint;
use crate::Violation;

/// Why a connection failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The host name has no address.
    #[error("the host name is unknown")]
    UnknownHost,
    /// Nothing listens on the port.
    #[error("the connection was refused")]
    Refused,
    /// The host did not accept the connection in time.
    #[error("no connection within {0:?}")]
    Unreachable(Duration),
    /// The connection stands, but an answer did not come in time.
    #[error("no answer within {0:?}")]
    Silent(Duration),
    /// The connection ended without the closing elements.
    #[error("the connection was cut")]
    Cut,
    /// The server ended the connection before it had introduced itself.
    #[error("the server turned the connection away")]
    TurnedAway,
    /// The server ended the connection in good order.
    #[error("the server closed the connection")]
    Ended,
    /// The server broke the protocol.
    #[error(transparent)]
    Violation(#[from] Violation),
    /// The system reported another error.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl Failure {
    /// The failure in a sentence that names the server.
    pub fn describe_at(&self, server: &Endpoint) -> Text {
        let after = |id, time: &Duration| Text::new(id).with("time", *time);
        let text = match self {
            Self::UnknownHost => Text::new("net-unknown-host"),
            Self::Refused => Text::new("net-refused"),
            Self::Unreachable(time) => after("net-unreachable", time),
            Self::Silent(time) => after("net-silent", time),
            Self::Cut => Text::new("net-cut"),
            Self::TurnedAway => Text::new("net-turned-away"),
            Self::Ended => Text::new("net-ended"),
            Self::Violation(violation) => Text::new("net-violation").with("cause", violation.describe()),
            Self::Io(error) => Text::new("net-failed").with("cause", error),
        };
        text.with("server", server.to_string())
    }
}
