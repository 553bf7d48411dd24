//! Replaces a file only with one that is whole and on the disk.

use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::FileError;

/// Writes a file so that a crash or a full disk leaves the old one as it was.
pub fn write_atomically(path: &Path, content: &[u8]) -> Result<(), FileError> {
    prepare(path, content).and_then(|file| Ok(file.persist(path).map(drop)?)).map_err(FileError::writing(path))
}

/// A whole file beside `path` that vanishes unless it is renamed.
pub(super) fn prepare(path: &Path, content: &[u8]) -> io::Result<NamedTempFile> {
    let mut file = beside(path)?;
    file.write_all(content)?;
    file.as_file().sync_all()?;
    Ok(file)
}

/// An empty file beside `path` that vanishes unless it is renamed.
pub(super) fn beside(path: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".pbscope-").suffix(".tmp");
    // As for any new file; a temporary one would be private to its owner.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder.tempfile_in(folder_of(path))
}

/// Makes a rename outlast a power cut. Not every system can open a folder, and there the rename must do.
pub(super) fn sync_folder_of(path: &Path) {
    let _ = std::fs::File::open(folder_of(path)).and_then(|folder| folder.sync_all());
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
