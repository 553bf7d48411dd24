//! Why a scenario cannot be used.

use std::path::PathBuf;

use pbscope_decode::files::FileError;
use pbscope_decode::text::{Describe, Text};

use crate::draft::Item;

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

/// Why a draft could not run.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{item:?}: {}", cause.id())]
pub struct Mistake {
    /// Where it is.
    pub item: Item,
    /// What is wrong there.
    pub cause: Text,
    /// The key of the bus parameter that is wrong.
    pub(super) key: Option<&'static str>,
}

impl Mistake {
    pub(super) fn at(item: Item) -> impl Fn(Text) -> Self {
        move |cause| Self { item, cause, key: None }
    }
}
