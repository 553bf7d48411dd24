//! Why a file cannot be read or written.

use std::io;
use std::path::{Path, PathBuf};

use crate::text::{Describe, Text};

/// Why a file cannot be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say it")]
pub enum FileError {
    #[error("cannot read {path}: {source}")]
    Read { path: PathBuf, source: io::Error },
    #[error("cannot write {path}: {source}")]
    Write { path: PathBuf, source: io::Error },
    #[error("{path} is not an ordinary file")]
    NotAFile { path: PathBuf },
    #[error("{path} is not a recording")]
    NotARecording { path: PathBuf },
    #[error("{path} is larger than {limit} bytes")]
    TooLarge { path: PathBuf, limit: u64 },
    #[error("{path}, line {line}: bad XML: {detail}")]
    Xml { path: PathBuf, line: usize, detail: String },
    #[error("{path}, line {line}: elements are nested more than {limit} deep")]
    TooDeep { path: PathBuf, line: usize, limit: usize },
    #[error("{path} needs {name} in the same folder")]
    MissingData { path: PathBuf, name: String },
    #[error("{path}, line {line}: not UTF-8")]
    Encoding { path: PathBuf, line: usize },
}

impl FileError {
    /// For `map_err` on a read of this file.
    pub fn reading(path: &Path) -> impl Fn(io::Error) -> Self + use<'_> {
        move |source| Self::Read { path: path.to_owned(), source }
    }

    /// For `map_err` on a write to this file.
    pub fn writing(path: &Path) -> impl Fn(io::Error) -> Self + use<'_> {
        move |source| Self::Write { path: path.to_owned(), source }
    }
}

impl Describe for FileError {
    fn describe(&self) -> Text {
        let text = |id: &'static str, path: &Path| Text::new(id).with("path", path);
        match self {
            Self::Read { path, source } => text("error-read", path).with("cause", source),
            Self::Write { path, source } => text("error-write", path).with("cause", source),
            Self::NotAFile { path } => text("error-not-a-file", path),
            Self::NotARecording { path } => text("error-not-a-recording", path),
            Self::TooLarge { path, limit } => text("error-too-large", path).with("limit", *limit),
            Self::Xml { path, line, detail } => text("error-xml", path).with("line", *line).with("detail", &**detail),
            Self::TooDeep { path, line, limit } => {
                text("error-too-deep", path).with("line", *line).with("limit", *limit)
            }
            Self::MissingData { path, name } => text("error-missing-data", path).with("name", &**name),
            Self::Encoding { path, line } => {
                text("error-at-line", path).with("line", *line).with("cause", Text::new("error-encoding"))
            }
        }
    }
}
