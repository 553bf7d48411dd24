//! The frame record, `CF LF TS DATA`: the unit of a `.bin` file and of the network stream.

use std::io;
use std::ops::BitOr;

/// The most bytes that one record takes.
pub const MAX_RECORD_BYTES: usize = 2 + 8 + 255;

/// What the capturing side knew about a frame: bits 7 to 2 of CF.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags(u8);

impl Flags {
    /// Nothing to note; all that protocol 1.0 can carry.
    pub const NONE: Self = Self(0);
    /// A character had a parity or framing error.
    pub const LINE_ERROR: Self = Self(1 << 2);
    /// The time is an estimate.
    pub const ESTIMATED_TIME: Self = Self(1 << 3);
    /// Frames were lost before this one.
    pub const LOST_BEFORE: Self = Self(1 << 4);
    /// This frame fired the trigger.
    pub const TRIGGER: Self = Self(1 << 5);
    pub(crate) const UNASSIGNED: Self = Self(0b1100_0000);

    /// Whether any of these flags is set.
    #[inline(always)]
    pub fn has(self, flags: Self) -> bool {
        self.0 & flags.0 != 0
    }

    /// The same flags with these cleared.
    #[must_use]
    pub fn without(self, flags: Self) -> Self {
        Self(self.0 & !flags.0)
    }
}

impl BitOr for Flags {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// One frame as it was on the wire, damaged or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record<'a> {
    /// What the capturing side noted.
    pub flags: Flags,
    /// Bit times from the start of the previous frame to the start of this one.
    pub gap_bits: u64,
    /// The frame.
    pub bytes: &'a [u8],
}

impl<'a> Record<'a> {
    /// A record without flags.
    #[inline(always)]
    pub fn new(gap_bits: u64, bytes: &'a [u8]) -> Self {
        Self { flags: Flags::NONE, gap_bits, bytes }
    }

    /// The same record with these flags in place of its own.
    #[must_use]
    #[inline(always)]
    pub fn with_flags(self, flags: Flags) -> Self {
        Self { flags, ..self }
    }

    /// Takes the first record off `input`; `None` until all of it is there.
    #[inline(always)]
    pub fn split(input: &'a [u8]) -> Option<(Self, &'a [u8])> {
        let (&[control, length], rest) = input.split_first_chunk()?;
        let time_bytes = 1usize << (control & 3);
        let (time, rest) = rest.split_at_checked(time_bytes)?;
        let (bytes, rest) = rest.split_at_checked(length.into())?;
        // One wide load and a mask: a branch on the size would be mispredicted on most buses.
        let gap_bits = match input.get(2..).and_then(<[u8]>::first_chunk) {
            Some(wide) => u64::from_le_bytes(*wide) & (u64::MAX >> (64 - 8 * time_bytes)),
            None => time.iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte)),
        };
        Some((Self { flags: Flags(control & !3), gap_bits, bytes }, rest))
    }

    /// Appends the record in its shortest form. More than 255 bytes continue in further records.
    pub fn encode(&self, out: &mut Vec<u8>) {
        let mut gap_bits = self.gap_bits;
        for part in self.bytes.chunks(255) {
            let size_code = [0xFF, 0xFFFF, 0xFFFF_FFFF].iter().filter(|&&most| gap_bits > most).count();
            out.extend([self.flags.0 | size_code as u8, part.len() as u8]);
            out.extend(gap_bits.to_le_bytes().iter().take(1 << size_code));
            out.extend_from_slice(part);
            gap_bits = 0;
        }
    }
}

/// The whole records at the start of `input`.
pub fn records(mut input: &[u8]) -> impl Iterator<Item = Record<'_>> {
    std::iter::from_fn(move || {
        let (record, rest) = Record::split(input)?;
        input = rest;
        Some(record)
    })
}

/// Anything that yields records in bus order: a file or a simulated bus.
pub trait RecordSource {
    /// The next record, or `None` after the last.
    fn next_record(&mut self) -> io::Result<Option<Record<'_>>>;
}
