//! The signal on a cable, bit by bit, and what a receiver reads from it.

use pbscope_decode::time::CHARACTER_BITS;

use crate::wire::MAX_BYTES;

const CHARACTER: usize = CHARACTER_BITS as usize;
/// A receiver takes a silence of more than so many bit times for the end of a frame.
const PAUSE_BITS: usize = 8;

/// Characters that follow each other without a pause.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Burst {
    /// From the start of the signal.
    pub(crate) offset_bits: u64,
    pub(crate) bytes: Vec<u8>,
    /// Some character has a wrong parity or stop bit.
    pub(crate) has_error: bool,
}

/// The level at each bit time. The idle line is true, and where two stations send, a zero wins.
#[derive(Debug)]
pub(crate) struct Line(Vec<bool>);

/// The start bit, the data bits from the lowest, even parity and the stop bit.
fn character(byte: u8) -> impl Iterator<Item = bool> {
    let data = (0..8).map(move |bit| byte >> bit & 1 == 1);
    [false].into_iter().chain(data).chain([byte.count_ones() % 2 == 1, true])
}

impl Line {
    /// The signal of one frame. `flipped_bit` is a data bit that noise has changed in `bytes`, but not in its parity.
    pub(crate) fn of(bytes: &[u8], flipped_bit: Option<usize>) -> Self {
        let mut levels: Vec<_> = bytes.iter().copied().flat_map(character).collect();
        if let Some(parity) = flipped_bit.and_then(|bit| levels.get_mut(bit / 8 * CHARACTER + 9)) {
            *parity = !*parity;
        }
        Self(levels)
    }

    pub(crate) fn bits(&self) -> u64 {
        self.0.len() as u64
    }

    /// Another station sends this frame, so many bit times after the start.
    pub(crate) fn add(&mut self, delay_bits: u64, bytes: &[u8]) {
        let delay = delay_bits as usize;
        let length = self.0.len().max(delay + bytes.len() * CHARACTER);
        self.0.resize(length, true);
        for (level, other) in self.0.iter_mut().skip(delay).zip(bytes.iter().copied().flat_map(character)) {
            *level &= other;
        }
    }

    /// Reads it as a UART does: each falling edge after a character starts the next.
    pub(crate) fn receive(&self) -> Vec<Burst> {
        let level = |at: usize| self.0.get(at).copied().unwrap_or(true);
        let mut bursts: Vec<Burst> = Vec::new();
        let mut last_end = 0;
        let mut at = 0;
        while at < self.0.len() {
            let is_falling_edge = !level(at) && at.checked_sub(1).is_none_or(level);
            if !is_falling_edge {
                at += 1;
                continue;
            }
            let byte = (0..8).fold(0u8, |byte, bit| byte | u8::from(level(at + 1 + bit)) << bit);
            let has_error = (byte.count_ones() % 2 == 1) != level(at + 9) || !level(at + 10);
            let goes_on = |burst: &&mut Burst| at - last_end <= PAUSE_BITS && burst.bytes.len() < MAX_BYTES;
            match bursts.last_mut().filter(goes_on) {
                Some(burst) => {
                    burst.bytes.push(byte);
                    burst.has_error |= has_error;
                }
                None => bursts.push(Burst { offset_bits: at as u64, bytes: vec![byte], has_error }),
            }
            at += CHARACTER;
            last_end = at;
        }
        bursts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_frame_is_read_as_it_was_sent() {
        let poll = [0x10, 0x03, 0x02, 0x49, 0x4E, 0x16];
        let burst = Burst { offset_bits: 0, bytes: poll.to_vec(), has_error: false };
        assert_eq!(Line::of(&poll, None).receive(), [burst]);
    }

    #[test]
    fn frames_in_step_give_the_bits_that_both_have() {
        // 0x0F and 0x3C both have even parity, and so has 0x0C. 0x01 and 0x02 have odd parity, but 0x00 has not.
        let mut line = Line::of(&[0x0F], None);
        line.add(0, &[0x3C]);
        assert_eq!(line.receive(), [Burst { offset_bits: 0, bytes: vec![0x0C], has_error: false }]);
        let mut line = Line::of(&[0x01], None);
        line.add(0, &[0x02]);
        assert_eq!(line.receive(), [Burst { offset_bits: 0, bytes: vec![0x00], has_error: true }]);
    }

    #[test]
    fn the_start_of_the_earlier_frame_stays_readable() {
        let mut line = Line::of(&[0x10, 0x03, 0x02, 0x49, 0x4E, 0x16], None);
        line.add(40, &[0x68, 0x0B, 0x0B, 0x68, 0x82, 0x91]);
        let bursts = line.receive();
        assert_eq!(bursts[0].bytes[..3], [0x10, 0x03, 0x02]);
        assert!(bursts.iter().any(|burst| burst.has_error));
        assert_eq!(line.bits(), 40 + 66);
    }
}
