//! The stations of the recording. One of them can be opened to show its counters and its drop-outs.

use egui::{Align, Grid, Rect, RichText, Role, ScrollArea, Sense, TextStyle, Ui, WidgetInfo, vec2};
use pbscope_decode::analysis::report::{self, Cell};
use pbscope_decode::analysis::{self, Quantity, State, Station};
use pbscope_decode::text::Text;

use super::{Scene, paint};
use crate::actions::{self, Entry, action};
use crate::command::{FilterCommand, FrameCommand, ViewCommand};
use crate::dialogs::Subject;
use crate::document::Document;
use crate::theme::ROW_HEIGHT;

/// The row's own link leads on to the rest.
const LISTED_LOSSES: usize = 24;

#[derive(Default)]
pub(crate) struct StationsPanel {
    opened: Option<u8>,
    reveal: bool,
}

fn main_time(station: &Station) -> Quantity {
    if station.role == analysis::Role::Master {
        Quantity::Rotation(station.address)
    } else {
        Quantity::Cycle(station.address)
    }
}

/// What can be done with an address.
pub(super) fn entries(address: u8, station: Option<&Station>) -> Vec<Entry> {
    let mut entries = super::filter_entries(&format!("addr == {address}"));
    entries.extend([Entry::Line, action("sheet-open", ViewCommand::Sheet(address)).when(station.is_some())]);
    entries.extend([action("action-name-station", ViewCommand::Ask(Subject::StationName(address)))]);
    entries.extend(station.map(|station| action("stations-plot", ViewCommand::Plot(main_time(station)))));
    entries
}

pub(super) fn state_text(scene: &Scene<'_>, station: &Station) -> String {
    if station.diagnosis_waiting { scene.get("field-dx-diag_waiting") } else { scene.words.say(&station.state.label()) }
}

impl StationsPanel {
    pub(crate) fn open(&mut self, address: u8) {
        (self.opened, self.reveal) = (Some(address), true);
    }

    pub(super) fn show(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, document: &Document) {
        let statistics = &document.snapshot.statistics;
        if statistics.participants().next().is_none() {
            return super::placeholder(ui, scene.get("stations-none"));
        }
        ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for station in statistics.participants() {
                let opened = self.opened == Some(station.address);
                let response = row(ui, scene, document, station, opened);
                response.context_menu(|ui| actions::show(ui, scene, &entries(station.address, Some(station))));
                if opened && std::mem::take(&mut self.reveal) {
                    response.scroll_to_me(Some(Align::TOP));
                }
                if response.clicked() {
                    (self.opened, self.reveal) = (Some(station.address).filter(|_| !opened), true);
                    ui.ctx().request_repaint();
                }
                if opened {
                    egui::Frame::new()
                        .inner_margin(egui::Margin { left: 18, right: 2, top: 4, bottom: 8 })
                        .show(ui, |ui| card(ui, scene, document, station));
                }
            }
        });
    }
}

fn row(ui: &mut Ui, scene: &mut Scene<'_>, document: &Document, station: &Station, opened: bool) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT + 1.0), Sense::click());
    let (state, (symbol, colour)) = (state_text(scene, station), scene.palette.station(station));
    let name = document.name_of(station.address).map_or_else(|| scene.words.say(&station.role.label()), str::to_owned);
    let number = scene.words.code(station.address.into());
    response.widget_info(|| WidgetInfo::selected(Role::ListItem, true, opened, format!("{number} {name}, {state}")));
    if opened || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(
            rect,
            2.0,
            if opened { ui.visuals().selection.bg_fill } else { ui.visuals().faint_bg_color },
        );
    }
    let part = |from: f32, to: f32| Rect::from_x_y_ranges(from..=to.max(from), rect.y_range());
    paint::line(ui, part(rect.left(), rect.left() + 16.0), Align::Center, symbol.to_owned(), &TextStyle::Body, colour);
    paint::line(
        ui,
        part(rect.left() + 14.0, rect.left() + 44.0),
        Align::RIGHT,
        number,
        &TextStyle::Monospace,
        scene.palette.text,
    );
    let (left, mut right) = (rect.left() + 52.0, rect.right() - 3.0);
    if station.counters.lost > 0 {
        let text = scene.words.say(&Text::new("stations-lost").with("count", station.counters.lost));
        let place = part(right - paint::width(ui, text.clone(), &TextStyle::Body) - 8.0, right);
        let link = pill(ui, scene, place, response.id.with("lost"), &text);
        paint::line(ui, place, Align::Center, text, &TextStyle::Body, scene.palette.error);
        scene.on_click(&link.on_hover_text(scene.get("stations-lost-help")), FrameCommand::FindLoss(station.address));
        right = place.left() - 8.0;
    }
    // The symbol tells the state too, so where room is short only a bad state goes before the name.
    let (well, state_width) = (
        matches!(station.state, State::InRing | State::DataExchange | State::Idle),
        paint::width(ui, state.clone(), &TextStyle::Body),
    );
    let reserved = if well { 0.0 } else { (state_width + 8.0).min((right - left) * 0.65) };
    let taken =
        paint::line(ui, part(left, right - reserved), Align::LEFT, name, &TextStyle::Body, scene.palette.text).size().x;
    let place = part((left + taken + 8.0).max(right - state_width), right);
    if place.width() > state_width.min(40.0) - 1.0 {
        if let Some(no) = station.last_diagnosis.filter(|_| matches!(station.state, State::CfgFault | State::PrmFault))
        {
            let link = pill(ui, scene, place.expand2(vec2(3.0, 0.0)), response.id.with("fault"), &state);
            scene.on_click(&link.on_hover_text(scene.get("stations-diagnosis-help")), FrameCommand::GoTo(no));
        }
        paint::line(ui, place, Align::RIGHT, state, &TextStyle::Body, colour);
    }
    response
}

/// The red ground of a word that leads to a frame.
fn pill(ui: &Ui, scene: &Scene<'_>, place: Rect, id: egui::Id, name: &str) -> egui::Response {
    let link = ui.interact(place, id, Sense::click()).on_hover_cursor(egui::CursorIcon::PointingHand);
    link.widget_info(|| WidgetInfo::labeled(Role::Link, true, name));
    let strength = if link.hovered() || link.has_focus() { 0.3 } else { 0.15 };
    ui.painter().rect_filled(place.shrink2(vec2(0.0, 1.5)), 3.0, scene.palette.error.gamma_multiply(strength));
    link
}

fn card(ui: &mut Ui, scene: &mut Scene<'_>, document: &Document, station: &Station) {
    ui.spacing_mut().item_spacing = vec2(5.0, 4.0);
    ui.horizontal_wrapped(|ui| {
        scene.button(ui, "sheet-open", ViewCommand::Sheet(station.address));
        scene.button(ui, "stations-frames", FilterCommand::Set(format!("addr == {}", station.address)));
        scene.button(ui, "stations-plot", ViewCommand::Plot(main_time(station)));
        if let Some(no) = station.last_diagnosis {
            scene.button(ui, "stations-diagnosis", FrameCommand::GoTo(no));
        }
        scene.button(ui, "stations-name", ViewCommand::Ask(Subject::StationName(station.address)));
    });
    if !station.losses().is_empty() {
        ui.horizontal_wrapped(|ui| {
            ui.weak(scene.get("stations-losses"));
            for &no in station.losses().iter().take(LISTED_LOSSES) {
                scene.on_click(&ui.link(RichText::new(no.to_string()).monospace()), FrameCommand::GoTo(no));
            }
        });
    }
    let table = report::counters(&document.snapshot.statistics, &document.insight.names);
    let cells = table.rows.iter().find(|row| row.first() == Some(&Cell::Address(station.address)));
    Grid::new(station.address).spacing([12.0, 0.0]).min_row_height(17.0).show(ui, |ui| {
        for (column, cell) in table.columns.iter().zip(cells.into_iter().flatten()) {
            let Some(help) = &column.help else { continue };
            ui.weak(scene.words.say(&column.title)).on_hover_text(scene.words.say(help));
            let value = RichText::new(scene.words.cell(cell)).monospace();
            match cell.frame() {
                Some(no) => _ = scene.on_click(&ui.link(value), FrameCommand::GoTo(no)),
                None => _ = ui.label(value).on_hover_text(scene.words.say(help)),
            }
            ui.end_row();
        }
    });
}
