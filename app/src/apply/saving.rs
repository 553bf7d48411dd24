//! The commands that write files. Frames are written in the background.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pbscope_decode::analysis::Phase;
use pbscope_decode::fields::Tone;
use pbscope_decode::files::{FileError, Recording, RecordingWriter, recording_paths, write_atomically};
use pbscope_decode::filter::{Filter, write_excerpt};
use pbscope_decode::text::{Describe, Text};

use super::{Applied, Refusal};
use crate::app::App;
use crate::command::{Command, Output, Then};
use crate::dialogs::{Purpose, Question};
use crate::document::Document;
use crate::job::Job;
use crate::spreadsheet;

/// The recording that was written, with its frame count; `None` after a cancel.
pub(crate) type Saved = Option<(Recording, u64)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Extent {
    /// Every frame that the document will ever have, so the document can go on with the copy.
    Whole,
    SoFar,
    /// A recording of its own.
    Apart,
}

pub(crate) struct Saving {
    pub(crate) job: Job<Saved>,
    extent: Extent,
    then: Then,
}

impl Saving {
    /// The copy goes on, but the document that is open when it ends is another one.
    pub(super) fn detach(&mut self) {
        self.then = None;
        if self.extent == Extent::Whole {
            self.extent = Extent::Apart;
        }
    }
}

fn same_file(one: &Path, other: &Path) -> bool {
    matches!((fs::canonicalize(one), fs::canonicalize(other)), (Ok(one), Ok(other)) if one == other)
}

impl App {
    /// A saved recording's frames never change, so only its description is written.
    pub(super) fn save(&mut self, then: Then) -> Applied {
        match &self.document {
            Some(document) if document.claim.is_none() && document.recording.rcd_path.is_some() => {
                self.save_description(then)?
            }
            Some(_) => self.choose(Purpose::Save(Output::Recording(then))),
            None => {}
        }
        Ok(())
    }

    pub(super) fn save_description(&mut self, then: Then) -> Applied {
        let Some(document) = &mut self.document else { return Ok(()) };
        let counted = matches!(document.snapshot.phase, Phase::Done(_)).then(|| document.frames());
        document.recording.save_description(counted)?;
        document.edited = false;
        self.settings.remember_file(document.recording.path());
        self.hint = Some(Text::new("hint-saved").with("path", document.recording.path()));
        then.into_iter().for_each(|next| self.apply(*next));
        Ok(())
    }

    pub(super) fn save_to(&mut self, path: PathBuf, output: Output, confirmed: bool) -> Applied {
        let Some(document) = &self.document else { return Ok(()) };
        let mut taken = match &output {
            Output::Table(_) if path.extension().is_none() => {
                return self.save_to(path.with_extension("csv"), output, false);
            }
            Output::Table(_) => vec![path.clone()],
            _ => <[PathBuf; 2]>::from(recording_paths(&path)).into(),
        };
        let is_own = |path: &PathBuf| {
            same_file(path, document.recording.path()) || same_file(path, &document.recording.data_path)
        };
        if taken.iter().any(is_own) && !matches!(output, Output::Recording(_)) {
            return Err(Refusal(Text::new("message-own-file").with("path", &*path)));
        }
        taken.retain(|path| path.exists() && !is_own(path));
        if !taken.is_empty() && !confirmed {
            self.dialogs.question = Some(Question::Replace { taken, next: Command::SaveTo(path, output) });
            return Ok(());
        }
        match output {
            Output::Recording(then) => {
                if then.is_some() {
                    // A place that cannot be written is no reason to stop the capture.
                    RecordingWriter::staged(&path, document.description().clone())?;
                    self.stop();
                }
                self.queued_save = Some((path, then));
            }
            Output::ShownFrames => self.save_excerpt(document.rows.filter(), path)?,
            Output::SelectedFrames => self.save_excerpt(document.selected_frames(), path)?,
            Output::Table(table) => {
                write_atomically(&path, &spreadsheet::to_csv(&table, &self.words).map_err(FileError::writing(&path))?)?;
                self.hint = Some(Text::new("hint-saved").with("path", &*path));
            }
        }
        Ok(())
    }

    fn save_excerpt(&mut self, filter: Filter, path: PathBuf) -> Applied {
        let Some(document) = &self.document else { return Ok(()) };
        if matches!(document.snapshot.phase, Phase::Reading) && !self.is_capturing() {
            return Err(Refusal(Text::new("message-still-reading")));
        }
        let (source, store) = (document.recording.clone(), Arc::clone(document.store()));
        let job = Job::start(&self.context, move |progress| {
            write_excerpt(&source, &store, &filter, &path, |share| progress.report(share))
                .map_err(|error| error.describe())
        });
        self.saving = Some(Saving { job, extent: Extent::Apart, then: None });
        Ok(())
    }

    pub(crate) fn poll_saving(&mut self) {
        let (capturing, idle) = (self.is_capturing(), self.saving.is_none());
        if let Some((path, then)) = self.queued_save.take_if(|(_, then)| idle && !(capturing && then.is_some())) {
            let started = self.start_save(&path, if capturing { Extent::SoFar } else { Extent::Whole }, then);
            self.report(started);
        }
        if let Some(result) = self.saving.as_ref().and_then(|saving| saving.job.result())
            && let Some(Saving { extent, then, .. }) = self.saving.take()
        {
            let finished = result.map_err(Refusal).and_then(|saved| self.finish_save(saved, extent, then));
            self.report(finished);
        }
    }

    fn start_save(&mut self, path: &Path, extent: Extent, then: Then) -> Applied {
        let Some(document) = &mut self.document else { return Ok(()) };
        let (rcd_path, data_path) = recording_paths(path);
        if !same_file(&data_path, &document.recording.data_path) {
            self.saving = Some(Saving { job: copy(document, path, &self.context)?, extent, then });
            return Ok(());
        }
        // The working folder is cleared when the capture is closed.
        if document.claim.is_some() {
            return Err(Refusal(Text::new("message-own-file").with("path", path)));
        }
        document.recording.rcd_path = Some(rcd_path);
        self.save_description(then)
    }

    fn finish_save(&mut self, saved: Saved, extent: Extent, then: Then) -> Applied {
        let Some((recording, frames)) = saved else { return Ok(()) };
        self.settings.remember_file(recording.path());
        let id = if extent == Extent::SoFar { "message-saved-so-far" } else { "message-saved" };
        self.tell(Tone::Normal, Text::new(id).with("count", frames).with("path", recording.path()));
        if let Some(document) = self.document.as_mut().filter(|_| extent == Extent::Whole) {
            document.adopt(recording)?;
        }
        then.into_iter().for_each(|next| self.apply(*next));
        Ok(())
    }
}

fn copy(document: &Document, path: &Path, context: &egui::Context) -> Result<Job<Saved>, FileError> {
    let mut writer = RecordingWriter::staged(path, document.description().clone())?;
    let source = document.recording.data_path.clone();
    let total = document.store().file_bytes().map_err(FileError::reading(&source))?;
    // A live capture would keep the copy going for ever.
    let bytes = document.store().bytes().take(total);
    Ok(Job::start(context, move |progress| {
        let copied = writer.copy(bytes, &source, |done| progress.report(done as f32 / total.max(1) as f32));
        let frames = writer.frames();
        let finished = copied.and_then(|complete| complete.then(|| writer.finish()).transpose());
        Ok(finished.map_err(|error| error.describe())?.map(|recording| (recording, frames)))
    }))
}
