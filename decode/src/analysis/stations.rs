//! Books each frame to the stations that it speaks of.

use super::ring::Ring;
use super::{Role, State, Station};
use crate::protocol::fdl::{BROADCAST, Message, StationType, Telegram, header_len};
use crate::protocol::{Frame, FrameNo, Kind, Service};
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
    /// The latest loss of each station, until somebody takes them.
    pub(super) losses: Vec<(u8, FrameNo)>,
}

impl Stations {
    pub(super) fn new() -> Self {
        let table = Box::new(std::array::from_fn(|address| Station::new(address as u8)));
        Self { table, ring: Ring::new(), awaited: None, last_token: Default::default(), losses: Vec::new() }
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
            self.interrupt();
        }
        match (frame.kind(), frame.telegram()) {
            (Kind::Request(service), Ok(Telegram::Message(request))) => {
                self.silence(frame.is_retry());
                self.request(frame, &request, service, timebase);
            }
            (_, Ok(Telegram::Token { sa, da })) => {
                self.silence(false);
                self.token(frame, sa, da, timebase);
            }
            (_, Ok(_)) => self.reply(frame, timebase),
            (_, Err(_)) => self.damage(frame.bytes(), frame.time_bits()),
        }
    }

    /// No time is measured across frames that the capture lost.
    #[cold]
    fn interrupt(&mut self) {
        self.awaited = None;
        for station in self.table.iter_mut() {
            (station.last_exchange_bits, station.last_token_bits, station.misses) = (None, None, 0);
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
            station.lose(awaited.no, &mut self.losses);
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
        let Some(station) = self.table.get_mut(usize::from(da)).filter(|_| service != Service::FdlStatus) else {
            return;
        };
        station.addressed_for_dp |= service.addresses_dp_slave();
        if frame.is_retry() {
            station.retries_in_a_row = if frame.repeats_intact() { station.retries_in_a_row + 1 } else { 1 };
            station.counters.retries += 1;
            station.counters.most_retries = station.counters.most_retries.max(station.retries_in_a_row);
        } else {
            station.retries_in_a_row = 0;
        }
        if frame.repeats_intact() {
            return;
        }
        station.counters.first_contacts += u64::from(control.is_first_contact());
        if frame.shows_drop_out() && station.state == State::DataExchange {
            station.lose(frame.no(), &mut self.losses);
        }
        if service == Service::DataExchange {
            station.outputs = Some(request.data.len() as u8);
            if let Some(last) = station.last_exchange_bits.replace(frame.time_bits()) {
                station.cycle.add(timebase.ticks_between(last, frame.time_bits()), frame.no());
            }
        } else if service == Service::SetPrm {
            station.parameterised(request.data);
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
        let (table, losses) = (&mut self.table, &mut self.losses);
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
    fn damage(&mut self, bytes: &[u8], time_bits: u64) {
        let Some(awaited) = self.awaited else { return };
        let claimed_source = bytes.get(header_len(bytes) + 1).map(|sa| sa & 0x7F);
        let Some(station) = self.at(awaited.da) else { return };
        let delay_bits = time_bits.saturating_sub(awaited.end_bits);
        let late = station.longest_reply_bits.is_some_and(|longest| delay_bits > longest.saturating_mul(2));
        if late || claimed_source == Some(awaited.sa) {
            return self.silence(true);
        }
        station.counters.damaged_replies += 1;
        self.awaited = None;
    }
}
