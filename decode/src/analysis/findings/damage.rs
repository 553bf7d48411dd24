//! Damaged frames: how many count, and whose they were.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::pattern::Bursts;
use super::{Case, Code, Damaged, Detail, Evidence, Findings, Mark, Rule, Severity, Variety};
use crate::analysis::trackers::{BusState, Interruption, Place};
use crate::protocol::fdl::DamageReason;
use crate::protocol::{FrameNo, STRAY_BYTES};
use crate::record::Flags;
use crate::text::Text;

/// The rest of a frame in which a capture starts can fall into so many pieces.
const FIRST_PIECES: u64 = 4;
const HARMLESS_STRAYS: u64 = 2;

#[derive(Clone, Debug, Default)]
pub(super) struct Damage {
    evidence: Evidence,
    /// The last one, which the end of the capture may have cut short.
    cut: Option<(Mark, Place)>,
    strays: u64,
    /// Those at the start, the end, a gap or a change of rate.
    excused: u64,
    /// Those before the first frame with a right checksum.
    early: Vec<Mark>,
    places: BTreeMap<Place, u64>,
    bursts: Bursts,
}

impl Rule for Damage {
    fn damaged(&mut self, damaged: &Damaged<'_, '_>, bus: &BusState) {
        let Damaged { frame, place, .. } = *damaged;
        let mark = Mark::of(frame);
        let reason = frame.damage().map(|damage| damage.reason());
        let is_piece = reason != Some(DamageReason::Checksum);
        if is_piece && mark.no.0 <= FIRST_PIECES && bus.statistics.stations().next().is_none() {
            return self.early.push(mark);
        }
        if bus.interruptions.is_near_rate_change(mark.no) || is_piece && frame.flags().has(Flags::LOST_BEFORE) {
            self.excused += 1;
            return;
        }
        self.count_cut();
        self.strays += u64::from(frame.bytes().len() <= STRAY_BYTES && !matches!(place, Place::ReplyOf(_)));
        if reason == Some(DamageReason::Truncated) {
            self.cut = Some((mark, place));
        } else {
            self.count(mark, place);
        }
    }

    fn interruption(&mut self, _: Interruption, next: Mark, _bus: &BusState) {
        self.gap_after(FrameNo(next.no.0 - 1));
    }

    fn report(&self, (): &(), case: &Case<'_>, findings: &mut Findings<'_>) {
        let all = self.at_end(case);
        let count = all.evidence.count;
        let frames = case.statistics.frames();
        let severity = if count <= HARMLESS_STRAYS && all.strays >= count {
            Severity::Info
        } else {
            Severity::error_if(count >= 10 && count * 100 >= frames && case.complete)
        };
        let places = if case.complete { all.places_by_count() } else { Vec::new() };
        let culprit = match places.first() {
            Some(&(Place::ReplyOf(address), own)) if own >= 3 && own * 5 >= count * 4 => Some(address),
            _ => None,
        };
        let pattern = if case.complete && count * 10 < frames { all.bursts.pattern(case) } else { None };
        let summary = Text::new("summary-damaged_frames").with("frames", frames);
        let Some(finding) = findings.raise(Code::DamagedFrames, severity, culprit, &all.evidence, summary) else {
            return;
        };
        finding.advise(match pattern {
            _ if severity == Severity::Info => "stray",
            _ if culprit.is_some() => "station",
            Some(pattern) => pattern.advice(),
            None => "spread",
        });
        finding.and(whose(&places, case)).and(pattern.map(|pattern| pattern.sentence()));
        finding.and((all.excused > 0).then(|| Text::new("summary-damage-excused").with("count", all.excused)));
        finding.detail = pattern.map_or(Detail::None, Detail::Pattern);
    }
}

impl Damage {
    /// Frames are missing after this one, so it may have been cut with them.
    fn gap_after(&mut self, no: FrameNo) {
        if self.cut.is_some_and(|(mark, _)| mark.no == no) {
            self.cut = None;
            self.excused += 1;
        }
    }

    fn count_cut(&mut self) {
        if let Some((mark, place)) = self.cut.take() {
            self.count(mark, place);
        }
    }

    fn count(&mut self, mark: Mark, place: Place) {
        self.evidence.add(mark);
        *self.places.entry(place).or_default() += 1;
        self.bursts.add(mark);
    }

    /// The same, if the capture ended now.
    fn at_end(&self, case: &Case<'_>) -> Self {
        let mut all = self.clone();
        if case.statistics.stations().next().is_some() {
            all.gap_after(FrameNo(case.statistics.frames()));
            all.excused += self.early.len() as u64;
        } else if all.evidence.count == 0 {
            for &mark in &self.early {
                all.count(mark, Place::Unknown);
            }
        }
        all.count_cut();
        all
    }

    /// The known places with their counts, the commonest first.
    fn places_by_count(&self) -> Vec<(Place, u64)> {
        let mut merged = BTreeMap::<Place, u64>::new();
        for (&place, &own) in &self.places {
            let place = match place {
                Place::Unknown => continue,
                // Noise after a poll of an empty address is nobody's reply, unless it keeps coming.
                Place::AfterPoll(asked, _) if own >= 3 && own * 2 >= self.evidence.count => Place::ReplyOf(asked),
                Place::AfterPoll(_, master) => Place::TurnOf(master),
                other => other,
            };
            *merged.entry(place).or_default() += own;
        }
        let mut places: Vec<_> = merged.into_iter().collect();
        places.sort_by_key(|&(_, count)| Reverse(count));
        places
    }
}

/// A sentence on where the damaged frames stood.
fn whose(places: &[(Place, u64)], case: &Case<'_>) -> Option<Text> {
    let mut list = Variety::default();
    for &(place, count) in places {
        let (id, address) = match place {
            Place::ReplyOf(address) => ("summary-damage-reply", address),
            Place::TurnOf(address) => ("summary-damage-turn", address),
            Place::AfterPoll(..) | Place::Unknown => continue,
        };
        list.add(Text::new(id).with("count", count).with("station", case.label(address)));
    }
    (!list.is_empty()).then(|| Text::new("summary-damage-whose").with("list", list.list()))
}
