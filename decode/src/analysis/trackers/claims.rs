//! Tells a master's claim of a lost token from its ordinary tokens to itself.

use std::cmp::Ordering;

use crate::analysis::Mark;

/// No master claims a lost token sooner: six slot times of the shortest kind.
pub(super) const SHORTEST_TIMEOUT_BITS: u64 = 600;

/// A token that a master has passed itself although nobody gave it one. A second one makes that a claim.
#[derive(Clone, Copy, Debug)]
pub(super) struct Claim {
    pub(super) claimant: u8,
    /// The master that had the token last.
    pub(super) loser: u8,
    pub(super) mark: Mark,
    /// A lone master always passes itself the token, so only this silence before it can prove the claim.
    pub(super) lone_silence_bits: Option<u64>,
}

/// The GAP sweep that follows a lone master's claim, which shows its slot time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sweep {
    pub(super) claim: Claim,
    pub(super) last_poll: Option<Mark>,
}

impl Sweep {
    /// Takes a poll after this silence. Once it follows an unanswered one, compares the silence before the claim
    /// with Tto. A longer one was a restart.
    pub(super) fn poll(&mut self, now: Mark, idle_bits: u64) -> Option<Ordering> {
        self.last_poll.replace(now).filter(|last| last.no.0 + 1 == now.no.0)?;
        let timeout = (6 + 2 * u64::from(self.claim.claimant)).saturating_mul(idle_bits);
        let silence = self.claim.lone_silence_bits?;
        let is_near = silence.abs_diff(timeout) <= idle_bits.saturating_mul(2).saturating_add(timeout / 20);
        Some(if is_near { Ordering::Equal } else { silence.cmp(&timeout) })
    }
}
