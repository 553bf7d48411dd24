//! The times in which a station did not answer.

use std::collections::VecDeque;

use crate::analysis::Mark;
use crate::protocol::FrameNo;

/// So many of a station's absences are kept.
const REMEMBERED: usize = 32;

/// From a station's first missing reply to its next intact one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::analysis) struct Absence {
    /// `None` if it has been silent since the capture began.
    pub(in crate::analysis) last_reply: Option<Mark>,
    pub(in crate::analysis) first_miss: Mark,
    pub(in crate::analysis) last_miss: Mark,
    /// `None` while it lasts.
    pub(in crate::analysis) back: Option<Mark>,
    /// The intact requests that met silence.
    pub(in crate::analysis) silences: u64,
    /// Those of them that were no retries.
    pub(super) cycles: u64,
    /// One of them was a poll, which any station answers.
    pub(in crate::analysis) missed_a_poll: bool,
    /// The requests to it that were followed by damage, which may have been its doing.
    pub(super) garbled: u64,
    /// The damage on the whole bus since its last reply.
    pub(in crate::analysis) damage: DamageSpan,
    /// The requests that met silence and were followed by damage before the next one.
    pub(super) hits: u64,
    /// The frames from the last of them to that damage.
    pub(super) frames_to_damage: u64,
    /// How often that distance was the same as the time before. Noise does not keep it, but a late reply does.
    pub(super) steady_hits: u64,
}

/// A number of damaged frames, and where they begin and end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::analysis) struct DamageSpan {
    pub(in crate::analysis) count: u64,
    pub(in crate::analysis) first: FrameNo,
    pub(in crate::analysis) last: FrameNo,
}

impl DamageSpan {
    pub(super) fn add(&mut self, no: FrameNo) {
        if self.count == 0 {
            self.first = no;
        }
        self.count += 1;
        self.last = no;
    }
}

impl Absence {
    /// Fewer hits than this can keep their distance by chance.
    const FEWEST_STEADY_HITS: u64 = 8;

    pub(super) fn add_damage(&mut self, no: FrameNo) {
        if self.damage.last < self.last_miss.no {
            let distance = no.0 - self.last_miss.no.0;
            self.hits += 1;
            self.steady_hits += u64::from(distance == self.frames_to_damage);
            self.frames_to_damage = distance;
        }
        self.damage.add(no);
    }

    /// Whether damage has followed the requests to the station, nearly always after the same number of frames.
    pub(in crate::analysis) fn is_followed_by_damage(&self) -> bool {
        self.steady_hits >= Self::FEWEST_STEADY_HITS && self.steady_hits * 4 >= self.hits * 3
    }

    /// Whether the station was really silent. Noise also costs replies, but leaves damage in their place.
    fn is_silent(&self) -> bool {
        self.silences >= 2 && self.silences > 2 * self.garbled
    }

    /// Whether it went on after the master's retries, into a further cycle.
    pub(in crate::analysis) fn is_long(&self) -> bool {
        self.cycles >= 2 && self.silences >= 3
    }

    /// Its last reply, or the start of the capture.
    pub(in crate::analysis) fn start(&self) -> Mark {
        self.last_reply.unwrap_or_default()
    }

    /// The frames that it has lasted, in a capture of `frames` so far.
    pub(in crate::analysis) fn frames(&self, frames: u64) -> u64 {
        self.back.map_or(frames, |back| back.no.0).saturating_sub(self.start().no.0)
    }
}

/// One station's absences.
#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Absences {
    pub(super) open: Option<Absence>,
    ended: VecDeque<Absence>,
    /// The ended ones that had to make room.
    forgotten: u64,
    /// The frames that the long ones among them lasted, and the damage in that time.
    pub(in crate::analysis) forgotten_frames: u64,
    pub(in crate::analysis) forgotten_damage: u64,
}

impl Absences {
    pub(super) fn end(&mut self, back: Mark) {
        let Some(absence) = self.open.take().filter(Absence::is_silent) else { return };
        if self.ended.len() == REMEMBERED {
            // Brief ones can come in great numbers, and must not push out the long ones.
            let oldest_brief = self.ended.iter().position(|absence| !absence.is_long());
            if let Some(old) = self.ended.remove(oldest_brief.unwrap_or(0)).filter(Absence::is_long) {
                self.forgotten_frames += old.frames(back.no.0);
                self.forgotten_damage += old.damage.count;
            }
            self.forgotten += 1;
        }
        self.ended.push_back(Absence { back: Some(back), ..absence });
    }

    /// The one that still lasts.
    pub(in crate::analysis) fn standing(&self) -> Option<&Absence> {
        self.open.as_ref().filter(|absence| absence.is_silent())
    }

    /// Those that are kept, the oldest first.
    pub(in crate::analysis) fn iter(&self) -> impl Iterator<Item = &Absence> {
        self.ended.iter().chain(self.standing())
    }

    /// Whether there were earlier ones than those that are kept.
    pub(in crate::analysis) fn has_forgotten(&self) -> bool {
        self.forgotten > 0
    }
}
