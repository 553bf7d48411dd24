//! A master: the FDL state machine that holds the token and runs message cycles for the layer above.

mod class1;
mod class2;
mod ms1;
mod ring;
mod user;

use pbscope_decode::protocol::AddressSet;
use pbscope_decode::protocol::fdl::{BROADCAST, Control, Function, Message, StationType, Status, Telegram};
use rand_pcg::Pcg32;

use crate::draft::{self, Draft};
use crate::parameters::{BusParameters, MIN_TSDR};
use crate::trace::{SDN, SRD, Step, Trace};
use crate::wire::end_of;
use crate::{Order, StationState, StationStatus};
use ring::Ring;
use user::{Job, User};

const TOKEN_ATTEMPTS: u8 = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
enum State {
    /// Without the token. It claims one when the bus stays silent.
    Waiting,
    /// Answers a status request.
    Answering(Vec<u8>),
    /// Sends the token to itself once more.
    Claiming,
    /// Has the token and is free to send.
    Holding,
    /// Has asked one of its slaves.
    AwaitingSlave { slave: u8, request: Vec<u8>, retries_left: u8 },
    /// Has polled this address of its GAP.
    AwaitingStatus(u8),
    /// Has passed the token and listens for the successor.
    Passing { attempts: u8 },
}

/// One visit of the token.
#[derive(Clone, Copy, Debug, Default)]
struct Turn {
    received: Option<u64>,
    hold_until: u64,
    sent_any: bool,
    slaves_done: bool,
    gap_polled: bool,
    /// After a claim, the whole GAP is polled before anything else.
    sweeping: bool,
}

#[derive(Debug)]
pub(crate) struct Master {
    address: u8,
    bus: BusParameters,
    state: State,
    due: u64,
    turn: Turn,
    ring: Ring,
    /// The stations whose last message cycle has succeeded, and those of them whose next frame count bit is set.
    operational: AddressSet,
    count_bits: AddressSet,
    user: User,
}

impl Master {
    /// One that is yet to be given its project and its power.
    pub(crate) fn new(plan: &draft::Master, bus: BusParameters, random: Pcg32) -> Self {
        Self {
            address: plan.address,
            bus,
            state: State::Waiting,
            due: u64::MAX,
            turn: Turn::default(),
            ring: Ring::new(plan.address, bus),
            operational: AddressSet::default(),
            count_bits: AddressSet::default(),
            user: User::new(plan.class, bus, random),
        }
    }

    pub(crate) fn class(&self) -> u8 {
        self.user.class()
    }

    pub(crate) fn take_project(&mut self, plan: &draft::Master, draft: &Draft, bus: BusParameters, now: u64) {
        self.bus = bus;
        self.ring.set_parameters(bus);
        self.user.take_project(plan, draft, bus, now);
    }

    pub(crate) fn obey(&mut self, order: Order, now: u64) {
        self.user.obey(order, now);
    }

    pub(crate) fn set_clear(&mut self, is_clear: bool, now: u64) {
        self.user.set_clear(is_clear, now);
    }

    pub(crate) fn status(&self, now: u64) -> StationStatus {
        let mut status = self.user.status(now);
        status.has_token = !matches!(self.state, State::Waiting | State::Answering(_) | State::Passing { .. });
        match self.ring.standing() {
            StationType::MasterInRing => {}
            StationType::MasterReady => status.state = StationState::Ready,
            _ => status.state = StationState::Listening,
        }
        status
    }

    /// Whether the token that it has just sent ends a turn, and is no claim or second try.
    pub(crate) fn has_had_a_turn(&self) -> bool {
        matches!(self.state, State::Passing { attempts: 1 }) || self.state == State::Holding && !self.turn.sweeping
    }

    pub(crate) fn lose_token(&mut self, now: u64) {
        self.wait(now);
    }

    fn enter(&mut self, state: State, due: u64) {
        (self.state, self.due) = (state, due);
    }

    fn wait(&mut self, now: u64) {
        self.enter(State::Waiting, now + self.bus.claim_timeout(self.address));
    }

    /// Sends a frame, and enters `next` for `pause` bit times after its end.
    fn send(&mut self, frame: Vec<u8>, now: u64, next: State, pause: u64) -> Option<Vec<u8>> {
        self.enter(next, end_of(&frame, now) + pause);
        Some(frame)
    }

    fn take_token(&mut self, now: u64) {
        let hold_until = self.turn.received.unwrap_or(now) + self.bus.target_rotation;
        self.turn = Turn { received: Some(now), hold_until, ..Turn::default() };
        self.enter(State::Holding, now + self.bus.idle);
    }

    fn use_token(&mut self, now: u64, trace: &mut Trace) -> Option<Vec<u8>> {
        let in_time = now < self.turn.hold_until;
        // With no time left, one high-priority cycle is still allowed.
        if !self.turn.sweeping && !self.turn.slaves_done && (in_time || !self.turn.sent_any) {
            let is_first = !std::mem::replace(&mut self.turn.sent_any, true);
            // The last turn may have run out just at the end of a round.
            match (0..=u8::from(is_first)).find_map(|_| self.user.next_job(now, in_time, trace)) {
                Some(job) => return self.start(&job, now, trace),
                None => self.turn.slaves_done = true,
            }
        }
        if (self.turn.sweeping || in_time && !self.turn.gap_polled)
            && let Some(address) = self.ring.next_gap_address(now)
        {
            self.turn.gap_polled = true;
            let poll = Message::new(self.address, address, Control::request(Function::FdlStatus, false, false), &[]);
            return self.send(poll.to_bytes(), now, State::AwaitingStatus(address), self.bus.slot);
        }
        self.pass_token(now, 1)
    }

    fn start(&mut self, job: &Job, now: u64, trace: &mut Trace) -> Option<Vec<u8>> {
        let (slave, (ssap, dsap)) = (job.slave, job.saps.unzip());
        let frame = |control| Message::new(self.address, slave, control, &job.data).with_saps(ssap, dsap).to_bytes();
        if slave == BROADCAST {
            trace.note(now, SDN, Step::Request, slave);
            let frame = frame(Control::request(job.function, false, false));
            return self.send(frame, now, State::Holding, self.bus.idle_after_broadcast);
        }
        trace.note(now, SRD, Step::Request, slave);
        // A station that has not answered gets single attempts.
        let counts = self.operational.contains(slave);
        let request = frame(Control::request(job.function, !counts || self.count_bits.contains(slave), counts));
        let retries_left = if counts { self.bus.retries } else { 0 };
        self.send(request.clone(), now, State::AwaitingSlave { slave, request, retries_left }, self.bus.slot)
    }

    /// Ends a message cycle; with `None` when the retries are used up.
    fn conclude(&mut self, slave: u8, reply: Option<&Telegram<'_>>, now: u64, trace: &mut Trace) {
        self.count_bits.set(slave, self.operational.contains(slave) && !self.count_bits.contains(slave));
        self.operational.set(slave, reply.is_some());
        trace.note(now, SRD, Step::outcome(reply.is_some()), slave);
        self.user.conclude(reply, now, trace);
    }

    fn pass_token(&mut self, now: u64, attempts: u8) -> Option<Vec<u8>> {
        let successor = self.ring.successor();
        let token = Telegram::Token { da: successor, sa: self.address }.to_bytes();
        if successor != self.address {
            return self.send(token, now, State::Passing { attempts }, self.bus.slot);
        }
        self.take_token(end_of(&token, now));
        Some(token)
    }

    fn hear_without_token(&mut self, frame: Option<&Telegram<'_>>, now: u64) {
        self.wait(now);
        match frame {
            Some(&Telegram::Token { sa, da }) if self.ring.hear_token(sa, da) => self.take_token(now),
            Some(Telegram::Message(request))
                if request.da == self.address && request.control.function() == Some(Function::FdlStatus) =>
            {
                let answer = request.reply(Control::response(self.ring.standing(), Status::Ok), &[]);
                self.enter(State::Answering(answer.to_bytes()), now + MIN_TSDR);
            }
            _ => {}
        }
    }

    pub(crate) fn due(&self) -> u64 {
        self.due
    }

    pub(crate) fn act(&mut self, now: u64, trace: &mut Trace) -> Option<Vec<u8>> {
        match std::mem::replace(&mut self.state, State::Holding) {
            State::Waiting => {
                self.ring.claim();
                let token = Telegram::Token { da: self.address, sa: self.address };
                self.send(token.to_bytes(), now, State::Claiming, self.bus.idle)
            }
            State::Claiming => {
                let token = self.pass_token(now, 1);
                self.turn.sweeping = true;
                token
            }
            State::Answering(answer) => self.send(answer, now, State::Waiting, self.bus.claim_timeout(self.address)),
            State::Holding | State::AwaitingStatus(_) => self.use_token(now, trace),
            State::AwaitingSlave { slave, retries_left: 0, .. } => {
                self.conclude(slave, None, now, trace);
                self.use_token(now, trace)
            }
            State::AwaitingSlave { slave, request, retries_left } => {
                let next = State::AwaitingSlave { slave, request: request.clone(), retries_left: retries_left - 1 };
                self.send(request, now, next, self.bus.slot)
            }
            State::Passing { attempts: TOKEN_ATTEMPTS.. } => {
                self.ring.drop_successor();
                self.pass_token(now, 1)
            }
            State::Passing { attempts } => self.pass_token(now, attempts + 1),
        }
    }

    pub(crate) fn hear(&mut self, frame: Option<&Telegram<'_>>, now: u64, trace: &mut Trace) {
        let is_for_me = |message: &Message<'_>| !message.control.is_request() && message.da == self.address;
        match (&self.state, frame) {
            (&State::AwaitingSlave { slave, .. }, Some(reply))
                if matches!(reply, Telegram::Message(m) if is_for_me(m) && m.sa == slave)
                    || *reply == Telegram::Ack =>
            {
                self.conclude(slave, Some(reply), now, trace);
                self.enter(State::Holding, now + self.bus.idle);
            }
            (&State::AwaitingStatus(polled), Some(Telegram::Message(reply)))
                if is_for_me(reply) && reply.sa == polled =>
            {
                if matches!(reply.control.station_type(), StationType::MasterReady | StationType::MasterInRing) {
                    self.ring.admit(polled, now);
                }
                self.enter(State::Holding, now + self.bus.idle);
            }
            // A damaged frame, or a reply that comes too late, says nothing of the token.
            (State::Holding | State::AwaitingSlave { .. } | State::AwaitingStatus(_), late)
                if late.is_none_or(|late| {
                    matches!(late, Telegram::Message(m) if is_for_me(m)) || *late == Telegram::Ack
                }) =>
            {
                self.due = now + self.bus.idle;
            }
            // Whoever else sends has the token.
            _ => self.hear_without_token(frame, now),
        }
    }

    pub(crate) fn restart(&mut self, now: u64) {
        (self.turn, self.ring) = (Turn::default(), Ring::new(self.address, self.bus));
        self.operational = AddressSet::default();
        self.user.restart(now);
        self.wait(now);
    }
}
