//! The bus parameters that all masters share, in bit times.

use pbscope_decode::protocol::dp;
use pbscope_decode::time::{Baud, CHARACTER_BITS};

use crate::Scenario;

/// Tsyn, the idle time before each request.
const SYNC_BITS: u64 = 33;
/// An SD2 frame without its data.
const ENVELOPE_BYTES: usize = 9;

#[derive(Clone, Copy, Debug)]
pub(crate) struct BusParameters {
    pub(crate) baud: Baud,
    /// Tsl: how long a master waits for a reply to start.
    pub(crate) slot: u64,
    pub(crate) min_tsdr: u64,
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
    pub(crate) fn of(scenario: &Scenario) -> Self {
        let (slot, max_tsdr, setup, quiet, retries) = match scenario.baud().get() {
            ..=187_500 => (100, 60, 1, 0, 1),
            187_501..=500_000 => (200, 100, 1, 0, 1),
            500_001..=1_500_000 => (300, 150, 1, 0, 1),
            1_500_001..=3_000_000 => (400, 250, 4, 3, 2),
            3_000_001..=6_000_000 => (600, 450, 8, 6, 3),
            _ => (1000, 800, 16, 9, 4),
        };
        let stated = &scenario.file.bus;
        let (slot, idle) = (
            stated.slot_bits.as_ref().map_or(slot, |bits| (*bits.get_ref()).into()),
            SYNC_BITS + 2 + 2 * setup + quiet,
        );
        // Room for every slave's exchange twice over, so that a retry or a start-up still fits.
        let exchanges = scenario.slaves().map(|slave| {
            let (inputs, outputs) = dp::io_bytes(&slave.config);
            (2 * ENVELOPE_BYTES + inputs + outputs) as u64 * CHARACTER_BITS + slot + idle
        });
        let ample = 2 * exchanges.sum::<u64>() + 1000 * scenario.file.masters.len() as u64;
        let target_rotation = stated.target_rotation_bits.map_or(ample, u64::from);
        Self {
            baud: scenario.baud(),
            slot,
            min_tsdr: 11,
            idle,
            idle_after_broadcast: max_tsdr.max(idle),
            retries: stated.retries.as_ref().map_or(retries, |count| *count.get_ref()),
            highest_address: *stated.highest_address.get_ref(),
            target_rotation,
            gap_pause: u64::from(stated.gap_factor) * target_rotation,
        }
    }

    /// Tto: the silence after which this master claims the token. The lowest address comes first.
    pub(crate) fn claim_timeout(&self, address: u8) -> u64 {
        (6 + 2 * u64::from(address)) * self.slot
    }

    pub(crate) fn bits_in_ms(&self, ms: u32) -> u64 {
        self.baud.to_bits(u64::from(ms) * 1_000_000)
    }
}
