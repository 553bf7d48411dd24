//! The rows of the table: all frames, or those that pass the filter and one that is shown in spite of it.

use std::collections::BTreeMap;
use std::io;
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use pbscope_decode::filter::{Filter, Matches};
use pbscope_decode::protocol::FrameNo;
use pbscope_decode::store::{Progress, Store, StoredFrame};

/// Rows that lie far apart take a page each. Those that do not fit into this time follow with the next redraw.
const FETCH_TIME: Duration = Duration::from_millis(6);
const CACHED_ROWS: usize = 2000;

/// The frame that the user last went to. It has a row even if the filter would hide it.
struct Pin {
    frame: StoredFrame,
    /// Its row, and whether it passes the filter; `None` until the filter has come that far.
    place: Option<(u64, bool)>,
}

pub(crate) struct Rows {
    store: Arc<Store>,
    matches: Option<Matches>,
    count: u64,
    /// How far the filter has come.
    pub(crate) progress: Option<Progress>,
    pin: Option<Pin>,
    /// Matches by their number, which never changes.
    cache: BTreeMap<u64, StoredFrame>,
}

impl Rows {
    pub(super) fn new(store: &Arc<Store>, filter: Filter, changed: impl Fn() + Send + 'static) -> Self {
        let matches = (!filter.is_empty()).then(|| Matches::start(store, filter, changed));
        Self { store: Arc::clone(store), matches, count: 0, progress: None, pin: None, cache: BTreeMap::new() }
    }

    pub(super) fn refresh(&mut self, frames: u64) {
        if let Some(pin) = self.pin.as_mut().filter(|pin| pin.place.is_none()) {
            pin.place = match &self.matches {
                Some(matches) => matches.rank(pin.frame.no()).ok().flatten().map(|rank| (rank.row, rank.matches)),
                None => (pin.frame.no().0 <= frames).then(|| (pin.frame.no().0 - 1, true)),
            };
        }
        (self.count, self.progress) =
            self.matches.as_ref().map(Matches::count).map_or((frames, None), |(count, done)| (count, Some(done)));
    }

    pub(crate) fn filter(&self) -> Filter {
        self.matches.as_ref().map(|matches| matches.filter().clone()).unwrap_or_default()
    }

    /// How many frames pass, if there is a filter.
    pub(crate) fn shown(&self) -> Option<u64> {
        self.matches.as_ref().map(|_| self.count)
    }

    pub(crate) fn total(&self) -> u64 {
        self.count + u64::from(self.extra().is_some())
    }

    pub(super) fn pin(&mut self, frame: StoredFrame) {
        self.pin = Some(Pin { frame, place: None });
    }

    /// The pinned frame and its row. Until its place is known it stands last.
    pub(super) fn pinned(&self) -> Option<(FrameNo, u64)> {
        self.pin.as_ref().map(|pin| (pin.frame.no(), pin.place.map_or(self.count, |(row, _)| row)))
    }

    /// The frame that has a row only because it is pinned.
    pub(crate) fn hidden(&self) -> Option<FrameNo> {
        self.pin.as_ref().filter(|pin| matches!(pin.place, Some((_, false)))).map(|pin| pin.frame.no())
    }

    fn extra(&self) -> Option<(u64, &StoredFrame)> {
        let pin = self.pin.as_ref().filter(|pin| !matches!(pin.place, Some((_, true))))?;
        Some((self.pinned()?.1, &pin.frame))
    }

    /// These rows, or as many from their start as there was time for.
    pub(crate) fn fetch(&mut self, rows: Range<u64>) -> io::Result<Vec<StoredFrame>> {
        let extra = self.extra().map(|(row, frame)| (row, frame.clone()));
        let number = |row: u64| row - u64::from(extra.as_ref().is_some_and(|(pinned, _)| row > *pinned));
        let mut frames = self.passing(number(rows.start)..number(rows.end).min(self.count))?;
        if let Some((row, frame)) =
            extra.filter(|(row, _)| rows.contains(row) && row - rows.start <= frames.len() as u64)
        {
            frames.insert((row - rows.start) as usize, frame);
        }
        Ok(frames)
    }

    fn passing(&mut self, numbers: Range<u64>) -> io::Result<Vec<StoredFrame>> {
        let Some(matches) = &self.matches else {
            return self.store.read(FrameNo(numbers.start + 1)..FrameNo(numbers.end + 1));
        };
        if self.cache.len() > CACHED_ROWS {
            self.cache.retain(|number, _| numbers.contains(number));
        }
        let (deadline, mut frames) = (Instant::now() + FETCH_TIME, Vec::new());
        for number in numbers.clone() {
            if !self.cache.contains_key(&number) && (frames.is_empty() || Instant::now() < deadline) {
                self.cache.extend((number..).zip(matches.rows(number..numbers.end)?));
            }
            let Some(frame) = self.cache.get(&number) else { break };
            frames.push(frame.clone());
        }
        Ok(frames)
    }
}
