//! The vendor's words for a diagnosis.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// A sentence of the vendor's, and the help that goes with it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wording {
    /// What is wrong.
    pub text: String,
    /// What to do about it; often empty.
    pub help: String,
}

/// One or more bits of a device block, counted from the lowest bit of the byte after its header.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Area {
    /// The first is the lowest of the value.
    pub bits: RangeInclusive<u16>,
    /// The words for its values.
    pub values: BTreeMap<u32, Wording>,
}

impl Area {
    /// The words for its value in the bytes after a block's header.
    pub fn read(&self, block: &[u8]) -> Option<&Wording> {
        let bit = |at: u16| Some(u32::from(block.get(usize::from(at / 8))? >> (at % 8) & 1));
        self.values.get(&self.bits.clone().rev().try_fold(0, |sum: u32, at| Some(sum << 1 | bit(at)?))?)
    }
}

/// The words for the diagnosis of a device or a module.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DiagnosisTexts {
    /// By the type byte of a DP-V1 block; `None` is for a device block of any type.
    pub areas: BTreeMap<Option<u8>, Vec<Area>>,
    /// By a channel's error type.
    pub channels: BTreeMap<u8, Wording>,
}

impl DiagnosisTexts {
    /// How many sentences it has.
    pub fn count(&self) -> usize {
        self.channels.len() + self.areas.values().flatten().map(|area| area.values.len()).sum::<usize>()
    }
}
