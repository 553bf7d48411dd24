//! Decides who is let in.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::Reason;
use crate::security::AccessKey;

pub(super) const MAX_CLIENTS: usize = 10;

/// The clients that have been let in. A connection that has not got so far takes no place from them.
#[derive(Clone, Debug, Default)]
pub(super) struct Seats(Arc<AtomicUsize>);

/// One connection's way in. Dropping it frees its seat.
#[derive(Debug, Default)]
pub(super) struct Door {
    seats: Seats,
    seated: bool,
    /// What the client must give.
    pub(super) key: Option<AccessKey>,
    /// The client must use TLS, and has not.
    pub(super) barred: bool,
}

impl Door {
    pub(super) fn new(seats: Seats) -> Self {
        Self { seats, seated: false, key: None, barred: false }
    }

    /// Lets the client in, with the key that it has given.
    pub(super) fn enter(&mut self, given: Option<&str>) -> Result<(), Reason> {
        let take = |taken| (taken < MAX_CLIENTS).then_some(taken + 1);
        match (&self.key, given) {
            _ if self.barred => Err(Reason::NeedsTls),
            (Some(_), None) => Err(Reason::NeedsKey),
            (Some(key), Some(given)) if !key.admits(given) => Err(Reason::WrongKey),
            _ => {
                self.seated =
                    self.seated || self.seats.0.fetch_update(Ordering::AcqRel, Ordering::Acquire, take).is_ok();
                if self.seated { Ok(()) } else { Err(Reason::TooMany) }
            }
        }
    }

    pub(super) fn leave(&mut self) {
        self.seats.0.fetch_sub(std::mem::take(&mut self.seated).into(), Ordering::AcqRel);
    }
}

impl Drop for Door {
    fn drop(&mut self) {
        self.leave();
    }
}
