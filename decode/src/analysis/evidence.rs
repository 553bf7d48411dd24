//! Where and how often something happened, in flat memory.

use crate::protocol::{Frame, FrameNo};

/// So many frames of a finding are kept, spread over all its occurrences.
const MAX_MARKS: usize = 256;

/// A frame and its time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Mark {
    /// Its number.
    pub no: FrameNo,
    /// Its start, in bit times.
    pub time_bits: u64,
}

impl Mark {
    #[inline(always)]
    pub(super) fn of(frame: &Frame<'_>) -> Self {
        Self { no: frame.no(), time_bits: frame.time_bits() }
    }
}

/// A count of occurrences, with an even choice of their frames.
#[derive(Clone, Debug, Default)]
pub(super) struct Evidence {
    pub(super) count: u64,
    marks: Vec<Mark>,
    /// Every occurrence is kept whose number has so many zero bits at its end.
    thinning: u32,
    pub(super) last: Mark,
}

impl Evidence {
    #[cold]
    pub(super) fn add(&mut self, mark: Mark) {
        if self.marks.len() >= MAX_MARKS {
            self.marks = self.marks.iter().copied().step_by(2).collect();
            self.thinning += 1;
        }
        if self.count.trailing_zeros() >= self.thinning {
            self.marks.push(mark);
        }
        self.count += 1;
        self.last = mark;
    }

    pub(super) fn first(&self) -> Mark {
        self.marks.first().copied().unwrap_or_default()
    }

    /// The frames that were kept, always with the first and the last.
    pub(super) fn marks(&self) -> Vec<Mark> {
        let mut marks = self.marks.clone();
        if marks.last().is_some_and(|kept| *kept != self.last) {
            marks.push(self.last);
        }
        marks
    }

    /// The same with one more occurrence, if there is one.
    pub(super) fn with(&self, mark: Option<Mark>) -> Self {
        let mut all = self.clone();
        if let Some(mark) = mark {
            all.add(mark);
        }
        all
    }
}
