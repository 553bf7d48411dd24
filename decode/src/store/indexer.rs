//! The one pass over a recording that builds its index.

use std::io;
use std::sync::Arc;

use super::reader::CHUNK_BYTES;
use super::shared_file::SharedReader;
use super::{ByteOffset, Flaws, Page, RecordReader, Store};
use crate::protocol::{Decoder, Frame};

/// Adds a file's frames to a [`Store`], and follows the file as it grows.
#[derive(Debug)]
pub struct Indexer {
    store: Arc<Store>,
    reader: RecordReader<SharedReader>,
    decoder: Decoder,
}

impl Indexer {
    /// An indexer for an empty store.
    pub fn new(store: Arc<Store>) -> Self {
        Self { reader: RecordReader::new(store.file.reader(ByteOffset(0))), store, decoder: Decoder::new() }
    }

    /// Indexes and visits the next few thousand frames. Returns false at the present end of the file.
    pub fn advance(&mut self, mut visit: impl FnMut(&Frame<'_>)) -> io::Result<bool> {
        let (offset, before) = (self.reader.position(), self.decoder);
        let mut decoder = before;
        let Some(chunk) = self.reader.read_chunk(|record| visit(&decoder.decode(record)))? else { return Ok(false) };
        self.decoder = decoder;
        let page =
            Page { offset, len: chunk.len(), decoder: before, frames: (decoder.frames() - before.frames()) as u32 };
        let mut pages = self.store.pages.write();
        match pages.last_mut() {
            // A live capture arrives in small pieces.
            Some(last) if last.len + page.len <= CHUNK_BYTES => {
                last.len += page.len;
                last.frames += page.frames;
            }
            _ => pages.push(page),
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
