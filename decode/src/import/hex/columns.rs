//! The heading of a table, which tells the column of times and the column of bytes.

use super::times::{self, Time};
use crate::import::cells::{cells, parse_ns, time_heading};

/// The headings of a column of bytes, the surest first.
const DATA_HEADINGS: [&str; 12] = [
    "hex",
    "raw",
    "raw data",
    "telegram",
    "telegramm",
    "data",
    "daten",
    "bytes",
    "bajty",
    "value",
    "frame data",
    "message",
];

#[derive(Debug, Default)]
pub(super) struct Columns(Option<Heading>);

#[derive(Debug)]
struct Heading {
    delimiter: char,
    width: usize,
    /// Its place, and the nanoseconds in its unit if that is named.
    time: Option<(usize, Option<f64>)>,
    data: Option<usize>,
}

impl Heading {
    fn parse(line: &str, delimiter: char) -> Option<Self> {
        let headings: Vec<_> = cells(line, delimiter).map(str::to_lowercase).collect();
        if headings.len() < 2
            || headings
                .iter()
                .any(|heading| heading.len() > 30 || heading.contains(|letter: char| letter.is_ascii_digit()))
        {
            return None;
        }
        let time = headings.iter().enumerate().find_map(|(at, heading)| Some((at, time_heading(heading)?)));
        let data = DATA_HEADINGS.iter().find_map(|known| headings.iter().position(|heading| heading == known));
        time.map(|_| Self { delimiter, width: headings.len(), time, data })
    }
}

impl Columns {
    /// The time of a row, and the text that holds its bytes. Any other line is given back whole.
    pub(super) fn select<'a>(&mut self, line: &'a str) -> (Option<Time>, &'a str) {
        let may_be_heading = line.len() < 1000 && !line.contains(|letter: char| letter.is_ascii_digit());
        if let Some(heading) = [';', '\t', ',', '|']
            .into_iter()
            .filter(|_| may_be_heading)
            .find_map(|delimiter| Heading::parse(line, delimiter))
        {
            self.0 = Some(heading);
            return (None, "");
        }
        let Some(Heading { delimiter, width, time, data }) = self.0 else { return (None, line) };
        let row: Vec<_> = cells(line, delimiter).take(width + 1).collect();
        let time = time.filter(|_| row.len() >= width).and_then(|(at, unit)| {
            let cell = row.get(at)?;
            parse_ns(cell, unit.unwrap_or(1e9))
                .map(|ns| Time::Count(ns, unit.is_some()))
                .or_else(|| times::take(cell).0)
        });
        // With more cells than headings, each byte has a cell of its own.
        let bytes = data.filter(|_| row.len() == width).and_then(|at| row.get(at).copied());
        (time, bytes.filter(|cell| !cell.is_empty()).unwrap_or(line))
    }
}
