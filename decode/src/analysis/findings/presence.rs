//! Whether a station answers: drop-outs, silence, retries, refusals, and answers from two at once.

use super::{Case, Code, Evidence, Mark, Severity, Subject, Variety};
use crate::analysis::{Role, State};
use crate::fields::choices;
use crate::protocol::{Frame, FrameNo, Kind, Service};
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
pub(in crate::analysis) struct Presence {
    last_reply: Option<Mark>,
    last_request: Mark,
    was_exchanging: bool,
    /// The DP requests before its first reply to one.
    unanswered: Evidence,
    answers_dp: bool,
    replies: u64,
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
    refusals: Evidence,
    refused: Variety,
    refused_dp: bool,
    refused_exchange: bool,
    second_replies: Evidence,
    /// The last two different ident numbers that it gave, the latest first.
    idents: (Option<u16>, Option<u16>),
    ident_returns: Evidence,
    rivals: Option<(u16, u16)>,
}

impl Presence {
    #[inline(always)]
    pub(in crate::analysis) fn request(&mut self, frame: &Frame<'_>, service: Service, last_damaged: FrameNo) {
        if frame.is_retry() {
            self.retries.add(Mark::of(frame));
            self.retries_after_damage += u64::from(last_damaged > self.last_request.no);
            self.unheard += u64::from(frame.repeats_intact() && self.last_reply > Some(self.last_request));
        }
        if self.last_reply < Some(self.last_request) && self.last_request.no.0 > 0 {
            self.confident += u64::from(!frame.is_retry() && frame.control().is_some_and(|control| control.fcv()));
        }
        if !self.answers_dp && service.addresses_dp_slave() {
            self.unanswered.add(Mark::of(frame));
        }
        self.last_request = Mark::of(frame);
    }

    /// `state` is the station's after this reply.
    #[inline(always)]
    pub(in crate::analysis) fn reply(&mut self, frame: &Frame<'_>, state: State) {
        (self.last_reply, self.was_exchanging) = (Some(Mark::of(frame)), state == State::DataExchange);
        (self.replies, self.confident) = (self.replies + 1, 0);
        self.answers_dp |= frame.service() != Some(Service::FdlStatus);
        if self.was_exchanging && frame.kind() != Kind::Response(Service::SlaveDiag) {
            self.forget_idents();
        }
        if self.outage.is_some() {
            self.come_back(Mark::of(frame));
        }
        if frame.kind() == Kind::Refusal {
            self.refusal(&frame.aside());
        }
    }

    #[cold]
    fn come_back(&mut self, now: Mark) {
        self.outage.iter_mut().for_each(|outage| outage.answers_again = true);
        if let Some(outage) = self.outage.take_if(|outage| self.was_exchanging || !outage.was_exchanging) {
            let length = |(from, to): &(Mark, Mark)| to.time_bits - from.time_bits;
            self.longest_outage = self.longest_outage.into_iter().chain([(outage.from, now)]).max_by_key(length);
        }
    }

    #[cold]
    fn refusal(&mut self, frame: &Frame<'_>) {
        use Service::*;
        let status = choices::STATUS.text(frame.control().map_or(0, |control| control.0 & 0x0F).into());
        self.refusals.add(Mark::of(frame));
        self.refused_dp |= frame
            .service()
            .is_none_or(|service| matches!(service, DataExchange | SlaveDiag | SetPrm | SetExtPrm | ChkCfg | Ms1));
        self.refused_exchange |= frame.service() == Some(Service::DataExchange);
        self.refused.add(match frame.service() {
            Some(service) => Text::new("summary-refusal")
                .with("service", Text::new(format!("kind-{}", service.code())))
                .with("status", status),
            None => status,
        });
    }

    pub(in crate::analysis) fn was_just_asked(&self, now: FrameNo) -> bool {
        self.last_request.no.0 + 1 == now.0
    }

    /// Its last intact reply, unless its master acts as if it had had one since.
    pub(in crate::analysis) fn last_heard(&self, now: FrameNo) -> FrameNo {
        if self.confident >= 2 { now } else { self.last_reply.unwrap_or_default().no }
    }

    /// It has answered one request twice, or has answered itself.
    #[cold]
    pub(in crate::analysis) fn second_reply(&mut self, frame: &Frame<'_>) {
        self.second_replies.add(Mark::of(frame));
    }

    /// Another device may take the address from here on.
    #[inline(always)]
    pub(in crate::analysis) fn forget_idents(&mut self) {
        self.idents = (None, None);
    }

    /// A device that is swapped changes the number once; two at one address take turns.
    pub(in crate::analysis) fn ident(&mut self, frame: &Frame<'_>, ident: u16, is_second_reply: bool) {
        if self.idents.0 != Some(ident) {
            if let Some(other) = self.idents.0.filter(|_| self.idents.1 == Some(ident) || is_second_reply) {
                self.rivals = Some((ident.min(other), ident.max(other)));
                self.ident_returns.add(Mark::of(frame));
            }
            self.idents = (Some(ident), self.idents.0);
        }
    }

    /// `upheaval` is the last frame at which a master or the capture made a new start. Returns whether it counts.
    pub(in crate::analysis) fn lose(
        &mut self,
        shown_by: FrameNo,
        now: Mark,
        upheaval: FrameNo,
        last_damaged: FrameNo,
    ) -> bool {
        let Some(from) = self.last_reply else { return false };
        let is_excused = upheaval > from.no;
        // A master that starts afresh makes first contact with slaves that have never failed it.
        if is_excused && shown_by == now.no && self.last_request.no < upheaval.max(from.no) {
            return false;
        }
        self.forget_idents();
        self.losses.add(if shown_by == self.last_request.no { self.last_request } else { now });
        self.losses_after_damage += u64::from(last_damaged > from.no);
        self.lost_data |= self.was_exchanging && !is_excused;
        let outage =
            self.outage.get_or_insert(Outage { from, was_exchanging: self.was_exchanging, answers_again: false });
        outage.answers_again = false;
        true
    }

    pub(in crate::analysis) fn report(&self, case: &mut Case<'_>, subject: Subject<'_>) {
        let (station, address) = (subject.station, Some(subject.station.address));
        // Without times, a second reply may only be one whose request the source has missed.
        let enough = if case.exact { 1 } else { (self.replies / 4).max(2) };
        if let Some((one, other)) = self.rivals {
            let hex = |ident: u16| crate::text::Arg::Hex(ident.into(), 4);
            let summary = Text::new("summary-duplicate-idents").with("one", hex(one)).with("other", hex(other));
            case.raise(Code::DuplicateAddress, Severity::Error, address, &self.ident_returns, summary);
        } else if case.complete && self.second_replies.count >= enough {
            case.raise(
                Code::DuplicateAddress,
                Severity::Error,
                address,
                &self.second_replies,
                "summary-duplicate-replies",
            );
        }
        let summary = Text::new("summary-negative_reply").with("list", self.refused.list());
        if let Some(finding) =
            case.raise(Code::NegativeReply, Severity::warning_if(self.refused_dp), address, &self.refusals, summary)
            && self.refused_exchange
        {
            finding.advise("exchange");
        }
        if !case.complete {
            return;
        }
        if !self.answers_dp && self.unanswered.count > 0 && station.role == Role::Slave {
            return self.report_silence(case, subject);
        }
        self.report_losses(case, subject);
        let unheard = (self.unheard > 0).then(|| Text::new("summary-retries-unheard").with("count", self.unheard));
        let summary = Text::new("summary-retries").with("most", station.counters.most_retries);
        // A log that drops lines, or a master that never toggles its frame count bit, only seems to retry.
        let seeming = self.unheard == self.retries.count
            && (!case.exact || self.unheard >= 3 && self.unheard * 2 >= self.replies);
        let Some(finding) = case.raise(Code::Retries, Severity::warning_if(!seeming), address, &self.retries, summary)
        else {
            return;
        };
        if self.retries_after_damage * 2 > self.retries.count {
            finding.advise("damage");
        } else if self.losses.count * 2 > self.retries.count {
            finding.advise("lost");
        }
        finding.and(unheard);
    }

    fn report_silence(&self, case: &mut Case<'_>, Subject { station, .. }: Subject<'_>) {
        let (severity, summary, advice) = match () {
            () if self.unanswered.count < REQUESTS_UNTIL_SILENT => return,
            () if self.confident >= 2 && station.counters.damaged_replies == 0 => {
                (Severity::Info, "summary-no_reply-unseen", "unseen")
            }
            () if station.counters.damaged_replies * 2 >= self.unanswered.count => {
                (Severity::Error, "summary-no_reply-garbled", "garbled")
            }
            () if self.last_reply.is_some() => (Severity::Error, "summary-no_reply-dp", "dp"),
            () => (Severity::Error, "summary-no_reply", "silent"),
        };
        case.raise(Code::NoReply, severity, Some(station.address), &self.unanswered, summary)
            .map(|finding| finding.advise(advice));
    }

    fn report_losses(&self, case: &mut Case<'_>, subject: Subject<'_>) {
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
            Text::new(if outage.answers_again { "summary-lost-unstarted" } else { "summary-lost-still" })
                .with("when", case.when(outage.from))
        });
        let is_noisy = self.losses_after_damage * 2 > self.losses.count;
        let summary = if self.lost_data { "summary-station_lost" } else { "summary-station_lost-idle" };
        if let Some(finding) =
            case.raise(Code::StationLost, severity, Some(subject.station.address), &self.losses, summary)
        {
            finding.and(longest).and(end);
            if is_noisy && missing.is_none() {
                finding.advise("noise");
            }
        }
    }
}
