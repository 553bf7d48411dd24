//! What breaks the flow of frames: silences, gaps in the capture, and changes of rate.

use super::{Examination, SILENCE};
use crate::analysis::findings::{Case, Evidence};
use crate::analysis::{Code, Mark, Severity};
use crate::files::Description;
use crate::protocol::{Frame, FrameNo, Kind};
use crate::record::Flags;
use crate::text::{Arg, Text};

impl Examination {
    #[cold]
    pub(super) fn interruption(&mut self, frame: &Frame<'_>, idle_bits: u64) {
        let (mark, timebase) = (Mark::of(frame), self.statistics.timebase());
        let idle = timebase.span(timebase.ticks_between(frame.time_bits() - idle_bits, frame.time_bits()));
        if frame.time_bits() >= self.next_change_bits {
            let baud = timebase.baud_at(frame.time_bits());
            self.records
                .iter_mut()
                .for_each(|record| record.timing.set_reply_limit(record.dossier.slave.as_ref(), baud));
            self.rate_changes.add(mark);
            self.last_change = Some(mark.no);
            self.damage.gap_after(FrameNo(mark.no.0 - 1));
            self.await_change();
        } else if frame.flags().has(Flags::LOST_BEFORE) {
            self.gaps.add(mark);
            self.damage.gap_after(FrameNo(mark.no.0 - 1));
        } else if let Some(ns) = idle.ns().filter(|&ns| ns >= SILENCE.1 && self.statistics.of_kind(Kind::Token) > 0) {
            return self.silence(mark, ns);
        } else {
            return;
        }
        self.upheaval = mark.no;
        self.masters.interrupt();
        for record in &mut self.records {
            record.timing.interrupt();
            if frame.flags().has(Flags::LOST_BEFORE) {
                record.start_up.interrupt();
            }
        }
    }

    fn silence(&mut self, end: Mark, ns: u64) {
        self.silences.add(end);
        self.longest_silence_ns = self.longest_silence_ns.max(ns);
        self.silence_stopped_work |= self.masters.is_operating();
        self.upheaval = end.no;
    }

    /// The only master has been off, however briefly.
    #[cold]
    pub(super) fn restart(&mut self, first: Mark, silence_bits: u64) {
        let timebase = self.statistics.timebase();
        let silence =
            timebase.span(timebase.ticks_between(first.time_bits.saturating_sub(silence_bits), first.time_bits));
        if let Some(ns) = silence.ns().filter(|_| self.upheaval < first.no) {
            self.silence(first, ns);
        }
    }

    pub(super) fn report_interruptions(&self, case: &mut Case<'_>, description: &Description) {
        let timebase = self.statistics.timebase();
        let rates: Vec<_> = timebase
            .baud()
            .into_iter()
            .chain(timebase.changes().map(|(_, baud)| baud))
            .take(9)
            .map(Arg::Baud)
            .collect();
        case.raise(
            Code::BaudChange,
            Severity::Info,
            None,
            &self.rate_changes,
            Text::new("summary-baud_change").with("rates", rates),
        );
        let dropped = Some(description.dropped_frames)
            .filter(|&count| count > 0)
            .map(|count| Text::new("summary-dropped").with("count", count));
        case.raise(Code::CaptureGap, Severity::Info, None, &self.gaps, "summary-capture_gap")
            .map(|finding| finding.and(dropped));
        if !case.complete && self.statistics.frames() > 0 {
            let first = Evidence::default().with(Some(Mark { no: FrameNo(1), time_bits: 0 }));
            case.raise(Code::PartialCapture, Severity::Info, None, &first, "summary-partial_capture");
        } else if case.exact {
            let summary =
                Text::new("summary-bus_silent").with("longest", crate::time::Span::Ns(self.longest_silence_ns));
            case.raise(Code::BusSilent, Severity::warning_if(self.silence_stopped_work), None, &self.silences, summary);
        }
    }
}
