//! A server's host and port, as people type them.

use std::fmt;
use std::net::Ipv6Addr;
use std::str::FromStr;

use pbscope_decode::text::{Describe, Text};

use crate::DEFAULT_PORT;

/// Where a capture server listens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Endpoint {
    host: String,
    port: u16,
}

impl Endpoint {
    /// A host name or address, and a port.
    pub fn new(host: &str, port: u16) -> Self {
        Self { host: host.trim().trim_matches(['[', ']']).to_owned(), port }
    }

    /// The name or address.
    pub fn host(&self) -> &str {
        &self.host
    }

    /// The TCP port.
    pub fn port(&self) -> u16 {
        self.port
    }
}

/// Text that names no server.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("\"{0}\" is not HOST or HOST:PORT with a port up to 65535")]
pub struct BadEndpoint(String);

impl Describe for BadEndpoint {
    fn describe(&self) -> Text {
        Text::new("error-bad-endpoint").with("text", &*self.0)
    }
}

impl FromStr for Endpoint {
    type Err = BadEndpoint;

    /// Takes `host`, `host:port`, `::1` and `[::1]:port`.
    fn from_str(text: &str) -> Result<Self, BadEndpoint> {
        let text = text.trim();
        let (host, port) = match text.rsplit_once(':') {
            Some((host, port)) if !text.ends_with(']') && text.parse::<Ipv6Addr>().is_err() => {
                (host, port.parse().ok())
            }
            _ => (text, Some(DEFAULT_PORT)),
        };
        let endpoint = port.map(|port| Self::new(host, port));
        let sound = |endpoint: &Self| !endpoint.host.is_empty() && !endpoint.host.contains([' ', '/']);
        endpoint.filter(sound).ok_or_else(|| BadEndpoint(text.to_owned()))
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { host, port } = self;
        if host.contains(':') { write!(out, "[{host}]:{port}") } else { write!(out, "{host}:{port}") }
    }
}
