//! Writes imported frames as a recording, on the clock that their source allows.

use std::path::Path;

use chrono::{DateTime, FixedOffset, TimeDelta};

use super::Problem;
use crate::files::{Description, Recording, RecordingWriter};
use crate::protocol::FrameNo;
use crate::record::{Flags, Record};
use crate::time::{Baud, CHARACTER_BITS, Clock, Timebase};

/// So many changes of rate and bookmarks keep the `.rcd` within its limit.
const MAX_NOTES: usize = 10_000;

/// When a frame started, as far as its source tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Stamp {
    /// On the source's own clock.
    pub(super) ns: Option<i64>,
    pub(super) baud: Option<Baud>,
}

pub(super) struct Sink {
    pub(super) writer: RecordingWriter,
    /// The date at which the source's clock shows zero.
    pub(super) epoch: Option<DateTime<FixedOffset>>,
    first_ns: Option<i64>,
    /// The last frame's start and end on the recording's clock, and its rate.
    last: Option<(u64, u64, Option<Baud>)>,
    changes: usize,
}

impl Sink {
    pub(super) fn new(target: &Path) -> Result<Self, Problem> {
        let writer = RecordingWriter::staged(target, Description::default())?;
        Ok(Self { writer, epoch: None, first_ns: None, last: None, changes: 0 })
    }

    /// The first frame decides on the clock. A later one without a time, or from before the last, shares that one's.
    pub(super) fn push(&mut self, stamp: Stamp, flags: Flags, bytes: &[u8]) -> Result<(), Problem> {
        let timebase = &mut self.writer.description_mut().timebase;
        let (last_start, last_end, last_baud) = *self.last.get_or_insert_with(|| {
            let clock = match stamp {
                Stamp { ns: None, .. } => Clock::Absent,
                Stamp { baud: None, .. } => Clock::TenNanoseconds,
                _ => Clock::BitTimes,
            };
            (*timebase, self.first_ns) = (Timebase::counting(clock, stamp.baud), stamp.ns);
            (0, 0, stamp.baud)
        });
        let ns = stamp.ns.zip(self.first_ns).and_then(|(ns, first)| u64::try_from(ns.saturating_sub(first)).ok());
        let mut start = ns.map_or(0, |ns| timebase.bits(ns)).max(last_start);
        if let Some(baud) = stamp.baud.filter(|_| stamp.baud != last_baud && self.changes < MAX_NOTES) {
            // The pause between the two is counted in the faster rate, which measures it better.
            let at_bits = if Some(baud) > last_baud { last_end.min(start) } else { start };
            self.changes += usize::from(timebase.change(at_bits.max(last_start.saturating_add(1)), baud));
            start = ns.map_or(0, |ns| timebase.bits(ns)).max(last_start);
        }
        self.last = Some((start, start.saturating_add(bytes.len() as u64 * CHARACTER_BITS), stamp.baud.or(last_baud)));
        Ok(self.writer.push(&Record::new(start - last_start, bytes).with_flags(flags))?)
    }

    /// Marks the last frame.
    pub(super) fn bookmark(&mut self, comment: &str) {
        let (no, bookmarks) = (FrameNo(self.writer.frames()), &mut self.writer.description_mut().bookmarks);
        if bookmarks.len() < MAX_NOTES {
            bookmarks.insert(no, comment.chars().take(200).collect());
        }
    }

    pub(super) fn finish(mut self) -> Result<Recording, Problem> {
        let start =
            self.epoch.zip(self.first_ns).and_then(|(epoch, ns)| epoch.checked_add_signed(TimeDelta::nanoseconds(ns)));
        self.writer.description_mut().start = start;
        Ok(self.writer.finish()?)
    }
}
