//! The menu bar and the tool bar.

use egui::{Button, MenuBar, Panel, Ui};

use super::Scene;
use super::filter_bar::FilterBar;
use crate::actions::{self, Entry};
use crate::document::Document;

/// The actions of the tool bar, each with its shorter label.
const TOOLS: [(&str, &str); 5] = [
    ("action-open", "tool-open"),
    ("action-connect", "tool-connect"),
    ("action-start", "tool-start"),
    ("action-stop", "tool-stop"),
    ("action-statistics", "panel-statistics"),
];
/// In a narrower window the filter takes a row of its own.
const ONE_ROW_WIDTH: f32 = 1000.0;

pub(crate) fn show(
    ui: &mut Ui,
    scene: &mut Scene<'_>,
    menus: &[Entry],
    document: Option<&Document>,
    filter: &mut FilterBar,
) {
    Panel::top("menus").show(ui, |ui| {
        let one_row = ui.available_width() >= ONE_ROW_WIDTH;
        MenuBar::new().ui(ui, |ui| {
            for menu in menus {
                if let Entry::Menu(label, entries) = menu {
                    ui.menu_button(scene.get(label), |ui| actions::show(ui, scene, entries));
                }
            }
        });
        if document.is_some() || !scene.settings.start_view && scene.bench.is_none() {
            ui.horizontal(|ui| {
                tools(ui, scene, menus);
                if let Some(document) = document.filter(|_| one_row) {
                    ui.separator();
                    filter.show(ui, scene, menus, document);
                }
            });
        }
        if let Some(document) = document {
            if !one_row {
                ui.horizontal(|ui| filter.show(ui, scene, menus, document));
            }
            filter.show_remarks(ui, scene, document);
        }
        ui.add_space(2.0);
    });
}

fn tools(ui: &mut Ui, scene: &mut Scene<'_>, menus: &[Entry]) {
    for action in actions::all(menus) {
        let Some((id, label)) = TOOLS.iter().find(|(id, _)| *id == action.label.id()) else { continue };
        // The workbench has its own.
        if scene.bench.is_some() && scene.link.is_none() && matches!(*id, "action-start" | "action-stop") {
            continue;
        }
        let keys = action.shortcut.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
        let button = ui
            .add_enabled(action.enabled, Button::new(scene.get(label)))
            .on_hover_text(format!("{}  {keys}", scene.get(id)));
        scene.on_click(&button, action.command.clone());
    }
}
