//! A station whose every reply is damaged: two devices that answer at once, or one that answers too late.

use super::{Case, Code, Evidence, Mark, Severity, Subject};
use crate::protocol::FrameNo;

/// Noise that leaves other frames whole does not hit so many replies in a row.
const REPLIES_IN_A_ROW: u64 = 10;
/// A master waits at least this long before it sends its next frame.
const SHORTEST_SLOT_BITS: u64 = 100;

#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Collisions {
    last: FrameNo,
    count: u64,
    in_a_row: u64,
    /// The damaged frames of long runs that began where a reply would, and those that began after the slot time.
    prompt: Evidence,
    late: Evidence,
}

impl Collisions {
    /// A damaged frame has come in the place of its reply, after this silence if the times are exact.
    /// `longest_bits` is the longest reply time that is known to be in order.
    pub(in crate::analysis) fn take(
        &mut self,
        now: Mark,
        last_intact: FrameNo,
        idle_bits: Option<u64>,
        longest_bits: u64,
    ) {
        self.count += 1;
        self.in_a_row = if last_intact > std::mem::replace(&mut self.last, now.no) { 1 } else { self.in_a_row + 1 };
        if self.in_a_row >= REPLIES_IN_A_ROW {
            let is_late = idle_bits.is_some_and(|bits| bits >= SHORTEST_SLOT_BITS && bits > longest_bits);
            if is_late { self.late.add(now) } else { self.prompt.add(now) }
        }
    }

    /// Call after the rules that have better evidence for the same.
    pub(in crate::analysis) fn report(&self, case: &mut Case<'_>, Subject { station, .. }: Subject<'_>) {
        let (code, evidence, summary) = if self.late.count > self.prompt.count {
            (Code::SlowReply, &self.late, "summary-slow_reply-collides")
        } else {
            (Code::DuplicateAddress, &self.prompt, "summary-duplicate-collides")
        };
        let is_own = |finding: &super::Finding| (finding.code, finding.station) == (code, Some(station.address));
        let is_clean_otherwise = self.count * 2 > case.statistics.damaged();
        if case.complete && is_clean_otherwise && evidence.count > 0 {
            case.findings.retain(|finding| !is_own(finding) || finding.severity == Severity::Error);
            if !case.findings.iter().any(is_own) {
                case.raise(code, Severity::Warning, Some(station.address), evidence, summary);
            }
        }
    }
}
