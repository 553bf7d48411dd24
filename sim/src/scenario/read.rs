//! Reads a scenario's text, and finds the line of a mistake.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pbscope_decode::files::line_at;
use pbscope_decode::gsd::{Device, Library};
use pbscope_decode::text::{Describe, Text};
use serde::Deserialize;
use toml::de::DeTable;

use super::{Mistake, Scenario, ScenarioError};
use crate::draft::{Draft, Item, Slave};

/// There are no more addresses, so a longer list is refused before any GSD file is read.
const MAX_SLAVES: usize = 127;

pub(super) fn read(text: &str, path: &Path) -> Result<Scenario, ScenarioError> {
    /// Read first, since a later version may have keys that this one refuses.
    #[derive(Deserialize)]
    struct Versioned {
        version: toml::Spanned<u32>,
    }
    let at = |offset: Option<usize>, cause| ScenarioError::Mistake {
        path: path.to_owned(),
        line: line_at(text, offset.unwrap_or(0)),
        cause,
    };
    let malformed = |error: toml::de::Error| at(error.span().map(|span| span.start), Text::literal(error.message()));
    let Versioned { version } = toml::from_str(text).map_err(malformed)?;
    if *version.get_ref() != Draft::VERSION {
        let cause = Text::new("scenario-version").with("version", u64::from(*version.get_ref()));
        return Err(at(Some(version.span().start), cause));
    }
    let draft: Draft = toml::from_str(text).map_err(malformed)?;
    let document = DeTable::parse(text).map_err(malformed)?.into_inner();
    complete(draft, &document, path.parent().unwrap_or(Path::new("")))
        .and_then(Scenario::new)
        .map_err(|mistake| at(offset_of(&mistake, &document), mistake.cause))
}

fn entry<'a>(document: &'a DeTable<'a>, item: Item) -> Option<(&'a DeTable<'a>, Option<usize>)> {
    let (list, at) = match item {
        Item::Bus => return document.get("bus").and_then(|bus| Some((bus.get_ref().as_table()?, None))),
        Item::Segment(at) => ("segment", at),
        Item::Master(at) => ("master", at),
        Item::Slave(at) => ("slave", at),
        Item::Fault(at) => ("fault", at),
    };
    let entry = document.get(list)?.get_ref().get(at)?;
    Some((entry.get_ref().as_table()?, Some(entry.span().start)))
}

fn offset_of(mistake: &Mistake, document: &DeTable<'_>) -> Option<usize> {
    let (table, start) = entry(document, mistake.item)?;
    mistake.key.map_or(start, |key| Some(table.get(key)?.span().start))
}

/// Fills in what GSD files and ready-made devices say, and asks for the keys that are still missing.
fn complete(mut draft: Draft, document: &DeTable<'_>, folder: &Path) -> Result<Draft, Mistake> {
    draft.faults.iter_mut().for_each(|fault| _ = fault.rate.take_if(|rate| rate.is_nan()));
    let mut devices = BTreeMap::new();
    for item in draft.stations() {
        let states = |key: &str| entry(document, item).is_some_and(|(table, _)| table.contains_key(key));
        let mut required = vec!["address"];
        if let Item::Slave(at @ ..MAX_SLAVES) = item
            && let Some(slave) = draft.slaves.get_mut(at)
        {
            match model(slave, folder, &mut devices).map_err(Mistake::at(item))? {
                Some(model) => fill_in(slave, model, states),
                None if states("blocks") && !states("config") => {
                    slave.configure_blocks();
                    required.push("ident");
                }
                None => required.extend(["ident", "config"]),
            }
        }
        if let Some(key) = required.into_iter().find(|key| !states(key)) {
            return Err(Mistake::at(item)(Text::new("scenario-missing").with("key", key)));
        }
    }
    Ok(draft)
}

/// The slave as its GSD file or its ready-made device has it.
fn model(
    slave: &mut Slave,
    folder: &Path,
    devices: &mut BTreeMap<PathBuf, Arc<Device>>,
) -> Result<Option<Slave>, Text> {
    let (ready_made, names) = (slave.pa.take().map(|device| device.slave(slave.address)), slave.modules.take());
    let Some(path) = slave.gsd.take().map(|path| folder.join(path)) else {
        return if names.is_some() { Err(Text::new("scenario-missing").with("key", "gsd")) } else { Ok(ready_made) };
    };
    let device = devices.get(&path).cloned().map_or_else(|| load(&path), Ok)?;
    devices.insert(path, Arc::clone(&device));
    let named = |name: &String| {
        let found = device.modules.iter().find(|module| module.name.trim().eq_ignore_ascii_case(name.trim()));
        found.ok_or_else(|| Text::new("scenario-unknown-module").with("name", &**name))
    };
    let modules = names.map_or_else(|| Ok(device.default_modules()), |names| names.iter().map(named).collect())?;
    let mut model = ready_made.unwrap_or_default();
    model.take_device(&device, &modules);
    Ok(Some(model))
}

fn load(path: &Path) -> Result<Arc<Device>, Text> {
    let not_one = || Text::new("scenario-not-one-gsd").with("path", path);
    if path.is_dir() {
        return Err(not_one());
    }
    let mut library = Library::default();
    library.add(path, || true).map_err(|error| error.describe())?;
    let [entry] = library.entries() else { return Err(not_one()) };
    entry.device().cloned().map_err(Describe::describe)
}

/// A key that the file states wins over the model.
fn fill_in(slave: &mut Slave, model: Slave, states: impl Fn(&str) -> bool) {
    let is_ready_made = !model.blocks.is_empty();
    macro_rules! unless_stated {
        ($($key:ident),*) => {$(
            if !states(stringify!($key)) {
                slave.$key = model.$key;
            }
        )*};
    }
    unless_stated!(ident, config, user_parameters, watchdog, sync, freeze, outputs, ms1, ms2_connections, blocks);
    if is_ready_made && states("blocks") && !states("config") {
        slave.configure_blocks();
    }
}
