//! A page: some thousands of frames that decode on their own.

use std::ops::{ControlFlow, RangeInclusive};
use std::sync::Arc;

use super::tally::Tally;
use super::{ByteOffset, Header};
use crate::device::{Catalog, Slave};
use crate::pipeline::{Checkpoint, Pipeline};
use crate::protocol::{AddressSet, DataChange, Decoder, Frame, FrameNo, KindSet, Visitor};
use crate::record::{Flags, Record, records};

/// A page's entry in the index.
#[derive(Clone, Debug)]
pub(crate) struct Page {
    pub(super) offset: ByteOffset,
    pub(super) len: usize,
    /// The pipeline as it was before the page's first frame.
    pub(super) start: Checkpoint,
    pub(super) frames: u32,
    pub(crate) summary: Summary,
    pub(crate) tally: Option<Tally>,
}

/// What occurs in a page, so that a search can pass over it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Summary {
    pub(crate) kinds: KindSet,
    pub(crate) sources: AddressSet,
    pub(crate) destinations: AddressSet,
    pub(crate) retries: bool,
    /// The start of the last frame.
    pub(crate) last_bits: u64,
}

impl Summary {
    pub(super) fn add(&mut self, header: Header) {
        self.kinds.insert(header.kind());
        if let Some((sa, da)) = header.addresses() {
            self.sources.set(sa, true);
            self.destinations.set(da, true);
        }
    }

    pub(super) fn extend(&mut self, later: &Self) {
        self.kinds = self.kinds.union(later.kinds);
        self.sources = self.sources.iter().chain(later.sources.iter()).collect();
        self.destinations = self.destinations.iter().chain(later.destinations.iter()).collect();
        (self.retries, self.last_bits) = (self.retries || later.retries, later.last_bits);
    }
}

impl Page {
    pub(crate) fn first(&self) -> FrameNo {
        FrameNo(self.start.decoder.frames() + 1)
    }

    /// No frame of the page starts outside these bit times.
    pub(crate) fn time_bits(&self) -> RangeInclusive<u64> {
        self.start.decoder.time_bits()..=self.summary.last_bits
    }

    /// The frames of the recording up to this page's end.
    pub(crate) fn frames_to_end(&self) -> u64 {
        self.start.decoder.frames() + u64::from(self.frames)
    }
}

/// A page with its bytes.
pub(crate) struct LoadedPage {
    pub(super) page: Page,
    pub(super) bytes: Arc<[u8]>,
    catalog: Arc<Catalog>,
}

impl LoadedPage {
    pub(super) fn new(page: Page, bytes: Arc<[u8]>, catalog: Arc<Catalog>) -> Self {
        Self { page, bytes, catalog }
    }

    /// Visits each frame, with a way to keep it.
    #[inline]
    pub(crate) fn each_stored(&self, mut visit: impl FnMut(&Frame<'_>, &dyn Fn() -> StoredFrame) -> ControlFlow<()>) {
        let mut pipeline = self.pipeline();
        for record in self.records() {
            let before = pipeline.decoder();
            let frame = pipeline.decode(record);
            let Record { flags, gap_bits, bytes, .. } = record;
            let keep = || StoredFrame {
                before,
                change: frame.change,
                slave: frame.slave.cloned(),
                flags,
                gap_bits,
                bytes: bytes.into(),
            };
            if visit(&frame, &keep).is_break() {
                return;
            }
        }
    }

    #[inline]
    pub(crate) fn each(&self, mut visit: impl FnMut(&Frame<'_>)) {
        let mut pipeline = self.pipeline();
        for record in self.records() {
            visit(&pipeline.decode(record));
        }
    }

    /// Faster than [`LoadedPage::each`], for much more code.
    pub(super) fn walk(&self, mut visitor: impl Visitor) {
        self.pipeline().walk(&self.bytes, &mut visitor);
    }

    fn pipeline(&self) -> Pipeline {
        Pipeline::restore(&self.page.start, Arc::clone(&self.catalog))
    }

    fn records(&self) -> impl Iterator<Item = Record<'_>> {
        records(&self.bytes).filter(|record| !record.bytes.is_empty())
    }
}

/// A frame that owns its bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StoredFrame {
    before: Decoder,
    change: DataChange,
    slave: Option<Slave>,
    flags: Flags,
    gap_bits: u64,
    bytes: Box<[u8]>,
}

impl StoredFrame {
    /// Its number in the recording.
    pub fn no(&self) -> FrameNo {
        FrameNo(self.before.frames() + 1)
    }

    /// The frame, decoded as it was in its place.
    pub fn frame(&self) -> Frame<'_> {
        let mut decoder = self.before;
        let mut frame = decoder.decode(Record::new(self.gap_bits, &self.bytes).with_flags(self.flags));
        frame.change = self.change;
        frame.slave = self.slave.as_ref();
        frame
    }
}
