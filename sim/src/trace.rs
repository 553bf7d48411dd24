//! The service primitives that pass between a station's layers.

use pbscope_decode::protocol::FrameNo;
use pbscope_decode::protocol::dp::sap;
use pbscope_decode::protocol::ms2::{Event, Request};

/// The link layer's service with a reply, the one without, and the one that stores a reply for the next poll.
pub(crate) const SRD: &str = "FDL_DATA_REPLY";
pub(crate) const SDN: &str = "FDL_DATA";
pub(crate) const REPLY_UPDATE: &str = "FDL_REPLY_UPDATE";

/// The four steps of a service.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// A user asks the layer below it.
    Request,
    /// At the other station, that layer tells its user.
    Indication,
    /// That user answers.
    Response,
    /// The first user learns the outcome.
    Confirmation,
    /// It learns that the service has failed.
    Failure,
}

/// One call between two layers of a station.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Primitive {
    /// When, in bit times since power-on.
    pub time_bits: u64,
    /// The frame that the station was about to send or had just heard; `None` if the analyzer does not hear it.
    pub frame: Option<FrameNo>,
    /// Where.
    pub station: u8,
    /// The service's name in the standard.
    pub service: &'static str,
    /// Which of its steps.
    pub step: Step,
    /// The other station.
    pub peer: u8,
}

impl Primitive {
    /// Whether it passes between DP and the link layer, and not between the application and DP.
    pub fn is_of_link_layer(&self) -> bool {
        self.service.starts_with("FDL_")
    }

    /// Its name as the standard writes it, such as `DDLM_Set_Prm.req`.
    pub fn name(&self) -> String {
        let suffix = match self.step {
            Step::Request => "req",
            Step::Indication => "ind",
            Step::Response => "res",
            Step::Confirmation => "con",
            Step::Failure => "con(-)",
        };
        format!("{}.{suffix}", self.service)
    }
}

impl Step {
    pub(crate) fn outcome(has_worked: bool) -> Self {
        if has_worked { Self::Confirmation } else { Self::Failure }
    }

    pub(crate) fn after(event: &Event) -> Self {
        Self::outcome(!matches!(event, Event::Refused(..) | Event::Closed(_)))
    }
}

/// What one station has noted since the bus last asked.
#[derive(Debug, Default)]
pub(crate) struct Trace {
    pub(crate) is_on: bool,
    notes: Vec<(u64, &'static str, Step, u8)>,
}

impl Trace {
    pub(crate) fn note(&mut self, now: u64, service: &'static str, step: Step, peer: u8) {
        if self.is_on {
            self.notes.push((now, service, step, peer));
        }
    }

    pub(crate) fn take(&mut self, station: u8, frame: Option<FrameNo>) -> impl Iterator<Item = Primitive> {
        self.notes.drain(..).map(move |(time_bits, service, step, peer)| Primitive {
            time_bits,
            frame,
            station,
            service,
            step,
            peer,
        })
    }
}

/// The DP-V0 services, each with its SAP.
pub(crate) const DP_SERVICES: [(Option<u8>, &str); 9] = [
    (None, "DDLM_Data_Exchange"),
    (Some(sap::CHK_CFG), "DDLM_Chk_Cfg"),
    (Some(sap::SET_PRM), "DDLM_Set_Prm"),
    (Some(sap::SLAVE_DIAG), "DDLM_Slave_Diag"),
    (Some(sap::GET_CFG), "DDLM_Get_Cfg"),
    (Some(sap::GLOBAL_CONTROL), "DDLM_Global_Control"),
    (Some(sap::RD_OUTP), "DDLM_RD_Outp"),
    (Some(sap::RD_INP), "DDLM_RD_Inp"),
    (Some(sap::SET_SLAVE_ADD), "DDLM_Set_Slave_Add"),
];

pub(crate) fn dp_service(dsap: Option<u8>) -> &'static str {
    DP_SERVICES.iter().find(|(sap, _)| *sap == dsap).map_or("DDLM", |(_, name)| name)
}

pub(crate) const ALARM_ACK: &str = "MSAC1_Alarm_Ack";
pub(crate) const INITIATE: &str = "MSAC2_Initiate";
pub(crate) const ABORT: &str = "MSAC2_Abort";

/// The Read or the Write of MS1 or MS2.
pub(crate) fn record_service(class: u8, is_write: bool) -> &'static str {
    match (class, is_write) {
        (1, false) => "MSAC1_Read",
        (1, true) => "MSAC1_Write",
        (_, false) => "MSAC2_Read",
        (_, true) => "MSAC2_Write",
    }
}

pub(crate) fn service_of(class: u8, request: &Request) -> &'static str {
    record_service(class, matches!(request, Request::Write(..)))
}
