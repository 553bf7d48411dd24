//! The connection dialog's page of the recordings that a server keeps.

use chrono::{DateTime, FixedOffset, Local};
use egui::{Align, Layout, ProgressBar, RichText, Ui};
use egui_extras::{Column, TableBuilder};
use pbscope_decode::fields::Tone;
use pbscope_decode::text::Text;
use pbscope_net::client::Endpoint;
use pbscope_net::recorder::{Listing, StoredRecording};

use crate::command::Command;
use crate::link::Source;
use crate::views::Scene;

const ROW_HEIGHT: f32 = 24.0;

#[derive(Default)]
pub(super) struct StoredPage {
    pub(super) waiting: bool,
    listed: Option<(Endpoint, Listing)>,
}

impl StoredPage {
    pub(super) fn show_list(&mut self, server: &Endpoint, listing: Option<Listing>) {
        (self.waiting, self.listed) = (false, listing.map(|listing| (server.clone(), listing)));
    }

    pub(super) fn show(&self, ui: &mut Ui, scene: &mut Scene<'_>, source: Result<Source, Text>) {
        let Ok(Source::Server(server)) = source else {
            ui.weak(scene.get("stored-needs-server"));
            return;
        };
        ui.horizontal(|ui| {
            ui.label(scene.words.say(&Text::new("stored-at").with("server", server.to_string())));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let refresh = ui.add_enabled(!self.waiting, egui::Button::new(scene.get("stored-refresh")));
                scene.on_click(&refresh, Command::ListRecordings(server.clone()));
                if self.waiting {
                    ui.weak(scene.get("connection-waiting"));
                }
            });
        });
        let Some((_, listing)) = self.listed.as_ref().filter(|(listed, _)| *listed == server) else { return };
        if let Some(cause) = &listing.problem {
            scene.remark(ui, Tone::Error, &Text::new("stored-problem").with("cause", &**cause));
        }
        if let Some((name, share)) = scene.download {
            ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                scene.button(ui, "dialog-cancel", Command::CancelDownload);
                ui.add(ProgressBar::new(share).text(format!("{name}  {:.0} %", share * 100.0)));
            });
        }
        if listing.recordings.is_empty() {
            ui.weak(scene.get("stored-none"));
        } else {
            table(ui, scene, &server, &listing.recordings);
        }
    }
}

/// The newest first.
fn table(ui: &mut Ui, scene: &mut Scene<'_>, server: &Endpoint, recordings: &[StoredRecording]) {
    let date = |time: Option<DateTime<FixedOffset>>, form| {
        time.map(|time| time.with_timezone(&Local).format(form).to_string())
    };
    let columns = [
        ("recording-start", 128.0),
        ("stored-end", 84.0),
        ("stats-frames", 68.0),
        ("stored-size", 58.0),
        ("stats-trigger", 0.0),
    ];
    let (height, spare) = (ui.available_height() - ROW_HEIGHT - 8.0, ui.available_width() - 515.0);
    ui.spacing_mut().item_spacing.x = 14.0;
    let builder = TableBuilder::new(ui).striped(true).cell_layout(Layout::left_to_right(Align::Center));
    let widths =
        columns.into_iter().map(|(_, width)| Column::exact(if width > 0.0 { width } else { spare }).clip(true));
    let builder = widths.fold(builder, TableBuilder::column).column(Column::remainder());
    let cell = |ui: &mut Ui, at: usize, text: RichText| {
        let layout = if matches!(at, 2 | 3) { Layout::right_to_left(Align::Center) } else { *ui.layout() };
        ui.with_layout(layout, |ui| ui.add(egui::Label::new(text).truncate()));
    };
    let table = builder.min_scrolled_height(0.0).max_scroll_height(height).header(ROW_HEIGHT, |mut row| {
        for (at, (id, _)) in columns.into_iter().enumerate() {
            row.col(|ui| cell(ui, at, RichText::new(scene.get(id)).strong()));
        }
    });
    table.body(|body| {
        body.rows(ROW_HEIGHT, recordings.len(), |mut row| {
            let Some(stored) = recordings.iter().nth_back(row.index()) else { return };
            let texts = [
                date(stored.start, "%Y-%m-%d %H:%M:%S"),
                if stored.growing { Some(scene.get("stored-growing")) } else { date(stored.end, "%H:%M:%S") },
                stored.frames.map(|frames| scene.words.count(frames)),
                Some(scene.words.size(stored.bytes)),
                Some(stored.trigger.clone()),
            ];
            for (at, text) in texts.into_iter().enumerate() {
                row.col(|ui| cell(ui, at, text.unwrap_or_default().into()));
            }
            row.col(|ui| {
                let button =
                    ui.add_enabled(scene.download.is_none(), egui::Button::new(scene.get("stored-download")).small());
                scene.on_click(
                    &button.on_hover_text(&stored.name),
                    Command::Download(server.clone(), stored.name.clone()),
                );
            });
        });
    });
}
