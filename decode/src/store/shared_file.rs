//! One open file that several threads read, each at its own position.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::sync::Arc;

use parking_lot::Mutex;

use super::ByteOffset;

#[derive(Clone, Debug)]
pub(super) struct SharedFile(Arc<Mutex<File>>);

#[derive(Debug)]
pub(super) struct SharedReader {
    file: SharedFile,
    position: u64,
}

impl SharedFile {
    pub(super) fn new(file: File) -> Self {
        Self(Arc::new(Mutex::new(file)))
    }

    pub(super) fn replace(&self, file: File) {
        *self.0.lock() = file;
    }

    pub(super) fn len(&self) -> io::Result<u64> {
        Ok(self.0.lock().metadata()?.len())
    }

    pub(super) fn reader(&self, from: ByteOffset) -> SharedReader {
        SharedReader { file: self.clone(), position: from.0 }
    }
}

impl Read for SharedReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = self.file.0.lock();
        file.seek(SeekFrom::Start(self.position))?;
        let count = file.read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}
