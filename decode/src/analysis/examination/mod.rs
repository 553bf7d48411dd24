//! The one pass that finds what is wrong. It hands each frame to the rules that it concerns.

mod interruptions;

use std::sync::Arc;

use super::dossier::Dossier;
use super::findings::collisions::Collisions;
use super::findings::damage::{Damage, Place};
use super::findings::health::{Health, oddity};
use super::findings::masters::Masters;
use super::findings::presence::Presence;
use super::findings::startup::StartUp;
use super::findings::timing::Timing;
use super::findings::{Case, Evidence, Subject};
use super::report::Names;
use super::{Finding, Mark, State, Statistics};
use crate::device::{Catalog, Slave};
use crate::files::Description;
use crate::protocol::dp::{Diagnosis, Parameters};
use crate::protocol::fdl::{BROADCAST, StationType};
use crate::protocol::{Echoes, Frame, FrameNo, Kind, Service, Visitor};
use crate::record::Flags;
use crate::time::{Clock, Timebase};

/// A bus with a master is never silent for this long, in bit times and in nanoseconds.
const SILENCE: (u64, u64) = (10_000, 1_000_000_000);
/// A request and the pause before it take longer than this.
const SHORTEST_REQUEST_BITS: u64 = 99;
/// So many frames on either side of a change of rate may be read at the wrong one.
const FRAMES_AT_A_CHANGE: u64 = 3;

#[derive(Clone, Debug, Default)]
struct Record {
    start_up: StartUp,
    presence: Presence,
    timing: Timing,
    collisions: Collisions,
    health: Health,
    dossier: Dossier,
    damaged_replies: u64,
}

/// The statistics of a recording, its findings, and what is known of each station. Its size does not depend on the
/// number of frames.
#[derive(Clone, Debug)]
pub struct Examination {
    statistics: Statistics,
    catalog: Arc<Catalog>,
    records: Box<[Record]>,
    masters: Masters,
    damage: Damage,
    gaps: Evidence,
    silences: Evidence,
    longest_silence_ns: u64,
    silence_stopped_work: bool,
    rate_changes: Evidence,
    next_change_bits: u64,
    last_change: Option<FrameNo>,
    /// The last frame at which a master or the capture made a new start.
    upheaval: FrameNo,
    last_end_bits: u64,
    last_damaged: FrameNo,
    /// The receiver of the last request.
    asked: u8,
    /// The last reply to a request that was seen, its addresses and its kind.
    last_reply: (FrameNo, Option<(u8, u8)>, Kind),
}

impl Examination {
    /// An examination of no frames. `catalog` is that of the tracker which the frames come through.
    pub fn new(timebase: Timebase, catalog: Arc<Catalog>) -> Self {
        let next_change_bits = timebase.changes().next().map_or(u64::MAX, |(at_bits, _)| at_bits);
        Self {
            next_change_bits,
            statistics: Statistics::new(timebase),
            catalog,
            records: vec![Record::default(); BROADCAST.into()].into(),
            masters: Masters::default(),
            damage: Damage::default(),
            gaps: Evidence::default(),
            silences: Evidence::default(),
            longest_silence_ns: 0,
            silence_stopped_work: false,
            rate_changes: Evidence::default(),
            last_change: None,
            upheaval: FrameNo(0),
            last_end_bits: 0,
            last_damaged: FrameNo(0),
            asked: BROADCAST,
            last_reply: (FrameNo(0), None, Kind::Ack),
        }
    }

    /// Takes over a clock that differs only for frames to come, as when a live bus changes its rate.
    pub fn set_timebase(&mut self, timebase: Timebase) {
        self.statistics.set_timebase(timebase);
        self.await_change();
    }

    fn await_change(&mut self) {
        let next = self.statistics.timebase().changes().nth(self.rate_changes.count as usize);
        self.next_change_bits = next.map_or(u64::MAX, |(at_bits, _)| at_bits);
    }

    /// Takes in the next frame, which a [`crate::device::SlaveTracker`] has followed.
    #[inline(always)]
    pub fn observe(&mut self, frame: &Frame<'_>) {
        let idle_bits = frame.time_bits().saturating_sub(std::mem::replace(&mut self.last_end_bits, frame.end_bits()));
        if idle_bits >= SILENCE.0 || frame.time_bits() >= self.next_change_bits || frame.flags().has(Flags::LOST_BEFORE)
        {
            self.interruption(&frame.aside(), idle_bits);
        }
        self.statistics.observe(frame);
        if self.statistics.has_losses() {
            self.losses(Mark::of(frame));
        }
        let is_exact =
            || self.statistics.timebase().clock() == Clock::BitTimes && !frame.flags().has(Flags::ESTIMATED_TIME);
        match (frame.kind(), frame.addresses()) {
            (Kind::Damaged, _) => self.damaged(&frame.aside(), is_exact().then_some(idle_bits)),
            (Kind::Ack, None)
                if let (no, Some((sa, _)), Kind::Ack) = self.last_reply
                    && no.0 + 1 == frame.no().0 =>
            {
                self.second_reply(&frame.aside(), sa, is_exact().then_some(idle_bits));
            }
            (_, None) => {}
            (Kind::Token, Some((sa, da))) => {
                self.masters.token(frame, (sa, da), is_exact().then_some(idle_bits));
                self.masters.active(sa, frame, &self.statistics);
            }
            (Kind::Request(service), Some((sa, da))) => {
                self.masters.active(sa, frame, &self.statistics);
                self.asked = da;
                if service != Service::FdlStatus {
                    self.request(frame, service, sa, da);
                } else if sa != da
                    && let Some((mark, silence_bits)) = self.masters.poll(frame, da, idle_bits)
                {
                    self.restart(mark, silence_bits);
                }
            }
            (_, Some((sa, da))) => self.reply(frame, sa, da, is_exact().then_some(idle_bits)),
        }
    }

    /// [`Visitor::echoes`] for a visitor that hands its frames to [`Examination::observe`].
    #[inline(always)]
    pub fn observe_echoes(&mut self, echoes: Echoes) -> bool {
        let is_uneventful = echoes.time_bits < self.next_change_bits && self.statistics.echoes(echoes);
        if is_uneventful {
            self.last_end_bits = echoes.end_bits();
        }
        is_uneventful
    }

    #[cold]
    fn losses(&mut self, now: Mark) {
        while let Some((address, shown_by)) = self.statistics.take_loss() {
            self.loss(address, shown_by, now);
        }
    }

    fn loss(&mut self, address: u8, shown_by: FrameNo, now: Mark) {
        let Some(record) = self.records.get_mut(usize::from(address)) else { return };
        if self.masters.lose(address, now) || record.presence.lose(shown_by, now, self.upheaval, self.last_damaged) {
            record.dossier.state(now, State::Lost);
        }
    }

    #[cold]
    fn damaged(&mut self, frame: &Frame<'_>, idle_bits: Option<u64>) {
        let asked = self.statistics.station(self.asked).zip(self.records.get_mut(usize::from(self.asked)));
        let replier = asked.and_then(|(station, record)| {
            let count = station.counters.damaged_replies;
            (std::mem::replace(&mut record.damaged_replies, count) != count).then_some(station)
        });
        let place = match (replier, self.masters.holder) {
            (Some(station), _) if station.proven || station.addressed_for_dp => Place::ReplyOf(self.asked),
            (Some(_), Some(master)) => Place::AfterPoll(self.asked, master),
            (_, holder) => holder.map_or(Place::Unknown, Place::TurnOf),
        };
        if let Some((station, record)) =
            self.statistics.station(self.asked).zip(self.records.get_mut(usize::from(self.asked)))
            && record.presence.was_just_asked(frame.no())
        {
            let seen = station.reply_time().map(|time| self.statistics.timebase().bits(time.max()));
            let longest_bits = record.timing.reply_limit().or(seen).unwrap_or(0);
            record.collisions.take(Mark::of(frame), record.presence.last_heard(frame.no()), idle_bits, longest_bits);
        }
        let is_expected = self.last_change.is_some_and(|change| frame.no().0 - change.0 < FRAMES_AT_A_CHANGE);
        self.damage.take(frame, place, is_expected, self.statistics.stations().next().is_some());
        (self.masters.is_obscured, self.last_damaged) = (true, frame.no());
    }

    #[inline(always)]
    fn request(&mut self, frame: &Frame<'_>, service: Service, sa: u8, da: u8) {
        if service != Service::DataExchange || frame.is_empty_sd2() {
            self.seldom_frame(&frame.aside(), sa, da);
        }
        let Some((record, station)) = self.records.get_mut(usize::from(da)).zip(self.statistics.station(da)) else {
            return;
        };
        record.presence.request(frame, service, self.last_damaged);
        let is_exchange = service == Service::DataExchange;
        record.timing.request(frame, is_exchange && station.state == State::DataExchange, self.statistics.timebase());
        if is_exchange {
            self.masters.outputs(sa, frame.data());
            record.dossier.master = Some(sa);
            record.dossier.outputs.set(frame);
            record.health.cyclic(frame, true);
        }
    }

    #[inline(always)]
    fn reply(&mut self, frame: &Frame<'_>, sa: u8, da: u8, idle_bits: Option<u64>) {
        let is_exchange = frame.service() == Some(Service::DataExchange) && frame.kind() != Kind::Refusal;
        let is_unmet = self
            .records
            .get(usize::from(sa))
            .is_some_and(|record| record.dossier.slave.is_none() && frame.slave().is_some());
        if !is_exchange || is_unmet || frame.is_empty_sd2() {
            self.seldom_frame(&frame.aside(), sa, sa);
        }
        let before = FrameNo(frame.no().0 - 1);
        let is_slave = || frame.control().is_some_and(|control| control.station_type() == StationType::Slave);
        if sa == da && is_slave() {
            self.second_reply(&frame.aside(), sa, None);
        } else if frame.request().is_some() {
            self.last_reply = (frame.no(), Some((sa, da)), frame.kind());
        } else if self.last_reply == (before, Some((sa, da)), frame.kind()) {
            self.second_reply(&frame.aside(), sa, idle_bits);
        }
        let Some((record, station)) = self.records.get_mut(usize::from(sa)).zip(self.statistics.station(sa)) else {
            return;
        };
        record.presence.reply(frame, station.state);
        record.timing.reply(frame, frame.request() == Some(before));
        record.dossier.state(Mark::of(frame), station.state);
        if is_exchange {
            self.masters.exchanged(da);
            record.start_up.exchanged(da);
            record.dossier.inputs.set(frame);
            record.health.cyclic(frame, false);
        }
    }

    #[cold]
    fn second_reply(&mut self, frame: &Frame<'_>, address: u8, idle_bits: Option<u64>) {
        let had_no_request =
            idle_bits.is_none_or(|bits| bits < SHORTEST_REQUEST_BITS) && !frame.flags().has(Flags::LOST_BEFORE);
        if let Some(record) = self.records.get_mut(usize::from(address)).filter(|_| had_no_request) {
            record.presence.second_reply(frame);
        }
    }

    /// Anything but plain cyclic data, which `sender` has sent to or as the slave at `address`.
    #[cold]
    fn seldom_frame(&mut self, frame: &Frame<'_>, sender: u8, address: u8) {
        if let Some((what, record)) = oddity(frame).zip(self.records.get_mut(usize::from(sender))) {
            record.health.oddity(frame, what.into());
        }
        if frame.kind() == Kind::Request(Service::GlobalControl) && self.masters.global_control(frame) {
            self.upheaval = frame.no();
        }
        let Some(record) = self.records.get_mut(usize::from(address)) else { return };
        if frame.slave().is_some_and(|slave| record.dossier.slave.as_ref().is_none_or(|known| !known.is(slave))) {
            record.dossier.slave = frame.slave().cloned();
            record.timing.set_reply_limit(frame.slave(), self.statistics.timebase().baud_at(frame.time_bits()));
        }
        match frame.kind() {
            Kind::Request(service @ Service::SetPrm) => {
                record.start_up.request(frame, service);
                record.timing.parameters(frame);
                if Parameters::parse(frame.data()).is_some_and(|parameters| parameters.locks()) {
                    record.dossier.master = Some(sender);
                    record.dossier.parameters.set(frame);
                }
            }
            Kind::Request(Service::SlaveDiag) => record.start_up.contact(frame),
            Kind::Request(Service::SetSlaveAdd) => record.presence.forget_idents(),
            Kind::Request(service @ Service::ChkCfg) => {
                record.start_up.request(frame, service);
                record.dossier.config = frame.no();
            }
            Kind::Response(Service::GetCfg) => record.start_up.configuration(frame.data()),
            Kind::Response(Service::SlaveDiag) if let Some(diagnosis) = Diagnosis::parse(frame.data()) => {
                record.start_up.diagnosis(frame, &diagnosis);
                let is_second = frame.request().is_none()
                    && self.last_reply == (FrameNo(frame.no().0 - 1), frame.addresses(), frame.kind());
                record.presence.ident(frame, diagnosis.ident, is_second);
                record.health.diagnosis(frame, &diagnosis);
                record.dossier.diagnosis(frame);
            }
            Kind::Request(service) | Kind::Response(service) if service.is_acyclic() => {
                record.health.acyclic(frame);
                record.dossier.acyclic(frame);
            }
            _ => {}
        }
    }

    /// The counts and times so far.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// What is known of the slave at this address.
    pub fn slave(&self, address: u8) -> Option<&Slave> {
        self.dossier(address)?.slave.as_ref()
    }

    /// The master that has last sent this slave parameters or outputs.
    pub fn master_of(&self, address: u8) -> Option<u8> {
        self.dossier(address)?.master
    }

    /// Whether a record of this slave has been read or written.
    pub fn has_records(&self, address: u8) -> bool {
        self.dossier(address).is_some_and(|dossier| !dossier.records.is_empty())
    }

    /// HSA, as far as the GAP polls show it.
    pub fn highest_address(&self) -> Option<u8> {
        self.masters.highest_address()
    }

    /// The last Set_Prm that has locked this slave.
    pub fn parameters(&self, address: u8) -> Option<Parameters<'_>> {
        Parameters::parse(&self.dossier(address)?.parameters.data)
    }

    pub(super) fn dossier(&self, address: u8) -> Option<&Dossier> {
        self.records.get(usize::from(address)).map(|record| &record.dossier)
    }

    /// The user's names of stations, and for the others the name of their model.
    pub fn names(&self, description: &Description) -> Names {
        let models = (0..BROADCAST).filter_map(|address| Some((address, self.slave(address)?.model()?.to_owned())));
        models.chain(description.names.clone()).collect()
    }

    /// What is wrong so far, the worst first.
    pub fn findings(&self, description: &Description) -> Vec<Finding> {
        let (statistics, timebase) = (&self.statistics, self.statistics.timebase());
        let exact = timebase.clock() == Clock::BitTimes && !statistics.has_estimated_times();
        let mut case = Case {
            statistics,
            names: &self.names(description),
            complete: !description.leaves_frames_out(),
            exact,
            findings: Vec::new(),
        };
        for (record, station) in self.records.iter().zip((0..).map_while(|address| statistics.station(address))) {
            let subject = Subject { station, slave: record.dossier.slave.as_ref() };
            if station.proven || station.addressed_for_dp {
                record.start_up.report(&mut case, subject, &self.catalog);
                record.presence.report(&mut case, subject);
                record.timing.report(&mut case, subject);
                record.collisions.report(&mut case, subject);
                record.health.report(&mut case, subject);
            }
        }
        self.masters.report(&mut case);
        self.damage.report(&mut case);
        self.report_interruptions(&mut case, description);
        case.findings.sort_by_key(|finding| (std::cmp::Reverse(finding.severity), finding.code, finding.station));
        case.findings
    }
}
