//! Opens the socket to a server, and makes sure of its certificate before anything is sent.

use std::io::{self, ErrorKind};
use std::net::{TcpStream, ToSocketAddrs};
use std::time::{Duration, Instant};

use crossbeam_channel::RecvTimeoutError;

use super::{Endpoint, Failure, Options};
use crate::link::Link;
use crate::security::tls;

/// A key is never sent in the clear, and a server that once had a certificate is never trusted without it.
pub(super) fn dial(server: &Endpoint, options: &Options, wants_tls: bool) -> Result<Link, Failure> {
    let mut link = connect(server, options.timeout)?;
    if !wants_tls && options.fingerprint.is_none() && options.key.is_none() {
        return Ok(link);
    }
    link.encrypt(tls::connect()?);
    let deadline = Instant::now() + options.timeout;
    let shown = loop {
        link.send(&[]).map_err(|_| Failure::NoTls)?;
        if let Some(shown) = link.peer_fingerprint() {
            break shown;
        }
        match link.input.recv_deadline(deadline) {
            Ok(bytes) => drop(link.unwrap_input(bytes).map_err(|_| Failure::NoTls)?),
            Err(RecvTimeoutError::Timeout) => return Err(Failure::Silent(options.timeout)),
            Err(RecvTimeoutError::Disconnected) => return Err(Failure::NoTls),
        }
    };
    match options.fingerprint {
        Some(confirmed) if confirmed == shown => Ok(link),
        Some(_) => Err(Failure::OtherCertificate(shown)),
        None => Err(Failure::Unconfirmed(shown)),
    }
}

fn connect(server: &Endpoint, timeout: Duration) -> Result<Link, Failure> {
    let mut failure = Failure::UnknownHost;
    for address in (server.host(), server.port()).to_socket_addrs().into_iter().flatten() {
        match TcpStream::connect_timeout(&address, timeout) {
            Ok(stream) => return Ok(Link::new(stream)?),
            Err(error) => failure = connect_failure(error, timeout),
        }
    }
    Err(failure)
}

fn connect_failure(error: io::Error, timeout: Duration) -> Failure {
    match error.kind() {
        ErrorKind::ConnectionRefused => Failure::Refused,
        ErrorKind::TimedOut | ErrorKind::WouldBlock => Failure::Unreachable(timeout),
        _ => error.into(),
    }
}
