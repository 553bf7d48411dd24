//! The station on the bus. profirust's FDL holds the token; this gives it the bytes and the time, and does no I/O.

use std::sync::Arc;
use std::time::Duration;

use pbscope_decode::text::Text;
use profirust::fdl::FdlActiveStation;
use profirust::phy::ProfibusPhy;
use profirust::time::Instant;

use super::line::{Line, Standing};
use super::sentry::{Sentry, Verdict};
use super::tool::Tool;

/// Without the token for so long, the master is out of the ring.
const LEFT_OUT: Duration = Duration::from_secs(10);
/// One could be a bit error.
const SKIPS_TO_START_OVER: u8 = 3;
const MAX_FRAME_BYTES: usize = 256;

#[derive(Default)]
struct Wire {
    received: Vec<u8>,
    /// Bytes have just come in. FDL sees only frames by itself, and would otherwise take noise for silence.
    is_busy: bool,
    to_send: Option<Vec<u8>>,
}

impl ProfibusPhy for Wire {
    fn poll_transmission(&mut self, _: Instant) -> bool {
        self.is_busy
    }

    fn transmit_data<F: FnOnce(&mut [u8]) -> (usize, R), R>(&mut self, _: Instant, fill: F) -> R {
        let mut frame = vec![0; MAX_FRAME_BYTES];
        let (size, result) = fill(&mut frame);
        if size > 0 {
            frame.truncate(size);
            self.to_send = Some(frame);
            self.received.clear();
        }
        result
    }

    fn receive_data<F: FnOnce(&[u8]) -> (usize, R), R>(&mut self, _: Instant, take: F) -> R {
        let (used, result) = take(&self.received);
        self.received.drain(..used.min(self.received.len()));
        result
    }
}

pub(super) struct Master {
    line: Arc<Line>,
    station: FdlActiveStation,
    wire: Wire,
    tool: Tool,
    sentry: Sentry,
    standing: Option<Standing>,
    slot: Duration,
    last_byte: Duration,
    is_online: bool,
}

impl Master {
    pub(super) fn new(line: Arc<Line>, now: Duration) -> Self {
        let parameters = line.setup.fdl.clone();
        let slot = Duration::from_micros(parameters.slot_time().total_micros());
        Self {
            station: FdlActiveStation::new(parameters),
            wire: Wire::default(),
            tool: Tool::new(Arc::clone(&line)),
            sentry: Sentry::new(line.setup.address, slot, now),
            standing: None,
            slot,
            last_byte: now,
            is_online: false,
            line,
        }
    }

    pub(super) fn stand(&mut self, standing: Standing) {
        if self.standing.as_ref() != Some(&standing) {
            if standing != Standing::InRing {
                self.tool.abandon(&Text::new("device-no-master").with("cause", standing.describe()));
            }
            self.line.set_standing(self.standing.insert(standing).clone());
        }
    }

    /// It will never send again.
    pub(super) fn has_ended(&self) -> bool {
        matches!(self.standing, Some(Standing::Refused(_)))
    }

    /// Takes the bytes that have arrived since the last call, and returns the frame to send now.
    pub(super) fn step(&mut self, bytes: &[u8], now: Duration) -> Option<Vec<u8>> {
        if self.has_ended() {
            return None;
        }
        self.last_byte = if bytes.is_empty() { self.last_byte } else { now };
        let is_at_rest = now - self.last_byte > self.slot;
        self.sentry.hear(bytes, is_at_rest, now);
        let has_token_lately = self.tool.last_turn.is_some_and(|turn| now - turn < LEFT_OUT.max(300 * self.slot));
        let standing = match self.sentry.verdict(now) {
            Verdict::Open => Standing::Listening,
            Verdict::Doubt(cause) => Standing::Hindered(cause),
            // FDL goes offline by itself when it hears its own address.
            Verdict::Free if !self.is_online || self.station.connectivity_state().is_online() => {
                match self.tool.late_since {
                    _ if !has_token_lately => Standing::Joining,
                    Some(since) if now - since > LEFT_OUT => Standing::Late,
                    _ => Standing::InRing,
                }
            }
            _ => Standing::Refused(Text::new("master-taken").with("address", self.line.setup.address)),
        };
        let may_send = matches!(standing, Standing::Joining | Standing::InRing | Standing::Late);
        self.stand(standing);
        may_send.then(|| self.poll(bytes, is_at_rest, now))?
    }

    fn poll(&mut self, bytes: &[u8], is_at_rest: bool, now: Duration) -> Option<Vec<u8>> {
        if !std::mem::replace(&mut self.is_online, true) {
            self.station.set_online();
        }
        // FDL would go on saying that it is in the ring, and only a master that says it is ready is let back in.
        if self.sentry.skips >= SKIPS_TO_START_OVER && self.station.is_in_ring() {
            self.station.set_offline();
            self.station.set_online();
        }
        if !self.station.is_in_ring() {
            self.sentry.skips = 0;
        }
        self.wire.received.extend(bytes);
        self.wire.is_busy = !bytes.is_empty();
        // FDL takes one step a call, and some lead straight to the next.
        let sent = (0..3).find_map(|_| {
            self.station.poll(Instant::from_micros(crate::time::micros(now)), &mut self.wire, &mut self.tool);
            self.wire.to_send.take()
        });
        if is_at_rest || self.wire.received.len() > 16 * MAX_FRAME_BYTES {
            self.wire.received.clear();
        }
        // Just after passing the token on is the one moment at which leaving costs the others nothing.
        if matches!(sent.as_deref(), Some([0xDC, _, _])) && self.tool.is_idle() && self.line.state().is_leaving {
            self.standing = Some(Standing::Refused(Text::new("log-stopped")));
            self.line.state().has_left = true;
        }
        sent
    }
}
