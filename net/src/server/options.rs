//! What a server does beyond protocol 1.0.

use std::io;
use std::net::SocketAddr;

use pbscope_decode::files::Selection;
use pbscope_decode::text::{Describe, Text};

use super::Speed;
use crate::SelectionError;
use crate::recorder::{RingError, RingPlan};
use crate::security::{AccessKey, Identity};

/// What a server does beyond protocol 1.0. By default it records nothing and lets anybody in.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The pace of a replay or a simulation.
    pub speed: Speed,
    /// With these a client must use TLS and give the key.
    pub security: Option<(Identity, AccessKey)>,
    /// Lets clients without TLS in all the same, and asks no key of them.
    pub insecure: bool,
    /// The server's own filter and trigger: for its ring, and for clients that set `filteron` or `triggeron`.
    pub selection: Selection,
    /// Where it records, whether or not a client is connected.
    pub ring: Option<RingPlan>,
}

impl Default for Options {
    fn default() -> Self {
        Self { speed: Speed::BUS, security: None, insecure: false, selection: Selection::default(), ring: None }
    }
}

/// Why a server cannot start.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StartError {
    /// It cannot listen on this address, or start its threads.
    #[error("cannot listen on {0}: {1}")]
    Listen(SocketAddr, io::Error),
    /// Its filter or trigger is wrong.
    #[error(transparent)]
    Selection(#[from] SelectionError),
    /// It cannot keep its ring.
    #[error(transparent)]
    Ring(#[from] RingError),
}

impl Describe for StartError {
    fn describe(&self) -> Text {
        match self {
            Self::Listen(address, error) => {
                Text::new("cli-cannot-listen").with("address", address.to_string()).with("cause", error)
            }
            Self::Selection(error) => error.describe(),
            Self::Ring(error) => error.describe(),
        }
    }
}
