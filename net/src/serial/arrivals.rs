//! Estimates when each byte was on the wire, from when its batch arrived.

use std::collections::VecDeque;
use std::time::Duration;

use pbscope_decode::time::{Baud, CHARACTER_BITS};

/// The longest that a USB adapter keeps bytes back.
const USB_LATENCY_NS: u64 = 16_000_000;

#[derive(Clone, Copy, Debug)]
struct Arrival {
    /// The offset of the byte after the batch.
    end_offset: u64,
    at_ns: u64,
    byte_ns: f64,
}

/// Spreads a batch evenly over the time since the last, since its gaps are not known.
#[derive(Debug, Default)]
pub(super) struct Arrivals(VecDeque<Arrival>);

impl Arrivals {
    pub(super) fn note(&mut self, count: usize, now: Duration, baud: Baud) {
        let (at_ns, last) = (now.as_nanos() as u64, self.0.back());
        let on_wire_ns = baud.to_ns(count as u64 * CHARACTER_BITS);
        let since_last_ns = last.map_or(0, |last| at_ns.saturating_sub(last.at_ns));
        let span_ns = since_last_ns.min(on_wire_ns + USB_LATENCY_NS).max(on_wire_ns);
        let end_offset = last.map_or(0, |last| last.end_offset) + count as u64;
        self.0.push_back(Arrival { end_offset, at_ns, byte_ns: span_ns as f64 / count as f64 });
    }

    /// When the byte at this offset started. Earlier bytes are forgotten.
    pub(super) fn start_ns(&mut self, offset: u64, baud: Baud) -> u64 {
        while self.0.len() > 1 && self.0.pop_front_if(|arrival| arrival.end_offset <= offset).is_some() {}
        let Some(arrival) = self.0.front() else { return 0 };
        let later_bytes = arrival.end_offset.saturating_sub(offset + 1);
        arrival.at_ns.saturating_sub((later_bytes as f64 * arrival.byte_ns) as u64 + baud.to_ns(CHARACTER_BITS))
    }
}
