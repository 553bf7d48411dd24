//! The types of fields, and what follows from a field's name.

use super::{Choices, Field};
use crate::protocol::{Kind, KindSet, Service};
use crate::text::Text;

/// The type of a field's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldType {
    /// A heading for other fields, with no value.
    Group,
    /// Set or clear.
    Flag,
    /// A number that people read in decimal.
    Number,
    /// A number that people read in hex.
    Hex,
    /// A station address.
    Address,
    /// The number of another frame.
    FrameNo,
    /// A byte of process data, read as binary, hex, decimal and ASCII.
    Byte,
    /// A number with a name.
    Choice(&'static Choices),
    /// A string of bytes.
    Bytes,
    /// ASCII text.
    Text,
    /// A number of milliseconds.
    Milliseconds,
    /// A number of bit times.
    BitTimes,
    /// A time on the bus, in nanoseconds.
    Time,
    /// A [`Kind`], by its place in [`Kind::all`].
    Kind,
    /// A [`Service`], by its place in [`Service::ALL`].
    Service,
    /// A number with a fraction.
    Float,
    /// Text from a GSD file or a profile. It stands in [`super::Node::meaning`].
    Words,
    /// A value with a name from a GSD file. A filter compares that name, and the value's meaning.
    Named,
}

impl Field {
    /// The field with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|field| field.name() == name)
    }

    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(self.text_id())
    }

    /// What it means, in plain words.
    pub fn help(self) -> Text {
        Text::new(self.text_id() + ".help")
    }

    /// The kinds of frame that can hold it.
    pub(crate) fn kinds(self) -> KindSet {
        use Kind::{Request, Response};
        use Service::*;
        let kinds: &[Kind] = match self.name().split('.').next().unwrap_or_default() {
            "damage" | "error" => &[Kind::Damaged],
            "other" => &[Request(Other), Response(Other), Request(Ms1), Response(Ms1), Request(Ms2), Response(Ms2)],
            "dpv1" | "im" => &[Request(Ms1), Response(Ms1), Request(Ms2), Response(Ms2)],
            "pa" => &[
                Request(DataExchange),
                Response(DataExchange),
                Response(RdInp),
                Response(RdOutp),
                Response(SlaveDiag),
                Request(Ms1),
                Response(Ms1),
                Request(Ms2),
                Response(Ms2),
            ],
            "bus" => &[Request(Other)],
            "clock" => &[Request(ClockValue)],
            "dx" | "rd_inp" | "rd_outp" | "drive" | "safety" => {
                &[Request(DataExchange), Response(DataExchange), Response(RdInp), Response(RdOutp)]
            }
            "changed" => &[Request(DataExchange), Response(DataExchange)],
            "diag" => &[Response(SlaveDiag)],
            "prm" | "ext_prm" => &[Request(SetPrm), Request(SetExtPrm), Request(ChkCfg)],
            "cfg" => &[Request(ChkCfg), Response(GetCfg)],
            "gc" => &[Request(GlobalControl)],
            "ssa" => &[Request(SetSlaveAdd)],
            "mm" => &[Request(MasterMaster), Response(MasterMaster)],
            "ident" => &[Response(Ident)],
            "malformed" | "reserved" => {
                let plain = |kind: &Kind| matches!(kind.service(), None | Some(FdlStatus | DataExchange));
                return Kind::all().filter(|kind| !plain(kind)).collect();
            }
            _ => return Kind::all().collect(),
        };
        kinds.iter().copied().collect()
    }

    fn text_id(self) -> String {
        format!("field-{}", self.name().replace('.', "-"))
    }
}
