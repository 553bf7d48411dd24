//! What the cable makes of the frames that are sent on it.

use std::collections::VecDeque;

use pbscope_decode::protocol::fdl::Telegram;
use pbscope_decode::time::CHARACTER_BITS;
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

use crate::line::{Burst, Line};

/// The most that a record holds.
pub(crate) const MAX_BYTES: usize = 255;

/// When a frame ends that starts now.
pub(crate) fn end_of(frame: &[u8], now: u64) -> u64 {
    now + frame.len() as u64 * CHARACTER_BITS
}

/// The characters on the cable from one silence to the next.
#[derive(Debug, Default)]
pub(crate) struct Transmission {
    pub(crate) start: u64,
    pub(crate) bytes: Vec<u8>,
    /// Whether some character has a parity or framing error.
    pub(crate) is_broken: bool,
    /// The bit that noise has flipped, counted through the data bits.
    flipped_bit: Option<usize>,
    /// The signal, once frames overlap bit by bit.
    line: Option<Line>,
}

impl Transmission {
    pub(crate) fn new(start: u64, bytes: Vec<u8>) -> Self {
        Self { start, bytes, ..Self::default() }
    }

    pub(crate) fn end(&self) -> u64 {
        match &self.line {
            Some(line) => self.start + line.bits(),
            None => end_of(&self.bytes, self.start),
        }
    }

    /// One flipped bit breaks the parity, so no station takes the frame, not even a token.
    pub(crate) fn flip_a_bit(&mut self, random: &mut Pcg32) {
        let bit = random.next_u32() as usize % (8 * self.bytes.len()).max(1);
        self.bytes.iter_mut().skip(bit / 8).take(1).for_each(|byte| *byte ^= 1 << (bit % 8));
        self.is_broken = true;
        self.flipped_bit = Some(bit);
    }

    /// A second station starts to send before the end. A zero wins over a one, so only the very same frame at the
    /// very same time does no harm.
    pub(crate) fn overlay(&mut self, start: u64, other: &[u8]) {
        let delay = start.saturating_sub(self.start);
        let (skipped, shift) = ((delay / CHARACTER_BITS) as usize, (delay % CHARACTER_BITS) as u32);
        self.is_broken |= delay > 0 || other != self.bytes;
        self.bytes.resize(self.bytes.len().max(skipped + other.len()).min(MAX_BYTES), u8::MAX);
        self.bytes.iter_mut().skip(skipped).zip(other).for_each(|(byte, other)| *byte &= other.rotate_left(shift));
    }

    /// [`Transmission::overlay`] as a real line does it. The result can be longer than either frame, and have holes.
    pub(crate) fn overlay_bits(&mut self, start: u64, other: &[u8]) {
        let line = self.line.get_or_insert_with(|| Line::of(&self.bytes, self.flipped_bit));
        line.add(start.saturating_sub(self.start), other);
        let bursts = line.receive();
        // Zeros can hide the other frame altogether, so a station takes whatever is left, if that is whole.
        self.is_broken = !matches!(bursts.as_slice(), [only] if !only.has_error);
        self.bytes = bursts.into_iter().next().map(|burst| burst.bytes).unwrap_or_default();
    }

    /// The records that an analyzer makes of overlapping bits. Empty if no bits have overlapped.
    pub(crate) fn pieces(&self) -> VecDeque<Self> {
        let bursts = self.line.iter().flat_map(Line::receive);
        let piece = |burst: Burst| Self {
            is_broken: burst.has_error,
            ..Self::new(self.start + burst.offset_bits, burst.bytes)
        };
        bursts.map(piece).collect()
    }

    /// What a station takes from it.
    pub(crate) fn telegram(&self) -> Option<Telegram<'_>> {
        Telegram::parse(&self.bytes).ok().filter(|_| !self.is_broken)
    }
}
