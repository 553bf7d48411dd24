//! The commands that write files. Frames are written in the background.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pbscope_decode::analysis::{Courses, Examination, Phase};
use pbscope_decode::fields::Tone;
use pbscope_decode::files::{FileError, Recording, RecordingWriter, recording_paths, same_file, write_atomically};
use pbscope_decode::filter::Filter;
use pbscope_decode::text::{Describe, Text};
use pbscope_export::{Export, Format, Report, spreadsheet};

use super::{Applied, Refusal};
use crate::app::App;
use crate::command::{Command, FrameExport, Output, Scope, Then};
use crate::dialogs::{Purpose, Question};
use crate::document::Document;
use crate::job::Job;

/// The file that was written, its frame count, and the recording if it is a copy; `None` after a cancel.
pub(crate) type Saved = Option<(PathBuf, u64, Option<Recording>)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Extent {
    /// Every frame that the document will ever have, so the document can go on with the copy.
    Whole,
    SoFar,
    /// A recording of its own.
    Apart,
    /// No frames, but what they show.
    Report,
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
            Output::Report if path.extension().is_none() => {
                return self.save_to(path.with_extension("html"), output, false);
            }
            Output::Table(_) | Output::Report => vec![path.clone()],
            // A name that says otherwise wins over the format that was chosen.
            Output::Frames(export) => match Format::of(&path) {
                None => return self.save_to(path.with_added_extension(export.format.extension()), output, false),
                Some(format) => format.files(&path),
            },
            Output::Recording(_) => Format::Recording.files(&path),
        };
        if document.origin.is_some() && taken.iter().any(|path| same_file(path, document.path())) {
            return Err(Refusal(Text::new("export-over-source").with("path", document.path())));
        }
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
            Output::Frames(export) => self.export(export, path)?,
            Output::Report => self.write_report(path)?,
            Output::Table(table) => {
                write_atomically(&path, &spreadsheet::to_csv(&table, &self.words).map_err(FileError::writing(&path))?)?;
                self.hint = Some(Text::new("hint-saved").with("path", &*path));
            }
        }
        Ok(())
    }

    fn export(&mut self, export: FrameExport, path: PathBuf) -> Applied {
        let Some(document) = &self.document else { return Ok(()) };
        if matches!(document.snapshot.phase, Phase::Reading) && !self.is_capturing() {
            return Err(Refusal(Text::new("message-still-reading")));
        }
        let filter = match export.scope {
            Scope::All => Filter::default(),
            Scope::Shown => document.rows.filter(),
            Scope::Selected => document.selected_frames(),
        };
        let (source, store, words) = (document.recording.clone(), Arc::clone(document.store()), self.words.clone());
        let job = Job::start(&self.context, move |progress| {
            let frames = Export::new(&source, &store, &filter, &words).with_details(export.details);
            let written =
                frames.write(&path, Format::of(&path).unwrap_or(export.format), |share| progress.report(share));
            Ok(written.map_err(|error| error.describe())?.map(|(path, frames)| (path, frames, None)))
        });
        self.saving = Some(Saving { job, extent: Extent::Apart, then: None });
        Ok(())
    }

    /// The plots need a pass of their own.
    fn write_report(&mut self, path: PathBuf) -> Applied {
        let Some(document) = &self.document else { return Ok(()) };
        if matches!(document.snapshot.phase, Phase::Reading) && !self.is_capturing() {
            return Err(Refusal(Text::new("message-still-reading")));
        }
        let (source, store, words) = (document.recording.clone(), Arc::clone(document.store()), self.words.clone());
        let title = words.say(&document.title());
        let job = Job::start(&self.context, move |progress| {
            let (mut examination, mut courses) =
                (Examination::new(source.description.timebase.clone(), store.catalog()), Courses::default());
            let read = store.for_each(
                |share| progress.report(share),
                |frame| {
                    examination.observe(frame);
                    courses.observe(frame, examination.statistics());
                },
            );
            if !read.map_err(|error| FileError::reading(&source.data_path)(error).describe())? {
                return Ok(None);
            }
            let html = Report::new(&examination, &source.description, &words).to_html(&title, &courses);
            write_atomically(&path, html.as_bytes()).map_err(|error| error.describe())?;
            Ok(Some((path, examination.statistics().frames(), None)))
        });
        self.saving = Some(Saving { job, extent: Extent::Report, then: None });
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
        let Some((path, frames, copy)) = saved else { return Ok(()) };
        if Format::of(&path) == Some(Format::Recording) {
            self.settings.remember_file(&path);
        }
        let id = match extent {
            Extent::SoFar => "message-saved-so-far",
            Extent::Report => "message-report-saved",
            _ => "message-saved",
        };
        self.tell(Tone::Normal, Text::new(id).with("count", frames).with("path", &*path));
        if let Some((document, recording)) = self.document.as_mut().zip(copy).filter(|_| extent == Extent::Whole) {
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
        Ok(finished
            .map_err(|error| error.describe())?
            .map(|recording| (recording.path().to_owned(), frames, Some(recording))))
    }))
}
