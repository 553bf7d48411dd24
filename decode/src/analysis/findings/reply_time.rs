//! How long a station takes to reply: against its own limit, and against the master's slot time.

use super::{Case, Code, Detail, Evidence, Findings, Mark, Rule, Severity, Turn};
use crate::analysis::Station;
use crate::analysis::trackers::{BusState, Interruption};
use crate::device::Slave;
use crate::protocol::dp::Parameters;
use crate::protocol::{Frame, Kind, Service};
use crate::text::Text;
use crate::time::Baud;

/// So many slow or late replies are no accident.
const REPEATED: u64 = 3;
/// A logic analyzer measures a reply time to a bit or two.
const TOLERANCE_BITS: u64 = 3;

/// The usual max Tsdr of each rate. Couplers to PA take much longer at 45.45 and 93.75 kbit/s, so those have none.
const USUAL_LIMITS: [(u32, u64); 8] = [
    (9_600, 60),
    (19_200, 60),
    (187_500, 60),
    (500_000, 100),
    (1_500_000, 150),
    (3_000_000, 250),
    (6_000_000, 450),
    (12_000_000, 800),
];

/// Who says how long a reply may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Authority {
    GsdFile,
    /// The master's broadcast of its bus parameters.
    Master,
    /// Nobody: it is the usual limit at this rate.
    Convention,
}

/// The longest reply time that is in order.
#[derive(Clone, Copy, Debug)]
struct Limit {
    bits: u64,
    authority: Authority,
}

#[derive(Clone, Debug, Default)]
pub(super) struct ReplyTime {
    slave: Option<Slave>,
    /// The least reply time that its Set_Prm has ordered.
    min_tsdr_bits: u64,
    limit: Option<Limit>,
    slow_replies: Evidence,
    slowest_bits: u64,
}

impl Rule<Station> for ReplyTime {
    #[inline(always)]
    fn reply(&mut self, turn: &Turn<'_, '_>, bus: &BusState) {
        if let (Some(bits), Some(limit)) = (turn.frame.reply_bits(), self.limit)
            && bits > limit.bits + TOLERANCE_BITS
        {
            self.slow_reply(&turn.frame.aside(), bits, bus);
        }
    }

    fn service(&mut self, frame: &Frame<'_>, _address: u8, bus: &BusState) {
        let Some(slave) = frame.slave() else { return };
        if frame.kind() == Kind::Request(Service::SetPrm)
            && let Some(parameters) = Parameters::parse(frame.data()).filter(|parameters| parameters.min_tsdr > 0)
        {
            self.min_tsdr_bits = parameters.min_tsdr.into();
        } else if self.slave.as_ref().is_some_and(|known| known.is(slave)) {
            return;
        }
        self.slave = Some(slave.clone());
        self.renew_limit(Mark::of(frame), bus);
    }

    fn interruption(&mut self, interruption: Interruption, next: Mark, bus: &BusState) {
        if interruption == Interruption::RateChange && self.slave.is_some() {
            self.renew_limit(next, bus);
        }
    }

    fn report(&self, station: &Station, case: &Case<'_>, findings: &mut Findings<'_>) {
        if !case.complete {
            return;
        }
        let address = Some(station.address);
        let link = case.link(station.address);
        let faults = &link.faults;
        let beyond_slot = if link.overruns_slot(case.background(case.bus.cycles.overruns())) {
            Some((&faults.overruns.evidence, "summary-slow_reply-collides"))
        } else if faults.late_replies.count >= REPEATED {
            Some((&faults.late_replies, "summary-slow_reply-late"))
        } else {
            None
        };
        if let Some((evidence, summary)) = beyond_slot {
            if let Some(finding) = findings.raise(Code::SlowReply, Severity::Warning, address, evidence, summary) {
                finding.advise("slot").detail = Detail::BeyondSlot;
            }
            return;
        }
        let Some(limit) = self.limit.filter(|_| case.exact && case.statistics.timebase().knows_seconds()) else {
            return;
        };
        let id = match limit.authority {
            Authority::GsdFile => "summary-slow_reply-gsd",
            Authority::Master => "summary-slow_reply-announced",
            Authority::Convention => "summary-slow_reply",
        };
        let summary = Text::new(id).with("limit", limit.bits).with("slowest", self.slowest_bits);
        let breaks_promise = limit.authority != Authority::Convention && self.slow_replies.count >= REPEATED;
        let severity = Severity::warning_if(station.counters.retries > 0 || breaks_promise);
        findings.raise(Code::SlowReply, severity, address, &self.slow_replies, summary);
    }
}

impl ReplyTime {
    #[cold]
    fn slow_reply(&mut self, frame: &Frame<'_>, bits: u64, bus: &BusState) {
        // The master may have announced its parameters since the limit was last worked out.
        self.renew_limit(Mark::of(frame), bus);
        let follows_request = frame.request().is_some_and(|request| request.0 + 1 == frame.no().0);
        if follows_request && self.limit.is_some_and(|limit| bits > limit.bits + TOLERANCE_BITS) {
            self.slow_replies.add(Mark::of(frame));
            self.slowest_bits = self.slowest_bits.max(bits);
        }
    }

    fn renew_limit(&mut self, now: Mark, bus: &BusState) {
        let baud = bus.statistics.timebase().baud_at(now.time_bits);
        let limit = baud.and_then(|baud| self.limit_at(baud, bus));
        // A slave must not answer sooner than it is told to, whatever it could do.
        self.limit = limit.map(|limit| Limit { bits: limit.bits.max(self.min_tsdr_bits), ..limit });
    }

    fn limit_at(&self, baud: Baud, bus: &BusState) -> Option<Limit> {
        let device = self.slave.as_ref().and_then(Slave::device);
        let promised = device.and_then(|device| device.rates().find(|(rate, _)| *rate == baud)?.1);
        if let Some(bits) = promised.filter(|&bits| bits > 0) {
            return Some(Limit { bits: bits.into(), authority: Authority::GsdFile });
        }
        if let Some(announced) = bus.statistics.announced_parameters().find(|parameters| parameters.baud == baud) {
            return Some(Limit { bits: announced.max_tsdr_bits.into(), authority: Authority::Master });
        }
        let (_, bits) = USUAL_LIMITS.into_iter().find(|(rate, _)| *rate == baud.get())?;
        Some(Limit { bits, authority: Authority::Convention })
    }
}
