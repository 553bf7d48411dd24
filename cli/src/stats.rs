//! The verb `stats`.

use pbscope_decode::analysis::{Statistics, report};
use pbscope_decode::files::Description;
use pbscope_decode::pipeline::Pipeline;
use pbscope_i18n::Translator;

use crate::arguments::{ReportFormat, Stats};
use crate::console::{Console, Outcome, Stop, print};
use crate::input::ScanError;
use crate::{devices, input, stats_json, table};

pub(crate) fn run(options: &Stats, console: &Console) -> Outcome {
    let mut opened = input::open(&options.input, console)?;
    let catalog = devices::catalog(&options.input.devices, &mut opened.recording.description, console)?;
    let (recording, import) = (&mut opened.recording, opened.import.as_ref().map(|(report, _)| report));
    let mut statistics = Statistics::new(recording.description.timebase.clone());
    let mut pipeline = Pipeline::new(catalog);
    // Counting needs no whole frames. Only the names of models do, and those come from GSD files.
    let needs_slaves = !options.input.devices.gsd.is_empty();
    let scanned = input::scan(recording, console, true, |scan| {
        let advanced = if needs_slaves {
            scan.advance_through(&mut pipeline, &mut statistics)
        } else {
            scan.advance(&mut statistics)
        };
        advanced.map_err(ScanError::Reading)
    });
    for (address, model) in pipeline.slaves().models() {
        recording.description.names.entry(address).or_insert_with(|| model.to_owned());
    }
    if matches!(scanned, Ok(()) | Err(Stop::Interrupted(_))) {
        recording.description.capture_notices().chain(statistics.notices()).for_each(|notice| console.notice(notice));
        let text = match options.format {
            ReportFormat::Text => text(&statistics, &recording.description, &console.words),
            ReportFormat::Json => format!("{:#}\n", stats_json::report(&statistics, &recording.description, import)),
        };
        print(&text)?;
    }
    scanned
}

fn text(statistics: &Statistics, description: &Description, words: &Translator) -> String {
    let overview = [report::overview(statistics), report::capture(description)].concat();
    let overview = overview.iter().map(|(label, cell)| vec![words.say(label), words.cell(cell)]);
    let mut text = table::aligned(&overview.collect::<Vec<_>>(), &[false, false]);
    if description.leaves_frames_out() {
        text += &format!("{}\n", words.get("stats-left-out"));
    }
    for report in report::tables(statistics, &description.names).iter().filter(|report| !report.rows.is_empty()) {
        let heading = report.columns.iter().map(|column| words.say(&column.title)).collect();
        let rows = report.rows.iter().map(|row| row.iter().map(|cell| words.cell(cell)).collect());
        let right: Vec<_> = report.columns.iter().map(|column| column.numeric).collect();
        let body = table::aligned(&std::iter::once(heading).chain(rows).collect::<Vec<_>>(), &right);
        text += &format!("\n{}\n{body}", words.say(&report.title));
    }
    text
}
