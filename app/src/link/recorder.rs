//! The thread that writes a link's frames to the working folder as they arrive.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crossbeam_channel::{Receiver, Sender};
use pbscope_decode::analysis::Indexing;
use pbscope_decode::files::{Description, FileError, RecordingWriter};
use pbscope_decode::time::Timebase;
use pbscope_net::client::{Event, Failure};
use pbscope_net::{LiveAdapter, LiveSink};

use crate::document::Document;
use crate::working::Claim;

pub(crate) enum Update {
    Started(Box<Document>),
    /// The capture's start, rates or dropped frames have changed.
    Described(Box<Description>),
    /// Frames arrive again.
    Flowing,
    /// One that brings no frames and does not end the link.
    Event(Event),
    /// The link is over, with the frames that a running capture has kept.
    Closed(Option<Failure>, Option<u64>),
    /// The link is over, since its frames cannot be written.
    Unwritable(FileError),
}

struct Capture {
    adapter: LiveAdapter,
    file: GrowingFile,
}

/// The capture's file, and the index that follows it.
struct GrowingFile {
    writer: RecordingWriter,
    indexing: Indexing,
}

impl LiveSink for GrowingFile {
    type Error = FileError;

    fn set_timebase(&mut self, timebase: &Timebase) {
        self.indexing.set_timebase(timebase.clone());
    }

    fn push_records(&mut self, encoded: &[u8]) -> Result<(), FileError> {
        self.writer.append(encoded)?;
        self.indexing.file_grew();
        Ok(())
    }
}

pub(super) struct Recorder {
    pub(super) names: BTreeMap<u8, String>,
    pub(super) folder: PathBuf,
    pub(super) updates: Sender<Update>,
    pub(super) context: egui::Context,
}

impl Recorder {
    pub(super) fn run(self, events: &Receiver<Event>) {
        self.tell(self.record(events).unwrap_or_else(Update::Unwritable));
    }

    fn record(&self, events: &Receiver<Event>) -> Result<Update, FileError> {
        let (mut capture, mut flowing) = (None::<Capture>, true);
        for event in events {
            if let Some(Capture { adapter, file }) = &mut capture
                && adapter.handle_event(&event, file)?
            {
                self.tell(Update::Described(adapter.description().clone().into()));
            }
            match (event, &mut capture) {
                (Event::DataStarted(description), _) => capture = Some(self.start(*description)?),
                (Event::Records(_), Some(_)) => {
                    if !std::mem::replace(&mut flowing, true) {
                        self.tell(Update::Flowing);
                    }
                }
                (Event::Closed(failure), _) => {
                    return Ok(Update::Closed(failure, capture.map(|capture| capture.file.writer.frames())));
                }
                (event, _) => {
                    flowing &= !matches!(event, Event::Quiet(_) | Event::Armed(_));
                    capture.take_if(|_| matches!(event, Event::DataEnded));
                    self.tell(Update::Event(event));
                }
            }
        }
        Ok(Update::Closed(None, None))
    }

    fn start(&self, mut description: Description) -> Result<Capture, FileError> {
        description.names = self.names.clone();
        let claim = Claim::new(&self.folder)?;
        let writer = RecordingWriter::live(&claim.rcd_path(), description.clone())?;
        let mut document = Document::open(writer.recording().clone(), Some(claim), &self.context)?;
        document.follow();
        let indexing = document.indexing.clone();
        self.tell(Update::Started(document.into()));
        Ok(Capture { adapter: LiveAdapter::new(description), file: GrowingFile { writer, indexing } })
    }

    fn tell(&self, update: Update) {
        // Nobody listens once the window has dropped the link.
        let _ = self.updates.send(update);
        self.context.request_repaint();
    }
}
