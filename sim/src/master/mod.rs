//! A class 1 master: the FDL state machine that holds the token and runs message cycles.

mod dp;
mod ring;

use pbscope_decode::protocol::fdl::{Control, Function, Message, StationType, Status, Telegram};
use rand_pcg::Pcg32;

use crate::node::{Node, end_of};
use crate::parameters::BusParameters;
use crate::scenario;
use dp::{Job, Poller};
use ring::Ring;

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
    AwaitingSlave { request: Vec<u8>, retries_left: u8 },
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
    poller: Poller,
}

impl Master {
    pub(crate) fn new<'a>(
        address: u8,
        bus: BusParameters,
        slaves: impl Iterator<Item = &'a scenario::Slave>,
        random: Pcg32,
    ) -> Self {
        let (ring, poller) = (Ring::new(address, bus), Poller::new(address, bus, slaves, random));
        Self {
            address,
            bus,
            state: State::Waiting,
            due: bus.claim_timeout(address),
            turn: Turn::default(),
            ring,
            poller,
        }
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

    fn use_token(&mut self, now: u64) -> Option<Vec<u8>> {
        let in_time = now < self.turn.hold_until;
        // With no time left, one high-priority cycle is still allowed.
        if !self.turn.sweeping && !self.turn.slaves_done && (in_time || !self.turn.sent_any) {
            self.turn.sent_any = true;
            match self.poller.next_job(now) {
                Some(Job::Broadcast(frame)) => {
                    return self.send(frame, now, State::Holding, self.bus.idle_after_broadcast);
                }
                Some(Job::Request { frame, retries }) => {
                    let next = State::AwaitingSlave { request: frame.clone(), retries_left: retries };
                    return self.send(frame, now, next, self.bus.slot);
                }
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
                self.enter(State::Answering(answer.to_bytes()), now + self.bus.min_tsdr);
            }
            _ => {}
        }
    }
}

impl Node for Master {
    fn due(&self) -> Option<u64> {
        Some(self.due)
    }

    fn act(&mut self, now: u64) -> Option<Vec<u8>> {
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
            State::Holding | State::AwaitingStatus(_) => self.use_token(now),
            State::AwaitingSlave { retries_left: 0, .. } => {
                self.poller.conclude(None);
                self.use_token(now)
            }
            State::AwaitingSlave { request, retries_left } => {
                let next = State::AwaitingSlave { request: request.clone(), retries_left: retries_left - 1 };
                self.send(request, now, next, self.bus.slot)
            }
            State::Passing { attempts: TOKEN_ATTEMPTS.. } => {
                self.ring.drop_successor();
                self.pass_token(now, 1)
            }
            State::Passing { attempts } => self.pass_token(now, attempts + 1),
        }
    }

    fn hear(&mut self, frame: Option<&Telegram<'_>>, now: u64) {
        let is_reply = |message: &Message<'_>| !message.control.is_request() && message.da == self.address;
        match (&self.state, frame) {
            (State::AwaitingSlave { .. } | State::AwaitingStatus(_), None) => self.due = now + self.bus.idle,
            (State::AwaitingSlave { .. }, Some(reply))
                if matches!(reply, Telegram::Message(m) if is_reply(m)) || *reply == Telegram::Ack =>
            {
                self.poller.conclude(Some(reply));
                self.enter(State::Holding, now + self.bus.idle);
            }
            (&State::AwaitingStatus(polled), Some(Telegram::Message(reply))) if is_reply(reply) => {
                if matches!(reply.control.station_type(), StationType::MasterReady | StationType::MasterInRing) {
                    self.ring.admit(polled, now);
                }
                self.enter(State::Holding, now + self.bus.idle);
            }
            // Whoever else sends has the token.
            _ => self.hear_without_token(frame, now),
        }
    }

    fn restart(&mut self, now: u64) {
        (self.turn, self.ring) = (Turn::default(), Ring::new(self.address, self.bus));
        self.poller.restart();
        self.wait(now);
    }
}
