//! The wire: lets the stations act in the order of the clock, and carries each frame to all the others.

use std::io;

use pbscope_decode::protocol::fdl::Telegram;
use pbscope_decode::record::{Flags, Record, RecordSource};
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

use crate::Scenario;
use crate::faults::Faults;
use crate::master::Master;
use crate::node::{Node, end_of};
use crate::parameters::BusParameters;
use crate::slave::Slave;

/// After so many changes of the faults without a frame, the bus is taken to stay silent.
const MAX_SILENT_CHANGES: u32 = 100_000;

struct Station {
    address: u8,
    powered: bool,
    node: Box<dyn Node>,
}

/// A running bus. The same scenario and seed give the same frames.
pub struct Simulation {
    stations: Vec<Station>,
    faults: Faults,
    random: Pcg32,
    last_start: Option<u64>,
    free_at: u64,
    frame: Vec<u8>,
}

impl Simulation {
    /// A bus whose stations have just been switched on.
    pub fn new(scenario: &Scenario) -> Self {
        let (bus, file) = (BusParameters::of(scenario), &scenario.file);
        // Each station draws from a stream of its own, so that adding one leaves the others' values as they were.
        let random = |stream: u8| Pcg32::new(file.seed, stream.into());
        let masters = file.masters.iter().map(|master| master.get_ref().address).map(|address| {
            let slaves = scenario.slaves().filter(|slave| slave.master == Some(address));
            (address, Box::new(Master::new(address, bus, slaves, random(address))) as Box<dyn Node>)
        });
        let slaves = scenario.slaves().map(|slave| {
            (slave.address, Box::new(Slave::new(slave.clone(), bus, random(slave.address))) as Box<dyn Node>)
        });
        Self {
            stations: masters.chain(slaves).map(|(address, node)| Station { address, powered: true, node }).collect(),
            faults: Faults::new(file.faults.iter().map(|fault| fault.get_ref().clone()), bus.baud),
            random: random(u8::MAX),
            last_start: None,
            free_at: 0,
            frame: Vec::new(),
        }
    }

    /// Runs until a station sends. Returns who and when.
    fn next_sender(&mut self) -> Option<(u8, u64)> {
        let mut silent_changes = 0;
        while silent_changes < MAX_SILENT_CHANGES {
            let powered = self.stations.iter_mut().filter(|station| station.powered);
            let next = powered.filter_map(|station| Some((station.node.due()?, station))).min_by_key(|(due, _)| *due);
            match (next, self.faults.next_change()) {
                (Some((due, station)), change) if change.is_none_or(|change| due < change) => {
                    let now = due.max(self.free_at);
                    if let Some(frame) = station.node.act(now) {
                        self.frame = frame;
                        return Some((station.address, now));
                    }
                }
                (_, change) => {
                    silent_changes += 1;
                    // Centuries away: the stations' sums would overflow.
                    self.change_faults(change.filter(|&change| change < u64::MAX / 2)?);
                }
            }
        }
        None
    }

    fn change_faults(&mut self, now: u64) {
        self.faults.advance(now);
        for station in &mut self.stations {
            let powered = self.faults.is_powered(station.address);
            if powered && !station.powered {
                station.node.restart(now);
            }
            station.powered = powered;
            station.node.set_diagnosis(self.faults.diagnosis(station.address));
        }
    }
}

impl RecordSource for Simulation {
    /// Never fails. `None` means that no master will ever send again.
    fn next_record(&mut self) -> io::Result<Option<Record<'_>>> {
        let Some((sender, start)) = self.next_sender() else { return Ok(None) };
        let hit = self.faults.hits(sender, &mut self.random);
        if hit {
            let bit = self.random.next_u32() as usize % (8 * self.frame.len()).max(1);
            self.frame.iter_mut().skip(bit / 8).take(1).for_each(|byte| *byte ^= 1 << (bit % 8));
        }
        self.free_at = end_of(&self.frame, start);
        // One flipped bit breaks the parity, so no station takes the frame, not even a token.
        let heard = Telegram::parse(&self.frame).ok().filter(|_| !hit);
        for station in self.stations.iter_mut().filter(|station| station.powered && station.address != sender) {
            station.node.hear(heard.as_ref(), self.free_at);
        }
        let gap_bits = self.last_start.replace(start).map_or(0, |last| start - last);
        Ok(Some(Record::new(gap_bits, &self.frame).with_flags(if hit { Flags::LINE_ERROR } else { Flags::NONE })))
    }
}
