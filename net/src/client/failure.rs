//! Why a connection ended that the user wanted to keep.

use std::io;
use std::time::Duration;

use pbscope_decode::text::{Describe, Text};

use super::Endpoint;
use crate::security::Fingerprint;
use crate::serial::PortError;
use crate::{Reason, Violation};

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
    /// The server ended the connection and said why.
    #[error("the server closed the connection: {} {}", .0.code(), .0.detail())]
    Told(Reason),
    /// The server has stopped saying that it is alive.
    #[error("nothing from the server for {0:?}")]
    Dead(Duration),
    /// The user has yet to confirm this certificate. Nothing has been sent.
    #[error("the server's certificate {0} is not confirmed")]
    Unconfirmed(Fingerprint),
    /// The server shows this certificate in place of the confirmed one. Nothing has been sent.
    #[error("the server's certificate has changed to {0}")]
    OtherCertificate(Fingerprint),
    /// A key or a fingerprint calls for TLS, and the server does not speak it.
    #[error("the server does not speak TLS")]
    NoTls,
    /// The server has no capture filter or trigger.
    #[error("the server has no capture filter or trigger")]
    CannotSelect,
    /// The server keeps no recordings.
    #[error("the server keeps no recordings")]
    NoRecordings,
    /// An adapter on this computer cannot be opened.
    #[error(transparent)]
    Port(#[from] PortError),
}

impl Failure {
    /// Whether the same may well succeed later.
    pub(super) fn may_pass(&self) -> bool {
        match self {
            Self::Told(reason) => matches!(reason, Reason::Shutdown | Reason::TooMany | Reason::Timeout),
            Self::Violation(_) | Self::Unconfirmed(_) | Self::OtherCertificate(_) => false,
            Self::CannotSelect | Self::NoRecordings | Self::Port(_) => false,
            _ => true,
        }
    }

    /// The failure in a sentence that names the server.
    pub fn describe_at(&self, server: &Endpoint) -> Text {
        self.describe_for(&server.to_string())
    }

    /// The same for a source that goes by another name, such as a serial port.
    pub fn describe_for(&self, source: &str) -> Text {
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
            Self::Told(reason) => Text::new("net-told").with("cause", reason.describe()),
            Self::Dead(time) => after("net-dead", time),
            Self::Unconfirmed(shown) => Text::new("net-unconfirmed").with("fingerprint", shown.to_string()),
            Self::OtherCertificate(shown) => Text::new("net-other-certificate").with("fingerprint", shown.to_string()),
            Self::Port(error) => error.describe(),
            Self::NoTls => Text::new("net-no-tls"),
            Self::CannotSelect => Text::new("net-cannot-select"),
            Self::NoRecordings => Text::new("net-no-recordings"),
        };
        text.with("server", source)
    }
}
