//! Loads the GSD files that a verb is given.

use std::path::PathBuf;
use std::sync::Arc;

use pbscope_decode::device::{Catalog, SlaveTracker};
use pbscope_decode::files::Description;
use pbscope_decode::gsd::Library;
use pbscope_decode::protocol::fdl::BROADCAST;
use pbscope_decode::text::{Describe, Text};

use crate::arguments::Devices;
use crate::console::{Console, Stop};

pub(crate) fn library(paths: &[PathBuf], console: &Console) -> Result<Library, Stop> {
    let mut library = Library::default();
    for path in paths {
        let passed_over = library.add(path, || !console.is_interrupted()).map_err(Stop::failed)?;
        passed_over.iter().for_each(|error| console.notice(error.describe()));
    }
    Ok(library)
}

/// The flags' choices are added to those of the recording.
pub(crate) fn catalog(flags: &Devices, description: &mut Description, console: &Console) -> Result<Arc<Catalog>, Stop> {
    let library = library(&flags.gsd, console)?;
    let missing = |address: u8, name: &str| {
        let text = Text::new("gsd-missing").with("address", address).with("name", name);
        library.entries().iter().all(|entry| !entry.is_named(name)).then_some(text)
    };
    for (address, name) in &flags.use_gsd {
        missing(*address, name).map_or(Ok(()), |text| Err(Stop::WrongCall(text)))?;
        description.devices.entry(*address).or_default().file = Some(name.clone());
    }
    for &(address, module, profile) in &flags.module {
        description.devices.entry(address).or_default().profiles.insert(module, profile);
    }
    let stored = description.devices.iter().filter(|_| !flags.gsd.is_empty());
    stored
        .filter_map(|(&address, choice)| missing(address, choice.file.as_deref()?))
        .for_each(|text| console.notice(text));
    Ok(Arc::new(Catalog::new(Arc::new(library), console.words.language().code(), description.devices.clone())))
}

/// Tells where pbscope has had to choose among files.
pub(crate) fn tell_choices(slaves: &SlaveTracker, description: &Description, console: &Console) {
    let is_open = |address: &u8| description.devices.get(address).is_none_or(|choice| choice.file.is_none());
    for slave in (0..BROADCAST).filter(is_open).filter_map(|address| slaves.slave(address)) {
        if let [used, others @ ..] = slave.candidates()
            && !others.is_empty()
        {
            let text = Text::new("gsd-several").with("address", slave.address()).with("count", others.len() + 1);
            console.notice(text.with("name", &**used).with("others", others.join(", ")));
        }
    }
}
