//! Cuts bytes into frames where the source shows its pauses: the line ends of a log, the idle times on a wire.
//!
//! An intact frame may reach across a pause, and several may stand between two. A damaged one ends at the next.

use super::Problem;
use super::sink::{Sink, Stamp};
use crate::protocol::fdl::{END_DELIMITER, Telegram, announced_size};
use crate::record::Flags;

const LONGEST_FRAME: usize = 255;
/// Enough to see where the longest damaged frame ends.
const LOOKAHEAD: usize = 2 * LONGEST_FRAME + 4;

/// What is known about a byte beside its value.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mark {
    pub(super) stamp: Stamp,
    pub(super) after_pause: bool,
    pub(super) line_error: bool,
}

#[derive(Debug, Default)]
pub(super) struct Assembler {
    bytes: Vec<u8>,
    marks: Vec<Mark>,
    /// Every frame gets these.
    flags: Flags,
    pub(super) intact: u64,
    /// Those of the intact frames that are one byte.
    pub(super) acks: u64,
    pub(super) damaged: u64,
}

/// The size of the intact frame with a checksum that starts here.
pub(super) fn checksummed(bytes: &[u8]) -> Option<usize> {
    announced_size(bytes).filter(|&size| bytes.get(..size).is_some_and(|frame| Telegram::parse(frame).is_ok()))
}

pub(super) fn starts_with_token(bytes: &[u8]) -> bool {
    matches!(bytes.get(..3).map(Telegram::parse), Some(Ok(Telegram::Token { .. })))
}

impl Assembler {
    pub(super) fn new(flags: Flags) -> Self {
        Self { flags, ..Self::default() }
    }

    pub(super) fn push(&mut self, byte: u8, mark: Mark, sink: &mut Sink) -> Result<(), Problem> {
        self.bytes.push(byte);
        self.marks.push(mark);
        if self.bytes.len() < 16 * LOOKAHEAD { Ok(()) } else { self.drain(LOOKAHEAD, sink) }
    }

    pub(super) fn finish(&mut self, sink: &mut Sink) -> Result<(), Problem> {
        self.drain(0, sink)
    }

    fn drain(&mut self, kept: usize, sink: &mut Sink) -> Result<(), Problem> {
        let mut used = 0;
        while self.bytes.len() - used > kept {
            let (bytes, marks) =
                (self.bytes.get(used..).unwrap_or_default(), self.marks.get(used..).unwrap_or_default());
            let until_pause =
                marks.iter().skip(1).take(LONGEST_FRAME - 1).take_while(|mark| !mark.after_pause).count() + 1;
            let whole = frame_size(bytes, until_pause);
            let size = whole.unwrap_or_else(|| damage_size(bytes, until_pause));
            let line_error = marks.iter().take(size).any(|mark| mark.line_error);
            let flags = self.flags | if line_error { Flags::LINE_ERROR } else { Flags::NONE };
            sink.push(
                marks.first().map(|mark| mark.stamp).unwrap_or_default(),
                flags,
                bytes.get(..size).unwrap_or_default(),
            )?;
            *(if whole.is_some() && !line_error { &mut self.intact } else { &mut self.damaged }) += 1;
            self.acks += u64::from(whole == Some(1) && !line_error);
            used += size;
        }
        self.bytes.drain(..used);
        self.marks.drain(..used);
        Ok(())
    }
}

/// A token or an acknowledge has no checksum, so the pause or another frame must follow it.
fn frame_size(bytes: &[u8], until_pause: usize) -> Option<usize> {
    let from = |at: usize| bytes.get(at..).unwrap_or_default();
    let ends_well = |size: usize| until_pause <= size || matches!(from(size), [0x10 | 0x68 | 0xA2 | 0xDC | 0xE5, ..]);
    match bytes {
        [0xE5, ..] => ends_well(1).then_some(1),
        [0xDC, ..] => {
            let swallows = (1..3).any(|at| checksummed(from(at)).is_some());
            (starts_with_token(bytes) && ends_well(3) && !swallows).then_some(3)
        }
        _ => checksummed(bytes),
    }
}

fn damage_size(bytes: &[u8], until_pause: usize) -> usize {
    let announced = announced_size(bytes);
    let next_starts = |&at: &usize| {
        let (rest, after_end) = (bytes.get(at..).unwrap_or_default(), bytes.get(at - 1) == Some(&END_DELIMITER));
        let is_short_frame = || announced.is_none_or(|size| at >= size) && frame_size(rest, until_pause - at).is_some();
        checksummed(rest).is_some() || after_end && (announced == Some(at) || is_short_frame())
    };
    (1..until_pause).find(next_starts).unwrap_or(until_pause)
}
