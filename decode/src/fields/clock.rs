//! The fields of a Clock Value.

use chrono::DateTime;

use super::Field;
use super::tree::{Adorn, Tree, Value};

const SECONDS_FROM_1900_TO_1970: u64 = 2_208_988_800;
/// Fewer seconds than those of 1984 count from their overflow in 2036.
const EARLIEST_SECONDS: u64 = 0x9DFF_4400;

pub(super) fn dissect(tree: &mut Tree<'_, '_>) {
    if tree.part().len() < 18 {
        return tree.malformed(0);
    }
    for (field, at) in [(Field::ClockTime, 0), (Field::ClockPrevious, 8)] {
        let Some(time) = tree.read(at..at + 8).filter(|&time| time != 0) else { continue };
        let seconds = (time >> 32) + (u64::from(time >> 32 < EARLIEST_SECONDS) << 32) - SECONDS_FROM_1900_TO_1970;
        let date = DateTime::from_timestamp(seconds as i64, (((time & 0xFFFF_FFFF) * 1_000_000_000) >> 32) as u32);
        tree.add(field, at..at + 8, Value::Number(seconds))
            .meaning(date.map(|date| date.format("%F %T%.3f").to_string()));
    }
    tree.number(Field::ClockStatus, 16..18);
    tree.malformed(18);
}
