//! Keeps a recording's description true while its frames arrive.

use chrono::{DateTime, FixedOffset};
use pbscope_decode::files::Description;
use pbscope_decode::record::records;
use pbscope_decode::time::{Baud, Timebase};

use crate::bus::time_of;
use crate::client::Event;

/// A bus that changes its rate more often than this is past timing, and the `.rcd` must stay small.
const MAX_RATE_CHANGES: usize = 10_000;

/// Follows the events of a fetch, and notes its start, its changes of rate and its dropped frames.
#[derive(Clone, Debug)]
pub struct Ledger {
    description: Description,
    frames: u64,
    /// The recording's bit clock at its last frame.
    clock_bits: u64,
    baud: Option<Baud>,
    /// The start of a recent frame, and the bit times from it to the last one. `None` there means the next frame.
    date: Option<(DateTime<FixedOffset>, Option<u64>)>,
}

impl Ledger {
    /// For a fetch that has started with this description.
    pub fn new(description: Description) -> Self {
        let (baud, date) = (description.timebase.baud(), description.start.map(|start| (start, None)));
        Self { description, frames: 0, clock_bits: 0, baud, date }
    }

    /// The description so far.
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// Takes the next event. Returns whether the description has changed.
    pub fn note(&mut self, event: &Event) -> bool {
        match *event {
            Event::Records(ref encoded) => self.add(encoded),
            Event::Dropped(count) => {
                self.description.dropped_frames = self.description.dropped_frames.saturating_add(count);
                true
            }
            Event::Clock { baud, time } => {
                self.date = Some((time, None));
                let new_rate = baud.filter(|_| std::mem::replace(&mut self.baud, baud) != baud);
                let timebase = &mut self.description.timebase;
                if self.frames == 0 {
                    (*timebase, self.description.start) = (Timebase::new(baud), Some(time));
                    return true;
                }
                // A change must be later than the one before it, even if one frame was all that came between.
                let at_bits =
                    self.clock_bits.max(timebase.changes().last().map_or(0, |(at_bits, _)| at_bits).saturating_add(1));
                new_rate
                    .is_some_and(|baud| timebase.changes().count() < MAX_RATE_CHANGES && timebase.change(at_bits, baud))
            }
            _ => false,
        }
    }

    pub(super) fn add(&mut self, encoded: &[u8]) -> bool {
        let start = self.description.start;
        for record in records(encoded) {
            if let Some((_, since)) = &mut self.date {
                *since = Some(since.map_or(0, |bits| bits.saturating_add(record.gap_bits)));
            }
            if self.frames == 0 {
                self.description.start = self.last_start();
            } else {
                self.clock_bits = self.clock_bits.saturating_add(record.gap_bits);
            }
            self.frames += 1;
        }
        start != self.description.start
    }

    /// Goes on with a new recording that starts at the next frame.
    pub(super) fn turn_page(&mut self) {
        (self.description.timebase, self.description.dropped_frames) = (Timebase::new(self.baud), 0);
        (self.frames, self.clock_bits) = (0, 0);
    }

    /// When the last frame started.
    pub(crate) fn last_start(&self) -> Option<DateTime<FixedOffset>> {
        let (time, since) = self.date?;
        time.checked_add_signed(time_of(since?, self.baud))
    }

    pub(crate) fn frames(&self) -> u64 {
        self.frames
    }
}
