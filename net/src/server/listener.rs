//! Accepts clients, and starts the threads of a server.

use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Weak};
use std::thread;
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender, TryRecvError, bounded, select_biased};

use super::archive::{Archive, Recorder};
use super::attendant::Attendant;
use super::door::Seats;
use super::{Feed, Incident, Options, Speed, StartError};
use crate::bus::Subscription;
use crate::recorder::Ring;
use crate::{BusStatus, check_selection};

/// Connections that have yet to introduce themselves: in all, and from one address.
const MAX_STRANGERS: (usize, usize) = (64, 16);
/// For the clients, of which one may be stalled.
const SHUTDOWN_GRACE: Duration = Duration::from_secs(2);
/// For the ring, whose last file must reach the disk.
const RECORDER_GRACE: Duration = Duration::from_secs(20);

pub(super) struct Shared {
    pub(super) feed: Feed,
    pub(super) options: Options,
    pub(super) archive: Option<Archive>,
    pub(super) seats: Seats,
    /// Disconnects when the server stops.
    pub(super) running: Receiver<()>,
    log: Box<dyn Fn(Option<SocketAddr>, Incident) + Send + Sync>,
    /// Disconnects when the last thread has ended.
    _alive: Sender<()>,
}

impl Shared {
    pub(super) fn log(&self, peer: Option<SocketAddr>, incident: Incident) {
        (self.log)(peer, incident);
    }
}

/// A running capture server. Dropping it closes every session and the ring in good order.
#[derive(Debug)]
pub struct Server {
    address: SocketAddr,
    running: Option<Sender<()>>,
    threads: Receiver<()>,
    /// Disconnects when the ring is closed.
    recorder: Receiver<()>,
}

impl Server {
    /// Listens on this address; port 0 takes a free one.
    pub fn start(
        address: SocketAddr,
        feed: Feed,
        speed: Speed,
        log: impl Fn(SocketAddr, Incident) + Send + Sync + 'static,
    ) -> io::Result<Self> {
        let log = move |peer: Option<SocketAddr>, incident| log(peer.unwrap_or(address), incident);
        Self::start_with(address, feed, Options { speed, ..Options::default() }, log).map_err(|error| match error {
            StartError::Listen(_, error) => error,
            other => io::Error::other(other),
        })
    }

    /// The same with more to do. The log gets no address with what concerns the bus or the ring.
    pub fn start_with(
        address: SocketAddr,
        mut feed: Feed,
        options: Options,
        log: impl Fn(Option<SocketAddr>, Incident) + Send + Sync + 'static,
    ) -> Result<Self, StartError> {
        let failed = |error| StartError::Listen(address, error);
        check_selection(&options.selection)?;
        let listener = TcpListener::bind(address).map_err(failed)?;
        let watched = feed.is_live().then(|| feed.subscribe(None, options.speed)).transpose().map_err(failed)?;
        let recording = match options.ring.clone().map(Ring::open).transpose()? {
            Some(ring) => Some((
                Recorder::new(ring, &options.selection, feed.baud())?,
                feed.record(options.speed).map_err(failed)?,
            )),
            None => None,
        };
        let ((keep_running, running), (alive, threads), (recording_on, recorder)) =
            (bounded(0), bounded(0), bounded::<()>(0));
        let server =
            Self { address: listener.local_addr().map_err(failed)?, running: Some(keep_running), threads, recorder };
        let archive = options.ring.clone().map(Archive::new);
        let shared = Arc::new(Shared {
            feed,
            options,
            archive,
            seats: Seats::default(),
            running,
            log: Box::new(log),
            _alive: alive,
        });
        if let Some((recorder, bus)) = recording {
            let record = move |shared: &Arc<Shared>| {
                if let Some(archive) = &shared.archive {
                    recorder.run(bus, archive, &shared.running, |incident| shared.log(None, incident));
                }
                drop(recording_on);
            };
            spawn("recorder", &shared, record).map_err(failed)?;
        }
        watched.map_or(Ok(()), |bus| spawn("watch", &shared, move |shared| watch(&bus, shared))).map_err(failed)?;
        spawn("listener", &shared, move |shared| accept(&listener, shared)).map_err(failed)?;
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
        let _ = self.recorder.recv_timeout(RECORDER_GRACE);
        let _ = self.threads.recv_timeout(SHUTDOWN_GRACE);
    }
}

fn spawn(name: &str, shared: &Arc<Shared>, work: impl FnOnce(&Arc<Shared>) + Send + 'static) -> io::Result<()> {
    let shared = Arc::clone(shared);
    thread::Builder::new().name(name.into()).spawn(move || work(&shared)).map(drop)
}

/// Logs what happens to a real bus, whether or not anybody else listens.
fn watch(bus: &Subscription, shared: &Shared) {
    let (mut status, mut baud) = (BusStatus::Fine, shared.feed.baud());
    loop {
        let batch = select_biased! {
            recv(shared.running) -> _ => return,
            recv(bus.deliveries) -> delivery => match delivery {
                Ok(Ok((_, batch))) => batch,
                _ => return,
            },
        };
        if batch.status != status {
            status = batch.status.clone();
            shared.log(None, Incident::Bus(status.clone()));
        }
        if let Some(found) = batch.baud.filter(|&found| baud.replace(found) != Some(found)) {
            shared.log(None, Incident::Rate(found));
        }
    }
}

fn accept(listener: &TcpListener, shared: &Arc<Shared>) {
    let mut strangers: Vec<Weak<IpAddr>> = Vec::new();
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
        strangers.retain(|stranger| stranger.strong_count() > 0);
        let alike = strangers.iter().filter(|stranger| stranger.upgrade().as_deref() == Some(&peer.ip())).count();
        if strangers.len() >= MAX_STRANGERS.0 || alike >= MAX_STRANGERS.1 {
            shared.log(Some(peer), Incident::Crowded);
            continue;
        }
        let stranger = Arc::new(peer.ip());
        strangers.push(Arc::downgrade(&stranger));
        let attend = move |shared: &Arc<Shared>| {
            shared.log(Some(peer), Incident::Connected);
            let attendant = Attendant::new(stream, peer, shared);
            shared.log(Some(peer), attendant.map_or_else(Incident::Failed, |attendant| attendant.run(stranger)));
        };
        spawn("session", shared, attend).unwrap_or_else(|error| shared.log(Some(peer), Incident::Failed(error)));
    }
}
