//! A page: some thousands of frames that decode on their own.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::ByteOffset;
use crate::protocol::{Decoder, Frame, FrameNo};
use crate::record::{Flags, Record, records};

/// A page's entry in the index.
#[derive(Clone, Debug)]
pub(crate) struct Page {
    pub(super) offset: ByteOffset,
    pub(super) len: usize,
    /// The decoder as it was before the page's first frame.
    pub(super) decoder: Decoder,
    pub(super) frames: u32,
}

impl Page {
    pub(crate) fn first(&self) -> FrameNo {
        FrameNo(self.decoder.frames() + 1)
    }

    /// The frames of the recording up to this page's end.
    pub(crate) fn frames_to_end(&self) -> u64 {
        self.decoder.frames() + u64::from(self.frames)
    }
}

/// A page with its bytes.
pub(crate) struct LoadedPage {
    pub(super) page: Page,
    pub(super) bytes: Arc<[u8]>,
}

impl LoadedPage {
    pub(super) fn new(page: Page, bytes: Arc<[u8]>) -> Self {
        Self { page, bytes }
    }

    /// Visits each frame, with a way to keep it.
    #[inline]
    pub(crate) fn each_stored(&self, mut visit: impl FnMut(&Frame<'_>, &dyn Fn() -> StoredFrame) -> ControlFlow<()>) {
        let mut decoder = self.page.decoder;
        for record in records(&self.bytes).filter(|record| !record.bytes.is_empty()) {
            let before = decoder;
            let keep =
                || StoredFrame { before, flags: record.flags, gap_bits: record.gap_bits, bytes: record.bytes.into() };
            if visit(&decoder.decode(record), &keep).is_break() {
                return;
            }
        }
    }
}

/// A frame that owns its bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StoredFrame {
    before: Decoder,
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
        decoder.decode(Record::new(self.gap_bits, &self.bytes).with_flags(self.flags))
    }
}
