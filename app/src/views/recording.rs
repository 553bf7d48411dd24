//! The recording panel: where the frames come from and how many there are.

use egui::{ComboBox, CursorIcon, Grid, Label, RichText, ScrollArea, Sense, Ui};
use pbscope_decode::fields::Tone;
use pbscope_decode::files::Selection;
use pbscope_decode::text::Describe;
use pbscope_decode::time::Baud;
use pbscope_net::client::Endpoint;

use super::Scene;
use crate::command::{FrameCommand, ViewCommand};
use crate::document::Document;
use crate::theme;

pub(super) fn show(ui: &mut Ui, scene: &mut Scene<'_>, document: &Document) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        Grid::new("facts")
            .num_columns(2)
            .spacing([10.0, 1.0])
            .min_row_height(17.0)
            .show(ui, |ui| facts(ui, scene, document));
        for notice in document.notices(scene.is_capturing()) {
            ui.separator();
            scene.remark(ui, Tone::Notable, &notice);
        }
    });
}

fn facts(ui: &mut Ui, scene: &mut Scene<'_>, document: &Document) {
    let (words, palette) = (scene.words, scene.palette);
    let (description, statistics) = (&document.recording.description, &document.snapshot.statistics);
    let row = |ui: &mut Ui, id: &str, value: RichText| {
        ui.weak(words.get(id));
        let response = ui.add(Label::new(value).truncate());
        ui.end_row();
        response
    };
    row(ui, "recording-file", words.say(&document.title()).into()).on_hover_text(document.path().display().to_string());
    if let Some(origin) = &document.origin {
        ui.weak(words.get("origin-read-as"));
        let link = row_link(ui, RichText::new(words.say(&origin.report.format.label())).color(palette.accent));
        scene.on_click(&link.on_hover_text(words.get("action-origin")), ViewCommand::Origin);
    }
    if let Some(server) = &description.server {
        let address =
            server.port.map_or_else(|| server.host.clone(), |port| Endpoint::new(&server.host, port).to_string());
        row(ui, "recording-server", address.into());
    }
    let Selection { filter, trigger, .. } = &description.selection;
    if !filter.is_empty() {
        row(ui, "stats-capture-filter", RichText::new(filter).monospace());
    }
    if let Some(trigger) = trigger {
        ui.weak(words.get("stats-trigger"));
        let text = RichText::new(format!("{} {}", theme::TRIGGER_MARK, trigger.condition));
        let text = if statistics.has_trigger() { text.color(palette.accent) } else { text };
        let help = format!("{}\n{}", words.say(&trigger.describe()), words.get("recording-trigger-help"));
        scene.on_click(&row_link(ui, text).on_hover_text(help), FrameCommand::FindTrigger);
    }
    let label = ui.weak(words.get("stats-baud"));
    ui.add_enabled_ui(!scene.is_capturing(), |ui| {
        let mut baud = document.timebase().baud();
        baud_choice(ui, scene, &mut baud).labelled_by(label.id);
        scene
            .commands
            .extend(baud.filter(|_| baud != document.timebase().baud()).map(|baud| FrameCommand::SetBaud(baud).into()));
    });
    ui.end_row();
    for (at_bits, baud) in document.timebase().changes().take(10) {
        row(
            ui,
            "recording-rate-change",
            format!("{}: {}", words.span(document.timebase().at(at_bits)), words.baud(baud)).into(),
        );
    }
    if let Some(start) = description.start {
        row(ui, "recording-start", start.format("%Y-%m-%d %H:%M:%S").to_string().into())
            .on_hover_text(start.to_rfc3339());
    }
    let trouble =
        |count: u64, colour| RichText::new(words.count(count)).color(if count > 0 { colour } else { palette.text });
    if document.has_times() {
        row(ui, "stats-duration", words.span(statistics.duration()).into());
    }
    row(ui, "stats-frames", words.count(statistics.frames()).into());
    row(ui, "stats-damaged", trouble(statistics.damaged(), palette.error));
    row(ui, "stats-retries", trouble(statistics.retries(), palette.warning));
    for (id, count) in [("stats-gaps", statistics.gaps()), ("stats-dropped", description.dropped_frames)] {
        if count > 0 {
            row(ui, id, trouble(count, palette.warning));
        }
    }
}

/// The value that ends a row, to be clicked. Unlike a link, it is cut to the panel's width.
fn row_link(ui: &mut Ui, text: RichText) -> egui::Response {
    let link = ui.add(Label::new(text).truncate().show_tooltip_when_elided(false).sense(Sense::click()));
    ui.end_row();
    link.on_hover_cursor(CursorIcon::PointingHand)
}

/// A list of the ten rates.
pub(crate) fn baud_choice(ui: &mut Ui, scene: &Scene<'_>, baud: &mut Option<Baud>) -> egui::Response {
    let shown = baud.map_or_else(|| scene.get("value-unknown"), |baud| scene.words.baud(baud));
    let list = ComboBox::from_id_salt("baud").selected_text(shown).height(400.0).show_ui(ui, |ui| {
        for rate in Baud::STANDARD {
            ui.selectable_value(baud, Some(rate), scene.words.baud(rate));
        }
    });
    list.response
}
