//! The working folder, where a live capture lies until it is saved.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use pbscope_decode::files::{FileError, Recording};

const LOCK_EXTENSION: &str = "pbscope-lock";

/// The hold on one capture in the working folder. The system releases its lock when the program dies, which
/// tells a capture that was left behind from one that another window is writing.
#[derive(Debug)]
pub(crate) struct Claim {
    lock_path: PathBuf,
    lock: File,
}

/// A capture that was neither saved nor discarded.
#[derive(Debug)]
pub(crate) struct Leftover {
    pub(crate) recording: Recording,
    pub(crate) bytes: u64,
    pub(crate) claim: Claim,
}

impl Claim {
    pub(crate) fn new(folder: &Path) -> Result<Self, FileError> {
        fs::create_dir_all(folder).map_err(FileError::writing(folder))?;
        let stamp = chrono::Local::now().format("%Y%m%d-%H%M%S%3f");
        let lock_path = folder.join(format!("capture-{stamp}-{}.{LOCK_EXTENSION}", std::process::id()));
        let lock = File::create_new(&lock_path).map_err(FileError::writing(folder))?;
        // On a file system without locks the capture still works; it is only never offered back.
        let _ = lock.try_lock();
        Ok(Self { lock_path, lock })
    }

    pub(crate) fn rcd_path(&self) -> PathBuf {
        self.lock_path.with_extension("rcd")
    }

    /// Deletes the capture. What cannot be deleted is offered again at the next start.
    pub(crate) fn discard(self) {
        let _ = fs::remove_file(self.rcd_path());
        let _ = fs::remove_file(self.lock_path.with_extension("bin"));
        drop(self.lock);
        let _ = fs::remove_file(&self.lock_path);
    }
}

/// The captures that no running window holds, newest first. Those without a frame are cleared away.
pub(crate) fn leftovers(folder: &Path) -> Vec<Leftover> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut locks: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|found| found == LOCK_EXTENSION)).collect();
    locks.sort();
    locks.into_iter().rev().filter_map(leftover).collect()
}

fn leftover(lock_path: PathBuf) -> Option<Leftover> {
    let lock = File::options().write(true).open(&lock_path).ok().filter(|lock| lock.try_lock().is_ok())?;
    let data_path = lock_path.with_extension("bin");
    let claim = Claim { lock_path, lock };
    match fs::metadata(&data_path).map(|file| file.len()) {
        Ok(bytes @ 1..) => Some(Leftover { recording: Recording::open(&data_path).ok()?, bytes, claim }),
        Err(error) if error.kind() != std::io::ErrorKind::NotFound => None,
        _ => {
            claim.discard();
            None
        }
    }
}
