//! A process value within a slave's cyclic data.

use crate::protocol::{Frame, Kind, Service};

/// How the bytes of a process value are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "they are Rust's number types")]
pub enum Encoding {
    /// One bit of a byte, 0 for the lowest.
    Bit(u8),
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    F32,
}

/// Where a process value stands and how it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signal {
    /// The slave.
    pub address: u8,
    /// Whether it is in the outputs instead of the inputs.
    pub output: bool,
    /// Its first byte, from 0.
    pub offset: usize,
    /// Its type.
    pub encoding: Encoding,
    /// Whether the low byte comes first, against the custom on this bus.
    pub little_endian: bool,
}

impl Signal {
    /// One byte of a slave's inputs or outputs.
    pub fn byte(address: u8, output: bool, offset: usize) -> Self {
        Self { address, output, offset, encoding: Encoding::U8, little_endian: false }
    }

    /// Its value in this frame, if the frame holds it and it is finite.
    #[inline]
    pub fn read(&self, frame: &Frame<'_>) -> Option<f64> {
        let slave = match (frame.kind(), self.output) {
            (Kind::Request(Service::DataExchange), true) => frame.da(),
            (Kind::Response(Service::DataExchange), false) => frame.sa(),
            _ => None,
        };
        let data = frame.data().get(self.offset..).filter(|_| slave == Some(self.address))?;
        let value = match self.encoding {
            Encoding::Bit(bit) => (data.first()?.checked_shr(bit.into())? & 1).into(),
            Encoding::U8 => u8::from_be_bytes(self.ordered(data)?).into(),
            Encoding::I8 => i8::from_be_bytes(self.ordered(data)?).into(),
            Encoding::U16 => u16::from_be_bytes(self.ordered(data)?).into(),
            Encoding::I16 => i16::from_be_bytes(self.ordered(data)?).into(),
            Encoding::U32 => u32::from_be_bytes(self.ordered(data)?).into(),
            Encoding::I32 => i32::from_be_bytes(self.ordered(data)?).into(),
            Encoding::F32 => f32::from_be_bytes(self.ordered(data)?).into(),
        };
        Some(value).filter(|value: &f64| value.is_finite())
    }

    fn ordered<const N: usize>(&self, data: &[u8]) -> Option<[u8; N]> {
        let mut bytes = *data.first_chunk()?;
        if self.little_endian {
            bytes.reverse();
        }
        Some(bytes)
    }
}
