//! The one pass that finds what is wrong. Each frame goes to the trackers first, and then to the rules.

use std::sync::Arc;

use super::dossier::Dossier;
use super::findings::{AllRules, Case, Damaged, Loss, Rule, Turn};
use super::report::Names;
use super::station::Change;
use super::trackers::BusState;
use super::{Assessment, Finding, Mark, State, Statistics, causes};
use crate::device::{Catalog, Slave};
use crate::files::Description;
use crate::protocol::dp::Parameters;
use crate::protocol::fdl::{BROADCAST, StationType};
use crate::protocol::{Echoes, Frame, FrameNo, Kind, Service, Visitor};
use crate::record::Flags;
use crate::time::{Clock, Timebase};

/// A request and the pause before it take longer than this.
const SHORTEST_REQUEST_BITS: u64 = 99;

/// The last reply whose request was seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct LastReply {
    no: FrameNo,
    sa: u8,
    da: u8,
    kind: Kind,
}

/// The statistics of a recording, what is wrong with its bus, and what is known of each station. Its size does not
/// depend on the number of frames.
///
/// Give it each frame of a [`crate::pipeline::Pipeline`], and ask for its [`Examination::assessment`] at any time.
#[derive(Clone, Debug)]
pub struct Examination {
    bus: BusState,
    rules: AllRules,
    catalog: Arc<Catalog>,
    dossiers: Box<[Dossier]>,
    last_end_bits: u64,
    last_reply: Option<LastReply>,
    last_retry: FrameNo,
}

impl Visitor for Examination {
    #[inline(always)]
    fn frame(&mut self, frame: Frame<'_>) {
        self.observe(&frame);
    }

    #[inline(always)]
    fn echoes(&mut self, echoes: Echoes) -> bool {
        self.observe_echoes(echoes)
    }
}

impl Examination {
    /// An examination of no frames. `catalog` is that of the pipeline which the frames come through.
    pub fn new(timebase: Timebase, catalog: Arc<Catalog>) -> Self {
        Self {
            bus: BusState::new(timebase),
            rules: AllRules::default(),
            catalog,
            dossiers: vec![Dossier::default(); BROADCAST.into()].into(),
            last_end_bits: 0,
            last_reply: None,
            last_retry: FrameNo(0),
        }
    }

    /// Takes over a clock that differs only for frames to come, as when a live bus changes its rate.
    pub fn set_timebase(&mut self, timebase: Timebase) {
        self.bus.interruptions.await_change(&timebase);
        self.bus.statistics.set_timebase(timebase);
    }

    /// Takes in the next frame of a [`crate::pipeline::Pipeline`].
    #[inline(always)]
    pub fn observe(&mut self, frame: &Frame<'_>) {
        let idle_bits = frame.time_bits().saturating_sub(self.last_end_bits);
        self.last_end_bits = frame.end_bits();
        if self.bus.interruptions.may_precede(frame, idle_bits) {
            self.interruption(Mark::of(frame), frame.flags(), idle_bits);
        }
        self.bus.statistics.observe(frame);
        if self.bus.statistics.has_changes() {
            self.changes(Mark::of(frame));
        }
        let counts_bits = self.bus.statistics.timebase().clock() == Clock::BitTimes;
        let exact_idle_bits = (counts_bits && !frame.flags().has(Flags::ESTIMATED_TIME)).then_some(idle_bits);
        match (frame.kind(), frame.addresses()) {
            (Kind::Damaged, _) => self.damaged(&frame.aside(), exact_idle_bits),
            (_, None) => self.stray_acknowledge(&frame.aside(), exact_idle_bits),
            (Kind::Token, Some((sa, da))) => self.token(frame, sa, da, exact_idle_bits),
            (Kind::Request(service), Some((sa, da))) => {
                self.bus.masters.active(sa, Mark::of(frame), &self.bus.statistics);
                self.bus.turns.request(Mark::of(frame), sa, self.bus.cycles.last_damaged);
                self.bus.cycles.request(frame, sa, da, exact_idle_bits);
                if service != Service::FdlStatus {
                    self.request(frame, service, sa, da);
                } else if sa != da {
                    self.poll(frame, da, idle_bits);
                }
            }
            (_, Some((sa, da))) => self.reply(frame, sa, da, exact_idle_bits),
        }
    }

    /// [`Visitor::echoes`] for a visitor that hands its frames to [`Examination::observe`].
    #[inline(always)]
    pub fn observe_echoes(&mut self, echoes: Echoes) -> bool {
        let is_uneventful =
            echoes.time_bits < self.bus.interruptions.next_change_bits && self.bus.statistics.echoes(echoes);
        if is_uneventful {
            self.bus.cycles.echoes(echoes);
            self.last_end_bits = echoes.end_bits();
        }
        is_uneventful
    }

    #[cold]
    fn interruption(&mut self, mark: Mark, flags: Flags, idle_bits: u64) {
        let bus = &mut self.bus;
        let is_operating = bus.masters.is_operating();
        let Some(interruption) = bus.interruptions.observe(mark, flags, idle_bits, &bus.statistics, is_operating)
        else {
            return;
        };
        bus.masters.interrupt();
        bus.cycles.interrupt();
        bus.turns.interrupt();
        self.rules.interruption(interruption, mark, &self.bus);
    }

    #[cold]
    fn changes(&mut self, now: Mark) {
        while let Some((address, change)) = self.bus.statistics.take_change() {
            match change {
                Change::Lost(shown_by) => self.loss(address, shown_by, now),
                Change::Unpolled => self.unpolled(address, now),
            }
        }
    }

    fn loss(&mut self, address: u8, shown_by: FrameNo, now: Mark) {
        if !self.bus.masters.lose(address, now) {
            let link = self.bus.cycles.link(address);
            let Some(last_reply) = link.last_reply() else { return };
            let new_start = self.bus.interruptions.last_new_start;
            let follows_new_start = new_start > last_reply.no;
            // A master that starts afresh makes first contact with slaves that have never failed it.
            if follows_new_start && shown_by == now.no && link.last_request.no < new_start {
                return;
            }
            let shown_by = if shown_by == link.last_request.no { link.last_request } else { now };
            self.rules.loss(&Loss { address, shown_by, last_reply, follows_new_start }, &self.bus);
        }
        if let Some(dossier) = self.dossiers.get_mut(usize::from(address)) {
            dossier.state(now, State::Lost);
        }
    }

    fn unpolled(&mut self, address: u8, now: Mark) {
        let Some(station) = self.bus.statistics.station(address) else { return };
        self.rules.unpolled(station);
        if let Some(dossier) = self.dossiers.get_mut(usize::from(address)) {
            dossier.state(now, station.state);
        }
    }

    #[cold]
    fn damaged(&mut self, frame: &Frame<'_>, idle_bits: Option<u64>) {
        let place = self.bus.cycles.damaged(frame, idle_bits, &self.bus.statistics);
        self.bus.masters.is_obscured = true;
        let retried = frame.is_retry().then(|| self.bus.statistics.last_addressed());
        self.rules.damaged(&Damaged { frame, place, retried }, &self.bus);
    }

    #[inline(always)]
    fn token(&mut self, frame: &Frame<'_>, sa: u8, da: u8, idle_bits: Option<u64>) {
        let bus = &mut self.bus;
        let mark = Mark::of(frame);
        bus.masters.token(mark, (sa, da), idle_bits);
        let is_from_ring = bus.masters.active(sa, mark, &bus.statistics);
        let is_trusted = is_from_ring && (sa == da || bus.masters.is_in_ring(da));
        bus.turns.token(mark, sa, da, is_trusted);
        if is_from_ring {
            bus.cycles.token(sa, da, idle_bits);
        } else {
            bus.cycles.unknown_token(frame.no(), sa, da, idle_bits);
        }
    }

    #[inline(always)]
    fn poll(&mut self, frame: &Frame<'_>, address: u8, idle_bits: u64) {
        self.rules.poll(frame, address);
        let bus = &mut self.bus;
        if let Some((first, silence_bits)) = bus.masters.poll(Mark::of(frame), address, idle_bits) {
            bus.interruptions.restart(first, silence_bits, bus.statistics.timebase(), bus.masters.is_operating());
        }
    }

    #[inline(always)]
    fn request(&mut self, frame: &Frame<'_>, service: Service, sa: u8, da: u8) {
        let is_exchange = service == Service::DataExchange;
        if !is_exchange || frame.is_empty_sd2() {
            self.service(&frame.aside(), sa, da);
        }
        let Some(station) = self.bus.statistics.station(da) else { return };
        if frame.is_retry() {
            self.last_retry = frame.no();
        }
        if is_exchange && let Some(dossier) = self.dossiers.get_mut(usize::from(da)) {
            self.bus.masters.outputs(sa, frame.data());
            dossier.master = Some(sa);
            dossier.outputs.set(frame);
        }
        self.rules.request(&Turn { frame, address: da, master: sa, station, is_exchange }, &self.bus);
    }

    #[inline(always)]
    fn reply(&mut self, frame: &Frame<'_>, sa: u8, da: u8, idle_bits: Option<u64>) {
        self.bus.cycles.reply(frame, sa, idle_bits.is_some(), &self.bus.statistics);
        let is_exchange = frame.service() == Some(Service::DataExchange) && frame.kind() != Kind::Refusal;
        let is_unmet = frame.slave().is_some() && self.slave(sa).is_none();
        if !is_exchange || is_unmet || frame.is_empty_sd2() {
            self.service(&frame.aside(), da, sa);
        }
        if sa == da || frame.request().is_none() {
            self.unasked_reply(&frame.aside(), sa, da, idle_bits);
        } else {
            self.last_reply = Some(LastReply { no: frame.no(), sa, da, kind: frame.kind() });
        }
        let Some(station) = self.bus.statistics.station(sa) else { return };
        if let Some(dossier) = self.dossiers.get_mut(usize::from(sa)) {
            dossier.state(Mark::of(frame), station.state);
            if is_exchange {
                self.bus.masters.exchanged(da);
                dossier.inputs.set(frame);
            }
        }
        self.rules.reply(&Turn { frame, address: sa, master: da, station, is_exchange }, &self.bus);
    }

    /// A reply with no request of its own may come from a second device at that address.
    #[cold]
    fn unasked_reply(&mut self, frame: &Frame<'_>, sa: u8, da: u8, idle_bits: Option<u64>) {
        let is_slave = frame.control().is_some_and(|control| control.station_type() == StationType::Slave);
        if sa == da && is_slave {
            self.second_reply(frame, sa, None);
        } else if self.last_reply == Some(LastReply { no: FrameNo(frame.no().0 - 1), sa, da, kind: frame.kind() }) {
            self.second_reply(frame, sa, idle_bits);
        }
    }

    #[cold]
    fn stray_acknowledge(&mut self, frame: &Frame<'_>, idle_bits: Option<u64>) {
        self.bus.cycles.stray_acknowledge();
        if let Some(last) = self.last_reply.filter(|last| last.kind == Kind::Ack && last.no.0 + 1 == frame.no().0) {
            self.second_reply(frame, last.sa, idle_bits);
        }
    }

    fn second_reply(&mut self, frame: &Frame<'_>, address: u8, idle_bits: Option<u64>) {
        let has_room_for_request = idle_bits.is_some_and(|bits| bits >= SHORTEST_REQUEST_BITS);
        if has_room_for_request || frame.flags().has(Flags::LOST_BEFORE) {
            return;
        }
        // Two replies to a request and its retry come from one slow device.
        if self.last_retry > FrameNo(0) && self.last_retry.0 + 2 == frame.no().0 {
            self.bus.cycles.late_reply(Mark::of(frame), address);
        } else {
            self.rules.second_reply(frame, address);
        }
    }

    /// Anything but plain cyclic data, between this master and the station at `address`.
    #[cold]
    fn service(&mut self, frame: &Frame<'_>, master: u8, address: u8) {
        if frame.kind() == Kind::Request(Service::GlobalControl) && self.bus.masters.global_control(frame) {
            self.bus.interruptions.last_new_start = frame.no();
        }
        let reply_control = frame.control().filter(|control| !control.is_request());
        if reply_control.is_some_and(|control| control.station_type() != StationType::Slave) {
            self.bus.turns.sign(Mark::of(frame), address);
        }
        if let Some(dossier) = self.dossiers.get_mut(usize::from(address)) {
            dossier.service(frame, master);
        }
        self.rules.service(frame, address, &self.bus);
    }

    /// The counts and times so far.
    pub fn statistics(&self) -> &Statistics {
        &self.bus.statistics
    }

    /// What is known of the slave at this address.
    #[inline]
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

    /// HSA, as far as the frames show it.
    pub fn highest_address(&self) -> Option<u8> {
        self.bus.statistics.highest_address().or(self.bus.masters.highest_address())
    }

    /// The last Set_Prm that has locked this slave.
    pub fn parameters(&self, address: u8) -> Option<Parameters<'_>> {
        Parameters::parse(&self.dossier(address)?.parameters.data)
    }

    #[inline]
    pub(super) fn dossier(&self, address: u8) -> Option<&Dossier> {
        self.dossiers.get(usize::from(address))
    }

    /// The user's names of stations, and for the others the name of their model.
    pub fn names(&self, description: &Description) -> Names {
        let models = (0..BROADCAST).filter_map(|address| Some((address, self.slave(address)?.model()?.to_owned())));
        models.chain(description.names.clone()).collect()
    }

    /// What is wrong so far: the verdict, the causes, and the findings that those explain.
    pub fn assessment(&self, description: &Description) -> Assessment {
        let case = self.case(description);
        causes::assess(&case, self.rules.findings(&case))
    }

    /// The findings alone, the worst first.
    pub fn findings(&self, description: &Description) -> Vec<Finding> {
        self.rules.findings(&self.case(description))
    }

    fn case<'a>(&'a self, description: &'a Description) -> Case<'a> {
        let statistics = &self.bus.statistics;
        Case {
            bus: &self.bus,
            statistics,
            dossiers: &self.dossiers,
            catalog: &self.catalog,
            description,
            names: self.names(description),
            complete: !description.leaves_frames_out(),
            exact: statistics.timebase().clock() == Clock::BitTimes && !statistics.has_estimated_times(),
        }
    }
}
