//! Shows how an import was read, lets the user know better, and lists the lines that were skipped.

use egui::{ComboBox, Grid, Label, RichText, ScrollArea, TextStyle, Ui};
use pbscope_decode::import::{Channel, Options};
use pbscope_decode::text::Text;
use pbscope_decode::time::Baud;

use super::{Dialog, buttons, primary};
use crate::command::Command;
use crate::document::{Document, Origin};
use crate::views::Scene;

pub(crate) struct OriginForm {
    origin: Origin,
    summary: Text,
    wanted: Options,
}

/// A row with a list whose first entry has the value found unaided.
fn choice<T: Clone + PartialEq>(
    ui: &mut Ui,
    scene: &Scene<'_>,
    (id, unaided): (&str, &str),
    value: &mut Option<T>,
    entries: Vec<(T, String)>,
) {
    let label = ui.label(scene.get(id));
    let shown = entries.iter().find(|(entry, _)| Some(entry) == value.as_ref()).map(|(_, text)| text.clone());
    let list = ComboBox::from_id_salt(id)
        .width(300.0)
        .height(300.0)
        .truncate()
        .selected_text(shown.unwrap_or_else(|| scene.get(unaided)));
    let list = list.show_ui(ui, |ui| {
        ui.selectable_value(value, None, scene.get(unaided));
        entries.into_iter().for_each(|(entry, text)| _ = ui.selectable_value(value, Some(entry), text));
    });
    list.response.labelled_by(label.id);
    ui.end_row();
}

impl OriginForm {
    pub(crate) fn new(document: &Document) -> Option<Self> {
        let mut origin = document.origin.clone()?;
        // The flag may have named it by its number.
        origin.options.channel =
            origin.options.channel.and(origin.report.channel.as_ref().map(|channel| channel.name.clone()));
        Some(Self { summary: origin.report.summary(document.timebase()), wanted: origin.options.clone(), origin })
    }

    fn overrides(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        let (report, words) = (&self.origin.report, scene.words);
        if report.format.is_logic() {
            let entry = |channel: &Channel| {
                let counted = channel.frames.map(|count| {
                    words.say(&Text::new("origin-counted").with("name", &*channel.name).with("count", count))
                });
                (channel.name.clone(), counted.unwrap_or_else(|| channel.name.clone()))
            };
            choice(
                ui,
                scene,
                ("origin-channel", "origin-best"),
                &mut self.wanted.channel,
                report.channels.iter().map(entry).collect(),
            );
            let polarities = vec![(false, scene.get("origin-normal")), (true, scene.get("origin-inverted"))];
            choice(ui, scene, ("origin-polarity", "connection-auto"), &mut self.wanted.inverted, polarities);
        }
        let unusual = self.origin.options.baud.filter(|baud| !Baud::STANDARD.contains(baud));
        let rates = Baud::STANDARD.into_iter().chain(unusual).map(|baud| (baud, words.baud(baud))).collect();
        let unaided = if report.format.is_logic() { "connection-auto" } else { "origin-as-stated" };
        choice(ui, scene, ("stats-baud", unaided), &mut self.wanted.baud, rates);
    }

    fn skipped(&self, ui: &mut Ui, scene: &Scene<'_>) {
        let (lines, all) = (&self.origin.report.skipped_lines, self.origin.report.skipped);
        ui.separator();
        let heading = if all > lines.len() as u64 { "origin-skipped-first" } else { "origin-skipped" };
        ui.strong(scene.words.say(&Text::new(heading).with("count", lines.len())));
        let (height, row) = (
            (ui.ctx().content_rect().height() - 330.0).clamp(60.0, 300.0),
            ui.text_style_height(&TextStyle::Monospace),
        );
        let area = ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink([false, true]);
        area.show_rows(ui, row, lines.len(), |ui, rows| {
            for (number, line) in lines.get(rows).unwrap_or_default() {
                ui.add(Label::new(RichText::new(format!("{number:>6}  {line}")).monospace()).truncate());
            }
        });
    }
}

impl Dialog for OriginForm {
    const WIDTH: f32 = 560.0;

    fn title(&self) -> &'static str {
        "origin-title"
    }

    fn content(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        ui.label(scene.words.say(&self.summary));
        if let Some(rate) = self.origin.report.sample_rate {
            ui.weak(scene.words.say(&Text::new("origin-sample-rate").with("rate", rate.round() as u64)));
        }
        ui.add_space(8.0);
        Grid::new("overrides").spacing([12.0, 6.0]).show(ui, |ui| self.overrides(ui, scene));
        if self.origin.report.skipped > 0 {
            self.skipped(ui, scene);
        }
        buttons(ui, scene, "dialog-close", |ui, scene| {
            if primary(ui, scene.get("origin-again"), self.wanted != self.origin.options) {
                scene.send(Command::OpenWith(self.origin.source.clone(), self.wanted.clone()));
                ui.close();
            }
        });
    }
}
