//! The commands that choose files, and recover recordings.

use std::path::Path;

use super::Applied;
use crate::app::App;
use crate::command::{Command, FrameExport, Output, Scope};
use crate::dialogs::{Chooser, Purpose, Question};
use crate::document::Document;

impl App {
    pub(super) fn choose(&mut self, purpose: Purpose) {
        let last = self.settings.recent_files.first().and_then(|path| path.parent()).filter(|folder| folder.is_dir());
        let folder = last.map(Path::to_owned).or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        let stem = match &self.document {
            Some(document) if !document.is_capture() && !document.is_pasted() => {
                document.path().file_stem().unwrap_or_default().display().to_string()
            }
            _ => chrono::Local::now().format("capture-%Y%m%d-%H%M").to_string(),
        };
        let name = match &purpose {
            Purpose::Open | Purpose::OpenScenario | Purpose::WorkingFolder | Purpose::GsdFile | Purpose::GsdFolder => {
                String::new()
            }
            Purpose::SaveScenario(_) => {
                let bench = self.bench.as_ref();
                let own = bench.and_then(|bench| bench.path.as_ref()?.file_stem()?.to_str());
                format!("{}.toml", own.or(bench.and_then(|bench| Some(bench.example?.name))).unwrap_or("bus"))
            }
            Purpose::Save(Output::Report) => format!("{stem}-report.html"),
            Purpose::Download(_, name) => format!("{name}.rcd"),
            // A serial dump is often a .bin itself.
            Purpose::Save(Output::Recording(_)) if self.document.as_ref().is_some_and(|open| open.origin.is_some()) => {
                format!("{stem}-frames.rcd")
            }
            Purpose::Save(Output::Recording(_)) => format!("{stem}.rcd"),
            Purpose::Save(Output::Table(table)) => format!("{stem}-{}.csv", table.title.id()),
            Purpose::Save(Output::Frames(FrameExport { scope, format, .. })) => {
                format!("{stem}-{}.{}", if *scope == Scope::All { "frames" } else { "part" }, format.extension())
            }
        };
        let mut chooser = Chooser::new(purpose, folder, name);
        if self.platform.native_dialogs {
            chooser.ask_system(&self.words, &self.context);
        }
        self.dialogs.chooser = Some(chooser);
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
}
