//! Signs of two devices at one address: two ident numbers, two replies, or replies that always collide.

use super::{Case, Code, Detail, Evidence, Findings, Loss, Mark, Rule, Severity, Turn};
use crate::analysis::trackers::BusState;
use crate::analysis::{State, Station};
use crate::protocol::dp::Diagnosis;
use crate::protocol::{Frame, FrameNo, Kind, Service};
use crate::text::{Arg, Text};

#[derive(Clone, Debug, Default)]
pub(super) struct Duplicates {
    second_replies: Evidence,
    /// The ident number that it gave last, and a different one before that.
    ident: Option<u16>,
    ident_before: Option<u16>,
    last_diagnosis: FrameNo,
    ident_returns: Evidence,
    rivals: Option<(u16, u16)>,
}

impl Rule<Station> for Duplicates {
    #[inline(always)]
    fn reply(&mut self, turn: &Turn<'_, '_>, _bus: &BusState) {
        if turn.station.state == State::DataExchange && turn.frame.kind() != Kind::Response(Service::SlaveDiag) {
            self.forget_idents();
        }
    }

    fn service(&mut self, frame: &Frame<'_>, _address: u8, _bus: &BusState) {
        match frame.kind() {
            Kind::Request(Service::SetSlaveAdd) => self.forget_idents(),
            Kind::Response(Service::SlaveDiag) if let Some(diagnosis) = Diagnosis::parse(frame.data()) => {
                self.take_ident(frame, diagnosis.ident);
            }
            _ => {}
        }
    }

    fn second_reply(&mut self, frame: &Frame<'_>, _address: u8) {
        self.second_replies.add(Mark::of(frame));
    }

    fn loss(&mut self, _loss: &Loss, _bus: &BusState) {
        self.forget_idents();
    }

    fn report(&self, station: &Station, case: &Case<'_>, findings: &mut Findings<'_>) {
        let address = Some(station.address);
        let link = case.link(station.address);
        // Without times, a second reply may only be one whose request the source has missed.
        let enough_replies = if case.exact { 1 } else { (link.sent_frames / 4).max(2) };
        if let Some((one, other)) = self.rivals {
            let hex = |ident: u16| Arg::Hex(ident.into(), 4);
            let summary = Text::new("summary-duplicate-idents").with("one", hex(one)).with("other", hex(other));
            findings.raise(Code::DuplicateAddress, Severity::Error, address, &self.ident_returns, summary);
        } else if !case.complete {
            // The other signs need every frame.
        } else if let Some((kind, streaks)) = link.always_garbled(case.background(link.faults.damaged.all))
            // If the master takes the replies, they are damaged only where the analyzer listens.
            && link.faults.witnesses.replies_heard <= link.faults.witnesses.replies_missed
        {
            let summary = "summary-duplicate-collides";
            if let Some(finding) =
                findings.raise(Code::DuplicateAddress, Severity::Warning, address, &streaks.evidence, summary)
            {
                finding.detail = Detail::Garbled(kind);
            }
        } else if self.second_replies.count >= enough_replies {
            let summary = "summary-duplicate-replies";
            findings.raise(Code::DuplicateAddress, Severity::Error, address, &self.second_replies, summary);
        }
    }
}

impl Duplicates {
    /// Another device may take the address from here on.
    #[inline(always)]
    fn forget_idents(&mut self) {
        self.ident = None;
        self.ident_before = None;
    }

    /// A device that is swapped changes the number once; two at one address take turns.
    fn take_ident(&mut self, frame: &Frame<'_>, ident: u16) {
        let is_second_reply = frame.request().is_none() && self.last_diagnosis.0 + 1 == frame.no().0;
        if frame.request().is_some() {
            self.last_diagnosis = frame.no();
        }
        if self.ident == Some(ident) {
            return;
        }
        if let Some(other) = self.ident.filter(|_| self.ident_before == Some(ident) || is_second_reply) {
            self.rivals = Some((ident.min(other), ident.max(other)));
            self.ident_returns.add(Mark::of(frame));
        }
        self.ident_before = self.ident.replace(ident);
    }
}
