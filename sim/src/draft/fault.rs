//! What can go wrong.

use std::time::Duration;

use pbscope_decode::text::Text;
use serde::{Deserialize, Serialize};

use super::notation::time;

/// What goes wrong.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FaultKind {
    /// The station is off the wire, and keeps its power.
    Unplug,
    /// The station loses power.
    Dropout,
    /// A device with another ident number takes the slave's place.
    WrongIdent,
    /// The slave has other modules.
    WrongModules,
    /// A second device answers at the slave's address.
    DuplicateAddress,
    /// A share of the frames gets a flipped bit.
    Noise,
    /// One bit of the next frame flips.
    BitError,
    /// The slave takes longer to reply.
    SlowReply,
    /// A master fails to pass the token on.
    LostToken,
    /// The master goes into Clear.
    Clear,
    /// The slave reports a channel fault.
    Diagnosis,
    /// The slave raises a DP-V1 alarm.
    Alarm,
    /// A segment is cut off from the others, as when its repeater loses power.
    SegmentCut,
    /// A terminator is missing, or is fed by a station and fails while that one is off.
    Terminator,
}

/// The types of alarm, each as its code.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Alarm {
    /// A diagnostic alarm.
    Diagnostic = 1,
    /// A process alarm.
    #[default]
    Process,
    /// A module was pulled.
    Pull,
    /// A module was plugged.
    Plug,
    /// A status alarm.
    Status,
    /// An update alarm.
    Update,
}

/// A fault and its schedule.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Fault {
    /// What goes wrong.
    pub kind: FaultKind,
    /// Where.
    pub station: Option<u8>,
    /// The segment that is cut off, or that lacks its terminator.
    pub segment: Option<u8>,
    /// When it first starts.
    #[serde(default, with = "time")]
    pub at: Option<Duration>,
    /// How often it comes again.
    #[serde(default, with = "time")]
    pub every: Option<Duration>,
    /// How long it lasts.
    #[serde(default, with = "time")]
    pub duration: Option<Duration>,
    /// The share of frames that noise hits, or that a bad terminator spoils.
    pub rate: Option<f64>,
    /// The module of a diagnosis or an alarm, from 0.
    #[serde(default)]
    pub module: u8,
    /// The channel of a diagnosis.
    #[serde(default)]
    pub channel: u8,
    /// Its error type.
    pub error: Option<u8>,
    /// The type of an alarm.
    #[serde(default)]
    pub alarm: Alarm,
    /// The ident number of the wrong or the second device.
    pub ident: Option<u16>,
    /// The wrong modules.
    pub config: Option<Vec<u8>>,
    /// The slow reply's Tsdr.
    pub reply_bits: Option<u16>,
}

impl Fault {
    /// One that starts at once and stays. Noise hits one frame in fifty.
    pub fn new(kind: FaultKind, station: Option<u8>) -> Self {
        Self {
            kind,
            station,
            segment: None,
            at: None,
            every: None,
            duration: None,
            rate: (kind == FaultKind::Noise).then_some(0.02),
            module: 0,
            channel: 0,
            error: None,
            alarm: Alarm::default(),
            ident: None,
            config: None,
            reply_bits: None,
        }
    }
}

impl FaultKind {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::Unplug,
        Self::Dropout,
        Self::WrongIdent,
        Self::WrongModules,
        Self::DuplicateAddress,
        Self::Noise,
        Self::BitError,
        Self::SlowReply,
        Self::LostToken,
        Self::Clear,
        Self::Diagnosis,
        Self::Alarm,
        Self::SegmentCut,
        Self::Terminator,
    ];

    /// Its name in a scenario.
    pub fn code(self) -> &'static str {
        match self {
            Self::Unplug => "unplug",
            Self::Dropout => "dropout",
            Self::WrongIdent => "wrong_ident",
            Self::WrongModules => "wrong_modules",
            Self::DuplicateAddress => "duplicate_address",
            Self::Noise => "noise",
            Self::BitError => "bit_error",
            Self::SlowReply => "slow_reply",
            Self::LostToken => "lost_token",
            Self::Clear => "clear",
            Self::Diagnosis => "diagnosis",
            Self::Alarm => "alarm",
            Self::SegmentCut => "segment_cut",
            Self::Terminator => "terminator",
        }
    }

    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(format!("fault-{}", self.code()))
    }

    /// Whether it happens at a moment, and so has no duration.
    pub fn is_instant(self) -> bool {
        matches!(self, Self::BitError | Self::LostToken | Self::Alarm)
    }

    /// Whether it can hit the bus as a whole, with no station named.
    pub fn suits_bus(self) -> bool {
        matches!(self, Self::Noise | Self::BitError | Self::LostToken | Self::SegmentCut | Self::Terminator)
    }

    /// Whether it can hit a master.
    pub fn suits_master(self) -> bool {
        self.suits_bus() && self != Self::SegmentCut || matches!(self, Self::Unplug | Self::Dropout | Self::Clear)
    }

    /// Whether it can hit a slave.
    pub fn suits_slave(self) -> bool {
        !matches!(self, Self::LostToken | Self::Clear | Self::SegmentCut)
    }
}

impl Alarm {
    /// Every type.
    pub const ALL: &[Self] = &[Self::Diagnostic, Self::Process, Self::Pull, Self::Plug, Self::Status, Self::Update];

    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(match self {
            Self::Diagnostic => "choice-alarm.diagnostic",
            Self::Process => "choice-alarm.process",
            Self::Pull => "choice-alarm.pull",
            Self::Plug => "choice-alarm.plug",
            Self::Status => "choice-alarm.status",
            Self::Update => "choice-alarm.update",
        })
    }
}
