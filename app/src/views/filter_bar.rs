//! The filter bar: the expression, its history, the named filters and the way to the dialog.

use egui::{Align, Layout, Ui};
use pbscope_decode::filter::Filter;

use super::expression::ExpressionField;
use super::{Scene, named};
use crate::actions::{self, Entry};
use crate::command::{FilterCommand, FrameCommand, ViewCommand};
use crate::document::Document;

#[derive(Default)]
pub(crate) struct FilterBar {
    field: ExpressionField,
}

impl FilterBar {
    pub(crate) fn show_text(&mut self, expression: &str) {
        self.field.set_text(expression);
    }

    pub(crate) fn focus(&mut self) {
        self.field.select_all();
    }

    pub(super) fn show(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, menus: &[Entry], document: &Document) {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            scene.button(ui, "search-dialog", ViewCommand::FilterDialog);
            ui.menu_button(scene.get("search-named"), |ui| {
                actions::show(ui, scene, &actions::named_filter_entries(scene))
            });
            let history = actions::menu(menus, "menu-recent-filters");
            let list = ui.add_enabled_ui(!history.is_empty(), |ui| {
                ui.menu_button("▾", |ui| actions::show(ui, scene, history)).response
            });
            named(list.inner, &scene.get("menu-recent-filters"));
            let clear = scene.symbol_button(ui, "✖", "action-clear-filter");
            scene.on_click(&clear, FilterCommand::Clear);
            let differs = self.field.text.trim() != scene.query.expression;
            // Always there, so that the field keeps its width and its focus.
            let apply = ui.add_enabled(differs, egui::Button::new(scene.get("search-apply"))).clicked();
            let width = ui.available_width() - 12.0;
            if self.field.show(ui, scene, ("search-filter", "search-filter-hint"), width, Some(document.description()))
                || apply
            {
                match Filter::parse(&self.field.text, document.description()) {
                    Ok(_) => scene.send(FilterCommand::Set(self.field.text.clone())),
                    Err(error) => self.field.point_at(&error),
                }
            }
        });
    }

    /// Below the bar: a mistake, and what else narrows the table, each with a way to take it off.
    pub(super) fn show_remarks(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, document: &Document) {
        self.field.show_mistake(ui, scene, document.description());
        let (query, limit) = (scene.query, super::timeline::zoomed_range(document).filter(|_| document.limited));
        if query.named.is_empty() && limit.is_none() {
            return;
        }
        let chip = |ui: &mut Ui, text: String| {
            ui.add(egui::Button::new(text + "  ✖").small().fill(ui.visuals().selection.bg_fill))
        };
        ui.horizontal_wrapped(|ui| {
            ui.weak(scene.get("search-active"));
            for (at, named) in query.named.iter().enumerate() {
                if at > 0 {
                    let joint = ui.link(scene.get(if query.any { "search-or" } else { "search-and" }));
                    scene.on_click(
                        &joint.on_hover_text(scene.get("action-match-any")),
                        FilterCommand::MatchAny(!query.any),
                    );
                }
                let button = chip(ui, scene.words.say(&named.label)).on_hover_text(&named.expression);
                scene.on_click(&button, FilterCommand::Toggle(named.clone()));
            }
            if let Some(range) = limit {
                let button = chip(ui, scene.words.say(&range));
                scene.on_click(&button, FrameCommand::LimitToZoom(false));
            }
        });
    }
}
