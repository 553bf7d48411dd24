//! Notices slaves that their master has stopped asking.

use super::Station;
use crate::protocol::{AddressSet, FrameNo};
use crate::time::{Clock, Timebase};

/// A slave is no longer polled when it has waited for so many of its mean cycles...
const MISSED_CYCLES: u64 = 5;
/// ...and for at least so many frames.
const FEWEST_FRAMES: u64 = 100;
/// Looking more often would slow every pass.
const FRAMES_BETWEEN_CHECKS: u64 = 256;
/// Fewer cycles tell too little about its usual one.
const CYCLES_TO_KNOW: u64 = 3;
/// A master on a PC can be unsteady, so the longest cycle counts too. One over this many ticks (1 s) was a drop-out.
const LONGEST_UNSTEADY_TICKS: u64 = 1_000_000_000;
/// If one frame in so many is damaged, the requests that seem to be missing may be among those.
const FRAMES_FOR_EACH_DAMAGED: u64 = 10;

/// The slaves that have had cyclic data, and when to look at them next.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Polling {
    watched: AddressSet,
    next_check: FrameNo,
    /// The damaged frames since the last check.
    damaged: u64,
}

impl Polling {
    pub(super) fn watch(&mut self, address: u8) {
        self.watched.set(address, true);
    }

    pub(super) fn count_damage(&mut self) {
        self.damaged += 1;
    }

    #[inline(always)]
    pub(super) fn is_due(&self, now: FrameNo) -> bool {
        now >= self.next_check
    }

    /// Returns the watched slaves that have waited too long at this frame, and watches them no more.
    #[inline(never)]
    pub(super) fn check(&mut self, stations: &[Station], now: FrameNo, now_bits: u64, clock: &Timebase) -> AddressSet {
        let mut overdue = AddressSet::default();
        let damaged = std::mem::take(&mut self.damaged);
        self.next_check = FrameNo(now.0.saturating_add(FRAMES_BETWEEN_CHECKS));
        if damaged * FRAMES_FOR_EACH_DAMAGED >= FRAMES_BETWEEN_CHECKS {
            return overdue;
        }
        for station in self.watched.iter().filter_map(|address| stations.get(usize::from(address))) {
            let cycles = station.cycle.count();
            let frames = station.cycle.last_frame().0.saturating_sub(station.first_exchange.0);
            let patience = (frames.saturating_mul(MISSED_CYCLES) / cycles.max(1)).max(FEWEST_FRAMES);
            let waited_frames = now.0.saturating_sub(station.last_asked.no.0);
            if cycles >= CYCLES_TO_KNOW && waited_frames >= patience && has_waited_long(station, now_bits, clock) {
                overdue.set(station.address, true);
                self.watched.set(station.address, false);
            }
        }
        overdue
    }
}

/// An idle bus carries many short frames, so the count of frames alone can mislead.
fn has_waited_long(station: &Station, now_bits: u64, clock: &Timebase) -> bool {
    if clock.clock() == Clock::Absent {
        return true;
    }
    let usual = station.cycle.mean().saturating_mul(MISSED_CYCLES);
    let unsteady = station.cycle.max().saturating_mul(2).min(LONGEST_UNSTEADY_TICKS);
    clock.ticks_between(station.last_asked.time_bits, now_bits) >= usual.max(unsteady)
}
