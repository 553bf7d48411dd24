//! Lets the frames of one data block out at the pace of the bus.

use std::io;
use std::str::FromStr;
use std::time::{Duration, Instant};

use pbscope_decode::record::Flags;
use pbscope_decode::time::Baud;

use super::feed::Source;

const BATCH_BYTES: usize = 48 * 1024;
/// Frames that fall due within this time travel together.
const BATCH_INTERVAL: Duration = Duration::from_millis(10);
const LONGEST_WAIT: Duration = Duration::from_secs(3600);

/// How fast frames are sent, compared with the bus.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Speed(f64);

impl Speed {
    /// The pace of the bus.
    pub const BUS: Self = Self(1.0);
    /// As fast as the client takes them.
    pub const MAX: Self = Self(f64::INFINITY);
}

/// Text that is no speed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a speed is \"max\" or a factor above 0, such as 0.5 or 10")]
#[non_exhaustive]
pub struct BadSpeed;

impl FromStr for Speed {
    type Err = BadSpeed;

    fn from_str(text: &str) -> Result<Self, BadSpeed> {
        if text.eq_ignore_ascii_case("max") {
            return Ok(Self::MAX);
        }
        text.replace(',', ".").parse().ok().filter(|&factor| factor > 0.0).map(Self).ok_or(BadSpeed)
    }
}

pub(super) struct Pacer {
    source: Source,
    started: Instant,
    bits_per_second: f64,
    frames_left: Option<u64>,
    /// The encoded frame that is not due yet.
    held: Vec<u8>,
    /// When the last frame that was read is due.
    clock_bits: Option<u64>,
}

impl Pacer {
    pub(super) fn new(source: Source, baud: Option<Baud>, speed: Speed, count: Option<u64>, now: Instant) -> Self {
        let bits_per_second = baud.map_or(f64::INFINITY, |baud| f64::from(baud.get()) * speed.0);
        Self { source, started: now, bits_per_second, frames_left: count, held: Vec::new(), clock_bits: None }
    }

    /// Adds the frames that are due. Returns when to ask again, or `None` after the last.
    pub(super) fn fill(&mut self, batch: &mut Vec<u8>, now: Instant) -> io::Result<Option<Instant>> {
        let elapsed = now.saturating_duration_since(self.started).as_secs_f64();
        while batch.len() < BATCH_BYTES {
            if self.held.is_empty() {
                if self.frames_left == Some(0) {
                    return Ok(None);
                }
                let Some(record) = self.source.next_record()? else { return Ok(None) };
                record.with_flags(Flags::NONE).encode(&mut self.held);
                self.clock_bits = Some(self.clock_bits.map_or(0, |clock| clock.saturating_add(record.gap_bits)));
                self.frames_left = self.frames_left.map(|left| left - 1);
            }
            let wait = self.clock_bits.unwrap_or(0) as f64 / self.bits_per_second - elapsed;
            if wait > 0.0 {
                let wait = Duration::try_from_secs_f64(wait).unwrap_or(LONGEST_WAIT);
                return Ok(Some(now + wait.clamp(BATCH_INTERVAL, LONGEST_WAIT)));
            }
            batch.append(&mut self.held);
        }
        Ok(Some(now))
    }
}
