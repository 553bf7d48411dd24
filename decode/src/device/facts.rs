//! What the frames say of one slave, whatever GSD files there are.

use std::sync::Arc;

use crate::protocol::dp::{BlockKind, Diagnosis, Parameters};
use crate::protocol::dpv1::{self, Notification, Pdu};
use crate::protocol::pa::Directory;
use crate::protocol::{Frame, FrameNo, Kind, Service};

/// More than a slave has SAPs for MS1 and MS2 in use.
const MAX_EXCHANGES: usize = 16;
const MAX_ALARMS: usize = 32;

/// What decides on a slave's GSD file and modules.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Identity {
    pub(crate) ident: Option<u16>,
    /// That of the last Chk_Cfg, or else of the last Get_Cfg.
    pub(crate) config: Option<Arc<[u8]>>,
    /// The user parameters of the last Set_Prm that locked it.
    pub(crate) parameters: Option<Arc<[u8]>>,
}

/// The latest acyclic request of one master at one SAP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Exchange {
    master: u8,
    sap: u8,
    pub(crate) request: FrameNo,
    pub(crate) function: u8,
    /// Its slot and index.
    pub(crate) place: Option<(u8, u8)>,
    pub(crate) polls: u64,
    pub(crate) response: Option<FrameNo>,
    /// What a Write carries counts once the slave has accepted it.
    written: Option<([u8; 11], usize)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Facts {
    pub(crate) address: u8,
    pub(crate) identity: Identity,
    gave_ident: bool,
    was_checked: bool,
    exchanges: Vec<Exchange>,
    /// The slot, the type and the specifier of the latest alarms, each with the diagnosis that first had it.
    alarms: Vec<([u8; 3], FrameNo)>,
    pub(crate) directory: Arc<Directory>,
}

/// The master and the slave's SAP.
fn connection(frame: &Frame<'_>) -> Option<(u8, u8)> {
    if matches!(frame.kind(), Kind::Request(_)) { frame.sa().zip(frame.dsap()) } else { frame.da().zip(frame.ssap()) }
}

fn keep<T>(list: &mut Vec<T>, item: T, most: usize) {
    list.drain(..list.len().saturating_sub(most - 1));
    list.push(item);
}

impl Facts {
    pub(super) fn new(address: u8) -> Self {
        Self { address, ..Self::default() }
    }

    /// The request that this frame is, polls for or answers.
    pub(crate) fn exchange(&self, frame: &Frame<'_>) -> Option<&Exchange> {
        let connection = connection(frame)?;
        let (pdu, is_request) = (Pdu::parse(frame.data()), matches!(frame.kind(), Kind::Request(_)));
        let belongs = |exchange: &&Exchange| match pdu {
            Some(Pdu { function: dpv1::RESOURCE_MANAGER, body: &[sap, ..], .. }) => {
                (exchange.master, exchange.sap, exchange.function) == (connection.0, sap, dpv1::INITIATE)
            }
            _ if (exchange.master, exchange.sap) != connection => false,
            Some(Pdu { function, .. }) if function != dpv1::IDLE && !is_request => {
                exchange.response == Some(frame.no())
            }
            _ => exchange.response.is_none_or(|no| no == frame.no()),
        };
        self.exchanges.iter().find(belongs)
    }

    /// The diagnosis that raised the alarm which these bytes acknowledge.
    pub(crate) fn alarm(&self, acknowledged: &[u8]) -> Option<FrameNo> {
        self.alarms.iter().find(|(alarm, _)| acknowledged.starts_with(alarm)).map(|(_, no)| *no)
    }

    pub(super) fn learn(&mut self, frame: &Frame<'_>) {
        let (data, identity) = (frame.data(), &mut self.identity);
        match frame.kind() {
            Kind::Response(Service::SlaveDiag) if let Some(diagnosis) = Diagnosis::parse(data) => {
                (identity.ident, self.gave_ident) = (Some(diagnosis.ident), true);
                self.take_alarms(&diagnosis, frame.no());
            }
            Kind::Request(Service::SetPrm) if let Some(parameters) = Parameters::parse(data) => {
                identity.ident = identity.ident.filter(|_| self.gave_ident).or(Some(parameters.ident));
                if parameters.locks() {
                    identity.parameters = Some(parameters.user.into());
                }
            }
            Kind::Request(Service::ChkCfg) => (identity.config, self.was_checked) = (Some(data.into()), true),
            Kind::Response(Service::GetCfg) if !self.was_checked && !data.is_empty() => {
                identity.config = Some(data.into())
            }
            Kind::Request(Service::Ms1 | Service::Ms2) if !frame.repeats_intact() => self.request(frame),
            Kind::Response(Service::Ms1 | Service::Ms2) => self.response(frame),
            _ => {}
        }
    }

    fn take_alarms(&mut self, diagnosis: &Diagnosis<'_>, no: FrameNo) {
        let blocks = diagnosis.blocks().filter(|block| block.kind == BlockKind::Device && !block.malformed);
        let alarms = blocks.filter_map(|block| Notification::parse(diagnosis.extended.get(block.bytes)?.get(1..)?));
        for alarm in alarms.filter(Notification::is_alarm).map(|alarm| [alarm.slot, alarm.code, alarm.specifier]) {
            if self.alarm(&alarm).is_none() {
                keep(&mut self.alarms, (alarm, no), MAX_ALARMS);
            }
        }
    }

    fn open_at(&mut self, connection: (u8, u8)) -> Option<&mut Exchange> {
        self.exchanges
            .iter_mut()
            .find(|exchange| (exchange.master, exchange.sap) == connection && exchange.response.is_none())
    }

    fn close(&mut self, connection: (u8, u8)) {
        self.exchanges.retain(|exchange| (exchange.master, exchange.sap) != connection);
    }

    fn request(&mut self, frame: &Frame<'_>) {
        let Some((master, sap)) = connection(frame) else { return };
        let Some(pdu) = Pdu::parse(frame.data()) else {
            return self.open_at((master, sap)).into_iter().for_each(|exchange| exchange.polls += 1);
        };
        self.close((master, sap));
        let written = pdu.record().filter(|_| pdu.function == dpv1::WRITE).and_then(|(_, data)| {
            let mut bytes = [0; 11];
            bytes.get_mut(..data.len())?.copy_from_slice(data);
            Some((bytes, data.len()))
        });
        let (request, function, place) = (frame.no(), pdu.function, pdu.record().map(|(place, _)| place));
        if function != dpv1::ABORT {
            keep(
                &mut self.exchanges,
                Exchange { master, sap, request, function, place, polls: 0, response: None, written },
                MAX_EXCHANGES,
            );
        }
    }

    fn response(&mut self, frame: &Frame<'_>) {
        let Some((connection, pdu)) = connection(frame).zip(Pdu::parse(frame.data())) else { return };
        let read = pdu.record().filter(|_| pdu.function == dpv1::READ);
        let mut written = None;
        match (pdu, self.open_at(connection)) {
            // The answer to Initiate is fetched from the SAP that the resource manager names.
            (Pdu { function: dpv1::RESOURCE_MANAGER, body: &[sap, ..], .. }, Some(&mut asked)) => {
                self.close(connection);
                self.close((connection.0, sap));
                self.exchanges.push(Exchange { sap, ..asked });
            }
            (Pdu { function: dpv1::ABORT, .. }, Some(asked)) => asked.response = Some(frame.no()),
            (_, Some(asked))
                if asked.function == pdu.function
                    && pdu.record().is_none_or(|(place, _)| Some(place) == asked.place) =>
            {
                asked.response = Some(frame.no());
                written = asked.place.zip(asked.written).filter(|_| !pdu.failed);
            }
            _ => {}
        }
        let record = read.or(written.as_ref().and_then(|(place, (bytes, size))| Some((*place, bytes.get(..*size)?))));
        if let Some(directory) = record.and_then(|(place, data)| self.directory.with(place, data)) {
            self.directory = Arc::new(directory);
        }
        if pdu.function == dpv1::ALARM_ACK {
            self.alarms.retain(|(alarm, _)| !pdu.body.starts_with(alarm));
        }
    }
}
