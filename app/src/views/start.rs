//! What the window shows while no recording is open.

use egui::{Button, CentralPanel, Label, RichText, ScrollArea, Ui};

use super::Scene;
use crate::bench::examples;
use crate::command::{BenchCommand, BenchSource, Command, Plan};

const WIDTH: f32 = 760.0;

pub(crate) fn show(ui: &mut Ui, scene: &mut Scene<'_>) {
    CentralPanel::default().show(ui, |ui| {
        if !scene.settings.start_view {
            return super::placeholder(ui, scene.get("status-idle"));
        }
        let spare = (ui.available_size() - egui::vec2(WIDTH, 680.0)).max(egui::Vec2::ZERO);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.add_space(spare.y * 0.35);
            ui.horizontal(|ui| {
                ui.add_space(spare.x / 2.0);
                ui.vertical(|ui| {
                    ui.set_max_width(WIDTH.min(ui.available_width()));
                    content(ui, scene);
                });
            });
        });
    });
}

fn content(ui: &mut Ui, scene: &mut Scene<'_>) {
    ui.label(RichText::new("pbscope").size(34.0).strong());
    ui.weak(scene.get("start-subtitle"));
    ui.add_space(18.0);
    let ways = [
        ("start-open", "start-open-help", Command::ChooseFile),
        ("start-connect", "start-connect-help", Command::ShowConnection),
        (
            "start-demo",
            "start-demo-help",
            Command::Demo(Plan { count: scene.settings.default_count(), ..Plan::default() }),
        ),
        ("start-bench", "start-bench-help", BenchCommand::Open(BenchSource::New).into()),
    ];
    for (label, help, command) in ways {
        ui.horizontal(|ui| {
            if ui.add_sized([150.0, 38.0], Button::new(RichText::new(scene.get(label)).size(16.0))).clicked() {
                scene.send(command);
            }
            ui.add_space(8.0);
            ui.add(Label::new(scene.get(help)).wrap());
        });
        ui.add_space(6.0);
    }
    let files = &scene.settings.recent_files;
    if !files.is_empty() {
        ui.add_space(14.0);
        ui.strong(scene.get("start-recent"));
        ui.separator();
    }
    for path in files {
        ui.horizontal(|ui| {
            if ui.link(path.file_name().unwrap_or_default().to_string_lossy()).clicked() {
                scene.send(Command::Open(path.clone()));
            }
            ui.add(Label::new(RichText::new(path.parent().unwrap_or(path).to_string_lossy()).weak()).truncate());
        });
    }
    ui.add_space(14.0);
    ui.strong(scene.get("start-examples"));
    ui.separator();
    for example in examples::ALL {
        ui.horizontal_top(|ui| {
            let name = ui.allocate_ui(egui::vec2(158.0, 0.0), |ui| {
                ui.set_min_width(158.0);
                ui.link(scene.words.say(&example.title()))
            });
            scene.on_click(&name.inner, BenchCommand::Open(BenchSource::Example(example)));
            ui.add(Label::new(RichText::new(scene.words.say(&example.hint())).weak()).wrap());
        });
    }
}
