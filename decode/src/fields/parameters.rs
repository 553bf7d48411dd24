//! The fields of a Set_Prm request.

use super::Field::{self, *};
use super::Tone;
use super::Tone::Normal;
use super::tree::{Adorn, Tree, Value};
use crate::device::{Part, Slave};
use crate::gsd::{Device, ParameterPart, SettingType};
use crate::protocol::dp::Parameters;

/// The flags of the three user bytes that a DP-V1 slave reads as its status.
const DPV1_STATUS: [&[(Field, u8)]; 3] = [
    &[(PrmDpv1Enable, 0x80), (PrmFailSafe, 0x40), (PrmPublisher, 0x20), (PrmWdBase, 0x04)],
    &[
        (PrmPullPlugAlarm, 0x80),
        (PrmProcessAlarm, 0x40),
        (PrmDiagnosticAlarm, 0x20),
        (PrmVendorAlarm, 0x10),
        (PrmStatusAlarm, 0x08),
        (PrmUpdateAlarm, 0x04),
        (PrmCheckCfgMode, 0x01),
    ],
    &[(PrmCommand, 0x80), (PrmIsochronous, 0x10), (PrmStructure, 0x08)],
];

pub(super) fn dissect<'a>(tree: &mut Tree<'a, '_>, slave: Option<&'a Slave>) {
    let Some(parameters) = Parameters::parse(tree.part()) else { return tree.malformed(0) };
    tree.byte(PrmStatus, 0);
    let mut status = tree.children();
    status.bits(PrmAccess, 0, 0xC0);
    let flags = [(PrmLock, 0x80), (PrmUnlock, 0x40), (PrmSync, 0x20), (PrmFreeze, 0x10), (PrmWdOn, 0x08)];
    status.flags(0, &flags.map(|(field, mask)| (field, mask, Normal)));
    status.reserved(0, 0x07);

    let device = slave.and_then(Slave::device).filter(|device| device.ident == parameters.ident);
    let other = parameters.other_watchdog_ms().filter(|_| device.is_none());
    for (field, time) in [(PrmWatchdog, watchdog_ms(&parameters, device)), (PrmOtherWatchdog, other)] {
        if let Some(ms) = time {
            tree.add(field, 1..3, Value::Number(ms.into()));
        }
    }
    tree.byte(PrmWdFact1, 1);
    tree.byte(PrmWdFact2, 2);
    tree.byte(PrmMinTsdr, 3);
    tree.number(PrmIdent, 4..6);
    tree.byte(PrmGroups, 6);
    tree.within(6..7).set_bits(PrmGroup, 0, 1);

    let user = Parameters::STANDARD_BYTES;
    if let Some((slave, device)) = slave.zip(device) {
        settings(tree, device, &device.parameters, parameters.user, Some(user));
        let are_known = slave.facts.identity.parameters.as_deref() == Some(parameters.user);
        for (part, bytes) in
            slave.parts().iter().filter(|_| are_known).filter_map(|part| Some((part, part.parameters.clone()?)))
        {
            tree.bytes(PrmModule, user + bytes.start..user + bytes.end)
                .indexed(part.number)
                .adorn(|node| node.name = part.name(Some(device)));
            module_settings(&mut tree.children(), device, part, parameters.user, Some(user));
        }
    }
    if matches!(parameters.user, [_, _, third, ..] if third & 0x08 != 0) {
        super::structured::dissect(tree, user + 3);
    }
    tree.rest(PrmUser, user);
    tree.children().each_byte(PrmUserByte, user);
    if tree.bytes(PrmDpv1, user..user + 3).is_some() {
        let mut status = tree.within(user..user + 3);
        for (at, flags) in DPV1_STATUS.into_iter().enumerate() {
            flags.iter().for_each(|&(field, mask)| status.flags(at, &[(field, mask, Normal)]));
        }
        status.bits(PrmAlarmMode, 2, 0x07);
    }
}

/// Only a GSD file tells for sure whether the first user byte can choose steps of 1 ms.
pub(crate) fn watchdog_ms(parameters: &Parameters<'_>, device: Option<&Device>) -> Option<u32> {
    let readings = parameters.watchdog_ms().into_iter().chain(parameters.other_watchdog_ms());
    match device {
        Some(device) if device.has("WD_Base_1ms_supp") => readings.min(),
        _ => parameters.watchdog_ms(),
    }
}

/// `user_at` is where the user parameters stand in the tree's part, if they do.
pub(super) fn module_settings<'a>(
    tree: &mut Tree<'a, '_>,
    device: &'a Device,
    part: &Part,
    user: &[u8],
    user_at: Option<usize>,
) {
    let Some((module, bytes)) = part.module(Some(device)).zip(part.parameters.clone()) else { return };
    let mut at = bytes.start;
    for layout in module.parameter_parts() {
        settings(tree, device, layout, user.get(at..bytes.end).unwrap_or_default(), user_at.map(|start| start + at));
        at += layout.constant.len();
    }
}

fn settings<'a>(tree: &mut Tree<'a, '_>, device: &'a Device, layout: &ParameterPart, bytes: &[u8], at: Option<usize>) {
    for (offset, setting, value) in layout.read(&device.settings, bytes) {
        let mask = if let (SettingType::Bits(mask), Some(_)) = (setting.stored, at) { Some(mask) } else { None };
        tree.add(PrmSetting, at.map_or(0..0, |at| setting.bytes(at + offset)), Value::Signed(value))
            .named(setting.name.as_str())
            .meaning(setting.texts.get(&value).map(String::as_str))
            .toned(if setting.allows(value) { Normal } else { Tone::Notable })
            .adorn(|node| node.mask = mask);
    }
}
