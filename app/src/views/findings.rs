//! A list of findings. One of them is open, with its advice and its frames.

use egui::{Align, Color32, Label, Rect, RichText, Role, Sense, TextStyle, Ui, WidgetInfo, vec2};
use pbscope_decode::analysis::{Code, Finding, Severity};
use pbscope_decode::text::Text;

use super::{Scene, paint};
use crate::command::{DeviceCommand, FrameCommand, ViewCommand};
use crate::document::Document;
use crate::theme::ROW_HEIGHT;

/// "Next" leads on to the rest.
const LISTED_FRAMES: usize = 8;
const INDENT: f32 = 18.0;
/// A narrower panel cannot spare the indent.
const WIDTH_FOR_INDENT: f32 = 240.0;

#[derive(Default)]
pub(super) struct FindingList {
    open: Option<(Code, Option<u8>)>,
}

/// The row that opens a cause or a finding.
pub(super) struct Heading {
    pub(super) severity: Severity,
    pub(super) title: String,
    /// It stands at the right.
    pub(super) remark: String,
    pub(super) is_open: bool,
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

/// Whether this advice is to add a GSD file.
pub(super) fn asks_for_gsd(advice: &Text) -> bool {
    advice.id() == "advice-ext_diag.raw"
}

/// Lines `content` up with the title of the heading above it.
pub(super) fn indented(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    let left = if ui.available_width() > WIDTH_FOR_INDENT { INDENT as i8 } else { 2 };
    let margin = egui::Margin { left, right: 2, top: 0, bottom: 2 };
    egui::Frame::new().inner_margin(margin).show(ui, content);
}

/// Scrolls a row to the top of the panel when a click has opened it, so that what has opened beneath is in view.
pub(super) fn raise_when_opened(ui: &Ui, row: &egui::Response, is_open: bool) {
    // The panel can scroll that far only in the next pass, when it holds the new content.
    let was_clicked = ui.data_mut(|data| data.remove_temp::<bool>(row.id)).is_some();
    if was_clicked && is_open {
        row.scroll_to_me_animation(Some(Align::TOP), egui::style::ScrollAnimation::none());
    }
    if row.clicked() {
        ui.data_mut(|data| data.insert_temp(row.id, true));
        ui.ctx().request_repaint();
    }
}

impl FindingList {
    pub(super) fn show<'a>(
        &mut self,
        ui: &mut Ui,
        scene: &mut Scene<'_>,
        document: &Document,
        findings: impl Iterator<Item = &'a Finding>,
    ) {
        for finding in findings {
            ui.push_id((finding.code, finding.station), |ui| self.finding(ui, scene, document, finding));
        }
    }

    fn finding(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, document: &Document, finding: &Finding) {
        let key = (finding.code, finding.station);
        let is_open = self.open == Some(key);
        ui.spacing_mut().item_spacing.y = 2.0;
        let heading = Heading {
            severity: finding.severity,
            title: title(scene, document, finding),
            remark: if finding.count > 1 { format!("{}×", scene.words.count(finding.count)) } else { String::new() },
            is_open,
        };
        if heading.show(ui, scene).clicked() {
            self.open = (!is_open).then_some(key);
            if !is_open && let Some(first) = finding.frames.first() {
                scene.commands.push(FrameCommand::GoTo(first.no).into());
            }
        }
        if is_open {
            indented(ui, |ui| {
                ui.add(Label::new(scene.words.say(&finding.summary)).wrap());
                particulars(ui, scene, document, finding);
            });
        }
    }
}

impl Heading {
    pub(super) fn show(self, ui: &mut Ui, scene: &Scene<'_>) -> egui::Response {
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT + 1.0), Sense::click());
        let (symbol, colour) = look(scene, self.severity);
        let name = format!("{}: {}", scene.words.say(&self.severity.label()), self.title);
        response.widget_info(|| {
            let mut info = WidgetInfo::selected(Role::ListItem, true, self.is_open, &name);
            info.current_text_value = Some(self.remark.clone());
            info
        });
        let strength = if self.is_open || response.hovered() || response.has_focus() { 0.22 } else { 0.1 };
        ui.painter().rect_filled(rect, 2.0, colour.gamma_multiply(strength));

        let part = |from: f32, to: f32| Rect::from_x_y_ranges(from..=to.max(from), rect.y_range());
        let right_half = part(rect.center().x, rect.right() - 4.0);
        let remark = paint::line(ui, right_half, Align::RIGHT, self.remark, &TextStyle::Body, scene.palette.text);
        let margin = part(rect.left(), rect.left() + INDENT);
        paint::line(ui, margin, Align::Center, symbol.to_owned(), &TextStyle::Body, colour);
        let middle = part(rect.left() + INDENT, rect.right() - remark.size().x - 8.0);
        paint::line(ui, middle, Align::LEFT, self.title, &TextStyle::Body, ui.visuals().strong_text_color());
        raise_when_opened(ui, &response, self.is_open);
        response.on_hover_cursor(egui::CursorIcon::PointingHand)
    }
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
        if asks_for_gsd(&finding.advice) {
            scene.button(ui, "findings-add-gsd", DeviceCommand::ChooseFile);
        }
    });
}
