//! The masters: who has the token, who joins and leaves the ring, and who is in Clear.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::claims::{Claim, SHORTEST_TIMEOUT_BITS, Sweep};
use crate::analysis::evidence::Evidence;
use crate::analysis::{Mark, State, Statistics};
use crate::protocol::dp::CLEAR_DATA;
use crate::protocol::{AddressSet, Frame, FrameNo};

/// A master that was there all along shows within so many turns of another.
const TURNS_OF_A_SETTLED_RING: u64 = 4;

#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Master {
    pub(in crate::analysis) joins: Evidence,
    pub(in crate::analysis) departures: Evidence,
    /// The claims of a token that it had last, and who made the latest.
    pub(in crate::analysis) lost_tokens: Evidence,
    pub(in crate::analysis) claimant: u8,
    pub(in crate::analysis) repeated_tokens: Evidence,
    /// The changes into Clear after it had exchanged data in Operate.
    pub(in crate::analysis) stops: Evidence,
    pub(in crate::analysis) is_clear: bool,
    /// The announcements of the present Clear since slaves have exchanged data in it.
    pub(in crate::analysis) clears: Evidence,
}

/// Who last passed the token to each address.
#[derive(Clone, Debug)]
struct Predecessors([u8; 128]);

impl Default for Predecessors {
    fn default() -> Self {
        Self([u8::MAX; 128])
    }
}

#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Masters {
    all: BTreeMap<u8, Master>,
    in_ring: AddressSet,
    /// Those that have had a reply to Data_Exchange.
    exchanging: AddressSet,
    /// Those that have announced Operate, or sent outputs other than zero.
    operated: AddressSet,
    predecessors: Predecessors,
    /// A token that was sent again by its usual sender, and its receiver.
    repeated: Option<(u8, Mark)>,
    is_usual_pass: bool,
    /// The last one in the ring that sent something.
    holder: Option<u8>,
    last_token: Option<(FrameNo, u8, u8)>,
    claim: Option<Claim>,
    sweep: Option<Sweep>,
    polls: u64,
    highest_polled: u8,
    /// A frame was damaged since the last token, and may have been another.
    pub(in crate::analysis) is_obscured: bool,
}

impl Masters {
    /// A request or a token has come from this address. Returns whether that is a master in the ring.
    #[inline(always)]
    pub(in crate::analysis) fn active(&mut self, address: u8, mark: Mark, statistics: &Statistics) -> bool {
        if self.holder == Some(address) && self.repeated.is_none() {
            return true;
        }
        if !self.in_ring.contains(address) && !self.admit(address, mark, statistics) {
            return false;
        }
        self.holder = Some(address);
        // One that is sent again in vain shows a master that has left.
        if let Some((receiver, repeated)) = self.repeated.take_if(|(receiver, _)| *receiver == address) {
            self.master(receiver).repeated_tokens.add(repeated);
        }
        true
    }

    #[cold]
    fn admit(&mut self, address: u8, mark: Mark, statistics: &Statistics) -> bool {
        if statistics.station(address).is_none_or(|station| station.state != State::InRing) {
            return false;
        }
        let turns = |other: u8| statistics.station(other).map_or(0, |station| station.rotation.count());
        if self.in_ring.iter().any(|other| turns(other) >= TURNS_OF_A_SETTLED_RING + turns(address))
            || self.master(address).departures.count > 0
        {
            self.master(address).joins.add(mark);
        }
        self.in_ring.set(address, true);
        true
    }

    fn master(&mut self, address: u8) -> &mut Master {
        self.all.entry(address).or_default()
    }

    /// `idle_bits` is the silence before it, if the times are exact.
    #[inline(always)]
    pub(in crate::analysis) fn token(&mut self, mark: Mark, (sa, da): (u8, u8), idle_bits: Option<u64>) {
        let last = self.last_token.replace((mark.no, sa, da));
        let is_repeat = last == Some((FrameNo(mark.no.0 - 1), sa, da));
        if is_repeat && (sa != da || self.claim.is_some()) {
            self.repeat(mark, sa, da);
        } else {
            self.repeated.take_if(|(receiver, _)| *receiver != sa);
            // From any other master than its predecessor, the rule is to take the token only at the second try.
            self.is_usual_pass =
                self.predecessors.0.get_mut(usize::from(da)).is_some_and(|last| std::mem::replace(last, sa) == sa);
            let is_due = idle_bits.map_or(!self.is_obscured, |bits| bits >= SHORTEST_TIMEOUT_BITS);
            self.claim = last.filter(|_| sa == da && is_due).and_then(|last| self.suspect(mark, sa, last, idle_bits));
            self.sweep = None;
        }
        self.is_obscured = false;
    }

    /// A master has passed itself the token after a silence. The token before went from `giver` to `loser`.
    #[cold]
    fn suspect(
        &self,
        mark: Mark,
        claimant: u8,
        (_, giver, loser): (FrameNo, u8, u8),
        idle_bits: Option<u64>,
    ) -> Option<Claim> {
        let claim = Claim { claimant, loser, mark, lone_silence_bits: None };
        match () {
            () if !self.in_ring.contains(loser) => None,
            () if loser != claim.claimant => (self.holder != Some(claim.claimant)).then_some(claim),
            () if giver != loser => (idle_bits.is_some() && self.in_ring.contains(giver)).then_some(claim),
            () => idle_bits.map(|_| Claim { lone_silence_bits: idle_bits, ..claim }),
        }
    }

    /// An FDL status request for `address` after this silence. If it shows that a lone master has started afresh,
    /// returns that one's first frame and the silence before it.
    #[inline(always)]
    pub(in crate::analysis) fn poll(&mut self, mark: Mark, address: u8, idle_bits: u64) -> Option<(Mark, u64)> {
        (self.polls, self.highest_polled) = (self.polls + 1, self.highest_polled.max(address));
        let verdict = self.sweep.as_mut()?.poll(mark, idle_bits)?;
        let Sweep { claim, .. } = self.sweep.take()?;
        match verdict {
            Ordering::Less => {}
            Ordering::Equal => self.book(claim),
            Ordering::Greater => self.operated.set(claim.claimant, false),
        }
        Some((claim.mark, claim.lone_silence_bits?)).filter(|_| verdict.is_gt())
    }

    /// HSA, once there have been polls enough for two sweeps.
    pub(in crate::analysis) fn highest_address(&self) -> Option<u8> {
        Some(self.highest_polled).filter(|&highest| self.polls > 2 * u64::from(highest))
    }

    #[cold]
    fn book(&mut self, claim: Claim) {
        let loser = self.master(claim.loser);
        loser.lost_tokens.add(claim.mark);
        loser.claimant = claim.claimant;
    }

    #[cold]
    fn repeat(&mut self, mark: Mark, sa: u8, da: u8) {
        if let Some(claim) = self.claim.take() {
            match claim.lone_silence_bits {
                Some(_) => self.sweep = Some(Sweep { claim, last_poll: None }),
                None => self.book(claim),
            }
        } else if self.in_ring.contains(sa) && self.in_ring.contains(da) && self.is_usual_pass {
            self.repeated = Some((da, mark));
        }
    }

    pub(in crate::analysis) fn interrupt(&mut self) {
        (self.last_token, self.claim, self.sweep, self.holder, self.repeated) = (None, None, None, None, None);
    }

    /// Returns false if that is no master in the ring.
    pub(in crate::analysis) fn lose(&mut self, address: u8, now: Mark) -> bool {
        let was_in_ring = self.in_ring.contains(address);
        if was_in_ring {
            self.in_ring.set(address, false);
            self.holder.take_if(|holder| *holder == address);
            self.master(address).departures.add(now);
        }
        was_in_ring
    }

    #[inline(always)]
    pub(in crate::analysis) fn exchanged(&mut self, master: u8) {
        self.exchanging.set(master, true);
    }

    #[inline(always)]
    pub(in crate::analysis) fn outputs(&mut self, master: u8, data: &[u8]) {
        if !self.operated.contains(master) && data.iter().any(|&byte| byte != 0) {
            self.operated.set(master, true);
        }
    }

    /// Whether some master is exchanging data in Operate.
    pub(in crate::analysis) fn is_operating(&self) -> bool {
        self.exchanging.iter().any(|address| self.all.get(&address).is_none_or(|master| !master.is_clear))
    }

    /// Returns whether the master has just gone into Clear.
    pub(in crate::analysis) fn global_control(&mut self, frame: &Frame<'_>) -> bool {
        let (Some(address), &[command, groups, ..]) = (frame.sa(), frame.data()) else { return false };
        let (is_clear, has_exchanged) = (command & CLEAR_DATA != 0, self.exchanging.contains(address));
        if groups != 0 {
            return false;
        }
        let has_operated = self.operated.contains(address);
        self.operated.set(address, !is_clear);
        let master = self.master(address);
        let enters = is_clear && !master.is_clear;
        if enters && has_exchanged && has_operated {
            master.stops.add(Mark::of(frame));
        }
        match is_clear {
            true if has_exchanged => master.clears.add(Mark::of(frame)),
            _ => master.clears = Evidence::default(),
        }
        master.is_clear = is_clear;
        enters
    }

    /// Each master that something has happened to, by address.
    pub(in crate::analysis) fn all(&self) -> impl Iterator<Item = (u8, &Master)> {
        self.all.iter().map(|(&address, master)| (address, master))
    }

    #[inline(always)]
    pub(in crate::analysis) fn is_in_ring(&self, address: u8) -> bool {
        self.in_ring.contains(address)
    }

    /// Whether some slave has answered its Data_Exchange.
    pub(in crate::analysis) fn has_exchanged(&self, address: u8) -> bool {
        self.exchanging.contains(address)
    }
}
