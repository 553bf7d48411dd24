//! Reads characters of 8 data bits, even parity and a stop bit from the edges of one channel.

use crate::time::Baud;

/// Between two frames the line rests for at least 11 bit times; a character takes 11 too.
const PAUSE_BITS: f64 = 11.0 + 8.0;
/// An edge on the very sample that is read must count, however the times were rounded.
const MIDDLE: f64 = 0.501;
const LONGEST_BURST: usize = 255;

/// A time in seconds, and the level from then on. Levels alternate.
pub(super) type Edge = (f64, bool);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Setting {
    pub(super) baud: Baud,
    /// The line is low at rest.
    pub(super) inverted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Character {
    /// In seconds.
    pub(super) start: f64,
    pub(super) value: u8,
    /// Its parity or its stop bit is wrong.
    pub(super) flawed: bool,
}

impl Setting {
    fn bit_seconds(self) -> f64 {
        1.0 / f64::from(self.baud.get())
    }

    /// Whether the first pulse is over before the middle of a start bit.
    pub(super) fn is_glitch(self, edges: &[Edge]) -> bool {
        matches!(edges, [(start, _), (end, _), ..] if end - start < 0.5 * self.bit_seconds())
    }

    /// Whether the first edge could start a character: a test that spares most decoding.
    pub(super) fn may_start(self, edges: &[Edge]) -> bool {
        let [(start, level), (end, _), ..] = *edges else { return false };
        level == self.inverted && (0.5..10.5).contains(&((end - start) / self.bit_seconds()))
    }

    /// Replaces `burst` with the characters up to the next pause, or up to the first flawed one if `strict`.
    /// Returns the edges after them.
    pub(super) fn burst<'a>(self, mut edges: &'a [Edge], strict: bool, burst: &mut Vec<Character>) -> &'a [Edge] {
        let bit = self.bit_seconds();
        burst.clear();
        while let [(start, level), after @ ..] = edges {
            let over = |last: &Character| start - last.start > PAUSE_BITS * bit || strict && last.flawed;
            if *level == self.inverted && (burst.len() >= LONGEST_BURST || burst.last().is_some_and(over)) {
                break;
            }
            if *level != self.inverted || self.is_glitch(edges) {
                edges = after;
                continue;
            }
            let (mut bits, mut high) = (0u16, false);
            edges = after;
            for at in 1..=10 {
                while let [(time, level), later @ ..] = edges
                    && *time <= start + (f64::from(at) + MIDDLE) * bit
                {
                    (high, edges) = (*level != self.inverted, later);
                }
                bits |= u16::from(high) << (at - 1);
            }
            burst.push(Character {
                start: *start,
                value: bits as u8,
                flawed: (bits & 0x1FF).count_ones() % 2 == 1 || !high,
            });
        }
        edges
    }
}
