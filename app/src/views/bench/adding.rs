//! The bar above the canvas, which adds and removes parts.

use egui::{Button, ScrollArea, Ui};
use pbscope_sim::draft::{Draft, Item, Master, PaDevice, Segment, Slave, UNWIRED};

use super::places::Places;
use super::{Scene, slave};
use crate::bench::Workbench;
use crate::command::BenchCommand;

/// The lowest addresses are left to masters.
const FIRST_SLAVE: u8 = 3;

pub(super) fn show(ui: &mut Ui, scene: &mut Scene<'_>, bench: &Workbench, draft: &mut Draft, selected: &mut Item) {
    ui.horizontal_wrapped(|ui| {
        ui.menu_button(scene.get("bench-add"), |ui| menu(ui, scene, draft, selected));
        let is_removable =
            *selected != Item::Bus && (draft.segments.len() > 1 || !matches!(selected, Item::Segment(_)));
        if ui.add_enabled(is_removable, Button::new(scene.get("bench-delete"))).clicked() {
            remove(draft, selected);
        }
        for (id, command, is_enabled) in
            [("bench-undo", BenchCommand::Undo, bench.can_undo()), ("bench-redo", BenchCommand::Redo, bench.can_redo())]
        {
            scene.on_click(&ui.add_enabled(is_enabled, Button::new(scene.get(id))), command);
        }
        if ui.button(scene.get("bench-tidy")).clicked() {
            Places::forget(draft);
        }
    });
}

pub(super) fn menu(ui: &mut Ui, scene: &mut Scene<'_>, draft: &mut Draft, selected: &mut Item) {
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    let segment = match *selected {
        Item::Segment(at) => Some(at as u8 + 1),
        station => draft.segment_of(station).filter(|&segment| segment != UNWIRED),
    };
    let segment = segment.unwrap_or(1);
    for (class, id) in [(1, "bench-class-1"), (2, "bench-class-2")] {
        if ui.button(scene.get(id)).clicked()
            && let Some(mut master) = draft.free_address(1).map(Master::new)
        {
            (master.class, master.segment) = (class, segment);
            Places::of(draft).pin(draft);
            *selected = Item::Master(draft.masters.len());
            draft.masters.push(master);
            draft.make_room_for_masters();
        }
    }
    ui.separator();
    let mut new = ui.button(scene.get("bench-slave")).clicked().then(|| Slave::new(0));
    ui.menu_button(scene.get("bench-from-gsd"), |ui| {
        ScrollArea::vertical().max_height(360.0).show(ui, |ui| {
            let mut blank = Slave::new(0);
            new = new.take().or(slave::choose_device(ui, scene, &mut blank).then_some(blank));
        });
    });
    for device in PaDevice::ALL {
        let name = scene.words.say(&device.label());
        if ui.button(&name).clicked() {
            new.insert(device.slave(0)).name = name;
        }
    }
    if let Some((mut slave, address)) = new.zip(draft.free_address(FIRST_SLAVE)) {
        (slave.address, slave.segment) = (address, segment);
        *selected = Item::Slave(draft.slaves.len());
        draft.slaves.push(slave);
    }
    ui.separator();
    if ui.button(scene.get("bench-segment")).clicked() {
        let mut new = Segment::default();
        new.repeater_to = Some(segment);
        *selected = Item::Segment(draft.segments.len());
        draft.segments.push(new);
    }
}

pub(super) fn remove(draft: &mut Draft, selected: &mut Item) {
    draft.remove(std::mem::take(selected));
}
