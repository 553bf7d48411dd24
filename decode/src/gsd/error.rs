//! Why a GSD file, or a place that should hold some, cannot be read.

use std::io;
use std::path::Path;

use crate::text::{Arg, Describe, Text};

/// Why a GSD file, or a place that should hold some, cannot be read.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}: {}", place.as_deref().unwrap_or("GSD"), cause.id())]
pub struct GsdError {
    place: Option<String>,
    cause: Text,
}

impl GsdError {
    pub(super) fn new(cause: impl Into<Text>) -> Self {
        Self { place: None, cause: cause.into() }
    }

    pub(super) fn too_large(limit: u64) -> Self {
        Self::new(Text::new("gsd-too-large").with("limit", Arg::Size(limit)))
    }

    /// The innermost place is the one that is named.
    pub(super) fn at(self, path: &Path) -> Self {
        Self { place: self.place.or_else(|| Some(path.display().to_string())), ..self }
    }
}

impl From<io::Error> for GsdError {
    fn from(error: io::Error) -> Self {
        Self::new(error.describe())
    }
}

impl From<zip::result::ZipError> for GsdError {
    fn from(error: zip::result::ZipError) -> Self {
        Self::new(Text::new("import-zip-damaged").with("detail", error.to_string()))
    }
}

impl Describe for GsdError {
    fn describe(&self) -> Text {
        match &self.place {
            Some(place) => Text::new("gsd-failed").with("path", &**place).with("cause", self.cause.clone()),
            None => self.cause.clone(),
        }
    }
}
