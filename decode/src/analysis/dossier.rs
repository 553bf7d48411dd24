//! What a station's view shows: its latest data, the records that were read from it, and its history.

use std::collections::{BTreeMap, VecDeque};

use super::{Mark, State};
use crate::device::Slave;
use crate::protocol::dp::{Diagnosis, Parameters};
use crate::protocol::dpv1::{self, Pdu};
use crate::protocol::{Frame, FrameNo, Kind, Service};

const REMEMBERED_EVENTS: usize = 200;
const REMEMBERED_RECORDS: usize = 2000;

/// The data of a frame.
#[derive(Clone, Debug, Default)]
pub(super) struct Seen {
    pub(super) no: FrameNo,
    pub(super) data: Vec<u8>,
}

impl Seen {
    #[inline(always)]
    pub(super) fn set(&mut self, frame: &Frame<'_>) {
        self.no = frame.no();
        if self.data.len() != frame.data().len() {
            self.data = frame.data().to_vec();
        } else if !frame.is_unchanged() {
            self.data.copy_from_slice(frame.data());
        }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Event {
    State(State),
    Diagnosis(Vec<u8>),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Dossier {
    pub(super) slave: Option<Slave>,
    pub(super) master: Option<u8>,
    pub(super) parameters: Seen,
    pub(super) config: FrameNo,
    pub(super) inputs: Seen,
    pub(super) outputs: Seen,
    /// By slot and index, and for I&M by the record's number too.
    pub(super) records: BTreeMap<((u8, u8), Option<u8>), Seen>,
    last_write: Seen,
    /// The latest last.
    pub(super) history: VecDeque<(Mark, Event)>,
    pub(super) forgotten_events: u64,
    state: State,
    diagnosis: Vec<u8>,
}

impl Dossier {
    #[cold]
    fn remember(&mut self, mark: Mark, event: Event) {
        if self.history.len() == REMEMBERED_EVENTS {
            self.history.pop_front();
            self.forgotten_events += 1;
        }
        self.history.push_back((mark, event));
    }

    #[inline(always)]
    pub(super) fn state(&mut self, mark: Mark, state: State) {
        if std::mem::replace(&mut self.state, state) != state {
            self.remember(mark, Event::State(state));
        }
    }

    /// Takes a frame between this slave and `master` that is more than plain cyclic data.
    pub(super) fn service(&mut self, frame: &Frame<'_>, master: u8) {
        if let Some(slave) = frame.slave()
            && self.slave.as_ref().is_none_or(|known| !known.is(slave))
        {
            self.slave = Some(slave.clone());
        }
        match frame.kind() {
            Kind::Request(Service::SetPrm) if Parameters::parse(frame.data()).is_some_and(|sent| sent.locks()) => {
                self.master = Some(master);
                self.parameters.set(frame);
            }
            Kind::Request(Service::ChkCfg) => self.config = frame.no(),
            Kind::Response(Service::SlaveDiag) if Diagnosis::parse(frame.data()).is_some() => self.diagnosis(frame),
            Kind::Request(service) | Kind::Response(service) if service.is_acyclic() => self.acyclic(frame),
            _ => {}
        }
    }

    fn diagnosis(&mut self, frame: &Frame<'_>) {
        if self.diagnosis != frame.data() {
            self.diagnosis = frame.data().to_vec();
            self.remember(Mark::of(frame), Event::Diagnosis(self.diagnosis.clone()));
        }
    }

    /// Keeps what was read, and what was written once the slave has accepted it.
    fn acyclic(&mut self, frame: &Frame<'_>) {
        let Some(pdu) = Pdu::parse(frame.data()) else { return };
        let answered = frame.slave().and_then(|slave| slave.facts.exchange(frame)).map(|exchange| exchange.request);
        let record = match (frame.kind(), pdu.function) {
            (Kind::Request(_), dpv1::WRITE) if !frame.repeats_intact() => return self.last_write.set(frame),
            (Kind::Response(_), dpv1::READ) => pdu.record(),
            (Kind::Response(_), dpv1::WRITE) if !pdu.failed && answered == Some(self.last_write.no) => {
                Pdu::parse(&self.last_write.data).and_then(|write| write.record())
            }
            _ => None,
        };
        // A call for an I&M record is only its header.
        let Some((place, data)) =
            record.filter(|(place, data)| !data.is_empty() && (place.1 != 0xFF || data.len() > 4))
        else {
            return;
        };
        let key = (place, dpv1::maintenance_record(place.1, data));
        if self.records.len() < REMEMBERED_RECORDS || self.records.contains_key(&key) {
            self.records.insert(key, Seen { no: frame.no(), data: data.to_vec() });
        }
    }
}
