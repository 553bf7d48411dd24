//! Statistics as tables of typed cells, which the window and the command line both show.

use std::collections::BTreeMap;

use super::{Role, Spread, State, Station, Statistics};
use crate::fields::service_label;
use crate::protocol::fdl::Format;
use crate::protocol::{FrameNo, Kind};
use crate::text::{Arg, Text};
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
        let columns = columns.concat().into_iter().map(|(id, numeric)| Column { title: Text::new(id), numeric });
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
        ("stats-duration", Cell::Time(statistics.duration(), None)),
        ("stats-frames", Cell::Count(statistics.frames())),
        ("stats-damaged", Cell::Count(statistics.damaged())),
        ("stats-retries", Cell::Count(statistics.retries())),
        ("stats-load", statistics.load().map_or(Cell::Empty, Cell::Share)),
        ("stats-cyclic", cyclic.map_or(Cell::Empty, |text| Cell::Words(text.into()))),
    ];
    rows.extend((statistics.gaps() > 0).then(|| ("stats-gaps", Cell::Count(statistics.gaps()))));
    rows.into_iter().map(|(id, cell)| (Text::new(id), cell)).collect()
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

/// Masters, slaves, services and formats.
pub fn tables(statistics: &Statistics, names: &BTreeMap<u8, String>) -> Vec<Table> {
    let with_role = |role: Role| statistics.participants().filter(move |station| station.role == role);
    let identity = |station: &Station| {
        let name = names.get(&station.address).map_or("", String::as_str);
        vec![Cell::Address(station.address), Cell::Words(name.into()), Cell::State(station.state)]
    };
    let masters =
        with_role(Role::Master).map(|master| [identity(master), times(master.rotation(), statistics)].concat());
    let slaves = with_role(Role::Slave).map(|slave| {
        let length = |bytes: Option<u8>| bytes.map_or(Cell::Empty, |bytes| Cell::Count(bytes.into()));
        let device = vec![slave.ident.map_or(Cell::Empty, Cell::Ident), length(slave.inputs), length(slave.outputs)];
        [identity(slave), device, times(slave.cycle(), statistics)].concat()
    });
    let amount = |label: Arg, count: u64| {
        vec![Cell::Words(label), Cell::Count(count), Cell::Share(count as f64 / statistics.frames().max(1) as f64)]
    };
    let kinds = Kind::all().filter(|&kind| statistics.of_kind(kind) > 0);
    let kinds = kinds.map(|kind| amount(service_label(kind).into(), statistics.of_kind(kind)));
    let formats = Format::ALL.into_iter().map(|format| {
        amount(Text::new(format!("choice-format.{}", format.code())).into(), statistics.of_format(format))
    });
    let device = &[("column-ident", false), ("column-inputs", true), ("column-outputs", true)];
    vec![
        Table::new("stats-masters", &[STATION, TIMES], masters),
        Table::new("stats-slaves", &[STATION, device, TIMES], slaves),
        Table::new("stats-services", &[&[("column-service", false)], AMOUNT], kinds),
        Table::new("stats-formats", &[&[("column-format", false)], AMOUNT], formats),
    ]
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
