//! The paged recording: a sparse index over a `.bin` file, and a small cache of its pages.

mod indexer;
mod page;
mod pass;
mod reader;
mod scan;
mod shared_file;
mod tally;

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read};
use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use parking_lot::{Mutex, RwLock};

pub use indexer::Indexer;
pub use page::StoredFrame;
pub(crate) use page::{LoadedPage, Page, Summary};
pub use pass::Progress;
pub(crate) use pass::{Gather, Pass};
pub use reader::{ByteOffset, Flaws, RecordReader};
pub use scan::Scan;
use shared_file::SharedFile;
pub(crate) use tally::Header;

use crate::device::Catalog;
use crate::protocol::{Frame, FrameNo, Kind, Service};

const CACHED_PAGES: usize = 32;

/// The frames of a recording by number. An [`Indexer`] fills it while other threads read.
#[derive(Debug)]
pub struct Store {
    file: SharedFile,
    pages: RwLock<Vec<Page>>,
    catalog: RwLock<Arc<Catalog>>,
    /// The most recently used first.
    cache: Mutex<VecDeque<(ByteOffset, Arc<[u8]>)>>,
}

impl Store {
    /// An empty index over a file of records.
    pub fn new(file: File) -> Self {
        Self {
            file: SharedFile::new(file),
            pages: RwLock::default(),
            catalog: RwLock::default(),
            cache: Mutex::default(),
        }
    }

    /// The GSD files with which frames are read from now on. Passes that are under way must be started anew.
    pub fn set_catalog(&self, catalog: Arc<Catalog>) {
        *self.catalog.write() = catalog;
    }

    /// The GSD files with which frames are read.
    pub fn catalog(&self) -> Arc<Catalog> {
        Arc::clone(&self.catalog.read())
    }

    /// Goes on with another file that holds the same bytes, as after saving.
    pub fn replace_file(&self, file: File) {
        self.file.replace(file);
    }

    /// The file's present size.
    pub fn file_bytes(&self) -> io::Result<u64> {
        self.file.len()
    }

    /// Reads the file from its start, even if it has been renamed or deleted since it was opened.
    pub fn bytes(&self) -> impl Read + Send + use<> {
        self.file.reader(ByteOffset(0))
    }

    /// How many frames are indexed.
    pub fn frames(&self) -> u64 {
        self.pages.read().last().map_or(0, Page::frames_to_end)
    }

    /// The frames with these numbers, as far as they are indexed.
    pub fn read(&self, numbers: Range<FrameNo>) -> io::Result<Vec<StoredFrame>> {
        let mut found = Vec::new();
        let first = self.page_of(numbers.start);
        for page in (first..).map_while(|index| self.page(index)).take_while(|page| page.first() < numbers.end) {
            self.load_cached(page)?.each_stored(|frame, keep| {
                if numbers.contains(&frame.no()) {
                    found.push(keep());
                }
                if frame.no() < numbers.end { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
        }
        Ok(found)
    }

    /// One frame, if it is indexed.
    pub fn frame(&self, no: FrameNo) -> io::Result<Option<StoredFrame>> {
        Ok(self.read(no..FrameNo(no.0.saturating_add(1)))?.pop())
    }

    /// The first frame that starts at or after this bit time, or else the last one.
    pub fn frame_at(&self, time_bits: u64) -> io::Result<Option<FrameNo>> {
        let index = self.pages.read().partition_point(|page| page.summary.last_bits < time_bits);
        let Some(page) = self.page(index) else { return Ok(Some(FrameNo(self.frames())).filter(|no| no.0 > 0)) };
        let mut found = None;
        self.load_cached(page)?.each(|frame| found = found.or((frame.time_bits() >= time_bits).then(|| frame.no())));
        Ok(found)
    }

    /// The request that this frame answers, or the reply that answers it. For DP-V1 that is across the polls.
    pub fn counterpart(&self, frame: &Frame<'_>) -> io::Result<Option<FrameNo>> {
        /// Only damaged frames can stand between the two.
        const FURTHEST_REPLY: u64 = 16;
        if let Some(other) = self.acyclic_counterpart(frame)? {
            return Ok(Some(other));
        }
        let later = self.read(frame.no()..FrameNo(frame.no().0.saturating_add(FURTHEST_REPLY)))?;
        Ok(frame
            .request()
            .or_else(|| later.iter().find(|reply| reply.frame().request() == Some(frame.no())).map(StoredFrame::no)))
    }

    fn acyclic_counterpart(&self, frame: &Frame<'_>) -> io::Result<Option<FrameNo>> {
        /// A few seconds of the busiest bus.
        const FURTHEST_PAGES: usize = 32;
        let exchange = |frame: &Frame<'_>| frame.slave()?.facts.exchange(frame).copied();
        let Some(own) = exchange(frame).filter(|_| !frame.data().is_empty()) else { return Ok(None) };
        if own.request != frame.no() {
            return Ok(Some(own.request));
        }
        let pages = (self.page_of(own.request)..).map_while(|index| self.page(index)).take(FURTHEST_PAGES);
        let (answers, mut found) = ([Service::Ms1, Service::Ms2].map(Kind::Response).into_iter().collect(), None);
        for page in pages.filter(|page| page.summary.kinds.intersects(answers)) {
            self.load(page)?.each(|later| {
                found = found
                    .or(exchange(later).filter(|later| later.request == own.request).and_then(|later| later.response))
            });
            if found.is_some() {
                break;
            }
        }
        Ok(found)
    }

    /// Visits the frames that are indexed now. `go_on` is told the share that is done; returns false if it said no.
    pub fn for_each(&self, mut go_on: impl FnMut(f32) -> bool, mut visit: impl FnMut(&Frame<'_>)) -> io::Result<bool> {
        let pages = self.pages();
        for (index, page) in (0..pages).filter_map(|index| Some((index, self.page(index)?))) {
            if !go_on(index as f32 / pages as f32) {
                return Ok(false);
            }
            self.load(page)?.each(&mut visit);
        }
        Ok(true)
    }

    pub(crate) fn pages(&self) -> usize {
        self.pages.read().len()
    }

    /// The page that holds this frame, or the number of pages if none does.
    pub(crate) fn page_of(&self, no: FrameNo) -> usize {
        self.pages.read().partition_point(|page| page.frames_to_end() < no.0)
    }

    pub(crate) fn page(&self, index: usize) -> Option<Page> {
        self.pages.read().get(index).cloned()
    }

    /// Reads a page past the cache, for passes that would only flush it.
    pub(crate) fn load(&self, page: Page) -> io::Result<LoadedPage> {
        let mut bytes: Arc<[u8]> = std::iter::repeat_n(0, page.len).collect();
        self.file.reader(page.offset).read_exact(Arc::make_mut(&mut bytes))?;
        Ok(LoadedPage::new(page, bytes, self.catalog()))
    }

    pub(crate) fn load_cached(&self, page: Page) -> io::Result<LoadedPage> {
        let cached = {
            let mut cache = self.cache.lock();
            cache.iter().position(|(offset, _)| *offset == page.offset).and_then(|at| cache.remove(at))
        };
        // The last page of a live capture grows.
        let loaded = match cached.filter(|(_, bytes)| bytes.len() == page.len) {
            Some((_, bytes)) => LoadedPage::new(page, bytes, self.catalog()),
            None => self.load(page)?,
        };
        let mut cache = self.cache.lock();
        cache.push_front((loaded.page.offset, Arc::clone(&loaded.bytes)));
        cache.truncate(CACHED_PAGES);
        Ok(loaded)
    }
}
