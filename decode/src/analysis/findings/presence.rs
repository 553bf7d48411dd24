//! Whether a station answers: drop-outs, silence, retries and refusals.

use super::{Case, Code, Damaged, Detail, Evidence, Findings, Loss, Mark, Rule, Severity, Turn, Variety};
use crate::analysis::trackers::BusState;
use crate::analysis::{Role, State, Station};
use crate::fields::choices;
use crate::protocol::fdl::StationType;
use crate::protocol::{Frame, Kind, Service};
use crate::text::Text;

/// The last of so many requests may still be waiting for its reply.
const REQUESTS_UNTIL_SILENT: u64 = 3;

/// The time from a station's last reply until it works as before.
#[derive(Clone, Copy, Debug)]
struct Outage {
    from: Mark,
    was_exchanging: bool,
    answers_again: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Presence {
    last_request: Mark,
    /// No reply has come since the last request.
    is_waiting: bool,
    was_exchanging: bool,
    /// The DP requests before its first reply to one.
    unanswered: Evidence,
    answers_dp: bool,
    /// Requests since its last reply whose frame count says that the master has had a reply to the one before.
    confident: u64,
    losses: Evidence,
    outage: Option<Outage>,
    longest_outage: Option<(Mark, Mark)>,
    lost_data: bool,
    retries: Evidence,
    /// Those that followed an intact reply.
    unheard: u64,
    retries_after_damage: u64,
    losses_after_damage: u64,
    refusals: Refusals,
}

#[derive(Clone, Debug, Default)]
struct Refusals {
    evidence: Evidence,
    words: Variety,
    of_dp: bool,
    of_exchange: bool,
    /// The refusals of DP by a station that calls itself a master.
    as_master: u64,
}

impl Rule<Station> for Presence {
    #[inline(always)]
    fn request(&mut self, turn: &Turn<'_, '_>, bus: &BusState) {
        if turn.frame.is_retry() || self.is_waiting || !self.answers_dp {
            self.unusual_request(&turn.frame.aside(), bus);
        }
        self.last_request = Mark::of(turn.frame);
        self.is_waiting = true;
    }

    #[inline(always)]
    fn reply(&mut self, turn: &Turn<'_, '_>, _bus: &BusState) {
        self.is_waiting = false;
        self.was_exchanging = turn.station.state == State::DataExchange;
        self.confident = 0;
        self.answers_dp |= turn.frame.service() != Some(Service::FdlStatus);
        if self.outage.is_some() {
            self.come_back(Mark::of(turn.frame));
        }
    }

    fn service(&mut self, frame: &Frame<'_>, _address: u8, _bus: &BusState) {
        if frame.kind() == Kind::Refusal {
            self.refusals.add(frame);
        }
    }

    /// A damaged retry.
    fn damaged(&mut self, damaged: &Damaged<'_, '_>, _bus: &BusState) {
        self.retries.add(Mark::of(damaged.frame));
        self.retries_after_damage += 1;
    }

    fn loss(&mut self, loss: &Loss, bus: &BusState) {
        self.losses.add(loss.shown_by);
        self.losses_after_damage += u64::from(bus.cycles.last_damaged > loss.last_reply.no);
        self.lost_data |= self.was_exchanging && !loss.follows_new_start;
        let new = Outage { from: loss.last_reply, was_exchanging: self.was_exchanging, answers_again: false };
        self.outage.get_or_insert(new).answers_again = false;
    }

    fn report(&self, station: &Station, case: &Case<'_>, findings: &mut Findings<'_>) {
        self.refusals.report(station, case, findings);
        if !case.complete {
            return;
        }
        if !self.answers_dp && self.unanswered.count > 0 && station.role == Role::Slave {
            self.report_silence(station, case, findings);
        } else {
            self.report_losses(station, case, findings);
            self.report_retries(station, case, findings);
        }
    }
}

impl Presence {
    #[cold]
    fn unusual_request(&mut self, frame: &Frame<'_>, bus: &BusState) {
        if frame.is_retry() {
            self.retries.add(Mark::of(frame));
            self.retries_after_damage += u64::from(bus.cycles.last_damaged > self.last_request.no);
            self.unheard += u64::from(frame.repeats_intact() && !self.is_waiting);
        } else if self.is_waiting {
            self.confident += u64::from(frame.control().is_some_and(|control| control.fcv()));
        }
        if !self.answers_dp && frame.service().is_some_and(Service::addresses_dp_slave) {
            self.unanswered.add(Mark::of(frame));
        }
    }

    #[cold]
    fn come_back(&mut self, now: Mark) {
        let Some(outage) = &mut self.outage else { return };
        outage.answers_again = true;
        if outage.was_exchanging && !self.was_exchanging {
            return;
        }
        let length = |(from, to): (Mark, Mark)| to.time_bits.saturating_sub(from.time_bits);
        let ended = (outage.from, now);
        if self.longest_outage.is_none_or(|longest| length(ended) >= length(longest)) {
            self.longest_outage = Some(ended);
        }
        self.outage = None;
    }

    fn report_silence(&self, station: &Station, case: &Case<'_>, findings: &mut Findings<'_>) {
        if self.unanswered.count < REQUESTS_UNTIL_SILENT {
            return;
        }
        let link = case.link(station.address);
        let garbled = link.faults.damaged.all;
        let mut detail = Detail::None;
        let (severity, summary, advice) = if self.confident >= 2 && garbled == 0 {
            (Severity::Info, "summary-no_reply-unseen", "unseen")
        } else if garbled * 2 >= self.unanswered.count {
            (Severity::Error, "summary-no_reply-garbled", "garbled")
        } else if link.last_reply().is_some()
            && link.faults.absences.standing().is_none_or(|absence| !absence.missed_a_poll)
        {
            detail = Detail::OnlyPolls;
            (Severity::Error, "summary-no_reply-dp", "dp")
        } else {
            (Severity::Error, "summary-no_reply", "silent")
        };
        if let Some(finding) = findings.raise(Code::NoReply, severity, Some(station.address), &self.unanswered, summary)
        {
            finding.advise(advice);
            finding.is_standing = true;
            finding.detail = detail;
        }
    }

    fn report_losses(&self, station: &Station, case: &Case<'_>, findings: &mut Findings<'_>) {
        let missing = self.outage.filter(|outage| !outage.answers_again);
        let severity = match missing {
            _ if self.lost_data => Severity::Error,
            // Only polls have met silence, or the master acts as if it had its replies.
            Some(outage) => Severity::warning_if(self.last_request > outage.from && self.confident < 2),
            None => Severity::Info,
        };
        let longest = self.longest_outage.and_then(|(from, to)| {
            let id = if self.losses.count == 1 { "summary-lost-for" } else { "summary-lost-longest" };
            Some(Text::new(id).with("time", case.between(from, to)?).with("when", case.when(from)))
        });
        let end = self.outage.map(|outage| {
            let id = if outage.answers_again { "summary-lost-unstarted" } else { "summary-lost-still" };
            Text::new(id).with("when", case.when(outage.from))
        });
        let summary = if self.lost_data { "summary-station_lost" } else { "summary-station_lost-idle" };
        let Some(finding) = findings.raise(Code::StationLost, severity, Some(station.address), &self.losses, summary)
        else {
            return;
        };
        finding.and(longest).and(end);
        finding.is_standing = self.outage.is_some();
        let is_noisy = self.losses_after_damage * 2 > self.losses.count;
        if is_noisy && missing.is_none() {
            finding.advise("noise");
        }
    }

    fn report_retries(&self, station: &Station, case: &Case<'_>, findings: &mut Findings<'_>) {
        // A log that drops lines, or a master that never toggles its frame count bit, only seems to retry.
        let replies = case.link(station.address).sent_frames;
        let is_habit = self.unheard >= 3 && self.unheard * 2 >= replies;
        let only_seems_so = self.unheard == self.retries.count && (!case.exact || is_habit);
        let summary = Text::new("summary-retries").with("most", station.counters.most_retries);
        let severity = Severity::warning_if(!only_seems_so);
        let Some(finding) = findings.raise(Code::Retries, severity, Some(station.address), &self.retries, summary)
        else {
            return;
        };
        if self.retries_after_damage * 2 > self.retries.count {
            finding.advise("damage");
        } else if self.losses.count * 2 > self.retries.count {
            finding.advise("lost");
        }
        finding.and((self.unheard > 0).then(|| Text::new("summary-retries-unheard").with("count", self.unheard)));
    }
}

impl Refusals {
    fn add(&mut self, frame: &Frame<'_>) {
        use Service::*;
        let Some(control) = frame.control() else { return };
        let service = frame.service();
        let is_of_dp = service
            .is_none_or(|service| matches!(service, DataExchange | SlaveDiag | SetPrm | SetExtPrm | ChkCfg | Ms1));
        self.evidence.add(Mark::of(frame));
        self.of_dp |= is_of_dp;
        self.of_exchange |= service == Some(DataExchange);
        self.as_master += u64::from(is_of_dp && service.is_some() && control.station_type() != StationType::Slave);
        let status = choices::STATUS.text((control.0 & 0x0F).into());
        self.words.add(match service {
            Some(service) => Text::new("summary-refusal")
                .with("service", Text::new(format!("kind-{}", service.code())))
                .with("status", status),
            None => status,
        });
    }

    fn report(&self, station: &Station, case: &Case<'_>, findings: &mut Findings<'_>) {
        let summary = Text::new("summary-negative_reply").with("list", self.words.list());
        let severity = Severity::warning_if(self.of_dp);
        let Some(finding) =
            findings.raise(Code::NegativeReply, severity, Some(station.address), &self.evidence, summary)
        else {
            return;
        };
        let is_last_word = case.link(station.address).last_reply() == Some(self.evidence.last);
        finding.is_standing = is_last_word || finding.is_standing && station.state != State::DataExchange;
        if self.as_master * 2 > self.evidence.count {
            finding.and(Text::new("summary-refusal-master")).advise("master");
            finding.detail = Detail::AnswersAsMaster;
        } else if self.of_exchange {
            finding.advise("exchange");
        }
    }
}
