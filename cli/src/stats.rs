//! The verb `stats`.

use std::io::{self, Write};

use pbscope_decode::analysis::{Statistics, report};
use pbscope_decode::files::Description;
use pbscope_i18n::Translator;

use crate::arguments::{ReportFormat, Stats};
use crate::console::{Console, Outcome, Stop};
use crate::{input, stats_json, table};

pub(crate) fn run(options: &Stats, console: &Console) -> Outcome {
    let recording = input::open_recording(&options.input.file, options.input.baud, console)?;
    let mut statistics = Statistics::new(recording.description.timebase.clone());
    let scanned = input::scan(
        &recording,
        console,
        true,
        #[inline(always)]
        |frame| {
            statistics.observe(&frame);
            Ok(())
        },
    );
    if matches!(scanned, Ok(()) | Err(Stop::Interrupted(_))) {
        statistics.notices().for_each(|notice| console.notice(notice));
        let text = match options.format {
            ReportFormat::Text => text(&statistics, &recording.description, &console.words),
            ReportFormat::Json => format!("{:#}\n", stats_json::report(&statistics, &recording.description.names)),
        };
        io::stdout().write_all(text.as_bytes()).map_err(Stop::output)?;
    }
    scanned
}

fn text(statistics: &Statistics, description: &Description, words: &Translator) -> String {
    let overview =
        report::overview(statistics).into_iter().map(|(label, cell)| vec![words.say(&label), words.cell(&cell)]);
    let mut text = table::aligned(&overview.collect::<Vec<_>>(), &[false, false]);
    for report in report::tables(statistics, &description.names).iter().filter(|report| !report.rows.is_empty()) {
        let heading = report.columns.iter().map(|column| words.say(&column.title)).collect();
        let rows = report.rows.iter().map(|row| row.iter().map(|cell| words.cell(cell)).collect());
        let right: Vec<_> = report.columns.iter().map(|column| column.numeric).collect();
        let body = table::aligned(&std::iter::once(heading).chain(rows).collect::<Vec<_>>(), &right);
        text += &format!("\n{}\n{body}", words.say(&report.title));
    }
    text
}
