//! The properties of the bus, of a segment and of a master.

use std::time::Duration;

use pbscope_decode::text::Text;
use pbscope_decode::time::Baud;
use pbscope_sim::Forecast;
use pbscope_sim::draft::{Collisions, Control, Draft, GlobalCommand, Item, UNWIRED};

use super::form::Form;
use super::places::fitting;
use super::{Scene, forecast};
use crate::bench::Workbench;
use crate::command::BenchCommand;

const USUAL_CONTROL_PERIOD: Duration = Duration::from_secs(1);

/// Each segment's number and name.
fn segments(scene: &Scene<'_>, draft: &Draft) -> Vec<(u8, String)> {
    (1..=u8::MAX)
        .zip(0..draft.segments.len())
        .map(|(number, at)| (number, scene.title_of(Item::Segment(at), draft)))
        .collect()
}

/// Each slave's address and name.
pub(super) fn slaves(scene: &Scene<'_>, draft: &Draft) -> Vec<(u8, String)> {
    draft.slaves.iter().enumerate().map(|(at, slave)| (slave.address, scene.title_of(Item::Slave(at), draft))).collect()
}

pub(super) fn bus(form: &mut Form<'_, '_>, bench: &Workbench, draft: &mut Draft) {
    let mut rates = Baud::STANDARD.to_vec();
    rates.extend(Some(draft.baud).filter(|baud| !Baud::STANDARD.contains(baud)));
    let words = form.scene.words;
    form.choice("bench-baud", &mut draft.baud, rates.into_iter().map(|baud| (baud, words.baud(baud))));
    let (segments, forecast) = (segments(form.scene, draft), bench.checked.as_ref().ok().map(|(_, forecast)| forecast));
    let usual = |value: fn(&Forecast) -> u64| forecast.map(|forecast| value(forecast).to_string()).unwrap_or_default();
    let bus = &mut draft.bus;
    form.choice("bench-analyzer-at", &mut bus.analyzer_segment, segments);
    form.number("bench-hsa", &mut bus.highest_address, 0..=126);
    form.number("bench-gap-factor", &mut bus.gap_factor, 1..=100);
    form.typed("bench-slot-time", &mut bus.slot_bits, &usual(|forecast| forecast.slot_bits));
    form.typed("bench-idle-time", &mut bus.idle_bits, &usual(|forecast| forecast.idle_bits));
    form.typed("bench-target", &mut bus.target_rotation_bits, &usual(|forecast| forecast.target_rotation_bits));
    form.typed("bench-retries", &mut bus.retries, &usual(|forecast| forecast.retries.into()));
    let collisions = [(Collisions::Frames, "bench-collisions-frames"), (Collisions::Bits, "bench-collisions-bits")];
    form.choice("bench-collisions", &mut bus.collisions, collisions.map(|(choice, id)| (choice, words.get(id))));
    form.typed("bench-seed", &mut draft.seed, "");
    form.note(form.scene.get("bench-bus-help"));
    if let Some(forecast) = forecast {
        form.section("bench-exchanges", forecast.exchanges.len(), |form| {
            forecast::exchanges(form.ui, form.scene, draft, forecast)
        });
    }
}

pub(super) fn segment(form: &mut Form<'_, '_>, draft: &mut Draft, at: usize) {
    let own = at as u8 + 1;
    let others = segments(form.scene, draft).into_iter().filter(|(number, _)| *number != own);
    let options: Vec<_> = [(None, form.scene.get("bench-none"))]
        .into_iter()
        .chain(others.map(|(number, name)| (Some(number), name)))
        .collect();
    let Some(segment) = draft.segments.get_mut(at) else { return };
    form.text("bench-name", &mut segment.name);
    form.choice("bench-repeater-to", &mut segment.repeater_to, options);
    form.ui.radio_value(&mut draft.bus.analyzer_segment, own, form.scene.get("bench-analyzer-listens"));
}

/// What masters and slaves have in common, but for their names.
pub(super) fn station(form: &mut Form<'_, '_>, draft: &mut Draft, item: Item) {
    let Some(old) = draft.address_of(item) else { return };
    let mut new = old;
    form.typed("bench-address", &mut new, "");
    if new != old && !draft.readdress(old, new) {
        form.scene.send(BenchCommand::Refuse(Text::new("bench-taken").with("address", new)));
    }
    let options = [(UNWIRED, form.scene.get("bench-unwired"))].into_iter().chain(segments(form.scene, draft));
    let Some(fitting) = fitting(draft, item) else { return };
    form.choice("bench-wired-to", fitting.segment, options);
}

pub(super) fn master(form: &mut Form<'_, '_>, draft: &mut Draft, at: usize) {
    draft.masters.get_mut(at).into_iter().for_each(|master| form.text("bench-name", &mut master.name));
    station(form, draft, Item::Master(at));
    let slaves = slaves(form.scene, draft);
    let Some(master) = draft.masters.get_mut(at) else { return };
    let classes = [(1, "bench-class-1"), (2, "bench-class-2")].map(|(class, id)| (class, form.scene.get(id)));
    form.choice("bench-class", &mut master.class, classes);
    if master.class == 1 {
        master.reads.clear();
        form.heading("bench-controls");
        form.list(
            &mut master.controls,
            |_, control| control.command.label().to_owned(),
            |form, control| {
                form.groups(&mut control.groups);
                form.typed("bench-at", &mut control.at, "0s");
                form.typed("bench-every", &mut control.every, &form.scene.get("bench-once"));
            },
        );
        let commands = GlobalCommand::ALL.map(|command| (command, command.label().to_owned()));
        if let Some(command) = form.offer("bench-add-control", commands) {
            let mut control = Control::default();
            (control.command, control.every) = (command, Some(USUAL_CONTROL_PERIOD));
            master.controls.push(control);
        }
        return;
    }
    master.controls.clear();
    draft.slaves.iter_mut().for_each(|slave| _ = slave.master.take_if(|own| *own == master.address));
    form.typed("bench-send-timeout", &mut master.send_timeout, &form.scene.get("bench-usual"));
    form.typed("bench-interval", &mut master.interval, "1s");
    form.heading("bench-reads");
    let readable = draft
        .slaves
        .iter()
        .zip(slaves)
        .filter(|(slave, _)| !slave.blocks.is_empty() || master.reads.contains(&slave.address));
    let readable: Vec<_> = readable.map(|(_, named)| named).collect();
    if readable.is_empty() {
        form.note(form.scene.get("bench-no-devices"));
    }
    for (address, name) in readable {
        let mut is_read = master.reads.contains(&address);
        if form.ui.checkbox(&mut is_read, name).changed() {
            master.reads.retain(|&other| other != address);
            master.reads.extend(is_read.then_some(address));
        }
    }
}
