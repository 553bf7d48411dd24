//! A mistake in an expression, with its place.

use std::ops::Range;

use crate::text::{Describe, Text};

/// A mistake in a filter expression.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{} at byte {} of the filter", cause.id(), place.start)]
pub struct FilterError {
    place: Range<usize>,
    cause: Text,
    suggestion: Option<String>,
}

impl FilterError {
    pub(super) fn new(place: Range<usize>, cause: Text) -> Self {
        Self { place, cause, suggestion: None }
    }

    /// Adds the name that is nearest to a wrong one, if any is near.
    pub(super) fn suggesting(self, wrong: &str, names: impl Iterator<Item = String>) -> Self {
        let wrong = wrong.to_lowercase();
        // People leave out the group, as in cfg_fault for diag.cfg_fault.
        let distance = |name: &str| {
            let name = name.to_lowercase();
            let tail = name.split_once('.').map(|(_, tail)| 2 * strsim::damerau_levenshtein(&wrong, tail) + 1);
            tail.unwrap_or(usize::MAX).min(2 * strsim::damerau_levenshtein(&wrong, &name))
        };
        let nearest =
            names.take(if wrong.len() < 100 { usize::MAX } else { 0 }).map(|name| (distance(&name), name)).min();
        Self {
            suggestion: nearest.filter(|(distance, _)| distance / 2 <= wrong.len().div_ceil(3)).map(|(_, name)| name),
            ..self
        }
    }

    /// The bytes of the expression that are wrong; empty where something is missing.
    pub fn place(&self) -> Range<usize> {
        self.place.clone()
    }

    /// What was probably meant in that place.
    pub fn suggestion(&self) -> Option<&str> {
        self.suggestion.as_deref()
    }
}

impl Describe for FilterError {
    fn describe(&self) -> Text {
        match self.suggestion() {
            Some(name) => Text::new("filter-suggestion").with("cause", self.cause.clone()).with("name", name),
            None => self.cause.clone(),
        }
    }
}
