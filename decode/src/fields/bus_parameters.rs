//! The fields of a Siemens master's broadcast of its bus parameters.

use super::Field;
use super::tree::Tree;
use crate::protocol::BusParameters;

/// The fields after the rate's code, with their sizes.
const LAYOUT: [(Field, usize); 9] = [
    (Field::BusSlot, 2),
    (Field::BusMinTsdr, 2),
    (Field::BusMaxTsdr, 2),
    (Field::BusQuiet, 1),
    (Field::BusSetup, 1),
    (Field::BusTargetRotation, 4),
    (Field::BusGapFactor, 1),
    (Field::BusHighestAddress, 1),
    (Field::BusRetries, 1),
];

pub(super) fn dissect(tree: &mut Tree<'_, '_>, parameters: &BusParameters) {
    let start = BusParameters::OFFSET;
    tree.byte(Field::BusMaster, start);
    tree.derived(Field::BusBaud, start + 1..start + 2, parameters.baud.get() as usize);
    tree.sequence(start + 2, &LAYOUT);
}
