//! The find bar: looks for the next frame that matches an expression or holds some bytes.

use egui::{Panel, Ui};
use pbscope_decode::fields::Tone;
use pbscope_decode::files::Description;
use pbscope_decode::filter::{Direction, Filter, parse_bytes};
use pbscope_decode::text::Text;

use super::Scene;
use super::expression::ExpressionField;
use crate::command::FrameCommand;
use crate::document::Document;

#[derive(Default)]
pub(crate) struct FindBar {
    shown: bool,
    bytes: bool,
    field: ExpressionField,
}

impl FindBar {
    pub(crate) fn open(&mut self) {
        self.shown = true;
        self.field.select_all();
    }

    /// `None` while the text is empty or wrong. Bytes that are no expression are found in either mode.
    pub(crate) fn filter(&self, recording: &Description) -> Option<Filter> {
        let expression =
            Filter::parse(&self.field.text, recording).ok().filter(|filter| !self.bytes && !filter.is_empty());
        expression.or_else(|| parse_bytes(&self.field.text).map(Filter::containing))
    }

    pub(super) fn show(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, document: &Document) {
        if !self.shown {
            return;
        }
        let as_bytes = self.bytes || self.field.text.starts_with(|c: char| c.is_ascii_digit());
        let recording = Some(document.description()).filter(|_| !as_bytes);
        Panel::top("find").show(ui, |ui| {
            ui.horizontal(|ui| self.controls(ui, scene, recording));
            if self.filter(document.description()).is_none() && !self.field.text.trim().is_empty() {
                match recording {
                    Some(recording) => self.field.show_mistake(ui, scene, recording),
                    None => {
                        _ = scene.remark(
                            ui,
                            Tone::Error,
                            &Text::new("filter-bad-bytes").with("text", self.field.text.trim()),
                        )
                    }
                }
            }
        });
    }

    fn controls(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, recording: Option<&Description>) {
        ui.selectable_value(&mut self.bytes, false, scene.get("search-expression"));
        ui.selectable_value(&mut self.bytes, true, scene.get("search-bytes"));
        let hint = if self.bytes { "search-bytes-hint" } else { "search-find-hint" };
        if self.field.show(
            ui,
            scene,
            ("search-find", hint),
            (ui.available_width() - 250.0).clamp(100.0, 520.0),
            recording,
        ) {
            scene.send(FrameCommand::Find(if ui.input(|input| input.modifiers.shift) {
                Direction::Previous
            } else {
                Direction::Next
            }));
            // Enter again finds the next.
            self.field.select_all();
        }
        scene.button(ui, "search-previous", FrameCommand::Find(Direction::Previous));
        scene.button(ui, "search-next", FrameCommand::Find(Direction::Next));
        let escaped = scene.keys_free && ui.input(|input| input.key_pressed(egui::Key::Escape));
        self.shown = !(scene.symbol_button(ui, "✖", "search-close").clicked() || escaped);
    }
}
