//! Walks a store for the frames that match. These calls block, and are meant for a background thread.

use std::io;
use std::ops::ControlFlow;

use super::Filter;
use crate::protocol::FrameNo;
use crate::store::{Store, StoredFrame};

/// Which way to search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// To later frames.
    Next,
    /// To earlier frames.
    Previous,
}

impl Filter {
    /// The nearest match beyond `from`, going on at the other end of the recording and finishing with `from` itself.
    /// `go_on` is told the share that is done; when it says no, the search ends with `None`.
    pub fn find(
        &self,
        store: &Store,
        from: FrameNo,
        direction: Direction,
        mut go_on: impl FnMut(f32) -> bool,
    ) -> io::Result<Option<FrameNo>> {
        let pages = store.pages();
        let start = store.page_of(from).min(pages.saturating_sub(1));
        // The first page is searched twice: beyond `from`, and at last up to it.
        for step in (0..=pages).take_while(|&step| pages > 0 && go_on(step as f32 / pages as f32)) {
            let index = if direction == Direction::Next { start + step } else { start + pages - step } % pages;
            let Some(page) = store.page(index).filter(|page| self.may_match_in(page)) else { continue };
            let mut found = None;
            store.load(page)?.each(|frame| {
                let wanted = match direction {
                    Direction::Next => found.is_none() && (step > 0 || frame.no() > from),
                    Direction::Previous => step > 0 || frame.no() < from,
                };
                if wanted && self.matches(frame) {
                    found = Some(frame.no());
                }
            });
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// Visits the matches among the frames that are indexed now. Returns false if `go_on` or `visit` stopped it.
    pub fn for_each(
        &self,
        store: &Store,
        mut go_on: impl FnMut(f32) -> bool,
        mut visit: impl FnMut(StoredFrame) -> ControlFlow<()>,
    ) -> io::Result<bool> {
        let (pages, mut flow) = (store.pages(), ControlFlow::Continue(()));
        for index in 0..pages {
            if flow.is_break() || !go_on(index as f32 / pages as f32) {
                return Ok(false);
            }
            if let Some(page) = store.page(index).filter(|page| self.may_match_in(page)) {
                store.load(page)?.each_stored(|frame, keep| {
                    if self.matches(frame) {
                        flow = visit(keep());
                    }
                    flow
                });
            }
        }
        Ok(flow.is_continue())
    }
}
