//! Decodes one channel as its edges stream by, and finds its polarity and each of its baud rates on the way.

use super::uart::{Character, Edge, Setting};
use crate::import::Options;
use crate::import::assembler::{checksummed, starts_with_token};
use crate::time::Baud;

/// The edges of several of the longest frames. So many are always in view.
const LOOKAHEAD: usize = 8192;
/// The rates of a PA coupler and of home-made stations, beside the ten of DP.
const OTHER_RATES: [u32; 10] =
    [31_250, 38_400, 57_600, 115_200, 230_400, 250_000, 460_800, 921_600, 1_000_000, 2_000_000];
/// A token has no checksum, so another frame must follow within so many bursts.
const BURSTS_TO_CONFIRM: usize = 4;

/// What the times between the edges show.
#[derive(Debug)]
pub(super) struct Pulses {
    pub(super) count: u64,
    /// In seconds.
    pub(super) shortest: f64,
    /// Their greatest common divisor.
    step_ns: u64,
}

impl Pulses {
    fn add(&mut self, seconds: f64) {
        (self.count, self.shortest) = (self.count + 1, self.shortest.min(seconds));
        let mut rest = (seconds * 1e9).round() as u64;
        while rest != 0 && self.step_ns != 1 {
            (self.step_ns, rest) = (rest, self.step_ns % rest);
        }
    }

    /// The slowest sampling that could have given them.
    pub(super) fn sample_rate(&self) -> Option<f64> {
        (self.step_ns > 1).then(|| 1e9 / self.step_ns as f64)
    }
}

#[derive(Debug)]
pub(super) struct Receiver {
    edges: Vec<Edge>,
    last: Option<Edge>,
    candidates: Vec<Setting>,
    setting: Option<Setting>,
    /// How the first intact frame was read.
    pub(super) first: Option<Setting>,
    /// The bursts that start with an intact frame, acknowledges aside.
    pub(super) frames: u64,
    pub(super) pulses: Pulses,
}

impl Receiver {
    /// Without a setting to start with, it passes over all that comes before the first intact frame.
    pub(super) fn new(options: &Options, setting: Option<Setting>) -> Self {
        let any_rate = Baud::STANDARD.into_iter().chain(OTHER_RATES.into_iter().filter_map(Baud::new));
        let rates: Vec<_> = options.baud.map_or_else(|| any_rate.collect(), |baud| vec![baud]);
        let polarities =
            [false, true].into_iter().filter(|&inverted| options.inverted.is_none_or(|wanted| wanted == inverted));
        let candidates =
            polarities.flat_map(|inverted| rates.iter().map(move |&baud| Setting { baud, inverted })).collect();
        let pulses = Pulses { count: 0, shortest: f64::INFINITY, step_ns: 0 };
        Self { edges: Vec::new(), last: None, candidates, setting, first: setting, frames: 0, pulses }
    }

    /// `take` gets each burst of characters with its rate.
    #[inline]
    pub(super) fn push(&mut self, seconds: f64, level: bool, take: &mut impl FnMut(Baud, &[Character])) {
        let seconds = match self.last {
            _ if !seconds.is_finite() => return,
            Some((_, old)) if old == level => return,
            // The first level counts as an edge, since a capture may have been triggered on a start bit.
            None => seconds,
            Some((before, _)) => {
                self.pulses.add((seconds - before).max(0.0));
                seconds.max(before)
            }
        };
        self.last = Some((seconds, level));
        self.edges.push((seconds, level));
        if self.edges.len() >= 2 * LOOKAHEAD {
            self.drain(LOOKAHEAD, take);
        }
    }

    pub(super) fn finish(&mut self, take: &mut impl FnMut(Baud, &[Character])) {
        self.drain(0, take);
    }

    fn drain(&mut self, kept: usize, take: &mut impl FnMut(Baud, &[Character])) {
        let (mut edges, mut burst, mut trial) = (self.edges.as_slice(), Vec::new(), Vec::new());
        while edges.len() > kept {
            let skipped = edges.get(1..).unwrap_or_default();
            if self.setting.is_some_and(|setting| edges.first().is_some_and(|(_, level)| *level != setting.inverted)) {
                edges = skipped;
                continue;
            }
            // What is a glitch at this rate may be the start of frames at a faster one.
            let reader = self.setting.filter(|setting| !setting.is_glitch(edges));
            burst.clear();
            let mut after = reader.map_or(skipped, |setting| setting.burst(edges, false, &mut burst));
            let mut intact = frame_size(&burst).is_some();
            if !intact {
                let mut others = self.candidates.iter().copied().filter(|other| {
                    self.setting.is_none_or(|setting| setting != *other && setting.inverted == other.inverted)
                });
                if let Some(found) = others.find(|other| proves(*other, edges, &mut trial)) {
                    (self.setting, self.first, intact) = (Some(found), self.first.or(Some(found)), true);
                    after = found.burst(edges, false, &mut burst);
                }
            }
            self.frames += u64::from(intact);
            self.setting.into_iter().for_each(|setting| take(setting.baud, &burst));
            edges = after;
        }
        let used = self.edges.len() - edges.len();
        self.edges.drain(..used);
    }
}

/// The size of the intact frame that a burst starts with, unless that is an acknowledge.
fn frame_size(burst: &[Character]) -> Option<usize> {
    let mut bytes = [0; 255];
    let sound = burst.iter().take_while(|character| !character.flawed);
    let count = bytes.iter_mut().zip(sound).map(|(byte, character)| *byte = character.value).count();
    let bytes = bytes.get(..count)?;
    checksummed(bytes).or(starts_with_token(bytes).then_some(3))
}

/// Whether a frame starts at the first edge when it is read in this way.
fn proves(setting: Setting, edges: &[Edge], burst: &mut Vec<Character>) -> bool {
    if !setting.may_start(edges) {
        return false;
    }
    let mut rest = setting.burst(edges, true, burst);
    match frame_size(burst) {
        Some(3) if rest.len() > 1 => (0..BURSTS_TO_CONFIRM).any(|_| {
            rest = setting.burst(rest, false, burst);
            frame_size(burst).is_some()
        }),
        size => size.is_some(),
    }
}
