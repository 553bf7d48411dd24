//! One table of statistics, as wide as its content. It sorts, and its times link to their frames.

use std::cmp::Ordering;
use std::sync::Arc;

use egui::{Color32, CursorIcon, Rect, Response, Role, Sense, TextStyle, Ui, WidgetInfo, vec2};
use pbscope_decode::analysis::report::{Cell, Table};

use crate::command::{Command, FrameCommand, Output, ViewCommand};
use crate::theme::ROW_HEIGHT;
use crate::views::{Scene, paint};

const GAP: f32 = 14.0;

struct Look {
    text: String,
    style: TextStyle,
    colour: Color32,
    role: Role,
}

/// The column that a table is sorted by, and whether it runs downward.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Order(Option<(usize, bool)>);

impl Order {
    fn sort(self, table: &mut Table, scene: &Scene<'_>) {
        let Some((column, descending)) = self.0 else { return };
        table.rows.sort_by(|one, other| {
            let [one, other] =
                if descending { [other, one] } else { [one, other] }.map(|row| row.get(column).unwrap_or(&Cell::Empty));
            let words = |cell| scene.words.cell(cell).to_lowercase();
            one.number()
                .partial_cmp(&other.number())
                .unwrap_or(Ordering::Equal)
                .then_with(|| words(one).cmp(&words(other)))
        });
    }

    fn mark(self, column: usize) -> &'static str {
        self.0
            .filter(|(sorted, _)| *sorted == column)
            .map_or("", |(_, descending)| if descending { " ▾" } else { " ▴" })
    }
}

pub(super) fn show(ui: &mut Ui, scene: &mut Scene<'_>, mut table: Table, order: &mut Order) {
    order.sort(&mut table, scene);
    let table = Arc::new(table);
    ui.horizontal(|ui| {
        let title = scene.words.say(&table.title);
        ui.strong(&title);
        let export = ui.small_button(scene.get("plot-export"));
        export.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("{} {title}", scene.get("plot-export"))));
        scene.on_click(&export, Command::SaveAs(Output::Table(Arc::clone(&table))));
    });
    let title = |text| Look { text, style: TextStyle::Body, colour: scene.palette.muted, role: Role::ColumnHeader };
    let heading = table
        .columns
        .iter()
        .enumerate()
        .map(|(at, column)| title(scene.words.say(&column.title) + order.mark(at)))
        .collect();
    let body = table.rows.iter().map(|row| row.iter().map(|cell| look(scene, cell)).collect());
    let mut responses = draw(ui, &table, std::iter::once(heading).chain(body).collect()).into_iter();
    for ((at, column), response) in table.columns.iter().enumerate().zip(&mut responses) {
        if response.clicked() {
            // With numbers, people look for the worst first.
            order.0 = Some((
                at,
                order.0.filter(|(sorted, _)| *sorted == at).map_or(column.numeric && at > 0, |(_, down)| !down),
            ));
            ui.ctx().request_repaint();
        }
        if let Some(help) = &column.help {
            response.on_hover_text(scene.words.say(help));
        }
    }
    for (cell, response) in table.rows.iter().flatten().zip(responses) {
        match (cell, cell.frame()) {
            (_, Some(no)) => _ = scene.on_click(&response.on_hover_text(scene.get("plot-go")), FrameCommand::GoTo(no)),
            (Cell::Address(address), _) => _ = scene.on_click(&response, ViewCommand::Station(*address)),
            _ => {}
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
        _ if cell.frame().is_some() || matches!(cell, Cell::Address(_)) => {
            Look { colour: palette.accent, role: Role::Link, ..plain }
        }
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
