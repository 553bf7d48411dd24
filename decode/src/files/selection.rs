//! Which frames of a bus a capture keeps.

use crate::text::{Describe, Text};

/// Which frames of a bus a capture keeps. The default keeps all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// A filter expression; an empty one lets every frame pass.
    pub filter: String,
    /// Keep only the frames around an event.
    pub trigger: Option<Trigger>,
}

impl Selection {
    /// The frames that pass this filter, around this trigger.
    pub fn new(filter: &str, trigger: Option<Trigger>) -> Self {
        Self { filter: filter.trim().to_owned(), trigger }
    }

    /// Whether it keeps every frame.
    pub fn is_empty(&self) -> bool {
        self.filter.is_empty() && self.trigger.is_none()
    }
}

/// An event, and how much to keep around it. The counts are of frames that pass the capture's filter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trigger {
    /// A filter expression, or an event such as `station lost`.
    pub condition: String,
    /// Frames to keep before the one that fires it.
    pub before: u64,
    /// Frames to keep after that one.
    pub after: u64,
    /// Whether it then waits for the next event, or ends the capture.
    pub rearm: bool,
}

impl Trigger {
    /// The frames that are kept on each side unless the user says otherwise.
    pub const DEFAULT_FRAMES: u64 = 1000;

    /// A trigger that fires once.
    pub fn new(condition: &str) -> Self {
        let condition = condition.trim().to_owned();
        Self { condition, before: Self::DEFAULT_FRAMES, after: Self::DEFAULT_FRAMES, rearm: false }
    }
}

impl Describe for Trigger {
    fn describe(&self) -> Text {
        Text::new(if self.rearm { "trigger-each-time" } else { "trigger-once" })
            .with("condition", &*self.condition)
            .with("before", self.before)
            .with("after", self.after)
    }
}
