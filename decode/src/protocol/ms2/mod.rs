//! A class 2 master's connection to a slave, and the requests that it shares with MS1.
//!
//! The [`Client`] does no I/O and knows no clock, so any FDL station can carry it.

mod client;

pub use client::{Client, Timer};

use super::dpv1::{self, MAX_RECORD_BYTES, Pdu};
use crate::fields::choices;
use crate::text::{Arg, Describe, Text};

/// A record's slot and index.
pub type Place = (u8, u8);

/// What a master wants of a record.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Request {
    /// To read all of it.
    Read(Place),
    /// To write these bytes.
    Write(Place, Vec<u8>),
}

/// What has come of a connection or a request.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The connection is open at this SAP of the slave.
    Opened(u8),
    /// A record has been read.
    Read(Place, Vec<u8>),
    /// A record has been written.
    Written(Place),
    /// The slave has refused a request with this Error_Code_1.
    Refused(Place, u8),
    /// The connection has ended, with the layer and the reason as an Abort codes them.
    Closed(u8),
}

impl Request {
    /// The record.
    pub fn place(&self) -> Place {
        let (Self::Read(place) | Self::Write(place, _)) = self;
        *place
    }

    /// Its PDU; `None` if no record is that long.
    pub fn to_pdu(&self) -> Option<Vec<u8>> {
        match *self {
            Self::Read((slot, index)) => Some(vec![dpv1::READ, slot, index, MAX_RECORD_BYTES as u8]),
            Self::Write((slot, index), ref data) => (data.len() <= MAX_RECORD_BYTES)
                .then(|| [&[dpv1::WRITE, slot, index, data.len() as u8], &**data].concat()),
        }
    }

    /// What this PDU of the slave makes of it; `None` if it is no answer to it.
    pub fn answered_by(&self, pdu: &[u8]) -> Option<Event> {
        let (pdu, place) = (Pdu::parse(pdu)?, self.place());
        match (self, pdu.function) {
            (Self::Read(_), dpv1::READ) | (Self::Write(..), dpv1::WRITE) if pdu.failed => {
                Some(Event::Refused(place, *pdu.body.get(1)?))
            }
            _ if pdu.record()?.0 != place => None,
            (Self::Read(_), dpv1::READ) => Some(Event::Read(place, pdu.record()?.1.to_vec())),
            (Self::Write(..), dpv1::WRITE) => Some(Event::Written(place)),
            _ => None,
        }
    }
}

impl Describe for Event {
    fn describe(&self) -> Text {
        let about = |id: &'static str, (slot, index): Place| Text::new(id).with("slot", slot).with("index", index);
        match self {
            Self::Opened(sap) => Text::new("acyclic-opened").with("sap", *sap),
            Self::Read(place, data) => about("acyclic-read", *place).with("data", Arg::Bytes(data.clone())),
            Self::Written(place) => about("acyclic-written", *place),
            Self::Refused(place, code) => {
                about("acyclic-refused", *place).with("cause", choices::DPV1_ERROR.text((*code).into()))
            }
            Self::Closed(reason) => Text::new("acyclic-closed").with("cause", choices::ABORT.text((*reason).into())),
        }
    }
}
