//! The dialog of GSD files: where they are taken from, and which there are.

use egui::{Align, Label, Layout, Rect, ScrollArea, Sense, TextEdit, TextStyle, Ui, WidgetInfo, vec2};
use pbscope_decode::fields::Tone;
use pbscope_decode::gsd::Entry;
use pbscope_decode::text::Text;

use super::{Dialog, buttons, scrolling};
use crate::command::DeviceCommand;
use crate::theme::ROW_HEIGHT;
use crate::views::{Scene, paint};

const LISTED_PROBLEMS: usize = 50;

#[derive(Default)]
pub(crate) struct LibraryForm {
    search: String,
}

impl Dialog for LibraryForm {
    const WIDTH: f32 = 640.0;

    fn title(&self) -> &'static str {
        "gsd-title"
    }

    fn content(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        scrolling(ui, 140.0, |ui| {
            ui.label(scene.get("gsd-intro"));
            ui.add_space(6.0);
            sources(ui, scene);
            let problems = &scene.devices.problems;
            if !problems.is_empty() {
                let title = scene.words.say(&Text::new("gsd-problems").with("count", problems.len()));
                egui::CollapsingHeader::new(title).id_salt("problems").default_open(problems.len() <= 3).show(
                    ui,
                    |ui| {
                        problems
                            .iter()
                            .take(LISTED_PROBLEMS)
                            .for_each(|text| _ = scene.remark(ui, Tone::Warning, text));
                    },
                );
            }
            if scene.devices.is_loading() {
                ui.weak(scene.get("gsd-loading"));
            } else if !scene.devices.library.entries().is_empty() {
                ui.separator();
                self.files(ui, scene);
            }
        });
        buttons(ui, scene, "dialog-close", |ui, scene| {
            scene.button(ui, "gsd-add-folder", DeviceCommand::ChooseFolder);
            scene.button(ui, "gsd-add-file", DeviceCommand::ChooseFile);
        });
    }
}

fn sources(ui: &mut Ui, scene: &mut Scene<'_>) {
    for path in scene.devices.lent.iter().chain(&scene.settings.gsd_sources) {
        ui.allocate_ui_with_layout(vec2(ui.available_width(), 22.0), Layout::right_to_left(Align::Center), |ui| {
            scene.button(ui, "gsd-remove", DeviceCommand::Remove(path.clone()));
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(path.display().to_string()).truncate())
            });
        });
    }
}

impl LibraryForm {
    fn files(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        let wanted = self.search.trim().to_lowercase();
        let cells = |entry: &Entry| {
            [format!("0x{:04X}", entry.ident), entry.model.clone(), entry.vendor.clone(), entry.name.clone()]
        };
        let fits =
            |entry: &&Entry| wanted.is_empty() || cells(entry).iter().any(|cell| cell.to_lowercase().contains(&wanted));
        let entries: Vec<_> = scene.devices.library.entries().iter().map(|entry| &**entry).filter(fits).collect();
        ui.horizontal(|ui| {
            let label = ui.label(scene.get("gsd-search"));
            ui.add(TextEdit::singleline(&mut self.search).desired_width(200.0)).labelled_by(label.id);
            ui.weak(scene.words.say(&Text::new("gsd-count").with("count", entries.len())));
        });
        ui.spacing_mut().item_spacing.y = 0.0;
        let list = ScrollArea::vertical()
            .id_salt("files")
            .max_height(10.0 * ROW_HEIGHT)
            .min_scrolled_height(10.0 * ROW_HEIGHT);
        list.auto_shrink([false, true]).show_rows(ui, ROW_HEIGHT, entries.len(), |ui, rows| {
            for entry in entries.get(rows).unwrap_or_default() {
                let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::hover());
                response.widget_info(|| WidgetInfo::labeled(egui::Role::ListItem, true, cells(entry).join(" ")));
                response.on_hover_text(entry.path.display().to_string());
                for (text, [from, to]) in
                    cells(entry).into_iter().zip([[0.0, 0.11], [0.11, 0.48], [0.48, 0.76], [0.76, 1.0]])
                {
                    let place = Rect::from_x_y_ranges(
                        rect.left() + from * rect.width()..=rect.left() + to * rect.width() - 8.0,
                        rect.y_range(),
                    );
                    let style = if from == 0.0 { TextStyle::Monospace } else { TextStyle::Body };
                    paint::line(ui, place, Align::LEFT, text, &style, scene.palette.text);
                }
            }
        });
    }
}
