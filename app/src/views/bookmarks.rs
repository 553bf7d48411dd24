//! The list of bookmarks.

use egui::{Align, Button, Layout, ScrollArea, Ui};

use super::Scene;
use crate::command::{FrameCommand, ViewCommand};
use crate::dialogs::Subject;
use crate::document::Document;

pub(super) fn show(ui: &mut Ui, scene: &mut Scene<'_>, document: &Document) {
    let bookmarks = &document.description().bookmarks;
    if bookmarks.is_empty() {
        return super::placeholder(ui, scene.get("bookmarks-none"));
    }
    let height = 21.0;
    ScrollArea::vertical().auto_shrink(false).show_rows(ui, height, bookmarks.len(), |ui, rows| {
        for (&no, comment) in bookmarks.iter().skip(rows.start).take(rows.len()) {
            ui.allocate_ui_with_layout(
                egui::vec2(ui.available_width(), height),
                Layout::right_to_left(Align::Center),
                |ui| {
                    let remove = scene.symbol_button(ui, "✖", "bookmarks-remove");
                    scene.on_click(&remove, FrameCommand::Bookmark(no, None));
                    let edit = scene.symbol_button(ui, "✏", "bookmarks-edit");
                    scene.on_click(&edit, ViewCommand::Ask(Subject::Comment(no)));
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                        let row = Button::selectable(
                            document.selected_no() == Some(no),
                            format!("★ {no}  {comment}").trim_end(),
                        );
                        scene.on_click(&ui.add(row.truncate()), FrameCommand::GoTo(no));
                    });
                },
            );
        }
    });
}
