//! The export dialog: which frames, and in which format.

use egui::{RadioButton, Ui};
use pbscope_decode::fields::Tone;
use pbscope_decode::text::Text;
use pbscope_decode::time::Clock;
use pbscope_export::Format;

use super::{Dialog, buttons, primary};
use crate::command::{Command, FrameExport, Output, Scope};
use crate::document::Document;
use crate::views::Scene;

pub(crate) struct ExportForm {
    export: FrameExport,
    /// Each scope with its label, and whether it differs from all frames or none.
    scopes: [(Scope, Text, bool); 3],
    lacks_rate: bool,
}

impl ExportForm {
    pub(crate) fn new(document: &Document) -> Self {
        let (shown, timebase) = (document.rows.shown(), document.timebase());
        let scopes = [
            (Scope::All, Text::new("export-all").with("count", document.frames()), true),
            (
                Scope::Shown,
                Text::new("export-shown").with("count", shown.unwrap_or(document.frames())),
                shown.is_some(),
            ),
            (Scope::Selected, Text::new("export-selected"), !document.selection.is_empty()),
        ];
        let scope = if shown.is_some() { Scope::Shown } else { Scope::All };
        let lacks_rate = timebase.clock() == Clock::BitTimes && !timebase.knows_seconds();
        Self { export: FrameExport { scope, format: Format::Csv, details: false }, scopes, lacks_rate }
    }
}

impl Dialog for ExportForm {
    const WIDTH: f32 = 460.0;

    fn title(&self) -> &'static str {
        "export-title"
    }

    fn content(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        let export = &mut self.export;
        ui.columns_const(|[left, right]| {
            left.strong(scene.get("stats-frames"));
            for (scope, label, possible) in &self.scopes {
                if left
                    .add_enabled(*possible, RadioButton::new(export.scope == *scope, scene.words.say(label)))
                    .clicked()
                {
                    export.scope = *scope;
                }
            }
            right.strong(scene.get("column-format"));
            Format::ALL.iter().for_each(|&format| {
                _ = right.radio_value(&mut export.format, format, scene.words.say(&format.label()))
            });
        });
        ui.add_space(6.0);
        let has_fields = !matches!(export.format, Format::Recording | Format::Pcapng);
        ui.add_enabled(has_fields, egui::Checkbox::new(&mut export.details, scene.get("export-details")));
        if self.lacks_rate && export.format == Format::Pcapng {
            scene.remark(ui, Tone::Warning, &Text::new("export-loses-times"));
        }
        buttons(ui, scene, "dialog-cancel", |ui, scene| {
            if primary(ui, scene.get("export-yes"), true) {
                scene.send(Command::SaveAs(Output::Frames(*export)));
                ui.close();
            }
        });
    }
}
