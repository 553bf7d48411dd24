//! The fields of a Set_Prm request.

use super::Field::{self, *};
use super::Tone::Normal;
use super::tree::{Tree, Value};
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

pub(super) fn dissect(tree: &mut Tree<'_, '_>) {
    let Some(parameters) = Parameters::parse(tree.part()) else { return tree.malformed(0) };
    tree.byte(PrmStatus, 0);
    let mut status = tree.children();
    status.bits(PrmAccess, 0, 0xC0);
    let flags = [(PrmLock, 0x80), (PrmUnlock, 0x40), (PrmSync, 0x20), (PrmFreeze, 0x10), (PrmWdOn, 0x08)];
    status.flags(0, &flags.map(|(field, mask)| (field, mask, Normal)));
    status.reserved(0, 0x07);

    for (field, time) in [(PrmWatchdog, parameters.watchdog_ms()), (PrmOtherWatchdog, parameters.other_watchdog_ms())] {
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
