//! Saves a recording in the background.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::thread::{self, JoinHandle};

use crossbeam_channel::{Receiver, bounded};
use pbscope_decode::files::{FileError, Recording, RecordingWriter};

use crate::command::Then;
use crate::document::Document;

#[derive(Default)]
struct Progress {
    done: AtomicU64,
    cancelled: AtomicBool,
}

pub(crate) struct Saved {
    pub(crate) recording: Recording,
    pub(crate) frames: u64,
}

/// A save that is under way. Dropping it cancels it, and leaves the target as it was.
pub(crate) struct Saving {
    pub(crate) then: Then,
    /// The copy will hold every frame that the document ever has, so the document can go on with it.
    pub(crate) complete: bool,
    total: u64,
    progress: Arc<Progress>,
    result: Receiver<Result<Saved, FileError>>,
    thread: Option<JoinHandle<()>>,
}

impl Saving {
    pub(crate) fn start(
        document: &Document,
        path: &Path,
        complete: bool,
        then: Then,
        context: &egui::Context,
    ) -> Result<Self, FileError> {
        let mut writer = RecordingWriter::staged(path, document.recording.description.clone())?;
        let source = document.recording.data_path.clone();
        let total = document.store().file_bytes().map_err(FileError::reading(&source))?;
        // A live capture would keep the copy going for ever.
        let bytes = std::io::Read::take(document.store().bytes(), total);
        let (progress, (sender, result), context) = (Arc::<Progress>::default(), bounded(1), context.clone());
        let shared = Arc::clone(&progress);
        let work = move || {
            let copied = writer.copy(bytes, &source, |done| {
                shared.done.store(done, Ordering::Relaxed);
                !shared.cancelled.load(Ordering::Relaxed)
            });
            if !matches!(copied, Ok(false)) {
                let frames = writer.frames();
                let _ = sender.send(copied.and_then(|_| writer.finish()).map(|recording| Saved { recording, frames }));
                context.request_repaint();
            }
        };
        let thread = thread::Builder::new().name("save".into()).spawn(work).map_err(FileError::writing(path))?;
        Ok(Self { then, complete, total, progress, result, thread: Some(thread) })
    }

    pub(crate) fn share_done(&self) -> f32 {
        self.progress.done.load(Ordering::Relaxed) as f32 / self.total.max(1) as f32
    }

    pub(crate) fn result(&self) -> Option<Result<Saved, FileError>> {
        self.result.try_recv().ok()
    }
}

impl Drop for Saving {
    fn drop(&mut self) {
        self.progress.cancelled.store(true, Ordering::Relaxed);
        // The thread removes its temporary file, and must get to do so before the program ends.
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
