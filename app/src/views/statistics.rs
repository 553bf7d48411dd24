//! The statistics window.

use egui::{Context, ScrollArea, Window};
use pbscope_decode::analysis::report;

use super::{Scene, report_table};
use crate::document::Document;

pub(super) fn show(context: &Context, scene: &mut Scene<'_>, document: &Document, open: &mut bool) {
    let room = context.content_rect().shrink(30.0);
    let window =
        Window::new(scene.get("tool-statistics")).id(egui::Id::unique("statistics")).open(open).collapsible(false);
    let size = egui::vec2(900.0, 620.0).min(room.size() - egui::vec2(0.0, 50.0));
    window.default_size(size).default_pos(room.center() - size / 2.0).show(context, |ui| {
        ScrollArea::both().auto_shrink(false).show(ui, |ui| {
            let statistics = &document.snapshot.statistics;
            egui::Grid::new("overview").spacing([16.0, 1.0]).show(ui, |ui| {
                for (label, value) in report::overview(statistics) {
                    ui.weak(scene.words.say(&label));
                    ui.label(scene.words.cell(&value));
                    ui.end_row();
                }
            });
            for table in report::tables(statistics, &document.recording.description.names) {
                ui.add_space(10.0);
                ui.strong(scene.words.say(&table.title));
                report_table::show(ui, scene, &table);
            }
        });
    });
}
