//! Which rows the table shows. egui scrolls in `f32`, which drifts from a million rows, so this counts in `u64`.

use std::ops::Range;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Viewport {
    top: u64,
    /// How many rows fit.
    page: u64,
    total: u64,
    following: bool,
    /// The line of the screen on which a tracked row stays while rows appear before it.
    held: Option<u64>,
    /// What a touchpad has scrolled that makes no whole row yet.
    fraction: f32,
}

impl Viewport {
    pub(crate) fn resize(&mut self, total: u64, page: u64) {
        (self.total, self.page) = (total, page.max(1));
        self.top = if self.following { self.last_top() } else { self.top.min(self.last_top()) };
    }

    fn last_top(&self) -> u64 {
        self.total.saturating_sub(self.page)
    }

    pub(crate) fn rows(&self) -> Range<u64> {
        self.top..(self.top + self.page).min(self.total)
    }

    pub(crate) fn page(&self) -> u64 {
        self.page
    }

    pub(crate) fn is_following(&self) -> bool {
        self.following
    }

    /// Keeps the last row in view as rows arrive.
    pub(crate) fn follow(&mut self) {
        (self.following, self.held, self.top) = (true, None, self.last_top());
    }

    /// Scrolling to the end follows again; scrolling anywhere else stops following.
    fn scroll_to(&mut self, top: u64) {
        self.top = top.min(self.last_top());
        (self.following, self.held) = (self.top == self.last_top(), None);
    }

    pub(crate) fn scroll_by(&mut self, rows: f32) {
        self.fraction += rows;
        let whole = self.fraction.trunc();
        self.fraction -= whole;
        if whole != 0.0 {
            self.scroll_to(self.top.saturating_add_signed(whole as i64));
        }
    }

    /// Where the top row lies between the first and the last that it can be, 0 to 1.
    pub(crate) fn position(&self) -> f64 {
        self.top as f64 / self.last_top().max(1) as f64
    }

    pub(crate) fn set_position(&mut self, position: f64) {
        self.scroll_to((position.clamp(0.0, 1.0) * self.last_top() as f64).round() as u64);
    }

    /// The share of all rows that is in view.
    pub(crate) fn coverage(&self) -> f32 {
        (self.page as f64 / self.total.max(1) as f64).min(1.0) as f32
    }

    /// Scrolls as little as brings the row into view.
    pub(crate) fn keep_in_view(&mut self, row: u64) {
        (self.following, self.held) = (false, None);
        self.top = self.top.min(row).max((row + 1).saturating_sub(self.page.max(1)));
    }

    /// From now on [`Viewport::track`] keeps its row where this one is, or in the middle if this one is out of view.
    pub(crate) fn hold(&mut self, row: Option<u64>) {
        let line = row.filter(|row| self.rows().contains(row)).map(|row| row - self.top);
        (self.following, self.held) = (false, Some(line.unwrap_or(self.page / 2)));
    }

    /// Has no effect once the user has scrolled.
    pub(crate) fn track(&mut self, row: u64) {
        if let Some(line) = self.held {
            self.top = row.saturating_sub(line.min(self.page.saturating_sub(1)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BILLION: u64 = 1_000_000_000;

    fn of(total: u64) -> Viewport {
        let mut viewport = Viewport::default();
        viewport.resize(total, 30);
        viewport
    }

    #[test]
    fn every_row_of_a_billion_can_be_reached() {
        let mut viewport = of(BILLION + 7);
        viewport.set_position(1.0);
        assert_eq!(viewport.rows(), BILLION - 23..BILLION + 7);
        viewport.scroll_by(-1.0);
        assert_eq!(viewport.rows().start, BILLION - 24);
        (0..4).for_each(|_| viewport.scroll_by(-0.25));
        assert_eq!(viewport.rows().start, BILLION - 25);
        viewport.keep_in_view(BILLION + 5);
        assert_eq!(viewport.rows().end, BILLION + 6);
        viewport.hold(None);
        viewport.track(987_654_321);
        assert_eq!(viewport.rows(), 987_654_306..987_654_336);
        viewport.set_position(-0.1);
        assert_eq!(viewport.rows(), 0..30);
    }

    #[test]
    fn it_follows_until_the_user_scrolls_away_and_again_from_the_end() {
        let mut viewport = of(10);
        viewport.follow();
        viewport.resize(100, 30);
        assert_eq!(viewport.rows(), 70..100);
        viewport.scroll_by(-3.0);
        viewport.resize(200, 30);
        assert_eq!(viewport.rows(), 67..97);
        viewport.scroll_by(500.0);
        viewport.resize(300, 30);
        assert_eq!(viewport.rows(), 270..300);
    }
}
