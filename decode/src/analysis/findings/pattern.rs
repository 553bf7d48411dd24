//! Whether damage comes at a period, or in bursts.

use std::collections::VecDeque;

use super::{Case, Mark};
use crate::protocol::FrameNo;
use crate::text::Text;
use crate::time::Span;

/// Damaged frames with fewer frames than this between them belong to one burst.
const BURST_FRAMES: u64 = 8;
const REMEMBERED_BURSTS: usize = 1000;
const INTERVALS_FOR_A_PERIOD: usize = 6;
/// A burst has at least so many damaged frames to be called one.
const DENSE: u64 = 3;

/// The periods of the mains. A rectifier or a dimmer fires in every half wave. The longer come first, since their
/// multiples fit the shorter too.
const MAINS: [MainsPeriod; 4] = [
    MainsPeriod { ns: 20_000_000, id: "summary-damage-mains.wave-50" },
    MainsPeriod { ns: 16_666_667, id: "summary-damage-mains.wave-60" },
    MainsPeriod { ns: 10_000_000, id: "summary-damage-mains.half-50" },
    MainsPeriod { ns: 8_333_333, id: "summary-damage-mains.half-60" },
];
/// The mains drifts, so only an interval of up to so many periods tells anything.
const LONGEST_MAINS_INTERVAL: u64 = 25;

/// A period of the mains, with the id of its sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) struct MainsPeriod {
    ns: u64,
    id: &'static str,
}

/// How damage is spread over time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) enum Pattern {
    Mains(MainsPeriod),
    Period(Span),
    Bursts { count: usize, largest: u64 },
}

impl Pattern {
    pub(in crate::analysis) fn sentence(self) -> Text {
        match self {
            Self::Mains(period) => Text::new(period.id),
            Self::Period(period) => Text::new("summary-damage-period").with("period", period),
            Self::Bursts { count, largest } => {
                Text::new("summary-damage-bursts").with("bursts", count).with("most", largest)
            }
        }
    }

    pub(in crate::analysis) fn is_periodic(self) -> bool {
        matches!(self, Self::Mains(_) | Self::Period(_))
    }

    /// The case of the advice for damaged frames.
    pub(in crate::analysis) fn advice(self) -> &'static str {
        match self {
            Self::Mains(_) => "mains",
            Self::Period(_) => "period",
            Self::Bursts { .. } => "bursts",
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Burst {
    start: Mark,
    frames: u64,
}

/// The latest bursts of damage.
#[derive(Clone, Debug, Default)]
pub(super) struct Bursts {
    all: VecDeque<Burst>,
    last: FrameNo,
}

impl Bursts {
    pub(super) fn add(&mut self, mark: Mark) {
        let goes_on = mark.no.0.abs_diff(self.last.0) <= BURST_FRAMES;
        self.last = mark.no;
        if let Some(burst) = self.all.back_mut().filter(|_| goes_on) {
            burst.frames += 1;
            return;
        }
        if self.all.len() == REMEMBERED_BURSTS {
            self.all.pop_front();
        }
        self.all.push_back(Burst { start: mark, frames: 1 });
    }

    pub(super) fn pattern(&self, case: &Case<'_>) -> Option<Pattern> {
        let timebase = case.statistics.timebase();
        let starts = self.all.iter().map(|burst| burst.start.time_bits);
        let mut intervals: Vec<_> =
            starts.clone().zip(starts.skip(1)).map(|(from, to)| timebase.ticks_between(from, to)).collect();
        intervals.sort_unstable();

        // Whatever hits one place in every cycle has that period, and the mains is not to blame.
        let is_a_cycle = |period: u64| {
            let cycles = case.statistics.stations().filter_map(|station| station.cycle());
            cycles.map(|cycle| cycle.mean()).any(|cycle| cycle.abs_diff(period) <= period / 50)
        };
        let mains = timebase.knows_seconds().then(|| mains(&intervals)).flatten();
        if let Some(period) = mains.filter(|period| !is_a_cycle(period.ns)) {
            return Some(Pattern::Mains(period));
        }
        if let Some(period) = period(&intervals).filter(|&period| case.exact && !is_a_cycle(period)) {
            return Some(Pattern::Period(timebase.span(period)));
        }

        let sizes = || self.all.iter().map(|burst| burst.frames);
        let dense = || sizes().filter(|&size| size >= DENSE);
        let is_bursty = dense().sum::<u64>() * 2 > sizes().sum();
        is_bursty.then(|| Pattern::Bursts { count: dense().count(), largest: sizes().max().unwrap_or(0) })
    }
}

/// The period of the mains of which the intervals are multiples, if there is one. A pulse that meets an idle
/// line damages nothing, so many periods pass without a trace.
fn mains(intervals: &[u64]) -> Option<MainsPeriod> {
    for period in MAINS {
        let nominal = period.ns;
        let mut telling = 0;
        let mut fitting = 0;
        let mut fitting_ns = 0;
        let mut fitting_periods = 0;
        let mut has_single = false;
        for &interval in intervals.iter().filter(|&&interval| interval <= LONGEST_MAINS_INTERVAL * nominal) {
            let periods = (interval + nominal / 2) / nominal;
            telling += 1;
            if periods > 0 && interval.abs_diff(periods * nominal) <= nominal / 12 {
                fitting += 1;
                fitting_ns += interval;
                fitting_periods += periods;
                has_single |= periods == 1;
            }
        }
        // Every period of 100 ms is a multiple of all four, so the period itself must have been seen.
        let is_enough = fitting >= INTERVALS_FOR_A_PERIOD && fitting * 2 >= intervals.len();
        if is_enough && has_single && fitting * 10 >= telling * 8 {
            let measured = fitting_ns / fitting_periods.max(1);
            if measured.abs_diff(nominal) <= nominal / 100 {
                return Some(period);
            }
        }
    }
    None
}

/// The time of which nearly all of these sorted intervals are a small multiple.
fn period(intervals: &[u64]) -> Option<u64> {
    if intervals.len() < INTERVALS_FOR_A_PERIOD {
        return None;
    }
    let guess = *intervals.get(intervals.len() / 4).filter(|&&guess| guess > 0)?;
    let near = || intervals.iter().filter(move |&&interval| interval.abs_diff(guess) <= guess / 10);
    let period = near().map(|&interval| u128::from(interval)).sum::<u128>() / near().count() as u128;
    let fits = |&&interval: &&u64| (1..=6).any(|times| u128::from(interval).abs_diff(period * times) <= period / 12);
    (intervals.iter().filter(fits).count() * 10 >= intervals.len() * 9).then_some(period as u64)
}
