//! Long work on a thread of its own, with progress and cancel.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, bounded};
use pbscope_decode::text::{Describe, Text};

/// Work that is over sooner shows no progress.
const QUIET_TIME: Duration = Duration::from_millis(200);

#[derive(Default)]
pub(crate) struct Progress {
    share: AtomicU32,
    cancelled: AtomicBool,
}

impl Progress {
    /// Takes the share that is done, and tells whether to go on.
    pub(crate) fn report(&self, share: f32) -> bool {
        self.share.store(share.to_bits(), Ordering::Relaxed);
        !self.cancelled.load(Ordering::Relaxed)
    }
}

/// Dropping it cancels the work.
pub(crate) struct Job<T> {
    started: Instant,
    progress: Arc<Progress>,
    result: Receiver<Result<T, Text>>,
    thread: Option<JoinHandle<()>>,
}

impl<T: Send + 'static> Job<T> {
    pub(crate) fn start(
        context: &egui::Context,
        work: impl FnOnce(&Progress) -> Result<T, Text> + Send + 'static,
    ) -> Self {
        let (progress, (sender, result), context) = (Arc::<Progress>::default(), bounded(1), context.clone());
        let (shared, failures) = (Arc::clone(&progress), sender.clone());
        let spawned = thread::Builder::new().name("job".into()).spawn(move || {
            let _ = sender.send(work(&shared));
            context.request_repaint();
        });
        let thread = spawned.map_err(|error| failures.send(Err(error.describe()))).ok();
        Self { started: Instant::now(), progress, result, thread }
    }

    /// The share that is done, once the work has taken long enough to show it.
    pub(crate) fn share_done(&self) -> Option<f32> {
        (self.started.elapsed() >= QUIET_TIME).then(|| f32::from_bits(self.progress.share.load(Ordering::Relaxed)))
    }

    /// Does not wait. The work may have got too far to stop, and then its result still comes.
    pub(crate) fn cancel(&self) {
        self.progress.cancelled.store(true, Ordering::Relaxed);
    }

    pub(crate) fn result(&self) -> Option<Result<T, Text>> {
        self.result.try_recv().ok()
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancelled.store(true, Ordering::Relaxed);
        // A save removes its temporary file, and must get to do so before the program ends.
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
