//! The fields of a Slave_Diag reply.

use super::tree::{FlagBit, Tree};
use super::{Field, Tone};
use crate::protocol::dp::{BlockKind, Diagnosis};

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

pub(super) fn dissect(tree: &mut Tree<'_, '_>, first_diagnosis: bool) {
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
        block_content(&mut tree.within(bytes), block.kind);
    }
}

fn block_content(tree: &mut Tree<'_, '_>, kind: BlockKind) {
    if kind == BlockKind::Channel {
        tree.bits(Field::DiagChannelModule, 0, 0x3F);
        tree.bits(Field::DiagChannelDirection, 1, 0xC0);
        tree.bits(Field::DiagChannelNumber, 1, 0x3F);
        tree.bits(Field::DiagChannelWidth, 2, 0xE0);
        tree.bits(Field::DiagChannelError, 2, 0x1F);
        return;
    }
    tree.bits(Field::DiagBlockLength, 0, 0x3F);
    if kind == BlockKind::Device {
        tree.each_byte(Field::DiagDeviceByte, 1);
    } else {
        tree.set_bits(Field::DiagModule, 1, 0);
    }
}
