//! Tells cyclic data that has changed from data that is only sent again.

use std::hash::BuildHasher;
use std::sync::Arc;

use super::{DataChange, Frame, Kind, Service};

/// Marks each Data_Exchange frame whose data differs from the last one of its slave and direction.
///
/// It is apart from the [`super::Decoder`] because it reads all the data, which statistics need not pay for.
#[derive(Clone, Debug)]
pub struct ChangeTracker {
    /// A hash of the last data for each address and direction, with its own place in the low byte; 0 for none.
    last: [u64; 256],
}

/// A tracker's state without its empty places, small enough to keep for each page.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct SavedChanges(Arc<[u64]>);

impl Default for ChangeTracker {
    fn default() -> Self {
        Self { last: [0; 256] }
    }
}

impl ChangeTracker {
    /// Takes the next frame, and returns it with [`Frame::is_changed`] set.
    #[inline(always)]
    pub fn mark<'a>(&mut self, mut frame: Frame<'a>) -> Frame<'a> {
        let place = match frame.kind() {
            Kind::Request(Service::DataExchange) => frame.da(),
            Kind::Response(Service::DataExchange) => frame.sa().map(|sa| sa | 0x80),
            _ => None,
        };
        if let Some((place, last)) = place.and_then(|place| Some((place, self.last.get_mut(usize::from(place))?))) {
            let hash = rustc_hash::FxBuildHasher.hash_one(frame.data()) & !0xFF | 0x100 | u64::from(place);
            if !frame.data().is_empty() {
                frame.change = if *last == hash { DataChange::Same } else { DataChange::New };
            }
            *last = hash;
        }
        frame
    }

    pub(crate) fn save(&self) -> SavedChanges {
        SavedChanges(self.last.iter().copied().filter(|&hash| hash != 0).collect())
    }

    pub(crate) fn restore(saved: &SavedChanges) -> Self {
        let mut tracker = Self::default();
        for &hash in saved.0.iter() {
            tracker.last.get_mut(usize::from(hash as u8)).into_iter().for_each(|last| *last = hash);
        }
        tracker
    }
}
