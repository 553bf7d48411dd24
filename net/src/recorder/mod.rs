//! Writes a capture's events down: as one recording's description, or as a ring of recordings.

mod folder;
mod keeper;
mod ledger;
mod plan;
mod ring;

pub use folder::{Listing, StoredRecording};
pub(crate) use folder::{MAX_FILES, stored};
pub use ledger::Ledger;
pub use plan::{RingError, RingPlan};
pub use ring::Ring;
