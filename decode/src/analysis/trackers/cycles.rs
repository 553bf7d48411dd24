//! Follows each message cycle: whether its request was answered, and whose frame was damaged if it was not.

use std::collections::VecDeque;

use super::absence::{Absence, DamageSpan};
use super::attribution::{self, Place};
use super::link::{DamageCount, Link, ReplyKind};
use super::log_rate::LogRate;
use crate::analysis::evidence::Evidence;
use crate::analysis::{Mark, State, Statistics};
use crate::protocol::fdl::{BROADCAST, Control, Format, Remains};
use crate::protocol::{AddressSet, Echoes, Frame, FrameNo, Kind, STRAY_BYTES, Service};
use crate::time::CHARACTER_BITS;

/// No master waits less for a reply.
const SHORTEST_SLOT_BITS: u64 = 52;
/// The slot time to reckon with until the bus shows its own.
const USUAL_SLOT_BITS: u64 = 100;
/// An absence is noticed up to a cycle after it began, so this much of the latest damage is kept.
const RECENT_DAMAGE: usize = 64;
/// A reply that comes within so many frames after the master went on is late, and not meant for another request.
const FRAMES_FOR_A_LATE_REPLY: u64 = 4;
/// Tsyn, the silence before every request and token.
const SYNC_BITS: u64 = 33;
const POLL: Control = Control(0x49);

/// A request whose reply is due.
#[derive(Clone, Copy, Debug)]
pub(super) struct Request {
    mark: Mark,
    bytes: u8,
    pub(super) master: u8,
    pub(super) address: u8,
    /// `None` if the request is damaged, so that its addresses are only presumed.
    pub(super) service: Option<Service>,
    control: Control,
    is_retry: bool,
}

/// The message cycles of all addresses.
#[derive(Clone, Debug)]
pub(in crate::analysis) struct MessageCycles {
    links: Box<[Link; 128]>,
    open: Option<Request>,
    /// The giver and the receiver of a token, until a request follows it.
    token_pass: Option<(u8, u8)>,
    /// The master whose turn it is.
    master: Option<u8>,
    /// The stations with an open absence.
    missing: AddressSet,
    log_rate: LogRate,
    /// All damage. The pieces of one collision count once.
    pub(in crate::analysis) damage: DamageCount,
    /// That part of it which has lost the shape of a frame.
    pub(in crate::analysis) collisions: Evidence,
    /// The last damage, unless it counts as a collision. A further piece makes it one.
    unbroken_start: Option<Mark>,
    recent_damage: VecDeque<FrameNo>,
    pub(in crate::analysis) last_damaged: FrameNo,
    last_place: Place,
}

impl Default for MessageCycles {
    fn default() -> Self {
        Self {
            links: Box::new(std::array::from_fn(|_| Link::default())),
            open: None,
            token_pass: None,
            master: None,
            missing: AddressSet::default(),
            log_rate: LogRate::default(),
            damage: DamageCount::default(),
            collisions: Evidence::default(),
            unbroken_start: None,
            recent_damage: VecDeque::new(),
            last_damaged: FrameNo(0),
            last_place: Place::Unknown,
        }
    }
}

impl MessageCycles {
    #[inline(always)]
    #[expect(clippy::indexing_slicing, reason = "the mask keeps the index within the table")]
    pub(in crate::analysis) fn link(&self, address: u8) -> &Link {
        &self.links[usize::from(address & 0x7F)]
    }

    #[inline(always)]
    #[expect(clippy::indexing_slicing, reason = "the mask keeps the index within the table")]
    fn link_mut(&mut self, address: u8) -> &mut Link {
        &mut self.links[usize::from(address & 0x7F)]
    }

    /// Every address with its traffic.
    pub(in crate::analysis) fn links(&self) -> impl Iterator<Item = (u8, &Link)> {
        (0..BROADCAST).zip(self.links.iter())
    }

    /// The share of frames that are damaged, leaving out `own` of the damaged ones.
    pub(in crate::analysis) fn background(&self, own: u64, statistics: &Statistics) -> f64 {
        let intact = statistics.frames() - statistics.damaged();
        let others = self.damage.all.saturating_sub(own);
        others as f64 / (intact + others).max(1) as f64
    }

    /// The damaged frames that came when a master had just given up waiting for some station.
    pub(in crate::analysis) fn overruns(&self) -> u64 {
        self.links.iter().map(|link| link.faults.overruns.count.all).sum()
    }

    /// This master's slot time: what it announces, or else the shortest that it was seen to wait.
    pub(in crate::analysis) fn slot_bits(&self, master: u8, statistics: &Statistics) -> Option<u64> {
        let announced = statistics.announced_parameters().find(|parameters| parameters.master == master);
        let waited = self.link(master).shortest_wait_bits.filter(|&bits| bits >= SHORTEST_SLOT_BITS);
        announced.map(|parameters| parameters.slot_bits.into()).or(waited)
    }

    #[inline(always)]
    fn count_sent(&mut self, sender: u8, frames: u64, bytes: u64) {
        let link = self.link_mut(sender);
        link.sent_frames += frames;
        link.sent_bytes += bytes;
    }

    #[inline(always)]
    pub(in crate::analysis) fn echoes(&mut self, echoes: Echoes) {
        self.count_sent(echoes.address, echoes.count, echoes.count * Echoes::BYTES);
    }

    /// Takes an intact request. `idle_bits` is the silence before it, if the times are exact.
    #[inline(always)]
    pub(in crate::analysis) fn request(&mut self, frame: &Frame<'_>, sa: u8, da: u8, idle_bits: Option<u64>) {
        self.master_goes_on(sa, idle_bits);
        self.count_sent(sa, 1, frame.bytes().len() as u64);
        self.token_pass = None;
        self.master = Some(sa);
        let Some(control) = frame.control().filter(|control| control.expects_reply()) else { return };
        if sa == da || da == BROADCAST {
            return;
        }
        let mark = Mark::of(frame);
        let service = frame.service();
        if service != Some(Service::FdlStatus) {
            if self.link(da).doubtful_fcb.is_some() || frame.is_retry() || frame.shows_drop_out() {
                self.request_after_trouble(&frame.aside(), da, control);
            }
            self.link_mut(da).last_request = mark;
        }
        let bytes = frame.bytes().len() as u8;
        self.open =
            Some(Request { mark, bytes, master: sa, address: da, service, control, is_retry: frame.is_retry() });
    }

    #[cold]
    fn request_after_trouble(&mut self, frame: &Frame<'_>, address: u8, control: Control) {
        let last_damaged = self.last_damaged;
        let link = self.link_mut(address);
        if frame.is_retry() || frame.shows_drop_out() {
            link.faults.setbacks += 1;
            link.faults.setbacks_after_damage += u64::from(last_damaged > link.last_request.no);
        }
        let Some(fcb) = link.doubtful_fcb.take() else { return };
        if control.is_first_contact() || frame.repeats_earlier() {
            link.faults.witnesses.replies_missed += 1;
        } else if control.fcv() && control.fcb() != fcb {
            link.faults.witnesses.replies_heard += 1;
        }
    }

    /// Takes a token from a master that is known to be in the ring.
    #[inline(always)]
    pub(in crate::analysis) fn token(&mut self, sa: u8, da: u8, idle_bits: Option<u64>) {
        self.master_goes_on(sa, idle_bits);
        self.count_sent(sa, 1, 3);
        self.token_pass = None;
        if sa != da {
            self.token_pass = Some((sa, da));
            self.link_mut(sa).token_passes += 1;
        }
        self.master = Some(da);
    }

    /// Takes a token from any other address. Right after damage it is likely a piece of that.
    #[cold]
    pub(in crate::analysis) fn unknown_token(&mut self, no: FrameNo, sa: u8, da: u8, idle_bits: Option<u64>) {
        let stands_apart = idle_bits.map_or(self.last_damaged.0 + 1 != no.0, |bits| bits >= SYNC_BITS);
        if stands_apart && sa != da && self.token_pass.is_none() && self.open.is_none() {
            self.token_pass = Some((sa, da));
            self.link_mut(sa).token_passes += 1;
        }
    }

    /// A master has sent an intact frame, so a request that is still open got no reply.
    #[inline(always)]
    fn master_goes_on(&mut self, master: u8, idle_bits: Option<u64>) {
        let Some(Request { master: asker, address, service, .. }) = self.open else { return };
        if let Some(waited) = idle_bits
            && self.link(master).shortest_wait_bits.is_none_or(|shortest| waited < shortest)
            && master == asker
            && service.is_some()
        {
            self.link_mut(master).shortest_wait_bits = Some(waited);
        }
        if self.is_known(address) {
            self.open_request_met_silence();
        } else {
            self.link_mut(address).was_empty = true;
        }
        self.open = None;
    }

    /// Whether a station is expected at this address. Most polls go to empty ones.
    #[inline(always)]
    fn is_known(&self, address: u8) -> bool {
        let link = self.link(address);
        link.is_used() || link.last_reply().is_some()
    }

    /// Apart from its caller, so that the usual case does not copy the request.
    #[cold]
    fn open_request_met_silence(&mut self) {
        if let Some(request) = self.open {
            self.silence(request);
        }
    }

    fn silence(&mut self, request: Request) {
        if request.service.is_none() {
            let link = self.link_mut(request.address);
            // A station that is away would have missed an intact request too.
            link.faults.witnesses.requests_missed += u64::from(link.faults.absences.standing().is_none());
            return;
        }
        let earlier_damage = self.damage_since(self.link(request.address).last_reply.no);
        self.missing.set(request.address, true);
        let link = self.link_mut(request.address);
        let last_reply = link.last_reply();
        link.is_settled = false;
        link.faults.silences += 1;
        link.faults.master = request.master;
        let new = Absence { last_reply, first_miss: request.mark, damage: earlier_damage, ..Absence::default() };
        let absence = link.faults.absences.open.get_or_insert(new);
        absence.last_miss = request.mark;
        absence.silences += 1;
        absence.missed_a_poll |= request.service == Some(Service::FdlStatus);
        absence.cycles += u64::from(!request.is_retry);
    }

    fn damage_since(&self, start: FrameNo) -> DamageSpan {
        let mut span = DamageSpan::default();
        for &no in self.recent_damage.iter().filter(|&&no| no > start) {
            span.add(no);
        }
        span
    }

    /// Takes an intact reply from `sa`.
    #[inline(always)]
    pub(in crate::analysis) fn reply(&mut self, frame: &Frame<'_>, sa: u8, is_exact: bool, statistics: &Statistics) {
        let is_expected = self.open.is_some_and(|request| request.address == sa && request.service.is_some());
        let needs_rate = !is_exact && self.log_rate.wants_votes();
        if !is_expected || !self.link(sa).is_settled || needs_rate {
            self.unusual_reply(&frame.aside(), sa, is_exact, statistics);
        }
        self.open = None;
        self.count_sent(sa, 1, frame.bytes().len() as u64);
        let link = self.link_mut(sa);
        link.last_reply = Mark::of(frame);
        if let Some(count) = link.replies.get_mut(ReplyKind::of(frame.service()) as usize) {
            *count += 1;
        }
    }

    #[cold]
    fn unusual_reply(&mut self, frame: &Frame<'_>, sa: u8, is_exact: bool, statistics: &Statistics) {
        let mark = Mark::of(frame);
        match self.open {
            Some(request) if request.service.is_none() => self.link_mut(sa).faults.witnesses.requests_heard += 1,
            Some(request) if request.address == sa => {
                if let Some(ns) = ns_between(request.mark, mark, statistics).filter(|_| !is_exact) {
                    self.log_rate.vote(request.bytes.into(), ns);
                }
            }
            _ if self.is_late_reply(frame, sa) => self.link_mut(sa).faults.late_replies.add(mark),
            Some(_) => self.link_mut(sa).faults.misplaced_replies += 1,
            None if self.answers_unreadable_request(frame, sa) => {
                self.link_mut(sa).faults.witnesses.requests_heard += 1;
            }
            None => {}
        }
        self.missing.set(sa, false);
        let link = self.link_mut(sa);
        link.is_settled = true;
        link.faults.first_reply.get_or_insert(mark);
        link.faults.absences.end(mark);
    }

    /// Whether a reply that nobody waits for answers a request that the master has just given up.
    fn is_late_reply(&self, frame: &Frame<'_>, sa: u8) -> bool {
        let Some(absence) = &self.link(sa).faults.absences.open else { return false };
        let is_soon = frame.no().0 - absence.last_miss.no.0 <= FRAMES_FOR_A_LATE_REPLY;
        is_soon && self.last_damaged < absence.last_miss.no && frame.kind() != Kind::Ack
    }

    /// Whether this reply follows damage in the master's turn, which must then have been a request to its sender.
    fn answers_unreadable_request(&self, frame: &Frame<'_>, sa: u8) -> bool {
        let follows_damage = self.last_damaged > FrameNo(0) && self.last_damaged.0 + 1 == frame.no().0;
        // A station that has just been given up may be answering late.
        let is_awaited = self.link(sa).faults.absences.open.is_some();
        follows_damage && matches!(self.last_place, Place::TurnOf(_)) && !is_awaited
    }

    /// A station has answered a retry twice: first, late, the request itself.
    pub(in crate::analysis) fn late_reply(&mut self, mark: Mark, address: u8) {
        self.link_mut(address).faults.late_replies.add(mark);
    }

    /// Takes an acknowledge whose request was not seen intact.
    #[cold]
    pub(in crate::analysis) fn stray_acknowledge(&mut self) {
        if let Some(request) = self.open.take_if(|request| request.service.is_none()) {
            self.link_mut(request.address).faults.witnesses.requests_heard += 1;
        }
    }

    /// Takes a damaged frame, and returns where it stood.
    #[cold]
    pub(in crate::analysis) fn damaged(
        &mut self,
        frame: &Frame<'_>,
        idle_bits: Option<u64>,
        statistics: &Statistics,
    ) -> Place {
        let mark = Mark::of(frame);
        let remains = Remains::read(frame.bytes());
        let follows_damage = self.last_damaged > FrameNo(0) && self.last_damaged.0 + 1 == mark.no.0;
        self.last_damaged = mark.no;
        // A collision leaves holes in the line's signal, at which the capture cuts it into pieces.
        let is_own_frame = remains.is_whole && (remains.format != Some(Format::Ack) || self.open.is_some());
        if follows_damage && !is_own_frame {
            self.open = None;
            if let Some(start) = self.unbroken_start.take() {
                self.collisions.add(start);
            }
            return self.last_place;
        }
        self.count_damage(mark, &remains, frame.bytes().len());
        let open = self.open.take();
        // No master gives up so soon, whatever address a collision has left in the header.
        let is_early = !remains.is_whole && idle_bits.is_some_and(|bits| bits < SHORTEST_SLOT_BITS);
        let answered = open.filter(|request| {
            let is_late = self.is_after_slot_time(request, mark, idle_bits, statistics);
            is_early || attribution::is_reply(request, frame.bytes(), &remains, is_late)
        });
        self.last_place = match answered {
            Some(request) => self.damaged_reply(request, mark, remains.is_whole),
            None => self.damaged_in_turn(frame, &remains, open, statistics),
        };
        if let Place::TurnOf(master) = self.last_place
            && follows_damage
        {
            self.link_mut(master).faults.damaged_in_runs.add(remains.is_whole);
        }
        self.last_place
    }

    fn count_damage(&mut self, mark: Mark, remains: &Remains, bytes: usize) {
        self.damage.add(remains.is_whole);
        let is_collision = !remains.is_whole && bytes > STRAY_BYTES;
        if is_collision {
            self.collisions.add(mark);
        }
        self.unbroken_start = (!is_collision).then_some(mark);
        if self.recent_damage.len() == RECENT_DAMAGE {
            self.recent_damage.pop_front();
        }
        self.recent_damage.push_back(mark.no);
        for address in self.missing.iter() {
            if let Some(absence) = &mut self.link_mut(address).faults.absences.open {
                absence.add_damage(mark.no);
            }
        }
    }

    /// Whether the frame at `mark` began when the master had given up waiting. False if the times cannot tell.
    fn is_after_slot_time(&self, request: &Request, mark: Mark, idle: Option<u64>, statistics: &Statistics) -> bool {
        let estimated = || {
            let bits = self.log_rate.baud()?.to_bits(ns_between(request.mark, mark, statistics)?);
            Some(bits.saturating_sub(u64::from(request.bytes) * CHARACTER_BITS))
        };
        let Some(idle_bits) = idle.or_else(estimated) else { return false };
        let slot_bits = self.slot_bits(request.master, statistics).unwrap_or_else(|| {
            // A station that has replied this slowly before shows that the master waits longer.
            let slowest = statistics.station(request.address).and_then(|station| station.longest_reply_bits);
            USUAL_SLOT_BITS.max(slowest.unwrap_or(0).saturating_mul(2))
        });
        idle_bits >= slot_bits - slot_bits / 8
    }

    fn damaged_reply(&mut self, request: Request, mark: Mark, is_whole: bool) -> Place {
        let is_known = self.is_known(request.address);
        let kind = ReplyKind::of(request.service);
        let link = self.link_mut(request.address);
        let successes = link.intact_replies(kind);
        link.faults.add_damaged(mark.no, is_whole);
        if let Some(absence) = &mut link.faults.absences.open {
            absence.garbled += 1;
        }
        if request.service.is_none() {
            link.faults.witnesses.requests_heard += 1;
        } else if let Some(streaks) = link.faults.garbled.get_mut(kind as usize) {
            streaks.hit(mark, is_whole, successes);
        }
        if request.service.is_some() && (request.control.fcv() || request.control.fcb()) {
            link.doubtful_fcb = Some(request.control.fcb());
        }
        if is_known { Place::ReplyOf(request.address) } else { Place::AfterPoll(request.address, request.master) }
    }

    /// Books a damaged frame to the master whose turn it is. `unanswered` is the request before it.
    fn damaged_in_turn(
        &mut self,
        frame: &Frame<'_>,
        remains: &Remains,
        unanswered: Option<Request>,
        statistics: &Statistics,
    ) -> Place {
        let mark = Mark::of(frame);
        if let Some(request) = unanswered.filter(|request| self.is_known(request.address)) {
            self.damage_after_silence(request, mark, remains.is_whole);
        }
        if let Some((giver, receiver)) = self.token_pass.take() {
            let link = self.link_mut(giver);
            let successes = link.token_passes.saturating_sub(link.faults.after_token.count.all + 1);
            link.faults.after_token.hit(mark, remains.is_whole, successes);
            link.faults.successor = receiver;
        }
        // The token that ended a turn may have been damaged too, so a whole frame's own word counts first.
        let is_master = |address: &u8| statistics.station(*address).is_some_and(|own| own.state == State::InRing);
        let Some(master) = remains.sa.filter(|_| remains.is_whole).filter(is_master).or(self.master) else {
            return Place::Unknown;
        };
        self.link_mut(master).faults.add_damaged(mark.no, remains.is_whole);
        self.presume_request(frame, remains, master);
        Place::TurnOf(master)
    }

    fn damage_after_silence(&mut self, request: Request, mark: Mark, is_whole: bool) {
        let successes = self.link(request.address).quiet_silences();
        self.silence(request);
        if request.service.is_none() {
            return;
        }
        let faults = &mut self.link_mut(request.address).faults;
        faults.overruns.hit(mark, is_whole, successes);
        if let Some(absence) = &mut faults.absences.open {
            absence.garbled += 1;
        }
    }

    /// If a damaged frame reads as a request to a known station, the next frame shows whether that one heard it.
    fn presume_request(&mut self, frame: &Frame<'_>, remains: &Remains, master: u8) {
        let (Some(address), Some(control)) = (remains.da, remains.control) else { return };
        // Polls mostly meet silence anyway.
        let is_poll = (control.0 ^ POLL.0).count_ones() <= 1;
        if !remains.is_whole || is_poll || !control.expects_reply() || address == master || !self.is_known(address) {
            return;
        }
        let link = self.link_mut(address);
        match link.doubtful_fcb.take() {
            Some(_) if frame.is_retry() => link.faults.witnesses.replies_missed += 1,
            Some(fcb) if remains.is_request(master, address, !fcb) => link.faults.witnesses.replies_heard += 1,
            _ => {}
        }
        let bytes = frame.bytes().len() as u8;
        let mark = Mark::of(frame);
        self.open = Some(Request { mark, bytes, master, address, service: None, control, is_retry: frame.is_retry() });
    }

    /// Nothing is concluded across frames that the capture has lost.
    pub(in crate::analysis) fn interrupt(&mut self) {
        self.open = None;
        self.token_pass = None;
        for link in self.links.iter_mut() {
            link.doubtful_fcb = None;
            link.shortest_wait_bits = None;
        }
    }
}

fn ns_between(from: Mark, to: Mark, statistics: &Statistics) -> Option<u64> {
    let timebase = statistics.timebase();
    timebase.span(timebase.ticks_between(from.time_bits, to.time_bits)).ns()
}
