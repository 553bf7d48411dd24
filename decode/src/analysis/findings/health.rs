//! What a slave says of itself: diagnoses, alarms, DP-V1 errors and the status of PA values.

use std::collections::BTreeMap;

use super::{Case, Code, Evidence, Mark, Severity, Subject, Variety};
use crate::device::{Slave, notification};
use crate::fields::{self, choices, module_label, summary};
use crate::protocol::dp::{self, BlockKind, Diagnosis, Parameters};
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

    fn raise<'c>(
        &self,
        case: &'c mut Case<'_>,
        code: Code,
        address: u8,
        id: &'static str,
    ) -> Option<&'c mut super::Finding> {
        case.raise(
            code,
            Severity::warning_if(self.matters),
            Some(address),
            &self.evidence,
            Text::new(id).with("list", self.variety.list()),
        )
    }
}

#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Health {
    /// The blocks of its last diagnosis, and whether it had Ext_Diag.
    last_blocks: (Vec<u8>, bool),
    diagnoses: Occurrences,
    cleared: Option<Mark>,
    alarms: Occurrences,
    errors: Occurrences,
    aborts: Occurrences,
    /// The last status of each PA value, by module and name, and whether it has ever been good.
    statuses: BTreeMap<(usize, &'static str), (u8, bool)>,
    bad_values: Occurrences,
    oddities: Occurrences,
    /// The sizes of its outputs and inputs that were last compared with its configuration.
    sizes: [Option<usize>; 2],
}

impl Health {
    pub(in crate::analysis) fn diagnosis(&mut self, frame: &Frame<'_>, diagnosis: &Diagnosis<'_>) {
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
        if diagnosis.blocks().any(|block| block.malformed) {
            self.oddity(frame, "summary-odd-block".into());
        }
    }

    /// A frame that is intact, but not as the standard has it.
    #[cold]
    pub(in crate::analysis) fn oddity(&mut self, frame: &Frame<'_>, what: Text) {
        self.oddities.add(frame, vec![what], false);
    }

    #[cold]
    pub(in crate::analysis) fn acyclic(&mut self, frame: &Frame<'_>) {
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

    #[inline(always)]
    pub(in crate::analysis) fn cyclic(&mut self, frame: &Frame<'_>, output: bool) {
        let Some(slave) = frame.slave() else { return };
        if self.sizes.get(usize::from(output)) != Some(&Some(frame.data().len())) {
            self.check_size(&frame.aside(), slave, output);
        }
        if slave.setup.has_pa_values && !output {
            self.check_statuses(&frame.aside(), slave);
        }
    }

    #[cold]
    fn check_size(&mut self, frame: &Frame<'_>, slave: &Slave, output: bool) {
        let size = frame.data().len();
        self.sizes.get_mut(usize::from(output)).into_iter().for_each(|last| *last = Some(size));
        let Some(last) = slave.parts().last().filter(|_| slave.facts.identity.config.is_some()) else { return };
        // In Clear a fail-safe slave gets no outputs, and one without inputs sends a byte to announce a diagnosis.
        let announces = size == 1 && frame.control().is_some_and(|control| control.is_high_priority_reply());
        if (size > 0 || !output) && !announces && size != last.data(output).end {
            let id = if output { "summary-odd-outputs" } else { "summary-odd-inputs" };
            self.oddity(frame, Text::new(id).with("size", size).with("configured", last.data(output).end));
        }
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

    pub(in crate::analysis) fn report(&self, case: &mut Case<'_>, subject: Subject<'_>) {
        let (address, has_gsd) = (subject.station.address, subject.slave.is_some_and(|slave| slave.device().is_some()));
        let end = self.cleared.map_or("summary-diag-stands".into(), |mark| {
            Text::new("summary-diag-cleared").with("when", case.when(mark))
        });
        let id = if self.diagnoses.variety.is_empty() { "summary-ext_diag-bare" } else { "summary-ext_diag" };
        if let Some(finding) = self.diagnoses.raise(case, Code::ExtDiag, address, id) {
            finding.and(end).advise(if has_gsd { "worded" } else { "raw" });
        }
        self.alarms.raise(case, Code::Alarm, address, "summary-alarm");
        self.errors.raise(case, Code::Dpv1Error, address, "summary-dpv1_error");
        self.aborts.raise(case, Code::Dpv1Abort, address, "summary-dpv1_abort");
        self.oddities.raise(case, Code::Nonstandard, address, "summary-nonstandard");
        let is_bad = self.statuses.values().any(|(status, _)| pa::quality(*status) == pa::BAD);
        if let Some(finding) = self.bad_values.raise(case, Code::PaStatus, address, "summary-pa_status")
            && is_bad
        {
            finding.and(Text::new("summary-pa-stands")).severity = Severity::Warning;
        }
    }
}

/// How an intact frame breaks the standard, if it does.
pub(in crate::analysis) fn oddity(frame: &Frame<'_>) -> Option<&'static str> {
    let (control, size) = (frame.control()?, frame.data().len());
    Some(match frame.kind() {
        _ if frame.is_empty_sd2() => "summary-odd-sd2",
        _ if control.function().is_none() && control.status().is_none() => "summary-odd-control",
        Kind::Response(Service::SlaveDiag) if (1..Diagnosis::STANDARD_BYTES).contains(&size) => "summary-odd-short",
        Kind::Request(Service::SetPrm) if size < Parameters::STANDARD_BYTES => "summary-odd-short",
        Kind::Request(Service::GlobalControl) if size < 2 => "summary-odd-short",
        Kind::Request(Service::ChkCfg) if dp::modules(frame.data()).any(|module| module.truncated) => {
            "summary-odd-short"
        }
        _ => return None,
    })
}
