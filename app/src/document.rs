//! The open recording, and where the user is in it.

use std::sync::Arc;

use pbscope_decode::analysis::{Indexing, Phase, Snapshot};
use pbscope_decode::files::{FileError, Recording};
use pbscope_decode::protocol::FrameNo;
use pbscope_decode::store::{Store, StoredFrame};
use pbscope_decode::text::Text;
use pbscope_decode::time::{Baud, Timebase};

use crate::views::table::Viewport;
use crate::working::Claim;

pub(crate) struct Document {
    pub(crate) recording: Recording,
    pub(crate) indexing: Indexing,
    /// Taken once a redraw, so that all panels agree.
    pub(crate) snapshot: Arc<Snapshot>,
    /// Held while the frames are only in the working folder.
    pub(crate) claim: Option<Claim>,
    /// The description has changed since it was saved.
    pub(crate) edited: bool,
    pub(crate) selected: Option<StoredFrame>,
    pub(crate) viewport: Viewport,
}

fn index(recording: &Recording, context: &egui::Context) -> Result<Indexing, FileError> {
    let (store, context) = (Store::new(recording.open_data()?), context.clone());
    Indexing::start(store, recording.description.timebase.clone(), move || context.request_repaint())
        .map_err(FileError::reading(&recording.data_path))
}

impl Document {
    pub(crate) fn open(recording: Recording, claim: Option<Claim>, context: &egui::Context) -> Result<Self, FileError> {
        let indexing = index(&recording, context)?;
        let snapshot = indexing.snapshot();
        Ok(Self { recording, indexing, snapshot, claim, edited: false, selected: None, viewport: Viewport::default() })
    }

    pub(crate) fn refresh(&mut self) {
        self.snapshot = self.indexing.snapshot();
    }

    pub(crate) fn store(&self) -> &Arc<Store> {
        self.indexing.store()
    }

    pub(crate) fn frames(&self) -> u64 {
        self.snapshot.statistics.frames()
    }

    pub(crate) fn timebase(&self) -> &Timebase {
        &self.recording.description.timebase
    }

    pub(crate) fn name_of(&self, address: u8) -> Option<&str> {
        self.recording.description.names.get(&address).map(String::as_str)
    }

    pub(crate) fn is_unsaved(&self) -> bool {
        self.edited || self.claim.is_some() && !matches!(self.store().file_bytes(), Ok(0))
    }

    pub(crate) fn title(&self) -> Text {
        match self.claim {
            Some(_) => Text::new("recording-unsaved"),
            None => Text::new("literal")
                .with("text", &*self.recording.path().file_name().unwrap_or_default().to_string_lossy()),
        }
    }

    /// `growing` tells that frames still arrive, so that the end of the file is no flaw.
    pub(crate) fn notices(&self, growing: bool) -> Vec<Text> {
        let mut notices = self.recording.notices.clone();
        match &self.snapshot.phase {
            Phase::Done(flaws) if !growing => notices.extend(self.recording.notices_at_end(self.frames(), *flaws)),
            Phase::Failed(error) => notices.push(self.read_error(error)),
            _ => {}
        }
        notices.extend(self.snapshot.statistics.notices());
        notices
    }

    pub(crate) fn read_error(&self, error: &std::io::Error) -> Text {
        Text::new("error-read").with("path", &*self.recording.data_path).with("cause", error)
    }

    /// The statistics are in the old rate's time, so the file is read again.
    pub(crate) fn set_baud(&mut self, baud: Baud, context: &egui::Context) -> Result<(), FileError> {
        if self.timebase().baud() != Some(baud) {
            self.recording.description.timebase = Timebase::new(Some(baud));
            (self.indexing, self.edited) = (index(&self.recording, context)?, true);
            self.refresh();
        }
        Ok(())
    }

    pub(crate) fn select(&mut self, no: FrameNo) {
        self.selected = self.store().frame(no).ok().flatten();
    }

    pub(crate) fn go_to(&mut self, no: FrameNo) {
        self.select(no);
        self.viewport.reveal(no.0.saturating_sub(1));
    }

    /// Goes on with a saved copy of the same frames.
    pub(crate) fn adopt(&mut self, saved: Recording) -> Result<(), FileError> {
        self.store().replace_file(saved.open_data()?);
        self.edited = self.recording.description != saved.description;
        let description = std::mem::replace(&mut self.recording, saved).description;
        self.recording.description = description;
        self.claim.take().into_iter().for_each(Claim::discard);
        Ok(())
    }
}
