//! Statistics as tables of typed cells, which the window and the command line both show.

use std::collections::BTreeMap;

use super::{Counters, Role, Spread, State, Station, Statistics};
use crate::fields::service_label;
use crate::files::Description;
use crate::protocol::fdl::Format;
use crate::protocol::{FrameNo, Kind};
use crate::text::{Arg, Describe, Text};
use crate::time::Span;

/// One value of a table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cell {
    /// Nothing was seen.
    Empty,
    /// Words.
    Words(Arg),
    /// A station.
    Address(u8),
    /// A station's state.
    State(State),
    /// An ident number.
    Ident(u16),
    /// A count.
    Count(u64),
    /// A time, and the frame that ends it if it is a single one.
    Time(Span, Option<FrameNo>),
    /// How often something with this period happens.
    Frequency(Span),
    /// A share from 0 to 1.
    Share(f64),
}

impl Cell {
    /// The value as a number to sort by; a state sorts the worst first.
    pub fn number(&self) -> Option<f64> {
        Some(match *self {
            Self::Empty | Self::Words(_) => return None,
            Self::Address(address) => address.into(),
            Self::State(state) => f64::from(state as u8),
            Self::Ident(ident) => ident.into(),
            Self::Count(number) | Self::Time(Span::Ns(number) | Span::Bits(number), _) => number as f64,
            Self::Frequency(period) => 1e9 / period.ns().filter(|&ns| ns > 0)? as f64,
            Self::Share(share) => share,
        })
    }

    /// The frame that the value comes from.
    pub fn frame(&self) -> Option<FrameNo> {
        match self {
            Self::Time(_, frame) => *frame,
            _ => None,
        }
    }
}

/// The heading of a column.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Column {
    /// Its name.
    pub title: Text,
    /// How its values are defined.
    pub help: Option<Text>,
    /// Whether it holds numbers.
    pub numeric: bool,
}

/// A table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// What it shows.
    pub title: Text,
    /// Its headings.
    pub columns: Vec<Column>,
    /// A cell for each column.
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    fn new(title: &'static str, columns: &[&[(&'static str, bool)]], rows: impl Iterator<Item = Vec<Cell>>) -> Self {
        let columns =
            columns.concat().into_iter().map(|(id, numeric)| Column { title: Text::new(id), help: None, numeric });
        Self { title: Text::new(title), columns: columns.collect(), rows: rows.collect() }
    }
}

/// The figures of the whole bus, each with its label.
pub fn overview(statistics: &Statistics) -> Vec<(Text, Cell)> {
    let timebase = statistics.timebase();
    let rates: Vec<_> =
        timebase.baud().into_iter().chain(timebase.changes().map(|(_, baud)| baud)).map(Arg::Baud).collect();
    let cyclic = statistics.cyclic_share().zip(statistics.cyclic_byte_share()).map(|(frames, bytes)| {
        Text::new("stats-cyclic-value").with("frames", Arg::Share(frames)).with("bytes", Arg::Share(bytes))
    });
    let mut rows = vec![
        ("stats-baud", Cell::Words(if rates.is_empty() { Text::new("value-unknown").into() } else { rates.into() })),
        ("stats-duration", timebase.time(statistics.end_bits()).map_or(Cell::Empty, |span| Cell::Time(span, None))),
        ("stats-frames", Cell::Count(statistics.frames())),
        ("stats-damaged", Cell::Count(statistics.damaged())),
        ("stats-retries", Cell::Count(statistics.retries())),
        ("stats-load", statistics.load().map_or(Cell::Empty, Cell::Share)),
        ("stats-cyclic", cyclic.map_or(Cell::Empty, |text| Cell::Words(text.into()))),
    ];
    rows.extend((statistics.gaps() > 0).then(|| ("stats-gaps", Cell::Count(statistics.gaps()))));
    rows.extend(bus_parameters(statistics));
    rows.into_iter().map(|(id, cell)| (Text::new(id), cell)).collect()
}

/// The rows for what is known of the bus parameters, each with the id of its label.
fn bus_parameters(statistics: &Statistics) -> Vec<(&'static str, Cell)> {
    let mut rows = Vec::new();
    if let Some(parameters) = statistics.announced_parameters().next() {
        let bits = |bits: u64| Cell::Time(Span::Bits(bits), None);
        rows.push(("field-bus-slot_bits", bits(parameters.slot_bits.into())));
        rows.push(("field-bus-max_tsdr_bits", bits(parameters.max_tsdr_bits.into())));
        rows.push(("field-bus-target_rotation_bits", bits(parameters.target_rotation_bits.into())));
        rows.push(("field-bus-retries", Cell::Count(parameters.retries.into())));
    }
    if let Some(address) = statistics.highest_address() {
        rows.push(("field-bus-highest_address", Cell::Count(address.into())));
    }
    rows
}

/// How the frames were chosen and how many were dropped, each with its label, where there is something to say.
pub fn capture(description: &Description) -> Vec<(Text, Cell)> {
    let (selection, dropped) = (&description.selection, description.dropped_frames);
    let rows = [
        ("stats-capture-filter", (!selection.filter.is_empty()).then(|| Cell::Words(selection.filter.as_str().into()))),
        ("stats-trigger", selection.trigger.as_ref().map(|trigger| Cell::Words(trigger.describe().into()))),
        ("stats-dropped", (dropped > 0).then_some(Cell::Count(dropped))),
    ];
    rows.into_iter().filter_map(|(id, cell)| Some((Text::new(id), cell?))).collect()
}

const STATION: &[(&str, bool)] = &[("column-address", true), ("column-name", false), ("column-state", false)];
const TIMES: &[(&str, bool)] = &[
    ("column-min", true),
    ("column-mean", true),
    ("column-max", true),
    ("column-frequency", true),
    ("column-count", true),
];
const AMOUNT: &[(&str, bool)] = &[("column-count", true), ("column-share", true)];

const COUNTERS: &[(&str, bool)] = &[
    ("counter-lost", true),
    ("counter-first-contacts", true),
    ("counter-retries", true),
    ("counter-most-retries", true),
    ("counter-damaged", true),
    ("counter-negative", true),
    ("counter-diagnoses", true),
    ("counter-reply-min", true),
    ("counter-reply-mean", true),
    ("counter-reply-max", true),
];

/// The names of stations, by address.
pub type Names = BTreeMap<u8, String>;

/// All the tables below.
pub fn tables(statistics: &Statistics, names: &Names) -> Vec<Table> {
    let by_station = [masters, slaves, counters].map(|table| table(statistics, names));
    by_station.into_iter().chain([services(statistics), formats(statistics)]).collect()
}

fn identity(station: &Station, names: &Names) -> Vec<Cell> {
    let name = names.get(&station.address).map_or("", String::as_str);
    vec![Cell::Address(station.address), Cell::Words(name.into()), Cell::State(station.state)]
}

/// Each master's token rotation.
pub fn masters(statistics: &Statistics, names: &Names) -> Table {
    let masters = statistics.participants().filter(|station| station.role == Role::Master);
    let rows = masters.map(|master| [identity(master, names), times(master.rotation(), statistics)].concat());
    Table::new("stats-masters", &[STATION, TIMES], rows)
}

/// Each slave's data length and cycle time.
pub fn slaves(statistics: &Statistics, names: &Names) -> Table {
    let rows = statistics.participants().filter(|station| station.role == Role::Slave).map(|slave| {
        let length = |bytes: Option<u8>| bytes.map_or(Cell::Empty, |bytes| Cell::Count(bytes.into()));
        let device = vec![slave.ident.map_or(Cell::Empty, Cell::Ident), length(slave.inputs), length(slave.outputs)];
        [identity(slave, names), device, times(slave.cycle(), statistics)].concat()
    });
    let device = &[("column-ident", false), ("column-inputs", true), ("column-outputs", true)];
    Table::new("stats-slaves", &[STATION, device, TIMES], rows)
}

/// Each station's counters and reply time. The first two columns are its address and name.
pub fn counters(statistics: &Statistics, names: &Names) -> Table {
    let rows = statistics.participants().map(|station| {
        let Counters { lost, first_contacts, retries, most_retries, damaged_replies, negative_replies, diagnoses } =
            station.counters;
        let counts = [lost, first_contacts, retries, most_retries, damaged_replies, negative_replies, diagnoses];
        let named = identity(station, names).into_iter().take(2);
        named
            .chain(counts.map(Cell::Count))
            .chain(times(station.reply_time(), statistics).into_iter().take(3))
            .collect()
    });
    let mut table =
        Table::new("stats-counters", &[&[("column-address", true), ("column-name", false)], COUNTERS], rows);
    for column in table.columns.iter_mut().skip(2) {
        column.help = Some(Text::new(format!("{}.help", column.title.id())));
    }
    table
}

fn amount(label: Text, count: u64, statistics: &Statistics) -> Vec<Cell> {
    vec![Cell::Words(label.into()), Cell::Count(count), Cell::Share(count as f64 / statistics.frames().max(1) as f64)]
}

/// The frames of each kind.
pub fn services(statistics: &Statistics) -> Table {
    let kinds = Kind::all().filter(|&kind| statistics.of_kind(kind) > 0);
    let rows = kinds.map(|kind| amount(service_label(kind), statistics.of_kind(kind), statistics));
    Table::new("stats-services", &[&[("column-service", false)], AMOUNT], rows)
}

/// The intact frames of each format.
pub fn formats(statistics: &Statistics) -> Table {
    let label = |format: Format| Text::new(format!("choice-format.{}", format.code()));
    let rows = Format::ALL.into_iter().map(|format| amount(label(format), statistics.of_format(format), statistics));
    Table::new("stats-formats", &[&[("column-format", false)], AMOUNT], rows)
}

fn times(spread: Option<&Spread>, statistics: &Statistics) -> Vec<Cell> {
    let Some(spread) = spread else { return vec![Cell::Empty; TIMES.len()] };
    let span = |ticks| statistics.timebase().span(ticks);
    vec![
        Cell::Time(span(spread.min()), Some(spread.min_frame())),
        Cell::Time(span(spread.mean()), None),
        Cell::Time(span(spread.max()), Some(spread.max_frame())),
        Cell::Frequency(span(spread.mean())),
        Cell::Count(spread.count()),
    ]
}
