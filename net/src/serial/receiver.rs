//! Turns an adapter's bytes into timed records, at the rate that its tuner finds. It does no I/O.

use std::time::Duration;

use chrono::{DateTime, TimeDelta, Utc};
use pbscope_decode::protocol::fdl::Framer;
use pbscope_decode::record::{Flags, Record};
use pbscope_decode::time::{Baud, CHARACTER_BITS};

use super::arrivals::Arrivals;
use super::tuner::Tuner;
use crate::bus::Batch;

/// After this pause a frame that is not whole is given up. It is far longer than any adapter keeps bytes back.
const REST: Duration = Duration::from_millis(500);

#[derive(Debug)]
struct Found {
    start_ns: u64,
    bytes: Vec<u8>,
    flags: Flags,
}

/// Times count from one start for as long as it lives, through every change of rate and of adapter.
#[derive(Debug)]
pub(super) struct Receiver {
    tuner: Tuner,
    framer: Framer,
    arrivals: Arrivals,
    /// During a search they wait until the rate has proved right.
    found: Vec<Found>,
    /// The start and the end of the last frame that was handed out.
    last_ns: Option<(u64, u64)>,
    lost: bool,
}

impl Receiver {
    pub(super) fn new(tuner: Tuner) -> Self {
        let (framer, arrivals) = Default::default();
        Self { tuner, framer, arrivals, found: Vec::new(), last_ns: None, lost: false }
    }

    pub(super) fn tuner(&self) -> &Tuner {
        &self.tuner
    }

    /// Goes on with an adapter that has come back.
    pub(super) fn restart(&mut self, tuner: Tuner) {
        self.tuner = tuner;
        self.forget();
    }

    fn forget(&mut self) {
        (self.framer, self.arrivals, self.found) = Default::default();
        self.lost = self.last_ns.is_some();
    }

    /// Takes what one read gave, which may be nothing: each byte with whether it had a line error.
    pub(super) fn hear(&mut self, bytes: &[(u8, bool)], now: Duration) {
        if !bytes.is_empty() {
            self.arrivals.note(bytes.len(), now, self.tuner.current());
            self.tuner.heard_bytes(bytes.len(), now);
        }
        for run in bytes.chunk_by(|left, right| left.1 == right.1) {
            let plain: Vec<_> = run.iter().map(|&(byte, _)| byte).collect();
            self.framer.push(&plain, run.iter().any(|&(_, error)| error));
        }
        self.cut(self.tuner.last_byte().is_some_and(|last| now - last >= REST), now);
    }

    /// Cuts what has arrived into frames. `at_rest` gives up waiting for the rest of one.
    pub(super) fn cut(&mut self, at_rest: bool, now: Duration) {
        while let Some(piece) = self.framer.next_piece(at_rest) {
            if piece.intact && !piece.line_error && piece.bytes.len() > 1 {
                self.tuner.heard_frame(now);
            }
            let start_ns = self.arrivals.start_ns(piece.offset, self.tuner.current());
            let flags = Flags::ESTIMATED_TIME | if piece.line_error { Flags::LINE_ERROR } else { Flags::NONE };
            self.found.push(Found { start_ns, bytes: piece.bytes.to_vec(), flags });
        }
    }

    /// The rate to go on with, when it is time for another. Take the batch first.
    pub(super) fn next_rate(&mut self, now: Duration) -> Option<Baud> {
        self.tuner.is_due(now).then(|| {
            self.forget();
            self.tuner.advance(now)
        })
    }

    /// The frames so far. `wall` is the date and time of `now`.
    pub(super) fn take_batch(&mut self, now: Duration, wall: DateTime<Utc>) -> Batch {
        let mut batch = Batch { baud: self.tuner.known(), status: self.tuner.status(now), ..Batch::default() };
        if self.tuner.is_searching() {
            return batch;
        }
        let baud = self.tuner.current();
        for Found { start_ns, bytes, mut flags } in self.found.drain(..) {
            let (last_start_ns, last_end_ns) = self.last_ns.unwrap_or((start_ns, start_ns));
            let start_ns = start_ns.max(last_end_ns);
            // Rounding each time instead of each gap keeps the error from adding up over weeks.
            let gap_bits = baud.to_bits(start_ns) - baud.to_bits(last_start_ns);
            self.last_ns = Some((start_ns, start_ns + baud.to_ns(bytes.len() as u64 * CHARACTER_BITS)));
            if std::mem::take(&mut self.lost) {
                flags = flags | Flags::LOST_BEFORE;
            }
            Record::new(gap_bits, &bytes).with_flags(flags).encode(&mut batch.records);
            (batch.frames, batch.bits) = (batch.frames + 1, batch.bits + gap_bits);
        }
        let ago_ns = now.as_nanos() as i64 - self.last_ns.map_or(0, |(start_ns, _)| start_ns as i64);
        batch.time = wall.checked_sub_signed(TimeDelta::nanoseconds(ago_ns)).unwrap_or(wall);
        batch
    }
}

#[cfg(test)]
mod tests {
    use pbscope_decode::record::records;

    use super::super::tuner::candidates;
    use super::*;
    use crate::BusStatus;

    const POLL: [u8; 6] = [0x10, 5, 2, 0x49, 0x50, 0x16];

    /// An adapter that delivers every 10 ms: a poll if its rate is the bus's, and otherwise marked noise.
    struct Line {
        receiver: Receiver,
        now: Duration,
        /// Each frame's rate, gap and flags.
        polls: Vec<(Baud, u64, Flags)>,
        statuses: Vec<BusStatus>,
    }

    impl Line {
        fn new(fixed: Option<Baud>) -> Self {
            let rates: Vec<_> = candidates().collect();
            let searching = || Tuner::searching(rates[0], rates.clone(), None, Duration::ZERO);
            let tuner = fixed.map_or_else(searching, |baud| Tuner::fixed(baud, Duration::ZERO));
            Self { receiver: Receiver::new(tuner), now: Duration::ZERO, polls: Vec::new(), statuses: Vec::new() }
        }

        /// A bus at 0 bit/s is silent.
        fn run(&mut self, bus: u32, seconds: u32) {
            for _ in 0..seconds * 100 {
                self.now += Duration::from_millis(10);
                let bytes = match bus {
                    0 => Vec::new(),
                    _ if bus == self.receiver.tuner.current().get() => POLL.map(|byte| (byte, false)).to_vec(),
                    _ => vec![(0xE5, true), (0, true), (0xDC, false)],
                };
                self.receiver.hear(&bytes, self.now);
                let batch = self.receiver.take_batch(self.now, DateTime::UNIX_EPOCH);
                let polls = records(&batch.records).filter(|record| record.bytes == POLL);
                self.polls.extend(polls.map(|record| (batch.baud.unwrap(), record.gap_bits, record.flags)));
                if self.statuses.last() != Some(&batch.status) {
                    self.statuses.push(batch.status);
                }
                self.receiver.next_rate(self.now);
            }
        }
    }

    #[test]
    fn each_rate_is_found_from_each_other_and_the_gap_is_marked() {
        for (first, second) in Baud::STANDARD.into_iter().flat_map(|first| Baud::STANDARD.map(|second| (first, second)))
        {
            let mut line = Line::new(None);
            line.run(first.get(), 6);
            let before = line.polls.len();
            assert!(
                before > 100
                    && line.polls.iter().all(|&(baud, _, flags)| (baud, flags) == (first, Flags::ESTIMATED_TIME))
            );
            line.run(second.get(), 20);
            assert!(line.polls.len() > before + 100 && line.polls[before..].iter().all(|poll| poll.0 == second));
            assert_eq!(line.polls[before].2.has(Flags::LOST_BEFORE), first != second);
        }
    }

    #[test]
    fn frames_that_arrive_every_10_ms_are_timed_so() {
        let mut line = Line::new(Baud::new(500_000));
        line.run(500_000, 1);
        assert_eq!(line.polls.len(), 100);
        assert!(line.polls[2..].iter().all(|poll| poll.1 == 5000));
    }

    #[test]
    fn silence_keeps_the_rate_and_loses_no_frame_after_it() {
        let mut line = Line::new(None);
        line.run(1_500_000, 1);
        line.run(0, 60);
        line.run(1_500_000, 1);
        assert_eq!(line.polls.len(), 200);
        assert_eq!(line.statuses, [BusStatus::Searching, BusStatus::Fine, BusStatus::Silent, BusStatus::Fine]);
    }

    #[test]
    fn silence_after_noise_ends_the_search() {
        let mut line = Line::new(None);
        line.run(1_500_000, 1);
        line.run(115_200, 2);
        line.run(0, 4);
        assert_eq!(line.statuses.last(), Some(&BusStatus::Silent));
        line.run(1_500_000, 1);
        assert_eq!(line.polls.len(), 200);
    }

    #[test]
    fn noise_is_reported_at_a_fixed_rate_and_after_a_whole_search() {
        let (mut fixed, mut auto) = (Line::new(Baud::new(9600)), Line::new(None));
        fixed.run(115_200, 3);
        auto.run(115_200, 10);
        assert_eq!(fixed.statuses, [BusStatus::Fine, BusStatus::Noise]);
        assert_eq!(auto.statuses, [BusStatus::Searching, BusStatus::NoRateFits]);
    }

    #[test]
    fn a_parity_error_flags_its_frame_and_the_bytes_are_kept() {
        let mut receiver = Line::new(Baud::new(9600)).receiver;
        let bytes: Vec<_> = POLL.repeat(3).into_iter().enumerate().map(|(at, byte)| (byte, at == 8)).collect();
        receiver.hear(&bytes, Duration::from_secs(1));
        let batch = receiver.take_batch(Duration::from_secs(1), DateTime::UNIX_EPOCH);
        let flagged: Vec<_> =
            records(&batch.records).map(|record| (record.bytes == POLL, record.flags.has(Flags::LINE_ERROR))).collect();
        assert_eq!(flagged, [(true, false), (true, true), (true, false)]);
    }
}
