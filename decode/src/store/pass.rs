//! A further pass over the indexed frames, on a thread of its own. It follows the store as that grows.

use std::io;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, TryRecvError, bounded};
use parking_lot::{Mutex, MutexGuard};

use super::{LoadedPage, Page, Store};
use crate::protocol::{Echoes, Frame, Visitor};

const REPORT_INTERVAL: Duration = Duration::from_millis(80);

/// What a pass collects.
pub(crate) trait Gather: Send + 'static {
    /// A page that is not wanted is not read.
    fn wants(&self, page: &Page) -> bool;

    /// Returns true if the index alone has told it all about the page with this index, as far as that goes now.
    fn sum_up(&mut self, _index: usize, _page: &Page) -> bool {
        false
    }

    /// See [`Visitor::echoes`].
    fn take_echoes(&mut self, _echoes: Echoes) -> bool {
        false
    }

    /// Each frame of the wanted pages comes once, in order.
    fn take(&mut self, frame: &Frame<'_>);

    /// The page with this index is done, as far as it goes now.
    fn page_done(&mut self, _index: usize) {}
}

impl LoadedPage {
    /// Hands all its frames to a pass.
    #[inline(never)]
    pub(crate) fn gather(&self, gather: &mut impl Gather) {
        self.walk(Gathering(gather));
    }
}

struct Gathering<'a, G>(&'a mut G);

impl<G: Gather> Visitor for Gathering<'_, G> {
    #[inline(always)]
    fn frame(&mut self, frame: Frame<'_>) {
        self.0.take(&frame);
    }

    #[inline(always)]
    fn echoes(&mut self, echoes: Echoes) -> bool {
        self.0.take_echoes(echoes)
    }
}

/// How far a pass in the background has come.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// The frames that it has dealt with, from the first on.
    pub frames: u64,
    /// Why it has stopped for good.
    pub failure: Option<Arc<io::Error>>,
}

/// Dropping it ends the thread.
pub(crate) struct Pass<G> {
    shared: Arc<Mutex<(G, Progress)>>,
    store: Arc<Store>,
    nudge: Sender<()>,
}

impl<G: Gather> Pass<G> {
    /// `changed` is called when there is more to show.
    pub(crate) fn start(store: &Arc<Store>, gather: G, changed: impl Fn() + Send + 'static) -> Self {
        let (shared, (nudge, nudged)) = (Arc::new(Mutex::new((gather, Progress::default()))), bounded(1));
        let pass = Self { shared: Arc::clone(&shared), store: Arc::clone(store), nudge };
        let store = Arc::clone(store);
        if let Err(error) =
            thread::Builder::new().name("pass".into()).spawn(move || run(&store, &shared, &nudged, changed))
        {
            pass.shared.lock().1.failure = Some(Arc::new(error));
        }
        pass
    }

    pub(crate) fn store(&self) -> &Store {
        &self.store
    }

    /// Looks at the result so far. Looking is also what makes the pass take up frames that have arrived since.
    pub(crate) fn read<R>(&self, look: impl FnOnce(&G, &Progress) -> R) -> R {
        let guard = self.shared.lock();
        if guard.1.frames < self.store.frames() {
            // A full channel means that it has been told already.
            let _ = self.nudge.try_send(());
        }
        look(&guard.0, &guard.1)
    }
}

fn run<G: Gather>(store: &Store, shared: &Mutex<(G, Progress)>, nudged: &Receiver<()>, changed: impl Fn()) {
    let (mut index, mut reported, mut fresh) = (0, Instant::now(), true);
    while nudged.try_recv() != Err(TryRecvError::Disconnected) {
        // Only the last page grows, so one that has a successor is complete.
        let complete = index + 1 < store.pages();
        let done = shared.lock().1.frames;
        if let Some(page) = store.page(index).filter(|page| complete || page.frames_to_end() > done) {
            if let Err(error) = gather_page(store, shared, index, page) {
                shared.lock().1.failure = Some(Arc::new(error));
                return changed();
            }
            // With more passes than cores, this lets the others in while the lock is free.
            thread::yield_now();
            (index, fresh) = (index + usize::from(complete), true);
            if reported.elapsed() >= REPORT_INTERVAL && complete {
                reported = Instant::now();
                changed();
            }
        } else {
            if std::mem::take(&mut fresh) {
                changed();
            }
            if nudged.recv().is_err() {
                return;
            }
        }
    }
}

fn gather_page<G: Gather>(store: &Store, shared: &Mutex<(G, Progress)>, index: usize, page: Page) -> io::Result<()> {
    let (first, end) = (page.first(), page.frames_to_end());
    let wanted = {
        let (gather, progress) = &mut *shared.lock();
        if gather.sum_up(index, &page) {
            gather.page_done(index);
            progress.frames = end;
            return Ok(());
        }
        gather.wants(&page)
    };
    let loaded = wanted.then(|| store.load(page)).transpose()?;
    let mut guard = shared.lock();
    let (gather, progress) = &mut *guard;
    match loaded {
        Some(loaded) if first.0 > progress.frames => loaded.gather(gather),
        // The page has grown since it was last read.
        Some(loaded) => loaded.each(|frame| {
            if frame.no().0 > progress.frames {
                gather.take(frame);
            }
        }),
        None => {}
    }
    gather.page_done(index);
    progress.frames = end;
    // A window that waits for the lock gets it now, not after many more pages.
    MutexGuard::unlock_fair(guard);
    Ok(())
}
