//! The reply to Slave_Diag.

use std::ops::Range;

/// A slave's diagnosis: six standard bytes and any extended blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnosis<'a> {
    /// The three status bytes, the first in the lowest bits; see the constants.
    pub status: u32,
    /// The master that has parameterised the slave.
    pub master: Option<u8>,
    /// The ident number.
    pub ident: u16,
    /// The extended blocks.
    pub extended: &'a [u8],
}

/// The four types of extended block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    /// Vendor data about the whole device.
    Device,
    /// A bit for each module with a diagnosis.
    Identifier,
    /// One channel's fault.
    Channel,
    /// The revision number.
    Revision,
}

/// One extended block.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Block {
    /// Its type.
    pub kind: BlockKind,
    /// Its bytes within [`Diagnosis::extended`], header included.
    pub bytes: Range<usize>,
    /// Whether its length is zero or runs past the end. Such a block takes all that is left.
    pub malformed: bool,
}

impl<'a> Diagnosis<'a> {
    /// The size of the standard part.
    pub const STANDARD_BYTES: usize = 6;
    /// Station_Not_Ready.
    pub const NOT_READY: u32 = 1 << 1;
    /// Cfg_Fault.
    pub const CFG_FAULT: u32 = 1 << 2;
    /// Ext_Diag.
    pub const EXT_DIAG: u32 = 1 << 3;
    /// Not_Supported.
    pub const NOT_SUPPORTED: u32 = 1 << 4;
    /// Prm_Fault.
    pub const PRM_FAULT: u32 = 1 << 6;
    /// Prm_Req.
    pub const PRM_REQ: u32 = 1 << 8;
    /// Stat_Diag.
    pub const STAT_DIAG: u32 = 1 << 9;
    /// The bit that every slave sets.
    pub const ALWAYS_ONE: u32 = 1 << 10;
    /// WD_On.
    pub const WD_ON: u32 = 1 << 11;

    /// A diagnosis to send.
    pub fn new(status: u32, master: Option<u8>, ident: u16, extended: &'a [u8]) -> Self {
        Self { status, master, ident, extended }
    }

    /// `None` if the standard part is incomplete.
    #[inline]
    pub fn parse(data: &'a [u8]) -> Option<Self> {
        let (&[first, second, third, master, high, low], extended) = data.split_first_chunk()?;
        let status = u32::from_le_bytes([first, second, third, 0]);
        Some(Self::new(status, (master != 0xFF).then_some(master), u16::from_be_bytes([high, low]), extended))
    }

    /// The data of the reply.
    pub fn to_bytes(&self) -> Vec<u8> {
        let ([first, second, third, _], [high, low]) = (self.status.to_le_bytes(), self.ident.to_be_bytes());
        [&[first, second, third, self.master.unwrap_or(0xFF), high, low], self.extended].concat()
    }

    /// Whether any of these status bits is set.
    #[inline]
    pub fn has(&self, bits: u32) -> bool {
        self.status & bits != 0
    }

    /// The extended blocks.
    pub fn blocks(&self) -> impl Iterator<Item = Block> + use<'a> {
        let (extended, mut start) = (self.extended, 0);
        std::iter::from_fn(move || {
            let header = *extended.get(start)?;
            let (kind, length) = match header >> 6 {
                0 => (BlockKind::Device, usize::from(header & 0x3F)),
                1 => (BlockKind::Identifier, usize::from(header & 0x3F)),
                2 => (BlockKind::Channel, 3),
                _ => (BlockKind::Revision, 1),
            };
            let malformed = length == 0 || start + length > extended.len();
            let bytes = start..if malformed { extended.len() } else { start + length };
            start = bytes.end;
            Some(Block { kind, bytes, malformed })
        })
    }
}
