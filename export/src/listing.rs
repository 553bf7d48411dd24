//! Frames as lines of text.

use std::io::{self, Write};

use pbscope_decode::fields::{self, Value};
use pbscope_decode::files::Description;
use pbscope_decode::protocol::Frame;
use pbscope_decode::text::spaced_hex;
use pbscope_i18n::Translator;
use serde_json::Value as Json;

use crate::json::FrameJson;
use crate::spreadsheet::{BYTE_ORDER_MARK, as_text, dialect};

/// How each frame is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// In aligned columns, for people.
    Text,
    /// As CSV that is the same in every language, for programs.
    Csv,
    /// As CSV that a spreadsheet of the user's language opens as it is, with names and summaries.
    Spreadsheet,
    /// As one JSON object a line.
    JsonLines,
}

/// Writes the frames of one recording as lines.
pub struct Listing<'a> {
    layout: Layout,
    words: &'a Translator,
    description: &'a Description,
    details: bool,
}

impl<'a> Listing<'a> {
    /// With `details`, each frame comes with every decoded field.
    pub fn new(layout: Layout, words: &'a Translator, description: &'a Description, details: bool) -> Self {
        Self { layout, words, description, details }
    }

    /// Writes what stands before the first frame.
    pub fn begin(&self, out: &mut impl Write) -> io::Result<()> {
        match self.layout {
            Layout::Text => self.text_heading(out),
            Layout::Csv => self.csv(&self.csv_heading(), out),
            Layout::Spreadsheet => out.write_all(BYTE_ORDER_MARK).and_then(|()| self.csv(&self.csv_heading(), out)),
            Layout::JsonLines => Ok(()),
        }
    }

    /// Writes one frame.
    pub fn write(&self, frame: &Frame<'_>, out: &mut impl Write) -> io::Result<()> {
        match self.layout {
            Layout::Text => self.text(frame, out),
            Layout::Csv | Layout::Spreadsheet => self.csv(&self.csv_row(frame)?, out),
            Layout::JsonLines => self.json(frame, out),
        }
    }

    fn json(&self, frame: &Frame<'_>, out: &mut impl Write) -> io::Result<()> {
        serde_json::to_writer(&mut *out, &FrameJson::new(frame, &self.description.timebase, self.details))?;
        writeln!(out)
    }

    /// The keys of the JSON, in their order. A spreadsheet gets more to read after them.
    fn csv_heading(&self) -> Vec<String> {
        let own = "no,time_ns,time_bits,hex,format,sa,da,ssap,dsap,fc,kind,error,retry,request".split(',');
        let more = ["time_s", "sa_name", "da_name", "summary", "comment"]
            .into_iter()
            .filter(|_| self.layout == Layout::Spreadsheet);
        own.chain(self.details.then_some("fields")).chain(more).map(str::to_owned).collect()
    }

    fn csv_row(&self, frame: &Frame<'_>) -> io::Result<Vec<String>> {
        let Description { timebase, names, bookmarks, .. } = self.description;
        let mut row = FrameJson::new(frame, timebase, self.details);
        // A spreadsheet would read 100202494e16 as a number.
        row.hex = spaced_hex(frame.bytes());
        let cell = |(_, value): (String, Json)| match value {
            Json::Null => String::new(),
            Json::String(text) => text,
            other => other.to_string(),
        };
        let Json::Object(cells) = serde_json::to_value(row)? else { return Ok(Vec::new()) };
        let mut cells: Vec<_> = cells.into_iter().map(cell).collect();
        if self.layout == Layout::Spreadsheet {
            cells.push(
                timebase
                    .at(frame.time_bits())
                    .ns()
                    .map(|ns| self.words.decimal(ns as f64 / 1e9, 7))
                    .unwrap_or_default(),
            );
            let model = |address| frame.slave().filter(|slave| slave.address() == address)?.model();
            let name =
                |address: u8| names.get(&address).map(String::as_str).or_else(|| model(address)).map(str::to_owned);
            let [sender, receiver] = [frame.sa(), frame.da()].map(|address| name(address?));
            let texts = [
                sender,
                receiver,
                Some(self.words.value(&fields::headline(frame))),
                bookmarks.get(&frame.no()).cloned(),
            ];
            cells.extend(texts.map(|text| as_text(text.unwrap_or_default().replace(char::is_control, " "))));
        }
        Ok(cells)
    }

    fn csv(&self, cells: &[String], out: &mut impl Write) -> io::Result<()> {
        let mut builder =
            if self.layout == Layout::Spreadsheet { dialect(self.words) } else { csv::WriterBuilder::new() };
        let mut writer = builder.buffer_capacity(512).from_writer(Vec::new());
        writer.write_record(cells)?;
        out.write_all(&writer.into_inner().map_err(csv::IntoInnerError::into_error)?)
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
            self.description.timebase.time(frame.time_bits()).map(|time| words.clock(time)).unwrap_or_default(),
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
