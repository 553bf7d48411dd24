//! A slave's times against its limits: its watchdog, and the longest that it may take to reply.

use super::{Case, Code, Evidence, Mark, Severity, Subject};
use crate::device::Slave;
use crate::fields::watchdog_ms;
use crate::protocol::Frame;
use crate::protocol::dp::Parameters;
use crate::text::Text;
use crate::time::{Baud, Span, Timebase};

/// So many pauses near the watchdog time are no accident.
const CLOSE_CALLS: u64 = 3;
/// A logic analyzer measures a reply time to a bit or two.
const TOLERANCE_BITS: u64 = 3;

#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Timing {
    watchdog_ns: Option<u64>,
    unguarded: Evidence,
    /// The last request since its start-up or a gap, in bit times.
    last_request_bits: Option<u64>,
    close_calls: Evidence,
    /// The longest of those, and the watchdog time then.
    longest_pause_ns: (u64, u64),
    /// The longest reply time that is in order, and whether its GSD file says so.
    reply_limit: Option<(u64, bool)>,
    slow_replies: Evidence,
    slowest_bits: u64,
}

/// The usual max Tsdr. Couplers to PA take much longer at 45.45 and 93.75 kbit/s, so those rates have none.
fn usual_reply_limit(baud: Baud) -> Option<u64> {
    let limits = [
        (9_600, 60),
        (19_200, 60),
        (187_500, 60),
        (500_000, 100),
        (1_500_000, 150),
        (3_000_000, 250),
        (6_000_000, 450),
        (12_000_000, 800),
    ];
    limits.into_iter().find(|(rate, _)| *rate == baud.get()).map(|(_, bits)| bits)
}

impl Timing {
    pub(in crate::analysis) fn parameters(&mut self, frame: &Frame<'_>) {
        let Some(parameters) =
            Parameters::parse(frame.data()).filter(|parameters| parameters.locks() && !frame.repeats_intact())
        else {
            return;
        };
        let ms = watchdog_ms(&parameters, frame.slave().and_then(Slave::device));
        (self.watchdog_ns, self.last_request_bits) = (ms.map(|ms| u64::from(ms) * 1_000_000), None);
        if ms.is_none() {
            self.unguarded.add(Mark::of(frame));
        }
    }

    pub(in crate::analysis) fn set_reply_limit(&mut self, slave: Option<&Slave>, baud: Option<Baud>) {
        let stated =
            slave.and_then(Slave::device).and_then(|device| device.rates().find(|(rate, _)| Some(*rate) == baud)?.1);
        let stated = stated.filter(|&bits| bits > 0).map(|bits| (bits.into(), true));
        self.reply_limit = stated.or(baud.and_then(usual_reply_limit).map(|bits| (bits, false)));
    }

    pub(in crate::analysis) fn reply_limit(&self) -> Option<u64> {
        self.reply_limit.map(|(bits, _)| bits + TOLERANCE_BITS)
    }

    pub(in crate::analysis) fn interrupt(&mut self) {
        self.last_request_bits = None;
    }

    /// Any request restarts the watchdog. `in_exchange` tells that this one goes on with the cyclic data.
    #[inline(always)]
    pub(in crate::analysis) fn request(&mut self, frame: &Frame<'_>, in_exchange: bool, timebase: &Timebase) {
        let last = self.last_request_bits.replace(frame.time_bits());
        if let Some((watchdog, last)) = self.watchdog_ns.zip(last).filter(|_| in_exchange) {
            let pause = timebase.ticks_between(last, frame.time_bits());
            if pause > watchdog / 4 * 3 {
                self.close_calls.add(Mark::of(frame));
                self.longest_pause_ns = self.longest_pause_ns.max((pause, watchdog));
            }
        }
    }

    #[inline(always)]
    pub(in crate::analysis) fn reply(&mut self, frame: &Frame<'_>, follows_request: bool) {
        if let Some((bits, (limit, _))) = frame.reply_bits().zip(self.reply_limit)
            && bits > limit + TOLERANCE_BITS
            && follows_request
        {
            self.slow_replies.add(Mark::of(frame));
            self.slowest_bits = self.slowest_bits.max(bits);
        }
    }

    pub(in crate::analysis) fn report(&self, case: &mut Case<'_>, subject: Subject<'_>) {
        let (station, address) = (subject.station, Some(subject.station.address));
        // A slave without outputs has nothing to switch off.
        if self.watchdog_ns.is_none() && station.outputs.is_some_and(|outputs| outputs > 0) {
            case.raise(Code::WatchdogOff, Severity::Info, address, &self.unguarded, "summary-watchdog_off");
        }
        if !case.complete || !case.exact || !case.statistics.timebase().knows_seconds() {
            return;
        }
        let (pause, watchdog) = self.longest_pause_ns;
        if self.close_calls.count >= CLOSE_CALLS || pause > watchdog {
            let summary =
                Text::new("summary-watchdog_tight").with("watchdog", Span::Ns(watchdog)).with("pause", Span::Ns(pause));
            case.raise(Code::WatchdogTight, Severity::Warning, address, &self.close_calls, summary);
        }
        if let Some((limit, is_stated)) = self.reply_limit {
            let id = if is_stated { "summary-slow_reply-gsd" } else { "summary-slow_reply" };
            let summary = Text::new(id).with("limit", limit).with("slowest", self.slowest_bits);
            let matters = station.counters.retries > 0 || is_stated && self.slow_replies.count >= CLOSE_CALLS;
            case.raise(Code::SlowReply, Severity::warning_if(matters), address, &self.slow_replies, summary);
        }
    }
}
