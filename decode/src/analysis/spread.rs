//! The least, mean and greatest of a series of times.

use crate::protocol::FrameNo;

/// The least, mean and greatest of a series of times, in the ticks of a [`crate::time::Timebase`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spread {
    count: u64,
    sum: u64,
    min: (u64, FrameNo),
    max: (u64, FrameNo),
    last: (u64, FrameNo),
}

impl Spread {
    #[inline(always)]
    pub(super) fn add(&mut self, ticks: u64, frame: FrameNo) {
        if self.count == 0 || ticks < self.min.0 {
            self.min = (ticks, frame);
        }
        if self.count == 0 || ticks > self.max.0 {
            self.max = (ticks, frame);
        }
        (self.last, self.count) = ((ticks, frame), self.count + 1);
        self.sum = self.sum.saturating_add(ticks);
    }

    /// The time that this frame has just ended, if it has.
    pub(super) fn ended_by(&self, frame: FrameNo) -> Option<u64> {
        (self.last.1 == frame).then_some(self.last.0)
    }

    /// The frame that ends the latest time.
    pub(super) fn last_frame(&self) -> FrameNo {
        self.last.1
    }

    pub(super) fn measured(&self) -> Option<&Self> {
        (self.count > 0).then_some(self)
    }

    /// How many times were measured.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The shortest.
    pub fn min(&self) -> u64 {
        self.min.0
    }

    /// The mean, rounded.
    pub fn mean(&self) -> u64 {
        self.sum.saturating_add(self.count / 2).checked_div(self.count).unwrap_or(0)
    }

    /// The longest.
    pub fn max(&self) -> u64 {
        self.max.0
    }

    /// The frame that ends the first of the shortest times.
    pub fn min_frame(&self) -> FrameNo {
        self.min.1
    }

    /// The frame that ends the first of the longest times.
    pub fn max_frame(&self) -> FrameNo {
        self.max.1
    }
}
