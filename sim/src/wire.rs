//! What the cable makes of the frames that are sent on it.

use pbscope_decode::protocol::fdl::Telegram;
use pbscope_decode::time::CHARACTER_BITS;
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

/// The most that a record holds.
const MAX_BYTES: usize = 255;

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
}

impl Transmission {
    pub(crate) fn new(start: u64, bytes: Vec<u8>) -> Self {
        Self { start, bytes, is_broken: false }
    }

    pub(crate) fn end(&self) -> u64 {
        end_of(&self.bytes, self.start)
    }

    /// One flipped bit breaks the parity, so no station takes the frame, not even a token.
    pub(crate) fn flip_a_bit(&mut self, random: &mut Pcg32) {
        let bit = random.next_u32() as usize % (8 * self.bytes.len()).max(1);
        self.bytes.iter_mut().skip(bit / 8).take(1).for_each(|byte| *byte ^= 1 << (bit % 8));
        self.is_broken = true;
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

    /// What a station takes from it.
    pub(crate) fn telegram(&self) -> Option<Telegram<'_>> {
        Telegram::parse(&self.bytes).ok().filter(|_| !self.is_broken)
    }
}
