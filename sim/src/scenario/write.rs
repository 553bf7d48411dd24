//! Writes a draft as a change to the text that it came from, so that comments and notation stay.

use std::path::Path;

use serde::Serialize;
use toml_edit::ser::Error;
use toml_edit::{ArrayOfTables, DocumentMut, Item, Table, Value};

use super::{Source, read};
use crate::draft::{Bus, Draft, Fault, FaultKind, Master, Segment, Slave};

const HEX_KEYS: [&str; 6] = ["ident", "expected_ident", "config", "expected_config", "user_parameters", "data"];
/// The keys that others are filled in from.
const MODEL_KEYS: [&str; 3] = ["gsd", "modules", "pa"];
/// An entry that differs in more keys is a new one, and does not get the comments of one that has gone.
const MOST_CHANGED_KEYS: usize = 3;

pub(super) fn write(draft: &Draft, source: &Source, path: &Path) -> Result<String, Error> {
    if let Some((old, document)) = source.scenario().ok().zip(source.text.parse::<DocumentMut>().ok()) {
        // A GSD file may be out of reach from the new place, or may fill in a key that the draft has cleared.
        for dropped in [&[], &MODEL_KEYS[..2], &MODEL_KEYS] {
            let text = Writer { dropped }.change(document.clone(), Some(old.draft()), draft)?;
            if read::read(&text, path).is_ok_and(|written| written.draft() == draft) {
                return Ok(text);
            }
        }
    }
    Writer { dropped: &MODEL_KEYS }.change(DocumentMut::new(), None, draft)
}

/// A part of a draft that stands in a table of its own.
trait Entry: Serialize + PartialEq + Sized {
    /// The keys that are written even if they are as in [`Entry::blank`].
    const REQUIRED: &[&str];

    fn blank() -> Self;

    /// Whether the two are the same part before and after a change.
    fn is(&self, _other: &Self) -> bool {
        false
    }
}

impl Entry for Bus {
    const REQUIRED: &[&str] = &[];

    fn blank() -> Self {
        Self::default()
    }
}

impl Entry for Segment {
    const REQUIRED: &[&str] = &[];

    fn blank() -> Self {
        Self::default()
    }
}

impl Entry for Master {
    const REQUIRED: &[&str] = &["address"];

    fn blank() -> Self {
        Self::default()
    }

    fn is(&self, other: &Self) -> bool {
        self.address == other.address
    }
}

impl Entry for Slave {
    const REQUIRED: &[&str] = &["address", "ident", "config"];

    fn blank() -> Self {
        Self::default()
    }

    fn is(&self, other: &Self) -> bool {
        self.address == other.address
    }
}

impl Entry for Fault {
    const REQUIRED: &[&str] = &["kind"];

    fn blank() -> Self {
        Self::new(FaultKind::Unplug, None)
    }

    fn is(&self, other: &Self) -> bool {
        (self.kind, self.station) == (other.kind, other.station)
    }
}

struct Writer {
    /// The keys to write out in full.
    dropped: &'static [&'static str],
}

impl Writer {
    fn change(&self, mut document: DocumentMut, old: Option<&Draft>, new: &Draft) -> Result<String, Error> {
        let (before, now) = (old.map(keys).transpose()?, keys(new)?);
        for key in ["version", "baud", "seed"] {
            if before.as_ref().is_none_or(|before| differs(before, &now, key)) {
                set(&mut document, key, now.get(key));
            }
        }
        let bus = document.remove("bus").and_then(|bus| bus.into_table().ok());
        let mut bus = self.table(old.map(|old| &old.bus).zip(bus), &new.bus)?;
        bus.set_implicit(bus.decor().prefix().is_none());
        document.insert("bus", Item::Table(bus));
        if new.segments != [Segment::default()] || document.contains_key("segment") {
            self.list(&mut document, "segment", old.map(|old| &*old.segments), &new.segments)?;
        }
        self.list(&mut document, "master", old.map(|old| &*old.masters), &new.masters)?;
        self.list(&mut document, "slave", old.map(|old| &*old.slaves), &new.slaves)?;
        self.list(&mut document, "fault", old.map(|old| &*old.faults), &new.faults)?;
        Ok(document.to_string())
    }

    fn list<T: Entry>(&self, document: &mut Table, key: &str, old: Option<&[T]>, new: &[T]) -> Result<(), Error> {
        let tables = document.remove(key).and_then(|list| list.into_array_of_tables().ok()).unwrap_or_default();
        let mut old: Vec<_> = old.unwrap_or_default().iter().zip(tables).map(Some).collect();
        let mut origins: Vec<_> = new.iter().map(|_| None).collect();
        let likenesses: [fn(&T, &T) -> bool; 2] = [T::eq, T::is];
        for is_like in likenesses {
            for (entry, origin) in new.iter().zip(&mut origins).filter(|(_, origin)| origin.is_none()) {
                *origin = old.iter_mut().find_map(|candidate| candidate.take_if(|(before, _)| is_like(before, entry)));
            }
        }
        // One whose address has changed is the one that it differs least from.
        for (entry, origin) in new.iter().zip(&mut origins).filter(|(_, origin)| origin.is_none()) {
            let distance = |before: &T| {
                let (before, now) = keys(before).ok().zip(keys(entry).ok())?;
                Some(now.iter().filter(|(key, _)| differs(&before, &now, key)).count())
                    .filter(|&keys| keys <= MOST_CHANGED_KEYS)
            };
            let near = old.iter_mut().filter_map(|candidate| Some((distance(candidate.as_ref()?.0)?, candidate)));
            *origin = near.min_by_key(|(distance, _)| *distance).and_then(|(_, candidate)| candidate.take());
        }
        let tables = new.iter().zip(origins).map(|(entry, origin)| self.table(origin, entry));
        document.insert(key, Item::ArrayOfTables(tables.collect::<Result<ArrayOfTables, _>>()?));
        Ok(())
    }

    fn table<T: Entry>(&self, origin: Option<(&T, Table)>, new: &T) -> Result<Table, Error> {
        let (blank, now) = (keys(&T::blank())?, keys(new)?);
        let before = origin.as_ref().map(|(before, _)| keys(before)).transpose()?;
        let mut table = origin.map(|(_, table)| table).unwrap_or_default();
        table.set_dotted(false);
        table.retain(|key, _| !self.dropped.contains(&key));
        let has_model = MODEL_KEYS.iter().any(|key| table.contains_key(key));
        for (key, _) in now.iter().chain(before.iter().flatten()) {
            let is_needed = differs(&blank, &now, key) || T::REQUIRED.contains(&key);
            let has_changed = before.as_ref().is_none_or(|before| differs(before, &now, key));
            if has_changed || is_needed && !has_model && !table.contains_key(key) {
                set(&mut table, key, now.get(key).filter(|_| is_needed || has_model));
            }
        }
        unplace(&mut table);
        Ok(table)
    }
}

/// Makes the tables within this one follow it, wherever they stood.
fn unplace(table: &mut Table) {
    table.set_position(None);
    for (_, item) in table.iter_mut() {
        item.as_table_mut().into_iter().for_each(unplace);
        item.as_array_of_tables_mut().into_iter().flat_map(ArrayOfTables::iter_mut).for_each(unplace);
    }
}

fn keys(entry: &impl Serialize) -> Result<Table, Error> {
    Ok(toml_edit::ser::to_document(entry)?.into_table())
}

fn differs(one: &Table, other: &Table, key: &str) -> bool {
    one.get(key).map(ToString::to_string) != other.get(key).map(ToString::to_string)
}

/// The comments before the key and behind its value stay.
fn set(table: &mut Table, key: &str, new: Option<&Item>) {
    let Some(mut value) = new.and_then(Item::as_value).cloned() else {
        table.remove(key);
        return;
    };
    prettify(key, &mut value);
    match table.get_mut(key).and_then(Item::as_value_mut) {
        Some(old) => {
            *value.decor_mut() = old.decor().clone();
            *old = value;
        }
        None => _ = table.insert(key, Item::Value(value)),
    }
}

/// Bytes in hex, whole numbers without a point, and a line for each of several tables.
fn prettify(key: &str, value: &mut Value) {
    match value {
        Value::Integer(number) if HEX_KEYS.contains(&key) => {
            let digits = if key.ends_with("ident") { 4 } else { 2 };
            *value = format!("0x{:0digits$X}", number.value()).parse().unwrap_or_else(|_| value.clone());
        }
        Value::Float(number) if number.value().fract() == 0.0 && number.value().abs() < 1e15 => {
            *value = Value::from(*number.value() as i64);
        }
        Value::InlineTable(table) => table.iter_mut().for_each(|(key, value)| prettify(key.get(), value)),
        Value::Array(array) => {
            array.iter_mut().for_each(|value| prettify(key, value));
            if array.len() > 1 && array.iter().all(Value::is_inline_table) {
                array.iter_mut().for_each(|value| value.decor_mut().set_prefix("\n  "));
                array.set_trailing_comma(true);
                array.set_trailing("\n");
            }
        }
        _ => {}
    }
}
