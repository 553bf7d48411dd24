//! The fields of structured parameters: blocks that each start with their length, type and slot.

use super::Field::{self, *};
use super::tree::{Adorn, Tree, Value};

const HEADER_BYTES: usize = 4;
/// The time bases of isochronous mode count twelfths of a microsecond.
const STEPS_IN_A_MICROSECOND: f32 = 12.0;

/// Adds nothing unless the bytes from `from` on are whole blocks.
pub(super) fn dissect(tree: &mut Tree<'_, '_>, from: usize) {
    let (mut blocks, mut at) = (Vec::new(), from);
    while let Some(size) = tree.part().get(at).map(|&size| usize::from(size)).filter(|&size| size >= HEADER_BYTES) {
        blocks.push(at..at + size);
        at += size;
    }
    if at != tree.part().len() {
        return;
    }
    for bytes in blocks {
        let kind = tree.read(bytes.start + 1..bytes.start + 2).unwrap_or(0);
        tree.add(PrmBlock, bytes.clone(), Value::Number(kind));
        let mut block = tree.within(bytes);
        block.byte(PrmBlockSlot, 2);
        let end = body(&mut block, kind).unwrap_or(HEADER_BYTES);
        block.rest(PrmBlockData, end);
    }
}

/// Returns where what is known of the block ends.
fn body(tree: &mut Tree<'_, '_>, kind: u64) -> Option<usize> {
    match kind {
        0x02 => tree.sequence(HEADER_BYTES, &[(PrmCmdFunction, 1), (PrmCmdProperties, 1), (PrmCmdHold, 2)]),
        0x03 => links(tree, &[(PrmLinkInputs, 1), (PrmLinkOffset, 1), (PrmLinkLength, 1)]),
        0x04 => isochronous(tree),
        0x05 => {
            tree.bits(PrmSafetySil, 4, 0x0C);
            // A longer block has further times and checksums before its CRC.
            let end = tree.sequence(6, &[(PrmSafetySource, 2), (PrmSafetyDestination, 2), (PrmSafetyWatchdog, 2)])?;
            tree.sequence(end.max(tree.part().len() - 2), &[(PrmSafetyCrc, 2)])
        }
        0x07 => links(
            tree,
            &[(PrmLinkInputs, 1), (PrmLinkOffset, 1), (PrmLinkSlot, 1), (PrmLinkTarget, 1), (PrmLinkLength, 1)],
        ),
        0x08 => tree.add(PrmClockInterval, 4..6, Value::Number(tree.read(4..6)? * 10)).map(|_| 6),
        _ => None,
    }
}

fn links(tree: &mut Tree<'_, '_>, layout: &[(Field, usize)]) -> Option<usize> {
    let mut at = tree.sequence(HEADER_BYTES, &[(PrmBlockVersion, 1)])?;
    while at + layout.len() < tree.part().len() {
        tree.byte(PrmLinkPublisher, at);
        at = tree.children().sequence(at + 1, layout)?;
    }
    Some(at)
}

fn isochronous(tree: &mut Tree<'_, '_>) -> Option<usize> {
    tree.read(27..28)?;
    let (cycle_base, io_base) = (tree.read(5..9)?, tree.read(12..16)?);
    tree.byte(PrmBlockVersion, 4);
    tree.byte(PrmIsoApplication, 11);
    for (field, bytes, base) in [
        (PrmIsoCycle, 9..11, cycle_base),
        (PrmIsoInput, 16..18, io_base),
        (PrmIsoOutput, 18..20, io_base),
        (PrmIsoExchange, 20..24, 1),
        (PrmIsoWindow, 24..26, 1),
        (PrmIsoDelay, 26..28, 1),
    ] {
        let steps = tree.read(bytes.clone())? * base;
        tree.float(field, bytes, steps as f32 / STEPS_IN_A_MICROSECOND).meaning(Some("µs"));
    }
    Some(28)
}
