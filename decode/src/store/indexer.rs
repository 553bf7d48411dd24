//! The one pass over a recording that builds its index.

use std::io;
use std::sync::Arc;

use super::reader::{Batch, CHUNK_BYTES};
use super::shared_file::SharedReader;
use super::tally::{Counter, Tally};
use super::{ByteOffset, Flaws, Header, Page, RecordReader, Store, Summary};
use crate::pipeline::Pipeline;
use crate::protocol::{Echoes, Frame, Visitor};

/// Adds a file's frames to a [`Store`], and follows the file as it grows.
#[derive(Debug)]
pub struct Indexer {
    store: Arc<Store>,
    reader: RecordReader<SharedReader>,
    batch: Batch,
    counter: Counter,
    /// Without GSD files, which a page gets only when it is read.
    pipeline: Pipeline,
}

struct Counting<'a, V> {
    counter: &'a mut Counter,
    retries: bool,
    visitor: &'a mut V,
}

impl<V: Visitor> Visitor for Counting<'_, V> {
    #[inline(always)]
    fn frame(&mut self, frame: Frame<'_>) {
        self.counter.add(Header::of(&frame), 1);
        self.retries |= frame.is_retry();
        self.visitor.frame(frame);
    }

    #[inline(always)]
    fn echoes(&mut self, echoes: Echoes) -> bool {
        let is_taken = self.visitor.echoes(echoes);
        if is_taken {
            self.counter.add(Header::of_echoes(echoes), echoes.count as u32);
        }
        is_taken
    }
}

impl Indexer {
    /// An indexer for an empty store.
    pub fn new(store: Arc<Store>) -> Self {
        Self {
            reader: RecordReader::new(store.file.reader(ByteOffset(0))),
            store,
            batch: Batch::default(),
            counter: Counter::new(),
            pipeline: Pipeline::default(),
        }
    }

    /// Indexes and visits the next few thousand frames. Returns false at the present end of the file.
    pub fn advance(&mut self, mut visit: impl FnMut(&Frame<'_>)) -> io::Result<bool> {
        self.walk(&mut |frame: Frame<'_>| visit(&frame))
    }

    /// The same, faster.
    pub fn walk(&mut self, visitor: &mut impl Visitor) -> io::Result<bool> {
        let offset = self.reader.position();
        if !self.reader.read_batch(&mut self.batch)? {
            return Ok(false);
        }
        let start = self.pipeline.save();
        let mut counting = Counting { counter: &mut self.counter, retries: false, visitor };
        self.batch.walk_whole(&mut self.pipeline, &mut counting);
        let mut summary =
            Summary { retries: counting.retries, last_bits: self.pipeline.time_bits(), ..Summary::default() };
        let len = self.batch.len;
        let frames = (self.pipeline.frames() - start.decoder.frames()) as u32;
        let counts = self.counter.take();
        for &(header, _) in &counts {
            summary.add(header);
        }
        let mut pages = self.store.pages.write();
        match pages.last_mut() {
            // A live capture arrives in small pieces.
            Some(last) if last.len + len <= CHUNK_BYTES => {
                (last.len, last.frames) = (last.len + len, last.frames + frames);
                last.summary.extend(&summary);
                last.tally = last.tally.take().and_then(|tally| Tally::of(tally.counts().chain(counts).collect()));
            }
            _ => pages.push(Page { offset, len, start, frames, summary, tally: Tally::of(counts) }),
        }
        Ok(true)
    }

    /// How far the file is indexed.
    pub fn position(&self) -> ByteOffset {
        self.reader.position()
    }

    /// What was passed over. Ask at the end of the file.
    pub fn flaws(&self) -> Flaws {
        self.reader.flaws()
    }
}
