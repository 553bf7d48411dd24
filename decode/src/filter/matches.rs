//! The frames of a store that match a filter, as numbered rows. Only a count for each page is kept.

use std::io;
use std::ops::{ControlFlow, Range};
use std::sync::Arc;
use std::thread;

use crossbeam_channel::{Receiver, bounded};

use super::{Filter, Sieve};
use crate::protocol::{Echoes, Frame, FrameNo};
use crate::store::{Gather, Page, Pass, Progress, Store, StoredFrame};

const PAGES_AHEAD: usize = 256;

struct Counts {
    sieve: Sieve,
    total: u64,
    /// The matches up to the end of each page.
    to_page_end: Vec<u64>,
    /// The matches in page 1, 3, 5 and so on, from a second thread, for as long as that goes on.
    odd_pages: Option<Receiver<u64>>,
}

/// Counts the odd ones among the pages that are complete now. It leaves a failure to the pass, which meets it too.
fn count_odd_pages(store: &Arc<Store>, filter: &Filter) -> Option<Receiver<u64>> {
    let (store, mut counts, (sender, receiver)) = (Arc::clone(store), Counts::new(filter), bounded(PAGES_AHEAD));
    let count = move || {
        for index in (1..store.pages().saturating_sub(1)).step_by(2) {
            let page = store.page(index)?;
            counts.total = 0;
            match counts.sieve.count_in(&page) {
                Some(count) => counts.total = count,
                None if counts.wants(&page) => store.load(page).ok()?.gather(&mut counts),
                None => {}
            }
            sender.send(counts.total).ok()?;
        }
        Some(())
    };
    thread::Builder::new().name("pass".into()).spawn(count).ok().map(|_| receiver)
}

impl Gather for Counts {
    fn wants(&self, page: &Page) -> bool {
        self.sieve.filter().may_match_in(page)
    }

    fn sum_up(&mut self, index: usize, page: &Page) -> bool {
        let counted = self.odd_pages.as_ref().filter(|_| index % 2 == 1).and_then(|counts| counts.recv().ok());
        counted
            .or_else(|| self.sieve.count_in(page))
            .map(|count| self.total = self.before_page(index) + count)
            .is_some()
    }

    #[inline(always)]
    fn take_echoes(&mut self, echoes: Echoes) -> bool {
        self.sieve.matches_all(echoes).map(|holds| self.total += u64::from(holds) * echoes.count).is_some()
    }

    #[inline(always)]
    fn take(&mut self, frame: &Frame<'_>) {
        self.total += u64::from(self.sieve.matches(frame));
    }

    fn page_done(&mut self, index: usize) {
        self.to_page_end.truncate(index);
        self.to_page_end.push(self.total);
    }
}

impl Counts {
    fn new(filter: &Filter) -> Self {
        Self { sieve: Sieve::new(filter.clone()), total: 0, to_page_end: Vec::new(), odd_pages: None }
    }

    fn before_page(&self, index: usize) -> u64 {
        index.checked_sub(1).and_then(|before| self.to_page_end.get(before)).copied().unwrap_or(0)
    }
}

/// Where a frame stands among the matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rank {
    /// How many matches come before it.
    pub row: u64,
    /// Whether it is one itself.
    pub matches: bool,
}

/// The matches of a filter, counted in the background. A row, once counted, never changes.
pub struct Matches {
    filter: Filter,
    pass: Pass<Counts>,
}

impl Matches {
    /// Starts to count. `changed` is called when there is more to show.
    pub fn start(store: &Arc<Store>, filter: Filter, changed: impl Fn() + Send + 'static) -> Self {
        Self {
            pass: Pass::start(
                store,
                Counts { odd_pages: count_odd_pages(store, &filter), ..Counts::new(&filter) },
                changed,
            ),
            filter,
        }
    }

    /// What it counts.
    pub fn filter(&self) -> &Filter {
        &self.filter
    }

    /// The matches so far, and how far that is. Asking makes it take up frames that have arrived since.
    pub fn count(&self) -> (u64, Progress) {
        self.pass.read(|counts, progress| (counts.total, progress.clone()))
    }

    /// The first of these rows, counted from 0, and those after it that lie in the same page.
    /// Sparse rows take a call each, so that the caller can stop when its time is up.
    pub fn rows(&self, rows: Range<u64>) -> io::Result<Vec<StoredFrame>> {
        let (index, mut row, end) = self.pass.read(|counts, _| {
            let index = counts.to_page_end.partition_point(|&count| count <= rows.start);
            (index, counts.before_page(index), counts.to_page_end.get(index).map_or(0, |&count| count.min(rows.end)))
        });
        let (store, mut found) = (self.pass.store(), Vec::new());
        if let Some(page) = store.page(index).filter(|_| rows.start < end) {
            store.load_cached(page)?.each_stored(|frame, keep| {
                if self.filter.matches(frame) {
                    found.extend((row >= rows.start).then(keep));
                    row += 1;
                }
                if row < end { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
        }
        Ok(found)
    }

    /// Where a frame stands; `None` until the count has come that far.
    pub fn rank(&self, no: FrameNo) -> io::Result<Option<Rank>> {
        let store = self.pass.store();
        let index = store.page_of(no);
        let before = self.pass.read(|counts, progress| (no.0 <= progress.frames).then(|| counts.before_page(index)));
        let Some((row, page)) = before.zip(store.page(index)) else { return Ok(None) };
        let mut rank = Rank { row, matches: false };
        store.load_cached(page)?.each_stored(|frame, _| {
            rank.matches = self.filter.matches(frame);
            if frame.no() >= no {
                return ControlFlow::Break(());
            }
            rank.row += u64::from(rank.matches);
            ControlFlow::Continue(())
        });
        Ok(Some(rank))
    }
}
