//! One master's view of the logical ring: who is in it, and which addresses it still has to poll.

use pbscope_decode::protocol::AddressSet;
use pbscope_decode::protocol::fdl::StationType;

use crate::parameters::BusParameters;

const ROTATIONS_TO_LISTEN: u8 = 2;

#[derive(Debug)]
pub(super) struct Ring {
    own: u8,
    bus: BusParameters,
    /// The list of active stations, without this one.
    others: AddressSet,
    joined: bool,
    rotations_heard: u8,
    /// A stranger's token is taken only on its second try.
    refused: Option<u8>,
    last_polled: u8,
    sweep_end: u64,
    next_sweep: u64,
}

/// The addresses after `start`, once round the ring.
fn after(start: u8) -> impl DoubleEndedIterator<Item = u8> {
    (start + 1..127).chain(0..start)
}

/// Whether `address` lies after `from` and before `to`, going round the ring.
fn between(address: u8, from: u8, to: u8) -> bool {
    if from < to { from < address && address < to } else { from < address || address < to }
}

impl Ring {
    pub(super) fn new(own: u8, bus: BusParameters) -> Self {
        let others = AddressSet::default();
        Self {
            own,
            bus,
            others,
            joined: false,
            rotations_heard: 0,
            refused: None,
            last_polled: own,
            sweep_end: 0,
            next_sweep: 0,
        }
    }

    pub(super) fn set_parameters(&mut self, bus: BusParameters) {
        self.bus = bus;
        self.next_sweep = self.next_sweep.min(self.sweep_end + bus.gap_pause.max(bus.slot));
    }

    pub(super) fn claim(&mut self) {
        *self = Self { joined: true, rotations_heard: ROTATIONS_TO_LISTEN, ..Self::new(self.own, self.bus) };
    }

    pub(super) fn standing(&self) -> StationType {
        match (self.joined, self.rotations_heard) {
            (true, _) => StationType::MasterInRing,
            (false, ROTATIONS_TO_LISTEN..) => StationType::MasterReady,
            (false, _) => StationType::MasterNotReady,
        }
    }

    pub(super) fn successor(&self) -> u8 {
        after(self.own).find(|&address| self.others.contains(address)).unwrap_or(self.own)
    }

    pub(super) fn drop_successor(&mut self) {
        self.others.set(self.successor(), false);
    }

    /// A master of the GAP becomes the successor, which ends the sweep.
    pub(super) fn admit(&mut self, address: u8, now: u64) {
        self.others.set(address, true);
        self.end_sweep(now);
    }

    /// Learns from a token, and tells whether this master takes it.
    pub(super) fn hear_token(&mut self, sa: u8, da: u8) -> bool {
        if da == self.own {
            let predecessor = after(self.own).rfind(|&address| self.others.contains(address));
            let trusted = predecessor == Some(sa) || self.refused.replace(sa) == Some(sa);
            if !trusted || self.standing() == StationType::MasterNotReady {
                return false;
            }
        }
        self.others = self.others.iter().filter(|&address| !between(address, sa, da)).chain([sa]).collect();
        self.rotations_heard = self.rotations_heard.saturating_add(u8::from(da <= sa));
        self.joined = da == self.own || self.joined && !between(self.own, sa, da);
        self.refused = None;
        da == self.own
    }

    /// The next address to poll, unless the sweep is over and the next one is not due.
    pub(super) fn next_gap_address(&mut self, now: u64) -> Option<u8> {
        if now < self.next_sweep {
            return None;
        }
        let next = if self.last_polled >= self.bus.highest_address { 0 } else { self.last_polled + 1 };
        if between(next, self.own, self.successor()) {
            self.last_polled = next;
            return Some(next);
        }
        self.end_sweep(now);
        None
    }

    fn end_sweep(&mut self, now: u64) {
        (self.last_polled, self.sweep_end, self.next_sweep) =
            (self.own, now, now + self.bus.gap_pause.max(self.bus.slot));
    }
}
