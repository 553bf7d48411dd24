//! The fields of a Slave_Diag reply.

use super::remarks::{channel_wording, faulty_slots, name_of, vendor_wordings};
use super::tree::{Adorn, FlagBit, Tree, Value};
use super::{Field, Tone};
use crate::device::{Slave, notification};
use crate::gsd::Wording;
use crate::protocol::dp::{BlockKind, Diagnosis};
use crate::protocol::dpv1::Notification;

/// The flags of the three status bytes.
pub(super) const STATUS: [(Field, &[FlagBit]); 3] = [
    (
        Field::DiagStatus1,
        &[
            (Field::DiagNonExistent, 0x01, Tone::Warning),
            (Field::DiagNotReady, 0x02, Tone::Notable),
            (Field::DiagCfgFault, 0x04, Tone::Error),
            (Field::DiagExtDiag, 0x08, Tone::Warning),
            (Field::DiagNotSupported, 0x10, Tone::Error),
            (Field::DiagInvalidResponse, 0x20, Tone::Warning),
            (Field::DiagPrmFault, 0x40, Tone::Error),
            (Field::DiagMasterLock, 0x80, Tone::Warning),
        ],
    ),
    (
        Field::DiagStatus2,
        &[
            (Field::DiagPrmReq, 0x01, Tone::Notable),
            (Field::DiagStatDiag, 0x02, Tone::Notable),
            (Field::DiagAlwaysOne, 0x04, Tone::Normal),
            (Field::DiagWdOn, 0x08, Tone::Normal),
            (Field::DiagFreezeMode, 0x10, Tone::Notable),
            (Field::DiagSyncMode, 0x20, Tone::Notable),
            (Field::DiagDeactivated, 0x80, Tone::Notable),
        ],
    ),
    (Field::DiagStatus3, &[(Field::DiagOverflow, 0x80, Tone::Warning)]),
];

/// The status bits by which a slave rejects its start-up.
pub(super) const REJECTIONS: u32 = Diagnosis::CFG_FAULT | Diagnosis::PRM_FAULT | Diagnosis::NOT_SUPPORTED;

pub(super) fn dissect<'a>(tree: &mut Tree<'a, '_>, slave: Option<&'a Slave>, first_diagnosis: bool) {
    let Some(diagnosis) = Diagnosis::parse(tree.part()) else { return tree.malformed(0) };
    let left_over = first_diagnosis && diagnosis.has(REJECTIONS);
    tree.mark(Field::DiagLeftOver, left_over, Tone::Notable);
    for (at, (byte, flags)) in STATUS.into_iter().enumerate() {
        tree.byte(byte, at);
        let mut bits = tree.children();
        for &(field, mask, tone) in flags {
            bits.flags(at, &[(field, mask, if left_over && tone == Tone::Error { Tone::Notable } else { tone })]);
        }
        bits.reserved(at, !flags.iter().fold(0, |used, (_, mask, _)| used | mask));
    }
    tree.byte(Field::DiagMaster, 3);
    tree.number(Field::DiagIdent, 4..6);

    // Without Ext_Diag the blocks are status only.
    let tone = if diagnosis.has(Diagnosis::EXT_DIAG) { Tone::Warning } else { Tone::Normal };
    let mut is_first = true;
    for block in diagnosis.blocks() {
        let bytes = Diagnosis::STANDARD_BYTES + block.bytes.start..Diagnosis::STANDARD_BYTES + block.bytes.end;
        let field = match block.kind {
            _ if block.malformed => return tree.malformed(bytes.start),
            BlockKind::Device => Field::DiagDevice,
            BlockKind::Identifier => Field::DiagIdentifier,
            BlockKind::Channel => Field::DiagChannel,
            BlockKind::Revision => {
                tree.bits(Field::DiagRevision, bytes.start, 0x3F);
                continue;
            }
        };
        if let Some(node) = tree.bytes(field, bytes.clone()) {
            node.tone = tone;
        }
        let mut content = tree.within(bytes);
        match block.kind {
            BlockKind::Channel => channel(&mut content, slave, tone),
            BlockKind::Device => device(&mut content, slave, std::mem::take(&mut is_first), tone),
            _ => identifiers(&mut content, slave),
        }
    }
}

fn wording<'a>(tree: &mut Tree<'a, '_>, bytes: std::ops::Range<usize>, wording: &'a Wording, tone: Tone) {
    tree.words(Field::DiagText, bytes.clone(), wording.text.as_str()).toned(tone);
    tree.children().words(Field::DiagHelp, bytes, wording.help.as_str());
}

fn channel<'a>(tree: &mut Tree<'a, '_>, slave: Option<&'a Slave>, tone: Tone) {
    let &[module, _, error] = tree.part() else { return };
    channel_wording(slave, module, error).into_iter().for_each(|words| wording(tree, 2..3, words, tone));
    tree.bits(Field::DiagChannelModule, 0, 0x3F)
        .meaning(name_of(slave, |slave| slave.part_numbered((module & 0x3F).into())));
    tree.bits(Field::DiagChannelDirection, 1, 0xC0);
    tree.bits(Field::DiagChannelNumber, 1, 0x3F);
    tree.bits(Field::DiagChannelWidth, 2, 0xE0);
    tree.bits(Field::DiagChannelError, 2, 0x1F);
}

fn identifiers<'a>(tree: &mut Tree<'a, '_>, slave: Option<&'a Slave>) {
    tree.bits(Field::DiagBlockLength, 0, 0x3F);
    for number in super::remarks::set_bits(tree.part().get(1..).unwrap_or_default()) {
        tree.masked(Field::DiagModule, 1 + number / 8, 1 << (number % 8), Value::Number(number as u64))
            .meaning(name_of(slave, |slave| slave.part_numbered(number)));
    }
}

fn device<'a>(tree: &mut Tree<'a, '_>, slave: Option<&'a Slave>, is_first: bool, tone: Tone) {
    let content = tree.part().get(1..).unwrap_or_default();
    for (area, words) in vendor_wordings(slave, content, is_first) {
        wording(tree, 1 + usize::from(area.bits.start() / 8)..2 + usize::from(area.bits.end() / 8), words, tone);
    }
    tree.bits(Field::DiagBlockLength, 0, 0x3F);
    if let Some(block) = notification(slave, content) {
        tree.byte(if block.is_alarm() { Field::DiagAlarm } else { Field::DiagStatus }, 1);
        tree.byte(Field::DiagSlot, 2);
        tree.bits(Field::DiagSpecifier, 3, 0x03);
        if block.is_alarm() {
            tree.bits(Field::DiagAddAck, 3, 0x04);
            tree.bits(Field::DiagSequence, 3, 0xF8);
        }
        for (slot, state) in faulty_slots(&block) {
            tree.masked(
                Field::DiagSlotStatus,
                4 + (slot - 1) / 4,
                3 << ((slot - 1) % 4 * 2),
                Value::Number(state.into()),
            )
            .indexed(slot)
            .toned(tone)
            .meaning(name_of(slave, |slave| slave.part_in_slot(slot)));
        }
        if block.code == Notification::PA_STATUS && slave.is_some_and(Slave::is_pa) {
            super::pa::diagnosis(&mut tree.group(Field::Pa, 4..tree.part().len()));
        }
    }
    tree.each_byte(Field::DiagDeviceByte, 1);
}
