//! The server's own recording: the thread that fills the ring, and what clients may have of it.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Take};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, select_biased};
use parking_lot::Mutex;
use pbscope_decode::files::{Description, Selection};
use pbscope_decode::text::{Describe, Text};
use pbscope_decode::time::Baud;

use super::Incident;
use crate::SelectionError;
use crate::bus::{Delivery, Subscription};
use crate::client::Event;
use crate::recorder::{self, Listing, Ring, RingPlan};
use crate::tap::Tap;

const TICK: Duration = Duration::from_millis(500);

#[derive(Debug)]
pub(super) struct Archive {
    plan: RingPlan,
    /// The recording that grows, and why none does.
    state: Mutex<(Option<String>, Option<String>)>,
}

/// The files that one client has been told of, by the names that it may ask for.
#[derive(Debug, Default)]
pub(super) struct Shown(Vec<(String, PathBuf)>);

impl Archive {
    pub(super) fn new(plan: RingPlan) -> Self {
        Self { plan, state: Mutex::default() }
    }

    pub(super) fn list(&self) -> io::Result<(Listing, Shown)> {
        let (growing, problem) = self.state.lock().clone();
        let recordings = recorder::stored(&self.plan, growing.as_deref())?;
        let files = recordings.iter().flat_map(|recording| {
            ["rcd", "bin"]
                .map(|ending| (format!("{}.{ending}", recording.name), self.plan.path_of(&recording.name, ending)))
        });
        let shown = Shown(files.collect());
        Ok((Listing { recordings, problem }, shown))
    }
}

impl Shown {
    /// The file from this offset to its present end, and its size. No path is ever made from a client's words.
    pub(super) fn open(&self, name: &str, offset: u64) -> io::Result<(Take<File>, u64)> {
        let (_, path) = self.0.iter().find(|(shown, _)| shown == name).ok_or(io::ErrorKind::NotFound)?;
        let mut file = File::open(path)?;
        let bytes = file.metadata()?.len();
        file.seek(SeekFrom::Start(offset.min(bytes)))?;
        Ok((file.take(bytes.saturating_sub(offset)), bytes))
    }
}

pub(super) struct Recorder {
    ring: Ring,
    tap: Tap,
}

impl Recorder {
    pub(super) fn new(mut ring: Ring, selection: &Selection, baud: Option<Baud>) -> Result<Self, SelectionError> {
        let mut description = Description::new(baud);
        description.selection = selection.clone();
        ring.take(&Event::DataStarted(description.into()), Instant::now());
        Ok(Self { ring, tap: Tap::new(selection.clone(), baud, None)? })
    }

    /// Records until the server stops. The ring is looked after even when the bus or the trigger has ended.
    pub(super) fn run(mut self, bus: Subscription, archive: &Archive, running: &Receiver<()>, log: impl Fn(Incident)) {
        let (mut bus, never) = (Some(bus), crossbeam_channel::never());
        let ticks = crossbeam_channel::tick(TICK);
        loop {
            select_biased! {
                recv(running) -> _ => break,
                recv(ticks) -> _ => self.ring.tick(Instant::now()),
                recv(bus.as_ref().map_or(&never, |bus| &bus.deliveries)) -> delivery => {
                    if !delivery.is_ok_and(|delivery| self.take(delivery, &log)) {
                        self.ring.take(&Event::DataEnded, Instant::now());
                        bus = None;
                    }
                }
            }
            self.ring.take_notices().into_iter().for_each(|text| log(Incident::Ring(text)));
            *archive.state.lock() =
                (self.ring.growing().map(str::to_owned), self.ring.problem().map(ToString::to_string));
        }
        let waiting = bus.iter().flat_map(|bus| bus.deliveries.try_iter().take(bus.deliveries.len()));
        waiting.for_each(|delivery| _ = self.take(delivery, &log));
        let failure = self.ring.finish().err().map(|error| error.describe());
        self.ring.take_notices().into_iter().chain(failure).for_each(|text| log(Incident::Ring(text)));
    }

    /// Returns whether more can follow.
    fn take(&mut self, delivery: Delivery, log: &impl Fn(Incident)) -> bool {
        let now = Instant::now();
        let (missed, batch) = match delivery {
            Ok(delivery) => delivery,
            Err(error) => {
                log(Incident::Ring(Text::new("ring-source-failed").with("cause", &error)));
                return false;
            }
        };
        if missed.frames > 0 {
            log(Incident::Ring(Text::new("ring-too-slow").with("count", missed.frames)));
        }
        self.tap.take(missed, &batch, now).iter().for_each(|event| self.ring.take(event, now));
        if self.tap.is_done() {
            log(Incident::Ring(Text::new("ring-trigger-spent")));
        }
        !self.tap.is_done()
    }
}
