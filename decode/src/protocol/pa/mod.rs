//! The profile for process devices, version 3: cyclic values, blocks and their directory.

mod blocks;
mod cyclic;
mod directory;
mod survey;
mod units;

pub use blocks::{DataType, Parameter, block_type_name, parameters};
pub use cyclic::CyclicLayout;
pub(crate) use cyclic::{Certainty, Cyclic, CyclicValue};
pub use directory::Listed;
pub(crate) use directory::{Directory, DirectoryHeader};
pub use survey::Survey;
pub use units::{unit_symbol, units};

/// The ident numbers that the profile keeps for devices that use its own GSD files.
pub(crate) const IDENTS: std::ops::RangeInclusive<u16> = 0x9700..=0x977F;

/// The two highest bits of a status.
pub(crate) fn quality(status: u8) -> u8 {
    status >> 6
}

pub(crate) const BAD: u8 = 0;
pub(crate) const UNCERTAIN: u8 = 1;
