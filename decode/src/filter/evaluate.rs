//! Decides a whole expression for a frame, or rules it out for a page.

use std::cell::LazyCell;

use super::{Expression, Filter};
use crate::fields::{Node, dissect};
use crate::protocol::Frame;
use crate::store::Page;

impl Filter {
    /// Whether the frame matches.
    #[inline]
    pub fn matches(&self, frame: &Frame<'_>) -> bool {
        self.root.holds(frame, &LazyCell::new(|| dissect(frame)))
    }

    pub(super) fn may_match_in(&self, page: &Page) -> bool {
        self.root.may_hold_in(page)
    }
}

impl Expression {
    fn holds<'a>(&self, frame: &Frame<'a>, tree: &LazyCell<Vec<Node<'a>>, impl FnOnce() -> Vec<Node<'a>>>) -> bool {
        match self {
            Self::All(parts) => parts.iter().all(|part| part.holds(frame, tree)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(frame, tree)),
            Self::Not(inner) => !inner.holds(frame, tree),
            Self::Test(test) => test.holds(frame, tree),
        }
    }

    fn may_hold_in(&self, page: &Page) -> bool {
        match self {
            Self::All(parts) => parts.iter().all(|part| part.may_hold_in(page)),
            Self::Any(parts) => parts.iter().any(|part| part.may_hold_in(page)),
            // A summary tells what occurs in a page, not what every frame has.
            Self::Not(_) => true,
            Self::Test(test) => test.may_hold_in(page),
        }
    }
}
