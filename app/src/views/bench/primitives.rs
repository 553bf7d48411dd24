//! The service primitives of the chosen stations, beside the frames that they belong to.

use egui::{Button, RichText, ScrollArea, Ui};
use pbscope_decode::protocol::FrameNo;
use pbscope_sim::Step;

use super::Scene;
use crate::bench::Workbench;
use crate::command::{BenchCommand, FrameCommand};
use crate::document::Document;
use crate::theme::ROW_HEIGHT;
use crate::views::placeholder;

#[derive(Default)]
pub(crate) struct PrimitivesPanel {
    /// The selected frame that the list has last been scrolled to.
    shown: Option<FrameNo>,
}

impl PrimitivesPanel {
    pub(crate) fn show(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, document: &Document) {
        let Some(bench) = scene.bench else { return placeholder(ui, scene.get("bench-primitives-closed")) };
        stations(ui, scene, bench);
        if bench.primitives.is_empty() {
            return placeholder(ui, scene.get("bench-primitives-none"));
        }
        let titles = ["bench-primitive.frame", "bench-primitive.station", "bench-primitive", "bench-primitive.peer"];
        let heading = RichText::new(format!(" {}", columns(titles.map(|id| scene.get(id))))).monospace().strong();
        ui.add(egui::Label::new(heading).truncate());
        let (selected, primitives) = (document.selected_no(), &bench.primitives);
        let mut list = ScrollArea::both().auto_shrink(false).stick_to_bottom(selected.is_none());
        if self.shown != selected
            && let Some(last) =
                primitives.iter().rposition(|primitive| selected.is_none() || primitive.frame == selected)
        {
            let below = (last as f32 + 3.0) * ROW_HEIGHT;
            (list, self.shown) = (list.vertical_scroll_offset((below - ui.available_height()).max(0.0)), selected);
        }
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().button_padding.y) = (0.0, 0.0);
        list.show_rows(ui, ROW_HEIGHT, primitives.len(), |ui, rows| {
            for primitive in primitives.iter().skip(rows.start).take(rows.len()) {
                let goes_down = matches!(primitive.step, Step::Request | Step::Response);
                let indent = if primitive.is_of_link_layer() { "   " } else { " " };
                let line = columns([
                    primitive.frame.map(|no| no.0.to_string()).unwrap_or_default(),
                    scene.words.code(primitive.station.into()),
                    format!("{}{indent}{}", if goes_down { "↓" } else { "↑" }, primitive.name()),
                    scene.words.code(primitive.peer.into()),
                ]);
                let colour = match () {
                    () if primitive.step == Step::Failure => scene.palette.error,
                    () if primitive.is_of_link_layer() => scene.palette.muted,
                    () => scene.palette.text,
                };
                let row = Button::selectable(
                    selected.is_some() && primitive.frame == selected,
                    RichText::new(line).monospace().color(colour),
                );
                let row = ui.add(row.wrap_mode(egui::TextWrapMode::Extend).min_size(egui::vec2(0.0, ROW_HEIGHT)));
                if let Some(no) =
                    primitive.frame.filter(|_| row.on_hover_text(scene.get("bench-primitives-help")).clicked())
                {
                    self.shown = Some(no);
                    scene.send(FrameCommand::GoTo(no));
                }
            }
        });
    }
}

fn columns([frame, station, name, peer]: [String; 4]) -> String {
    format!("{frame:>7} {station:>4}  {name:27} {peer}")
}

fn stations(ui: &mut Ui, scene: &mut Scene<'_>, bench: &Workbench) {
    let draft = bench.draft();
    ui.menu_button(scene.get("bench-primitives-stations"), |ui| {
        ScrollArea::vertical().max_height(360.0).show(ui, |ui| {
            for (item, address) in draft.stations().filter_map(|item| Some((item, draft.address_of(item)?))) {
                let mut is_on = bench.traced.contains(address);
                if ui.checkbox(&mut is_on, scene.title_of(item, draft)).changed() {
                    scene.send(BenchCommand::Trace(address, is_on));
                }
            }
        });
    });
}
