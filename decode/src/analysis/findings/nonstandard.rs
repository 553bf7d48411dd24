//! Frames that are intact, but not as the standard has them.

use std::collections::BTreeMap;

use super::{Case, Code, Evidence, Findings, Mark, Rule, Severity, Variety};
use crate::analysis::trackers::BusState;
use crate::protocol::dp::{self, Diagnosis, Parameters};
use crate::protocol::{Frame, Kind, Service};
use crate::text::Text;

#[derive(Clone, Debug, Default)]
pub(super) struct Nonstandard {
    by_sender: BTreeMap<u8, (Evidence, Variety)>,
}

impl Rule for Nonstandard {
    fn service(&mut self, frame: &Frame<'_>, _address: u8, _bus: &BusState) {
        let (Some(what), Some(sender)) = (oddity(frame), frame.sa()) else { return };
        let (evidence, variety) = self.by_sender.entry(sender).or_default();
        evidence.add(Mark::of(frame));
        variety.add(what.into());
    }

    fn report(&self, (): &(), _case: &Case<'_>, findings: &mut Findings<'_>) {
        for (&sender, (evidence, variety)) in &self.by_sender {
            let summary = Text::new("summary-nonstandard").with("list", variety.list());
            findings.raise(Code::Nonstandard, Severity::Info, Some(sender), evidence, summary);
        }
    }
}

/// The id of the words for how a frame breaks the standard, if it does.
fn oddity(frame: &Frame<'_>) -> Option<&'static str> {
    let control = frame.control()?;
    let data = frame.data();
    let has_malformed_block = |diagnosis: Diagnosis<'_>| diagnosis.blocks().any(|block| block.malformed);
    Some(match frame.kind() {
        _ if frame.is_empty_sd2() => "summary-odd-sd2",
        _ if control.function().is_none() && control.status().is_none() => "summary-odd-control",
        Kind::Response(Service::SlaveDiag) if (1..Diagnosis::STANDARD_BYTES).contains(&data.len()) => {
            "summary-odd-short"
        }
        Kind::Response(Service::SlaveDiag) if Diagnosis::parse(data).is_some_and(has_malformed_block) => {
            "summary-odd-block"
        }
        Kind::Request(Service::SetPrm) if data.len() < Parameters::STANDARD_BYTES => "summary-odd-short",
        Kind::Request(Service::GlobalControl) if data.len() < 2 => "summary-odd-short",
        Kind::Request(Service::ChkCfg) if dp::modules(data).any(|module| module.truncated) => "summary-odd-short",
        _ => return None,
    })
}
