//! Finds frames in a stream of bytes that does not show the gaps between them.

use super::{BROADCAST, END_DELIMITER, Telegram, announced_size};
use crate::protocol::AddressSet;

/// As much as one record holds.
const LONGEST_PIECE: usize = 255;
/// So many tokens and acknowledges in a row are no accident.
const CONVINCING_RUN: u8 = 3;

/// A frame, or damaged bytes between two frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece<'a> {
    /// How many bytes of the stream came before it.
    pub offset: u64,
    /// From 1 to 255 bytes.
    pub bytes: &'a [u8],
    /// Whether it is a frame that the framer believes in.
    pub intact: bool,
    /// Whether one of its bytes had a parity or framing error.
    pub line_error: bool,
}

/// Cuts a byte stream into pieces. Every byte is in exactly one, however the stream is split on its way in.
///
/// ```
/// use pbscope_decode::protocol::fdl::Framer;
///
/// let mut framer = Framer::default();
/// framer.push(&[0xFF, 0x10, 0x05, 0x02, 0x49, 0x50, 0x16], false);
/// assert_eq!(framer.next_piece(false).map(|piece| piece.intact), Some(false));
/// assert_eq!(framer.next_piece(false).map(|piece| piece.bytes.len()), Some(6));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Framer {
    bytes: Vec<u8>,
    /// One for each byte.
    errors: Vec<bool>,
    /// How many of the bytes have been handed out.
    used: usize,
    offset: u64,
    /// The next byte is known to start a frame.
    in_step: bool,
    /// For each master, those to which it has passed the token.
    passes: Vec<AddressSet>,
}

/// The answer depends on bytes that have not arrived.
struct Wait;

impl Framer {
    /// Takes the next bytes. `line_error` holds for each of them.
    pub fn push(&mut self, bytes: &[u8], line_error: bool) {
        self.bytes.drain(..self.used);
        self.errors.drain(..std::mem::take(&mut self.used));
        self.bytes.extend_from_slice(bytes);
        self.errors.resize(self.bytes.len(), line_error);
    }

    /// The next piece, once it is certain. `at_rest` says that the stream has ended or paused, so that a frame
    /// which is not whole now never will be.
    pub fn next_piece(&mut self, at_rest: bool) -> Option<Piece<'_>> {
        let rest = self.bytes.get(self.used..).filter(|rest| !rest.is_empty())?;
        let view = View { bytes: rest, at_rest, passes: &self.passes };
        let (size, intact, in_step) = match view.frame(self.in_step).ok()? {
            Some(size) => (size, true, true),
            None => view.damage().map(|(size, in_step)| (size, false, in_step)).ok()?,
        };
        let (bytes, errors) = (rest.get(..size)?, self.errors.get(self.used..self.used + size)?);
        if let (true, &[0xDC, da, sa]) = (intact, bytes) {
            self.passes.resize(BROADCAST.into(), AddressSet::default());
            self.passes.get_mut(usize::from(sa))?.set(da, true);
        }
        // Some adapters mark a whole USB packet. Errors in every byte would never leave the checksum right.
        let whole_packet = intact && size > 3 && !errors.contains(&false);
        let piece = Piece { offset: self.offset, bytes, intact, line_error: errors.contains(&true) && !whole_packet };
        (self.used, self.offset, self.in_step) = (self.used + size, self.offset + size as u64, in_step);
        Some(piece)
    }
}

/// The bytes that are not handed out yet.
struct View<'a> {
    bytes: &'a [u8],
    at_rest: bool,
    passes: &'a [AddressSet],
}

impl View<'_> {
    fn take(&self, at: usize, size: usize) -> Result<Option<&[u8]>, Wait> {
        let found = self.bytes.get(at..at + size);
        if found.is_some() || self.at_rest { Ok(found) } else { Err(Wait) }
    }

    fn byte(&self, at: usize) -> Result<Option<u8>, Wait> {
        Ok(self.take(at, 1)?.and_then(<[u8]>::first).copied())
    }

    /// The size of the frame at the start, if there is one to believe in.
    fn frame(&self, in_step: bool) -> Result<Option<usize>, Wait> {
        let size = match self.byte(0)? {
            Some(0xE5) => 1,
            Some(0xDC) if self.token(0)?.is_some() => 3,
            _ => return self.checksummed(0),
        };
        Ok((in_step || self.convinces(0, CONVINCING_RUN)?).then_some(size))
    }

    fn announced(&self, at: usize) -> Result<Option<usize>, Wait> {
        Ok(self.take(at, 4)?.and_then(announced_size))
    }

    fn checksummed(&self, at: usize) -> Result<Option<usize>, Wait> {
        if !matches!(self.byte(at)?, Some(0x10 | 0x68 | 0xA2)) {
            return Ok(None);
        }
        let Some(size) = self.announced(at)? else { return Ok(None) };
        Ok(self.take(at, size)?.filter(|frame| Telegram::parse(frame).is_ok()).map(<[u8]>::len))
    }

    /// Whether the token here has been seen before. One that was cut short must not swallow the next frame.
    fn token(&self, at: usize) -> Result<Option<bool>, Wait> {
        if self.byte(at)? != Some(0xDC) {
            return Ok(None);
        }
        let Some(&[_, da @ ..BROADCAST, sa @ ..BROADCAST]) = self.take(at, 3)? else { return Ok(None) };
        let swallows = self.checksummed(at + 1)?.is_some() || self.checksummed(at + 2)?.is_some();
        Ok((!swallows).then(|| self.passes.get(usize::from(sa)).is_some_and(|known| known.contains(da))))
    }

    /// Whether a frame surely starts here. A token or an acknowledge has no checksum, so what follows must vouch.
    fn convinces(&self, at: usize, run: u8) -> Result<bool, Wait> {
        match self.token(at)? {
            Some(known) => Ok(known || run <= 1 || self.convinces(at + 3, run - 1)?),
            // No acknowledge follows another.
            None if self.byte(at)? == Some(0xE5) => {
                Ok(self.byte(at + 1)? != Some(0xE5) && self.convinces(at + 1, run)?)
            }
            None => Ok(self.checksummed(at)?.is_some()),
        }
    }

    /// The size of the damaged bytes at the start, and whether a frame is known to follow them.
    fn damage(&self) -> Result<(usize, bool), Wait> {
        let announced = self.announced(0)?;
        for at in 1..LONGEST_PIECE {
            let Some(byte) = self.byte(at)? else { return Ok((at, false)) };
            let after_end = self.byte(at - 1)? == Some(END_DELIMITER);
            let may_start = match byte {
                0xE5 => announced != Some(at + 1) && (after_end || !self.is_false_token(at + 1)?),
                _ => after_end || !self.is_false_token(at)?,
            };
            if after_end && announced == Some(at) || may_start && self.convinces(at, CONVINCING_RUN)? {
                return Ok((at, true));
            }
            if (after_end || announced == Some(at)) && self.is_delimited(at)? {
                return Ok((at, false));
            }
        }
        Ok((LONGEST_PIECE, false))
    }

    /// Whether this is less likely a new token than the last three bytes of a damaged frame.
    fn is_false_token(&self, at: usize) -> Result<bool, Wait> {
        Ok(self.token(at)? == Some(false) && self.byte(at + 2)? == Some(END_DELIMITER))
    }

    /// Whether a frame, right or wrong, starts here and ends where it says.
    fn is_delimited(&self, at: usize) -> Result<bool, Wait> {
        let Some(size) = self.announced(at)? else { return Ok(false) };
        Ok(self.byte(at + size - 1)? == Some(END_DELIMITER))
    }
}
