//! The verdict and the findings. One of them is open, with its advice and its frames.

use egui::{Align, Color32, Label, Rect, RichText, Role, ScrollArea, Sense, TextStyle, Ui, WidgetInfo, vec2};
use pbscope_decode::analysis::{Code, Finding, Severity};
use pbscope_decode::text::Text;

use super::{Scene, paint};
use crate::command::{Command, DeviceCommand, FrameCommand, Output, ViewCommand};
use crate::document::Document;
use crate::theme::ROW_HEIGHT;

/// "Next" leads on to the rest.
const LISTED_FRAMES: usize = 8;
const INDENT: f32 = 18.0;

#[derive(Default)]
pub(super) struct FindingsPanel {
    /// Until the user chooses, or when their choice is gone, the worst is open.
    chosen: Option<((Code, Option<u8>), bool)>,
}

/// A severity's symbol and colour.
pub(super) fn look(scene: &Scene<'_>, severity: Severity) -> (&'static str, Color32) {
    match severity {
        Severity::Error => ("✖", scene.palette.error),
        Severity::Warning => ("⚠", scene.palette.warning),
        Severity::Info => ("○", scene.palette.muted),
    }
}

/// Its kind and its station.
pub(super) fn title(scene: &Scene<'_>, document: &Document, finding: &Finding) -> String {
    let kind = scene.words.say(&finding.code.label());
    finding.station.map_or(kind.clone(), |address| format!("{kind} · {}", scene.station_label(document, address)))
}

impl FindingsPanel {
    pub(super) fn show(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, document: &Document) {
        let (insight, key) = (&document.insight, |finding: &Finding| (finding.code, finding.station));
        let Some((severity, verdict)) = &insight.verdict else { return };
        self.chosen.take_if(|(chosen, _)| insight.findings.iter().all(|finding| key(finding) != *chosen));
        let worst = insight.findings.first().filter(|finding| finding.severity > Severity::Info).map(key);
        let open = self.chosen.map_or(worst, |(chosen, is_open)| is_open.then_some(chosen));
        ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
            if insight.frames < document.frames() && !scene.is_capturing() {
                ui.weak(scene.words.say(&Text::new("findings-so-far").with("count", insight.frames)));
            }
            let colour = if *severity == Severity::Info { scene.palette.good } else { look(scene, *severity).1 };
            ui.add(Label::new(RichText::new(scene.words.say(verdict)).color(colour)).wrap());
            for finding in &insight.findings {
                let is_open = open == Some(key(finding));
                ui.push_id(key(finding), |ui| {
                    ui.spacing_mut().item_spacing.y = 2.0;
                    if heading(ui, scene, document, finding, is_open).clicked() {
                        let was_chosen = self.chosen == Some((key(finding), true));
                        self.chosen = Some((key(finding), !was_chosen));
                        scene.commands.extend(
                            finding
                                .frames
                                .first()
                                .filter(|_| !was_chosen)
                                .map(|mark| FrameCommand::GoTo(mark.no).into()),
                        );
                        ui.ctx().request_repaint();
                    }
                    let left = if ui.available_width() > 240.0 { INDENT as i8 } else { 2 };
                    let margin = egui::Margin { left, right: 2, top: 0, bottom: 2 };
                    if is_open || finding.severity > Severity::Info {
                        egui::Frame::new().inner_margin(margin).show(ui, |ui| {
                            ui.add(Label::new(scene.words.say(&finding.summary)).wrap());
                            if is_open {
                                particulars(ui, scene, document, finding);
                            }
                        });
                    }
                });
            }
            if insight.frames > 0 {
                ui.add_space(4.0);
                scene.button(ui, "action-report", Command::SaveAs(Output::Report));
            }
        });
    }
}

fn heading(ui: &mut Ui, scene: &Scene<'_>, document: &Document, finding: &Finding, is_open: bool) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT + 1.0), Sense::click());
    let (title, (symbol, colour)) = (title(scene, document, finding), look(scene, finding.severity));
    let name = format!("{}: {title}", scene.words.say(&finding.severity.label()));
    response.widget_info(|| WidgetInfo::selected(Role::ListItem, true, is_open, &name));
    let strength = if is_open || response.hovered() || response.has_focus() { 0.22 } else { 0.1 };
    ui.painter().rect_filled(rect, 2.0, colour.gamma_multiply(strength));
    let part = |from: f32, to: f32| Rect::from_x_y_ranges(from..=to.max(from), rect.y_range());
    let count = if finding.count > 1 { format!("{}×", scene.words.count(finding.count)) } else { String::new() };
    let taken = paint::line(
        ui,
        part(rect.center().x, rect.right() - 4.0),
        Align::RIGHT,
        count,
        &TextStyle::Monospace,
        scene.palette.text,
    )
    .size()
    .x;
    paint::line(
        ui,
        part(rect.left(), rect.left() + INDENT),
        Align::Center,
        symbol.to_owned(),
        &TextStyle::Body,
        colour,
    );
    paint::line(
        ui,
        part(rect.left() + INDENT, rect.right() - taken - 8.0),
        Align::LEFT,
        title,
        &TextStyle::Body,
        ui.visuals().strong_text_color(),
    );
    response.on_hover_cursor(egui::CursorIcon::PointingHand)
}

fn particulars(ui: &mut Ui, scene: &mut Scene<'_>, document: &Document, finding: &Finding) {
    let advice = scene.words.say(&Text::new("report-advice").with("advice", finding.advice.clone()));
    ui.add(Label::new(RichText::new(advice).color(scene.palette.muted)).wrap());
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().interact_size.y = ROW_HEIGHT;
        ui.weak(scene.get("findings-frames"));
        let mut frames = finding.frames.iter().map(|mark| mark.no);
        for no in frames.clone().take(LISTED_FRAMES) {
            let link = egui::Link::new(RichText::new(no.to_string()).monospace());
            if ui.available_size_before_wrap().x < paint::width(ui, no.to_string(), &TextStyle::Monospace) {
                ui.end_row();
            }
            scene.on_click(&ui.add(link), FrameCommand::GoTo(no));
        }
        if let Some(next) = frames
            .clone()
            .find(|no| Some(*no) > document.selected_no())
            .or(frames.next())
            .filter(|_| finding.frames.len() > 1)
        {
            scene.button(ui, "findings-next", FrameCommand::GoTo(next));
        }
        if let Some(address) = finding.station {
            scene.button(ui, "sheet-open", ViewCommand::Sheet(address));
        }
        if finding.advice.id() == "advice-ext_diag.raw" {
            scene.button(ui, "findings-add-gsd", DeviceCommand::ChooseFile);
        }
    });
}
