//! Why a scenario cannot be used.

use std::path::{Path, PathBuf};

use pbscope_decode::files::FileError;
use pbscope_decode::text::{Describe, Text};

/// Why a scenario cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ScenarioError {
    /// The file cannot be read.
    #[error(transparent)]
    File(#[from] FileError),
    /// There is a mistake in it.
    #[error("{path}, line {line}: {}", cause.id())]
    Mistake {
        /// The file.
        path: PathBuf,
        /// The line, from 1.
        line: usize,
        /// What is wrong there.
        cause: Text,
    },
}

impl Describe for ScenarioError {
    fn describe(&self) -> Text {
        match self {
            Self::File(error) => error.describe(),
            Self::Mistake { path, line, cause } => {
                Text::new("error-at-line").with("path", path.as_path()).with("line", *line).with("cause", cause.clone())
            }
        }
    }
}

/// A mistake at a byte of the text.
pub(super) struct Mistake(pub(super) usize, pub(super) Text);

impl Mistake {
    pub(super) fn locate(self, text: &str, path: &Path) -> ScenarioError {
        let line = 1 + text.bytes().take(self.0).filter(|&byte| byte == b'\n').count();
        ScenarioError::Mistake { path: path.to_owned(), line, cause: self.1 }
    }
}

impl From<toml::de::Error> for Mistake {
    fn from(error: toml::de::Error) -> Self {
        Self(error.span().map_or(0, |span| span.start), Text::literal(error.message()))
    }
}
