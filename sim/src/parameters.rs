//! The bus parameters that all masters share, in bit times.

use std::time::Duration;

use pbscope_decode::protocol::dp;
use pbscope_decode::time::{Baud, CHARACTER_BITS};

use crate::draft::Draft;

/// The least time before a reply.
pub(crate) const MIN_TSDR: u64 = 11;
/// A DP-V1 request and a reply of which one has the greatest length.
pub(crate) const LONGEST_ACYCLIC_BITS: u64 = (255 + 15) * CHARACTER_BITS;
/// Tsyn, the idle time before each request.
const SYNC_BITS: u64 = 33;
/// An SD2 frame without its data.
const ENVELOPE_BYTES: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BusParameters {
    pub(crate) baud: Baud,
    /// Tsl: how long a master waits for a reply to start.
    pub(crate) slot: u64,
    pub(crate) max_tsdr: u64,
    /// Tid1: the pause after a reply or a token.
    pub(crate) idle: u64,
    /// Tid2: the pause after a request that has no reply.
    pub(crate) idle_after_broadcast: u64,
    pub(crate) retries: u8,
    /// HSA: the last address of the GAP poll.
    pub(crate) highest_address: u8,
    /// Ttr.
    pub(crate) target_rotation: u64,
    pub(crate) gap_pause: u64,
}

impl BusParameters {
    /// The scenario's own, and the usual ones for its rate where it states none.
    pub(crate) fn of(draft: &Draft) -> Self {
        let (slot, max_tsdr, setup, quiet, retries) = match draft.baud.get() {
            ..=187_500 => (100, 60, 1, 0, 1),
            187_501..=500_000 => (200, 100, 1, 0, 1),
            500_001..=1_500_000 => (300, 150, 1, 0, 1),
            1_500_001..=3_000_000 => (400, 250, 4, 3, 2),
            3_000_001..=6_000_000 => (600, 450, 8, 6, 3),
            _ => (1000, 800, 16, 9, 4),
        };
        let stated = &draft.bus;
        let slot = stated.slot_bits.map_or(slot, u64::from);
        let idle = stated.idle_bits.map_or(SYNC_BITS + 2 + 2 * setup + quiet, u64::from);
        // Room for every slave's exchange twice over, so that a retry or a start-up still fits.
        let exchanges = draft.slaves.iter().map(|slave| {
            let (inputs, outputs) = dp::io_bytes(&slave.config);
            (2 * ENVELOPE_BYTES + inputs + outputs) as u64 * CHARACTER_BITS + slot + idle
        });
        let acyclic =
            draft.masters.iter().map(|master| draft.acyclic_partners(master) * (LONGEST_ACYCLIC_BITS + slot + idle));
        let ample = 2 * exchanges.sum::<u64>() + acyclic.sum::<u64>() + 1000 * draft.masters.len() as u64;
        let target_rotation = stated.target_rotation_bits.map_or(ample, u64::from);
        Self {
            baud: draft.baud,
            slot,
            max_tsdr,
            idle,
            idle_after_broadcast: max_tsdr.max(idle),
            retries: stated.retries.unwrap_or(retries),
            highest_address: stated.highest_address,
            target_rotation,
            gap_pause: u64::from(stated.gap_factor) * target_rotation,
        }
    }

    /// Tto: the silence after which this master claims the token. The lowest address comes first.
    pub(crate) fn claim_timeout(&self, address: u8) -> u64 {
        (6 + 2 * u64::from(address)) * self.slot
    }

    pub(crate) fn bits_in_ms(&self, ms: u32) -> u64 {
        self.bits_in(Duration::from_millis(ms.into()))
    }

    pub(crate) fn bits_in(&self, time: Duration) -> u64 {
        self.baud.to_bits(u64::try_from(time.as_nanos()).unwrap_or(u64::MAX))
    }

    pub(crate) fn time_of(&self, bits: u64) -> Duration {
        Duration::from_nanos(self.baud.to_ns(bits))
    }
}
