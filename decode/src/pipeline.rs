//! The one way from records to whole frames.

use std::sync::Arc;

use crate::device::{Catalog, SavedSlaves, SlaveTracker};
use crate::protocol::{ChangeTracker, Decoder, Echoes, Frame, SavedChanges, Visitor};
use crate::record::Record;

/// Turns records into whole frames: decoded, with [`Frame::is_changed`] and [`Frame::slave`] set.
///
/// Give it every record of a recording, in order. A bare [`Decoder`] is enough only for work that looks at neither of
/// the two, such as counting.
///
/// ```
/// use pbscope_decode::pipeline::Pipeline;
/// use pbscope_decode::record::Record;
///
/// // Master 2 sends the output byte 01 to slave 5, twice.
/// let request = [0x68, 4, 4, 0x68, 5, 2, 0x7D, 0x01, 0x85, 0x16];
/// let mut pipeline = Pipeline::default();
/// let first = pipeline.decode(Record::new(0, &request));
/// assert!(first.is_changed());
/// assert_eq!(first.slave().map(|slave| slave.address()), Some(5));
/// assert!(!pipeline.decode(Record::new(500, &request)).is_changed());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Pipeline {
    decoder: Decoder,
    trackers: Trackers,
}

/// What completes a decoded frame.
#[derive(Clone, Debug, Default)]
struct Trackers {
    changes: Box<ChangeTracker>,
    slaves: SlaveTracker,
}

/// A pipeline's state without its GSD files, small enough to keep for each page of a recording.
#[derive(Clone, Debug)]
pub(crate) struct Checkpoint {
    pub(crate) decoder: Decoder,
    changes: SavedChanges,
    slaves: SavedSlaves,
}

impl Pipeline {
    /// A pipeline for the start of a recording, which takes its GSD files from `catalog`.
    pub fn new(catalog: Arc<Catalog>) -> Self {
        Self::with_slaves(SlaveTracker::new(catalog))
    }

    /// A pipeline that starts with what this tracker knows. See [`SlaveTracker::assume`].
    pub fn with_slaves(slaves: SlaveTracker) -> Self {
        let trackers = Trackers { changes: Box::default(), slaves };
        Self { decoder: Decoder::new(), trackers }
    }

    /// Decodes the next record.
    #[inline]
    pub fn decode<'a>(&'a mut self, record: Record<'a>) -> Frame<'a> {
        let frame = self.decoder.decode(record);
        self.trackers.complete(frame)
    }

    /// Visits the whole records at the start of `input`, and returns their size. For many frames this is faster than
    /// [`Pipeline::decode`].
    #[inline]
    pub fn walk(&mut self, input: &[u8], visitor: &mut impl Visitor) -> usize {
        let (decoder, mut completing) = self.split(visitor);
        decoder.walk(input, &mut completing)
    }

    /// How many frames it has seen.
    pub fn frames(&self) -> u64 {
        self.decoder.frames()
    }

    /// The start of the last frame, in bit times.
    pub fn time_bits(&self) -> u64 {
        self.decoder.time_bits()
    }

    /// What is known of the slaves so far.
    pub fn slaves(&self) -> &SlaveTracker {
        &self.trackers.slaves
    }

    pub(crate) fn decoder(&self) -> Decoder {
        self.decoder
    }

    /// Its decoder, and a visitor for that decoder's frames which hands them on whole.
    #[inline(always)]
    pub(crate) fn split<'a, V: Visitor>(&'a mut self, visitor: &'a mut V) -> (&'a mut Decoder, Completing<'a, V>) {
        let completing = Completing { trackers: &mut self.trackers, visitor };
        (&mut self.decoder, completing)
    }

    pub(crate) fn save(&mut self) -> Checkpoint {
        Checkpoint { decoder: self.decoder, changes: self.trackers.changes.save(), slaves: self.trackers.slaves.save() }
    }

    pub(crate) fn restore(checkpoint: &Checkpoint, catalog: Arc<Catalog>) -> Self {
        let changes = Box::new(ChangeTracker::restore(&checkpoint.changes));
        let slaves = SlaveTracker::restore(&checkpoint.slaves, catalog);
        Self { decoder: checkpoint.decoder, trackers: Trackers { changes, slaves } }
    }
}

impl Trackers {
    #[inline(always)]
    fn complete<'a>(&'a mut self, frame: Frame<'a>) -> Frame<'a> {
        let marked = self.changes.mark(frame);
        self.slaves.follow(marked)
    }
}

/// Completes each frame before its visitor gets it.
pub(crate) struct Completing<'a, V> {
    trackers: &'a mut Trackers,
    visitor: &'a mut V,
}

impl<V: Visitor> Visitor for Completing<'_, V> {
    #[inline(always)]
    fn frame(&mut self, frame: Frame<'_>) {
        self.visitor.frame(self.trackers.complete(frame));
    }

    #[inline(always)]
    fn echoes(&mut self, echoes: Echoes) -> bool {
        self.visitor.echoes(echoes)
    }
}
