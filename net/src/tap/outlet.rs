//! Turns the frames that a tap keeps into events, with their true gaps and dates.

use chrono::{DateTime, Local, TimeDelta, Utc};
use pbscope_decode::record::{Flags, Record};
use pbscope_decode::time::Baud;

use crate::bus::{BATCH_BYTES, Batch, recount, time_of};
use crate::client::Event;

/// A bit clock drifts, so the date is told again this often.
const CLOCK_INTERVAL: TimeDelta = TimeDelta::seconds(60);

#[derive(Debug, Default)]
pub(super) struct Outlet {
    events: Vec<Event>,
    baud: Option<Baud>,
    /// The start of the newest frame of the bus, on the tap's bit clock and as a date.
    newest: (u64, DateTime<Utc>),
    last_kept_bits: u64,
    /// When the date was last told; `None` if it is due.
    told: Option<DateTime<Utc>>,
    /// Frames are missing before the next one that is kept.
    gap: bool,
    frames_left: Option<u64>,
    /// All frames of the bus, kept or not.
    watched: u64,
}

impl Outlet {
    pub(super) fn new(baud: Option<Baud>, count: Option<u64>) -> Self {
        Self { baud, frames_left: count, ..Self::default() }
    }

    pub(super) fn baud(&self) -> Option<Baud> {
        self.baud
    }

    pub(super) fn is_full(&self) -> bool {
        self.frames_left == Some(0)
    }

    pub(super) fn mark_gap(&mut self) {
        (self.gap, self.told) = (true, None);
    }

    /// Moves the clock to the end of a batch. Returns the start of the frame before the batch.
    pub(super) fn advance(&mut self, batch: &Batch, missed_bits: u64) -> u64 {
        if batch.baud != self.baud {
            self.newest.0 = recount(self.newest.0.saturating_sub(self.last_kept_bits), self.baud, batch.baud);
            (self.baud, self.last_kept_bits, self.told) = (batch.baud, 0, None);
        }
        self.told.take_if(|told| batch.frames > 0 && (batch.time - *told).abs() >= CLOCK_INTERVAL);
        self.watched += batch.frames;
        let before = self.newest.0.saturating_add(missed_bits);
        self.newest = (before.saturating_add(batch.bits), if batch.frames > 0 { batch.time } else { self.newest.1 });
        before
    }

    /// Keeps all of the batch that the clock has just passed, if that needs no look at its frames.
    pub(super) fn keep_whole(&mut self, batch: &Batch) -> bool {
        let follows_on = self.last_kept_bits.checked_add(batch.bits) == Some(self.newest.0);
        let possible = follows_on && self.told.is_some() && self.frames_left.is_none_or(|left| left >= batch.frames);
        if possible {
            self.events.push(Event::Records(batch.records.clone()));
            (self.last_kept_bits, self.frames_left) = (self.newest.0, self.frames_left.map(|left| left - batch.frames));
        }
        possible
    }

    pub(super) fn keep(&mut self, at_bits: u64, mut record: Record<'_>) {
        if self.is_full() {
            return;
        }
        if self.told.is_none() {
            let ago = time_of(self.newest.0.saturating_sub(at_bits), self.baud);
            let time = self.newest.1.checked_sub_signed(ago).unwrap_or(self.newest.1);
            self.tell(Event::Clock { baud: self.baud, time: time.with_timezone(&Local).fixed_offset() });
            self.told = Some(self.newest.1);
        }
        if std::mem::take(&mut self.gap) {
            record.flags = record.flags | Flags::LOST_BEFORE;
        }
        record.gap_bits = at_bits.saturating_sub(std::mem::replace(&mut self.last_kept_bits, at_bits));
        self.frames_left = self.frames_left.map(|left| left - 1);
        if !matches!(self.events.last(), Some(Event::Records(records)) if records.len() < BATCH_BYTES) {
            self.events.push(Event::Records(Vec::new()));
        }
        if let Some(Event::Records(records)) = self.events.last_mut() {
            record.encode(records);
        }
    }

    pub(super) fn tell(&mut self, event: Event) {
        self.events.push(event);
    }

    pub(super) fn tell_armed(&mut self) {
        self.tell(Event::Armed(self.watched));
    }

    pub(super) fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }
}
