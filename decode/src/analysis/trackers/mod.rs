//! Follows the state of the bus. The trackers take each frame first; rules and causes only read them.

mod absence;
mod attribution;
mod claims;
mod cycles;
mod interruptions;
mod link;
mod log_rate;
mod masters;
mod turns;

pub(super) use absence::Absence;
pub(super) use attribution::Place;
pub(super) use cycles::MessageCycles;
pub(super) use interruptions::{Interruption, Interruptions};
pub(super) use link::{Link, ReplyKind, Witnesses};
pub(super) use masters::{Master, Masters};
pub(super) use turns::TokenTurns;

use super::Statistics;
use crate::time::Timebase;

/// All that is known of the bus at one frame.
#[derive(Clone, Debug)]
pub(super) struct BusState {
    pub(super) statistics: Statistics,
    pub(super) cycles: MessageCycles,
    pub(super) masters: Masters,
    pub(super) turns: TokenTurns,
    pub(super) interruptions: Interruptions,
}

impl BusState {
    pub(super) fn new(timebase: Timebase) -> Self {
        Self {
            interruptions: Interruptions::new(&timebase),
            statistics: Statistics::new(timebase),
            cycles: MessageCycles::default(),
            masters: Masters::default(),
            turns: TokenTurns::default(),
        }
    }
}
