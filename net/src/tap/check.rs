//! Tells what is wrong with a capture's filter or trigger.

use pbscope_decode::files::{Description, Selection};
use pbscope_decode::filter::{Filter, FilterError};
use pbscope_decode::text::{Arg, Describe, Text};
use pbscope_decode::time::Baud;

use super::condition::{Condition, TRIGGER_EVENTS};

/// The most frames that a trigger keeps from before it fired. They wait in the server's memory.
pub const MAX_FRAMES_BEFORE: u64 = 100_000;
/// Both must fit into one tag of the protocol.
const MAX_EXPRESSION_BYTES: usize = 1500;

/// What is wrong with a capture's filter or trigger.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SelectionError {
    /// The filter is no expression.
    #[error("in the filter: {0}")]
    Filter(FilterError),
    /// The trigger is neither an event nor an expression.
    #[error("in the trigger: {0}")]
    Trigger(FilterError),
    /// The trigger has no condition.
    #[error("the trigger is empty")]
    EmptyTrigger,
    /// An expression is too long.
    #[error("an expression is longer than {MAX_EXPRESSION_BYTES} bytes")]
    TooLong,
    /// The trigger is to keep more than [`MAX_FRAMES_BEFORE`] frames from before it.
    #[error("more than {MAX_FRAMES_BEFORE} frames before the trigger")]
    TooManyBefore,
}

impl Describe for SelectionError {
    fn describe(&self) -> Text {
        let events = || TRIGGER_EVENTS.iter().map(|&event| Arg::from(event)).collect::<Vec<_>>();
        match self {
            Self::Filter(error) => Text::new("selection-filter").with("cause", error.describe()),
            Self::Trigger(error) => {
                Text::new("selection-trigger").with("cause", error.describe()).with("events", events())
            }
            Self::EmptyTrigger => Text::new("selection-empty-trigger").with("events", events()),
            Self::TooLong => Text::new("selection-too-long").with("limit", MAX_EXPRESSION_BYTES),
            Self::TooManyBefore => Text::new("selection-too-many").with("limit", MAX_FRAMES_BEFORE),
        }
    }
}

/// Checks a selection as a server will. A server knows stations by their addresses, not by their names.
pub fn check_selection(selection: &Selection) -> Result<(), SelectionError> {
    compile(selection, None).map(drop)
}

pub(super) fn compile(
    selection: &Selection,
    baud: Option<Baud>,
) -> Result<(Filter, Option<Condition>), SelectionError> {
    let condition = selection.trigger.as_ref().map(|trigger| trigger.condition.as_str());
    if condition.into_iter().chain([&*selection.filter]).any(|text| text.len() > MAX_EXPRESSION_BYTES) {
        return Err(SelectionError::TooLong);
    } else if condition.is_some_and(|text| text.trim().is_empty()) {
        return Err(SelectionError::EmptyTrigger);
    } else if selection.trigger.as_ref().is_some_and(|trigger| trigger.before > MAX_FRAMES_BEFORE) {
        return Err(SelectionError::TooManyBefore);
    }
    // Until the rate is found, any will do to read times; no frame comes before that.
    let bus = Description::new(baud.or(Baud::new(1_500_000)));
    let filter = Filter::parse(&selection.filter, &bus).map_err(SelectionError::Filter)?;
    Ok((filter, condition.map(|text| Condition::parse(text, &bus)).transpose().map_err(SelectionError::Trigger)?))
}
