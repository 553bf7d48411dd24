//! Plots one input or output value over time.

use egui::{ComboBox, DragValue, Ui};
use pbscope_decode::analysis::{Encoding, Quantity, Signal};
use pbscope_decode::protocol::dp::MAX_DATA_BYTES;

use super::plots;
use crate::document::Document;
use crate::views::{Scene, placeholder};

const ENCODINGS: [(Encoding, &str); 8] = [
    (Encoding::Bit(0), "plot-bit"),
    (Encoding::U8, "plot-u8"),
    (Encoding::I8, "plot-i8"),
    (Encoding::U16, "plot-u16"),
    (Encoding::I16, "plot-i16"),
    (Encoding::U32, "plot-u32"),
    (Encoding::I32, "plot-i32"),
    (Encoding::F32, "plot-f32"),
];

pub(super) fn show(ui: &mut Ui, scene: &mut Scene<'_>, document: &mut Document, chosen: &mut Option<Signal>) {
    let stations = document.snapshot.statistics.participants();
    let slaves: Vec<_> = stations
        .filter(|station| station.inputs.max(station.outputs) > Some(0))
        .map(|station| (station.address, station.inputs))
        .collect();
    chosen.take_if(|signal| slaves.iter().all(|(address, _)| *address != signal.address));
    let Some(&(first, inputs)) = slaves.first() else { return placeholder(ui, scene.get("plot-no-data")) };
    let signal = chosen.get_or_insert(Signal::byte(first, inputs <= Some(0), 0));
    let (samples, done) = document.trend(Quantity::Value(*signal)).samples();
    let (words, places) = (scene.words, if signal.encoding == Encoding::F32 { 3 } else { 0 });
    ui.horizontal_wrapped(|ui| {
        let label = ui.weak(scene.get("role-slave"));
        let list = ComboBox::from_id_salt("slave")
            .selected_text(scene.station_label(document, signal.address))
            .show_ui(ui, |ui| {
                slaves.iter().for_each(|&(address, _)| {
                    _ = ui.selectable_value(&mut signal.address, address, scene.station_label(document, address))
                });
            });
        list.response.labelled_by(label.id);
        place_and_type(ui, scene, signal);
        plots::extremes(ui, scene, &samples, |value| words.decimal(value, places));
        plots::progress(ui, scene, document, &done);
    });
    if samples.is_empty() && done.frames >= document.frames() {
        return placeholder(ui, scene.get("plot-no-value"));
    }
    ui.push_id(format!("{signal:?}"), |ui| {
        plots::over_time(ui, scene, document, &samples, (scene.get("plot-value"), 1.0), true)
    });
}

fn place_and_type(ui: &mut Ui, scene: &Scene<'_>, signal: &mut Signal) {
    ui.selectable_value(&mut signal.output, false, scene.get("field-dx-input"));
    ui.selectable_value(&mut signal.output, true, scene.get("field-dx-output"));
    let label = ui.weak(scene.get("plot-offset"));
    ui.add(DragValue::new(&mut signal.offset).range(0..=MAX_DATA_BYTES - 1).speed(0.05)).labelled_by(label.id);
    let label = ui.weak(scene.get("plot-type"));
    let present =
        ENCODINGS.into_iter().find(|(encoding, _)| *encoding == signal.encoding).map_or("plot-bit", |(_, id)| id);
    let list = ComboBox::from_id_salt("type").selected_text(scene.get(present)).show_ui(ui, |ui| {
        ENCODINGS
            .into_iter()
            .for_each(|(encoding, id)| _ = ui.selectable_value(&mut signal.encoding, encoding, scene.get(id)));
    });
    list.response.labelled_by(label.id);
    match &mut signal.encoding {
        Encoding::Bit(bit) => {
            _ = ui
                .add(DragValue::new(bit).range(0..=7).speed(0.05))
                .labelled_by(ui.weak(scene.get("plot-bit-number")).id)
        }
        Encoding::U8 | Encoding::I8 => {}
        _ => _ = ui.checkbox(&mut signal.little_endian, scene.get("plot-little-endian")),
    }
}
