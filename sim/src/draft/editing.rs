//! The changes that touch several parts of a draft at once.

use super::{Draft, Item, UNWIRED};

const LAST_ADDRESS: u8 = 125;

impl Draft {
    /// The address of a master or a slave.
    pub fn address_of(&self, item: Item) -> Option<u8> {
        match item {
            Item::Master(at) => self.masters.get(at).map(|master| master.address),
            Item::Slave(at) => self.slaves.get(at).map(|slave| slave.address),
            _ => None,
        }
    }

    /// The number of the segment that a master or a slave is wired to.
    pub fn segment_of(&self, item: Item) -> Option<u8> {
        match item {
            Item::Master(at) => self.masters.get(at).map(|master| master.segment),
            Item::Slave(at) => self.slaves.get(at).map(|slave| slave.segment),
            _ => None,
        }
    }

    /// The masters, and then the slaves.
    pub fn stations(&self) -> impl Iterator<Item = Item> + use<> {
        (0..self.masters.len()).map(Item::Master).chain((0..self.slaves.len()).map(Item::Slave))
    }

    /// The station at this address.
    pub fn station_at(&self, address: u8) -> Option<Item> {
        self.stations().find(|&item| self.address_of(item) == Some(address))
    }

    /// The first address from this one on, and then from 0, that no station has.
    pub fn free_address(&self, from: u8) -> Option<u8> {
        (from..=LAST_ADDRESS).chain(0..from).find(|&address| self.station_at(address).is_none())
    }

    /// Gives a station another address, wherever it is named. Returns false if that one is taken.
    pub fn readdress(&mut self, old: u8, new: u8) -> bool {
        if self.station_at(new).is_some() {
            return false;
        }
        let of_masters = self.masters.iter_mut().flat_map(|m| m.reads.iter_mut().chain([&mut m.address]));
        let of_slaves = self.slaves.iter_mut().flat_map(|slave| slave.master.iter_mut().chain([&mut slave.address]));
        let all = of_masters.chain(of_slaves).chain(self.faults.iter_mut().flat_map(|fault| &mut fault.station));
        all.filter(|address| **address == old).for_each(|address| *address = new);
        self.make_room_for_masters();
        true
    }

    /// Raises HSA to the highest master.
    pub fn make_room_for_masters(&mut self) {
        let highest = &mut self.bus.highest_address;
        *highest = self.masters.iter().map(|master| master.address).fold(*highest, u8::max);
    }

    /// Removes a part, and all that names it. The last segment stays.
    pub fn remove(&mut self, item: Item) {
        if let Some(address) = self.address_of(item) {
            self.faults.retain(|fault| fault.station != Some(address));
            self.masters.iter_mut().for_each(|master| master.reads.retain(|&read| read != address));
            self.slaves.iter_mut().for_each(|slave| _ = slave.master.take_if(|master| *master == address));
        }
        match item {
            Item::Master(at) if at < self.masters.len() => _ = self.masters.remove(at),
            Item::Slave(at) if at < self.slaves.len() => _ = self.slaves.remove(at),
            Item::Fault(at) if at < self.faults.len() => _ = self.faults.remove(at),
            Item::Segment(at) if at < self.segments.len() && self.segments.len() > 1 => self.remove_segment(at),
            _ => {}
        }
    }

    fn remove_segment(&mut self, at: usize) {
        self.segments.remove(at);
        let renumbered = |number: u8| match usize::from(number).cmp(&(at + 1)) {
            std::cmp::Ordering::Less => Some(number),
            std::cmp::Ordering::Equal => None,
            std::cmp::Ordering::Greater => Some(number - 1),
        };
        let of_masters = self.masters.iter_mut().map(|master| &mut master.segment);
        for number in of_masters.chain(self.slaves.iter_mut().map(|slave| &mut slave.segment)) {
            *number = renumbered(*number).unwrap_or(UNWIRED);
        }
        self.segments.iter_mut().for_each(|segment| segment.repeater_to = segment.repeater_to.and_then(renumbered));
        self.faults.retain(|fault| fault.segment.is_none_or(|number| renumbered(number).is_some()));
        for fault in &mut self.faults {
            fault.segment = fault.segment.and_then(renumbered);
        }
        self.bus.analyzer_segment = renumbered(self.bus.analyzer_segment).unwrap_or(1);
    }
}
