//! Lets recorded or simulated frames out at the pace of a bus.

use std::io;
use std::str::FromStr;
use std::thread;
use std::time::{Duration, Instant};

use chrono::{DateTime, Utc};
use pbscope_decode::record::RecordSource;
use pbscope_decode::time::Baud;

use super::{BATCH_BYTES, BATCH_INTERVAL, Batch, Publisher, time_of};

/// How soon the thread learns that nobody listens any more.
const LONGEST_WAIT: Duration = Duration::from_millis(250);

pub(crate) type Source = Box<dyn RecordSource>;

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

/// Publishes a source's frames from a thread of its own.
pub(crate) fn play(
    open: impl FnOnce() -> io::Result<Source> + Send + 'static,
    speed: Speed,
    mut publisher: Publisher,
) -> io::Result<()> {
    let run = move || {
        let played = open().and_then(|source| Pacer::new(source, publisher.baud, speed).run(&mut publisher));
        played.unwrap_or_else(|error| publisher.fail(&error));
    };
    thread::Builder::new().name("bus".into()).spawn(run).map(drop)
}

struct Pacer {
    source: Source,
    baud: Option<Baud>,
    started: (Instant, DateTime<Utc>),
    bits_per_second: f64,
    /// The encoded frame that is not due yet, and its gap.
    held: (Vec<u8>, u64),
    /// When the last frame that was read is due.
    clock_bits: Option<u64>,
}

impl Pacer {
    fn new(source: Source, baud: Option<Baud>, speed: Speed) -> Self {
        let bits_per_second = baud.map_or(f64::INFINITY, |baud| f64::from(baud.get()) * speed.0);
        let started = (Instant::now(), Utc::now());
        Self { source, baud, started, bits_per_second, held: (Vec::new(), 0), clock_bits: None }
    }

    fn run(mut self, publisher: &mut Publisher) -> io::Result<()> {
        while publisher.is_wanted() {
            let mut batch = Batch { baud: self.baud, ..Batch::default() };
            let wait = self.fill(&mut batch);
            let unsent_bits = if self.held.0.is_empty() { 0 } else { self.held.1 };
            let elapsed = time_of(self.clock_bits.unwrap_or(0).saturating_sub(unsent_bits), self.baud);
            batch.time = self.started.1.checked_add_signed(elapsed).unwrap_or(self.started.1);
            publisher.publish(batch);
            let Some(wait) = wait? else { break };
            thread::sleep(wait);
        }
        Ok(())
    }

    /// Adds the frames that are due. Returns how long to wait for more, or `None` after the last.
    fn fill(&mut self, batch: &mut Batch) -> io::Result<Option<Duration>> {
        let elapsed = self.started.0.elapsed().as_secs_f64();
        while batch.records.len() < BATCH_BYTES {
            if self.held.0.is_empty() {
                let Some(record) = self.source.next_record()? else { return Ok(None) };
                record.encode(&mut self.held.0);
                self.held.1 = record.gap_bits;
                self.clock_bits = Some(self.clock_bits.map_or(0, |clock| clock.saturating_add(record.gap_bits)));
            }
            let wait = self.clock_bits.unwrap_or(0) as f64 / self.bits_per_second - elapsed;
            if wait > 0.0 {
                let wait = Duration::try_from_secs_f64(wait).unwrap_or(LONGEST_WAIT);
                return Ok(Some(wait.clamp(BATCH_INTERVAL, LONGEST_WAIT)));
            }
            batch.frames += u64::from(!self.held.0.is_empty());
            batch.bits = batch.bits.saturating_add(self.held.1);
            batch.records.append(&mut self.held.0);
        }
        Ok(Some(Duration::ZERO))
    }
}
