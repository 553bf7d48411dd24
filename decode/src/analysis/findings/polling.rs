//! Stations that no master works with: those that are no longer polled, and those that never were.

use super::{Case, Code, Detail, Evidence, Findings, Loss, Mark, Rule, Severity};
use crate::analysis::trackers::{BusState, ReplyKind};
use crate::analysis::{Role, State, Station};
use crate::protocol::dp::Parameters;
use crate::protocol::{Frame, FrameNo, Kind, Service};
use crate::text::Text;

/// So many polls of one address alone are no GAP poll.
const POLLS_OF_A_SEARCH: u64 = 3;
/// One slave that nobody uses may lie on a test bench.
const SLAVES_OF_A_PLANT: usize = 2;

/// A slave whose master has stopped asking it.
#[derive(Clone, Debug, Default)]
pub(super) struct Polling {
    /// The last request before each pause.
    pauses: Evidence,
    /// Its last Set_Prm has released it.
    is_released: bool,
    /// Some pause came without that.
    was_abandoned: bool,
    /// The frame that showed its last drop-out.
    last_loss: FrameNo,
}

impl Rule<Station> for Polling {
    fn service(&mut self, frame: &Frame<'_>, _address: u8, _bus: &BusState) {
        if frame.kind() == Kind::Request(Service::SetPrm) {
            self.is_released = Parameters::parse(frame.data()).is_some_and(|parameters| parameters.releases());
        }
    }

    fn loss(&mut self, loss: &Loss, _bus: &BusState) {
        self.last_loss = loss.shown_by.no;
    }

    fn unpolled(&mut self, station: &Station) {
        // Some masters wait a while before they start a slave that has dropped out.
        if self.last_loss >= station.cycle.last_frame() {
            return;
        }
        self.pauses.add(station.last_asked);
        self.was_abandoned |= !self.is_released;
    }

    fn report(&self, station: &Station, case: &Case<'_>, findings: &mut Findings<'_>) {
        if !case.complete {
            return;
        }
        let Some(master) = station.master else { return };
        let is_served = |other: &Station| other.master == Some(master) && !other.is_unpolled;
        let master_works = case.statistics.participants().any(is_served);
        let severity = if station.is_unpolled && !master_works {
            Severity::Error
        } else {
            // A program that switches one slave off releases it first.
            Severity::warning_if(self.was_abandoned)
        };
        let summary = Text::new("summary-not_polled").with("master", case.label(master));
        if let Some(finding) = findings.raise(Code::NotPolled, severity, Some(station.address), &self.pauses, summary) {
            let end = if station.is_unpolled { "summary-not_polled-stands" } else { "summary-not_polled-over" };
            finding.and(Text::new(end));
            finding.is_standing = station.is_unpolled;
            finding.detail = Detail::Partner(master);
        }
    }
}

/// Slaves that answer the GAP poll, but that no master has sent anything else.
#[derive(Clone, Debug, Default)]
pub(super) struct UnusedAddresses;

impl Rule for UnusedAddresses {
    fn report(&self, (): &(), case: &Case<'_>, findings: &mut Findings<'_>) {
        let unused: Vec<_> = case.statistics.stations().filter(|station| is_unused(station, case)).collect();
        let is_in_use = case.bus.cycles.links().any(|(_, link)| link.is_used());
        // A master that has only just started polls its whole GAP before it uses anybody.
        let polled_again = unused.iter().filter(|station| case.link(station.address).sent_frames > 1);
        let is_abandoned = !is_in_use && polled_again.count() >= SLAVES_OF_A_PLANT;
        if !case.complete || !is_in_use && !is_abandoned {
            return;
        }
        let severity = Severity::warning_if(is_abandoned);
        for station in unused {
            let first = Evidence::default().with(case.link(station.address).faults.first_reply);
            let address = Some(station.address);
            let finding = findings.raise(Code::UnusedAddress, severity, address, &first, "summary-unused_address");
            if is_abandoned && let Some(finding) = finding {
                finding.advise("all").is_standing = true;
            }
        }
    }
}

fn is_unused(station: &Station, case: &Case<'_>) -> bool {
    let link = case.link(station.address);
    let only_answers_polls = link.sent_frames == link.intact_replies(ReplyKind::Other);
    station.role == Role::Slave && station.state == State::Idle && !link.is_used() && only_answers_polls
}

/// A master that polls one address and nothing else, as simple masters do until their slave answers.
#[derive(Clone, Debug, Default)]
pub(super) struct LonePartner {
    address: Option<u8>,
    has_others: bool,
    polls: Evidence,
}

impl Rule for LonePartner {
    #[inline(always)]
    fn poll(&mut self, frame: &Frame<'_>, address: u8) {
        if !self.has_others {
            let first_address = *self.address.get_or_insert(address);
            self.has_others = address != first_address;
            self.polls.add(Mark::of(frame));
        }
    }

    fn report(&self, (): &(), case: &Case<'_>, findings: &mut Findings<'_>) {
        if self.has_others || !case.complete {
            return;
        }
        let Some(address) = self.address else { return };
        // With a token it is a GAP poll, and an empty address is no fault.
        let has_tokens = case.statistics.of_kind(Kind::Token) > 0;
        let has_more = case.bus.cycles.links().any(|(_, link)| link.is_used() || link.last_reply().is_some());
        if self.polls.count < POLLS_OF_A_SEARCH || has_tokens || has_more {
            return;
        }
        let is_garbled = case.link(address).faults.damaged.all * 2 >= self.polls.count;
        let (summary, advice) =
            if is_garbled { ("summary-no_reply-garbled", "garbled") } else { ("summary-no_reply", "silent") };
        if let Some(finding) = findings.raise(Code::NoReply, Severity::Error, Some(address), &self.polls, summary) {
            finding.advise(advice).is_standing = true;
        }
    }
}
