//! One table of statistics, as wide as its content.

use egui::{Color32, CursorIcon, Rect, Response, Role, Sense, TextStyle, Ui, WidgetInfo, vec2};
use pbscope_decode::analysis::report::{Cell, Table};

use super::{Scene, paint};
use crate::command::Command;
use crate::theme::ROW_HEIGHT;

const GAP: f32 = 14.0;

struct Look {
    text: String,
    style: TextStyle,
    colour: Color32,
    role: Role,
}

pub(super) fn show(ui: &mut Ui, scene: &mut Scene<'_>, table: &Table) {
    let title = |text| Look { text, style: TextStyle::Body, colour: scene.palette.muted, role: Role::ColumnHeader };
    let heading = table.columns.iter().map(|column| title(scene.words.say(&column.title))).collect();
    let body = table.rows.iter().map(|row| row.iter().map(|cell| look(scene, cell)).collect());
    let rows: Vec<Vec<Look>> = std::iter::once(heading).chain(body).collect();
    let responses = draw(ui, table, rows);
    for (cell, response) in table.rows.iter().flatten().zip(responses.iter().skip(table.columns.len())) {
        if let Some(no) = cell.frame()
            && response.clicked()
        {
            scene.send(Command::GoTo(no));
        }
    }
}

fn look(scene: &Scene<'_>, cell: &Cell) -> Look {
    let (text, palette) = (scene.words.cell(cell), scene.palette);
    let plain = Look { text, style: TextStyle::Monospace, colour: palette.text, role: Role::Cell };
    match cell {
        Cell::Words(_) => Look { style: TextStyle::Body, ..plain },
        Cell::State(state) => {
            let (symbol, colour) = palette.state(*state);
            Look { text: format!("{symbol} {}", plain.text), style: TextStyle::Body, colour, ..plain }
        }
        Cell::Empty | Cell::Count(0) => Look { colour: palette.muted, ..plain },
        _ if cell.frame().is_some() => Look { colour: palette.accent, role: Role::Link, ..plain },
        _ => plain,
    }
}

/// Returns a response for each cell, row by row.
fn draw(ui: &mut Ui, table: &Table, rows: Vec<Vec<Look>>) -> Vec<Response> {
    let width = |column: usize| {
        let widths =
            rows.iter().filter_map(|row| row.get(column)).map(|look| paint::width(ui, look.text.clone(), &look.style));
        widths.fold(0.0, f32::max).min(260.0) + GAP
    };
    let widths: Vec<_> = (0..table.columns.len()).map(width).collect();
    let (id, area) = ui.allocate_space(vec2(widths.iter().sum(), rows.len() as f32 * ROW_HEIGHT));
    let mut responses = Vec::new();
    for (number, row) in rows.into_iter().enumerate() {
        let mut corner = area.min + vec2(0.0, number as f32 * ROW_HEIGHT);
        if number % 2 == 1 {
            ui.painter().rect_filled(
                Rect::from_min_size(corner, vec2(area.width(), ROW_HEIGHT)),
                2.0,
                ui.visuals().faint_bg_color,
            );
        }
        for ((look, &width), column) in row.into_iter().zip(&widths).zip(&table.columns) {
            let rect = Rect::from_min_size(corner, vec2(width, ROW_HEIGHT));
            let sense = if look.role == Role::Cell { Sense::hover() } else { Sense::click() };
            let response = ui.interact(rect, id.with(responses.len()), sense);
            response.widget_info(|| WidgetInfo::labeled(look.role, true, &look.text));
            responses.push(if look.role == Role::Cell {
                response
            } else {
                response.on_hover_cursor(CursorIcon::PointingHand)
            });
            paint::line(
                ui,
                rect.shrink2(vec2(GAP / 2.0, 0.0)),
                paint::side(column.numeric),
                look.text,
                &look.style,
                look.colour,
            );
            corner.x += width;
        }
    }
    responses
}
