//! Runs one client's session on its socket.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Take};
use std::net::{IpAddr, SocketAddr, TcpStream};
use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam_channel::{never, select_biased};
use pbscope_decode::time::Baud;

use super::archive::Shown;
use super::door::Door;
use super::legacy::plain_records;
use super::listener::Shared;
use super::session::{Ending, Errand};
use super::{Incident, Session};
use crate::bus::{BATCH_BYTES, Delivery, Subscription};
use crate::client::Event;
use crate::link::{Link, alarm};
use crate::tap::Tap;
use crate::wire::{ALIVE_INTERVAL, Features, Tag, extension, harmless};
use crate::{Reason, Violation};

/// For TLS, the greeting and the key together.
pub(super) const GREETING_TIMEOUT: Duration = Duration::from_secs(10);
/// A client that has agreed to keep-alive and then says nothing for so long is dead.
pub(super) const SILENCE_TIMEOUT: Duration = Duration::from_secs(30);
/// Makes guessing slow.
const WRONG_KEY_DELAY: Duration = Duration::from_secs(1);
/// The first byte of a TLS handshake.
const TLS_HANDSHAKE: u8 = 0x16;

/// What fills the open data block.
enum Block {
    Frames { bus: Subscription, tap: Box<Tap>, told: Option<Baud> },
    File(Take<File>),
}

pub(super) struct Attendant<'a> {
    shared: &'a Shared,
    peer: SocketAddr,
    link: Link,
    session: Session,
    block: Option<Block>,
    shown: Shown,
    violation: Option<Violation>,
    connected: Instant,
    /// `None` before the first byte.
    last_heard: Option<Instant>,
    last_sent: Instant,
}

impl<'a> Attendant<'a> {
    pub(super) fn new(stream: TcpStream, peer: SocketAddr, shared: &'a Shared) -> io::Result<Self> {
        let (features, now) = (Features::ALL.without(Features::FILES, shared.archive.is_none()), Instant::now());
        let session = Session::new(shared.feed.baud(), shared.feed.is_tunable());
        Ok(Self {
            session: session.offering(features, Door::new(shared.seats.clone()), shared.options.selection.clone()),
            shared,
            peer,
            link: Link::new(stream)?,
            block: None,
            shown: Shown::default(),
            violation: None,
            connected: now,
            last_heard: None,
            last_sent: now,
        })
    }

    /// Returns how the session ended. `stranger` is held until the client has been let in.
    pub(super) fn run(mut self, stranger: Arc<IpAddr>) -> Incident {
        let mut stranger = Some(stranger);
        while !self.session.is_closed() {
            if let Err(error) = self.step() {
                self.end_block();
                return match error.kind() {
                    ErrorKind::WouldBlock | ErrorKind::TimedOut => Incident::Stalled,
                    ErrorKind::BrokenPipe | ErrorKind::ConnectionReset | ErrorKind::ConnectionAborted => self.gone(),
                    _ => Incident::Failed(error),
                };
            }
            stranger.take_if(|_| !self.session.is_greeting() && !self.session.is_closed());
        }
        let incident = match (self.violation, self.session.ending().cloned()) {
            (Some(violation), _) => Incident::Violation(violation),
            (_, Some(Ending::Ours(Reason::TooMany))) => Incident::TooMany,
            (_, Some(Ending::Ours(Reason::Timeout))) if stranger.is_some() => Incident::Silent,
            (_, Some(Ending::Ours(reason))) => Incident::Closed(reason),
            (_, Some(Ending::Theirs(Reason::Done)) | None) => Incident::Left,
            (_, Some(Ending::Theirs(reason))) => Incident::LeftBecause(reason),
        };
        self.link.close();
        incident
    }

    /// Protocol 1.0 clients, and those that only wanted to see the certificate, need not say goodbye.
    fn gone(&self) -> Incident {
        if self.session.shares(Features::REASON) && !self.session.is_closed() { Incident::Cut } else { Incident::Left }
    }

    fn step(&mut self) -> io::Result<()> {
        let deliveries = match &self.block {
            Some(Block::Frames { bus, .. }) => bus.deliveries.clone(),
            _ => never(),
        };
        let sending_file = matches!(self.block, Some(Block::File(_))).then(Instant::now);
        let alive = self.session.shares(Features::ALIVE).then(|| self.last_sent + ALIVE_INTERVAL);
        let due = [sending_file, alive, self.patience_ends()].into_iter().flatten().min();
        select_biased! {
            recv(self.shared.running) -> _ => self.session.close(),
            recv(self.link.input) -> bytes => self.receive(bytes.map_err(|_| ErrorKind::ConnectionReset)?)?,
            recv(deliveries) -> delivery => self.deliver(delivery.ok())?,
            recv(alarm(due)) -> _ => self.send_file()?,
        }
        let now = Instant::now();
        if self.patience_ends().is_some_and(|end| now >= end)
            && (self.session.is_greeting() || self.link.input.is_empty())
        {
            self.session.close_because(Reason::Timeout);
        }
        if !self.session.is_sending() {
            self.end_block();
        }
        self.start_block()?;
        let mut output = self.session.take_output();
        if output.is_empty() && now >= self.last_sent + ALIVE_INTERVAL {
            self.session.say(&Tag::Alive.with([]));
            output = self.session.take_output();
        }
        if self.session.ending() == Some(&Ending::Ours(Reason::WrongKey)) {
            std::thread::sleep(WRONG_KEY_DELAY);
        }
        self.last_sent = if output.is_empty() { self.last_sent } else { now };
        self.link.send(&output)
    }

    fn patience_ends(&self) -> Option<Instant> {
        if self.session.is_greeting() {
            return Some(self.connected + GREETING_TIMEOUT);
        }
        self.last_heard.filter(|_| self.session.shares(Features::ALIVE)).map(|heard| heard + SILENCE_TIMEOUT)
    }

    fn receive(&mut self, arrived: Vec<u8>) -> io::Result<()> {
        let options = &self.shared.options;
        if let (None, Some((identity, key))) = (self.last_heard.replace(Instant::now()), &options.security) {
            if arrived.first() == Some(&TLS_HANDSHAKE) {
                self.link.encrypt(identity.accept()?);
                self.session.door().key = Some(key.clone());
            } else {
                self.session.door().barred = !options.insecure;
            }
        }
        let bytes = self.link.unwrap_input(arrived).inspect_err(|_| drop(self.link.send(&[])))?;
        self.session.follow_rate(self.shared.feed.baud());
        self.violation = self.session.receive(&bytes, chrono::Utc::now().timestamp()).err();
        Ok(())
    }

    /// A client that stops while it is behind has lost the end of its capture.
    fn end_block(&mut self) {
        if let Some(Block::Frames { bus, tap, .. }) = self.block.take()
            && let (false, dropped @ 1..) = (tap.is_done(), bus.abandon())
        {
            self.shared.log(Some(self.peer), Incident::Dropped(dropped));
            extension::write_mark(&Event::Dropped(dropped)).iter().for_each(|mark| self.session.say_before_end(mark));
        }
    }

    fn start_block(&mut self) -> io::Result<()> {
        if let Some((request, selection)) = self.session.take_fetch() {
            let tap = Box::new(Tap::new(selection, request.baud, request.count).map_err(io::Error::other)?);
            if tap.is_done() {
                self.session.end_data();
            } else {
                let bus = self.shared.feed.subscribe(request.baud, self.shared.options.speed)?;
                self.block = Some(Block::Frames { bus, tap, told: self.session.told_baud().or(request.baud) });
            }
        }
        let done = match (self.session.take_errand(), &self.shared.archive) {
            (Some(Errand::List), Some(archive)) => archive.list().map(|(listing, shown)| {
                listing.recordings.iter().for_each(|file| self.session.say(&extension::write_file(file)));
                self.session.end_list(&harmless(&listing.problem.unwrap_or_default()));
                self.shown = shown;
            }),
            (Some(Errand::Load { name, offset }), _) => self.shown.open(&name, offset).map(|(file, bytes)| {
                self.session.begin_file(bytes);
                self.block = Some(Block::File(file));
            }),
            _ => Ok(()),
        };
        match done {
            Err(error) if error.kind() == ErrorKind::NotFound => self.session.close_because(Reason::NotListed),
            Err(error) => self.fail(error)?,
            Ok(()) => {}
        }
        Ok(())
    }

    /// `None` when the source has ended.
    fn deliver(&mut self, delivery: Option<Delivery>) -> io::Result<()> {
        let Some(Block::Frames { tap, told, .. }) = &mut self.block else { return Ok(()) };
        let (missed, batch) = match delivery {
            Some(Ok(delivery)) => delivery,
            Some(Err(error)) => return self.fail(error),
            None => {
                self.session.end_data();
                return Ok(());
            }
        };
        if missed.frames > 0 {
            self.shared.log(Some(self.peer), Incident::Dropped(missed.frames));
        }
        for event in tap.take(missed, &batch, Instant::now()) {
            match event {
                Event::Records(records) if self.session.shares(Features::MARKS) => self.session.send_records(records),
                Event::Records(records) => self.session.send_records(plain_records(&records, batch.baud, *told)),
                mark => extension::write_mark(&mark).iter().for_each(|message| self.session.say(message)),
            }
        }
        if tap.is_done() {
            self.session.end_data();
        }
        Ok(())
    }

    fn send_file(&mut self) -> io::Result<()> {
        let Some(Block::File(file)) = &mut self.block else { return Ok(()) };
        let mut bytes = Vec::with_capacity(BATCH_BYTES);
        match file.take(BATCH_BYTES as u64).read_to_end(&mut bytes) {
            Ok(0) => self.session.end_data(),
            Ok(_) => self.session.send_records(bytes),
            Err(error) => self.fail(error)?,
        }
        Ok(())
    }

    /// A client that cannot be told why is cut off, so that it does not take a part for the whole.
    fn fail(&mut self, error: io::Error) -> io::Result<()> {
        if !self.session.shares(Features::REASON) {
            return Err(io::Error::other(error));
        }
        self.session.close_because(Reason::Source(error.to_string()));
        Ok(())
    }
}
