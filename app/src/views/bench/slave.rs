//! The properties of a slave, by hand or from a GSD file.

use egui::Ui;
use pbscope_decode::gsd::{Device, Module};
use pbscope_decode::protocol::dp;
use pbscope_decode::text::Text;
use pbscope_sim::draft::{Draft, Item, Record, Slave};

use super::form::Form;
use super::{Scene, blocks, signals};
use crate::command::DeviceCommand;

/// Lists the library's devices. Returns whether the slave has been made one of them.
pub(super) fn choose_device(ui: &mut Ui, scene: &mut Scene<'_>, slave: &mut Slave) -> bool {
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    scene.button(ui, "action-gsd", DeviceCommand::ShowLibrary);
    let mut is_chosen = false;
    for entry in scene.devices.library.entries() {
        if ui.button(format!("{}  ({})", entry.model, entry.name)).clicked()
            && let Ok(device) = entry.device()
        {
            slave.blocks.clear();
            slave.take_device(device, &device.default_modules());
            slave.name.clone_from(&entry.model);
            is_chosen = true;
        }
    }
    is_chosen
}

pub(super) fn properties(form: &mut Form<'_, '_>, draft: &mut Draft, at: usize) {
    draft.slaves.get_mut(at).into_iter().for_each(|slave| form.text("bench-name", &mut slave.name));
    super::properties::station(form, draft, Item::Slave(at));
    let masters = draft.masters.iter().enumerate().filter(|(_, master)| master.class == 1);
    let masters = masters.map(|(at, master)| (Some(master.address), form.scene.title_of(Item::Master(at), draft)));
    let masters: Vec<_> = masters.chain([(None, form.scene.get("bench-none"))]).collect();
    let old = draft.slaves.get(at).and_then(|slave| draft.master_of(slave));
    let (Some(slave), mut new) = (draft.slaves.get_mut(at), old) else { return };
    form.choice("bench-master", &mut new, masters);
    if new != old {
        (slave.master, slave.cyclic) = (new, new.is_some());
    }
    make(form, slave);
    form.typed("bench-watchdog", &mut slave.watchdog, &form.scene.get("bench-off"));
    form.typed("bench-reply-time", &mut slave.reply_bits, "11");
    lists(form, slave);
}

pub(super) fn sizes(slave: &Slave) -> Text {
    let (inputs, outputs) = dp::io_bytes(&slave.config);
    Text::new("bench-sizes").with("inputs", inputs).with("outputs", outputs)
}

fn make(form: &mut Form<'_, '_>, slave: &mut Slave) {
    let (mut ident, old_config) = (Some(slave.ident), slave.config.clone());
    form.ident("bench-ident", &mut ident, "");
    slave.ident = ident.unwrap_or(slave.ident);
    form.typed("bench-config", &mut slave.config, "");
    if slave.config != old_config {
        slave.drop_spare_signals();
    }
    let sizes = form.scene.words.say(&sizes(slave));
    form.row("bench-cyclic-data", |ui, _, _| ui.weak(sizes));
    form.typed("bench-user-parameters", &mut slave.user_parameters, "");
}

fn lists(form: &mut Form<'_, '_>, slave: &mut Slave) {
    form.section("bench-gsd", 0, |form| {
        form.ui.menu_button(form.scene.get("bench-choose-device"), |ui| {
            egui::ScrollArea::vertical().max_height(360.0).show(ui, |ui| choose_device(ui, form.scene, slave));
        });
        let entries = form.scene.devices.library.entries().iter().filter(|entry| entry.ident == slave.ident);
        let mut devices = entries.filter_map(|entry| entry.device().ok());
        match devices.find_map(|device| Some((device, device.modules_in(&slave.config, &slave.user_parameters)?))) {
            Some((device, plugged)) => modules(form, slave, device, plugged),
            None => form.note(form.scene.get("bench-no-gsd")),
        }
    });
    let (inputs, outputs) = dp::io_bytes(&slave.config);
    if slave.blocks.is_empty() {
        form.section("bench-inputs", slave.inputs.len(), |form| signals::list(form, &mut slave.inputs, inputs));
    }
    form.section("bench-outputs", slave.outputs.len(), |form| signals::list(form, &mut slave.outputs, outputs));
    form.section("bench-sync-freeze", 0, |form| {
        form.switch("bench-sync", &mut slave.sync);
        form.switch("bench-freeze", &mut slave.freeze);
        form.groups(&mut slave.groups);
    });
    form.section("bench-dpv1", slave.records.len(), |form| acyclic(form, slave));
    form.section("bench-blocks", slave.blocks.len(), |form| blocks::directory(form, slave));
    let differences = usize::from(slave.expected_ident.is_some()) + usize::from(slave.expected_config.is_some());
    form.section("bench-project", differences, |form| {
        let same = form.scene.get("bench-same");
        form.ident("bench-expected-ident", &mut slave.expected_ident, &same);
        form.typed("bench-expected-config", &mut slave.expected_config, &same);
    });
}

fn modules<'d>(form: &mut Form<'_, '_>, slave: &mut Slave, device: &'d Device, mut plugged: Vec<&'d Module>) {
    // Modules with the same bytes cannot be told apart but by what the user has chosen.
    let id = form.ui.scope_id().with("modules");
    let names: Vec<String> = form.ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let chosen: Vec<_> =
        names.iter().filter_map(|name| device.modules.iter().find(|module| module.name == *name)).collect();
    if chosen.iter().flat_map(|module| &module.config).eq(&slave.config) {
        plugged = chosen;
    }
    let count = plugged.len();
    form.note(format!("{} {}", device.vendor, device.model));
    form.list(&mut plugged, |_, module| module.name.clone(), |_, _| {});
    plugged.extend(form.offer("bench-add-module", device.modules.iter().map(|module| (module, module.name.clone()))));
    if plugged.len() != count {
        let names: Vec<_> = plugged.iter().map(|module| module.name.clone()).collect();
        form.ui.data_mut(|data| data.insert_temp(id, names));
        slave.take_device(device, &plugged);
    }
}

fn acyclic(form: &mut Form<'_, '_>, slave: &mut Slave) {
    form.switch("bench-ms1", &mut slave.ms1);
    form.number("bench-connections", &mut slave.ms2_connections, 0..=49);
    form.typed("bench-response-time", &mut slave.response_time, "0s");
    form.list(
        &mut slave.records,
        |scene, _| scene.get("bench-record"),
        |form, record| {
            form.place(&mut record.slot, &mut record.index, 255);
            form.typed("bench-data", &mut record.data, "");
            form.switch("bench-read-only", &mut record.read_only);
        },
    );
    if form.ui.button(form.scene.get("bench-add-record")).clicked() {
        let mut record = Record::default();
        (record.index, record.data) = (slave.records.len() as u8, vec![0, 0]);
        slave.records.push(record);
    }
}
