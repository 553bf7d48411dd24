//! Cyclic data of another length than the slave was configured for.

use super::{Case, Code, Detail, Evidence, Findings, Mark, Rule, Severity, Turn};
use crate::analysis::Station;
use crate::analysis::trackers::{BusState, Interruption};
use crate::protocol::dp::{self, Diagnosis};
use crate::protocol::{Frame, Kind, Service};
use crate::text::Text;

/// The flags of a slave that has no valid configuration.
const UNCONFIGURED: u32 = Diagnosis::PRM_REQ | Diagnosis::CFG_FAULT | Diagnosis::PRM_FAULT;

/// The wrong frames of one direction.
#[derive(Clone, Debug, Default)]
struct Mismatches {
    evidence: Evidence,
    size: usize,
    configured: usize,
}

impl Mismatches {
    fn add(&mut self, frame: &Frame<'_>, configured: usize) {
        self.evidence.add(Mark::of(frame));
        self.size = frame.data().len();
        self.configured = configured;
    }

    fn words(&self, id: &'static str) -> Text {
        Text::new(id).with("size", self.size).with("configured", self.configured)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct DataLength {
    /// The input and output bytes of the last Chk_Cfg, unless the slave has rejected that.
    configured: Option<(usize, usize)>,
    outputs: Mismatches,
    inputs: Mismatches,
    /// The slave has had wrong outputs since it last had right ones.
    has_wrong_outputs: bool,
    /// It has then refused the exchange, or asked to be started again.
    has_refused: bool,
    master: u8,
}

impl Rule<Station> for DataLength {
    #[inline(always)]
    fn request(&mut self, turn: &Turn<'_, '_>, _bus: &BusState) {
        let Some((_, outputs)) = self.configured.filter(|_| turn.is_exchange) else { return };
        let size = turn.frame.data().len();
        // In Clear a fail-safe slave gets no outputs.
        self.has_wrong_outputs = size != outputs && size > 0;
        if self.has_wrong_outputs {
            self.outputs.add(&turn.frame.aside(), outputs);
            self.master = turn.master;
        }
    }

    #[inline(always)]
    fn reply(&mut self, turn: &Turn<'_, '_>, _bus: &BusState) {
        let Some((inputs, _)) = self.configured.filter(|_| turn.is_exchange) else { return };
        if turn.frame.data().len() != inputs {
            self.other_inputs(&turn.frame.aside(), inputs);
        }
    }

    fn service(&mut self, frame: &Frame<'_>, _address: u8, _bus: &BusState) {
        match frame.kind() {
            Kind::Request(Service::ChkCfg) => {
                self.configured = Some(dp::io_bytes(frame.data()));
                self.has_wrong_outputs = false;
            }
            Kind::Refusal => self.has_refused |= self.has_wrong_outputs,
            Kind::Response(Service::SlaveDiag)
                if let Some(diagnosis) = Diagnosis::parse(frame.data())
                    && diagnosis.has(UNCONFIGURED) =>
            {
                self.has_refused |= self.has_wrong_outputs;
                self.configured = None;
            }
            _ => {}
        }
    }

    fn interruption(&mut self, _: Interruption, _next: Mark, _bus: &BusState) {
        // The frames that are missing may have held another Chk_Cfg.
        self.configured = None;
        self.has_wrong_outputs = false;
    }

    fn report(&self, station: &Station, case: &Case<'_>, findings: &mut Findings<'_>) {
        let address = Some(station.address);
        if self.outputs.evidence.count > 0 {
            let summary = self.outputs.words("summary-data_length").with("master", case.label(self.master));
            let severity = Severity::error_if(self.has_refused);
            if let Some(finding) = findings.raise(Code::DataLength, severity, address, &self.outputs.evidence, summary)
            {
                finding.and(self.has_refused.then(|| Text::new("summary-data_length-refused")));
                finding.detail = Detail::Partner(self.master);
            }
            return;
        }
        let summary = self.inputs.words("summary-data_length-inputs");
        if let Some(finding) =
            findings.raise(Code::DataLength, Severity::Warning, address, &self.inputs.evidence, summary)
        {
            finding.advise("inputs");
        }
    }
}

impl DataLength {
    #[cold]
    fn other_inputs(&mut self, frame: &Frame<'_>, configured: usize) {
        let size = frame.data().len();
        // A slave without inputs sends a byte to announce a diagnosis.
        let announces = size == 1 && frame.control().is_some_and(|control| control.is_high_priority_reply());
        // An empty reply only says that there is no new data.
        if size > 0 && !announces {
            self.inputs.add(frame, configured);
        }
    }
}
