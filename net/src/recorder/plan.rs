//! Where a ring of recordings lies, and how much it keeps.

use std::path::{Path, PathBuf};
use std::time::Duration;

use pbscope_decode::files::FileError;
use pbscope_decode::text::{Arg, Describe, Text};

use super::StoredRecording;

const SMALLEST_FILE_BYTES: u64 = 2_000;
/// The room for an `.rcd`.
pub(super) const DESCRIPTION_BYTES: u64 = 1_000;

/// Where a ring of recordings lies, and how much it keeps.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RingPlan {
    /// Its folder, which is made if need be.
    pub folder: PathBuf,
    /// What its recordings' names start with. Other files in the folder are left alone.
    pub name: String,
    /// The most that all its recordings take together; 1 GB unless changed.
    pub total_bytes: u64,
    /// How long a recording is kept after its last frame; `None` for as long as there is room.
    pub max_age: Option<Duration>,
    /// The size of one recording; `None` for a tenth of the total, up to 100 MB.
    pub file_bytes: Option<u64>,
    /// The time that one recording covers; `None` for a tenth of the age, up to an hour.
    pub file_time: Option<Duration>,
}

impl RingPlan {
    /// A ring of the usual size.
    pub fn new(folder: &Path, name: &str) -> Self {
        let (folder, name) = (folder.to_owned(), name.to_owned());
        Self { folder, name, total_bytes: 1_000_000_000, max_age: None, file_bytes: None, file_time: None }
    }

    pub(super) fn bytes_in_a_file(&self) -> u64 {
        self.file_bytes.unwrap_or((self.total_bytes / 10).clamp(SMALLEST_FILE_BYTES, 100_000_000))
    }

    pub(super) fn time_in_a_file(&self) -> Duration {
        const HOUR: Duration = Duration::from_secs(3600);
        self.file_time.unwrap_or(self.max_age.map_or(HOUR, |age| (age / 10).clamp(Duration::from_secs(1), HOUR)))
    }

    pub(super) fn check(&self) -> Result<(), RingError> {
        let needed = self.bytes_in_a_file().saturating_add(DESCRIPTION_BYTES).saturating_mul(2);
        if !StoredRecording::is_plain_name(&self.name) || self.name.len() > 100 {
            Err(RingError::Name(self.name.clone()))
        } else if self.bytes_in_a_file() < SMALLEST_FILE_BYTES {
            Err(RingError::FileTooSmall)
        } else if self.total_bytes < needed {
            Err(RingError::TooSmall(needed))
        } else {
            Ok(())
        }
    }
}

/// Why a ring cannot be kept.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RingError {
    /// The name would not do on every system.
    #[error("\"{0}\" cannot start the name of a file")]
    Name(String),
    /// A file would hold next to nothing.
    #[error("a file of the ring needs {SMALLEST_FILE_BYTES} bytes or more")]
    FileTooSmall,
    /// It needs so many bytes to hold two files.
    #[error("the ring needs {0} bytes or more")]
    TooSmall(u64),
    /// Another program keeps a ring of this name in this folder.
    #[error("another program records into {0}")]
    Taken(PathBuf),
    /// Its folder or one of its files cannot be written.
    #[error(transparent)]
    File(#[from] FileError),
}

impl Describe for RingError {
    fn describe(&self) -> Text {
        match self {
            Self::Name(name) => Text::new("ring-bad-name").with("name", &**name),
            Self::FileTooSmall => Text::new("ring-file-too-small").with("size", Arg::Size(SMALLEST_FILE_BYTES)),
            Self::TooSmall(bytes) => Text::new("ring-too-small").with("size", Arg::Size(*bytes)),
            Self::Taken(folder) => Text::new("ring-taken").with("path", &**folder),
            Self::File(error) => error.describe(),
        }
    }
}
