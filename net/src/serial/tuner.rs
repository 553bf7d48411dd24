//! Judges what arrives at a rate, and chooses the next rate to try.

use std::time::Duration;

use pbscope_decode::time::{Baud, CHARACTER_BITS};

use crate::BusStatus;

/// A bus with a master is never quiet for so long.
const SILENCE: Duration = Duration::from_secs(2);
/// An adapter may pass nothing on at some wrong rates, so the first search needs a whole round to tell.
const SILENCE_IN_A_SEARCH: Duration = Duration::from_secs(15);
/// Bytes without a frame are noise once there are so many, for so long.
const NOISE: (u64, Duration) = (64, Duration::from_secs(1));
/// More than two of the longest frames: the right rate would have shown one by now.
const TRIAL_BYTES: u64 = 600;
const TRIAL_TIME: Duration = Duration::from_millis(300);
const FRAMES_THAT_PROVE: u32 = 3;

/// The ten rates, the most usual first.
pub(super) fn candidates() -> impl Iterator<Item = Baud> {
    [6, 5, 4, 0, 1, 3, 2, 7, 8, 9].into_iter().filter_map(|at| Baud::STANDARD.get(at).copied())
}

#[derive(Debug)]
pub(super) struct Tuner {
    /// The rates to try; none if the rate is fixed.
    rates: Vec<Baud>,
    current: Baud,
    /// The rate that has last proved right.
    known: Option<Baud>,
    /// How many other rates the running search has tried.
    search: Option<usize>,
    frames: u32,
    /// The bytes since the last frame or change of rate, and when the first of them came.
    unframed: (u64, Duration),
    last_byte: Option<Duration>,
    started: Duration,
}

impl Tuner {
    pub(super) fn fixed(baud: Baud, now: Duration) -> Self {
        let (rates, known) = (Vec::new(), Some(baud));
        Self { rates, current: baud, known, search: None, frames: 0, unframed: (0, now), last_byte: None, started: now }
    }

    pub(super) fn searching(first: Baud, rates: Vec<Baud>, known: Option<Baud>, now: Duration) -> Self {
        Self { rates, known, search: Some(0), ..Self::fixed(first, now) }
    }

    pub(super) fn current(&self) -> Baud {
        self.current
    }

    pub(super) fn known(&self) -> Option<Baud> {
        self.known
    }

    pub(super) fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    pub(super) fn last_byte(&self) -> Option<Duration> {
        self.last_byte
    }

    pub(super) fn heard_bytes(&mut self, count: usize, now: Duration) {
        // A stray byte now and then on a dead line does not add up to noise.
        let fresh = self.unframed.0 == 0 || self.last_byte.is_none_or(|last| now - last >= SILENCE);
        self.unframed = if fresh { (count as u64, now) } else { (self.unframed.0 + count as u64, self.unframed.1) };
        self.last_byte = Some(now);
    }

    pub(super) fn heard_frame(&mut self, now: Duration) {
        (self.unframed, self.frames) = ((0, now), self.frames.saturating_add(1));
        if self.frames >= FRAMES_THAT_PROVE {
            (self.search, self.known) = (None, Some(self.current));
        }
    }

    fn hears_noise(&self) -> bool {
        self.unframed.0 >= NOISE.0 && self.last_byte.is_some_and(|last| last.saturating_sub(self.unframed.1) >= NOISE.1)
    }

    /// Whether it is time for another rate. Silence never ends a rate that has proved right: the first frames of
    /// a bus that comes back are the ones that matter.
    pub(super) fn is_due(&self, now: Duration) -> bool {
        let trial_time = TRIAL_TIME + Duration::from_nanos(self.current.to_ns(TRIAL_BYTES * CHARACTER_BITS));
        match self.search {
            None => !self.rates.is_empty() && self.hears_noise(),
            Some(_) if self.known == Some(self.current) && self.is_silent(now) => false,
            Some(_) => self.unframed.0 >= TRIAL_BYTES || now - self.unframed.1 >= trial_time,
        }
    }

    /// Goes on to the next rate. Every other trial is of the known one, since noise is likelier than a new rate.
    pub(super) fn advance(&mut self, now: Duration) -> Baud {
        let mut tried = self.search.unwrap_or(0);
        self.current = match self.known.filter(|&known| known != self.current) {
            Some(known) => known,
            None => {
                tried += usize::from(self.last_byte.is_some());
                let shift = self.rates.len().min(1);
                self.rates.rotate_left(shift);
                self.rates.first().copied().unwrap_or(self.current)
            }
        };
        (self.search, self.frames, self.unframed) = (Some(tried), 0, (0, now));
        self.current
    }

    fn is_silent(&self, now: Duration) -> bool {
        let patience = if self.known.is_none() && self.last_byte.is_some() { SILENCE_IN_A_SEARCH } else { SILENCE };
        now - self.last_byte.unwrap_or(self.started) >= patience
    }

    pub(super) fn status(&self, now: Duration) -> BusStatus {
        match self.search {
            _ if self.is_silent(now) => BusStatus::Silent,
            Some(tried) if tried >= self.rates.len() => BusStatus::NoRateFits,
            Some(_) => BusStatus::Searching,
            None if self.hears_noise() => BusStatus::Noise,
            None => BusStatus::Fine,
        }
    }
}
