//! The values of an expression, read by the type of the field that they are compared with.

use std::ops::RangeInclusive;

use super::FilterError;
use super::lexer::{Sort, Token};
use crate::fields::FieldType;
use crate::files::Description;
use crate::protocol::{Kind, Service};
use crate::text::Text;
use crate::time::{Clock, Timebase};

/// Each name that a value of this type can have, with the numbers that it stands for.
pub(super) fn named_values(of: FieldType) -> Vec<(String, RangeInclusive<u64>)> {
    let one = |name: &str, number: usize| (name.to_owned(), number as u64..=number as u64);
    match of {
        FieldType::Flag => vec![one("true", 1), one("false", 0)],
        FieldType::Choice(choices) => {
            choices.entries().iter().map(|&(number, name)| one(name, number.into())).collect()
        }
        FieldType::Service => Service::ALL.iter().map(|&service| one(service.code(), service as usize)).collect(),
        FieldType::Kind => {
            let both = |&service: &Service| {
                (
                    service.code().to_owned(),
                    Kind::Request(service).index() as u64..=Kind::Response(service).index() as u64,
                )
            };
            Service::ALL.iter().map(both).chain(Kind::all().map(|kind| one(&kind.to_string(), kind.index()))).collect()
        }
        _ => Vec::new(),
    }
}

/// The names that a value of this type can have in an expression.
pub fn value_names(of: FieldType) -> Vec<String> {
    named_values(of).into_iter().map(|(name, _)| name).collect()
}

pub(super) fn integer(text: &str) -> Option<u64> {
    let text = text.to_ascii_lowercase().replace('_', "");
    let prefixed =
        [("0x", 16), ("0b", 2)].into_iter().find_map(|(prefix, radix)| Some((text.strip_prefix(prefix)?, radix)));
    let (digits, radix) = prefixed.unwrap_or((&text, 10));
    u64::from_str_radix(digits, radix).ok()
}

/// Reads hex bytes as people write them: `82:3d`, `82 3D`, `823d`, `0x82, 0x3d`.
pub fn parse_bytes(text: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    for group in text.to_ascii_lowercase().split(|c: char| c.is_whitespace() || ":,-".contains(c)) {
        let digits: Vec<u32> = group.trim_start_matches("0x").chars().map(|c| c.to_digit(16)).collect::<Option<_>>()?;
        if digits.len() > 1 && digits.len() % 2 == 1 {
            return None;
        }
        bytes.extend(digits.chunks(2).map(|pair| pair.iter().fold(0, |byte, digit| byte << 4 | digit) as u8));
    }
    Some(bytes).filter(|bytes| !bytes.is_empty())
}

/// A number that sorts as the float does, so that the checks of whole numbers serve for floats too.
pub(super) fn float_order(number: f32) -> Option<u64> {
    // Adding zero turns -0 into 0.
    let bits = (number + 0.0).to_bits();
    (!number.is_nan()).then(|| u64::from(if bits >> 31 == 0 { bits | 1 << 31 } else { !bits }))
}

enum Time {
    Ns(u64),
    Bits(u64),
}

/// A number without a unit counts in `bare_ns` nanoseconds.
fn time(text: &str, bare_ns: f64) -> Option<Time> {
    let text = text.to_lowercase();
    let (number, unit) = text.split_at(text.find(|c: char| c.is_alphabetic()).unwrap_or(text.len()));
    let number = number.trim().replace(',', ".").parse::<f64>().ok().filter(|number| *number >= 0.0)?;
    let ns = match unit {
        "bit" | "bits" | "tbit" => return Some(Time::Bits(number.round() as u64)),
        "" => bare_ns,
        "ns" => 1.0,
        "us" | "µs" | "μs" => 1e3,
        "ms" => 1e6,
        "s" => 1e9,
        "min" => 60e9,
        "h" => 3600e9,
        _ => return None,
    };
    Some(Time::Ns((number * ns).round() as u64))
}

/// Reads a time since the first frame, such as `1.5`, `250 ms` or `4000 bit`, as bit times.
/// Without a unit it is in seconds, or in bit times if the baud rate is unknown.
pub fn parse_time_bits(text: &str, timebase: &Timebase) -> Option<u64> {
    let known = timebase.knows_seconds();
    match time(text.trim(), if known { 1e9 } else { 1.0 })? {
        Time::Bits(bits) => (timebase.clock() == Clock::BitTimes).then_some(bits),
        Time::Ns(ns) => (known || !text.contains(char::is_alphabetic)).then(|| timebase.bits(ns)),
    }
}

/// The numbers that one token stands for. Times are in the recording's ticks.
pub(super) fn numbers(
    token: &Token<'_>,
    of: FieldType,
    recording: &Description,
) -> Result<RangeInclusive<u64>, FilterError> {
    let wrong = |id: &'static str| FilterError::new(token.place.clone(), Text::new(id).with("text", token.text));
    let (timebase, names) = (&recording.timebase, named_values(of));
    if let Some((_, numbers)) = names.iter().find(|(name, _)| name.eq_ignore_ascii_case(token.text)) {
        return Ok(numbers.clone());
    }
    let stations = || recording.names.iter().filter(|(_, name)| name.to_lowercase() == token.text.to_lowercase());
    let number = match (of, integer(token.text).filter(|_| token.sort == Sort::Word)) {
        (FieldType::Time, _) => {
            match (time(token.text, 1e9).ok_or_else(|| wrong("filter-bad-time"))?, timebase.clock()) {
                (_, Clock::Absent) => return Err(wrong("filter-no-times")),
                (Time::Ns(ns), _) if timebase.knows_seconds() => ns,
                (Time::Ns(_), _) => return Err(wrong("filter-no-baud")),
                (Time::Bits(bits), Clock::BitTimes) => timebase.ticks(bits),
                (Time::Bits(_), _) => return Err(wrong("filter-no-bit-times")),
            }
        }
        (FieldType::Float, _) => {
            let number = token.text.replace(',', ".").parse::<f32>().ok().and_then(float_order);
            number.ok_or_else(|| wrong("filter-bad-number"))?
        }
        (FieldType::Kind | FieldType::Service, _)
        | (FieldType::Flag, Some(2..))
        | (FieldType::Flag | FieldType::Choice(_), None) => {
            return Err(wrong("filter-bad-name").suggesting(token.text, names.into_iter().map(|(name, _)| name)));
        }
        (_, Some(number)) => number,
        (FieldType::Milliseconds, None) if let Some(Time::Ns(ns)) = time(token.text, 1e6) => ns / 1_000_000,
        (FieldType::BitTimes, None) if let Some(Time::Bits(bits)) = time(token.text, 1.0) => bits,
        (FieldType::Address, None) if stations().count() > 1 => return Err(wrong("filter-shared-name")),
        (FieldType::Address, None) if let Some((&address, _)) = stations().next() => address.into(),
        (FieldType::Address, None) => {
            let quoted = recording.names.values().map(|name| format!("\"{name}\""));
            return Err(wrong("filter-bad-address").suggesting(&format!("\"{}\"", token.text), quoted));
        }
        (_, None) => {
            let as_hex = u64::from_str_radix(token.text, 16).ok().map(|_| format!("0x{}", token.text));
            return Err(wrong("filter-bad-number")
                .suggesting(as_hex.as_deref().unwrap_or_default(), as_hex.clone().into_iter()));
        }
    };
    Ok(number..=number)
}

/// Quoted text stands for its bytes. Names are compared in lower case.
pub(super) fn bytes(token: &Token<'_>, of: FieldType) -> Result<Vec<u8>, FilterError> {
    if matches!(of, FieldType::Words | FieldType::Named) {
        return Ok(token.text.to_lowercase().into_bytes());
    }
    let text = (token.sort == Sort::Quoted || of == FieldType::Text).then(|| token.text.as_bytes().to_vec());
    let wrong = || FilterError::new(token.place.clone(), Text::new("filter-bad-bytes").with("text", token.text));
    text.or_else(|| parse_bytes(token.text)).ok_or_else(wrong)
}
