//! The recording panel: where the frames come from and how many there are.

use egui::{ComboBox, Grid, Label, RichText, ScrollArea, Ui};
use pbscope_decode::fields::Tone;
use pbscope_decode::time::Baud;
use pbscope_net::client::Endpoint;

use super::Scene;
use crate::command::FrameCommand;
use crate::document::Document;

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
    row(ui, "recording-file", words.say(&document.title()).into())
        .on_hover_text(document.recording.path().display().to_string());
    if let Some(server) = &description.server {
        let address =
            server.port.map_or_else(|| server.host.clone(), |port| Endpoint::new(&server.host, port).to_string());
        row(ui, "recording-server", address.into());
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
    row(ui, "stats-duration", words.span(statistics.duration()).into());
    row(ui, "stats-frames", words.count(statistics.frames()).into());
    row(ui, "stats-damaged", trouble(statistics.damaged(), palette.error));
    row(ui, "stats-retries", trouble(statistics.retries(), palette.warning));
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
