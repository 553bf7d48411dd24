//! Notices what other programs do to the file of an open recording.

use std::time::{Duration, Instant};

use pbscope_decode::fields::Tone;
use pbscope_decode::text::Text;

use super::Document;

/// It looks only while the window is redrawn anyway, so an idle window stays idle.
const INTERVAL: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    Grown,
    Shrunk,
    Gone,
}

pub(super) struct Watch {
    looked: Instant,
    bytes: u64,
    told: Option<Change>,
}

impl Watch {
    pub(super) fn new(bytes: u64) -> Self {
        Self { looked: Instant::now(), bytes, told: None }
    }
}

impl Document {
    /// Takes up frames that have been added. Returns what the user has not been told yet.
    pub(crate) fn watch_file(&mut self) -> Option<(Tone, Text)> {
        if self.claim.is_some() || self.watch.looked.elapsed() < INTERVAL {
            return None;
        }
        self.watch.looked = Instant::now();
        let path = &*self.recording.data_path;
        let (named, open) = (std::fs::metadata(path).map(|file| file.len()).ok(), self.store().file_bytes().ok()?);
        let before = std::mem::replace(&mut self.watch.bytes, open);
        let (change, tone, id) = match () {
            () if open < before || self.watch.told == Some(Change::Shrunk) => {
                (Change::Shrunk, Tone::Error, "message-file-shrunk")
            }
            () if open > before => {
                self.indexing.file_grew();
                self.context.request_repaint_after(INTERVAL);
                (Change::Grown, Tone::Normal, "message-file-grown")
            }
            () if named != Some(open) => (Change::Gone, Tone::Warning, "message-file-gone"),
            () => return None,
        };
        (self.watch.told.replace(change) != Some(change)).then(|| (tone, Text::new(id).with("path", path)))
    }
}
