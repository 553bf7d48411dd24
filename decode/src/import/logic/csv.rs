//! Reads levels as CSV: Saleae's row for each edge, or sigrok's row for each sample.

use chrono::{DateTime, FixedOffset};

use super::sigrok::parse_rate;
use super::{Capture, Header, Levels};
use crate::files::parse_time;
use crate::import::cells::{cells, parse_ns, time_heading};
use crate::import::lines::Lines;
use crate::import::{Input, Problem, Report};
use crate::text::Text;

const DELIMITERS: [char; 5] = [';', '\t', '|', ',', ' '];
/// So many lines show the layout.
const STUDIED_LINES: usize = 400;

/// What gives a row its time.
#[derive(Clone, Copy, Debug)]
enum Timing {
    /// Each row is the next sample.
    Rows(f64),
    /// A column counts samples, in steps of so much.
    Samples {
        rate: f64,
        step: f64,
    },
    /// A column counts in a unit of so many nanoseconds, from this one on.
    Column {
        unit_ns: f64,
        zero_ns: i64,
    },
    Dates(DateTime<FixedOffset>),
}

pub(super) struct Table {
    header: Header,
    delimiter: char,
    timing: Timing,
    time_column: usize,
    first_row: u64,
    /// The channel that each column holds.
    channels: Vec<Option<usize>>,
}

fn level(cell: &str) -> Option<bool> {
    match cell {
        "0" | "0.0" | "0,0" => Some(false),
        "1" | "1.0" | "1,0" => Some(true),
        _ => None,
    }
}

/// A row has levels and at most one whole number, its time. Nothing in it could be bytes.
fn is_row(line: &str, delimiter: char) -> bool {
    let (mut levels, mut numbers, mut whole_numbers, mut words) = (0, 0, 0, 0);
    for cell in cells(line, delimiter).filter(|cell| !cell.is_empty() && !cell.eq_ignore_ascii_case("x")) {
        let is_word = || {
            cell.chars().take(3).all(char::is_alphabetic)
                && !cell.chars().take(2).all(|letter| letter.is_ascii_hexdigit())
        };
        match cell {
            _ if level(cell).is_some() => levels += 1,
            _ if cell.bytes().all(|byte| byte.is_ascii_digit()) => whole_numbers += 1,
            _ if cell.contains(['.', ',', '-']) && parse_ns(cell, 1.0).is_some()
                || cell.len() > 18 && parse_time(cell).is_some() =>
            {
                numbers += 1
            }
            _ if delimiter != ' ' && is_word() && cell.bytes().filter(u8::is_ascii_digit).count() <= 4 => words += 1,
            _ => return false,
        }
    }
    levels > 0 && whole_numbers <= 1 && words <= levels + numbers + whole_numbers
}

fn delimiter_of<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> Option<char> {
    let rows = |delimiter: char| lines.clone().filter(|line| is_row(line, delimiter)).count();
    let best = DELIMITERS.into_iter().rev().map(|delimiter| (rows(delimiter), delimiter)).max_by_key(|(rows, _)| *rows);
    let written =
        lines.clone().filter(|line| line.contains(char::is_alphanumeric) && !line.starts_with([';', '#'])).count();
    best.filter(|&(rows, _)| rows >= 3 && rows * 3 >= written * 2).map(|(_, delimiter)| delimiter)
}

pub(in crate::import) fn is_table_of_levels(lines: &[String]) -> bool {
    delimiter_of(lines.iter().map(String::as_str)).is_some()
}

/// What follows this word and the next colon in one of sigrok's comments.
fn stated<'a>(preamble: &'a [(u64, String)], word: &str) -> Option<&'a str> {
    preamble
        .iter()
        .find(|(_, line)| line.to_lowercase().contains(word))
        .and_then(|(_, line)| Some(line.split_once(':')?.1))
}

impl Table {
    pub(super) fn open(input: &Input<'_>) -> Result<Self, Problem> {
        let (mut lines, mut studied) = (Lines::new(input.open()?), Vec::new());
        while let Some((number, line)) = lines.next()?.filter(|_| studied.len() < STUDIED_LINES) {
            studied.push((number, line.chars().take(4096).collect::<String>()));
        }
        let delimiter = delimiter_of(studied.iter().map(|(_, line)| line.as_str())).unwrap_or(',');
        let (preamble, body) =
            studied.split_at(studied.iter().take_while(|(_, line)| !is_row(line, delimiter)).count());
        let rows: Vec<Vec<_>> = body
            .iter()
            .filter(|(_, line)| is_row(line, delimiter))
            .map(|(_, line)| cells(line, delimiter).collect())
            .collect();
        let width = rows.first().map_or(0, Vec::len);
        let titled = preamble
            .iter()
            .rev()
            .find(|(_, line)| line.contains(char::is_alphanumeric) && !line.starts_with([';', '#']));
        let headings: Vec<_> = titled.into_iter().flat_map(|(_, line)| cells(line, delimiter)).collect();
        let sample_rate = stated(preamble, "samplerate").or(stated(preamble, "sample rate")).and_then(parse_rate);
        let column = |at: usize| rows.iter().filter_map(move |row| row.get(at).copied());
        let time_column = headings.iter().position(|heading| time_heading(heading).is_some()).unwrap_or(0);
        let timing = timing(headings.get(time_column).copied().unwrap_or_default(), column(time_column), sample_rate)?;
        let timed = !matches!(timing, Timing::Rows(_));
        let listed: Vec<_> = stated(preamble, "channels (").into_iter().flat_map(|list| cells(list, ',')).collect();
        let mut header = Header {
            sample_rate,
            epoch: if let Timing::Dates(zero) = timing { Some(zero) } else { None },
            ..Header::default()
        };
        let channel = |at: usize| {
            let holds_levels = column(at).all(|cell| cell.len() < 2 || level(cell).is_some())
                && column(at).any(|cell| !cell.is_empty());
            let number =
                (holds_levels && !(timed && at == time_column)).then(|| at - usize::from(timed && at > time_column))?;
            let name = listed.get(number).or(headings.get(at).filter(|name| !matches!(**name, "" | "logic")));
            header.channels.push((number as u32, name.map_or_else(|| number.to_string(), |name| (*name).to_owned())));
            Some(header.channels.len() - 1)
        };
        let channels = (0..width).map(channel).collect();
        Ok(Self {
            header,
            delimiter,
            timing,
            time_column,
            first_row: body.first().map_or(0, |(number, _)| *number),
            channels,
        })
    }
}

fn timing<'a>(
    heading: &str,
    mut cells: impl Iterator<Item = &'a str> + Clone,
    sample_rate: Option<f64>,
) -> Result<Timing, Text> {
    let (rate, first) =
        (sample_rate.ok_or_else(|| Text::new("import-no-sample-rate")), cells.clone().next().unwrap_or_default());
    let unit = time_heading(heading);
    Ok(if unit.is_none() && cells.clone().all(|cell| level(cell).is_some()) {
        Timing::Rows(rate?)
    } else if heading.to_lowercase().starts_with("sample") {
        Timing::Samples { rate: rate?, step: 1.0 }
    } else if let (Ok(rate), true) = (rate, cells.all(|cell| cell.parse::<u64>().is_ok())) {
        // sigrok takes the first unit that is finer than a sample, and rounds the step down.
        let units =
            unit.flatten().map(|ns| 1e9 / ns).or([1e3, 1e6, 1e9, 1e12].into_iter().find(|&units| units >= rate));
        Timing::Samples { rate, step: (units.unwrap_or(rate) / rate).floor().max(1.0) }
    } else {
        let unit_ns = unit.flatten().unwrap_or(1e9);
        match (parse_ns(first, unit_ns), parse_time(first)) {
            (None, Some(zero)) => Timing::Dates(zero),
            (zero_ns, _) => Timing::Column { unit_ns, zero_ns: zero_ns.unwrap_or(0) },
        }
    })
}

impl Capture for Table {
    fn header(&self) -> &Header {
        &self.header
    }

    fn read(
        &self,
        input: &Input<'_>,
        _: Option<usize>,
        report: &mut Report,
        levels: &mut Levels<'_>,
    ) -> Result<(), Problem> {
        let (mut lines, mut rows, mut last) = (Lines::new(input.open()?), 0.0, f64::NEG_INFINITY);
        while let Some((number, line)) = lines.next()? {
            let time = cells(line, self.delimiter).nth(self.time_column).unwrap_or_default();
            let seconds = match self.timing {
                _ if number < self.first_row => continue,
                Timing::Rows(rate) => level(time).map(|_| rows / rate),
                Timing::Samples { rate, step } => time.parse::<f64>().ok().map(|count| count / step / rate),
                Timing::Column { unit_ns, zero_ns } => {
                    parse_ns(time, unit_ns).map(|ns| ns.saturating_sub(zero_ns) as f64 / 1e9)
                }
                Timing::Dates(zero) => parse_time(time).map(|date| (date - zero).as_seconds_f64()),
            };
            let Some(seconds) = seconds else {
                report.skip(number, line);
                continue;
            };
            if seconds < std::mem::replace(&mut last, seconds) {
                return Err(Problem::at_line(number, Text::new("import-backwards")));
            }
            rows += 1.0;
            if cells(line, self.delimiter)
                .zip(&self.channels)
                .filter_map(|(cell, at)| at.zip(level(cell)))
                .any(|(at, level)| levels(at, seconds, level).is_break())
            {
                break;
            }
        }
        Ok(())
    }
}
