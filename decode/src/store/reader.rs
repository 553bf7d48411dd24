//! Reads records from a stream of bytes, in flat memory.

use std::io::{self, Read};

use crate::record::{Record, RecordSource};
use crate::text::Text;

/// Fits the processor's cache, and holds some thousands of frames.
pub(super) const CHUNK_BYTES: usize = 128 * 1024;

/// A position in a `.bin` file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ByteOffset(pub u64);

/// Bytes of a file that hold no frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flaws {
    /// How many records have a length of zero, and where the first stands. A power cut can leave such zeros.
    pub empty_records: Option<(u64, ByteOffset)>,
    /// Where a last record starts that is cut short.
    pub cut_short: Option<ByteOffset>,
}

impl Flaws {
    /// A notice for each flaw.
    pub fn notices(&self) -> impl Iterator<Item = Text> + use<> {
        let empty =
            self.empty_records.map(|(count, at)| Text::new("notice-empty").with("count", count).with("at", at.0));
        empty.into_iter().chain(self.cut_short.map(|at| Text::new("notice-cut-short").with("at", at.0)))
    }
}

/// Splits a stream into records. After the end of a file that is still growing, it can be asked again.
#[derive(Debug)]
pub struct RecordReader<R> {
    input: R,
    buffer: Box<[u8]>,
    start: usize,
    end: usize,
    /// Where the buffer's first byte stands in the stream.
    base: u64,
    empty_records: Option<(u64, ByteOffset)>,
}

impl<R: Read> RecordReader<R> {
    /// A reader at the start of a record.
    pub fn new(input: R) -> Self {
        Self { input, buffer: vec![0; CHUNK_BYTES].into(), start: 0, end: 0, base: 0, empty_records: None }
    }

    /// Where the next record starts.
    pub fn position(&self) -> ByteOffset {
        ByteOffset(self.base + self.start as u64)
    }

    /// What was passed over. Ask at the end of the stream.
    pub fn flaws(&self) -> Flaws {
        Flaws { empty_records: self.empty_records, cut_short: (self.start < self.end).then(|| self.position()) }
    }

    /// Visits the next few thousand records and returns their bytes; `None` at the end of the stream.
    #[inline]
    pub fn read_chunk(&mut self, mut visit: impl FnMut(Record<'_>)) -> io::Result<Option<&[u8]>> {
        if !self.fill()? {
            return Ok(None);
        }
        let unread = self.buffer.get(self.start..self.end).unwrap_or_default();
        let mut rest = unread;
        while let Some((record, after)) = Record::split(rest) {
            if record.bytes.is_empty() {
                note_empty(&mut self.empty_records, self.base + (self.end - rest.len()) as u64);
            } else {
                visit(record);
            }
            rest = after;
        }
        self.start = self.end - rest.len();
        Ok(unread.get(..unread.len() - rest.len()))
    }

    fn unread(&self) -> &[u8] {
        self.buffer.get(self.start..self.end).unwrap_or_default()
    }

    /// Reads until the buffer holds a whole record.
    fn fill(&mut self) -> io::Result<bool> {
        while Record::split(self.unread()).is_none() {
            self.buffer.copy_within(self.start..self.end, 0);
            self.base += self.start as u64;
            (self.start, self.end) = (0, self.end - self.start);
            match self.input.read(self.buffer.get_mut(self.end..).unwrap_or_default()) {
                Ok(0) => return Ok(false),
                Ok(count) => self.end += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(true)
    }
}

#[cold]
fn note_empty(seen: &mut Option<(u64, ByteOffset)>, at: u64) {
    seen.get_or_insert((0, ByteOffset(at))).0 += 1;
}

impl<R: Read> RecordSource for RecordReader<R> {
    fn next_record(&mut self) -> io::Result<Option<Record<'_>>> {
        while self.fill()? {
            let (from, position) = (self.start, self.position());
            let Some((record, rest)) = Record::split(self.unread()) else { break };
            let empty = record.bytes.is_empty();
            self.start = self.end - rest.len();
            if !empty {
                return Ok(self.buffer.get(from..self.start).and_then(Record::split).map(|(record, _)| record));
            }
            note_empty(&mut self.empty_records, position.0);
        }
        Ok(None)
    }
}
