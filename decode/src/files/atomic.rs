//! Replaces a file only with one that is whole and on the disk.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::FileError;

/// Writes a file so that a crash or a full disk leaves the old one as it was.
pub fn write_atomically(path: &Path, content: &[u8]) -> Result<(), FileError> {
    prepare(path, content).and_then(|file| Ok(file.persist(path).map(drop)?)).map_err(FileError::writing(path))
}

/// [`write_atomically`] for a file that is written bit by bit. Dropping it leaves nothing behind.
#[derive(Debug)]
pub struct StagedFile {
    file: BufWriter<NamedTempFile>,
    path: PathBuf,
}

impl StagedFile {
    /// Starts the file that will take the place of `path`.
    pub fn new(path: &Path) -> Result<Self, FileError> {
        Ok(Self { file: BufWriter::new(beside(path).map_err(FileError::writing(path))?), path: path.to_owned() })
    }

    /// Puts it in its place.
    pub fn finish(self) -> Result<(), FileError> {
        let file = self.file.into_inner().map_err(io::Error::from).and_then(|file| fill(file, &[]));
        file.and_then(|file| Ok(file.persist(&self.path).map(drop)?)).map_err(FileError::writing(&self.path))
    }
}

impl Write for StagedFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// [`write_atomically`] for a secret: at no moment can anybody but its owner read it. Its folder is made if need be.
pub fn write_privately(path: &Path, content: &[u8]) -> Result<(), FileError> {
    let file = std::fs::create_dir_all(folder_of(path)).and_then(|()| NamedTempFile::new_in(folder_of(path)));
    let filled = file.and_then(|file| fill(file, content));
    filled.and_then(|file| Ok(file.persist(path).map(drop)?)).map_err(FileError::writing(path))
}

/// A whole file beside `path` that vanishes unless it is renamed.
pub(super) fn prepare(path: &Path, content: &[u8]) -> io::Result<NamedTempFile> {
    fill(beside(path)?, content)
}

fn fill(mut file: NamedTempFile, content: &[u8]) -> io::Result<NamedTempFile> {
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
