//! The filter dialog, for people who don't write expressions.

use egui::{Grid, Label, RichText, Sense, Ui, WidgetInfo, vec2};
use pbscope_decode::protocol::AddressSet;
use pbscope_decode::protocol::fdl::{BROADCAST, Format};
use pbscope_decode::text::{Arg, Text};

use super::filter_choice::{FilterChoice, SERVICES};
use super::{Dialog, buttons, primary, scrolling};
use crate::command::FilterCommand;
use crate::document::Document;
use crate::views::{Scene, paint};

const COLUMNS: u8 = 10;

pub(crate) struct FilterForm {
    choice: FilterChoice,
    /// The addresses that occur in the recording, each with its name if it has one.
    stations: Vec<(u8, String)>,
}

impl FilterForm {
    pub(crate) fn new(choice: &FilterChoice, document: &Document) -> Self {
        let named = |address| (address, document.name_of(address).unwrap_or_default().to_owned());
        Self {
            choice: choice.clone(),
            stations: document.snapshot.statistics.participants().map(|station| named(station.address)).collect(),
        }
    }

    fn boxes(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        let choice = &mut self.choice;
        heading(ui, scene, "choose-formats", |change| choice.formats = choice.formats.map(change));
        ui.horizontal_wrapped(|ui| {
            for (format, on) in Format::ALL.into_iter().zip(&mut choice.formats) {
                ui.checkbox(on, scene.get(&format!("choice-format.{}", format.code())));
            }
        });
        ui.add_space(4.0);
        let [_, _, _, tokens, _] = &mut choice.formats;
        heading(ui, scene, "choose-services", |change| {
            (choice.services, *tokens, choice.damaged) =
                (choice.services.map(change), change(*tokens), change(choice.damaged));
        });
        // People look for tokens among the services, so the format's box stands here too.
        let further = [("choose-tokens", tokens), ("choose-damaged", &mut choice.damaged)];
        Grid::new("services").spacing([14.0, 2.0]).show(ui, |ui| {
            for (at, (id, on)) in
                SERVICES.iter().map(|(id, _)| *id).zip(&mut choice.services).chain(further).enumerate()
            {
                ui.checkbox(on, scene.get(id));
                if at % 4 == 3 {
                    ui.end_row();
                }
            }
        });
    }
}

type Change = fn(bool) -> bool;

/// A title with All, None and Invert, which hand `apply` the change to make to each box.
fn heading(ui: &mut Ui, scene: &Scene<'_>, title: &str, mut apply: impl FnMut(Change)) {
    let changes: [(&str, Change); 3] =
        [("choose-all", |_| true), ("choose-none", |_| false), ("choose-invert", |on| !on)];
    ui.horizontal(|ui| {
        ui.strong(scene.get(title));
        for (id, change) in changes {
            let button = ui.small_button(scene.get(id));
            button.widget_info(|| {
                WidgetInfo::labeled(egui::Role::Button, true, format!("{}: {}", scene.get(title), scene.get(id)))
            });
            if button.clicked() {
                apply(change);
            }
        }
    });
}

fn address_grid(
    ui: &mut Ui,
    scene: &Scene<'_>,
    title: &'static str,
    chosen: &mut AddressSet,
    stations: &[(u8, String)],
) {
    heading(ui, scene, title, |change| {
        *chosen = (0..BROADCAST).filter(|&address| change(chosen.contains(address))).collect()
    });
    let cell = vec2(ui.available_width() / f32::from(COLUMNS), 18.0);
    let (id, area) = ui.allocate_space(cell * vec2(COLUMNS.into(), BROADCAST.div_ceil(COLUMNS).into()));
    for address in 0..BROADCAST {
        let rect = egui::Rect::from_min_size(
            area.min + cell * vec2((address % COLUMNS).into(), (address / COLUMNS).into()),
            cell,
        );
        let (on, name) =
            (chosen.contains(address), stations.iter().find(|(known, _)| *known == address).map(|(_, name)| name));
        let mut response = ui.interact(rect, id.with(address), Sense::click());
        let label =
            || Text::new("field-with-index").with("field", Text::new(title)).with("index", Arg::Code(address.into()));
        response.widget_info(|| WidgetInfo::selected(egui::Role::CheckBox, true, on, scene.words.say(&label())));
        if let Some(name) = name.filter(|name| !name.is_empty()) {
            response = response.on_hover_text(name);
        }
        chosen.set(address, on != response.clicked());
        let fill = if on { ui.visuals().selection.bg_fill } else { ui.visuals().faint_bg_color };
        let outline =
            if name.is_some() || response.hovered() || response.has_focus() { scene.palette.accent } else { fill };
        ui.painter().rect(rect.shrink(1.0), 2.0, fill, (1.0, outline), egui::StrokeKind::Inside);
        let colour = if on { scene.palette.text } else { scene.palette.muted.gamma_multiply(0.7) };
        paint::line(
            ui,
            rect,
            egui::Align::Center,
            scene.words.code(address.into()).replace("0x", ""),
            &egui::TextStyle::Small,
            colour,
        );
    }
}

impl Dialog for FilterForm {
    const WIDTH: f32 = 660.0;

    fn title(&self) -> &'static str {
        "choose-title"
    }

    fn content(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        scrolling(ui, 190.0, |ui| {
            ui.weak(scene.get("choose-help"));
            ui.add_space(4.0);
            self.boxes(ui, scene);
            ui.add_space(4.0);
            ui.columns_const(|[left, right]| {
                address_grid(left, scene, "field-sa", &mut self.choice.sources, &self.stations);
                address_grid(right, scene, "field-da", &mut self.choice.destinations, &self.stations);
                right.checkbox(&mut self.choice.broadcasts, scene.get("choose-broadcasts"));
            });
        });
        ui.separator();
        let expression = self.choice.expression();
        let shown = if expression.is_empty() {
            RichText::new(scene.get("choose-everything")).weak()
        } else {
            RichText::new(&expression).monospace()
        };
        // A fixed height, or the dialog would jump under the pointer as the expression grows.
        egui::ScrollArea::vertical()
            .id_salt("expression")
            .max_height(32.0)
            .min_scrolled_height(32.0)
            .auto_shrink(false)
            .show(ui, |ui| {
                ui.add(Label::new(shown).wrap().selectable(true));
            });
        buttons(ui, scene, "dialog-cancel", |ui, scene| {
            if primary(ui, scene.get("choose-apply"), true) {
                scene.send(FilterCommand::Choose(Box::new(self.choice.clone())));
                ui.close();
            }
            if ui.button(scene.get("choose-reset")).clicked() {
                self.choice = FilterChoice::default();
            }
        });
    }
}
