//! What breaks the flow of frames: silences, gaps in the capture, and changes of rate.

use crate::analysis::evidence::Evidence;
use crate::analysis::{Mark, Statistics};
use crate::protocol::{Frame, FrameNo, Kind};
use crate::record::Flags;
use crate::time::Timebase;

/// A bus with a master is never silent for this long, both in bit times and in nanoseconds.
const SILENCE_BITS: u64 = 10_000;
const SILENCE_NS: u64 = 1_000_000_000;
/// So many frames on either side of a change of rate may be read at the wrong one.
const FRAMES_AT_A_CHANGE: u64 = 3;

/// A break across which no time can be measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) enum Interruption {
    RateChange,
    /// The capture has lost frames.
    Gap,
}

#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Interruptions {
    pub(in crate::analysis) gaps: Evidence,
    pub(in crate::analysis) rate_changes: Evidence,
    pub(in crate::analysis) silences: Evidence,
    pub(in crate::analysis) longest_silence_ns: u64,
    /// The frame after the last silence that no slot time explains, however short, and its length in nanoseconds.
    pub(in crate::analysis) last_lull: Option<(Mark, u64)>,
    /// Some silence came while a master was exchanging data in Operate.
    pub(in crate::analysis) silence_stopped_work: bool,
    /// The last frame at which a master or the capture made a new start.
    pub(in crate::analysis) last_new_start: FrameNo,
    pub(in crate::analysis) next_change_bits: u64,
}

impl Interruptions {
    pub(super) fn new(timebase: &Timebase) -> Self {
        let mut interruptions = Self::default();
        interruptions.await_change(timebase);
        interruptions
    }

    /// Looks up the next change of rate, which a live capture may have added.
    pub(in crate::analysis) fn await_change(&mut self, timebase: &Timebase) {
        let next = timebase.changes().nth(self.rate_changes.count as usize);
        self.next_change_bits = next.map_or(u64::MAX, |(at_bits, _)| at_bits);
    }

    /// A quick test that spares nearly every frame [`Interruptions::observe`].
    #[inline(always)]
    pub(in crate::analysis) fn may_precede(&self, frame: &Frame<'_>, idle_bits: u64) -> bool {
        idle_bits >= SILENCE_BITS || frame.time_bits() >= self.next_change_bits || frame.flags().has(Flags::LOST_BEFORE)
    }

    /// Notes what came before this frame. A silence is noted, but not returned, since time goes on through it.
    pub(in crate::analysis) fn observe(
        &mut self,
        mark: Mark,
        flags: Flags,
        idle_bits: u64,
        statistics: &Statistics,
        is_operating: bool,
    ) -> Option<Interruption> {
        if mark.time_bits >= self.next_change_bits {
            self.rate_changes.add(mark);
            self.await_change(statistics.timebase());
            self.last_new_start = mark.no;
            return Some(Interruption::RateChange);
        }
        if flags.has(Flags::LOST_BEFORE) {
            self.gaps.add(mark);
            self.last_new_start = mark.no;
            return Some(Interruption::Gap);
        }
        let has_had_a_token = statistics.of_kind(Kind::Token) > 0;
        let ns = ns_before(mark, idle_bits, statistics.timebase())?;
        self.last_lull = Some((mark, ns));
        if ns >= SILENCE_NS && has_had_a_token {
            self.add_silence(mark, ns, is_operating);
        }
        None
    }

    /// The only master has been off, however briefly. `first` is its first frame after that.
    #[cold]
    pub(in crate::analysis) fn restart(&mut self, first: Mark, idle_bits: u64, clock: &Timebase, is_operating: bool) {
        if let Some(ns) = ns_before(first, idle_bits, clock)
            && self.last_new_start < first.no
        {
            self.add_silence(first, ns, is_operating);
        }
    }

    /// Whether this frame may have been read at the wrong rate.
    pub(in crate::analysis) fn is_near_rate_change(&self, no: FrameNo) -> bool {
        self.rate_changes.count > 0 && no.0.saturating_sub(self.rate_changes.last.no.0) < FRAMES_AT_A_CHANGE
    }

    fn add_silence(&mut self, end: Mark, ns: u64, is_operating: bool) {
        self.silences.add(end);
        self.longest_silence_ns = self.longest_silence_ns.max(ns);
        self.silence_stopped_work |= is_operating;
        self.last_new_start = end.no;
    }
}

fn ns_before(mark: Mark, idle_bits: u64, timebase: &Timebase) -> Option<u64> {
    let ticks = timebase.ticks_between(mark.time_bits.saturating_sub(idle_bits), mark.time_bits);
    timebase.span(ticks).ns()
}
