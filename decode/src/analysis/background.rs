//! Indexes and analyses a recording on a thread of its own, so that a window can show it meanwhile.

use std::io;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, TryRecvError, bounded};
use parking_lot::Mutex;

use super::Statistics;
use crate::store::{Flaws, Indexer, Store};
use crate::time::Timebase;

const PUBLISH_INTERVAL: Duration = Duration::from_millis(50);

/// How far the pass over a recording has come.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Phase {
    /// It is reading.
    Reading,
    /// The user has stopped it.
    Paused,
    /// It has reached the present end of the file.
    Done(Flaws),
    /// The file could not be read further.
    Failed(Arc<io::Error>),
}

/// The state of the pass at one moment. The store holds at least the frames that the statistics count.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Snapshot {
    /// The statistics so far.
    pub statistics: Statistics,
    /// How far the pass has come.
    pub phase: Phase,
    /// The share of the file that is read, 0 to 1.
    pub progress: f32,
}

#[derive(Debug)]
struct Shared {
    snapshot: Mutex<Arc<Snapshot>>,
    paused: Mutex<bool>,
    next_timebase: Mutex<Option<Timebase>>,
}

/// A recording that is being indexed. Dropping it, and all its clones, ends the thread.
#[derive(Clone, Debug)]
pub struct Indexing {
    store: Arc<Store>,
    shared: Arc<Shared>,
    nudge: Sender<()>,
}

impl Indexing {
    /// Starts the pass over an empty store. `changed` is called after each new snapshot.
    pub fn start(store: Store, timebase: Timebase, changed: impl Fn() + Send + 'static) -> io::Result<Self> {
        let first = Snapshot { statistics: Statistics::new(timebase), phase: Phase::Reading, progress: 0.0 };
        let shared = Arc::new(Shared {
            snapshot: Mutex::new(Arc::new(first)),
            paused: Mutex::new(false),
            next_timebase: Mutex::new(None),
        });
        let (store, (nudge, nudged)) = (Arc::new(store), bounded(1));
        let indexing = Self { store: Arc::clone(&store), shared: Arc::clone(&shared), nudge };
        thread::Builder::new().name("index".into()).spawn(move || run(&store, &shared, &nudged, changed))?;
        Ok(indexing)
    }

    /// The frames so far.
    pub fn store(&self) -> &Arc<Store> {
        &self.store
    }

    /// The latest state.
    pub fn snapshot(&self) -> Arc<Snapshot> {
        Arc::clone(&self.shared.snapshot.lock())
    }

    /// Tells the pass that the file has grown.
    pub fn file_grew(&self) {
        // A full channel means that it has been told already.
        let _ = self.nudge.try_send(());
    }

    /// Tells the pass of a change of rate, before the frames after it are added to the file.
    pub fn set_timebase(&self, timebase: Timebase) {
        *self.shared.next_timebase.lock() = Some(timebase);
        self.file_grew();
    }

    /// Stops the pass, keeping what it has read, or lets it go on.
    pub fn set_paused(&self, paused: bool) {
        *self.shared.paused.lock() = paused;
        self.file_grew();
    }
}

fn run(store: &Arc<Store>, shared: &Shared, nudged: &Receiver<()>, changed: impl Fn()) {
    let mut indexer = Indexer::new(Arc::clone(store));
    let mut statistics = shared.snapshot.lock().statistics.clone();
    let mut published: Option<Instant> = None;
    while nudged.try_recv() != Err(TryRecvError::Disconnected) {
        let paused = *shared.paused.lock();
        // Held for the step, so that no frame is read under a clock that is already out of date.
        let mut next_timebase = shared.next_timebase.lock();
        next_timebase.take().into_iter().for_each(|timebase| statistics.set_timebase(timebase));
        let phase = match (!paused).then(|| indexer.walk(&mut statistics)) {
            None => Phase::Paused,
            Some(Ok(true)) => Phase::Reading,
            Some(Ok(false)) => Phase::Done(indexer.flaws()),
            Some(Err(error)) => Phase::Failed(Arc::new(error)),
        };
        drop(next_timebase);
        thread::yield_now();
        let reading = matches!(phase, Phase::Reading);
        if !reading || published.is_none_or(|at| at.elapsed() >= PUBLISH_INTERVAL) {
            let progress = indexer.position().0 as f32 / store.file_bytes().unwrap_or(0).max(1) as f32;
            *shared.snapshot.lock() = Arc::new(Snapshot { statistics: statistics.clone(), phase, progress });
            published = Some(Instant::now());
            changed();
        }
        if !reading {
            if nudged.recv().is_err() {
                return;
            }
            // Gathers the small pieces of a live capture into one snapshot.
            thread::sleep(PUBLISH_INTERVAL.saturating_sub(published.map_or(Duration::ZERO, |at| at.elapsed())));
            published = Some(Instant::now());
        }
    }
}
