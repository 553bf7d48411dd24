//! Why a frame is damaged, and which of its bytes show it.

use std::ops::Range;

use crate::text::{Describe, Text};

/// The first rule that a damaged frame breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DamageReason {
    /// The first byte starts no frame.
    StartDelimiter,
    /// The frame ends early.
    Truncated,
    /// Bytes follow the frame's end.
    TrailingBytes,
    /// LE and its repeat differ.
    LengthMismatch,
    /// LE is below 3 or above 249.
    LengthRange,
    /// The fourth byte of an SD2 frame is not `68`.
    SecondDelimiter,
    /// FCS is not the sum of the bytes.
    Checksum,
    /// The last byte is not `16`.
    EndDelimiter,
    /// A token names an address above 126.
    TokenAddress,
    /// An address announces an extension byte that is not there.
    AddressExtension,
    /// The receiver saw a parity or framing error.
    Parity,
}

impl DamageReason {
    pub(crate) const CODES: [&'static str; 11] = [
        "start_delimiter",
        "truncated",
        "trailing_bytes",
        "length_mismatch",
        "length_range",
        "second_delimiter",
        "checksum",
        "end_delimiter",
        "token_address",
        "address_extension",
        "parity",
    ];

    /// The name in JSON and in filters.
    pub fn code(self) -> &'static str {
        Self::CODES.get(self as usize).copied().unwrap_or_default()
    }
}

/// What is wrong with a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{} at byte {start}", reason.code())]
pub struct Damage {
    reason: DamageReason,
    start: u8,
    end: u8,
    found: u8,
    expected: u8,
}

impl Damage {
    #[cold]
    pub(crate) fn new(reason: DamageReason, bytes: Range<usize>, found: u8, expected: u8) -> Self {
        Self { reason, start: saturate(bytes.start), end: saturate(bytes.end), found, expected }
    }

    /// A frame that is shorter or longer than its format demands.
    #[cold]
    pub(crate) fn wrong_size(found: usize, expected: usize) -> Self {
        let (reason, start) =
            if found < expected { (DamageReason::Truncated, 0) } else { (DamageReason::TrailingBytes, expected) };
        Self::new(reason, start..found, saturate(found), saturate(expected))
    }

    /// The rule that is broken.
    pub fn reason(&self) -> DamageReason {
        self.reason
    }

    /// The offending bytes.
    pub fn bytes(&self) -> Range<usize> {
        self.start.into()..self.end.into()
    }
}

fn saturate(number: usize) -> u8 {
    u8::try_from(number).unwrap_or(u8::MAX)
}

impl Describe for Damage {
    fn describe(&self) -> Text {
        use DamageReason::*;
        let text = Text::new(format!("damage-{}", self.reason.code()));
        match self.reason {
            Truncated | TrailingBytes | LengthMismatch | LengthRange | TokenAddress => {
                text.with("found", self.found).with("expected", self.expected)
            }
            _ => text.with("found", format!("{:02X}", self.found)).with("expected", format!("{:02X}", self.expected)),
        }
    }
}
