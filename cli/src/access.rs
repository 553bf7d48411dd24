//! Finds a client's key, and has the user confirm a server's certificate once.

use std::path::{Path, PathBuf};

use pbscope_decode::files::read_text;
use pbscope_decode::text::{Describe, Text};
use pbscope_net::Reason;
use pbscope_net::client::{Endpoint, Failure, KnownServers, Options};
use pbscope_net::security::{AccessKey, BadKey};

use crate::arguments::Access;
use crate::console::{Console, Outcome, Stop};

const KEY_VARIABLE: &str = "PBSCOPE_KEY";
const MAX_KEY_FILE_BYTES: u64 = 4096;

/// The same folder as the window's.
pub(crate) fn config_folder() -> Option<PathBuf> {
    directories::ProjectDirs::from("", "", "pbscope").map(|folders| folders.config_dir().to_owned())
}

pub(crate) fn read_key(path: &Path) -> Result<AccessKey, Stop> {
    let text = read_text(path, MAX_KEY_FILE_BYTES)?;
    text.parse().map_err(|error: BadKey| unusable(&path.display().to_string(), &error))
}

pub(crate) fn unusable(place: &str, error: &impl Describe) -> Stop {
    Stop::Failed(Text::new("cli-unusable").with("place", place).with("cause", error.describe()))
}

/// What it takes to get into one server.
pub(crate) struct Pass<'a> {
    pub(crate) server: &'a Endpoint,
    pub(crate) options: Options,
    known: Option<KnownServers>,
    /// What is on file.
    remembered: Options,
    console: &'a Console,
}

impl<'a> Pass<'a> {
    pub(crate) fn new(server: &'a Endpoint, access: &Access, console: &'a Console) -> Result<Self, Stop> {
        let known = config_folder().as_deref().map(KnownServers::in_folder);
        let remembered = known.as_ref().map(|known| known.options_for(server)).transpose().map_err(Stop::failed)?;
        let remembered = remembered.unwrap_or_default();
        let key = match (&access.key_file, std::env::var(KEY_VARIABLE).ok().filter(|text| !text.is_empty())) {
            (Some(path), _) => Some(read_key(path)?),
            (None, Some(text)) => Some(text.parse().map_err(|error: BadKey| unusable(KEY_VARIABLE, &error))?),
            (None, None) => remembered.key.clone(),
        };
        let mut options = Options::default();
        (options.timeout, options.reconnect) = (access.timeout, access.reconnect);
        (options.fingerprint, options.key) = (access.fingerprint.or(remembered.fingerprint), key);
        Ok(Self { server, options, known, remembered, console })
    }

    /// The server has shown the certificate that the user named, so it need not be named again.
    pub(crate) fn remember(&mut self) {
        let new = self.options.fingerprint.filter(|&shown| self.remembered.fingerprint.replace(shown) != Some(shown));
        if let Some((known, shown)) = self.known.as_ref().zip(new)
            && let Err(error) = known.remember(self.server, shown, self.remembered.key.as_ref())
        {
            self.console.notice(error.describe());
        }
    }

    /// Succeeds if the user has put the failure right, so that another try is worth it.
    pub(crate) fn recover(&mut self, failure: &Failure) -> Outcome {
        let text = failure.describe_at(self.server);
        let advice = match failure {
            &Failure::Unconfirmed(shown)
                if self.console.confirms(&Text::new("cli-confirm").with("cause", text.clone())) =>
            {
                self.options.fingerprint = Some(shown);
                self.remember();
                return Ok(());
            }
            Failure::Unconfirmed(_) | Failure::OtherCertificate(_) => Text::new("cli-give-fingerprint"),
            Failure::Told(Reason::NeedsKey | Reason::WrongKey) => {
                self.remember();
                Text::new("cli-give-key")
            }
            Failure::NoTls
                if let Some(known) = self.known.as_ref().filter(|_| self.remembered.fingerprint.is_some()) =>
            {
                Text::new("cli-forget").with("path", known.path())
            }
            _ => return Err(Stop::Failed(text)),
        };
        Err(Stop::Failed(Text::new("cli-advice").with("cause", text).with("advice", advice)))
    }
}
