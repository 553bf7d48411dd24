//! Converts between the units of one quantity.

use pbscope_decode::protocol::pa;

use crate::draft::{Block, BlockType};

pub(super) const PERCENT: u16 = 1342;
const KILOGRAM: u16 = 1088;
const CUBIC_METRE: u16 = 1034;

/// For each quantity its units, each with its size in the first one.
#[rustfmt::skip]
const QUANTITIES: &[&[(&str, f64)]] = &[
    &[("K", 1.0), ("°C", 1.0), ("°F", 5.0 / 9.0)],
    &[("m", 1.0), ("cm", 0.01), ("mm", 0.001), ("ft", 0.3048), ("in", 0.0254)],
    &[("Pa", 1.0), ("MPa", 1e6), ("kPa", 1e3), ("hPa", 100.0), ("bar", 1e5), ("mbar", 100.0), ("psi", 6894.757),
      ("inH2O", 249.0889), ("mmH2O", 9.80665)],
    &[("m³", 1.0), ("L", 0.001)],
    &[("kg", 1.0), ("g", 0.001), ("t", 1000.0)],
    VOLUME_FLOWS,
    MASS_FLOWS,
];
#[rustfmt::skip]
const VOLUME_FLOWS: &[(&str, f64)] = &[
    ("m³/s", 1.0), ("m³/h", 1.0 / 3600.0), ("L/s", 0.001), ("L/min", 0.001 / 60.0), ("L/h", 0.001 / 3600.0),
    ("US gal/min", 0.003_785_411_784 / 60.0),
];
const MASS_FLOWS: &[(&str, f64)] = &[("kg/s", 1.0), ("kg/min", 1.0 / 60.0), ("kg/h", 1.0 / 3600.0), ("t/h", 1.0 / 3.6)];

pub(super) fn code(symbol: &str) -> u16 {
    pa::units().find(|(_, known)| *known == symbol).map_or(PERCENT, |(code, _)| code)
}

fn symbol(code: u16) -> Option<&'static str> {
    pa::units().find(|(known, _)| *known == code).map(|(_, symbol)| symbol)
}

fn size_in(quantity: &[(&str, f64)], unit: u16) -> Option<f64> {
    let symbol = symbol(unit)?;
    quantity.iter().find(|(known, _)| *known == symbol).map(|(_, size)| *size)
}

/// The unit that a block states, or else the usual one for its type.
pub(super) fn of(block: &Block) -> u16 {
    code(block.unit.as_deref().unwrap_or(match block.kind {
        BlockType::Pressure => "bar",
        BlockType::Temperature => "°C",
        BlockType::Flow => "m³/h",
        BlockType::Tot => "m³",
        _ => "%",
    }))
}

/// `None` if the two are of different quantities.
pub(super) fn convert(value: f64, from: u16, to: u16) -> Option<f64> {
    if from == to {
        return Some(value);
    }
    let zero = |unit| match symbol(unit) {
        Some("°C") => 273.15,
        Some("°F") => 459.67,
        _ => 0.0,
    };
    let (old, new) = QUANTITIES.iter().find_map(|quantity| size_in(quantity, from).zip(size_in(quantity, to)))?;
    Some((value + zero(from)) * old / new - zero(to))
}

/// What a flow adds to a total each second. If the units do not go together, the flow is taken to be per second.
pub(super) fn per_second(flow: f64, flow_unit: u16, total_unit: u16) -> f64 {
    let mut kinds = [(VOLUME_FLOWS, CUBIC_METRE), (MASS_FLOWS, KILOGRAM)].into_iter();
    kinds.find_map(|(flows, amount)| convert(flow * size_in(flows, flow_unit)?, amount, total_unit)).unwrap_or(flow)
}
