//! What is known about one address, and the rules by which a slave changes state.

use super::{Mark, Spread};
use crate::protocol::dp::{Diagnosis, Parameters};
use crate::protocol::{Frame, FrameNo, Kind, Service};
use crate::text::Text;

/// So many drop-outs of a station are remembered by frame; the count goes on.
const REMEMBERED_LOSSES: usize = 1000;

/// A station's part on the bus.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It holds the token, or says that it could.
    Master,
    /// It only answers.
    #[default]
    Slave,
}

/// What a station is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum State {
    /// It has stopped answering, or a master is left out of the ring.
    Lost,
    /// It has rejected its configuration.
    CfgFault,
    /// It has rejected its parameters.
    PrmFault,
    /// It has never answered.
    #[default]
    NoReply,
    /// It answers, but exchanges no data.
    Idle,
    /// It exchanges cyclic data.
    DataExchange,
    /// A master that takes its turn.
    InRing,
}

impl Role {
    /// The name in JSON.
    pub fn code(self) -> &'static str {
        match self {
            Self::Master => "master",
            Self::Slave => "slave",
        }
    }

    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(format!("role-{}", self.code()))
    }
}

impl State {
    /// The name in JSON.
    pub fn code(self) -> &'static str {
        match self {
            Self::Lost => "lost",
            Self::CfgFault => "cfg_fault",
            Self::PrmFault => "prm_fault",
            Self::NoReply => "no_reply",
            Self::Idle => "idle",
            Self::DataExchange => "data_exchange",
            Self::InRing => "in_ring",
        }
    }

    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(format!("state-{}", self.code()))
    }

    /// Tells it without colour.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::InRing => "◆",
            Self::DataExchange => "●",
            Self::Lost => "✖",
            Self::CfgFault => "▲",
            Self::PrmFault => "▼",
            Self::NoReply => "?",
            Self::Idle => "□",
        }
    }

    /// Whether somebody has to see to a station in this state.
    pub fn is_fault(self) -> bool {
        matches!(self, Self::Lost | Self::CfgFault | Self::PrmFault | Self::NoReply)
    }
}

/// How often something happened to a station.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Times that it went into [`State::Lost`].
    pub lost: u64,
    /// Requests to it with FCB set and FCV clear.
    pub first_contacts: u64,
    /// Repeated requests to it.
    pub retries: u64,
    /// The most retries of one request.
    pub most_retries: u64,
    /// Damaged frames in the place of its reply.
    pub damaged_replies: u64,
    /// Its UE, RR and RS replies.
    pub negative_replies: u64,
    /// Its Slave_Diag replies.
    pub diagnoses: u64,
}

/// What is known about one address.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Station {
    /// Its address.
    pub address: u8,
    /// Its part on the bus.
    pub role: Role,
    /// Its state at the last frame.
    pub state: State,
    /// Whether it has announced a diagnosis that no master has fetched yet.
    pub diagnosis_waiting: bool,
    /// Its latest reply to Slave_Diag.
    pub last_diagnosis: Option<FrameNo>,
    /// The ident number that it gave, or else the one that its master expects.
    pub ident: Option<u16>,
    /// Input bytes in the latest exchange.
    pub inputs: Option<u8>,
    /// Output bytes in the latest exchange.
    pub outputs: Option<u8>,
    /// How often things happened to it.
    pub counters: Counters,
    pub(super) cycle: Spread,
    pub(super) rotation: Spread,
    pub(super) reply: Spread,
    losses: Vec<FrameNo>,
    /// It has sent a frame with a right checksum, or keeps passing the token.
    pub(super) proven: bool,
    pub(super) addressed_for_dp: bool,
    gave_ident: bool,
    /// Requests in a row that met silence.
    pub(super) misses: u32,
    pub(super) retries_in_a_row: u64,
    pub(super) longest_reply_bits: Option<u64>,
    pub(super) last_exchange_bits: Option<u64>,
    pub(super) last_token_bits: Option<u64>,
    /// The master that has last sent it Data_Exchange, and that one's last request to it.
    pub(super) master: Option<u8>,
    pub(super) last_asked: Mark,
    pub(super) first_exchange: FrameNo,
    /// Its master has stopped asking it.
    pub(super) is_unpolled: bool,
    /// As a master: the last address of its GAP poll so far.
    pub(super) last_polled: u8,
}

/// A change of a station that no frame of its own shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    /// With the frame that shows it.
    Lost(FrameNo),
    Unpolled,
}

impl Station {
    pub(super) fn new(address: u8) -> Self {
        Self { address, ..Self::default() }
    }

    /// The times between Data_Exchange requests to it, retries left out. A source without times has none.
    pub fn cycle(&self) -> Option<&Spread> {
        self.cycle.measured().filter(|times| times.max() > 0)
    }

    /// The times between tokens passed to it, repeated tokens left out.
    pub fn rotation(&self) -> Option<&Spread> {
        self.rotation.measured().filter(|times| self.role == Role::Master && times.max() > 0)
    }

    /// The times from the end of a request to the start of its reply.
    pub fn reply_time(&self) -> Option<&Spread> {
        self.reply.measured()
    }

    /// The frames that show its first thousand drop-outs.
    pub fn losses(&self) -> &[FrameNo] {
        &self.losses
    }

    #[cold]
    pub(super) fn lose(&mut self, shown_by: FrameNo, news: &mut Vec<(u8, Change)>) {
        if !matches!(self.state, State::Lost | State::NoReply) {
            news.retain(|(address, _)| *address != self.address);
            news.push((self.address, Change::Lost(shown_by)));
            (self.state, self.diagnosis_waiting) = (State::Lost, false);
            self.counters.lost += 1;
            if self.losses.len() < REMEMBERED_LOSSES {
                self.losses.push(shown_by);
            }
        }
    }

    /// Whether it has exchanged data, and its master has since stopped asking it. Its state is then no longer
    /// [`State::DataExchange`].
    pub fn is_unpolled(&self) -> bool {
        self.is_unpolled
    }

    /// `continues` says that the request which it repeats has been seen, and so any retries before it.
    #[cold]
    pub(super) fn count_retry(&mut self, continues: bool) {
        self.retries_in_a_row = if continues { self.retries_in_a_row + 1 } else { 1 };
        self.counters.retries += 1;
        self.counters.most_retries = self.counters.most_retries.max(self.retries_in_a_row);
    }

    #[cold]
    pub(super) fn become_unpolled(&mut self, news: &mut Vec<(u8, Change)>) {
        news.retain(|(address, _)| *address != self.address);
        news.push((self.address, Change::Unpolled));
        self.is_unpolled = true;
        if self.state == State::DataExchange {
            self.state = State::Idle;
        }
    }

    #[cold]
    pub(super) fn parameterised(&mut self, data: &[u8]) {
        let Some(parameters) = Parameters::parse(data) else { return };
        if !self.gave_ident {
            self.ident = Some(parameters.ident);
        }
        if parameters.releases() && self.state == State::DataExchange {
            self.state = State::Idle;
        }
    }

    /// Takes in an intact reply of its own.
    #[inline(always)]
    pub(super) fn replied(&mut self, reply: &Frame<'_>) {
        self.misses = 0;
        let exchange = reply.service() == Some(Service::DataExchange);
        let state = match (reply.kind(), self.state) {
            (Kind::Refusal, state) => {
                self.counters.negative_replies += 1;
                if exchange && state == State::DataExchange { State::Idle } else { state }
            }
            _ if exchange => {
                self.inputs = Some(reply.data().len() as u8);
                self.diagnosis_waiting = reply.control().is_some_and(|control| control.is_high_priority_reply());
                State::DataExchange
            }
            (Kind::Response(Service::SlaveDiag), _) => {
                self.diagnosed(reply.data(), reply.no(), reply.is_first_diagnosis())
            }
            (_, state) => state,
        };
        // A master can be another one's slave too; its place in the ring is what counts.
        if self.state != State::InRing {
            self.state = if matches!(state, State::Lost | State::NoReply) { State::Idle } else { state };
        }
    }

    #[cold]
    fn diagnosed(&mut self, data: &[u8], no: FrameNo, first: bool) -> State {
        let Some(diagnosis) = Diagnosis::parse(data) else { return self.state };
        self.counters.diagnoses += 1;
        self.last_diagnosis = Some(no);
        (self.ident, self.gave_ident, self.diagnosis_waiting) = (Some(diagnosis.ident), true, false);
        let rejected = diagnosis.has(Diagnosis::PRM_FAULT | Diagnosis::CFG_FAULT);
        let starting = diagnosis.has(Diagnosis::PRM_REQ | Diagnosis::NOT_READY);
        match self.state {
            _ if rejected && first => State::Idle,
            _ if diagnosis.has(Diagnosis::PRM_FAULT) => State::PrmFault,
            _ if rejected => State::CfgFault,
            State::DataExchange if !starting => State::DataExchange,
            _ => State::Idle,
        }
    }
}
