//! Reads a source as often as an importer needs, with progress and cancel.

use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};

use super::Source;

trait Bytes: Read + Seek {}

impl<T: Read + Seek> Bytes for T {}

pub(super) struct Input<'a> {
    source: &'a Source,
    go_on: RefCell<&'a mut dyn FnMut(f32) -> bool>,
    /// The share of the work that is done before this pass, and after it.
    pass: Cell<(f32, f32)>,
    cancelled: Cell<bool>,
}

pub(super) struct Watched<'a, 'b> {
    input: &'a Input<'b>,
    bytes: Box<dyn Bytes + 'a>,
    size: u64,
    read: u64,
}

pub(super) type Reader<'a, 'b> = BufReader<Watched<'a, 'b>>;

impl<'b> Input<'b> {
    pub(super) fn new(source: &'b Source, go_on: &'b mut dyn FnMut(f32) -> bool) -> Self {
        Self { source, go_on: RefCell::new(go_on), pass: Cell::new((0.0, 1.0)), cancelled: Cell::new(false) }
    }

    /// What is read from now on takes the work from one share to the other.
    pub(super) fn begin_pass(&self, from: f32, to: f32) {
        self.pass.set((from, to));
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.cancelled.get()
    }

    pub(super) fn open(&self) -> io::Result<Reader<'_, 'b>> {
        let mut bytes: Box<dyn Bytes> = match self.source {
            Source::File(path) => Box::new(File::open(path)?),
            Source::Pasted(text) => Box::new(Cursor::new(text.as_bytes())),
        };
        let size = bytes.seek(SeekFrom::End(0))?;
        bytes.rewind()?;
        Ok(BufReader::with_capacity(16 << 10, Watched { input: self, bytes, size, read: 0 }))
    }
}

impl Read for Watched<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (input, share) = (self.input, (self.read as f32 / self.size.max(1) as f32).min(1.0));
        let (from, to) = input.pass.get();
        if input.is_cancelled()
            || input.go_on.try_borrow_mut().is_ok_and(|mut go_on| !go_on(from + (to - from) * share))
        {
            input.cancelled.set(true);
            return Err(io::Error::other("cancelled"));
        }
        self.bytes.read(buffer).inspect(|&count| self.read += count as u64)
    }
}

impl Seek for Watched<'_, '_> {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(place)
    }
}
