//! The fields of the identification and maintenance records.

use super::Field::*;
use super::tree::Tree;
use crate::text::printable;

/// The call's four bytes and the vendor's ten.
const HEADER_BYTES: usize = 14;

pub(super) fn dissect(tree: &mut Tree<'_, '_>, record: u8) {
    tree.derived(ImRecord, 2..4, record.into());
    match record {
        0 => nameplate(tree),
        1 => tree.sequence(HEADER_BYTES, &[(ImFunction, 32), (ImLocation, 22)]),
        2 => tree.sequence(HEADER_BYTES, &[(ImDate, 16)]),
        3 => tree.sequence(HEADER_BYTES, &[(ImDescriptor, 54)]),
        _ => tree.sequence(HEADER_BYTES, &[(ImSignature, 54)]),
    };
}

fn nameplate(tree: &mut Tree<'_, '_>) -> Option<usize> {
    let at = tree.sequence(HEADER_BYTES, &[(ImManufacturer, 2), (ImOrder, 20), (ImSerial, 16), (ImHardware, 2)])?;
    let &[letter, major, minor, patch] = tree.part().get(at..)?.first_chunk()?;
    tree.words(ImSoftware, at..at + 4, format!("{}{major}.{minor}.{patch}", printable(letter)));
    tree.sequence(
        at + 4,
        &[(ImRevisionCounter, 2), (ImProfile, 2), (ImProfileType, 2), (ImVersion, 2), (ImSupported, 2)],
    )
}
