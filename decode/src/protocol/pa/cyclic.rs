//! The values that a function block puts into the cyclic data, as its identifiers tell.

use super::DataType::{self, Analog, Discrete, Octets, Unsigned};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CyclicValue {
    pub(crate) name: &'static str,
    pub(crate) data_type: DataType,
    output: bool,
}

const fn input(name: &'static str, data_type: DataType) -> CyclicValue {
    CyclicValue { name, data_type, output: false }
}

const fn output(name: &'static str, data_type: DataType) -> CyclicValue {
    CyclicValue { name, data_type, output: true }
}

const AI: u8 = 0x81;
const AO: u8 = 0x82;
const DI: u8 = 0x83;
const DO: u8 = 0x84;
const TOT: u8 = 0x85;

/// Each block's values in the order of their indices, each with its bit in the content mask.
#[rustfmt::skip]
const VALUES: [(u8, &[(u8, CyclicValue)]); 5] = [
    (AI, &[(0x01, input("OUT", Analog))]),
    (AO, &[
        (0x02, output("SP", Analog)), (0x01, input("READBACK", Analog)), (0x04, output("RCAS_IN", Analog)),
        (0x08, input("RCAS_OUT", Analog)), (0x20, input("POS_D", Discrete)), (0x10, input("CHECK_BACK", Octets(3))),
    ]),
    (DI, &[(0x01, input("OUT_D", Discrete))]),
    (DO, &[
        (0x02, output("SP_D", Discrete)), (0x01, input("READBACK_D", Discrete)), (0x04, output("RCAS_IN_D", Discrete)),
        (0x08, input("RCAS_OUT_D", Discrete)), (0x10, input("CHECK_BACK_D", Octets(3))),
    ]),
    (TOT, &[(0x01, input("TOTAL", Analog)), (0x02, output("SET_TOT", Unsigned(1))), (0x04, output("MODE_TOT", Unsigned(1)))]),
];

/// How well a module's identifiers show that it is a block of the profile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    /// Two consistent bytes are common on any device.
    Possible,
    /// Five consistent bytes are seldom anything else.
    Likely,
    Sure,
}

/// The identifiers of the profile's GSD files, each with its block and content mask.
#[rustfmt::skip]
const IDENTIFIERS: &[(&[u8], u8, u8)] = &[
    (&[0x94], AI, 0x01), (&[0x42, 0x84, 0x08, 0x05], AI, 0x01),
    (&[0xA4], AO, 0x02), (&[0x82, 0x84, 0x08, 0x05], AO, 0x02),
    (&[0x96, 0xA4], AO, 0x23), (&[0xC6, 0x84, 0x86, 0x08, 0x05, 0x08, 0x05, 0x05, 0x05], AO, 0x23),
    (&[0x92, 0xA4], AO, 0x12), (&[0xC3, 0x84, 0x82, 0x08, 0x05, 0x0A], AO, 0x12),
    (&[0x99, 0xA4], AO, 0x33), (&[0xC7, 0x84, 0x89, 0x08, 0x05, 0x08, 0x05, 0x05, 0x05, 0x0A], AO, 0x33),
    (&[0xB4], AO, 0x0C), (&[0xC4, 0x84, 0x84, 0x08, 0x05, 0x08, 0x05], AO, 0x0C),
    (&[0x97, 0xA4], AO, 0x1C), (&[0xC5, 0x84, 0x87, 0x08, 0x05, 0x08, 0x05, 0x0A], AO, 0x1C),
    (&[0x9E, 0xA9], AO, 0x3F),
    (&[0xCB, 0x89, 0x8E, 0x08, 0x05, 0x08, 0x05, 0x08, 0x05, 0x08, 0x05, 0x05, 0x05, 0x0A], AO, 0x3F),
    (&[0x91], DI, 0x01), (&[0xA1], DO, 0x02),
    (&[0xC1, 0x81, 0x81, 0x83], DO, 0x03), (&[0xC1, 0x81, 0x82, 0x92], DO, 0x12), (&[0xC1, 0x81, 0x84, 0x93], DO, 0x13),
    (&[0xC1, 0x81, 0x81, 0x8C], DO, 0x0C), (&[0xC1, 0x81, 0x84, 0x9C], DO, 0x1C), (&[0xC1, 0x83, 0x86, 0x9F], DO, 0x1F),
    (&[0x41, 0x84, 0x85], TOT, 0x01), (&[0xC1, 0x80, 0x84, 0x85], TOT, 0x03), (&[0xC1, 0x81, 0x84, 0x85], TOT, 0x07),
];

/// One block's part in the cyclic data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cyclic {
    block: u8,
    mask: u8,
    /// The bytes of its identifiers.
    pub(crate) config_size: usize,
}

impl Cyclic {
    /// The block whose identifiers stand at the start of `config`.
    pub(crate) fn starting(config: &[u8]) -> Option<(Self, Certainty)> {
        let listed = IDENTIFIERS.iter().find(|(bytes, ..)| config.starts_with(bytes));
        // Devices with several kinds of block name the block and its content in two vendor bytes.
        let (config_size, block, mask) = match *config {
            _ if let Some(&(bytes, block, mask)) = listed => (bytes.len(), block, mask),
            [0x42 | 0x82, _, block @ AI..=TOT, mask @ 0x81..=0xBF, ..] => (4, block, mask),
            [0xC2, _, _, block @ AI..=TOT, mask @ 0x81..=0xBF, ..] => (5, block, mask),
            _ => return None,
        };
        let cyclic = Self { block, mask, config_size };
        let size = |output| cyclic.values(output).map(|value| value.data_type.size()).sum();
        let certainty = match (config_size, block) {
            (3.., _) => Certainty::Sure,
            (_, DI | DO) => Certainty::Possible,
            _ => Certainty::Likely,
        };
        (crate::protocol::dp::io_bytes(config.get(..config_size)?) == (size(false), size(true)))
            .then_some((cyclic, certainty))
    }

    pub(crate) fn values(self, output: bool) -> impl Iterator<Item = CyclicValue> {
        let all = VALUES.iter().filter(move |(block, _)| *block == self.block).flat_map(|(_, values)| *values);
        all.filter(move |(bit, value)| self.mask & bit != 0 && value.output == output).map(|(_, value)| *value)
    }
}

impl CyclicValue {
    /// What so many bytes hold when only the user says that they are the profile's.
    pub(crate) fn guessed(size: usize, is_output: bool) -> impl Iterator<Item = Self> {
        let (floats, names) = (size / Analog.size(), if is_output { ["SP", "SP_D"] } else { ["OUT", "OUT_D"] });
        let ([analog, discrete], rest) = (names, size % Analog.size() / Discrete.size());
        std::iter::repeat_n(input(analog, Analog), floats).chain(std::iter::repeat_n(input(discrete, Discrete), rest))
    }
}

/// What one function block exchanges cyclically.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CyclicLayout {
    /// The bytes of its identifiers.
    pub config_size: usize,
    /// The parameters in the inputs, by name.
    pub inputs: Vec<&'static str>,
    /// The same for the outputs.
    pub outputs: Vec<&'static str>,
}

impl CyclicLayout {
    /// That of the block whose identifiers stand at the start of `config`.
    pub fn starting(config: &[u8]) -> Option<Self> {
        let (cyclic, _) = Cyclic::starting(config)?;
        let names = |output| cyclic.values(output).map(|value| value.name).collect();
        Some(Self { config_size: cyclic.config_size, inputs: names(false), outputs: names(true) })
    }
}
