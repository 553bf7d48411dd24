//! A slave's watchdog against the time that it has to wait for its master.

use super::{Case, Code, Detail, Evidence, Findings, Loss, Mark, Rule, Severity, Turn};
use crate::analysis::trackers::{BusState, Interruption};
use crate::analysis::{State, Station};
use crate::device::Slave;
use crate::fields::watchdog_ms;
use crate::protocol::dp::{Diagnosis, Parameters};
use crate::protocol::{Frame, Kind, Service};
use crate::text::Text;
use crate::time::Span;

/// So many pauses near the watchdog time are no accident.
const CLOSE_CALLS: u64 = 3;

/// A pause between two requests, and the watchdog time then, in nanoseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::analysis) struct Pause {
    pub(in crate::analysis) pause_ns: u64,
    pub(in crate::analysis) watchdog_ns: u64,
    /// The whole bus was silent for most of the pause.
    pub(in crate::analysis) was_silent: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Watchdog {
    watchdog_ns: Option<u64>,
    /// A pause of up to so many bit times is surely no close call, which spares most requests the clock.
    harmless_bits: u64,
    /// The slave has its parameters, so its watchdog runs.
    is_armed: bool,
    /// The start-ups without one.
    unguarded: Evidence,
    /// The last request since its start-up or a gap, in bit times.
    last_request_bits: Option<u64>,
    close_calls: Evidence,
    longest_close_call: Pause,
    /// A pause beyond the watchdog time, until the slave shows whether it has noticed.
    overdue: Option<Pause>,
    expiries: Evidence,
    last_expiry: Pause,
}

impl Rule<Station> for Watchdog {
    /// Any request restarts the watchdog.
    #[inline(always)]
    fn request(&mut self, turn: &Turn<'_, '_>, bus: &BusState) {
        let now_bits = turn.frame.time_bits();
        let last_bits = self.last_request_bits.replace(now_bits);
        let (Some(watchdog_ns), Some(last_bits)) = (self.watchdog_ns, last_bits) else { return };
        if now_bits.saturating_sub(last_bits) <= self.harmless_bits {
            return;
        }
        let pause_ns = bus.statistics.timebase().ticks_between(last_bits, now_bits);
        if pause_ns > watchdog_ns / 4 * 3 {
            let in_exchange = turn.is_exchange && turn.station.state == State::DataExchange;
            let lull = bus.interruptions.last_lull;
            let was_silent = lull.is_some_and(|(end, ns)| end.time_bits > last_bits && ns >= pause_ns / 2);
            self.long_pause(Mark::of(turn.frame), Pause { pause_ns, watchdog_ns, was_silent }, in_exchange);
        }
    }

    #[inline(always)]
    fn reply(&mut self, turn: &Turn<'_, '_>, _bus: &BusState) {
        if turn.is_exchange {
            self.overdue = None;
            self.is_armed = true;
        }
    }

    fn loss(&mut self, _loss: &Loss, _bus: &BusState) {
        // A station that is silent has more than an expired watchdog.
        self.overdue = None;
        self.is_armed = false;
    }

    fn service(&mut self, frame: &Frame<'_>, _address: u8, bus: &BusState) {
        let has_fallen_back = match frame.kind() {
            Kind::Request(Service::SetPrm) => return self.take_parameters(frame, bus),
            Kind::Refusal => frame.service() == Some(Service::DataExchange),
            Kind::Response(Service::SlaveDiag) if let Some(diagnosis) = Diagnosis::parse(frame.data()) => {
                if diagnosis.has(Diagnosis::PRM_FAULT | Diagnosis::CFG_FAULT) {
                    self.overdue = None;
                }
                diagnosis.has(Diagnosis::PRM_REQ)
            }
            _ => false,
        };
        if !has_fallen_back {
            return;
        }
        if let Some(pause) = self.overdue.take() {
            self.expiries.add(Mark::of(frame));
            self.last_expiry = pause;
        }
        self.is_armed = false;
    }

    fn interruption(&mut self, _: Interruption, next: Mark, bus: &BusState) {
        self.renew_harmless_pause(next, bus);
        self.last_request_bits = None;
    }

    fn report(&self, station: &Station, case: &Case<'_>, findings: &mut Findings<'_>) {
        let address = Some(station.address);
        // A slave without outputs has nothing to switch off.
        if station.outputs.is_some_and(|outputs| outputs > 0) {
            findings.raise(Code::WatchdogOff, Severity::Info, address, &self.unguarded, "summary-watchdog_off");
        }
        if !case.complete || !case.statistics.timebase().knows_seconds() {
            return;
        }
        let is_close = self.close_calls.count >= CLOSE_CALLS
            || self.longest_close_call.pause_ns > self.longest_close_call.watchdog_ns;
        // The slave itself confirms an expiry, so estimated times are good enough for that.
        let (code, severity, evidence, pause) = if self.expiries.count > 0 {
            let severity = Severity::error_if(self.expiries.count > 1 || station.state != State::DataExchange);
            (Code::WatchdogExpired, severity, &self.expiries, self.last_expiry)
        } else if is_close && case.exact {
            (Code::WatchdogTight, Severity::Warning, &self.close_calls, self.longest_close_call)
        } else {
            return;
        };
        let summary = Text::new(format!("summary-{}", code.code()))
            .with("watchdog", Span::Ns(pause.watchdog_ns))
            .with("pause", Span::Ns(pause.pause_ns));
        if let Some(finding) = findings.raise(code, severity, address, evidence, summary) {
            finding.and(case.cycle(station).map(|cycle| Text::new("summary-mean-cycle").with("cycle", cycle)));
            finding.detail = Detail::Pause(pause);
        }
    }
}

impl Watchdog {
    fn take_parameters(&mut self, frame: &Frame<'_>, bus: &BusState) {
        let Some(parameters) = Parameters::parse(frame.data()) else { return };
        if parameters.releases() {
            self.watchdog_ns = None;
            self.overdue = None;
        }
        if !parameters.locks() || frame.repeats_intact() {
            return;
        }
        let ms = watchdog_ms(&parameters, frame.slave().and_then(Slave::device));
        self.watchdog_ns = ms.map(|ms| u64::from(ms) * 1_000_000);
        self.renew_harmless_pause(Mark::of(frame), bus);
        self.last_request_bits = None;
        self.overdue = None;
        self.is_armed = true;
        match ms {
            Some(_) => self.unguarded = Evidence::default(),
            None => self.unguarded.add(Mark::of(frame)),
        }
    }

    fn renew_harmless_pause(&mut self, now: Mark, bus: &BusState) {
        let timebase = bus.statistics.timebase();
        let half_ns = self.watchdog_ns.unwrap_or(0) / 2;
        let end_bits = timebase.bits(timebase.ticks(now.time_bits).saturating_add(half_ns));
        self.harmless_bits = end_bits.saturating_sub(now.time_bits);
    }

    #[cold]
    fn long_pause(&mut self, end: Mark, pause: Pause, in_exchange: bool) {
        if self.is_armed && pause.pause_ns > pause.watchdog_ns {
            self.overdue.get_or_insert(pause);
        }
        if in_exchange {
            self.close_calls.add(end);
            self.longest_close_call = self.longest_close_call.max(pause);
        }
    }
}
