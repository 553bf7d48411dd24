//! How well the frames to and from one address get through.

use super::absence::{Absences, DamageSpan};
use crate::analysis::Mark;
use crate::analysis::evidence::Evidence;
use crate::protocol::{FrameNo, Service};

/// Replies by what they carry. Two devices at one address spoil only those in which they differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) enum ReplyKind {
    Inputs,
    Diagnosis,
    /// Mostly acknowledges and the answers to polls.
    Other,
}

impl ReplyKind {
    const ALL: [Self; 3] = [Self::Inputs, Self::Diagnosis, Self::Other];

    #[inline(always)]
    pub(super) fn of(service: Option<Service>) -> Self {
        match service {
            Some(Service::DataExchange) => Self::Inputs,
            Some(Service::SlaveDiag) => Self::Diagnosis,
            _ => Self::Other,
        }
    }
}

/// A number of damaged frames. The pieces of one collision count once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::analysis) struct DamageCount {
    pub(in crate::analysis) all: u64,
    /// Those that kept the shape of a frame, as noise mostly leaves it.
    pub(in crate::analysis) whole: u64,
}

impl DamageCount {
    pub(super) fn add(&mut self, is_whole: bool) {
        self.all += 1;
        self.whole += u64::from(is_whole);
    }

    pub(in crate::analysis) fn remove(&mut self, part: Self) {
        self.all = self.all.saturating_sub(part.all);
        self.whole = self.whole.saturating_sub(part.whole);
    }
}

/// Damage in one kind of place, and whether it comes there every time. Noise does not; a collision does.
#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Streaks {
    pub(in crate::analysis) evidence: Evidence,
    pub(in crate::analysis) count: DamageCount,
    /// How often the place had gone well when it was last hit.
    successes_at_last: u64,
    run: u64,
    /// The hits that belong to long runs.
    in_long_runs: u64,
}

impl Streaks {
    /// Noise that leaves other frames whole seldom hits one place so often in a row.
    const LONG_RUN: u64 = 6;
    /// So many hits are enough in a place that has never gone well.
    const WITHOUT_SUCCESS: u64 = 3;

    /// `successes` is how often this place has had an intact frame so far.
    pub(super) fn hit(&mut self, mark: Mark, is_whole: bool, successes: u64) {
        if successes != self.successes_at_last {
            self.successes_at_last = successes;
            self.run = 0;
        }
        self.run += 1;
        if self.run == Self::LONG_RUN {
            self.in_long_runs += Self::LONG_RUN;
        } else if self.run > Self::LONG_RUN {
            self.in_long_runs += 1;
        }
        self.evidence.add(mark);
        self.count.add(is_whole);
    }

    /// Whether the place is hit every time, at least for a while. `background` is the share of all other frames
    /// that are damaged.
    pub(in crate::analysis) fn is_persistent(&self, successes: u64, background: f64) -> bool {
        let hits = self.count.all;
        let never_well = successes == 0 && hits >= Self::WITHOUT_SUCCESS;
        let mostly_in_runs = self.in_long_runs > 0 && self.in_long_runs * 4 >= hits * 3;
        let nearly_always = hits >= Self::LONG_RUN && hits >= 3 * successes;
        (never_well || mostly_in_runs || nearly_always) && background < 0.25
    }
}

/// What the receivers made of frames that the analyzer saw damaged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::analysis) struct Witnesses {
    /// The master went on with the next frame count bit.
    pub(in crate::analysis) replies_heard: u64,
    /// The master repeated its request, or gave the station up.
    pub(in crate::analysis) replies_missed: u64,
    /// The station answered.
    pub(in crate::analysis) requests_heard: u64,
    pub(in crate::analysis) requests_missed: u64,
}

impl Witnesses {
    pub(in crate::analysis) fn heard(&self) -> u64 {
        self.replies_heard + self.requests_heard
    }

    pub(in crate::analysis) fn missed(&self) -> u64 {
        self.replies_missed + self.requests_missed
    }

    pub(in crate::analysis) fn add(&mut self, other: Self) {
        self.replies_heard += other.replies_heard;
        self.replies_missed += other.replies_missed;
        self.requests_heard += other.requests_heard;
        self.requests_missed += other.requests_missed;
    }
}

/// The traffic of one address.
#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Link {
    /// The intact frames that it has sent, and their bytes.
    pub(in crate::analysis) sent_frames: u64,
    pub(in crate::analysis) sent_bytes: u64,
    /// Its intact replies, by [`ReplyKind`].
    pub(super) replies: [u64; 3],
    /// Frame 0 until it has replied.
    pub(super) last_reply: Mark,
    /// The last request to it that was no poll; frame 0 until there is one.
    pub(in crate::analysis) last_request: Mark,
    /// The frame count bit of a request whose reply was damaged here. The next request tells whether it was there too.
    pub(super) doubtful_fcb: Option<bool>,
    /// It has answered, and no request has met silence since. Otherwise its next reply needs a closer look.
    pub(super) is_settled: bool,
    /// It has left a poll unanswered before it was ever heard.
    pub(in crate::analysis) was_empty: bool,
    /// As a master: the shortest time that it has waited for a reply that did not come, in bit times.
    pub(in crate::analysis) shortest_wait_bits: Option<u64>,
    /// As a master: how often it has passed the token to another.
    pub(in crate::analysis) token_passes: u64,
    pub(in crate::analysis) faults: Box<LinkFaults>,
}

/// The part of a [`Link`] that a healthy bus seldom touches.
#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct LinkFaults {
    pub(in crate::analysis) first_reply: Option<Mark>,
    /// The master that has last asked it in vain.
    pub(in crate::analysis) master: u8,
    /// The damaged frames that it has presumably sent.
    pub(in crate::analysis) damaged: DamageCount,
    pub(in crate::analysis) damage_span: DamageSpan,
    /// Those of them that came right after other damage, when no slave had a request to answer.
    pub(in crate::analysis) damaged_in_runs: DamageCount,
    /// Those of them that were replies, by [`ReplyKind`].
    pub(super) garbled: [Streaks; 3],
    /// The requests to it for which the master waited in vain.
    pub(in crate::analysis) silences: u64,
    /// Those after which the master's next frame was damaged, as when a late reply runs into it.
    pub(in crate::analysis) overruns: Streaks,
    /// Its intact replies that came after the master had gone on.
    pub(in crate::analysis) late_replies: Evidence,
    /// Its intact replies in the place of another station's.
    pub(in crate::analysis) misplaced_replies: u64,
    /// The damaged frames that directly followed its passing of the token, and who last got that token.
    pub(in crate::analysis) after_token: Streaks,
    pub(in crate::analysis) successor: u8,
    pub(in crate::analysis) witnesses: Witnesses,
    /// The retries to it and the new starts after a drop-out, and those of them that came right after damage.
    pub(in crate::analysis) setbacks: u64,
    pub(in crate::analysis) setbacks_after_damage: u64,
    pub(in crate::analysis) absences: Absences,
}

impl LinkFaults {
    pub(super) fn add_damaged(&mut self, no: FrameNo, is_whole: bool) {
        self.damaged.add(is_whole);
        self.damage_span.add(no);
    }
}

impl Link {
    #[inline(always)]
    pub(in crate::analysis) fn last_reply(&self) -> Option<Mark> {
        Some(self.last_reply).filter(|mark| mark.no > FrameNo(0))
    }

    /// Whether some master has sent it more than polls.
    #[inline(always)]
    pub(in crate::analysis) fn is_used(&self) -> bool {
        self.last_request.no > FrameNo(0)
    }

    pub(in crate::analysis) fn intact_replies(&self, kind: ReplyKind) -> u64 {
        self.replies.get(kind as usize).copied().unwrap_or(0)
    }

    /// The requests and tokens that it has sent.
    pub(in crate::analysis) fn sent_as_master(&self) -> u64 {
        self.sent_frames.saturating_sub(self.replies.iter().sum())
    }

    /// The kind of its replies that is damaged every time, if there is one.
    pub(in crate::analysis) fn always_garbled(&self, background: f64) -> Option<(ReplyKind, &Streaks)> {
        let kinds = ReplyKind::ALL.into_iter().zip(&self.faults.garbled);
        let persistent = kinds.filter(|(kind, streaks)| streaks.is_persistent(self.intact_replies(*kind), background));
        let (kind, streaks) = persistent.max_by_key(|(_, streaks)| streaks.count.all)?;
        // A bad contact hits replies of every kind, and may by chance hit all of a rare one.
        (streaks.count.all * 3 >= self.faults.damaged.all).then_some((kind, streaks))
    }

    /// Whether the master's next frame is damaged whenever it has given up waiting for this station.
    pub(in crate::analysis) fn overruns_slot(&self, background: f64) -> bool {
        // Among many garbled replies, a few look like the master's frames.
        let are_misread_replies = self.faults.overruns.count.all * 8 < self.faults.damaged.all;
        !are_misread_replies && self.faults.overruns.is_persistent(self.quiet_silences(), background)
    }

    /// The silences after which the master's next frame was intact.
    pub(in crate::analysis) fn quiet_silences(&self) -> u64 {
        self.faults.silences.saturating_sub(self.faults.overruns.count.all)
    }

    /// Whether a frame is damaged whenever it has passed the token.
    pub(in crate::analysis) fn collides_after_token(&self, background: f64) -> bool {
        let after_token = &self.faults.after_token;
        after_token.is_persistent(self.token_passes.saturating_sub(after_token.count.all), background)
    }
}
