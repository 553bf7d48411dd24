//! What keeps a slave from starting: its parameters, its configuration, or another master.

use super::rejections::Reason;
use super::{Case, Code, Detail, Evidence, Findings, Mark, Rule, Severity, Turn, rejections};
use crate::analysis::trackers::{BusState, Interruption};
use crate::analysis::{State, Station};
use crate::device::Slave;
use crate::protocol::dp::{Diagnosis, Parameters};
use crate::protocol::{AddressSet, Frame, Kind, Service};
use crate::text::{Arg, Text};

/// A master tries twice or three times when a slave is still powering up.
const STARTS_IN_A_LOOP: u64 = 4;
/// A slave that needs time is asked a few dozen times at most, or for a few seconds.
const PATIENCE: (u64, u64) = (50, 5_000_000_000);
/// Some masters try an exchange after a rejection, and some slaves answer it.
const EXCHANGES_DESPITE_A_FAULT: u8 = 4;
const POLLS_OF_A_WAITING_MASTER: u64 = 3;

/// A slave's verdicts on one kind of request.
#[derive(Clone, Debug, Default)]
struct Verdicts {
    sent: Option<Vec<u8>>,
    /// The last one has had no verdict yet.
    awaited: bool,
    /// A fault can be left from before and clear by itself, so it counts once the master starts again.
    pending: Option<Mark>,
    rejections: Evidence,
    /// The last that was rejected, if it was seen, and the slave as it was then.
    rejected: Option<(Option<Vec<u8>>, Option<Slave>)>,
    accepted: Option<Vec<u8>>,
    /// It has exchanged data since the last rejection.
    overcome: bool,
}

impl Verdicts {
    fn start_again(&mut self) {
        self.pending.take().into_iter().for_each(|mark| self.rejections.add(mark));
    }

    /// Returns whether it differs from the last.
    fn send(&mut self, data: &[u8]) -> bool {
        self.awaited = true;
        self.sent.replace(data.to_vec()).is_some_and(|last| last != data)
    }

    /// Returns false if the fault says nothing new.
    fn reject(&mut self, frame: &Frame<'_>, was_exchanging: bool) -> bool {
        let was_awaited = std::mem::take(&mut self.awaited);
        let is_news = was_awaited || was_exchanging;
        if is_news {
            self.start_again();
            (self.pending, self.overcome) = (Some(Mark::of(frame)), false);
            self.rejected = Some((self.sent.clone().filter(|_| was_awaited), frame.slave().cloned()));
        }
        is_news
    }

    fn accept(&mut self) {
        self.start_again();
        (self.awaited, self.overcome) = (false, true);
        self.accepted.clone_from(&self.sent);
    }

    fn evidence(&self) -> Evidence {
        self.rejections.with(self.pending)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct StartUp {
    parameters: Verdicts,
    config: Verdicts,
    unsupported: bool,
    /// Its reply to Get_Cfg.
    real_config: Option<Vec<u8>>,
    earlier_faults: Evidence,
    /// The status of its last diagnosis, if that had such a fault and the master has not started it since.
    standing_earlier_fault: Option<u32>,
    exchanging: bool,
    /// The exchanges that it must still answer to disprove the fault in its last diagnosis.
    doubts: u8,
    /// The locking Set_Prm since its last exchange, and those of the longest such run before.
    starts: Evidence,
    longest_loop: Evidence,
    unready: Evidence,
    /// The diagnoses that name another master than the one that asks.
    foreign: Evidence,
    owner_and_asker: (u8, u8),
    /// The masters that have sent it parameters, a configuration or outputs.
    claimants: AddressSet,
    is_contested: bool,
    /// The masters whose Data_Exchange it has answered.
    served: AddressSet,
    /// The diagnoses by which it asked for parameters in the middle of the data exchange.
    restarts: Evidence,
    /// The last Slave_Diag was a first contact, so that its master has started afresh.
    is_first_contact: bool,
}

impl Rule<Station> for StartUp {
    #[inline(always)]
    fn reply(&mut self, turn: &Turn<'_, '_>, _bus: &BusState) {
        if turn.is_exchange {
            self.served.set(turn.master, true);
            if !self.exchanging || self.unready.count > 0 {
                self.reach_exchange();
            }
        }
    }

    fn service(&mut self, frame: &Frame<'_>, _address: u8, _bus: &BusState) {
        match frame.kind() {
            Kind::Request(service @ (Service::SetPrm | Service::ChkCfg)) => self.start_request(frame, service),
            Kind::Request(Service::SlaveDiag) => {
                self.is_first_contact = frame.control().is_some_and(|control| control.is_first_contact());
            }
            Kind::Response(Service::GetCfg) => {
                self.real_config = Some(frame.data().to_vec()).filter(|config| !config.is_empty());
            }
            Kind::Response(Service::SlaveDiag) if let Some(diagnosis) = Diagnosis::parse(frame.data()) => {
                self.diagnosis(frame, &diagnosis);
            }
            _ => {}
        }
    }

    /// The frames that were lost may have held other requests, or an exchange.
    fn interruption(&mut self, interruption: Interruption, _next: Mark, _bus: &BusState) {
        if interruption != Interruption::Gap {
            return;
        }
        for verdicts in [&mut self.parameters, &mut self.config] {
            verdicts.start_again();
            verdicts.sent = None;
            verdicts.awaited = false;
        }
        self.exchanging = false;
        self.end_loop();
    }

    fn report(&self, station: &Station, case: &Case<'_>, findings: &mut Findings<'_>) {
        self.report_rejections(station, case, findings);
        self.report_progress(station, case, findings);
        self.report_lock(station, case, findings);
    }
}

/// Whether this Set_Prm has another ident number than its slave is known to have.
fn names_another_device(frame: &Frame<'_>) -> bool {
    let sent = Parameters::parse(frame.data()).map(|parameters| parameters.ident);
    let own = frame.slave().and_then(Slave::ident);
    sent.zip(own).is_some_and(|(sent, own)| sent != own)
}

impl StartUp {
    fn start_request(&mut self, frame: &Frame<'_>, service: Service) {
        if frame.repeats_intact() {
            return;
        }
        frame.sa().into_iter().for_each(|master| self.claimants.set(master, true));
        self.exchanging = false;
        // A new start cannot help a slave that has another ident number than the one that it is sent.
        if service == Service::SetPrm && !names_another_device(frame) {
            self.standing_earlier_fault = None;
        }
        self.config.start_again();
        if service == Service::ChkCfg {
            self.doubts *= u8::from(!self.config.send(frame.data()));
            return;
        }
        self.parameters.start_again();
        if Parameters::parse(frame.data()).is_none_or(|parameters| !parameters.releases()) {
            self.doubts *= u8::from(!self.parameters.send(frame.data()));
            self.starts.add(Mark::of(frame));
        }
    }

    fn end_loop(&mut self) {
        self.longest_loop = self.worst_loop().clone();
        (self.starts, self.unready) = Default::default();
    }

    #[cold]
    fn reach_exchange(&mut self) {
        if self.doubts > 0 {
            self.doubts -= 1;
            return;
        }
        self.parameters.accept();
        self.config.accept();
        self.exchanging = true;
        self.standing_earlier_fault = None;
        self.end_loop();
    }

    fn worst_loop(&self) -> &Evidence {
        if self.starts.count > self.longest_loop.count { &self.starts } else { &self.longest_loop }
    }

    fn diagnosis(&mut self, frame: &Frame<'_>, diagnosis: &Diagnosis<'_>) {
        let (mark, asker, was_exchanging) = (Mark::of(frame), frame.da().unwrap_or(0), self.exchanging);
        let (refuses, misfits) =
            (diagnosis.has(Diagnosis::PRM_FAULT | Diagnosis::NOT_SUPPORTED), diagnosis.has(Diagnosis::CFG_FAULT));
        // Some slaves only ask for parameters again when the ident number is not theirs.
        let sent = self.parameters.sent.as_deref().filter(|_| self.parameters.awaited).and_then(Parameters::parse);
        let is_stranger = diagnosis.has(Diagnosis::PRM_REQ) && sent.is_some_and(|sent| sent.ident != diagnosis.ident);
        let refuses = refuses || is_stranger;
        if was_exchanging && diagnosis.has(Diagnosis::PRM_REQ) && !refuses && !misfits && !self.is_first_contact {
            self.restarts.add(mark);
        }
        // Not_Supported also answers a Sync or a Freeze of a slave that goes on working.
        let stops =
            diagnosis.has(Diagnosis::PRM_FAULT | Diagnosis::CFG_FAULT | Diagnosis::PRM_REQ | Diagnosis::NOT_READY);
        self.exchanging &= !stops;
        self.doubts = if stops && (refuses || misfits) { EXCHANGES_DESPITE_A_FAULT } else { 0 };
        if refuses && stops {
            self.unsupported = !diagnosis.has(Diagnosis::PRM_FAULT);
            // The configuration was not even looked at.
            self.config.awaited = false;
        }
        let verdicts = if refuses { &mut self.parameters } else { &mut self.config };
        if stops && (refuses || misfits) && !verdicts.reject(frame, was_exchanging) && verdicts.rejected.is_none() {
            self.earlier_faults.add(mark);
            self.standing_earlier_fault = Some(diagnosis.status);
        }
        if !refuses && !misfits {
            self.standing_earlier_fault = None;
        }
        if !stops {
            for verdicts in [&mut self.parameters, &mut self.config] {
                verdicts.pending = None;
                verdicts.overcome |= verdicts.awaited;
            }
        }
        match diagnosis.has(Diagnosis::NOT_READY | Diagnosis::STAT_DIAG) && !diagnosis.has(Diagnosis::PRM_REQ) {
            true if !refuses && !misfits => self.unready.add(mark),
            _ => self.unready = Evidence::default(),
        }
        if let Some(owner) =
            diagnosis.master.filter(|&owner| owner != asker && owner < 127 && !diagnosis.has(Diagnosis::PRM_REQ))
        {
            self.foreign.add(mark);
            self.is_contested |= self.claimants.contains(asker) && self.starts.count > 0;
            self.owner_and_asker = (owner, asker);
        }
    }

    fn has_rejected(&self) -> bool {
        self.parameters.evidence().count > 0 || self.config.evidence().count > 0
    }

    fn report_rejections(&self, station: &Station, case: &Case<'_>, findings: &mut Findings<'_>) {
        let address = Some(station.address);
        for (code, verdicts) in [(Code::PrmFault, &self.parameters), (Code::CfgFault, &self.config)] {
            let Some((sent, slave)) = &verdicts.rejected else { continue };
            let (summary, reason) = match (code, sent) {
                (Code::PrmFault, Some(sent)) => {
                    let reason = rejections::of_parameters(sent, self.unsupported, slave.as_ref(), case.catalog);
                    (Text::new("summary-prm_fault"), reason)
                }
                (_, Some(sent)) => {
                    let config =
                        if sent.is_empty() { Text::new("summary-empty").into() } else { Arg::Bytes(sent.clone()) };
                    let real = self.real_config.as_deref();
                    let reason = rejections::of_config(sent, real, self.config.accepted.as_deref(), slave.as_ref());
                    (Text::new("summary-cfg_fault").with("config", config), reason)
                }
                (_, None) => (Text::new("summary-fault-unasked").with("fault", code.label()), Reason::unknown(None)),
            };
            let severity = Severity::error_if(!verdicts.overcome);
            if let Some(finding) = findings.raise(code, severity, address, &verdicts.evidence(), summary) {
                finding.and(reason.sentence).and(verdicts.overcome.then(|| "summary-started-later".into()));
                finding.advise(reason.advice);
                finding.is_standing = !verdicts.overcome;
                finding.detail = reason.detail;
            }
        }
        if self.has_rejected() {
            return;
        }
        // A fault that is left from before is harmless only if the slave is then started again.
        let standing = self.standing_earlier_fault;
        let is_of_modules =
            standing.is_some_and(|status| status & Diagnosis::PRM_FAULT == 0 && status & Diagnosis::CFG_FAULT != 0);
        let summary = match standing {
            Some(_) if is_of_modules => "summary-earlier_fault-config",
            Some(_) => "summary-earlier_fault-parameters",
            None => "summary-earlier_fault",
        };
        let severity = Severity::warning_if(standing.is_some());
        if let Some(finding) = findings.raise(Code::EarlierFault, severity, address, &self.earlier_faults, summary) {
            finding.is_standing = standing.is_some();
            finding.detail = Detail::EarlierFault { is_of_modules };
            if let Some(sent) = self.parameters.sent.as_deref().filter(|_| standing.is_some()) {
                let reason = rejections::of_parameters(sent, false, case.slave(station.address), case.catalog);
                if matches!(reason.detail, Detail::Idents { .. }) {
                    finding.and(reason.sentence).detail = reason.detail;
                }
            }
        }
    }

    /// A start-up that repeats, takes for ever, or is undone.
    fn report_progress(&self, station: &Station, case: &Case<'_>, findings: &mut Findings<'_>) {
        let address = Some(station.address);
        if case.complete && self.worst_loop().count >= STARTS_IN_A_LOOP && station.state != State::NoReply {
            let goes_on = self.starts.count >= STARTS_IN_A_LOOP;
            let severity = Severity::error_if(goes_on && !self.has_rejected());
            let summary = "summary-startup_loop";
            if let Some(finding) = findings.raise(Code::StartupLoop, severity, address, self.worst_loop(), summary) {
                finding.is_standing = goes_on;
                if self.has_rejected() {
                    finding.advise("explained");
                }
            }
        }

        let timebase = case.statistics.timebase();
        let waited = timebase.span(timebase.ticks_between(self.unready.first().time_bits, self.unready.last.time_bits));
        if self.unready.count >= PATIENCE.0 && waited.ns().is_none_or(|ns| ns >= PATIENCE.1) && case.complete {
            findings.raise(Code::NotReady, Severity::Warning, address, &self.unready, "summary-not_ready");
        }

        let severity = Severity::error_if(!self.exchanging);
        if let Some(finding) =
            findings.raise(Code::SlaveRestart, severity, address, &self.restarts, "summary-slave_restart")
        {
            finding.and((!self.exchanging).then(|| Text::new("summary-restart-stands")));
            finding.is_standing = !self.exchanging;
        }
    }

    fn report_lock(&self, station: &Station, case: &Case<'_>, findings: &mut Findings<'_>) {
        let (owner, asker) = self.owner_and_asker;
        // A slave that works for the master that asks has only its byte wrong.
        if self.served.contains(asker) && !self.served.contains(owner) {
            return;
        }
        let owner_is_absent = case.complete && case.statistics.stations().all(|other| other.address != owner);
        let wanted = self.is_contested || owner_is_absent && self.foreign.count >= POLLS_OF_A_WAITING_MASTER;
        let summary = Text::new("summary-locked").with("owner", case.label(owner)).with("asker", case.label(asker));
        let severity = Severity::warning_if(wanted);
        if let Some(finding) = findings.raise(Code::Locked, severity, Some(station.address), &self.foreign, summary)
            && !wanted
        {
            finding.advise("looking");
        }
    }
}
