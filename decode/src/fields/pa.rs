//! The fields of the PA profile: values with their status, the directory, and the parameters of blocks.

use super::Field::{self, *};
use super::Tone;
use super::tree::{Adorn, Tree, Value};
use crate::protocol::pa::{self, DataType, Directory, DirectoryHeader};

pub(super) fn record(tree: &mut Tree<'_, '_>, directory: &Directory, place: (u8, u8)) {
    let (all, data) = (tree.all(), tree.part());
    if DirectoryHeader::is(place, data) {
        let mut tree = tree.group(Pa, all);
        for (at, name) in DirectoryHeader::NAMES.into_iter().enumerate() {
            tree.number(PaNumber, 2 * at..2 * at + 2).named(name);
        }
    } else if directory.holds(place, data) {
        let mut tree = tree.group(Pa, all);
        for (at, &[first, second, high, low]) in data.as_chunks().0.iter().enumerate() {
            let numbers = format!("{first} / {second} / {}", u16::from_be_bytes([high, low]));
            tree.bytes(PaEntry, 4 * at..4 * at + 4).meaning(Some(numbers)).indexed(at + 1);
        }
    } else if let Some(block) = directory.block_at(place) {
        let mut tree = tree.group(Pa, all);
        tree.words(PaBlock, 0..0, block.type_name());
        tree.derived(PaRelativeIndex, 0..0, block.relative_index(place).unwrap_or(0).into());
        // A size that does not fit shows that the block is not the standard one here.
        if let Some(known) =
            block.parameter(place).filter(|known| data.is_empty() || known.data_type.size() == data.len())
        {
            tree.words(PaParameter, 0..0, known.name);
            value(&mut tree, known.name, known.data_type, block.unit_of(known.name), true);
        }
    }
}

/// The tree's part is the value. Only one that is `sure` to be the profile's raises an alarm.
pub(super) fn value(
    tree: &mut Tree<'_, '_>,
    name: &'static str,
    data_type: DataType,
    unit: Option<&'static str>,
    sure: bool,
) {
    if tree.part().len() != data_type.size() {
        return;
    }
    let float = |tree: &mut Tree<'_, '_>, at: usize, name: &'static str, unit: Option<&'static str>| {
        let bits = tree.read(at..at + 4).unwrap_or(0) as u32;
        tree.add(PaValue, at..at + 4, Value::Float(bits)).named(name).meaning(unit);
    };
    let symbol = |tree: &Tree<'_, '_>, at: usize| pa::unit_symbol(tree.read(at..at + 2)? as u16);
    match data_type {
        DataType::Octets(_) => _ = tree.rest(PaBytes, 0).named(name),
        DataType::Text(_) => _ = tree.text(PaText, tree.all()).named(name),
        DataType::Unsigned(_) => _ = tree.number(PaNumber, tree.all()).named(name),
        DataType::Float => float(tree, 0, name, unit),
        DataType::Unit => {
            _ = {
                let symbol = symbol(tree, 0);
                tree.number(PaUnit, 0..2).meaning(symbol)
            }
        }
        DataType::Analog => {
            float(tree, 0, name, unit);
            status(tree, 4, sure);
        }
        DataType::Discrete => {
            tree.byte(PaNumber, 0).named(name);
            status(tree, 1, sure);
        }
        DataType::Range | DataType::Scale => {
            let unit = symbol(tree, 8);
            float(tree, 0, "EU_at_100%", unit);
            float(tree, 4, "EU_at_0%", unit);
            tree.number(PaUnit, 8..10).meaning(unit);
            if let Some(&places) = tree.part().get(10) {
                tree.add(PaNumber, 10..11, Value::Signed(places.cast_signed().into())).named("Decimal_Point");
            }
        }
        DataType::Mode => modes(tree, 0, name),
        DataType::Modes => {
            ["Actual", "Permitted", "Normal"].into_iter().enumerate().for_each(|(at, name)| modes(tree, at, name))
        }
        DataType::BlockObject => block_object(tree),
        DataType::Simulation => {
            float(tree, 1, "Simulate_Value", unit);
            status(tree, 0, false);
            tree.byte(PaNumber, 5).named("Simulate_Enabled");
        }
        DataType::Diagnosis => diagnosis(tree),
    }
}

pub(super) fn status_tone(status: u8) -> Tone {
    match pa::quality(status) {
        pa::BAD => Tone::Warning,
        pa::UNCERTAIN => Tone::Notable,
        _ => Tone::Normal,
    }
}

fn status(tree: &mut Tree<'_, '_>, at: usize, sure: bool) {
    let Some(&status) = tree.part().get(at) else { return };
    tree.masked(PaStatus, at, 0xFC, Value::Number((status & 0xFC).into())).toned(if sure {
        status_tone(status)
    } else {
        Tone::Normal
    });
    tree.children().bits(PaQuality, at, 0xC0);
    tree.children().bits(PaLimit, at, 0x03);
}

fn modes(tree: &mut Tree<'_, '_>, at: usize, name: &'static str) {
    let byte = tree.part().get(at).copied().unwrap_or(0);
    for bit in (0..8u8).rev().filter(|bit| byte >> bit & 1 != 0) {
        tree.masked(PaMode, at, 1 << bit, Value::Number(bit.into())).named(name);
    }
}

fn block_object(tree: &mut Tree<'_, '_>) {
    let elements: [(&str, Field, _); 7] = [
        ("Block_Object", PaNumber, 1..2),
        ("Parent_Class", PaNumber, 2..3),
        ("Class", PaNumber, 3..4),
        ("Profile", PaBytes, 10..12),
        ("Profile_Revision", PaBytes, 12..14),
        ("Number_of_Parameters", PaNumber, 15..17),
        ("Address_of_View_1", PaBytes, 17..19),
    ];
    for (name, field, bytes) in elements {
        if field == PaBytes { tree.bytes(field, bytes) } else { tree.number(field, bytes) }.named(name);
    }
}

/// The tree's part starts with the four bytes of DIAGNOSIS.
pub(super) fn diagnosis(tree: &mut Tree<'_, '_>) {
    tree.beside(0..tree.part().len().min(4)).set_bits(PaDiagnosis, 0, 0);
}
