//! What a slave says of itself: diagnoses, alarms, DP-V1 errors and the status of PA values.

use std::collections::BTreeMap;

use super::{Case, Code, Evidence, Finding, Findings, Mark, Rule, Severity, Turn, Variety};
use crate::analysis::Station;
use crate::analysis::trackers::BusState;
use crate::device::{Slave, notification};
use crate::fields::{self, choices, module_label, summary};
use crate::protocol::dp::{BlockKind, Diagnosis};
use crate::protocol::dpv1::{self, Pdu};
use crate::protocol::{Frame, Kind, Service, pa};
use crate::text::{Arg, Text};

/// The errors by which a slave answers a search for what it has, or asks for patience.
const HARMLESS_ON_READ: [u8; 5] = [0xA9, 0xB0, 0xB2, 0xB5, 0xC2];

#[derive(Clone, Debug, Default)]
struct Occurrences {
    evidence: Evidence,
    variety: Variety,
    matters: bool,
}

impl Occurrences {
    fn add(&mut self, frame: &Frame<'_>, words: Vec<Text>, matters: bool) {
        self.evidence.add(Mark::of(frame));
        self.matters |= matters;
        if !words.is_empty() {
            self.variety.add(Text::new("literal").with("text", words.into_iter().map(Arg::Text).collect::<Vec<_>>()));
        }
    }

    fn raise<'f>(
        &self,
        findings: &'f mut Findings<'_>,
        code: Code,
        address: u8,
        id: &'static str,
    ) -> Option<&'f mut Finding> {
        let summary = Text::new(id).with("list", self.variety.list());
        findings.raise(code, Severity::warning_if(self.matters), Some(address), &self.evidence, summary)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Health {
    /// The blocks of its last diagnosis, and whether it had Ext_Diag.
    last_blocks: (Vec<u8>, bool),
    diagnoses: Occurrences,
    cleared: Option<Mark>,
    alarms: Occurrences,
    errors: Occurrences,
    aborts: Occurrences,
    has_pa_values: bool,
    /// The last status of each PA value, by module and name, and whether it has ever been good.
    statuses: BTreeMap<(usize, &'static str), (u8, bool)>,
    /// They were read with the slave's present modules, so unchanged inputs hold nothing new.
    are_statuses_known: bool,
    bad_values: Occurrences,
}

impl Rule<Station> for Health {
    #[inline(always)]
    fn reply(&mut self, turn: &Turn<'_, '_>, _bus: &BusState) {
        if self.has_pa_values
            && turn.is_exchange
            && !(turn.frame.is_unchanged() && self.are_statuses_known)
            && let Some(slave) = turn.frame.slave()
        {
            self.are_statuses_known = true;
            self.check_statuses(&turn.frame.aside(), slave);
        }
    }

    fn service(&mut self, frame: &Frame<'_>, _address: u8, _bus: &BusState) {
        self.are_statuses_known = false;
        if let Some(slave) = frame.slave() {
            self.has_pa_values = slave.setup.has_pa_values;
        }
        match frame.kind() {
            Kind::Response(Service::SlaveDiag) if let Some(diagnosis) = Diagnosis::parse(frame.data()) => {
                self.diagnosis(frame, &diagnosis);
            }
            Kind::Request(service) | Kind::Response(service) if service.is_acyclic() => self.acyclic(frame),
            _ => {}
        }
    }

    fn report(&self, station: &Station, case: &Case<'_>, findings: &mut Findings<'_>) {
        let address = station.address;
        let has_gsd = case.slave(address).is_some_and(|slave| slave.device().is_some());
        let end = match self.cleared {
            Some(mark) => Text::new("summary-diag-cleared").with("when", case.when(mark)),
            None => Text::new("summary-diag-stands"),
        };
        let id = if self.diagnoses.variety.is_empty() { "summary-ext_diag-bare" } else { "summary-ext_diag" };
        if let Some(finding) = self.diagnoses.raise(findings, Code::ExtDiag, address, id) {
            finding.and(end).advise(if has_gsd { "worded" } else { "raw" });
            finding.is_standing = self.cleared.is_none();
        }
        self.alarms.raise(findings, Code::Alarm, address, "summary-alarm");
        self.errors.raise(findings, Code::Dpv1Error, address, "summary-dpv1_error");
        self.aborts.raise(findings, Code::Dpv1Abort, address, "summary-dpv1_abort");
        if let Some(finding) = self.bad_values.raise(findings, Code::PaStatus, address, "summary-pa_status") {
            finding.is_standing = self.statuses.values().any(|(status, _)| pa::quality(*status) == pa::BAD);
            if finding.is_standing {
                finding.and(Text::new("summary-pa-stands")).severity = Severity::Warning;
            }
        }
    }
}

impl Health {
    fn diagnosis(&mut self, frame: &Frame<'_>, diagnosis: &Diagnosis<'_>) {
        let is_fault = diagnosis.has(Diagnosis::EXT_DIAG);
        if (self.last_blocks.0.as_slice(), self.last_blocks.1) == (diagnosis.extended, is_fault) {
            return;
        }
        let was_fault = std::mem::replace(&mut self.last_blocks, (diagnosis.extended.to_vec(), is_fault)).1;
        let mut blocks = diagnosis.blocks().filter(|block| block.kind == BlockKind::Device && !block.malformed);
        let is_alarm = |bytes| {
            Some(
                notification(frame.slave(), diagnosis.extended.get::<std::ops::Range<usize>>(bytes)?.get(1..)?)?
                    .is_alarm(),
            )
        };
        if is_fault {
            self.diagnoses.add(frame, fields::remarks(diagnosis, frame.slave()), true);
            self.cleared = None;
        } else if was_fault {
            self.cleared = Some(Mark::of(frame));
        } else if blocks.any(|block| is_alarm(block.bytes) == Some(true)) {
            self.alarms.add(frame, fields::remarks(diagnosis, frame.slave()), false);
        }
    }

    fn acyclic(&mut self, frame: &Frame<'_>) {
        let Some(pdu) = Pdu::parse(frame.data()).filter(|pdu| pdu.is_trouble() && !frame.repeats_intact()) else {
            return;
        };
        if let Some(reason) = pdu.abort_reason() {
            let id =
                if matches!(frame.kind(), Kind::Request(_)) { "summary-abort-master" } else { "summary-abort-slave" };
            return self.aborts.add(
                frame,
                vec![Text::new(id).with("reason", choices::ABORT.text(reason.into()))],
                true,
            );
        }
        let is_harmless = pdu.function == dpv1::READ
            && matches!(pdu.body, [dpv1::DPV1_ERROR, code, ..] if HARMLESS_ON_READ.contains(code));
        let mut words = summary::subject(frame, &pdu);
        words.push(summary::error(&pdu));
        self.errors.add(frame, words, !is_harmless);
    }

    fn check_statuses(&mut self, frame: &Frame<'_>, slave: &Slave) {
        fields::pa_statuses(slave, frame.data(), |module, name, status| {
            let (status, quality) = (status & 0xFC, pa::quality(status));
            let (last, was_good) = self.statuses.entry((module, name)).or_insert((0x80, false));
            if std::mem::replace(last, status) != status && quality <= pa::UNCERTAIN {
                let words =
                    Text::new("summary-pa-value").with("name", name).with("module", module_label(Some(slave), module));
                let words = words.with("status", choices::PA_STATUS.text(status.into()));
                // A device that has just started needs some cycles for its first value.
                self.bad_values.add(frame, vec![words], quality == pa::BAD && *was_good);
            }
            *was_good |= quality > pa::UNCERTAIN;
        });
    }
}
