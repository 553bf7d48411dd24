//! The commands for getting into a server, and for the recordings that it keeps.

use std::path::PathBuf;

use pbscope_decode::fields::Tone;
use pbscope_decode::files::{Recording, recording_paths};
use pbscope_decode::text::{Describe, Text};
use pbscope_net::client::{self, DownloadError, Endpoint, Failure, KnownServers, Options};
use pbscope_net::recorder::Listing;
use pbscope_net::security::AccessKey;

use super::{Applied, Refusal};
use crate::app::App;
use crate::command::{Command, Grant};
use crate::dialogs::{AccessForm, Question};
use crate::document::Document;
use crate::job::Job;

/// A recording and its frame count.
type Fetched = (Recording, u64);
type Transfer<T> = Job<Result<T, DownloadError>>;

#[derive(Default)]
pub(crate) struct Remote {
    /// The command that a link is working on, to repeat once the user has given what it lacks.
    pub(super) attempt: Option<Command>,
    /// The keys that the user has typed but not wanted kept.
    keys: Vec<(Endpoint, AccessKey)>,
    listing: Option<(Endpoint, Transfer<Listing>)>,
    download: Option<(Endpoint, String, Transfer<Fetched>)>,
}

impl Remote {
    pub(crate) fn download(&self) -> Option<(&str, f32)> {
        self.download.as_ref().map(|(_, name, job)| (name.as_str(), job.share_done().unwrap_or(0.0)))
    }

    pub(super) fn cancel_download(&self) {
        self.download.iter().for_each(|(.., job)| job.cancel());
    }
}

impl App {
    fn known_servers(&self) -> KnownServers {
        KnownServers::in_folder(self.platform.settings_file.parent().unwrap_or(&self.platform.working_folder))
    }

    pub(super) fn options_for(&self, server: &Endpoint) -> Result<Options, Refusal> {
        let mut options = self.known_servers().options_for(server).map_err(|error| Refusal(error.describe()))?;
        let typed = self.remote.keys.iter().find(|(known, _)| known == server).map(|(_, key)| key.clone());
        (options.key, options.reconnect) = (typed.or(options.key), self.settings.reconnect);
        Ok(options)
    }

    /// Asks for a certificate or a key if that is what is missing, and otherwise shows the failure.
    pub(super) fn ask_for_access(&mut self, server: &Endpoint, failure: &Failure, attempt: Command) {
        self.dialogs.access = AccessForm::new(server, failure, attempt);
        if self.dialogs.access.is_none() {
            self.show_failure(failure.describe_at(server));
        }
    }

    pub(super) fn grant(&mut self, Grant { server, fingerprint, key, keep_key }: Grant, next: Command) -> Applied {
        if let Some(fingerprint) = fingerprint.or(self.options_for(&server)?.fingerprint) {
            let remembered = self.known_servers().remember(&server, fingerprint, keep_key.then_some(&key));
            remembered.map_err(|error| Refusal(error.describe()))?;
        }
        self.remote.keys.retain(|(known, _)| *known != server);
        self.remote.keys.push((server, key));
        self.apply(next);
        Ok(())
    }

    pub(super) fn forget(&mut self, server: &Endpoint, next: Command) -> Applied {
        self.known_servers().forget(server).map_err(|error| Refusal(error.describe()))?;
        self.remote.keys.retain(|(known, _)| known != server);
        self.apply(next);
        Ok(())
    }

    pub(super) fn list_recordings(&mut self, server: Endpoint) -> Applied {
        let (options, asked) = (self.options_for(&server)?, server.clone());
        let job = Job::start(&self.context, move |progress| {
            Ok(client::list_recordings(&asked, &options, || progress.report(0.0)))
        });
        self.dialogs.connection.iter_mut().for_each(|form| form.await_recordings());
        self.remote.listing = Some((server, job));
        Ok(())
    }

    pub(super) fn download(&mut self, server: Endpoint, name: String, path: PathBuf, confirmed: bool) -> Applied {
        let taken: Vec<_> =
            <[PathBuf; 2]>::from(recording_paths(&path)).into_iter().filter(|path| path.exists()).collect();
        if !taken.is_empty() && !confirmed {
            self.dialogs.question = Some(Question::Replace { taken, next: Command::DownloadTo(server, name, path) });
            return Ok(());
        }
        let (options, asked) = (self.options_for(&server)?, (server.clone(), name.clone()));
        let job = Job::start(&self.context, move |progress| {
            Ok(client::download(&asked.0, &options, &asked.1, &path, |done, size| {
                progress.report(done as f32 / size.max(1) as f32)
            }))
        });
        self.remote.download = Some((server, name, job));
        Ok(())
    }

    pub(crate) fn poll_remote(&mut self) {
        if let Some(result) = self.remote.listing.as_ref().and_then(|(_, job)| job.result())
            && let Some((server, _)) = self.remote.listing.take()
            && let Some(form) = &mut self.dialogs.connection
        {
            form.show_recordings(&server, result.as_ref().ok().and_then(|listed| listed.as_ref().ok()).cloned());
            match result {
                Ok(Ok(_)) => self.settings.last_server = server.to_string(),
                Ok(Err(DownloadError::Connection(failure))) => {
                    self.ask_for_access(&server, &failure, Command::ListRecordings(server.clone()));
                }
                Ok(Err(error)) => self.show_failure(error.describe_at(&server)),
                Err(text) => self.show_failure(text),
            }
        }
        if let Some(result) = self.remote.download.as_ref().and_then(|(.., job)| job.result())
            && let Some((server, ..)) = self.remote.download.take()
        {
            match result {
                Ok(Ok((recording, frames))) => self.show_download(&recording, frames),
                Ok(Err(error @ DownloadError::Cancelled)) => self.hint = Some(error.describe_at(&server)),
                Ok(Err(error)) => self.show_failure(error.describe_at(&server)),
                Err(text) => self.show_failure(text),
            }
        }
    }

    /// It is opened unless that would end a capture or cost unsaved work.
    fn show_download(&mut self, recording: &Recording, frames: u64) {
        self.settings.remember_file(recording.path());
        self.dialogs.connection = None;
        if !self.is_capturing() && self.saving.is_none() && !self.document.as_ref().is_some_and(Document::is_unsaved) {
            self.apply(Command::Open(recording.path().to_owned()));
        }
        self.tell(Tone::Normal, Text::new("message-saved").with("count", frames).with("path", recording.path()));
    }
}
