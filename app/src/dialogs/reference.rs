//! Help on filters: examples to try, and every field with its meaning.

use egui::{Label, RichText, ScrollArea, TextEdit, Ui};
use pbscope_decode::fields::Field;

use super::{Dialog, buttons};
use crate::command::FilterCommand;
use crate::views::Scene;

const EXAMPLES: [&str; 6] = [
    "kind == slave_diag && addr == 26",
    "not error and (dsap == 61 or fc == 0x46)",
    "da in {3, 10..19} && time > 1.5s",
    "kind == set_prm && data[0] == 0xB8",
    "data contains 82:3d || retry",
    "diag.cfg_fault",
];

#[derive(Default)]
pub(crate) struct Reference {
    wanted: String,
}

fn expression(ui: &mut Ui, scene: &mut Scene<'_>, text: &str) {
    if scene.on_click(&ui.link(RichText::new(text).monospace()), FilterCommand::Set(text.to_owned())) {
        ui.close();
    }
}

impl Dialog for Reference {
    const WIDTH: f32 = 640.0;

    fn title(&self) -> &'static str {
        "action-filter-help"
    }

    fn content(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        ui.horizontal(|ui| {
            let label = ui.label(scene.get("search-field"));
            ui.add(TextEdit::singleline(&mut self.wanted).desired_width(f32::INFINITY)).labelled_by(label.id);
        });
        ui.separator();
        let (height, wanted) =
            ((ui.ctx().content_rect().height() - 190.0).clamp(80.0, 480.0), self.wanted.trim().to_lowercase());
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink(false).show(ui, |ui| {
            if wanted.is_empty() {
                ui.weak(scene.get("search-examples"));
                EXAMPLES.into_iter().for_each(|example| expression(ui, scene, example));
                ui.separator();
            }
            for field in Field::ALL {
                let meaning = format!("{}: {}", scene.words.say(&field.label()), scene.words.say(&field.help()));
                if field.name().contains(&wanted) || meaning.to_lowercase().contains(&wanted) {
                    expression(ui, scene, field.name());
                    ui.add(Label::new(meaning).wrap());
                    ui.add_space(3.0);
                }
            }
        });
        buttons(ui, scene, "dialog-close", |_, _| {});
    }
}
