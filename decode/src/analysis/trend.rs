//! One quantity over time and as a histogram, in flat memory.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::buckets::{Buckets, Merge};
use super::stations::Stations;
use super::timeline::overlaps;
use super::{Signal, Station};
use crate::protocol::{Frame, FrameNo};
use crate::store::{Gather, Page, Pass, Progress, Store};
use crate::time::Timebase;

/// Times that agree in so many leading bits are counted together: to a part in a thousand.
const HISTOGRAM_BITS: u32 = 11;
/// A histogram may leave out this share of the longest times, so that one drop-out does not squeeze all the rest.
const OUTLIERS: f64 = 0.005;

/// What a [`Trend`] follows. Times are in ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// This slave's cycle time.
    Cycle(u8),
    /// This master's token rotation.
    Rotation(u8),
    /// This station's reply time.
    Reply(u8),
    /// A process value.
    Value(Signal),
}

/// One measured value.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// When its frame starts.
    pub ticks: u64,
    /// The value.
    pub value: f64,
    /// The frame that gave it.
    pub frame: FrameNo,
}

/// One bar of a [`Histogram`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bar {
    /// The times that it counts.
    pub ticks: RangeInclusive<u64>,
    /// How many there were.
    pub count: u64,
}

/// How often each time occurred.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Histogram {
    /// Bars of equal width, from the shortest time on.
    pub bars: Vec<Bar>,
    /// How many times lie beyond the last bar.
    pub longer: u64,
}

/// The least and the greatest sample of a bucket, so that no peak is lost however far out the view is.
#[derive(Clone, Debug, Default)]
struct Extremes(Option<[Sample; 2]>);

impl Merge for Extremes {
    #[inline]
    fn merge(&mut self, later: &Self) {
        self.0 = match (self.0, later.0) {
            (Some([min, max]), Some([low, high])) => {
                Some([if low.value < min.value { low } else { min }, if high.value > max.value { high } else { max }])
            }
            (own, later) => own.or(later),
        };
    }
}

struct Gathered {
    quantity: Quantity,
    timebase: Timebase,
    during: RangeInclusive<u64>,
    /// Measures the times by the same rules as the statistics.
    stations: Stations,
    buckets: Buckets<Extremes>,
    counts: BTreeMap<u64, u64>,
}

impl Gathered {
    #[inline]
    fn measure(&mut self, frame: &Frame<'_>) -> Option<f64> {
        let (address, times): (u8, fn(&Station) -> &super::Spread) = match self.quantity {
            Quantity::Value(signal) => return signal.read(frame),
            Quantity::Cycle(address) => (address, |station| &station.cycle),
            Quantity::Rotation(address) => (address, |station| &station.rotation),
            Quantity::Reply(address) => (address, |station| &station.reply),
        };
        self.stations.observe(frame, &self.timebase);
        let ticks = times(self.stations.all().get(usize::from(address))?).ended_by(frame.no())?;
        let dropped = (u64::BITS - ticks.leading_zeros()).saturating_sub(HISTOGRAM_BITS);
        *self.counts.entry(ticks >> dropped << dropped).or_default() +=
            u64::from(self.during.contains(&frame.time_bits()));
        Some(ticks as f64)
    }
}

impl Gather for Gathered {
    fn wants(&self, page: &Page) -> bool {
        overlaps(page, &self.during)
    }

    #[inline]
    fn take(&mut self, frame: &Frame<'_>) {
        if let Some(value) = self.measure(frame).filter(|_| self.during.contains(&frame.time_bits())) {
            let sample = Sample { ticks: self.timebase.ticks_between(0, frame.time_bits()), value, frame: frame.no() };
            self.buckets.at(sample.ticks).into_iter().for_each(|bucket| bucket.merge(&Extremes(Some([sample; 2]))));
        }
    }
}

/// One quantity over some or all of a recording, gathered in the background.
pub struct Trend(Pass<Gathered>);

impl Trend {
    /// Starts to gather these bit times. `changed` is called when there is more to show.
    pub fn start(
        store: &Arc<Store>,
        quantity: Quantity,
        timebase: Timebase,
        during: RangeInclusive<u64>,
        changed: impl Fn() + Send + 'static,
    ) -> Self {
        let buckets = Buckets::new(timebase.ticks_between(0, *during.start()));
        let gathered =
            Gathered { quantity, timebase, during, stations: Stations::new(), buckets, counts: BTreeMap::new() };
        Self(Pass::start(store, gathered, changed))
    }

    /// Up to about 4,000 samples in order of time. The least and the greatest are always among them.
    pub fn samples(&self) -> (Vec<Sample>, Progress) {
        let (mut samples, progress): (Vec<_>, _) = self.0.read(|gathered, progress| {
            (gathered.buckets.iter().filter_map(|(_, extremes)| extremes.0).flatten().collect(), progress.clone())
        });
        samples.sort_by_key(|sample| sample.frame);
        samples.dedup();
        (samples, progress)
    }

    /// The times in at most so many bars. A process value has none.
    pub fn histogram(&self, most: u64) -> Histogram {
        self.0.read(|gathered, _| {
            let counts =
                || gathered.counts.iter().filter(|(_, count)| **count > 0).map(|(&ticks, &count)| (ticks, count));
            let mut spare = (counts().map(|(_, count)| count).sum::<u64>() as f64 * OUTLIERS) as u64;
            let top = counts().rfind(|(_, count)| spare.checked_sub(*count).map(|left| spare = left).is_none());
            let Some(((low, _), (high, _))) = counts().next().zip(top) else { return Histogram::default() };
            // Times that lie near the rest squeeze nothing.
            let high =
                counts().rfind(|(ticks, _)| ticks.saturating_sub(high) <= high - low).map_or(high, |(ticks, _)| ticks);
            let width = ((high - low) / most.max(1)).saturating_add(1);
            let bar = |start: u64| Bar { ticks: start..=start.saturating_add(width - 1), count: 0 };
            let mut histogram =
                Histogram { bars: (0..=(high - low) / width).map(|at| bar(low + at * width)).collect(), longer: 0 };
            for (ticks, count) in counts() {
                *histogram
                    .bars
                    .get_mut(((ticks - low) / width) as usize)
                    .map_or(&mut histogram.longer, |bar| &mut bar.count) += count;
            }
            histogram
        })
    }
}
