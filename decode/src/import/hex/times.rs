//! Finds the time on a line of a log.

use std::sync::LazyLock;

use chrono::{DateTime, FixedOffset, Local, NaiveDate, NaiveTime, TimeZone};
use regex_lite::{Captures, Regex};

use crate::import::cells::{parse_ns, time_heading, unit_ns};

const DAY_NS: i64 = 86_400_000_000_000;
/// A time stands within so many bytes of a line's start, or half as many of its end.
const SEARCHED_BYTES: usize = 120;

type Pattern = LazyLock<Option<Regex>>;

static DATE: Pattern =
    LazyLock::new(|| Regex::new(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)T?|(\d\d?)([-/.]) ?(\d\d?)[-/.] ?(\d{4})").ok());
static CLOCK: Pattern = LazyLock::new(|| {
    Regex::new(
        r"(?i)(?:(\d\d?):)?(\d\d):(\d\d)(?:\.(\d+)|,(\d{3,9})|:(\d{3})\b)?(?: ?([ap])m\b)?(z\b|[+-]\d\d:?\d\d\b)?",
    )
    .ok()
});
/// The milliseconds of ESP-IDF's log, or those since 1970.
static MILLISECONDS: Pattern = LazyLock::new(|| Regex::new(r"^[IWEDV] \((\d+)\)|^\W?(1[5-9]\d{11})\b").ok());
/// A key and its value, a number with a unit, or one with a fraction.
static NUMBER: Pattern = LazyLock::new(|| {
    Regex::new(r#"(?i)\b(t|ts|time\w*|millis|micros)"? ?[=:] ?(-?\d+(?:\.\d+)?)(?: ?([mµun]?s)\b)?|(-?\d+(?:[.,]\d+)?) ?([mµun]?s)\b|(-?\d+\.\d+|-?\d+,\d+)"#).ok()
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Time {
    /// The nanoseconds of the day, with the date and the zone where they are written beyond doubt.
    OfDay(i64, Option<NaiveDate>, Option<FixedOffset>),
    /// Nanoseconds from any start, and whether their unit was written.
    Count(i64, bool),
    /// A count with a plus sign, which may be the time since the line before.
    Signed(i64, bool),
}

impl Time {
    pub(super) fn lacks_unit(self) -> bool {
        matches!(self, Self::Count(_, false) | Self::Signed(_, false))
    }

    fn ns(self) -> i64 {
        let (Self::OfDay(ns, ..) | Self::Count(ns, _) | Self::Signed(ns, _)) = self;
        ns
    }
}

/// Blanks out the first match that `read` accepts and that is no part of a longer row of numbers.
fn take_first<T>(pattern: &Pattern, text: &mut String, read: impl Fn(&Captures<'_>, &str) -> Option<T>) -> Option<T> {
    // A time is not cut in two.
    let end = text.floor_char_boundary(SEARCHED_BYTES);
    let tail = text.bytes().skip(end).take(20).take_while(|byte| byte.is_ascii_digit() || b".,:".contains(byte));
    let head = text.get(..end + tail.count())?;
    let (place, value) = pattern.as_ref()?.captures_iter(head).find_map(|found| {
        let whole = found.get(0)?;
        let (before, after) = (text.get(..whole.start())?, text.get(whole.end()..)?);
        let inner = whole.as_str().chars().skip(1).find(|letter| ":.,-/".contains(*letter));
        let joins = |near: Option<char>, far: Option<char>| {
            near.is_some_and(|letter| letter.is_ascii_alphanumeric())
                || near == inner && far.is_some_and(|letter| letter.is_ascii_hexdigit())
        };
        let (mut left, mut right) = (before.chars().rev(), after.chars());
        let free =
            !joins(left.next(), left.next()) && (whole.as_str().ends_with('T') || !joins(right.next(), right.next()));
        Some((whole.range(), read(&found, after).filter(|_| free)?))
    })?;
    text.replace_range(place, " ");
    Some(value)
}

/// The line's time, and the line without it and without its date.
pub(super) fn take(line: &str) -> (Option<Time>, String) {
    let (time, rest) = take_at_start(line);
    let last_part = line.floor_char_boundary(line.len().saturating_sub(SEARCHED_BYTES / 2));
    let cut = line
        .get(last_part..)
        .and_then(|part| part.find([' ', '\t', ';']))
        .filter(|_| time.is_none() && line.len() > SEARCHED_BYTES);
    let Some((start, end)) = cut.and_then(|at| line.split_at_checked(last_part + at)) else { return (time, rest) };
    match take_at_start(end) {
        (time @ Some(Time::OfDay(..)), end) => (time, start.to_owned() + &end),
        _ => (None, rest),
    }
}

/// Whether a line without bytes can give its time to those below it; a number in prose cannot.
pub(super) fn is_heading(time: Time, line: &str) -> bool {
    let has_fraction = line.split('.').skip(1).any(|after| after.bytes().take_while(u8::is_ascii_digit).count() >= 3);
    matches!(time, Time::OfDay(..)) || has_fraction
}

fn take_at_start(line: &str) -> (Option<Time>, String) {
    let mut rest = line.to_owned();
    let milliseconds = |found: &Captures<'_>, _: &str| parse_ns(found.get(1).or(found.get(2))?.as_str(), 1e6);
    if let Some(ns) = take_first(&MILLISECONDS, &mut rest, milliseconds) {
        return (Some(Time::Count(ns, true)), rest);
    }
    let head = line.bytes().take(SEARCHED_BYTES);
    if !head.clone().any(|byte| b":.,-/=s".contains(&byte)) {
        return (None, rest);
    }
    let date = take_first(&DATE, &mut rest, |found, _| Some(date(found))).flatten();
    let clock = head
        .clone()
        .any(|byte| byte == b':')
        .then(|| take_first(&CLOCK, &mut rest, |found, _| clock(found, date)))
        .flatten();
    let signed = |time| match time {
        Time::Count(ns, unit) if line.trim_start_matches([' ', '[', '(']).starts_with('+') => Time::Signed(ns, unit),
        other => other,
    };
    (clock.or_else(|| take_first(&NUMBER, &mut rest, count).map(signed)), rest)
}

/// `None` if day and month could be swapped.
fn date(found: &Captures<'_>) -> Option<NaiveDate> {
    let number = |at| found.get(at)?.as_str().parse::<u32>().ok();
    let (year, month, day) = match (number(4), number(6)) {
        (Some(day), Some(month)) if day > 12 || day == month || found.get(5)?.as_str() == "." => {
            (number(7)?, month, day)
        }
        (Some(month), Some(day @ 13..)) => (number(7)?, month, day),
        _ => (number(1)?, number(2)?, number(3)?),
    };
    NaiveDate::from_ymd_opt(year as i32, month, day)
}

fn clock(found: &Captures<'_>, date: Option<NaiveDate>) -> Option<Time> {
    let (number, fraction) = (|at| found.get(at)?.as_str().parse::<i64>().ok(), (4..=6).find_map(|at| found.get(at)));
    // Without the hours, only a fraction tells it from two bytes.
    let mut hours = number(1).or(fraction.map(|_| 0))?;
    if let Some(half) = found.get(7) {
        hours = hours % 12 + if half.as_str().eq_ignore_ascii_case("p") { 12 } else { 0 };
    }
    let (minutes, seconds) = (number(2).filter(|&minutes| minutes < 60)?, number(3).filter(|&seconds| seconds <= 60)?);
    let ns = parse_ns(
        &format!("{}.{}", (hours * 60 + minutes) * 60 + seconds, fraction.map_or("", |digits| digits.as_str())),
        1e9,
    )?;
    let zone = found.get(8).and_then(|zone| zone.as_str().to_uppercase().replace('Z', "+00:00").parse().ok());
    Some(Time::OfDay(ns, date, zone))
}

fn count(found: &Captures<'_>, after: &str) -> Option<Time> {
    let text = |at| found.get(at).map(|part| part.as_str());
    let unit = match text(1) {
        Some(key) => time_heading(key)?.or(text(3).and_then(unit_ns)),
        None => text(5).and_then(unit_ns),
    };
    // "1,10 02 1A" is a number and then a frame.
    let fraction = text(6).and_then(|number| number.split_once(',')).map(|(_, fraction)| fraction.len());
    if fraction.is_some_and(|digits| !(3..=9).contains(&digits) && !after.starts_with([';', '\t', '"'])) {
        return None;
    }
    Some(Time::Count(parse_ns(text(2).or(text(4)).or(text(6))?, unit.unwrap_or(1e9))?, unit.is_some()))
}

/// Makes one clock that never runs backwards of the times on the lines.
#[derive(Debug)]
pub(super) struct Timeline {
    first: Time,
    /// What is added to a line's time.
    shift_ns: i64,
    last_ns: i64,
    /// Signed times are steps.
    adds_up: bool,
    /// How often the times have gone back.
    pub(super) jumps: u64,
}

impl Timeline {
    /// `seen` are the first times of the log. Signed ones that do not keep rising are steps.
    pub(super) fn new(first: Time, seen: &[Time]) -> Self {
        let rising = seen
            .windows(2)
            .filter(|pair| pair.first().map(|time| time.ns()) < pair.last().map(|time| time.ns()))
            .count();
        let sorted = seen.is_sorted_by_key(|time| time.ns()) && rising * 4 >= seen.len();
        Self { first, shift_ns: 0, last_ns: first.ns(), adds_up: !sorted, jumps: 0 }
    }

    /// A line without a time, or with another kind of it, has that of the line before.
    pub(super) fn advance(&mut self, time: Option<Time>) -> i64 {
        let (ns, wraps) = match (time, self.first) {
            (Some(Time::OfDay(ns, Some(date), _)), Time::OfDay(_, Some(first), _)) => {
                (ns.saturating_add((date - first).num_days().saturating_mul(DAY_NS)), false)
            }
            (Some(Time::OfDay(ns, ..)), Time::OfDay(..)) => (ns, true),
            (Some(Time::Signed(ns, _)), Time::Signed(..)) if self.adds_up => (self.last_ns.saturating_add(ns), false),
            (Some(Time::Count(ns, _) | Time::Signed(ns, _)), Time::Count(..) | Time::Signed(..)) => (ns, false),
            _ => return self.last_ns,
        };
        let back_ns = self.last_ns.saturating_sub(ns.saturating_add(self.shift_ns));
        let midnight = wraps && back_ns > DAY_NS / 2;
        // Two programs that write one log may be a little out of order; that shifts nothing.
        let shift_ns = if midnight {
            DAY_NS
        } else if back_ns > 1_000_000_000 {
            back_ns
        } else {
            0
        };
        self.shift_ns = self.shift_ns.saturating_add(shift_ns);
        self.jumps += u64::from(back_ns > 0 && !midnight);
        self.last_ns = ns.saturating_add(self.shift_ns).max(self.last_ns);
        self.last_ns
    }

    /// The date at which this clock shows zero.
    pub(super) fn epoch(&self) -> Option<DateTime<FixedOffset>> {
        match self.first {
            Time::OfDay(ns, Some(date), zone) => {
                let midnight = date.and_time(NaiveTime::MIN);
                let written = midnight.checked_add_signed(chrono::TimeDelta::nanoseconds(ns))?;
                let zone = zone.or_else(|| Local.offset_from_local_datetime(&written).earliest())?;
                zone.from_local_datetime(&midnight).single()
            }
            // From the year 2000 on, it is taken for Unix time.
            Time::Count(946_684_800_000_000_000.., _) => {
                Some(DateTime::UNIX_EPOCH.with_timezone(&Local).fixed_offset())
            }
            _ => None,
        }
    }
}
