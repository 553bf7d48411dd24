//! Text that is painted into a given place, for rows and cells that lay themselves out.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align, Align2, Color32, Galley, Rect, TextStyle, Ui};

/// Writes one line, cut with an ellipsis where it does not fit.
pub(crate) fn line(ui: &Ui, room: Rect, side: Align, text: String, style: &TextStyle, colour: Color32) -> Arc<Galley> {
    let mut job = LayoutJob::simple_singleline(text, style.resolve(ui.style()), colour);
    job.wrap = TextWrapping::truncate_at_width(room.width() + 1.0);
    let galley = ui.painter().layout_job(job);
    let place = Align2([side, Align::Center]).align_size_within_rect(galley.size(), room);
    ui.painter().galley(place.min, Arc::clone(&galley), colour);
    galley
}

pub(crate) fn width(ui: &Ui, text: String, style: &TextStyle) -> f32 {
    ui.painter().layout_no_wrap(text, style.resolve(ui.style()), Color32::PLACEHOLDER).size().x
}

/// Numbers stand to the right.
pub(crate) fn side(numeric: bool) -> Align {
    if numeric { Align::RIGHT } else { Align::LEFT }
}
