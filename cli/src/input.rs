//! Opens what a verb reads, and walks through a recording.

use std::io;
use std::path::Path;

use pbscope_decode::files::{FileError, Recording};
use pbscope_decode::filter::Filter;
use pbscope_decode::import::{self, Report, Source};
use pbscope_decode::store::Scan;
use pbscope_decode::text::{Describe, Text};
use pbscope_decode::time::{Baud, Clock};
use pbscope_sim::Scenario;
use tempfile::TempDir;

use crate::arguments::{Input, Polarity, Reading};
use crate::console::{Console, Outcome, Stop};

/// A capture as a recording.
pub(crate) struct Opened {
    pub(crate) recording: Recording,
    /// For an import: what was recognised, and the folder that holds the recording meanwhile.
    pub(crate) import: Option<(Report, TempDir)>,
}

pub(crate) fn open(input: &Input, console: &Console) -> Result<Opened, Stop> {
    open_capture(&input.file, input.baud.baud(), &input.reading, console)
}

pub(crate) fn open_capture(
    path: &Path,
    baud: Option<Baud>,
    reading: &Reading,
    console: &Console,
) -> Result<Opened, Stop> {
    let (source, mut options) = (Source::File(path.to_owned()), import::Options::default());
    (options.baud, options.channel) = (baud, reading.channel.clone());
    options.inverted = reading.polarity.map(|polarity| polarity == Polarity::Inverted);
    let format = import::recognise(&source).map_err(Stop::failed)?;
    if (options.channel.is_some() || options.inverted.is_some()) && !format.is_some_and(import::Format::is_logic) {
        console.notice(Text::new("cli-not-logic"));
    }
    let mut opened = match format {
        Some(format) => imported(&source, format, &options, console)?,
        None => Opened { recording: Recording::open(path)?, import: None },
    };
    let timebase = &mut opened.recording.description.timebase;
    match &opened.import {
        Some((report, _)) => {
            console.notice(report.summary(timebase));
            if reading.skipped {
                report.skipped_lines.iter().for_each(|(number, line)| console.line(&format!("{number:>8}  {line}")));
            } else if report.skipped > 0 {
                console.notice(Text::new("cli-see-skipped"));
            }
            opened.recording.notices.extend(report.notices.iter().cloned());
        }
        None if baud.is_some() => *timebase = timebase.with_baud(baud),
        None => {}
    }
    opened.recording.notices.drain(..).for_each(|notice| console.notice(notice));
    if timebase.clock() == Clock::BitTimes && timebase.baud().is_none() {
        console.notice(Text::new("cli-no-baud"));
    }
    Ok(opened)
}

fn imported(
    source: &Source,
    format: import::Format,
    options: &import::Options,
    console: &Console,
) -> Result<Opened, Stop> {
    let folder = TempDir::with_prefix("pbscope-").map_err(FileError::writing(&std::env::temp_dir()))?;
    let go_on = |share: f32| {
        console.progress_of(Some(share.into()), || console.words.get("status-reading"));
        !console.is_interrupted()
    };
    let done =
        import::import(source, format, options, &folder.path().join("imported.rcd"), go_on).map_err(Stop::failed)?;
    console.clear_progress();
    let (recording, report) = done.ok_or_else(|| Stop::Failed(Text::new("cli-import-stopped")))?;
    Ok(Opened { recording, import: Some((report, folder)) })
}

/// Reads the filter of a verb. A mistake is shown with a mark under its place.
pub(crate) fn filter(expression: Option<&str>, recording: &Recording) -> Result<Filter, Stop> {
    let expression = expression.unwrap_or_default();
    Filter::parse(expression, &recording.description).map_err(|error| {
        let width = |bytes| expression.get(bytes).map_or(0, |part: &str| part.chars().count());
        let mark = " ".repeat(width(0..error.place().start)) + &"^".repeat(width(error.place()).max(1));
        let picture = format!("\n  {}\n  {mark}", expression.replace(char::is_control, " "));
        Stop::WrongCall(Text::new("cli-filter").with("cause", error.describe()).with("picture", picture))
    })
}

pub(crate) fn open_scenario(path: &Path, baud: Option<Baud>) -> Result<Scenario, Stop> {
    let built_in = path == Path::new("demo") && !path.is_file();
    let scenario = if built_in { Scenario::demo() } else { Scenario::open(path) }.map_err(Stop::failed)?;
    Ok(match baud {
        Some(baud) => scenario.with_baud(baud),
        None => scenario,
    })
}

/// Why a pass over a recording ends early.
pub(crate) enum ScanError {
    Reading(io::Error),
    /// Its result cannot be written to standard output.
    Writing(io::Error),
}

/// Calls `advance` for one batch of frames after another, until it finds no more or the user presses Ctrl-C.
pub(crate) fn scan(
    recording: &Recording,
    console: &Console,
    show_progress: bool,
    mut advance: impl FnMut(&mut Scan) -> Result<bool, ScanError>,
) -> Outcome {
    let (file, failed) = (recording.open_data()?, FileError::reading(&recording.data_path));
    let size = file.metadata().map_err(&failed)?.len();
    let mut scan = Scan::start(file).map_err(&failed)?;
    while !console.is_interrupted() {
        let has_more = match advance(&mut scan) {
            Ok(has_more) => has_more,
            Err(ScanError::Reading(error)) => return Err(failed(error).into()),
            Err(ScanError::Writing(error)) => return Err(Stop::output(error)),
        };
        if !has_more {
            console.end_progress();
            recording.notices_at_end(scan.frames(), scan.flaws()).into_iter().for_each(|text| console.notice(text));
            return Ok(());
        }
        if show_progress {
            console.progress(scan.frames(), Some(scan.position().0 as f64 / size as f64));
        }
    }
    console.end_progress();
    Err(Stop::Interrupted(scan.frames()))
}
