//! The blocks of a PA device, and the devices that come ready made.

use std::ops::Range;
use std::time::Duration;

use pbscope_decode::protocol::ms2::Place;
use pbscope_decode::protocol::pa;
use pbscope_decode::text::Text;
use serde::{Deserialize, Serialize};

use super::{NumberType, Shape, Signal, Slave};

/// Index 255 is kept for calls, so a block runs over into the next slot before it.
const INDICES_IN_A_SLOT: u32 = 255;

/// The types of block that are simulated.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum BlockType {
    /// The physical block.
    Physical,
    /// A pressure transducer.
    Pressure,
    /// A temperature transducer.
    Temperature,
    /// A flow transducer.
    Flow,
    /// A level transducer.
    Level,
    /// An actuator's transducer.
    Actuator,
    /// An analog input.
    Ai,
    /// A totalizer.
    Tot,
    /// An analog output.
    Ao,
}

/// One entry of a device's directory.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Block {
    /// Its type.
    #[serde(rename = "type")]
    pub kind: BlockType,
    /// Its slot.
    pub slot: u8,
    /// Its first index.
    pub index: u8,
    /// How many indices the directory gives it, where records stand for a vendor's parameters. `None` is the usual.
    pub indices: Option<u16>,
    /// Its TAG_DESC.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub tag: String,
    /// The symbol of its unit; `None` is the usual one for its type.
    pub unit: Option<String>,
    /// What a transducer measures.
    pub value: Option<Signal>,
}

/// The PA devices that come ready made.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum PaDevice {
    /// A pressure transmitter.
    Pressure,
    /// A temperature transmitter.
    Temperature,
    /// A flow meter with a totalizer.
    Flow,
    /// A valve positioner.
    Positioner,
}

impl BlockType {
    /// Every type, in the order of a directory.
    pub const ALL: &[Self] = &[
        Self::Physical,
        Self::Pressure,
        Self::Temperature,
        Self::Flow,
        Self::Level,
        Self::Actuator,
        Self::Ai,
        Self::Tot,
        Self::Ao,
    ];

    /// Its name in a scenario, and the kind, the parent class and the class of its block object.
    fn facts(self) -> (&'static str, [u8; 3]) {
        match self {
            Self::Physical => ("physical", [1, 1, 250]),
            Self::Pressure => ("pressure", [3, 1, 1]),
            Self::Temperature => ("temperature", [3, 2, 1]),
            Self::Flow => ("flow", [3, 3, 1]),
            Self::Level => ("level", [3, 4, 1]),
            Self::Actuator => ("actuator", [3, 5, 1]),
            Self::Ai => ("ai", [2, 1, 1]),
            Self::Tot => ("tot", [2, 5, 8]),
            Self::Ao => ("ao", [2, 2, 1]),
        }
    }

    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(format!("pa-block.{}", self.facts().0))
    }

    /// The type of a block with this kind, parent class and class.
    pub fn of_object(object: &[u8]) -> Option<Self> {
        Self::ALL.iter().copied().find(|known| known.facts().0 == pa::block_type_name(object))
    }

    /// Whether it is a transducer that measures.
    pub fn measures(self) -> bool {
        matches!(self, Self::Pressure | Self::Temperature | Self::Flow | Self::Level)
    }

    /// How many indices it takes.
    pub fn size(self) -> u16 {
        self.parameters().map(|parameter| parameter.index + 1).max().unwrap_or(0)
    }

    pub(crate) fn object(self) -> [u8; 3] {
        self.facts().1
    }

    pub(crate) fn parameters(self) -> impl Iterator<Item = &'static pa::Parameter> {
        pa::parameters(&self.object())
    }

    /// The identifiers of a function block; none for the others.
    pub(crate) fn config(self) -> &'static [u8] {
        match self {
            Self::Ai => &[0x42, 0x84, 0x08, 0x05],
            Self::Tot => &[0xC1, 0x81, 0x84, 0x85],
            Self::Ao => &[0xC6, 0x84, 0x86, 0x08, 0x05, 0x08, 0x05, 0x05, 0x05],
            _ => &[],
        }
    }
}

impl Block {
    /// A block with no tag. A transducer measures a slow wave.
    pub fn new(kind: BlockType, slot: u8, index: u8) -> Self {
        let range = match kind {
            BlockType::Pressure => Some((2.4, 3.6)),
            BlockType::Temperature => Some((58.0, 72.0)),
            BlockType::Flow => Some((30.0, 42.0)),
            BlockType::Level => Some((20.0, 80.0)),
            _ => None,
        };
        let value = range.map(|(min, max)| Signal { min, max, ..Signal::new(Shape::Sine) });
        Self { kind, slot, index, indices: None, tag: String::new(), unit: None, value }
    }

    /// How many indices it takes.
    pub fn size(&self) -> u16 {
        self.indices.unwrap_or(self.kind.size())
    }

    /// The names of its parameters, each with its slot and index.
    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, Place)> {
        let listed = pa::Listed::new(self.kind.object()[0], (self.slot, self.index), self.size());
        self.kind.parameters().filter_map(move |parameter| Some((parameter.name, listed.place_of(parameter.index)?)))
    }

    /// A slot and an index as one number, by which blocks run on from slot to slot.
    pub(crate) fn position(slot: u8, index: u8) -> u32 {
        u32::from(slot) * INDICES_IN_A_SLOT + u32::from(index)
    }

    pub(crate) fn positions(&self) -> Range<u32> {
        let start = Self::position(self.slot, self.index);
        start..start + u32::from(self.size())
    }
}

impl PaDevice {
    /// Every device.
    pub const ALL: &[Self] = &[Self::Pressure, Self::Temperature, Self::Flow, Self::Positioner];

    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(match self {
            Self::Pressure => "bench-pressure",
            Self::Temperature => "bench-temperature",
            Self::Flow => "bench-flow",
            Self::Positioner => "bench-positioner",
        })
    }

    /// This device at an address. The positioner's master moves its setpoint.
    pub fn slave(self, address: u8) -> Slave {
        use BlockType::*;
        let (ident, transducer, functions): (_, _, &[_]) = match self {
            Self::Pressure => (0x9700, Pressure, &[Ai]),
            Self::Temperature => (0x9700, Temperature, &[Ai]),
            Self::Flow => (0x9740, Flow, &[Ai, Tot]),
            Self::Positioner => (0x9710, Actuator, &[Ao]),
        };
        let functions = functions.iter().zip(1..).map(|(&kind, slot)| Block::new(kind, slot, 16));
        let blocks = [Block::new(Physical, 0, 16), Block::new(transducer, 1, 60)].into_iter().chain(functions);
        let mut slave = Slave { ident, ms2_connections: 2, blocks: blocks.collect(), ..Slave::new(address) };
        slave.inputs.clear();
        slave.configure_blocks();
        if self == Self::Positioner {
            let period = Some(Duration::from_secs(16));
            slave.outputs = vec![
                Signal { number: NumberType::F32, min: 20.0, max: 80.0, period, ..Signal::new(Shape::Square) },
                Signal { number: NumberType::U8, max: 128.0, ..Signal::new(Shape::Constant) },
            ];
        }
        slave
    }
}

impl Slave {
    /// Makes the identifiers those of its function blocks.
    pub fn configure_blocks(&mut self) {
        self.config = self.blocks.iter().flat_map(|block| block.kind.config()).copied().collect();
    }
}
