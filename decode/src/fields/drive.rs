//! The fields of PROFIdrive and PROFIsafe in a module's cyclic data.

use super::Field::{self, *};
use super::Tone;
use super::tree::{Adorn, Tree, Value};

const PKW_BYTES: usize = 8;
/// The speed that is 100 %.
const FULL_SPEED: f32 = 16384.0;

/// A word or a byte of bits that each have a name.
struct Bits {
    whole: Field,
    each: Field,
    /// Those that are in force when they are clear.
    inverted: u64,
    alarming: u64,
}

const CONTROL: Bits = Bits { whole: DriveControl, each: DriveCommand, inverted: 0x0026, alarming: 0 };
const STATUS: Bits = Bits { whole: DriveStatus, each: DriveState, inverted: 0x0030, alarming: 0x0088 };
const SAFETY_CONTROL: Bits = Bits { whole: SafetyControl, each: SafetyCommand, inverted: 0, alarming: 0x12 };
const SAFETY_STATUS: Bits = Bits { whole: SafetyStatus, each: SafetyState, inverted: 0, alarming: 0x1E };

impl Bits {
    fn add(&self, tree: &mut Tree<'_, '_>, at: usize, size: usize) {
        let Some(word) = tree.read(at..at + size) else { return };
        tree.number(self.whole, at..at + size);
        for bit in (0..8 * size).filter(|bit| (word ^ self.inverted) >> bit & 1 != 0) {
            let tone = if self.alarming >> bit & 1 != 0 { Tone::Warning } else { Tone::Normal };
            tree.children()
                .masked(self.each, at + size - 1 - bit / 8, 1 << (bit % 8), Value::Number(bit as u64))
                .toned(tone);
        }
    }
}

pub(super) fn drive(tree: &mut Tree<'_, '_>, has_pkw: bool, output: bool) {
    let at = if has_pkw { PKW_BYTES } else { 0 };
    if output { CONTROL } else { STATUS }.add(tree, at, 2);
    if let Some(speed) = tree.read(at + 2..at + 4) {
        tree.float(DriveSpeed, at + 2..at + 4, f32::from(speed as i16) * 100.0 / FULL_SPEED).meaning(Some("%"));
    }
    if let Some(key) = tree.read(0..2).filter(|_| has_pkw && tree.part().len() >= PKW_BYTES) {
        let tone = if !output && key >> 12 == 7 { Tone::Warning } else { Tone::Normal };
        tree.bits(if output { PkwTask } else { PkwReply }, 0, 0xF0).toned(tone);
        if key >> 12 != 0 {
            tree.children().add(PkwParameter, 0..2, Value::Number(key & 0x07FF));
            tree.children().sequence(2, &[(PkwIndex, 2), (PkwValue, 4)]);
        }
    }
}

pub(super) fn safety(tree: &mut Tree<'_, '_>, trailer: usize, output: bool) {
    if let Some(at) = tree.part().len().checked_sub(trailer) {
        if output { SAFETY_CONTROL } else { SAFETY_STATUS }.add(tree, at, 1);
        tree.rest(SafetyCrc, at + 1);
    }
}
