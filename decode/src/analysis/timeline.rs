//! Bus load, damaged frames and retries over time.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::buckets::{Buckets, Merge};
use crate::protocol::{Echoes, Frame, FrameNo, Kind};
use crate::store::{Gather, Page, Pass, Progress, Store};
use crate::time::{CHARACTER_BITS, Timebase};

#[derive(Clone, Debug, Default)]
struct Activity {
    busy_ticks: u64,
    damaged: u64,
    retries: u64,
    drop_outs: u64,
    first_trouble: Option<FrameNo>,
}

impl Merge for Activity {
    fn merge(&mut self, later: &Self) {
        self.busy_ticks = self.busy_ticks.saturating_add(later.busy_ticks);
        (self.damaged, self.retries) = (self.damaged + later.damaged, self.retries + later.retries);
        self.drop_outs += later.drop_outs;
        self.first_trouble = self.first_trouble.or(later.first_trouble);
    }
}

/// One stretch of a [`Timeline`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Slice {
    /// Its first and last tick.
    pub ticks: RangeInclusive<u64>,
    /// The share of its time in which a frame was on the wire, 0 to 1.
    pub load: f64,
    /// The damaged frames that start in it.
    pub damaged: u64,
    /// The retries that start in it.
    pub retries: u64,
    /// The frames in it that show a drop-out.
    pub drop_outs: u64,
    /// The first of all those.
    pub first_trouble: Option<FrameNo>,
}

struct Gathered {
    timebase: Timebase,
    during: RangeInclusive<u64>,
    buckets: Buckets<Activity>,
    end_ticks: u64,
}

pub(super) fn overlaps(page: &Page, time_bits: &RangeInclusive<u64>) -> bool {
    page.time_bits().start() <= time_bits.end() && time_bits.start() <= page.time_bits().end()
}

impl Gather for Gathered {
    fn wants(&self, page: &Page) -> bool {
        overlaps(page, &self.during)
    }

    /// Only those that lie within the bucket of the frame before them.
    #[inline(always)]
    fn take_echoes(&mut self, echoes: Echoes) -> bool {
        let end = self.timebase.ticks_between(0, echoes.end_bits());
        let is_within = self.end_ticks > self.timebase.ticks_between(0, *self.during.start())
            && echoes.end_bits() <= *self.during.end()
            && end.saturating_sub(self.end_ticks) < self.buckets.room_after(self.end_ticks)
            && self.timebase.changes().next().is_none();
        if let Some(bucket) = is_within.then(|| self.buckets.at(end)).flatten() {
            let each = self.timebase.ticks_between(0, Echoes::BYTES * CHARACTER_BITS);
            bucket.busy_ticks = bucket.busy_ticks.saturating_add(each.saturating_mul(echoes.count));
            self.end_ticks = end;
        }
        is_within
    }

    #[inline(always)]
    fn take(&mut self, frame: &Frame<'_>) {
        if frame.end_bits() < *self.during.start() || frame.time_bits() > *self.during.end() {
            return;
        }
        let ticks = |bits: u64| self.timebase.ticks_between(0, bits.clamp(*self.during.start(), *self.during.end()));
        let (mut at, end) = (ticks(frame.time_bits()), ticks(frame.end_bits()));
        let damaged = frame.kind() == Kind::Damaged;
        // The last bucket first, so that the width does not change below.
        self.buckets.at(end);
        self.end_ticks = self.end_ticks.max(end);
        if let Some(bucket) = self.buckets.at(at).filter(|_| damaged || frame.is_retry() || frame.shows_drop_out()) {
            let (damaged, retries) = (damaged.into(), frame.is_retry().into());
            bucket.merge(&Activity {
                busy_ticks: 0,
                damaged,
                retries,
                drop_outs: frame.shows_drop_out().into(),
                first_trouble: Some(frame.no()),
            });
        }
        while at < end {
            let busy = self.buckets.room_after(at).min(end - at);
            self.buckets
                .at(at)
                .into_iter()
                .for_each(|bucket| bucket.busy_ticks = bucket.busy_ticks.saturating_add(busy));
            at += busy;
        }
    }
}

/// The activity on the bus over some or all of a recording, gathered in the background in flat memory.
pub struct Timeline(Pass<Gathered>);

impl Timeline {
    /// Starts to gather these bit times. `changed` is called when there is more to show.
    pub fn start(
        store: &Arc<Store>,
        timebase: Timebase,
        during: RangeInclusive<u64>,
        changed: impl Fn() + Send + 'static,
    ) -> Self {
        let buckets = Buckets::new(timebase.ticks_between(0, *during.start()));
        Self(Pass::start(store, Gathered { timebase, during, buckets, end_ticks: 0 }, changed))
    }

    /// What is gathered so far, in at most so many slices of equal length.
    pub fn slices(&self, most: usize) -> (Vec<Slice>, Progress) {
        self.0.read(|gathered, progress| {
            let buckets: Vec<_> = gathered.buckets.iter().collect();
            let slice = |group: &[(u64, &Activity)]| {
                let mut sum = Activity::default();
                group.iter().for_each(|(_, activity)| sum.merge(activity));
                let start = group.first().map_or(0, |(start, _)| *start);
                let length = gathered
                    .buckets
                    .width()
                    .saturating_mul(group.len() as u64)
                    .min(gathered.end_ticks.saturating_sub(start))
                    .max(1);
                let Activity { busy_ticks, damaged, retries, drop_outs, first_trouble } = sum;
                let load = (busy_ticks as f64 / length as f64).min(1.0);
                Slice {
                    ticks: start..=start.saturating_add(length - 1),
                    load,
                    damaged,
                    retries,
                    drop_outs,
                    first_trouble,
                }
            };
            (buckets.chunks(buckets.len().div_ceil(most.max(1)).max(1)).map(slice).collect(), progress.clone())
        })
    }
}
