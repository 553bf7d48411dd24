//! An examination in the background, for a window.

use std::sync::Arc;

use super::Examination;
use crate::protocol::{Echoes, Frame};
use crate::store::{Gather, Page, Pass, Progress, Store};
use crate::time::Timebase;

impl Gather for Examination {
    fn wants(&self, _: &Page) -> bool {
        true
    }

    #[inline(always)]
    fn take_echoes(&mut self, echoes: Echoes) -> bool {
        self.observe_echoes(echoes)
    }

    #[inline(always)]
    fn take(&mut self, frame: &Frame<'_>) {
        self.observe(frame);
    }
}

/// The examination of a store, on a thread of its own. It follows the store as that grows.
pub struct Examining(Pass<Examination>);

impl Examining {
    /// Starts it with the store's catalog. `changed` is called when there is more to show.
    pub fn start(store: &Arc<Store>, timebase: Timebase, changed: impl Fn() + Send + 'static) -> Self {
        Self(Pass::start(store, Examination::new(timebase, store.catalog()), changed))
    }

    /// Looks at it as it is now. Looking is also what makes it take up frames that have arrived since.
    pub fn read<R>(&self, look: impl FnOnce(&Examination, &Progress) -> R) -> R {
        self.0.read(look)
    }
}
