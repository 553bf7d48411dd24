//! Damaged frames: whose they were, and whether they come in bursts or at a period.

use std::collections::BTreeMap;

use super::{Case, Code, Evidence, Mark, Severity, Variety};
use crate::protocol::fdl::DamageReason;
use crate::protocol::{Frame, FrameNo, STRAY_BYTES};
use crate::record::Flags;
use crate::text::Text;

/// Damaged frames with fewer frames than this between them belong to one burst.
const BURST_FRAMES: u64 = 8;
const REMEMBERED_BURSTS: usize = 1000;
const INTERVALS_FOR_A_PERIOD: usize = 6;
/// The rest of a frame in which a capture starts can fall into so many pieces.
const FIRST_PIECES: u64 = 4;
const HARMLESS_STRAYS: u64 = 2;

/// Where a damaged frame stood.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::analysis) enum Place {
    ReplyOf(u8),
    /// After a request to an address at which nobody is known, in this master's turn.
    AfterPoll(u8, u8),
    TurnOf(u8),
    Unknown,
}

#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Damage {
    evidence: Evidence,
    /// The last one, which the end of the capture may have cut short.
    cut: Option<(Mark, Place)>,
    strays: u64,
    /// Those at the start, the end, a gap or a change of rate.
    excused: u64,
    /// Those before the first frame with a right checksum.
    early: Vec<Mark>,
    places: BTreeMap<Place, u64>,
    /// The start of each of the first bursts, and its damaged frames.
    bursts: Vec<(Mark, u64)>,
    last: FrameNo,
}

impl Damage {
    /// `is_expected` where the rate changes; `in_step` once a frame has had a right checksum.
    #[cold]
    pub(in crate::analysis) fn take(&mut self, frame: &Frame<'_>, place: Place, is_expected: bool, in_step: bool) {
        let reason = frame.damage().map(|damage| damage.reason());
        let is_piece = reason != Some(DamageReason::Checksum);
        if is_piece && !in_step && frame.no().0 <= FIRST_PIECES {
            return self.early.push(Mark::of(frame));
        }
        if is_expected || is_piece && frame.flags().has(Flags::LOST_BEFORE) {
            self.excused += 1;
            return;
        }
        self.cut.take().into_iter().for_each(|(mark, place)| self.count(mark, place));
        self.strays += u64::from(frame.bytes().len() <= STRAY_BYTES && !matches!(place, Place::ReplyOf(_)));
        if reason == Some(DamageReason::Truncated) {
            self.cut = Some((Mark::of(frame), place));
        } else {
            self.count(Mark::of(frame), place);
        }
    }

    /// Frames are missing after this one, so it may have been cut with them.
    pub(in crate::analysis) fn gap_after(&mut self, no: FrameNo) {
        self.excused += u64::from(self.cut.take_if(|(mark, _)| mark.no == no).is_some());
    }

    fn count(&mut self, mark: Mark, place: Place) {
        self.evidence.add(mark);
        *self.places.entry(place).or_default() += 1;
        let (goes_on, has_room) = (
            mark.no.0.abs_diff(std::mem::replace(&mut self.last, mark.no).0) <= BURST_FRAMES,
            self.bursts.len() < REMEMBERED_BURSTS,
        );
        match self.bursts.last_mut() {
            Some((_, size)) if goes_on && has_room => *size += 1,
            _ => self.bursts.extend(has_room.then_some((mark, 1))),
        }
    }

    pub(in crate::analysis) fn report(&self, case: &mut Case<'_>) {
        let (mut all, frames) = (self.clone(), case.statistics.frames());
        if case.statistics.stations().next().is_some() {
            all.gap_after(FrameNo(frames));
            all.excused += self.early.len() as u64;
        } else if all.evidence.count == 0 {
            self.early.iter().for_each(|&mark| all.count(mark, Place::Unknown));
        }
        all.cut.take().into_iter().for_each(|(mark, place)| all.count(mark, place));
        let count = all.evidence.count;
        let severity = match count {
            ..=HARMLESS_STRAYS if all.strays >= count => Severity::Info,
            _ => Severity::error_if(count >= 10 && count * 100 >= frames && case.complete),
        };
        let mut merged = BTreeMap::<Place, u64>::new();
        for (&place, &own) in all.places.iter().filter(|(place, _)| case.complete && **place != Place::Unknown) {
            // Noise after a poll of an empty address is nobody's reply, unless it keeps coming.
            let place = match place {
                Place::AfterPoll(asked, _) if own >= 3 && own * 2 >= count => Place::ReplyOf(asked),
                Place::AfterPoll(_, master) => Place::TurnOf(master),
                other => other,
            };
            *merged.entry(place).or_default() += own;
        }
        let mut places: Vec<_> = merged.iter().collect();
        places.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
        let culprit = places.first().and_then(|&(place, &own)| match place {
            Place::ReplyOf(address) if own >= 3 && own * 5 >= count * 4 => Some(*address),
            _ => None,
        });
        let mut whose = Variety::default();
        for (place, &count) in places {
            let (id, address) = match *place {
                Place::ReplyOf(address) => ("summary-damage-reply", address),
                Place::TurnOf(address) => ("summary-damage-turn", address),
                _ => continue,
            };
            whose.add(Text::new(id).with("count", count).with("station", case.label(address)));
        }
        let whose = (!whose.is_empty()).then(|| Text::new("summary-damage-whose").with("list", whose.list()));
        let pattern = Some(&all).filter(|_| case.complete && count * 10 < frames).and_then(|all| all.pattern(case));
        let summary = Text::new("summary-damaged_frames").with("frames", frames);
        let Some(finding) = case.raise(Code::DamagedFrames, severity, culprit, &all.evidence, summary) else { return };
        let advice = match &pattern {
            _ if severity == Severity::Info => "stray",
            _ if culprit.is_some() => "station",
            Some((_, advice)) => advice,
            None => "spread",
        };
        finding.advise(advice).and(whose).and(pattern.map(|(sentence, _)| sentence));
        finding.and((all.excused > 0).then(|| Text::new("summary-damage-excused").with("count", all.excused)));
    }

    fn pattern(&self, case: &Case<'_>) -> Option<(Text, &'static str)> {
        let timebase = case.statistics.timebase();
        let starts = self.bursts.iter().map(|(mark, _)| mark.time_bits);
        let intervals: Vec<_> =
            starts.clone().zip(starts.skip(1)).map(|(from, to)| timebase.ticks_between(from, to)).collect();
        if let Some(period) = period(intervals).filter(|_| case.exact) {
            return Some((Text::new("summary-damage-period").with("period", timebase.span(period)), "period"));
        }
        let sizes = || self.bursts.iter().map(|(_, size)| *size);
        let (dense, total) = (sizes().filter(|&size| size >= 3).sum::<u64>(), sizes().sum::<u64>());
        let sentence = Text::new("summary-damage-bursts").with("bursts", sizes().filter(|&size| size >= 3).count());
        (dense * 2 > total).then(|| (sentence.with("most", sizes().max().unwrap_or(0)), "bursts"))
    }
}

/// The time of which nearly all intervals are a small multiple. A pulse that meets an idle line damages nothing.
fn period(mut intervals: Vec<u64>) -> Option<u64> {
    intervals.sort_unstable();
    let near = |period: u64| intervals.iter().filter(move |&&interval| interval.abs_diff(period) <= period / 10);
    let guess =
        *intervals.get(intervals.len() / 4).filter(|&&guess| guess > 0 && intervals.len() >= INTERVALS_FOR_A_PERIOD)?;
    let period = near(guess).map(|&interval| u128::from(interval)).sum::<u128>() / near(guess).count() as u128;
    let fits = |&&interval: &&u64| (1..=6).any(|times| u128::from(interval).abs_diff(period * times) <= period / 12);
    (intervals.iter().filter(fits).count() * 10 >= intervals.len() * 9).then_some(period as u64)
}
