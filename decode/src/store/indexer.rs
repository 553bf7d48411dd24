//! The one pass over a recording that builds its index.

use std::io;
use std::sync::Arc;

use super::reader::CHUNK_BYTES;
use super::shared_file::SharedReader;
use super::{ByteOffset, Flaws, Page, RecordReader, Store, Summary};
use crate::device::SlaveTracker;
use crate::protocol::{ChangeTracker, Decoder, Frame};

/// Adds a file's frames to a [`Store`], and follows the file as it grows.
#[derive(Debug)]
pub struct Indexer {
    store: Arc<Store>,
    reader: RecordReader<SharedReader>,
    decoder: Decoder,
    changes: ChangeTracker,
    /// Without GSD files, which a page gets only when it is read.
    slaves: SlaveTracker,
}

impl Indexer {
    /// An indexer for an empty store.
    pub fn new(store: Arc<Store>) -> Self {
        Self {
            reader: RecordReader::new(store.file.reader(ByteOffset(0))),
            store,
            decoder: Decoder::new(),
            changes: ChangeTracker::default(),
            slaves: SlaveTracker::default(),
        }
    }

    /// Indexes and visits the next few thousand frames. Returns false at the present end of the file.
    pub fn advance(&mut self, mut visit: impl FnMut(&Frame<'_>)) -> io::Result<bool> {
        let (offset, before, changes) = (self.reader.position(), self.decoder, self.changes.save());
        let slaves = self.slaves.save();
        let (mut decoder, mut summary) = (before, Summary { last_bits: before.time_bits(), ..Summary::default() });
        let chunk = self.reader.read_chunk(|record| {
            decoder.decode_with(
                record,
                #[inline(always)]
                |frame| {
                    let frame = self.slaves.follow(self.changes.mark(frame));
                    summary.add(&frame);
                    visit(&frame);
                },
            );
        })?;
        let Some(len) = chunk.map(<[u8]>::len) else { return Ok(false) };
        self.decoder = decoder;
        let frames = (decoder.frames() - before.frames()) as u32;
        let mut pages = self.store.pages.write();
        match pages.last_mut() {
            // A live capture arrives in small pieces.
            Some(last) if last.len + len <= CHUNK_BYTES => {
                (last.len, last.frames) = (last.len + len, last.frames + frames);
                last.summary.extend(&summary);
            }
            _ => pages.push(Page { offset, len, decoder: before, changes, slaves, frames, summary }),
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
