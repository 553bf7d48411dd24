//! Decides a whole expression for a frame, or rules it out for a page.

use std::cell::LazyCell;

use super::{Expression, Filter};
use crate::fields::{Node, dissect};
use crate::protocol::{Frame, Kind};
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

    /// `None` if it takes more than the kind and the addresses to tell.
    pub(super) fn verdict(&self, kind: Kind, addresses: Option<(u8, u8)>) -> Option<bool> {
        let combine = |parts: &[Self], decisive: bool| {
            let verdicts: Vec<_> = parts.iter().map(|part| part.verdict(kind, addresses)).collect();
            if verdicts.contains(&Some(decisive)) {
                Some(decisive)
            } else {
                (!verdicts.contains(&None)).then_some(!decisive)
            }
        };
        match self {
            Self::All(parts) => combine(parts, false),
            Self::Any(parts) => combine(parts, true),
            Self::Not(inner) => inner.verdict(kind, addresses).map(|holds| !holds),
            Self::Test(test) => test.verdict(kind, addresses),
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
