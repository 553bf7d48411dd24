//! The heading of the frame table, by which columns are moved, resized and hidden.

use egui::{CursorIcon, Rect, Role, Sense, TextStyle, Ui, WidgetInfo};
use egui_extras::TableRow;

use super::Cells;
use super::columns::Column;
use crate::actions::{self, Entry, action};
use crate::command::Command;
use crate::settings::ColumnSetting;
use crate::views::{Scene, paint};

pub(super) fn show(row: &mut TableRow<'_, '_>, scene: &mut Scene<'_>, cells: &Cells<'_>, columns: &[ColumnSetting]) {
    row.col(|_| {});
    for (at, setting) in columns.iter().enumerate() {
        let neighbours = [at.checked_sub(1), Some(at + 1)].map(|at| columns.get(at?).map(|setting| setting.column));
        row.col(|ui| {
            title(ui, scene, cells, setting.column, neighbours);
            // The last column takes the room that is left.
            if at + 1 < columns.len() {
                edge(ui, scene, setting.column);
            }
        });
    }
}

fn moved(column: Column, to: Column) -> Command {
    Command::adjust(move |settings| settings.move_column(column, to))
}

fn title(ui: &mut Ui, scene: &mut Scene<'_>, cells: &Cells<'_>, column: Column, [left, right]: [Option<Column>; 2]) {
    let (rect, text) = (ui.max_rect(), cells.heading(column));
    let mut response = ui.interact(rect, egui::Id::unique(("heading", column)), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::ColumnHeader, true, &text));
    paint::line(ui, rect, paint::side(column.is_number()), text, &TextStyle::Body, ui.visuals().strong_text_color());
    response.dnd_set_drag_payload(column);
    if response.dnd_hover_payload::<Column>().is_some() {
        ui.painter().rect_filled(rect, 2.0, scene.palette.accent.gamma_multiply(0.25));
    }
    scene.commands.extend(response.dnd_release_payload::<Column>().map(|dragged| moved(*dragged, column)));
    if column == Column::Delta {
        response = response.on_hover_text(scene.get("table-delta-help"));
    }
    response.context_menu(|ui| {
        let step =
            |id: &'static str, to: Option<Column>| action(id, moved(column, to.unwrap_or(column))).when(to.is_some());
        let own = vec![step("table-move-left", left), step("table-move-right", right), Entry::Line];
        actions::show(ui, scene, &[own, actions::column_entries(scene.settings)].concat());
    });
}

/// The width lives in the settings, not in the table's own memory, so that it is saved and can be reset.
fn edge(ui: &mut Ui, scene: &mut Scene<'_>, column: Column) {
    let cell = ui.max_rect();
    let x = cell.right() + ui.spacing().item_spacing.x / 2.0;
    ui.set_clip_rect(ui.clip_rect().expand2(egui::vec2(8.0, 0.0)));
    let grip = ui.interact(
        Rect::from_x_y_ranges(x - 4.0..=x + 4.0, cell.y_range()),
        egui::Id::unique(("edge", column)),
        Sense::DRAG,
    );
    grip.widget_info(|| {
        WidgetInfo::labeled(
            Role::Splitter,
            true,
            format!("{}: {}", scene.get("table-width"), scene.get(column.title())),
        )
    });
    let colour = if grip.hovered() || grip.dragged() {
        scene.palette.text
    } else {
        ui.visuals().widgets.noninteractive.bg_stroke.color
    };
    ui.painter().vline(x, cell.y_range().shrink(2.0), (1.0, colour));
    if let Some(pointer) = grip.interact_pointer_pos().filter(|_| grip.dragged()) {
        let width = (cell.width() + pointer.x - x).round() as u16;
        scene.send(Command::adjust(move |settings| {
            settings.column_mut(column).into_iter().for_each(|setting| setting.width = width)
        }));
    }
    grip.on_hover_and_drag_cursor(CursorIcon::ResizeColumn);
}
