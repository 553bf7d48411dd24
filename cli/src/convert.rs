//! The verb `convert`.

use std::sync::Arc;

use pbscope_decode::files::{FileError, same_file};
use pbscope_decode::store::{Indexer, Store};
use pbscope_decode::text::Text;
use pbscope_decode::time::Clock;
use pbscope_export::{Export, Format};

use crate::arguments::Convert;
use crate::console::{Console, Outcome, Stop};
use crate::{devices, input};

pub(crate) fn run(options: &Convert, console: &Console) -> Outcome {
    let output = options.output.as_path();
    let format = options.format.as_deref().map_or_else(|| Format::of(output), Format::named);
    let format = format.ok_or_else(|| Stop::WrongCall(Text::new("export-unknown-format").with("path", output)))?;
    let mut opened = input::open(&options.input, console)?;
    let catalog = devices::catalog(&options.input.devices, &mut opened.recording.description, console)?;
    let (recording, timebase) = (&opened.recording, &opened.recording.description.timebase);
    let sources = [&*options.input.file, recording.path(), &recording.data_path];
    if let Some(own) = format.files(output).iter().find(|file| sources.iter().any(|source| same_file(file, source))) {
        return Err(Stop::WrongCall(Text::new("export-over-source").with("path", &**own)));
    }
    let filter = input::filter(options.filter.as_deref(), recording)?;
    if format == Format::Pcapng && timebase.clock() == Clock::BitTimes && !timebase.knows_seconds() {
        console.notice(Text::new("export-loses-times"));
    }
    let store = Arc::new(Store::new(recording.open_data()?));
    store.set_catalog(catalog);
    let mut indexer = Indexer::new(Arc::clone(&store));
    while !console.is_interrupted() && indexer.advance(|_| {}).map_err(FileError::reading(&recording.data_path))? {
        console.progress(store.frames(), Some(0.0));
    }
    let go_on = |share: f32| {
        console.progress((f64::from(share) * store.frames() as f64) as u64, Some(share.into()));
        !console.is_interrupted()
    };
    let export = Export::new(recording, &store, &filter, &console.words).with_details(options.details);
    let written = if console.is_interrupted() { None } else { export.write(output, format, go_on)? };
    let (path, count) = written.ok_or_else(|| Stop::Failed(Text::new("cli-interrupted-kept").with("path", output)))?;
    console.end_progress();
    recording.notices_at_end(store.frames(), indexer.flaws()).into_iter().for_each(|text| console.notice(text));
    console.say(&Text::new("cli-written").with("count", count).with("path", &*path));
    Ok(())
}
