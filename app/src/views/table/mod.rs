//! The frame table. It is handed only the rows in view, so their number does not matter.

mod columns;
mod navigation;
mod viewport;

use egui::{Align, Rect, Role, ScrollArea, Sense, TextStyle, Ui, UiBuilder, WidgetInfo};
use egui_extras::{TableBuilder, TableRow};
use pbscope_decode::fields::{self, Tone};
use pbscope_decode::protocol::{Frame, FrameNo};
use pbscope_decode::store::StoredFrame;

use super::{Scene, paint};
use crate::command::Command;
use crate::document::Document;
use crate::theme::{self, ROW_HEIGHT};
use columns::Column;
pub(crate) use viewport::Viewport;

const SCROLLBAR_WIDTH: f32 = 13.0;
const MARK_WIDTH: f32 = 14.0;

pub(super) fn show(ui: &mut Ui, scene: &mut Scene<'_>, document: &mut Document) {
    let area = ui.available_rect_before_wrap();
    let (content, track) = area.split_left_right_at_x(area.right() - SCROLLBAR_WIDTH);
    // The heading takes one row, and a horizontal scrollbar may take half of another.
    let page = (area.height() / ROW_HEIGHT - 1.5) as u64;
    let total = document.frames();
    document.viewport.resize(total, page);
    navigation::wheel(ui, area, &mut document.viewport);
    navigation::scrollbar(
        ui,
        Rect::from_min_max(track.min + egui::vec2(0.0, ROW_HEIGHT), track.max),
        &mut document.viewport,
        &scene.get("table-scrollbar"),
    );
    if !scene.modal && !ui.ctx().egui_wants_keyboard_input() {
        let selected = document.selected.as_ref().map(|stored| stored.no().0 - 1);
        if let Some((row, to_end)) = navigation::keys(ui, selected, total, &document.viewport) {
            document.viewport.keep_in_view(row);
            scene.send(Command::GoTo(FrameNo(row + 1)));
            scene.commands.extend((to_end && scene.is_capturing()).then_some(Command::Follow));
        }
    }
    let rows = document.viewport.rows();
    match document.store().read(FrameNo(rows.start + 1)..FrameNo(rows.end + 1)) {
        Ok(frames) if frames.is_empty() => super::placeholder(ui, scene.get("table-empty")),
        Ok(frames) => {
            ui.scope_builder(UiBuilder::new().max_rect(content), |ui| {
                ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| grid(ui, scene, document, &frames));
            });
        }
        Err(error) => _ = scene.remark(ui, Tone::Error, &document.read_error(&error)),
    }
}

fn grid(ui: &mut Ui, scene: &mut Scene<'_>, document: &Document, frames: &[StoredFrame]) {
    ui.spacing_mut().item_spacing.y = 0.0;
    let named = !document.recording.description.names.is_empty();
    let columns: Vec<_> = Column::ALL.into_iter().filter(|&column| named || column != Column::Station).collect();
    // A number with digits cut off would be a wrong number.
    let least_width = |&column: &Column| {
        let longest =
            frames.last().filter(|_| column.is_number()).map(|last| column.text(&last.frame(), scene, document));
        paint::width(ui, longest.unwrap_or_default(), &TextStyle::Monospace).max(24.0)
    };
    let least_widths: Vec<_> = columns.iter().map(least_width).collect();
    let mut table = TableBuilder::new(ui).id_salt(named).vscroll(false).sense(Sense::CLICK).resizable(true);
    table = table.column(egui_extras::Column::exact(MARK_WIDTH).resizable(false));
    for (&column, least) in columns.iter().zip(least_widths) {
        table = table.column(match Some(&column) == columns.last() {
            true => egui_extras::Column::remainder().at_least(column.width()).clip(true).resizable(false),
            false => egui_extras::Column::initial(column.width()).at_least(least).clip(true),
        });
    }
    let unit = if document.timebase().baud().is_some() { " [s]" } else { " [Tbit]" };
    let table = table.header(ROW_HEIGHT, |mut row| {
        row.col(|_| {});
        for &column in &columns {
            let title =
                scene.get(column.title()) + if matches!(column, Column::Time | Column::Delta) { unit } else { "" };
            row.col(|ui| {
                let colour = ui.visuals().strong_text_color();
                paint::line(ui, ui.max_rect(), paint::side(column.is_number()), title, &TextStyle::Body, colour);
            });
        }
    });
    table.body(|mut body| {
        for stored in frames {
            body.row(ROW_HEIGHT, |mut row| frame_row(&mut row, &stored.frame(), &columns, scene, document));
        }
    });
}

fn frame_row(
    row: &mut TableRow<'_, '_>,
    frame: &Frame<'_>,
    columns: &[Column],
    scene: &mut Scene<'_>,
    document: &Document,
) {
    let (tone, selected) =
        (fields::tone(frame), document.selected.as_ref().is_some_and(|stored| stored.no() == frame.no()));
    let colour = scene.palette.tone(tone);
    let tint = |ui: &Ui| {
        if tone >= Tone::Warning && !selected {
            ui.painter().rect_filled(
                ui.max_rect().expand2(egui::vec2(ui.spacing().item_spacing.x / 2.0, 0.0)),
                0.0,
                colour.gamma_multiply(0.1),
            );
        }
    };
    row.set_selected(selected);
    row.col(|ui| {
        tint(ui);
        paint::line(ui, ui.max_rect(), Align::Center, theme::symbol(tone).to_owned(), &TextStyle::Body, colour);
    });
    for &column in columns {
        let text = column.text(frame, scene, document);
        let colour = if column.is_number() && tone < Tone::Warning && !selected { scene.palette.muted } else { colour };
        let (style, mut cut) = (if column.is_words() { TextStyle::Body } else { TextStyle::Monospace }, false);
        let (_, response) = row.col(|ui| {
            tint(ui);
            cut = paint::line(ui, ui.max_rect(), paint::side(column.is_number()), text.clone(), &style, colour).elided;
        });
        let response = if cut { response.on_hover_text(&text) } else { response };
        response.widget_info(|| {
            WidgetInfo::selected(Role::Cell, true, selected, format!("{} {text}", scene.get(column.title())))
        });
    }
    // On the press, since a live table has moved on by the release.
    let response = row.response();
    if response.clicked() && !selected
        || response.is_pointer_button_down_on() && response.ctx.input(|input| input.pointer.any_pressed())
    {
        scene.send(Command::GoTo(frame.no()));
    }
}
