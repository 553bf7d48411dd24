//! The verb `frames`.

use std::io::{self, BufWriter, IsTerminal, Write};

use pbscope_decode::fields::{self, Value};
use pbscope_decode::filter::{Filter, FilterError};
use pbscope_decode::protocol::{ChangeTracker, Frame};
use pbscope_decode::text::{Describe, Text, spaced_hex};
use pbscope_decode::time::Timebase;
use pbscope_i18n::Translator;

use crate::arguments::{FrameFormat, Frames};
use crate::console::{Console, Outcome, Stop};
use crate::frame_json::FrameJson;
use crate::input;

pub(crate) fn run(options: &Frames, console: &Console) -> Outcome {
    let recording = input::open_recording(&options.input.file, options.input.baud, console)?;
    let text = options.filter.as_deref().unwrap_or_default();
    let filter =
        Filter::parse(text, &recording.description).map_err(|error| Stop::WrongCall(pointing_at(&error, text)))?;
    let mut changes = ChangeTracker::default();
    let listing =
        Listing { words: &console.words, timebase: &recording.description.timebase, details: options.details };
    let mut out = BufWriter::with_capacity(64 * 1024, io::stdout().lock());
    match options.format {
        FrameFormat::Text => listing.text_heading(&mut out),
        FrameFormat::Csv => listing.csv_heading(&mut out),
        FrameFormat::Json => Ok(()),
    }
    .map_err(Stop::output)?;
    // On a terminal the lines themselves show the progress.
    let scanned = input::scan(&recording, console, !io::stdout().is_terminal(), |frame| {
        let frame = changes.mark(frame);
        match options.format {
            _ if !filter.matches(&frame) => Ok(()),
            FrameFormat::Text => listing.text(&frame, &mut out),
            FrameFormat::Csv => listing.csv(&frame, &mut out),
            FrameFormat::Json => listing.json(&frame, &mut out),
        }
    });
    scanned.and(out.flush().map_err(Stop::output))
}

/// The mistake, with the expression below it and a mark under the place.
fn pointing_at(error: &FilterError, expression: &str) -> Text {
    let width = |bytes| expression.get(bytes).map_or(0, |part: &str| part.chars().count());
    let mark = " ".repeat(width(0..error.place().start)) + &"^".repeat(width(error.place()).max(1));
    let picture = format!("\n  {}\n  {mark}", expression.replace(char::is_control, " "));
    Text::new("cli-filter").with("cause", error.describe()).with("picture", picture)
}

struct Listing<'a> {
    words: &'a Translator,
    timebase: &'a Timebase,
    details: bool,
}

impl Listing<'_> {
    fn json(&self, frame: &Frame<'_>, out: &mut impl Write) -> io::Result<()> {
        serde_json::to_writer(&mut *out, &FrameJson::new(frame, self.timebase, self.details))?;
        writeln!(out)
    }

    fn csv_heading(&self, out: &mut impl Write) -> io::Result<()> {
        let fields = if self.details { ",fields" } else { "" };
        writeln!(out, "no,time_ns,time_bits,hex,format,sa,da,ssap,dsap,fc,kind,error,retry,request{fields}")
    }

    /// Only the last column can hold a comma or a quote, and it starts with a brace, so no cell is a formula.
    fn csv(&self, frame: &Frame<'_>, out: &mut impl Write) -> io::Result<()> {
        let mut row = FrameJson::new(frame, self.timebase, self.details);
        // A spreadsheet would read 100202494e16 as a number.
        row.hex = spaced_hex(frame.bytes());
        let cell = |value: serde_json::Value| match value {
            serde_json::Value::Null => String::new(),
            serde_json::Value::String(text) => text,
            serde_json::Value::Object(_) => format!("\"{}\"", value.to_string().replace('"', "\"\"")),
            other => other.to_string(),
        };
        let serde_json::Value::Object(cells) = serde_json::to_value(row)? else { return Ok(()) };
        writeln!(out, "{}", cells.into_iter().map(|(_, value)| cell(value)).collect::<Vec<_>>().join(","))
    }

    fn text_heading(&self, out: &mut impl Write) -> io::Result<()> {
        let ids = [
            "column-no",
            "column-time",
            "column-format",
            "column-route",
            "column-saps",
            "column-service",
            "column-summary",
        ];
        text_row(ids.map(|id| self.words.get(id)), out)
    }

    fn text(&self, frame: &Frame<'_>, out: &mut impl Write) -> io::Result<()> {
        let words = self.words;
        let cells = [
            frame.no().to_string(),
            words.clock(self.timebase.at(frame.time_bits())),
            frame.format().map_or("?", |format| format.label()).to_owned(),
            words.route(frame),
            words.saps(frame),
            words.say(&fields::service_label(frame.kind())),
            words.value(&fields::headline(frame)),
        ];
        text_row(cells, out)?;
        if !self.details {
            return Ok(());
        }
        writeln!(out, "    {}", spaced_hex(frame.bytes()))?;
        for node in fields::dissect(frame) {
            let bits = node.bit_pattern(frame.bytes()).map(|pattern| pattern + "  ").unwrap_or_default();
            let value =
                if node.value == Value::None { String::new() } else { format!(": {}", words.value(&node.display())) };
            writeln!(
                out,
                "{:indent$}{bits}{}{value}",
                "",
                words.say(&node.label()),
                indent = 4 + 2 * usize::from(node.depth)
            )?;
        }
        writeln!(out)
    }
}

fn text_row([no, time, format, route, saps, service, summary]: [String; 7], out: &mut impl Write) -> io::Result<()> {
    writeln!(
        out,
        "{}",
        format!("{no:>8} {time:>13}  {format:<6} {route:<10} {saps:<6} {service:<20} {summary}").trim_end()
    )
}
