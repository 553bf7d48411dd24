//! Small helpers for the files that people name and edit: scenarios, settings, keys.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::{FileError, decode_text};

/// The text of a file of at most `limit` bytes, in any encoding that it marks.
pub fn read_text(path: &Path, limit: u64) -> Result<String, FileError> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes));
    if read.map_err(FileError::reading(path))? as u64 > limit {
        return Err(FileError::TooLarge { path: path.to_owned(), limit });
    }
    decode_text(&bytes).map_err(|flawed| FileError::Encoding { path: path.to_owned(), line: flawed.line })
}

/// Whether both names lead to one file that exists.
pub fn same_file(one: &Path, other: &Path) -> bool {
    matches!((one.canonicalize(), other.canonicalize()), (Ok(one), Ok(other)) if one == other)
}

/// The line, from 1, that holds this byte of a text.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}
