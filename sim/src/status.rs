//! What the stations know of themselves at one moment.

use std::time::Duration;

use pbscope_decode::protocol::ms2::{Event, Timer};
use pbscope_decode::text::Text;

use crate::draft::FaultKind;

/// A look into a running bus.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Status {
    /// The time since power-on.
    pub time: Duration,
    /// How many frames the analyzer has heard.
    pub frames: u64,
    /// The masters, and then the slaves.
    pub stations: Vec<StationStatus>,
    /// The faults that last now, each with its station.
    pub faults: Vec<(FaultKind, Option<u8>)>,
}

/// The state of a master or a slave.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum StationState {
    /// It has no power.
    #[default]
    Off,
    /// A master learns who is in the ring.
    Listening,
    /// It waits for the GAP poll that lets it join.
    Ready,
    /// It gets the token.
    InRing,
    /// It gets the token, and holds its slaves' outputs at zero.
    Clear,
    /// A slave waits for Set_Prm.
    WaitPrm,
    /// It has refused the last one.
    PrmFault,
    /// It waits for Chk_Cfg.
    WaitCfg,
    /// It has refused the last one.
    CfgFault,
    /// It exchanges data.
    DataExchange,
}

/// One station.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StationStatus {
    /// Its address in the scenario.
    pub address: u8,
    /// Its state.
    pub state: StationState,
    /// Whether a master has the token.
    pub has_token: bool,
    /// A class 2 master's connections.
    pub connections: Vec<Connection>,
    /// What has come of a master's last DP-V1 requests, the latest last.
    pub outcomes: Vec<Outcome>,
    /// A slave's service access points.
    pub saps: Vec<Sap>,
    /// The inputs that it has last sent.
    pub inputs: Vec<u8>,
    /// The outputs that its process sees.
    pub outputs: Vec<u8>,
    /// Whether Sync holds its outputs.
    pub is_synced: bool,
    /// Whether Freeze holds its inputs.
    pub is_frozen: bool,
}

/// A running timer of an MS2 connection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Countdown {
    /// Which one.
    pub timer: Timer,
    /// The time until it expires.
    pub left: Duration,
    /// The time that it started with.
    pub whole: Duration,
}

/// The master's end of an MS2 connection.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Connection {
    /// Its number among this master's.
    pub id: u32,
    /// The slave.
    pub slave: u8,
    /// The slave's SAP, once that is known.
    pub sap: Option<u8>,
    /// R or S.
    pub countdown: Option<Countdown>,
    /// Whether the master reads the device by itself.
    pub is_automatic: bool,
}

/// One of a slave's service access points.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sap {
    /// `None` is the default SAP.
    pub number: Option<u8>,
    /// What it serves, by its name in the standard.
    pub service: &'static str,
    /// Whether it takes requests now.
    pub is_open: bool,
    /// The only master that may use it.
    pub master: Option<u8>,
    /// U, F or I.
    pub countdown: Option<Countdown>,
}

/// What has come of a DP-V1 request.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// When, since power-on.
    pub time: Duration,
    /// The slave.
    pub slave: u8,
    /// What.
    pub event: Event,
}

impl Status {
    /// The station at this address.
    pub fn station(&self, address: u8) -> Option<&StationStatus> {
        self.stations.iter().find(|station| station.address == address)
    }
}

impl Countdown {
    /// R and I run twice as long as the others, so that the peer's Idle comes first.
    pub(crate) fn new(timer: Timer, left: Duration, send_timeout: Duration) -> Self {
        let whole = send_timeout * if matches!(timer, Timer::Receive | Timer::Indication) { 2 } else { 1 };
        Self { timer, left: left.min(whole), whole }
    }
}

impl StationState {
    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(match self {
            Self::Off => "simulated-state.off",
            Self::Listening => "simulated-state.listening",
            Self::Ready => "simulated-state.ready",
            Self::InRing => "simulated-state.in_ring",
            Self::Clear => "simulated-state.clear",
            Self::WaitPrm => "simulated-state.wait_prm",
            Self::PrmFault => "simulated-state.prm_fault",
            Self::WaitCfg => "simulated-state.wait_cfg",
            Self::CfgFault => "simulated-state.cfg_fault",
            Self::DataExchange => "simulated-state.data_exchange",
        })
    }
}
