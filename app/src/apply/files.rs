//! The commands that open, save and recover recordings.

use std::fs;
use std::path::{Path, PathBuf};

use pbscope_decode::analysis::Phase;
use pbscope_decode::fields::Tone;
use pbscope_decode::files::{Recording, recording_paths};
use pbscope_decode::text::Text;

use super::Applied;
use crate::app::App;
use crate::command::{Command, Then};
use crate::dialogs::{Chooser, Purpose, Question};
use crate::document::Document;
use crate::saving::{Saved, Saving};

fn same_file(one: &Path, other: &Path) -> bool {
    matches!((fs::canonicalize(one), fs::canonicalize(other)), (Ok(one), Ok(other)) if one == other)
}

impl App {
    pub(super) fn choose(&mut self, purpose: Purpose) {
        let last = self.settings.recent_files.first().and_then(|path| path.parent()).filter(|folder| folder.is_dir());
        let folder = last.map(Path::to_owned).or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        let name = match &self.document {
            Some(document) if document.claim.is_none() => document.recording.path().with_extension("rcd"),
            _ => chrono::Local::now().format("capture-%Y%m%d-%H%M.rcd").to_string().into(),
        };
        let name = name.file_name().unwrap_or_default().to_string_lossy();
        let mut chooser = Chooser::new(purpose, folder, &name);
        if self.platform.native_dialogs {
            chooser.ask_system(&self.words, &self.context);
        }
        self.dialogs.chooser = Some(chooser);
    }

    pub(super) fn open(&mut self, path: &Path) -> Applied {
        let document = Document::open(Recording::open(path)?, None, &self.context)?;
        self.settings.remember_file(document.recording.path());
        self.close();
        self.replace_document(Some(document));
        Ok(())
    }

    pub(super) fn recover(&mut self, at: usize) -> Applied {
        if at < self.leftovers.len() {
            let leftover = self.leftovers.remove(at);
            let document = Document::open(leftover.recording, Some(leftover.claim), &self.context)?;
            self.close();
            self.replace_document(Some(document));
        }
        Ok(())
    }

    pub(super) fn discard_leftover(&mut self, at: usize, confirmed: bool) {
        if !confirmed {
            self.dialogs.question = Some(Question::Discard(Command::DiscardLeftover(at)));
        } else if at < self.leftovers.len() {
            self.leftovers.remove(at).claim.discard();
        }
    }

    /// A saved recording's frames never change, so only its description is written.
    pub(super) fn save(&mut self, then: Then) -> Applied {
        match &mut self.document {
            Some(document) if document.claim.is_none() && document.recording.rcd_path.is_some() => {
                save_description(document)?;
                then.into_iter().for_each(|next| self.apply(*next));
            }
            Some(_) => self.choose(Purpose::Save(then)),
            None => {}
        }
        Ok(())
    }

    pub(super) fn save_to(&mut self, path: PathBuf, then: Then, confirmed: bool) {
        let Some(document) = &self.document else { return };
        let (rcd_path, data_path) = recording_paths(&path);
        let own = [document.recording.path(), &document.recording.data_path];
        let mut taken = vec![rcd_path, data_path];
        taken.retain(|path| path.exists() && !own.iter().any(|own| same_file(own, path)));
        if !taken.is_empty() && !confirmed {
            self.dialogs.question = Some(Question::Replace { taken, next: Command::SaveTo(path, then) });
            return;
        }
        if then.is_some() {
            self.stop();
        }
        self.queued_save = Some((path, then));
    }

    pub(crate) fn poll_saving(&mut self) {
        let (capturing, idle) = (self.is_capturing(), self.saving.is_none());
        if let Some((path, then)) = self.queued_save.take_if(|(_, then)| idle && !(capturing && then.is_some())) {
            let started = self.start_save(&path, !capturing, then);
            self.report(started);
        }
        if let Some(result) = self.saving.as_ref().and_then(Saving::result)
            && let Some(mut saving) = self.saving.take()
        {
            let finished = result
                .map_err(Into::into)
                .and_then(|saved| self.finish_save(saved, saving.complete, saving.then.take()));
            self.report(finished);
        }
    }

    fn start_save(&mut self, path: &Path, complete: bool, then: Then) -> Applied {
        let Some(document) = &mut self.document else { return Ok(()) };
        let (rcd_path, data_path) = recording_paths(path);
        if same_file(&data_path, &document.recording.data_path) {
            document.recording.rcd_path = Some(rcd_path);
            save_description(document)?;
            self.settings.remember_file(document.recording.path());
            then.into_iter().for_each(|next| self.apply(*next));
        } else {
            self.saving = Some(Saving::start(document, path, complete, then, &self.context)?);
        }
        Ok(())
    }

    fn finish_save(&mut self, saved: Saved, complete: bool, then: Then) -> Applied {
        self.settings.remember_file(saved.recording.path());
        let id = if complete { "message-saved" } else { "message-saved-so-far" };
        self.tell(Tone::Normal, Text::new(id).with("count", saved.frames).with("path", saved.recording.path()));
        if let Some(document) = self.document.as_mut().filter(|_| complete) {
            document.adopt(saved.recording)?;
        }
        then.into_iter().for_each(|next| self.apply(*next));
        Ok(())
    }
}

fn save_description(document: &mut Document) -> Applied {
    let counted = matches!(document.snapshot.phase, Phase::Done(_)).then(|| document.frames());
    document.recording.save_description(counted)?;
    document.edited = false;
    Ok(())
}
