//! A slave's DP-V1 connection to its class 1 master: records and alarms.

use std::collections::VecDeque;

use pbscope_decode::protocol::dpv1;
use pbscope_decode::protocol::fdl::Message;

use super::records::{Application, Refusal, Work};
use super::{ACK, Answer};
use crate::draft::Alarm;
use crate::trace::{self, Step, Trace};

/// Alarms past this many that wait are dropped.
const MAX_ALARMS: usize = 32;
const COMING: u8 = 1;

#[derive(Debug, Default)]
pub(super) struct Ms1 {
    /// The slot, the type and the specifier of each. Only the first is shown until it is acknowledged.
    alarms: VecDeque<[u8; 3]>,
    sequence: u8,
    work: Option<Work>,
    /// The response that waits for a poll.
    offered: Option<Vec<u8>>,
}

impl Ms1 {
    /// Returns whether the diagnosis changes.
    pub(super) fn raise(&mut self, alarm: Alarm, module: u8) -> bool {
        if self.alarms.len() < MAX_ALARMS {
            let detail = if alarm == Alarm::Diagnostic { COMING } else { 0 };
            self.alarms.push_back([module + 1, alarm as u8, self.sequence << 3 | detail]);
            self.sequence = (self.sequence + 1) % 32;
        }
        self.alarms.len() == 1
    }

    pub(super) fn alarm_block(&self) -> Option<[u8; 4]> {
        self.alarms.front().map(|&[slot, kind, specifier]| [4, kind, slot, specifier])
    }

    /// The alarms wait for the next start.
    pub(super) fn close(&mut self) {
        (self.work, self.offered) = (None, None);
    }

    pub(super) fn run(&mut self, now: u64, trace: &mut Trace) {
        if let Some(work) = self.work.take_if(|work| work.done_at <= now) {
            self.offered = Some(work.finish(trace));
        }
    }

    /// Also returns whether the next alarm has come into the diagnosis.
    pub(super) fn serve(
        &mut self,
        request: &Message<'_>,
        application: &mut Application,
        now: u64,
        trace: &mut Trace,
    ) -> (Answer, bool) {
        let Some(&function) = request.data.first() else {
            return (Answer::Data(self.offered.take().unwrap_or_default()), false);
        };
        self.close();
        if let [dpv1::ALARM_ACK, alarm @ ..] = request.data {
            trace.note(now, trace::ALARM_ACK, Step::Indication, request.sa);
            let is_known = self.alarms.pop_front_if(|first| first == alarm).is_some();
            let response = if is_known { request.data.to_vec() } else { Refusal::StateConflict.to_pdu(function) };
            self.work = Some(Work { done_at: now, service: trace::ALARM_ACK, master: request.sa, response });
            return (ACK, is_known && !self.alarms.is_empty());
        }
        self.work = application.start(request.data, (request.sa, 1), now, trace);
        self.offered = self.work.is_none().then(|| Refusal::NotSupported.to_pdu(function));
        (ACK, false)
    }
}
