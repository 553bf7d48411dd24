//! The live list: all 127 addresses, each with its state as a colour and a symbol.

use egui::{Align, Rect, Role, ScrollArea, Sense, TextStyle, Ui, WidgetInfo, vec2};
use pbscope_decode::analysis::Station;
use pbscope_decode::protocol::fdl::BROADCAST;

use super::{Scene, paint, stations};
use crate::actions;
use crate::command::ViewCommand;
use crate::document::Document;
use crate::settings::Numbers;

const NARROWEST_CELL: f32 = 24.0;

pub(super) fn show(ui: &mut Ui, scene: &mut Scene<'_>, document: &Document) {
    let room = ui.available_size();
    let widths: [u8; 3] = if scene.settings.numbers == Numbers::Hex { [16, 8, 4] } else { [20, 10, 5] };
    let columns = widths.into_iter().find(|&count| f32::from(count) * NARROWEST_CELL <= room.x).unwrap_or(widths[2]);
    let rows = f32::from(BROADCAST.div_ceil(columns));
    ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
        let size = vec2(ui.available_width() / f32::from(columns), (room.y / rows).floor().clamp(16.0, 26.0));
        let (id, area) = ui.allocate_space(size * vec2(columns.into(), rows));
        let mut known = document.snapshot.statistics.participants().peekable();
        for address in 0..BROADCAST {
            let rect = Rect::from_min_size(
                area.min + size * vec2((address % columns).into(), (address / columns).into()),
                size,
            );
            let station = known.next_if(|station| station.address == address);
            let response =
                ui.interact(rect, id.with(address), if station.is_some() { Sense::click() } else { Sense::CLICK });
            let (words, label) = (scene.words, || describe(scene, document, address, station));
            response.widget_info(|| WidgetInfo::labeled(Role::Button, true, label()));
            let response = response.on_hover_ui(|ui| _ = ui.label(label()));
            let number = words.code(address.into()).replace("0x", "");
            let (text, colour, fill) = match station.map(|station| scene.palette.station(station)) {
                Some((symbol, colour)) => (format!("{number}{symbol}"), colour, colour.gamma_multiply(0.2)),
                None => (number, scene.palette.muted.gamma_multiply(0.75), ui.visuals().faint_bg_color),
            };
            let outline = if response.hovered() || response.has_focus() {
                scene.palette.text
            } else {
                egui::Color32::TRANSPARENT
            };
            ui.painter().rect(rect.shrink(1.0), 2.0, fill, (1.0, outline), egui::StrokeKind::Inside);
            paint::line(ui, rect.expand(2.0), Align::Center, text, &TextStyle::Small, colour);
            response.context_menu(|ui| actions::show(ui, scene, &stations::entries(address, station)));
            if station.is_some() {
                scene.on_click(&response, ViewCommand::Station(address));
            }
        }
    });
}

fn describe(scene: &Scene<'_>, document: &Document, address: u8, station: Option<&Station>) -> String {
    let state = station.map_or_else(
        || scene.get("stations-absent"),
        |station| format!("{}, {}", scene.words.say(&station.role.label()), stations::state_text(scene, station)),
    );
    format!("{}: {state}", scene.station_label(document, address))
}
