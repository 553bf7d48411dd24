//! Why a peer closes the connection.

use pbscope_decode::text::{Describe, Text};

use super::harmless;

/// Why a peer closes the connection. Any text in it is the peer's own, in English.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// Its user is done, or the other side has asked for it.
    Done,
    /// The server is stopping.
    Shutdown,
    /// The server has as many clients as it takes.
    TooMany,
    /// The server takes only encrypted connections.
    NeedsTls,
    /// The server wants an access key.
    NeedsKey,
    /// The access key is not the server's.
    WrongKey,
    /// The other side has been silent for too long.
    Timeout,
    /// The other side has broken the protocol.
    Violation(String),
    /// The server cannot use the filter or the trigger.
    Selection(String),
    /// The server has not listed that recording, or no longer has it.
    NotListed,
    /// The server cannot read its source or a recording.
    Source(String),
    /// A reason of a later release.
    Other(String),
}

impl Reason {
    pub(crate) fn code(&self) -> &'static str {
        match self {
            Self::Done => "done",
            Self::Shutdown => "shutdown",
            Self::TooMany => "too-many",
            Self::NeedsTls => "needs-tls",
            Self::NeedsKey => "needs-key",
            Self::WrongKey => "wrong-key",
            Self::Timeout => "timeout",
            Self::Violation(_) => "violation",
            Self::Selection(_) => "selection",
            Self::NotListed => "not-listed",
            Self::Source(_) => "source",
            Self::Other(_) => "other",
        }
    }

    pub(crate) fn detail(&self) -> &str {
        match self {
            Self::Violation(detail) | Self::Selection(detail) | Self::Source(detail) | Self::Other(detail) => detail,
            _ => "",
        }
    }

    pub(crate) fn from_code(code: &str, detail: &str) -> Self {
        use Reason::*;
        let detailed = [Violation, Selection, Source, Other].map(|reason| reason(harmless(detail)));
        let mut all =
            [Done, Shutdown, TooMany, NeedsTls, NeedsKey, WrongKey, Timeout, NotListed].into_iter().chain(detailed);
        all.find(|reason| reason.code() == code).unwrap_or_else(|| Other(harmless(format!("{code} {detail}").trim())))
    }
}

impl Describe for Reason {
    fn describe(&self) -> Text {
        Text::new(format!("reason-{}", self.code())).with("detail", self.detail())
    }
}
