//! Reads records from a stream of bytes, in flat memory.

use std::io::{self, Read};

use crate::pipeline::Pipeline;
use crate::protocol::sift::{Step, sift};
use crate::protocol::{Decoder, Visitor};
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

/// Some records, sorted for a pass.
#[derive(Debug, Default)]
pub(super) struct Batch {
    bytes: Vec<u8>,
    steps: Vec<Step>,
    /// The size of the records.
    pub(super) len: usize,
}

impl Batch {
    #[inline]
    pub(super) fn walk(&self, decoder: &mut Decoder, visitor: &mut impl Visitor) {
        decoder.take_steps(&self.steps, &self.bytes, visitor);
    }

    #[inline]
    pub(super) fn walk_whole(&self, pipeline: &mut Pipeline, visitor: &mut impl Visitor) {
        let (decoder, mut completing) = pipeline.split(visitor);
        self.walk(decoder, &mut completing);
    }
}

/// Splits a stream into records. After the end of a file that is still growing, it can be asked again.
#[derive(Debug)]
pub struct RecordReader<R> {
    input: R,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// Where the buffer's first byte stands in the stream.
    base: u64,
    empty_records: Option<(u64, ByteOffset)>,
}

impl<R: Read> RecordReader<R> {
    /// A reader at the start of a record.
    pub fn new(input: R) -> Self {
        Self::with_buffer(input, CHUNK_BYTES)
    }

    pub(super) fn with_buffer(input: R, bytes: usize) -> Self {
        Self { input, buffer: vec![0; bytes], start: 0, end: 0, base: 0, empty_records: None }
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

    /// Puts the next records into `batch`, whose memory it takes in exchange. Returns false at the end of the stream.
    pub(super) fn read_batch(&mut self, batch: &mut Batch) -> io::Result<bool> {
        if !self.fill()? {
            return Ok(false);
        }
        let (filled, from) = (self.buffer.get(..self.end).unwrap_or_default(), self.start);
        batch.steps.clear();
        loop {
            self.start = sift(
                filled,
                self.start,
                #[inline(always)]
                |step| batch.steps.push(step),
            );
            let Some((_, after)) = filled.get(self.start..).and_then(Record::split) else { break };
            note_empty(&mut self.empty_records, self.base + self.start as u64);
            self.start = self.end - after.len();
        }
        batch.len = self.start - from;
        batch.bytes.resize(self.buffer.len(), 0);
        batch.bytes.iter_mut().zip(self.unread()).for_each(|(kept, byte)| *kept = *byte);
        std::mem::swap(&mut batch.bytes, &mut self.buffer);
        (self.base, self.start, self.end) = (self.base + self.start as u64, 0, self.end - self.start);
        Ok(true)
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
