//! The layer above a master's FDL, which says what to send.

use std::collections::VecDeque;

use pbscope_decode::protocol::fdl::{Function, Telegram};
use pbscope_decode::protocol::ms2::Event;
use rand_pcg::Pcg32;

use super::class1::Controller;
use super::class2::Tool;
use crate::draft::{self, Draft};
use crate::parameters::BusParameters;
use crate::trace::Trace;
use crate::{Order, Outcome, StationStatus};

const REMEMBERED_OUTCOMES: usize = 100;
/// Orders past this many that wait for one slave are dropped.
pub(super) const MAX_WAITING: usize = 100;

/// One request.
pub(super) struct Job {
    pub(super) slave: u8,
    pub(super) function: Function,
    /// The master's and the slave's.
    pub(super) saps: Option<(u8, u8)>,
    pub(super) data: Vec<u8>,
}

/// What has come of the last DP-V1 requests.
#[derive(Debug, Default)]
pub(super) struct Journal(VecDeque<Outcome>);

impl Journal {
    pub(super) fn add(&mut self, time: std::time::Duration, slave: u8, event: Event) {
        if self.0.len() == REMEMBERED_OUTCOMES {
            self.0.pop_front();
        }
        self.0.push_back(Outcome { time, slave, event });
    }

    pub(super) fn outcomes(&self) -> Vec<Outcome> {
        self.0.iter().cloned().collect()
    }
}

#[derive(Debug)]
pub(super) enum User {
    Class1(Controller),
    Class2(Tool),
}

impl User {
    pub(super) fn new(class: u8, bus: BusParameters, random: Pcg32) -> Self {
        if class == 1 { Self::Class1(Controller::new(bus, random)) } else { Self::Class2(Tool::new(bus)) }
    }

    pub(super) fn class(&self) -> u8 {
        if matches!(self, Self::Class1(_)) { 1 } else { 2 }
    }

    pub(super) fn take_project(&mut self, plan: &draft::Master, draft: &Draft, bus: BusParameters, now: u64) {
        match self {
            Self::Class1(controller) => controller.take_project(plan, draft, bus, now),
            Self::Class2(tool) => tool.take_project(plan, bus),
        }
    }

    pub(super) fn restart(&mut self, now: u64) {
        match self {
            Self::Class1(controller) => controller.restart(now),
            Self::Class2(tool) => tool.restart(),
        }
    }

    /// `None` ends a turn. Requests of low priority wait unless the token has come `in_time`.
    pub(super) fn next_job(&mut self, now: u64, in_time: bool, trace: &mut Trace) -> Option<Job> {
        match self {
            Self::Class1(controller) => controller.next_job(now, in_time, trace),
            Self::Class2(tool) => in_time.then(|| tool.next_job(now, trace))?,
        }
    }

    /// Takes the reply to the last request; `None` when the retries are used up.
    pub(super) fn conclude(&mut self, reply: Option<&Telegram<'_>>, now: u64, trace: &mut Trace) {
        match self {
            Self::Class1(controller) => controller.conclude(reply, now, trace),
            Self::Class2(tool) => tool.conclude(reply, now, trace),
        }
    }

    pub(super) fn obey(&mut self, order: Order, now: u64) {
        match self {
            Self::Class1(controller) => controller.obey(order, now),
            Self::Class2(tool) => tool.obey(order),
        }
    }

    pub(super) fn set_clear(&mut self, is_clear: bool, now: u64) {
        if let Self::Class1(controller) = self {
            controller.set_clear(is_clear, now);
        }
    }

    /// As if the master were in the ring.
    pub(super) fn status(&self, now: u64) -> StationStatus {
        match self {
            Self::Class1(controller) => controller.status(),
            Self::Class2(tool) => tool.status(now),
        }
    }
}
