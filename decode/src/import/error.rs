//! Why a capture cannot be imported.

use std::io;
use std::path::PathBuf;

use super::Source;
use crate::files::FileError;
use crate::text::{Describe, Text};

#[derive(Debug)]
pub(super) enum Problem {
    /// The source cannot be read.
    Read(io::Error),
    File(FileError),
    /// What is wrong with the content, as a sentence.
    Content(Text),
    Cancelled,
}

impl Problem {
    pub(super) fn at_line(line: u64, cause: Text) -> Self {
        Self::Content(Text::new("import-at-line").with("line", line).with("cause", cause))
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        Self::Read(error)
    }
}

impl From<FileError> for Problem {
    fn from(error: FileError) -> Self {
        Self::File(error)
    }
}

impl From<Text> for Problem {
    fn from(text: Text) -> Self {
        Self::Content(text)
    }
}

/// Why a capture cannot be imported.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ImportError {
    /// A file cannot be read or written.
    #[error(transparent)]
    File(#[from] FileError),
    /// The content is not what can be imported.
    #[error("{}: {}", path.as_ref().map_or("pasted text".into(), |path| path.to_string_lossy()), cause.id())]
    Content {
        /// The file; `None` for pasted text.
        path: Option<PathBuf>,
        /// What is wrong with it.
        cause: Text,
    },
}

impl ImportError {
    pub(super) fn new(source: &Source, problem: Problem) -> Self {
        let path = if let Source::File(path) = source { Some(path.clone()) } else { None };
        match problem {
            Problem::Read(source) => FileError::Read { path: path.unwrap_or_default(), source }.into(),
            Problem::File(error) => error.into(),
            Problem::Content(cause) => Self::Content { path, cause },
            Problem::Cancelled => Self::Content { path, cause: Text::new("import-cancelled") },
        }
    }
}

impl Describe for ImportError {
    fn describe(&self) -> Text {
        match self {
            Self::File(error) => error.describe(),
            Self::Content { path: Some(path), cause } => {
                Text::new("import-failed").with("path", &**path).with("cause", cause.clone())
            }
            Self::Content { path: None, cause } => Text::new("import-paste-failed").with("cause", cause.clone()),
        }
    }
}
