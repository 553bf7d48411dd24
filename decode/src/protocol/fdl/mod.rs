//! FDL, the data link layer: the five frame formats and their control byte.

mod build;
mod control;
mod damage;
mod framer;
mod remains;
mod telegram;

pub use control::{Control, Function, StationType, Status};
pub use damage::{Damage, DamageReason};
pub use framer::{Framer, Piece};
pub(crate) use remains::Remains;
pub use telegram::{Format, Message, Telegram};

/// The address that every station listens to.
pub const BROADCAST: u8 = 127;

pub(crate) const END_DELIMITER: u8 = 0x16;
/// In an address or extension byte: another extension byte belongs to it.
pub(crate) const EXTENDED: u8 = 0x80;
/// In an extension byte: the number is a segment, not a SAP.
pub(crate) const SEGMENT: u8 = 0x40;

/// Where the destination address stands, whether or not the frame is intact.
pub(crate) fn header_len(bytes: &[u8]) -> usize {
    if bytes.first() == Some(&Format::Sd2.delimiter()) { 4 } else { 1 }
}

/// The size that the header of a frame with a checksum announces. One bad delimiter in it does not hide that.
pub(crate) fn announced_size(bytes: &[u8]) -> Option<usize> {
    match *bytes {
        [0x10, ..] => Some(6),
        [0xA2, ..] => Some(14),
        [0x68, length @ 3..=249, repeat, _, ..] | [_, length @ 3..=249, repeat, 0x68, ..] if length == repeat => {
            Some(usize::from(length) + 6)
        }
        _ => None,
    }
}

#[inline]
pub(crate) fn checksum(body: &[u8]) -> u8 {
    body.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}
