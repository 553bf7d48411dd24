//! The certificates that the user has confirmed, and the keys that they have chosen to keep.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use pbscope_decode::files::{FileError, line_at, read_text, write_privately};
use pbscope_decode::text::{Describe, Text};
use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::{Endpoint, Options};
use crate::security::{AccessKey, Fingerprint};

const FORMAT_VERSION: u32 = 1;
const MAX_FILE_BYTES: u64 = 1 << 20;

#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
struct KnownFile {
    version: u32,
    server: Vec<Known>,
}

#[derive(Deserialize, Serialize)]
struct Known {
    address: String,
    fingerprint: Spanned<String>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    key: String,
}

impl Known {
    fn is(&self, server: &Endpoint) -> bool {
        self.address.to_lowercase().parse::<Endpoint>().ok() == server.to_string().to_lowercase().parse().ok()
    }
}

/// The file `known-servers.toml`. It is read afresh each time, since the window and the command line share it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KnownServers(PathBuf);

/// Why the known servers cannot be read or written. The file is then left as it is.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum KnownServersError {
    /// The system refuses.
    #[error(transparent)]
    File(#[from] FileError),
    /// This line is damaged. It is not quoted, since it may hold a key.
    #[error("{0}, line {1}: cannot be read")]
    Damaged(PathBuf, usize),
    /// A later release has written it.
    #[error("{0} is of a newer version")]
    Newer(PathBuf),
}

impl Describe for KnownServersError {
    fn describe(&self) -> Text {
        match self {
            Self::File(error) => error.describe(),
            Self::Damaged(path, line) => Text::new("secure-known-damaged").with("path", &**path).with("line", *line),
            Self::Newer(path) => Text::new("secure-known-newer").with("path", &**path),
        }
    }
}

impl KnownServers {
    /// The one in this folder.
    pub fn in_folder(folder: &Path) -> Self {
        Self(folder.join("known-servers.toml"))
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.0
    }

    /// The default options, with the fingerprint and the key that are remembered for this server.
    pub fn options_for(&self, server: &Endpoint) -> Result<Options, KnownServersError> {
        let known = self.read()?.server.into_iter().find(|known| known.is(server));
        Ok(Options {
            fingerprint: known.as_ref().and_then(|known| known.fingerprint.get_ref().parse().ok()),
            key: known.and_then(|known| known.key.parse().ok()),
            ..Options::default()
        })
    }

    /// Remembers a certificate, and a key or none, in place of what was known of this server.
    pub fn remember(
        &self,
        server: &Endpoint,
        fingerprint: Fingerprint,
        key: Option<&AccessKey>,
    ) -> Result<(), KnownServersError> {
        let key = key.map(|key| key.expose().to_owned()).unwrap_or_default();
        let fingerprint = Spanned::new(0..0, fingerprint.to_string());
        self.replace(server, Some(Known { address: server.to_string(), fingerprint, key }))
    }

    /// Forgets the certificate and the key of this server.
    pub fn forget(&self, server: &Endpoint) -> Result<(), KnownServersError> {
        self.replace(server, None)
    }

    fn replace(&self, server: &Endpoint, new: Option<Known>) -> Result<(), KnownServersError> {
        let others = self.read()?.server.into_iter().filter(|known| !known.is(server));
        let text = toml::to_string(&KnownFile { version: FORMAT_VERSION, server: others.chain(new).collect() });
        let text = text.map_err(std::io::Error::other).map_err(FileError::writing(&self.0))?;
        Ok(write_privately(&self.0, text.as_bytes())?)
    }

    fn read(&self) -> Result<KnownFile, KnownServersError> {
        let text = match read_text(&self.0, MAX_FILE_BYTES) {
            Err(FileError::Read { source, .. }) if source.kind() == ErrorKind::NotFound => String::new(),
            text => text?,
        };
        let damaged = |offset| KnownServersError::Damaged(self.0.clone(), line_at(&text, offset));
        let file: KnownFile =
            toml::from_str(&text).map_err(|error| damaged(error.span().map_or(0, |span| span.start)))?;
        // Passing over a bad fingerprint would let the client go on without one.
        match file.server.iter().find(|known| known.fingerprint.get_ref().parse::<Fingerprint>().is_err()) {
            _ if file.version > FORMAT_VERSION => Err(KnownServersError::Newer(self.0.clone())),
            Some(bad) => Err(damaged(bad.fingerprint.span().start)),
            None => Ok(file),
        }
    }
}
