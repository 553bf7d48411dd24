//! What a scenario says, in a form that can be changed. The names are those of the file, version 1.
//!
//! ```
//! use pbscope_sim::draft::{Draft, Slave};
//!
//! let mut draft = Draft::default();
//! draft.slaves.push(Slave::new(9));
//! let scenario = pbscope_sim::Scenario::new(draft)?;
//! assert_eq!(scenario.forecast().exchanges.len(), 2);
//! # Ok::<(), pbscope_sim::Mistake>(())
//! ```

mod blocks;
mod editing;
mod fault;
mod from_gsd;
mod from_recording;
pub(crate) mod notation;
mod stations;

use pbscope_decode::time::Baud;
use serde::{Deserialize, Serialize};

pub use crate::signal::{NumberType, Shape, Signal};
pub use blocks::{Block, BlockType, PaDevice};
pub use fault::{Alarm, Fault, FaultKind};
pub(crate) use from_gsd::MAX_CONNECTIONS;
pub use notation::{format_time, parse_time};
pub use stations::{Control, GlobalCommand, Master, Record, Slave};

/// A place on the editor's canvas.
pub type Position = [i32; 2];

/// The `segment` of a station that has no wire.
pub const UNWIRED: u8 = 0;

/// A bus that has not been checked.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Draft {
    version: u32,
    /// The rate.
    #[serde(with = "notation::rate")]
    pub baud: Baud,
    /// What the random numbers start from.
    #[serde(default, with = "notation::seed")]
    pub seed: u64,
    /// The parameters that all masters share.
    #[serde(default)]
    pub bus: Bus,
    /// The cables, numbered from 1.
    #[serde(default = "one_segment", rename = "segment")]
    pub segments: Vec<Segment>,
    /// The masters.
    #[serde(default, rename = "master")]
    pub masters: Vec<Master>,
    /// The slaves.
    #[serde(default, rename = "slave")]
    pub slaves: Vec<Slave>,
    /// What goes wrong, and when.
    #[serde(default, rename = "fault")]
    pub faults: Vec<Fault>,
}

/// The bus parameters. What is `None` has the usual value for the rate.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Bus {
    /// Tsl.
    pub slot_bits: Option<u16>,
    /// Tid1.
    pub idle_bits: Option<u16>,
    /// The retry limit.
    pub retries: Option<u8>,
    /// HSA.
    pub highest_address: u8,
    /// The pause between GAP sweeps, in Ttr.
    pub gap_factor: u8,
    /// Ttr.
    pub target_rotation_bits: Option<u32>,
    /// The segment at which the analyzer listens.
    pub analyzer_segment: u8,
    /// What the analyzer gets when two stations send at once.
    pub collisions: Collisions,
}

/// How frames that are sent at the same time reach the analyzer.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Collisions {
    /// As one damaged frame. Scenarios that do not choose get this, so that their bytes stay the same.
    #[default]
    Frames,
    /// As on a line: the bits overlap, and a receiver makes of them what it can.
    Bits,
}

/// A length of cable.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Segment {
    /// What it is called.
    pub name: String,
    /// The segment to which a repeater joins it.
    pub repeater_to: Option<u8>,
    /// Its left end on the canvas.
    pub position: Option<Position>,
}

/// One part of a draft, by its place in its list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Item {
    /// The bus as a whole.
    #[default]
    Bus,
    /// A segment.
    Segment(usize),
    /// A master.
    Master(usize),
    /// A slave.
    Slave(usize),
    /// A fault.
    Fault(usize),
}

fn one_segment() -> Vec<Segment> {
    vec![Segment::default()]
}

impl Default for Bus {
    fn default() -> Self {
        Self {
            slot_bits: None,
            idle_bits: None,
            retries: None,
            highest_address: 126,
            gap_factor: 10,
            target_rotation_bits: None,
            analyzer_segment: 1,
            collisions: Collisions::default(),
        }
    }
}

/// The smallest bus that does some work: one master and one slave.
impl Default for Draft {
    fn default() -> Self {
        let mut draft = Self::empty(Baud::new(187_500).unwrap_or(Baud::STANDARD[0]));
        draft.bus.highest_address = 15;
        Self { masters: vec![Master::new(1)], slaves: vec![Slave::new(3)], ..draft }
    }
}

impl Draft {
    pub(crate) const VERSION: u32 = 1;

    /// One segment with no station on it.
    pub fn empty(baud: Baud) -> Self {
        Self {
            version: Self::VERSION,
            baud,
            seed: 0,
            bus: Bus::default(),
            segments: one_segment(),
            masters: Vec::new(),
            slaves: Vec::new(),
            faults: Vec::new(),
        }
    }

    /// The class 1 master that exchanges data with this slave.
    pub fn master_of(&self, slave: &Slave) -> Option<u8> {
        let first = || self.masters.iter().find(|master| master.class == 1).map(|master| master.address);
        slave.master.or_else(first).filter(|_| slave.cyclic)
    }

    /// The slaves with which this master exchanges data.
    pub fn slaves_of(&self, master: u8) -> impl Iterator<Item = &Slave> {
        self.slaves.iter().filter(move |slave| self.master_of(slave) == Some(master))
    }

    /// With how many slaves this master may run DP-V1 in one turn: those that it reads, and one for a user or an alarm.
    pub(crate) fn acyclic_partners(&self, master: &Master) -> u64 {
        master.reads.len() as u64
            + u64::from(master.class == 2 || self.slaves_of(master.address).any(|slave| slave.ms1))
    }

    /// For each segment the index of the first one that repeaters join it to. Those with the same are one bus.
    pub fn networks(&self) -> Vec<usize> {
        self.networks_without(|_| false)
    }

    /// The same when the segments for whose number `is_cut_off` holds are joined to no other.
    pub(crate) fn networks_without(&self, is_cut_off: impl Fn(u8) -> bool) -> Vec<usize> {
        let mut networks: Vec<_> = (0..self.segments.len()).collect();
        for (own, segment) in self.segments.iter().enumerate() {
            let joined = segment.repeater_to.filter(|&number| !is_cut_off(number) && !is_cut_off(own as u8 + 1));
            let other = joined.and_then(|number| usize::from(number).checked_sub(1));
            if let Some((&one, &other)) = networks.get(own).zip(other.and_then(|other| networks.get(other))) {
                networks.iter_mut().filter(|at| **at == one.max(other)).for_each(|at| *at = one.min(other));
            }
        }
        networks
    }
}

/// The bus of the segment with this number, among [`Draft::networks`].
pub(crate) fn network_of(networks: &[usize], segment: u8) -> Option<usize> {
    networks.get(usize::from(segment).checked_sub(1)?).copied()
}
