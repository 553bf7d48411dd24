//! The bus parameters that a Siemens master broadcasts.
//!
//! Siemens does not document this frame. From its eleventh byte on it matches the bus parameter set of EN 50170 in
//! two real captures, so a frame is believed only if it names its own sender and a known rate.

use super::dp::sap;
use super::fdl::{BROADCAST, Message};
use crate::time::Baud;

/// The codes of the rates.
const RATES: [(u8, u32); 10] = [
    (0, 9_600),
    (1, 19_200),
    (2, 93_750),
    (3, 187_500),
    (4, 500_000),
    (6, 1_500_000),
    (7, 3_000_000),
    (8, 6_000_000),
    (9, 12_000_000),
    (11, 45_450),
];

/// The timing that a master works with. Times are in bit times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BusParameters {
    /// The master that has sent them.
    pub master: u8,
    /// The rate.
    pub baud: Baud,
    /// Tsl: how long it waits for a reply to start.
    pub slot_bits: u16,
    /// min Tsdr: the least time before a reply.
    pub min_tsdr_bits: u16,
    /// max Tsdr: the longest that a station may take to reply.
    pub max_tsdr_bits: u16,
    /// Tqui: the time that a repeater needs to switch over.
    pub quiet_bits: u8,
    /// Tset: the time that a station needs to react.
    pub setup_bits: u8,
    /// Ttr: the target rotation time of the token.
    pub target_rotation_bits: u32,
    /// G: the pause between two sweeps of the GAP poll, in Ttr.
    pub gap_factor: u8,
    /// HSA: the last address of the GAP poll.
    pub highest_address: u8,
    /// How often it repeats a request before it gives a station up.
    pub retries: u8,
}

impl BusParameters {
    /// Where they start in the frame's data. The meaning of the bytes before is unknown.
    pub(crate) const OFFSET: usize = 10;

    /// `None` for any other message.
    pub fn parse(message: &Message<'_>) -> Option<Self> {
        if message.da != BROADCAST || message.dsap != Some(sap::GLOBAL) || !message.control.is_request() {
            return None;
        }
        let bytes: &[u8; 17] = message.data.get(Self::OFFSET..)?.first_chunk()?;
        let (_, rate) = RATES.into_iter().find(|(code, _)| *code == bytes[1])?;
        let parameters = Self {
            master: bytes[0],
            baud: Baud::new(rate)?,
            slot_bits: u16::from_be_bytes([bytes[2], bytes[3]]),
            min_tsdr_bits: u16::from_be_bytes([bytes[4], bytes[5]]),
            max_tsdr_bits: u16::from_be_bytes([bytes[6], bytes[7]]),
            quiet_bits: bytes[8],
            setup_bits: bytes[9],
            target_rotation_bits: u32::from_be_bytes([bytes[10], bytes[11], bytes[12], bytes[13]]),
            gap_factor: bytes[14],
            highest_address: bytes[15],
            retries: bytes[16],
        };
        let is_plausible =
            parameters.master == message.sa && parameters.slot_bits > 0 && parameters.highest_address < BROADCAST;
        is_plausible.then_some(parameters)
    }
}
