//! The selected frames, as ranges of numbers, so that selecting a billion costs nothing.

use std::ops::RangeInclusive;

use pbscope_decode::filter::Filter;
use pbscope_decode::protocol::FrameNo;

/// How a click or a key changes the selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gesture {
    Only,
    /// From the frame that was last chosen alone.
    Extend,
    Toggle,
    /// Only the frame that is explained changes.
    Keep,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    ranges: Vec<RangeInclusive<FrameNo>>,
    anchor: Option<FrameNo>,
}

impl Selection {
    pub(crate) fn contains(&self, no: FrameNo) -> bool {
        self.ranges.iter().any(|range| range.contains(&no))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    pub(crate) fn filter(&self) -> Filter {
        Filter::frames(self.ranges.iter().cloned())
    }

    pub(crate) fn cover(&mut self, frames: u64) {
        self.ranges = vec![FrameNo(1)..=FrameNo(frames)];
    }

    pub(crate) fn choose(&mut self, no: FrameNo, gesture: Gesture) {
        let anchor = self.anchor.filter(|_| gesture == Gesture::Extend).unwrap_or(no);
        match gesture {
            Gesture::Only | Gesture::Extend => self.ranges = vec![anchor.min(no)..=anchor.max(no)],
            Gesture::Keep => return,
            Gesture::Toggle if self.contains(no) => {
                let (before, after) = (FrameNo(no.0.saturating_sub(1)), FrameNo(no.0 + 1));
                let around = |range: &RangeInclusive<FrameNo>| {
                    [*range.start()..=before.min(*range.end()), after.max(*range.start())..=*range.end()]
                };
                self.ranges = self.ranges.iter().flat_map(around).filter(|range| !range.is_empty()).collect();
            }
            Gesture::Toggle => self.ranges.push(no..=no),
        }
        self.anchor = Some(anchor);
    }
}
