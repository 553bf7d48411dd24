//! Parses the bytes of one frame.

use super::{BROADCAST, Control, Damage, DamageReason, END_DELIMITER, EXTENDED, SEGMENT, checksum};

/// The five frame formats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Fixed length, no data.
    Sd1,
    /// Variable length.
    Sd2,
    /// Fixed length, eight data bytes.
    Sd3,
    /// SD4, the token.
    Token,
    /// SC, the short acknowledge.
    Ack,
}

impl Format {
    /// Every format, in the order of the standard.
    pub const ALL: [Self; 5] = [Self::Sd1, Self::Sd2, Self::Sd3, Self::Token, Self::Ack];

    /// The format that starts with this byte.
    #[inline]
    pub fn starting_with(delimiter: u8) -> Option<Self> {
        Self::ALL.into_iter().find(|format| format.delimiter() == delimiter)
    }

    /// The first byte of such a frame.
    #[inline]
    pub const fn delimiter(self) -> u8 {
        match self {
            Self::Sd1 => 0x10,
            Self::Sd2 => 0x68,
            Self::Sd3 => 0xA2,
            Self::Token => 0xDC,
            Self::Ack => 0xE5,
        }
    }

    /// The name in JSON and in filters.
    pub const fn code(self) -> &'static str {
        match self {
            Self::Sd1 => "sd1",
            Self::Sd2 => "sd2",
            Self::Sd3 => "sd3",
            Self::Token => "token",
            Self::Ack => "ack",
        }
    }

    /// The name in the standard.
    pub const fn label(self) -> &'static str {
        match self {
            Self::Sd1 => "SD1",
            Self::Sd2 => "SD2",
            Self::Sd3 => "SD3",
            Self::Token => "SD4",
            Self::Ack => "SC",
        }
    }
}

/// An intact frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Telegram<'a> {
    /// SD1, SD2 or SD3: a request or a response with a checksum.
    Message(Message<'a>),
    /// The token.
    Token {
        /// The master that gets it.
        da: u8,
        /// The master that passes it.
        sa: u8,
    },
    /// The short acknowledge.
    Ack,
}

/// A request or a response. Addresses and SAPs are without their extension bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message<'a> {
    /// The destination address.
    pub da: u8,
    /// The source address.
    pub sa: u8,
    /// The frame control byte.
    pub control: Control,
    /// The destination SAP; `None` is the default SAP.
    pub dsap: Option<u8>,
    /// The source SAP; `None` is the default SAP.
    pub ssap: Option<u8>,
    /// The bytes after the address extensions.
    pub data: &'a [u8],
}

impl<'a> Telegram<'a> {
    /// Parses exactly one frame.
    #[inline(always)]
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Damage> {
        use DamageReason::*;
        let (header_len, body_len) = match *bytes {
            [0x10, ..] => (1, 3),
            [0xDC, da, sa] if da < BROADCAST && sa < BROADCAST => return Ok(Self::Token { da, sa }),
            [0x68, length, repeat, second, ..] => (4, variable_length(length, repeat, second)?),
            [0xE5] => return Ok(Self::Ack),
            [0xA2, ..] => (1, 11),
            [0xDC, da, _] if da >= BROADCAST => return Err(Damage::new(TokenAddress, 1..2, da, BROADCAST - 1)),
            [0xDC, _, sa] => return Err(Damage::new(TokenAddress, 2..3, sa, BROADCAST - 1)),
            [0xDC, ..] => return Err(Damage::wrong_size(bytes.len(), 3)),
            [0x68, ..] => return Err(Damage::wrong_size(bytes.len(), 9)),
            [] | [0xE5, ..] => return Err(Damage::wrong_size(bytes.len(), 1)),
            [first, ..] => return Err(Damage::new(StartDelimiter, 0..1, first, 0)),
        };
        let size = header_len + body_len + 2;
        let Some(&[da, sa, fc, ref unit @ .., fcs, end]) = bytes.get(header_len..).filter(|_| bytes.len() == size)
        else {
            return Err(Damage::wrong_size(bytes.len(), size));
        };
        let sum = checksum(unit).wrapping_add(da).wrapping_add(sa).wrapping_add(fc);
        if sum != fcs {
            return Err(Damage::new(Checksum, size - 2..size - 1, fcs, sum));
        }
        if end != END_DELIMITER {
            return Err(Damage::new(EndDelimiter, size - 1..size, end, END_DELIMITER));
        }
        let missing = |at: usize, address: u8| Damage::new(AddressExtension, at..at + 1, address, 0);
        let (dsap, unit) = split_extension(da, unit).ok_or_else(|| missing(header_len, da))?;
        let (ssap, data) = split_extension(sa, unit).ok_or_else(|| missing(header_len + 1, sa))?;
        Ok(Self::Message(Message { da: da & !EXTENDED, sa: sa & !EXTENDED, control: Control(fc), dsap, ssap, data }))
    }
}

#[inline]
fn variable_length(length: u8, repeat: u8, second_delimiter: u8) -> Result<usize, Damage> {
    if length != repeat {
        Err(Damage::new(DamageReason::LengthMismatch, 1..3, length, repeat))
    } else if second_delimiter != Format::Sd2.delimiter() {
        Err(Damage::new(DamageReason::SecondDelimiter, 3..4, second_delimiter, Format::Sd2.delimiter()))
    // The standard starts at 4, but real slaves send 3 and masters accept it.
    } else if !(3..=249).contains(&length) {
        Err(Damage::new(DamageReason::LengthRange, 1..3, length, 0))
    } else {
        Ok(length.into())
    }
}

/// Takes an address's extension bytes off the data unit, and returns the SAP among them.
#[inline(always)]
fn split_extension(address: u8, mut unit: &[u8]) -> Option<(Option<u8>, &[u8])> {
    let (mut last, mut sap) = (address, None);
    while last & EXTENDED != 0 {
        (last, unit) = unit.split_first().map(|(&byte, rest)| (byte, rest))?;
        if last & SEGMENT == 0 {
            sap = Some(last & 0x3F);
        }
    }
    Some((sap, unit))
}
