//! One pass over a stream on two cores: a thread reads and sorts the records while the caller follows them.

use std::io::{self, Read};
use std::thread;

use crossbeam_channel::{Receiver, Sender, bounded};

use super::reader::Batch;
use super::{ByteOffset, Flaws, RecordReader};
use crate::pipeline::Pipeline;
use crate::protocol::{Decoder, Visitor};

/// Large enough that waking the other thread costs little.
const BATCH_BYTES: usize = 512 * 1024;
const BATCHES: usize = 4;

enum Message {
    Batch(Batch),
    End(io::Result<Flaws>),
}

/// A pass over all records of a stream. Dropping it ends its thread.
#[derive(Debug)]
pub struct Scan {
    full: Receiver<Message>,
    spent: Sender<Batch>,
    decoder: Decoder,
    frames: u64,
    position: u64,
    flaws: Flaws,
}

impl Scan {
    /// Starts to read ahead.
    pub fn start(input: impl Read + Send + 'static) -> io::Result<Self> {
        let ((filled, full), (spent, empty)) = (bounded(BATCHES + 1), bounded(BATCHES));
        thread::Builder::new().name("scan".into()).spawn(move || {
            let mut reader = RecordReader::with_buffer(input, BATCH_BYTES);
            for mut batch in std::iter::repeat_with(Batch::default).take(BATCHES).chain(empty) {
                match reader.read_batch(&mut batch) {
                    Ok(true) => _ = filled.send(Message::Batch(batch)),
                    end => return drop(filled.send(Message::End(end.map(|_| reader.flaws())))),
                }
            }
        })?;
        Ok(Self { full, spent, decoder: Decoder::new(), frames: 0, position: 0, flaws: Flaws::default() })
    }

    /// Visits the next frames as a bare [`Decoder`] makes them, which is enough for counting. Returns false at the
    /// end.
    #[inline]
    pub fn advance(&mut self, visitor: &mut impl Visitor) -> io::Result<bool> {
        let Some(batch) = self.next_batch()? else { return Ok(false) };
        batch.walk(&mut self.decoder, visitor);
        self.frames = self.decoder.frames();
        self.recycle(batch);
        Ok(true)
    }

    /// Visits the next frames whole. Returns false at the end. Use it from the first frame on, with one pipeline.
    #[inline]
    pub fn advance_through(&mut self, pipeline: &mut Pipeline, visitor: &mut impl Visitor) -> io::Result<bool> {
        let Some(batch) = self.next_batch()? else { return Ok(false) };
        batch.walk_whole(pipeline, visitor);
        self.frames = pipeline.frames();
        self.recycle(batch);
        Ok(true)
    }

    fn next_batch(&mut self) -> io::Result<Option<Batch>> {
        match self.full.recv() {
            Ok(Message::Batch(batch)) => return Ok(Some(batch)),
            Ok(Message::End(flaws)) => self.flaws = flaws?,
            Err(_) => {}
        }
        Ok(None)
    }

    fn recycle(&mut self, batch: Batch) {
        self.position += batch.len as u64;
        // The thread may have reached the end.
        let _ = self.spent.send(batch);
    }

    /// How many frames it has visited.
    pub fn frames(&self) -> u64 {
        self.frames
    }

    /// Where the next one's record starts.
    pub fn position(&self) -> ByteOffset {
        ByteOffset(self.position)
    }

    /// What was passed over. Ask at the end.
    pub fn flaws(&self) -> Flaws {
        self.flaws
    }
}
