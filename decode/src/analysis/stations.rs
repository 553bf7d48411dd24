//! Books each frame to the stations that it speaks of.

use super::polling::Polling;
use super::ring::Ring;
use super::station::Change;
use super::{Mark, Role, State, Station};
use crate::protocol::fdl::{BROADCAST, Message, StationType, Telegram, header_len};
use crate::protocol::{BusParameters, Frame, FrameNo, Kind, Service};
use crate::record::Flags;
use crate::time::Timebase;

/// One request can go astray on any bus.
const MISSES_UNTIL_LOST: u32 = 2;

/// A request whose reply is due.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Awaited {
    no: FrameNo,
    end_bits: u64,
    sa: u8,
    da: u8,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Stations {
    /// By address; there is none for the broadcast address.
    table: Box<[Station; BROADCAST as usize]>,
    ring: Ring,
    awaited: Option<Awaited>,
    /// The last token, with its frame number.
    last_token: (FrameNo, u8, u8),
    /// The addresses of the last request that was no poll.
    pub(super) last_request: (u8, u8),
    polling: Polling,
    /// The latest change of each station, until somebody takes them.
    pub(super) changes: Vec<(u8, Change)>,
    /// The latest that each master has announced.
    pub(super) announced: Vec<BusParameters>,
    /// The highest address after which a GAP poll has gone on at 0.
    pub(super) highest_address: Option<u8>,
}

impl Stations {
    pub(super) fn new() -> Self {
        let table = Box::new(std::array::from_fn(|address| Station::new(address as u8)));
        Self {
            table,
            ring: Ring::new(),
            awaited: None,
            last_token: Default::default(),
            last_request: (0, 0),
            polling: Polling::default(),
            changes: Vec::new(),
            announced: Vec::new(),
            highest_address: None,
        }
    }

    pub(super) fn all(&self) -> &[Station] {
        &*self.table
    }

    #[inline(always)]
    fn at(&mut self, address: u8) -> Option<&mut Station> {
        self.table.get_mut(usize::from(address))
    }

    #[inline(always)]
    pub(super) fn observe(&mut self, frame: &Frame<'_>, timebase: &Timebase) {
        if frame.flags().has(Flags::LOST_BEFORE) {
            self.interrupt(Mark::of(frame));
        }
        match (frame.kind(), frame.telegram()) {
            (Kind::Request(service), Ok(Telegram::Message(request))) => {
                self.silence(frame.is_retry());
                self.request(frame, &request, service, timebase);
            }
            (_, Ok(Telegram::Token { sa, da })) => {
                self.silence(false);
                self.token(frame, sa, da, timebase);
                self.check_polling(frame, timebase);
            }
            (_, Ok(_)) => self.reply(frame, timebase),
            (_, Err(_)) => self.damage(&frame.aside()),
        }
    }

    /// No time is measured across frames that the capture lost.
    #[cold]
    fn interrupt(&mut self, now: Mark) {
        self.awaited = None;
        for station in self.table.iter_mut() {
            (station.last_exchange_bits, station.last_token_bits, station.misses) = (None, None, 0);
            station.last_polled = 0;
            if !station.is_unpolled {
                station.last_asked = now;
            }
        }
    }

    /// The master goes on, so a request that is still open got no reply.
    #[inline(always)]
    fn silence(&mut self, retrying: bool) {
        let Some(awaited) = self.awaited.take() else { return };
        let Some(station) =
            self.table.get_mut(usize::from(awaited.da)).filter(|station| station.state != State::NoReply)
        else {
            return;
        };
        station.misses = station.misses.saturating_add(1);
        if station.misses >= MISSES_UNTIL_LOST && !retrying && station.state != State::InRing {
            station.lose(awaited.no, &mut self.changes);
        }
    }

    #[inline(always)]
    fn take_turn(&mut self, address: u8) {
        self.ring.active(address);
        if let Some(master) = self.at(address) {
            (master.role, master.state, master.proven) = (Role::Master, State::InRing, true);
        }
    }

    #[inline(always)]
    fn request(&mut self, frame: &Frame<'_>, request: &Message<'_>, service: Service, timebase: &Timebase) {
        let Message { sa, da, control, .. } = *request;
        self.take_turn(sa);
        if sa == da {
            return;
        }
        self.awaited = control.expects_reply().then(|| Awaited { no: frame.no(), end_bits: frame.end_bits(), sa, da });
        if service == Service::FdlStatus {
            return self.gap_poll(sa, da);
        }
        let Some(station) = self.table.get_mut(usize::from(da)) else {
            if service == Service::Other {
                self.broadcast(&frame.aside(), timebase);
            }
            return;
        };
        self.last_request = (sa, da);
        station.addressed_for_dp |= service.addresses_dp_slave();
        let is_exchange = service == Service::DataExchange;
        if is_exchange || station.master == Some(sa) {
            if station.master != Some(sa) || station.is_unpolled {
                if station.master.is_none() {
                    station.first_exchange = frame.no();
                }
                station.master = Some(sa);
                station.is_unpolled = false;
                self.polling.watch(da);
            }
            station.last_asked = Mark::of(frame);
        }
        if frame.is_retry() {
            station.count_retry(frame.repeats_intact());
        } else {
            station.retries_in_a_row = 0;
        }
        if frame.repeats_intact() {
            return;
        }
        station.counters.first_contacts += u64::from(control.is_first_contact());
        if frame.shows_drop_out() && station.state == State::DataExchange {
            station.lose(frame.no(), &mut self.changes);
        }
        if is_exchange {
            station.outputs = Some(request.data.len() as u8);
            if let Some(last) = station.last_exchange_bits.replace(frame.time_bits()) {
                station.cycle.add(timebase.ticks_between(last, frame.time_bits()), frame.no());
            }
            self.check_polling(frame, timebase);
        } else if service == Service::SetPrm {
            station.parameterised(request.data);
        }
    }

    /// Only the master with the highest address polls up to HSA, and it goes on at 0 from there.
    #[inline(always)]
    fn gap_poll(&mut self, sa: u8, da: u8) {
        let Some(master) = self.at(sa) else { return };
        let before = std::mem::replace(&mut master.last_polled, da);
        if da == 0 && before > sa {
            self.highest_address = self.highest_address.max(Some(before));
        }
    }

    #[cold]
    fn broadcast(&mut self, frame: &Frame<'_>, timebase: &Timebase) {
        let Some(parameters) = frame.message().and_then(|message| BusParameters::parse(&message)) else { return };
        if timebase.baud_at(frame.time_bits()).is_none_or(|baud| baud == parameters.baud) {
            self.announced.retain(|earlier| earlier.master != parameters.master && earlier.baud == parameters.baud);
            self.announced.push(parameters);
            self.announced.sort_by_key(|parameters| parameters.master);
        }
    }

    #[inline(always)]
    fn check_polling(&mut self, frame: &Frame<'_>, timebase: &Timebase) {
        if self.polling.is_due(frame.no()) {
            self.find_unpolled(Mark::of(frame), timebase);
        }
    }

    #[cold]
    fn find_unpolled(&mut self, now: Mark, timebase: &Timebase) {
        let overdue = self.polling.check(&*self.table, now.no, now.time_bits, timebase);
        for address in overdue.iter() {
            if let Some(station) = self.table.get_mut(usize::from(address)) {
                station.become_unpolled(&mut self.changes);
            }
        }
    }

    #[inline(always)]
    fn token(&mut self, frame: &Frame<'_>, sa: u8, da: u8, timebase: &Timebase) {
        let repeated = sa != da && self.last_token == (FrameNo(frame.no().0 - 1), sa, da);
        self.last_token = (frame.no(), sa, da);
        if repeated {
            return;
        }
        if self.ring.pass(sa, da) {
            self.take_turn(sa);
        }
        let (table, losses) = (&mut self.table, &mut self.changes);
        self.ring.skip(sa, da, |address| {
            table.get_mut(usize::from(address)).map_or((), |lost| lost.lose(frame.no(), losses))
        });
        let Some(receiver) = self.at(da) else { return };
        if let Some(last) = receiver.last_token_bits.replace(frame.time_bits()) {
            receiver.rotation.add(timebase.ticks_between(last, frame.time_bits()), frame.no());
        }
    }

    #[inline(always)]
    fn reply(&mut self, frame: &Frame<'_>, timebase: &Timebase) {
        self.awaited = None;
        let Some(station) = frame.sa().and_then(|sa| self.at(sa)) else { return };
        if let Some(control) = frame.control() {
            station.proven = true;
            if control.station_type() != StationType::Slave {
                station.role = Role::Master;
            }
        }
        if let Some(bits) = frame.reply_bits() {
            station.longest_reply_bits = station.longest_reply_bits.max(Some(bits));
            station.reply.add(timebase.ticks_between(frame.time_bits() - bits, frame.time_bits()), frame.no());
        }
        station.replied(frame);
    }

    /// A damaged frame after a request is its reply, unless it reads or is timed like the master going on.
    #[cold]
    fn damage(&mut self, frame: &Frame<'_>) {
        let bytes = frame.bytes();
        self.polling.count_damage();
        if frame.is_retry() {
            return self.damaged_retry(frame);
        }
        let Some(awaited) = self.awaited else { return };
        let claimed_source = bytes.get(header_len(bytes) + 1).map(|sa| sa & 0x7F);
        let Some(station) = self.at(awaited.da) else { return };
        let delay_bits = frame.time_bits().saturating_sub(awaited.end_bits);
        let late = station.longest_reply_bits.is_some_and(|longest| delay_bits > longest.saturating_mul(2));
        if late || claimed_source == Some(awaited.sa) {
            return self.silence(true);
        }
        station.counters.damaged_replies += 1;
        self.awaited = None;
    }

    #[cold]
    fn damaged_retry(&mut self, frame: &Frame<'_>) {
        self.silence(true);
        let (sa, da) = self.last_request;
        self.awaited = Some(Awaited { no: frame.no(), end_bits: frame.end_bits(), sa, da });
        if let Some(station) = self.at(da) {
            station.count_retry(true);
        }
    }
}
