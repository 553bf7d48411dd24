//! Decides what it can from a frame's kind and addresses alone, once for each such header.

use super::Filter;
use crate::protocol::{Echoes, Frame};
use crate::store::{Header, Page};

const UNKNOWN: u8 = 0;
const NEVER: u8 = 1;
const ALWAYS: u8 = 2;
const DEPENDS: u8 = 3;

/// A filter for a pass over many frames.
#[derive(Clone, Debug)]
pub struct Sieve {
    filter: Filter,
    /// By header. The system backs only the few parts of it that are touched.
    verdicts: Vec<u8>,
}

impl Sieve {
    /// It learns as it goes.
    pub fn new(filter: Filter) -> Self {
        Self { filter, verdicts: vec![UNKNOWN; Header::COUNT] }
    }

    /// [`Filter::matches`], but faster.
    #[inline(always)]
    pub fn matches(&mut self, frame: &Frame<'_>) -> bool {
        self.verdict(Header::of(frame)).unwrap_or_else(
            #[inline(always)]
            || self.look_closer(&frame.aside()),
        )
    }

    /// Whether all of them match, or none. `None` if each has to be looked at.
    #[inline(always)]
    pub fn matches_all(&mut self, echoes: Echoes) -> Option<bool> {
        self.verdict(Header::of_echoes(echoes))
    }

    /// The matches in a page, if its tally tells them.
    pub(super) fn count_in(&mut self, page: &Page) -> Option<u64> {
        let counts = page.tally.as_ref()?.counts();
        counts.map(|(header, count)| Some(if self.verdict(header)? { u64::from(count) } else { 0 })).sum()
    }

    pub(super) fn filter(&self) -> &Filter {
        &self.filter
    }

    #[inline(always)]
    fn verdict(&mut self, header: Header) -> Option<bool> {
        match *self.verdicts.get(header.index())? {
            NEVER => Some(false),
            ALWAYS => Some(true),
            DEPENDS => None,
            _ => self.learn(header),
        }
    }

    #[cold]
    fn learn(&mut self, header: Header) -> Option<bool> {
        let verdict = self.filter.root.verdict(header.kind(), header.addresses());
        *self.verdicts.get_mut(header.index())? = verdict.map_or(DEPENDS, |holds| if holds { ALWAYS } else { NEVER });
        verdict
    }

    #[inline(never)]
    fn look_closer(&self, frame: &Frame<'_>) -> bool {
        self.filter.matches(frame)
    }
}
