//! The menu bar, the tool bar and the status bar.

use std::time::Duration;

use egui::{Align, Button, Layout, MenuBar, Panel, ProgressBar, RichText, Ui};
use pbscope_decode::analysis::Phase;
use pbscope_decode::text::Text;

use super::Scene;
use crate::actions::{self, Action};
use crate::command::Command;
use crate::document::Document;
use crate::link::LinkState;

/// The actions of the tool bar, each with its shorter label.
const TOOLS: [(&str, &str); 5] = [
    ("action-open", "tool-open"),
    ("action-connect", "tool-connect"),
    ("action-start", "tool-start"),
    ("action-stop", "tool-stop"),
    ("action-statistics", "tool-statistics"),
];

pub(crate) fn show(ui: &mut Ui, scene: &mut Scene<'_>, document: Option<&Document>) {
    Panel::top("menus").show(ui, |ui| {
        MenuBar::new().ui(ui, |ui| menus(ui, scene));
        if document.is_some() {
            ui.horizontal(|ui| tools(ui, scene));
            ui.add_space(2.0);
        }
    });
    Panel::bottom("status").show(ui, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.set_height(22.0);
            work(ui, scene, document);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| status(ui, scene, document));
        });
    });
}

fn menus(ui: &mut Ui, scene: &mut Scene<'_>) {
    for menu in actions::menus(scene) {
        ui.menu_button(scene.get(menu.label), |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            for (at, group) in menu.groups.into_iter().enumerate() {
                if at > 0 {
                    ui.separator();
                }
                group.into_iter().for_each(|action| entry(ui, scene, action));
                if (menu.label, at) == ("menu-file", 0) {
                    recent_files(ui, scene);
                }
            }
        });
    }
}

fn entry(ui: &mut Ui, scene: &mut Scene<'_>, action: Action) {
    let keys = action.shortcut.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
    if ui.add_enabled(action.enabled, Button::new(scene.get(action.label)).shortcut_text(keys)).clicked() {
        scene.send(action.command);
    }
}

fn recent_files(ui: &mut Ui, scene: &mut Scene<'_>) {
    let files = &scene.settings.recent_files;
    ui.add_enabled_ui(!files.is_empty(), |ui| {
        ui.menu_button(scene.get("start-recent"), |ui| {
            for path in files {
                if ui.add(Button::new(path.display().to_string()).wrap_mode(egui::TextWrapMode::Extend)).clicked() {
                    scene.send(Command::Open(path.clone()));
                }
            }
        })
    });
}

fn tools(ui: &mut Ui, scene: &mut Scene<'_>) {
    for action in actions::all(scene) {
        let Some((_, label)) = TOOLS.iter().find(|(id, _)| *id == action.label) else { continue };
        let keys = action.shortcut.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
        let button = ui.add_enabled(action.enabled, Button::new(scene.get(label)));
        if button.on_hover_text(format!("{}  {keys}", scene.get(action.label))).clicked() {
            scene.send(action.command);
        }
    }
}

fn status(ui: &mut Ui, scene: &Scene<'_>, document: Option<&Document>) {
    let (words, palette) = (scene.words, scene.palette);
    let mut parts = Vec::new();
    if let Some(link) = scene.link {
        let (id, colour) = match link.state() {
            LinkState::Connecting => ("status-connecting", palette.warning),
            LinkState::Ready => ("status-connected", palette.text),
            LinkState::Capturing => ("status-capturing", palette.good),
        };
        let server = if link.is_demo() { scene.get("status-demo") } else { link.server.to_string() };
        ui.label(RichText::new(words.say(&Text::new(id).with("server", server))).color(colour));
        parts.push(String::new());
    }
    if let Some(document) = document {
        let statistics = &document.snapshot.statistics;
        parts.extend(scene.link.is_none().then(|| words.say(&document.title())));
        parts.push(document.timebase().baud().map_or_else(|| scene.get("status-no-baud"), |baud| words.baud(baud)));
        parts.push(words.say(&Text::new("status-frames").with("count", statistics.frames())));
        parts.push(words.say(&Text::new("status-damaged").with("count", statistics.damaged())));
        parts.extend(
            (statistics.gaps() > 0).then(|| words.say(&Text::new("status-gaps").with("count", statistics.gaps()))),
        );
    } else if scene.link.is_none() {
        parts.push(scene.get("status-idle"));
    }
    ui.add(egui::Label::new(parts.join("  ·  ").trim()).truncate());
}

/// Long work, with its progress and a way to stop it. Laid out from the right.
fn work(ui: &mut Ui, scene: &mut Scene<'_>, document: Option<&Document>) {
    if let Some(saving) = scene.saving {
        progress(ui, scene, "status-saving", saving.share_done(), ("dialog-cancel", Command::CancelSave));
        ui.ctx().request_repaint_after(Duration::from_millis(100));
    }
    let Some(document) = document else { return };
    let done = document.snapshot.progress;
    match document.snapshot.phase {
        Phase::Paused => progress(ui, scene, "status-paused", done, ("status-resume", Command::PauseIndexing(false))),
        Phase::Reading if !scene.is_capturing() => {
            progress(ui, scene, "status-reading", done, ("dialog-cancel", Command::PauseIndexing(true)));
        }
        _ if scene.is_capturing() && !document.viewport.is_following() => {
            scene.button(ui, "action-follow", Command::Follow);
        }
        _ => {}
    }
}

fn progress(ui: &mut Ui, scene: &mut Scene<'_>, label: &str, share: f32, (button, command): (&str, Command)) {
    scene.button(ui, button, command);
    let text = format!("{} {:.0} %", scene.get(label), share * 100.0);
    ui.add(ProgressBar::new(share).desired_width(190.0).text(text));
}
