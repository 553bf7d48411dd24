//! The commands that open recordings, and import what other programs have captured.

use pbscope_decode::files::Recording;
use pbscope_decode::import::{self, Options, Source};
use pbscope_decode::text::Describe;

use super::{Applied, Refusal};
use crate::app::App;
use crate::document::{Document, Origin};
use crate::job::Job;
use crate::working::Claim;

/// The recording that an import has written to the working folder; `None` after a cancel.
pub(crate) type Imported = Option<(Recording, Claim, Origin)>;

impl App {
    /// What is open stays until the import has succeeded.
    pub(super) fn open(&mut self, source: Source, options: Options) -> Applied {
        match (import::recognise(&source)?, source) {
            (Some(format), source) => {
                let claim = Claim::new(self.working_folder())?;
                self.importing = Some(Job::start(&self.context, move |progress| {
                    match import::import(&source, format, &options, &claim.rcd_path(), |share| progress.report(share)) {
                        Ok(Some((recording, report))) => {
                            Ok(Some((recording, claim, Origin { source, options, report, announced: true })))
                        }
                        unfinished => {
                            claim.discard();
                            unfinished.map(|_| None).map_err(|error| error.describe())
                        }
                    }
                }));
            }
            (None, Source::File(path)) => {
                let mut document = Document::open(Recording::open(&path)?, None, &self.context)?;
                options.baud.map_or(Ok(()), |baud| document.set_baud(baud))?;
                self.show_opened(document);
            }
            (None, _) => {}
        }
        Ok(())
    }

    pub(crate) fn poll_import(&mut self) {
        let Some(result) = self.importing.as_ref().and_then(Job::result) else { return };
        self.importing = None;
        let shown =
            result.map_err(Refusal).and_then(|imported| imported.map_or(Ok(()), |imported| self.show_import(imported)));
        self.report(shown);
    }

    fn show_import(&mut self, (recording, claim, origin): (Recording, Claim, Origin)) -> Applied {
        let mut document = Document::open(recording, Some(claim), &self.context)?;
        document.origin = Some(origin);
        self.show_opened(document);
        Ok(())
    }

    fn show_opened(&mut self, document: Document) {
        if !document.is_pasted() {
            self.settings.remember_file(document.path());
        }
        self.close();
        self.replace_document(Some(document));
    }
}
