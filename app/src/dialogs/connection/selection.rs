//! The connection dialog's pages for the capture filter and the trigger.

use egui::{ComboBox, DragValue, Grid, RichText, Ui};
use pbscope_decode::files::{Description, Selection, Trigger};
use pbscope_decode::time::Baud;
use pbscope_net::MAX_FRAMES_BEFORE;

use crate::query::BUILT_IN;
use crate::views::{ExpressionField, Scene};

/// What a trigger can wait for: its label, its condition, and whether a station may be named after that.
const EVENTS: [(&str, &str, bool); 7] = [
    ("trigger-lost", "station lost", true),
    ("trigger-back", "station back", true),
    ("trigger-fault", "station fault", true),
    ("trigger-silent", "bus silent", false),
    ("trigger-damaged", "error", false),
    ("trigger-retry", "retry", false),
    ("trigger-diagnosis", "diag.ext_diag", false),
];

pub(super) struct SelectionPages {
    /// A server knows no names. The rate only lets times be checked.
    bus: Description,
    filter: ExpressionField,
    triggered: bool,
    /// A place in [`EVENTS`], or `None` for the expression.
    event: Option<usize>,
    one_station: bool,
    station: u8,
    expression: ExpressionField,
    /// All but the condition.
    trigger: Trigger,
}

impl SelectionPages {
    pub(super) fn new(last: &Selection) -> Self {
        let trigger = last.trigger.clone().unwrap_or_else(|| Trigger::new("station lost"));
        let (name, station) = match trigger.condition.rsplit_once(' ') {
            Some((name, number)) if let Ok(address) = number.parse::<u8>() => (name, Some(address)),
            _ => (&*trigger.condition, None),
        };
        let event = EVENTS.iter().position(|&(_, condition, _)| condition == name);
        let (mut filter, mut expression) = (ExpressionField::default(), ExpressionField::default());
        filter.set_text(&last.filter);
        expression.set_text(if event.is_none() { &trigger.condition } else { "" });
        Self {
            bus: Description::new(Baud::STANDARD.last().copied()),
            filter,
            triggered: last.trigger.is_some(),
            event,
            one_station: event.and(station).is_some(),
            station: event.and(station).unwrap_or(3),
            expression,
            trigger,
        }
    }

    pub(super) fn selection(&self) -> Selection {
        let mut trigger = self.trigger.clone();
        trigger.condition = match self.event.and_then(|at| EVENTS.get(at)) {
            Some((_, condition, true)) if self.one_station => format!("{condition} {}", self.station),
            Some((_, condition, _)) => (*condition).to_owned(),
            None => self.expression.text.trim().to_owned(),
        };
        Selection::new(&self.filter.text, self.triggered.then_some(trigger))
    }

    /// Returns whether Enter was pressed in a field.
    pub(super) fn filter_page(&mut self, ui: &mut Ui, scene: &Scene<'_>) -> bool {
        ui.label(scene.get("connection-filter-help"));
        ui.add_space(6.0);
        let enter =
            expression(ui, scene, &mut self.filter, ("stats-capture-filter", "connection-filter-hint"), &self.bus);
        ui.add_space(10.0);
        let shown = scene.query.text();
        let examples = BUILT_IN
            .into_iter()
            .chain([("connection-one-station", "addr == 3")])
            .chain((!shown.is_empty()).then_some(("connection-table-filter", &*shown)));
        Grid::new("examples").num_columns(2).spacing([12.0, 4.0]).show(ui, |ui| {
            for (id, text) in examples.chain([("connection-everything", "")]) {
                // In the table these two hide; here they lose the frames.
                let id = match id {
                    "named-no-routine" => "connection-no-routine",
                    "named-no-cyclic" => "connection-no-cyclic",
                    other => other,
                };
                if ui.link(scene.get(id)).clicked() {
                    self.filter.set_text(text);
                }
                ui.add(egui::Label::new(RichText::new(text).monospace().weak()).truncate());
                ui.end_row();
            }
        });
        enter
    }

    /// Returns whether Enter was pressed in a field.
    pub(super) fn trigger_page(&mut self, ui: &mut Ui, scene: &Scene<'_>) -> bool {
        ui.checkbox(&mut self.triggered, scene.get("trigger-on"));
        ui.add_space(6.0);
        let fields = ui.add_enabled_ui(self.triggered, |ui| {
            Grid::new("trigger").num_columns(2).spacing([12.0, 8.0]).show(ui, |ui| {
                let enter = self.condition(ui, scene);
                self.extent(ui, scene);
                enter
            })
        });
        ui.add_space(10.0);
        ui.weak(scene.get("trigger-help"));
        fields.inner.inner
    }

    fn condition(&mut self, ui: &mut Ui, scene: &Scene<'_>) -> bool {
        let label = ui.label(scene.get("trigger-when"));
        let name = |event: Option<usize>| {
            scene.get(event.and_then(|at| EVENTS.get(at)).map_or("trigger-expression", |event| event.0))
        };
        let list = ComboBox::from_id_salt("event").selected_text(name(self.event)).width(300.0).height(400.0).show_ui(
            ui,
            |ui| {
                for event in (0..EVENTS.len()).map(Some).chain([None]) {
                    ui.selectable_value(&mut self.event, event, name(event));
                }
            },
        );
        list.response.labelled_by(label.id);
        ui.end_row();
        let Some(&(_, _, of_a_station)) = self.event.and_then(|at| EVENTS.get(at)) else {
            ui.label(scene.get("trigger-expression-label"));
            let field = ui.vertical(|ui| {
                expression(ui, scene, &mut self.expression, ("trigger-expression-label", "trigger-hint"), &self.bus)
            });
            ui.end_row();
            return field.inner;
        };
        if of_a_station {
            let label = ui.label(scene.get("column-station"));
            ui.horizontal(|ui| {
                ui.radio_value(&mut self.one_station, false, scene.get("trigger-any-station"));
                ui.radio_value(&mut self.one_station, true, scene.get("trigger-one-station"));
                ui.add_enabled(self.one_station, DragValue::new(&mut self.station).range(0..=126))
                    .labelled_by(label.id);
            });
            ui.end_row();
        }
        false
    }

    fn extent(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        let trigger = &mut self.trigger;
        for (id, frames, most) in [
            ("trigger-before", &mut trigger.before, MAX_FRAMES_BEFORE),
            ("trigger-after", &mut trigger.after, 1_000_000_000),
        ] {
            let label = ui.label(scene.get(id));
            ui.add(DragValue::new(frames).range(0..=most).speed(10)).labelled_by(label.id);
            ui.end_row();
        }
        ui.label(scene.get("trigger-then"));
        ui.horizontal(|ui| {
            ui.radio_value(&mut trigger.rearm, false, scene.get("trigger-stop"));
            ui.radio_value(&mut trigger.rearm, true, scene.get("trigger-rearm"));
        });
        ui.end_row();
    }
}

fn expression(
    ui: &mut Ui,
    scene: &Scene<'_>,
    field: &mut ExpressionField,
    ids: (&str, &str),
    bus: &Description,
) -> bool {
    let enter = field.show(ui, scene, ids, ui.available_width() - 12.0, Some(bus));
    field.show_mistake(ui, scene, bus);
    enter
}
