//! Silences of the bus, gaps in the capture, and changes of rate.

use super::{Case, Code, Evidence, Findings, Mark, Rule, Severity};
use crate::protocol::FrameNo;
use crate::text::{Arg, Text};
use crate::time::Span;

const LISTED_RATES: usize = 9;

/// Words what the tracker of interruptions has noted.
#[derive(Clone, Debug, Default)]
pub(super) struct Interruptions;

impl Rule for Interruptions {
    fn report(&self, (): &(), case: &Case<'_>, findings: &mut Findings<'_>) {
        let noted = &case.bus.interruptions;
        let timebase = case.statistics.timebase();

        let rates = timebase.baud().into_iter().chain(timebase.changes().map(|(_, baud)| baud));
        let rates: Vec<_> = rates.take(LISTED_RATES).map(Arg::Baud).collect();
        let summary = Text::new("summary-baud_change").with("rates", rates);
        findings.raise(Code::BaudChange, Severity::Info, None, &noted.rate_changes, summary);

        let dropped = case.description.dropped_frames;
        if let Some(finding) =
            findings.raise(Code::CaptureGap, Severity::Info, None, &noted.gaps, "summary-capture_gap")
            && dropped > 0
        {
            finding.and(Text::new("summary-dropped").with("count", dropped));
        }

        if !case.complete && case.statistics.frames() > 0 {
            let first = Evidence::default().with(Some(Mark { no: FrameNo(1), time_bits: 0 }));
            findings.raise(Code::PartialCapture, Severity::Info, None, &first, "summary-partial_capture");
        } else if case.exact {
            let summary = Text::new("summary-bus_silent").with("longest", Span::Ns(noted.longest_silence_ns));
            let severity = Severity::warning_if(noted.silence_stopped_work);
            findings.raise(Code::BusSilent, severity, None, &noted.silences, summary);
        }
    }
}
