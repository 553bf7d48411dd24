//! The panels. They draw from a snapshot and return commands.

pub(crate) mod banners;
pub(crate) mod bars;
mod details;
mod hex;
mod paint;
pub(crate) mod recording;
mod report_table;
pub(crate) mod start;
mod statistics;
pub(crate) mod table;

use egui::{CentralPanel, Panel, Response, RichText, Ui};
use pbscope_decode::fields::Tone;
use pbscope_decode::text::Text;
use pbscope_i18n::Translator;

use crate::command::Command;
use crate::document::Document;
use crate::link::Link;
use crate::saving::Saving;
use crate::settings::Settings;
use crate::theme::{self, Palette};

/// What every view may read during one redraw, and where it leaves its commands.
pub(crate) struct Scene<'a> {
    pub(crate) words: &'a Translator,
    pub(crate) settings: &'a Settings,
    pub(crate) link: Option<&'a Link>,
    pub(crate) saving: Option<&'a Saving>,
    pub(crate) palette: Palette,
    pub(crate) has_document: bool,
    /// A dialog has the keyboard.
    pub(crate) modal: bool,
    pub(crate) commands: Vec<Command>,
}

impl Scene<'_> {
    pub(crate) fn send(&mut self, command: Command) {
        self.commands.push(command);
    }

    pub(crate) fn is_capturing(&self) -> bool {
        self.link.is_some_and(Link::is_fetching)
    }

    pub(crate) fn get(&self, id: &str) -> String {
        self.words.get(id)
    }

    pub(crate) fn button(&mut self, ui: &mut Ui, id: &str, command: Command) -> bool {
        let clicked = ui.button(self.get(id)).clicked();
        self.commands.extend(clicked.then_some(command));
        clicked
    }

    /// A message in the colour of its tone, behind its symbol.
    pub(crate) fn remark(&self, ui: &mut Ui, tone: Tone, text: &Text) -> Response {
        let line = format!("{} {}", theme::symbol(tone), self.words.say(text));
        ui.add(egui::Label::new(RichText::new(line.trim()).color(self.palette.tone(tone))).wrap())
    }
}

/// What the panels remember between redraws.
#[derive(Default)]
pub(crate) struct Views {
    pub(crate) statistics_open: bool,
    inspection: details::Inspection,
}

impl Views {
    pub(crate) fn show(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, document: &mut Document) {
        Panel::left("side").default_size(250.0).show(ui, |ui| recording::show(ui, scene, document));
        Panel::bottom("inspection").resizable(true).default_size(ui.available_height() * 0.4).show(ui, |ui| {
            Panel::left("bytes")
                .default_size(290.0)
                .show(ui, |ui| hex::show(ui, scene, document, &mut self.inspection));
            details::show(ui, scene, document, &mut self.inspection);
        });
        CentralPanel::default().show(ui, |ui| table::show(ui, scene, document));
        statistics::show(ui.ctx(), scene, document, &mut self.statistics_open);
    }
}

/// A quiet line in the middle of a panel that has nothing to show.
fn placeholder(ui: &mut Ui, text: String) {
    ui.centered_and_justified(|ui| ui.weak(text));
}
