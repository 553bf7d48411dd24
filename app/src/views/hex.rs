//! The bytes of the selected frame.

use egui::{Align2, Rect, Role, ScrollArea, Sense, Stroke, TextStyle, Ui, WidgetInfo, pos2, vec2};
use pbscope_decode::fields;
use pbscope_decode::text::{Text, printable};

use super::Scene;
use super::details::Inspection;
use crate::document::Document;
use crate::theme::ROW_HEIGHT;

/// In characters: the offset and its gap.
const OFFSET_WIDTH: f32 = 4.0;

pub(super) fn show(ui: &mut Ui, scene: &Scene<'_>, document: &Document, inspection: &mut Inspection) {
    let Some(stored) = &document.selected else { return super::placeholder(ui, scene.get("hex-none")) };
    let frame = stored.frame();
    let nodes = fields::dissect(&frame);
    let lit = inspection.selected(&nodes).and_then(|at| nodes.get(at)).map_or(0..0, |node| node.bytes.clone());
    let offending = frame.damage().map_or(0..0, |damage| damage.bytes());
    let font = TextStyle::Monospace.resolve(ui.style());
    let character = ui.fonts_mut(|fonts| fonts.glyph_width(&font, '0'));
    ui.weak(scene.words.say(&Text::new("hex-title").with("no", frame.no().0).with("count", frame.bytes().len())));
    ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
        let fits = |count: &usize| (OFFSET_WIDTH + 4.0 * *count as f32 + 1.0) * character <= ui.available_width();
        let per_row = [16, 8].into_iter().find(fits).unwrap_or(4);
        let with_letters = fits(&per_row);
        let (_, area) =
            ui.allocate_space(vec2(ui.available_width(), frame.bytes().len().div_ceil(per_row) as f32 * ROW_HEIGHT));
        for (at, &byte) in frame.bytes().iter().enumerate() {
            let cell = |from: f32, width: f32| {
                Rect::from_min_size(
                    area.min + vec2(from * character, (at / per_row) as f32 * ROW_HEIGHT),
                    vec2(width * character, ROW_HEIGHT),
                )
            };
            let column = (at % per_row) as f32;
            let (digits, letter) =
                (cell(OFFSET_WIDTH + 3.0 * column, 3.0), cell(OFFSET_WIDTH + 3.0 * per_row as f32 + 1.0 + column, 1.0));
            let response = ui.interact(digits, ui.scope_id().with(at), Sense::click());
            let label = || scene.words.say(&Text::new("hex-byte").with("at", at).with("hex", format!("{byte:02X}")));
            response.widget_info(|| WidgetInfo::selected(Role::Cell, true, lit.contains(&at), label()));
            if response.clicked() {
                inspection.select_byte(&nodes, at);
                ui.ctx().request_repaint();
            }
            let (painter, palette) = (ui.painter(), scene.palette);
            if lit.contains(&at) || response.hovered() || response.has_focus() {
                let fill = if lit.contains(&at) {
                    ui.visuals().selection.bg_fill
                } else {
                    ui.visuals().widgets.hovered.bg_fill
                };
                painter.rect_filled(digits, 0.0, fill);
                painter.rect_filled(letter, 0.0, fill);
            }
            let colour = if offending.contains(&at) { palette.error } else { palette.text };
            if offending.contains(&at) {
                painter.hline(digits.x_range().shrink(3.0), digits.bottom() - 2.0, Stroke::new(1.5, colour));
            }
            if at % per_row == 0 {
                painter.text(
                    pos2(area.left() + 2.0, digits.center().y),
                    Align2::LEFT_CENTER,
                    format!("{at:02X}"),
                    font.clone(),
                    palette.muted,
                );
            }
            painter.text(digits.center(), Align2::CENTER_CENTER, format!("{byte:02X}"), font.clone(), colour);
            if with_letters {
                painter.text(letter.center(), Align2::CENTER_CENTER, printable(byte), font.clone(), palette.muted);
            }
        }
    });
}
