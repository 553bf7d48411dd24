//! The extended blocks of a diagnosis in words: the vendor's where a GSD file has them, or else the standard's.

use std::borrow::Cow;

use super::choices;
use super::summary::preview;
use crate::device::{Part, Slave, notification};
use crate::gsd::{Area, DiagnosisTexts, Wording};
use crate::protocol::dp::{BlockKind, Diagnosis};
use crate::protocol::dpv1::Notification;
use crate::text::{Arg, Text};

pub(super) fn name_of<'a>(
    slave: Option<&'a Slave>,
    part: impl Fn(&'a Slave) -> Option<&'a Part>,
) -> Option<Cow<'a, str>> {
    part(slave?)?.name(slave?.device())
}

fn numbered(number: usize, name: Option<Cow<'_, str>>) -> Arg {
    name.map_or(number.into(), |name| Text::new("headline-numbered").with("number", number).with("name", &*name).into())
}

/// The number of an identifier, with the name of its module if that is known.
pub(crate) fn module_label(slave: Option<&Slave>, number: usize) -> Arg {
    numbered(number, name_of(slave, |slave| slave.part_numbered(number)))
}

pub(super) fn set_bits(bytes: &[u8]) -> impl Iterator<Item = usize> {
    (0..8 * bytes.len()).filter(|bit| bytes.get(bit / 8).is_some_and(|byte| byte >> (bit % 8) & 1 != 0))
}

/// Each slot of a module status that is not in order, from 1, with its state.
pub(super) fn faulty_slots(block: &Notification<'_>) -> impl Iterator<Item = (usize, u8)> {
    let data = if block.code == Notification::MODULE_STATUS { block.data } else { &[] };
    let states = data.iter().flat_map(|byte| [0, 2, 4, 6].map(|shift| byte >> shift & 3));
    (1..).zip(states).filter(|(_, state)| *state != 0)
}

/// A module's own texts come before the device's.
fn texts_for<'a>(slave: &'a Slave, part: Option<&Part>) -> impl Iterator<Item = &'a DiagnosisTexts> + use<'a> {
    let own = part.and_then(|part| part.module(slave.device())).map(|module| &module.diagnosis);
    own.into_iter().chain(slave.device().map(|device| &device.diagnosis))
}

pub(super) fn channel_wording(slave: Option<&Slave>, module: u8, error: u8) -> Option<&Wording> {
    let mut texts = texts_for(slave?, slave?.part_numbered((module & 0x3F).into()));
    texts.find_map(|texts| texts.channels.get(&(error & 0x1F))).filter(|wording| !wording.text.is_empty())
}

/// The vendor's words for the bytes after a device block's header. Those that name no type of block were written
/// for a device with one block, so they apply to the first.
pub(super) fn vendor_wordings<'a>(
    slave: Option<&'a Slave>,
    content: &[u8],
    is_first: bool,
) -> Vec<(&'a Area, &'a Wording)> {
    let Some(slave) = slave else { return Vec::new() };
    let typed = notification(Some(slave), content).and_then(|block| {
        texts_for(slave, slave.part_in_slot(block.slot.into())).find_map(|texts| texts.areas.get(&Some(block.code)))
    });
    let areas = typed.or_else(|| slave.device().filter(|_| is_first)?.diagnosis.areas.get(&None));
    let worded = areas.into_iter().flatten().filter_map(|area| Some((area, area.read(content)?)));
    worded.filter(|(_, wording)| !wording.text.is_empty()).collect()
}

/// What the extended blocks say, each thing once.
pub(crate) fn remarks(diagnosis: &Diagnosis<'_>, slave: Option<&Slave>) -> Vec<Text> {
    let (mut all, mut modules, mut is_first) = (Vec::new(), Vec::new(), true);
    for block in diagnosis.blocks().filter(|block| !block.malformed) {
        match (block.kind, diagnosis.extended.get(block.bytes)) {
            (BlockKind::Channel, Some(&[module, channel, error])) => {
                let standard = || choices::CHANNEL_ERROR.text((error & 0x1F).into());
                let error =
                    channel_wording(slave, module, error).map_or_else(standard, |words| Text::literal(&words.text));
                let module = module_label(slave, (module & 0x3F).into());
                all.push(
                    Text::new("headline-channel")
                        .with("module", module)
                        .with("channel", channel & 0x3F)
                        .with("error", error),
                );
            }
            (BlockKind::Device, Some([_, content @ ..])) => {
                all.extend(device(slave, content, std::mem::take(&mut is_first)))
            }
            (BlockKind::Identifier, Some([_, bits @ ..])) => modules.extend(set_bits(bits)),
            _ => {}
        }
    }
    if all.is_empty() {
        all.extend(
            modules.into_iter().map(|number| Text::new("headline-module").with("module", module_label(slave, number))),
        );
    }
    all.dedup();
    all
}

fn device(slave: Option<&Slave>, content: &[u8], is_first: bool) -> Vec<Text> {
    let vendor: Vec<_> = vendor_wordings(slave, content, is_first)
        .iter()
        .map(|(_, words)| Text::new("summary-quoted").with("name", &*words.text))
        .collect();
    let raw = |data: &[u8]| {
        data.iter().any(|&byte| byte != 0).then(|| preview("headline-device", content)).into_iter().collect()
    };
    match notification(slave, content) {
        Some(block) if block.code == Notification::MODULE_STATUS => faulty_slots(&block)
            .map(|(slot, state)| {
                let slot = numbered(slot, name_of(slave, |slave| slave.part_in_slot(slot)));
                Text::new("headline-slot").with("slot", slot).with("state", choices::SLOT_STATUS.text(state.into()))
            })
            .collect(),
        Some(block) if block.is_alarm() => {
            let alarm = Text::new("headline-alarm")
                .with("alarm", choices::ALARM.text(block.code.into()))
                .with("slot", block.slot);
            let way = Some(block.specifier & 3).filter(|&way| way != 0).map(|way| choices::SPECIFIER.text(way.into()));
            std::iter::once(alarm).chain(way).chain(vendor).collect()
        }
        _ if !vendor.is_empty() => vendor,
        Some(block) if block.code == Notification::PA_STATUS && slave.is_some_and(Slave::is_pa) => {
            set_bits(block.data).take_while(|&bit| bit < 32).map(|bit| choices::PA_DIAGNOSIS.text(bit as u64)).collect()
        }
        Some(block) => raw(block.data),
        None => raw(content),
    }
}
