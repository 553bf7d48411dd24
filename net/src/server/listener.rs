//! Accepts clients and runs each one's session on a thread of its own.

use std::io;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, TryRecvError, bounded, select_biased};
use pbscope_decode::text::{Describe, Text};

use super::pacer::Pacer;
use super::{Feed, Session, Speed};
use crate::Violation;
use crate::link::{Link, alarm};

const MAX_CLIENTS: usize = 10;
const GREETING_TIMEOUT: Duration = Duration::from_secs(10);
const SHUTDOWN_GRACE: Duration = Duration::from_secs(2);

/// What happened to a client, for the server's log.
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
}

impl Describe for Incident {
    fn describe(&self) -> Text {
        match self {
            Self::Connected => Text::new("server-connected"),
            Self::Left => Text::new("server-left"),
            Self::TooMany => Text::new("server-too-many").with("limit", MAX_CLIENTS),
            Self::Silent => Text::new("server-silent").with("seconds", GREETING_TIMEOUT.as_secs()),
            Self::Violation(violation) => Text::new("server-dropped").with("cause", violation.describe()),
            Self::Failed(error) => Text::new("server-dropped").with("cause", error),
        }
    }
}

struct Shared {
    feed: Feed,
    speed: Speed,
    log: Box<dyn Fn(SocketAddr, Incident) + Send + Sync>,
    /// Disconnects when the server stops.
    running: Receiver<()>,
    /// Disconnects when the last thread has ended.
    _alive: Sender<()>,
}

/// A running capture server. Dropping it closes every session in good order.
#[derive(Debug)]
pub struct Server {
    address: SocketAddr,
    running: Option<Sender<()>>,
    threads: Receiver<()>,
}

impl Server {
    /// Listens on this address; port 0 takes a free one.
    pub fn start(
        address: SocketAddr,
        feed: Feed,
        speed: Speed,
        log: impl Fn(SocketAddr, Incident) + Send + Sync + 'static,
    ) -> io::Result<Self> {
        let listener = TcpListener::bind(address)?;
        let ((keep_running, running), (alive, threads)) = (bounded(0), bounded(0));
        let server = Self { address: listener.local_addr()?, running: Some(keep_running), threads };
        let shared = Arc::new(Shared { feed, speed, log: Box::new(log), running, _alive: alive });
        thread::Builder::new().name("listener".into()).spawn(move || accept(&listener, &shared))?;
        Ok(server)
    }

    /// Where it listens.
    pub fn address(&self) -> SocketAddr {
        self.address
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.running = None;
        let mut own = self.address;
        if own.ip().is_unspecified() {
            own.set_ip(if own.is_ipv4() { Ipv4Addr::LOCALHOST.into() } else { Ipv6Addr::LOCALHOST.into() });
        }
        // Only a connection wakes a thread that waits in accept.
        let _ = TcpStream::connect_timeout(&own, SHUTDOWN_GRACE);
        let _ = self.threads.recv_timeout(SHUTDOWN_GRACE);
    }
}

fn accept(listener: &TcpListener, shared: &Arc<Shared>) {
    let mut clients: Vec<JoinHandle<()>> = Vec::new();
    loop {
        let accepted = listener.accept();
        if shared.running.try_recv() == Err(TryRecvError::Disconnected) {
            return;
        }
        let Ok((stream, peer)) = accepted else {
            // Out of file descriptors, most likely: asking again at once would only spin.
            thread::sleep(Duration::from_millis(100));
            continue;
        };
        clients.retain(|client| !client.is_finished());
        if clients.len() >= MAX_CLIENTS {
            (shared.log)(peer, Incident::TooMany);
            continue;
        }
        let own = Arc::clone(shared);
        let spawned = thread::Builder::new().name("session".into()).spawn(move || {
            (own.log)(peer, Incident::Connected);
            (own.log)(peer, serve(stream, &own).unwrap_or_else(failure));
        });
        match spawned {
            Ok(client) => clients.push(client),
            Err(error) => (shared.log)(peer, Incident::Failed(error)),
        }
    }
}

fn failure(error: io::Error) -> Incident {
    use io::ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset};
    if matches!(error.kind(), BrokenPipe | ConnectionReset | ConnectionAborted) {
        Incident::Left
    } else {
        Incident::Failed(error)
    }
}

/// A feed that fails cuts the connection, so that the client does not take a part for the whole.
fn serve(stream: TcpStream, shared: &Shared) -> io::Result<Incident> {
    let (mut link, mut session) = (Link::new(stream)?, Session::new(shared.feed.baud, shared.feed.tunable));
    let mut pacer: Option<Pacer> = None;
    let greeting_ends = Instant::now() + GREETING_TIMEOUT;
    let (mut due, mut incident) = (Some(greeting_ends), Incident::Left);
    while !session.is_closed() {
        select_biased! {
            recv(shared.running) -> _ => session.close(),
            recv(link.input) -> bytes => match bytes.map(|bytes| session.receive(&bytes, chrono::Utc::now().timestamp())) {
                Ok(Ok(())) => {}
                Ok(Err(violation)) => incident = Incident::Violation(violation),
                Err(_) => return Ok(Incident::Left),
            },
            recv(alarm(due)) -> _ => {}
        }
        let now = Instant::now();
        if session.is_greeting() && now >= greeting_ends {
            incident = Incident::Silent;
            session.close();
        }
        if let Some(request) = session.take_request() {
            pacer = Some(Pacer::new((shared.feed.open)(request.baud)?, request.baud, shared.speed, request.count, now));
        }
        due = session.is_greeting().then_some(greeting_ends);
        if let Some(pacer) = pacer.as_mut().filter(|_| session.is_sending()) {
            let mut batch = Vec::new();
            due = pacer.fill(&mut batch, now)?;
            session.send_records(batch);
            if due.is_none() {
                session.end_data();
            }
        }
        link.send(&session.take_output())?;
    }
    link.close();
    Ok(incident)
}
