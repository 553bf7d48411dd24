//! Where rules put their findings. They can add to it, and nothing else.

use super::{Case, Code, Detail, Finding, Severity};
use crate::analysis::evidence::Evidence;
use crate::text::Text;

pub(in crate::analysis) struct Findings<'a> {
    case: &'a Case<'a>,
    all: Vec<Finding>,
}

impl<'a> Findings<'a> {
    pub(super) fn new(case: &'a Case<'a>) -> Self {
        Self { case, all: Vec::new() }
    }

    pub(super) fn into_all(self) -> Vec<Finding> {
        self.all
    }

    /// Adds a finding unless there is no evidence, and returns it for further words. Its summary gets the station,
    /// the count and the first time.
    pub(super) fn raise(
        &mut self,
        code: Code,
        severity: Severity,
        station: Option<u8>,
        evidence: &Evidence,
        summary: impl Into<Text>,
    ) -> Option<&mut Finding> {
        let frames = evidence.marks();
        let first = *frames.first()?;
        let mut summary = summary.into().with("count", evidence.count).with("when", self.case.when(first));
        if let Some(address) = station {
            summary = summary.with("station", self.case.label(address));
        }
        self.all.push(Finding {
            code,
            severity,
            station,
            count: evidence.count,
            summary,
            advice: Text::new(format!("advice-{}", code.code())),
            frames,
            is_standing: self.case.is_recent(first, evidence.last, evidence.count),
            detail: Detail::None,
        });
        self.all.last_mut()
    }
}
