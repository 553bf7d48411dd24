//! Reads Saleae Logic 2: its own `.sal`, whose layout is not documented, and its binary export, whose layout is.

use std::io::{self, BufRead, Read};
use std::ops::ControlFlow;

use chrono::{DateTime, Local};
use miniserde::json::{self, Number, Value};

use super::archive::Archive;
use super::{Capture, Header, Levels};
use crate::import::{Input, Problem, Report};
use crate::text::Text;

const EXPORTED_DIGITAL: u32 = 0;
const EXPORTED_ANALOG: u32 = 1;
const INTERNAL_DIGITAL: u32 = 100;
const MARK_BYTES: u64 = 20;
/// A chunk's runs must be held, since its starting level stands after them.
const MAX_RUN_BYTES: u64 = 16 << 20;

/// Little-endian numbers from a stream.
struct Fields<R>(R);

impl<R: Read> Fields<R> {
    fn bytes<const N: usize>(&mut self) -> io::Result<[u8; N]> {
        let mut bytes = [0; N];
        self.0.read_exact(&mut bytes).map(|()| bytes)
    }

    fn u32(&mut self) -> io::Result<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    fn u64(&mut self) -> io::Result<u64> {
        self.bytes().map(u64::from_le_bytes)
    }

    fn f64(&mut self) -> io::Result<f64> {
        self.bytes().map(f64::from_le_bytes)
    }

    /// The version and the type.
    fn kind(&mut self) -> io::Result<(u32, u32)> {
        fits(&self.bytes()? == b"<SALEAE>")?;
        Ok((self.u32()?, self.u32()?))
    }

    /// The sample rate and the chunk count of a channel in a `.sal`, after its kind.
    fn internal_header(&mut self) -> io::Result<(f64, u64)> {
        let (_, rate, _, chunks) = (self.bytes::<1>()?, self.f64()?, self.bytes::<18>()?, self.u64()?);
        fits((1.0..1e13).contains(&rate)).map(|()| (rate, chunks))
    }

    fn internal_levels(&mut self, at: usize, levels: &mut Levels<'_>) -> io::Result<ControlFlow<()>> {
        let ((rate, chunks), mut runs) = (self.internal_header()?, Vec::new());
        for _ in 0..chunks {
            let (mut sample, end, _, size) = (self.u64()?, self.u64()?, self.bytes::<24>()?, self.u64()?);
            runs.clear();
            fits(size <= MAX_RUN_BYTES && (&mut self.0).take(size).read_to_end(&mut runs)? as u64 == size)?;
            let (marks, _, mut level) = (self.u64()?, self.bytes::<16>()?, self.u32()? != 0);
            let other_marks = marks
                .checked_sub(1)
                .and_then(|marks| marks.checked_mul(MARK_BYTES))
                .ok_or(io::ErrorKind::InvalidData)?;
            fits(io::copy(&mut (&mut self.0).take(other_marks), &mut io::sink())? == other_marks)?;
            let mut bytes = runs.iter();
            while let Some(&first) = bytes.next() {
                let (mut length, mut more) = (u64::from(first & 0x3F), first & 0x40 != 0);
                while more {
                    let byte = *bytes.next().ok_or(io::ErrorKind::InvalidData)?;
                    (length, more) = (length.saturating_mul(128) | u64::from(byte & 0x7F), byte & 0x80 != 0);
                }
                if levels(at, sample as f64 / rate, level).is_break() {
                    return Ok(ControlFlow::Break(()));
                }
                (sample, level) = (sample.saturating_add(length).saturating_add(1), !level);
            }
            fits(sample == end)?;
        }
        Ok(ControlFlow::Continue(()))
    }

    fn exported_levels(&mut self, version: u32, levels: &mut Levels<'_>) -> io::Result<()> {
        for _ in 0..if version == 0 { 1 } else { self.u64()? } {
            let mut level = self.u32()? != 0;
            if version > 0 {
                self.f64()?;
            }
            let (mut seconds, _, mut edges) = (self.f64()?, self.f64()?, self.u64()?);
            loop {
                if levels(0, seconds, level).is_break() {
                    return Ok(());
                }
                let Some(left) = edges.checked_sub(1) else { break };
                (seconds, level, edges) = (self.f64()?, !level, left);
            }
        }
        Ok(())
    }
}

fn fits(holds: bool) -> io::Result<()> {
    if holds { Ok(()) } else { Err(io::ErrorKind::InvalidData.into()) }
}

fn other_layout(place: &str) -> Problem {
    Text::new("import-saleae-layout").with("place", place).into()
}

fn member<'a>(value: &'a Value, path: &str) -> Option<&'a Value> {
    path.split('.')
        .try_fold(value, |value, key| if let Value::Object(members) = value { members.get(key) } else { None })
}

fn number_at(value: &Value, path: &str) -> Option<f64> {
    match member(value, path)? {
        Value::Number(Number::U64(number)) => Some(*number as f64),
        Value::Number(Number::F64(number)) => Some(*number),
        _ => None,
    }
}

fn text_at<'a>(value: &'a Value, path: &str) -> Option<&'a str> {
    if let Value::String(text) = member(value, path)? { Some(text) } else { None }
}

/// A `.sal`.
pub(super) struct Session {
    header: Header,
    /// The entry of each channel.
    entries: Vec<usize>,
}

impl Session {
    pub(super) fn open(input: &Input<'_>) -> Result<Self, Problem> {
        let mut archive = Archive::open(input)?;
        let meta: Value = json::from_str(&archive.description("meta.json")?).map_err(|_| other_layout("meta.json"))?;
        let number_of = |name: &str| name.strip_prefix("digital-")?.strip_suffix(".bin")?.parse::<u32>().ok();
        let mut found: Vec<_> =
            archive.names.iter().enumerate().filter_map(|(at, name)| Some((number_of(name)?, at))).collect();
        found.sort_unstable();
        let rows =
            if let Some(Value::Array(rows)) = member(&meta, "data.rowsSettings") { rows.as_slice() } else { &[] };
        let name_of = |number: u32| {
            let is_its = |row: &&Value| {
                number_at(row, "channel.deviceChannel") == Some(number.into())
                    && text_at(row, "channel.type") != Some("Analog")
            };
            let name = rows.iter().find(is_its).and_then(|row| text_at(row, "name"));
            name.map_or_else(|| format!("Channel {number}"), str::to_owned)
        };
        let start = |part: &str| number_at(&meta, &format!("data.captureStartTime.{part}"));
        let micros =
            start("unixTimeMilliseconds").map(|whole| (whole + start("fractionalMilliseconds").unwrap_or(0.0)) * 1e3);
        let epoch = micros.and_then(|micros| DateTime::from_timestamp_micros(micros as i64));
        let mut header =
            Header { epoch: epoch.map(|date| date.with_timezone(&Local).fixed_offset()), ..Header::default() };
        header.channels = found.iter().map(|&(number, _)| (number, name_of(number))).collect();
        if let Some(&(_, at)) = found.first() {
            header.sample_rate = Some(Self::channel(&mut archive, at, |fields| fields.internal_header())?.0);
        }
        Ok(Self { header, entries: found.into_iter().map(|(_, at)| at).collect() })
    }

    fn channel<T>(
        archive: &mut Archive<'_, '_>,
        entry: usize,
        read: impl FnOnce(&mut Fields<&mut dyn BufRead>) -> io::Result<T>,
    ) -> Result<T, Problem> {
        let name = archive.names.get(entry).cloned().unwrap_or_default();
        let mut reader = archive.entry(entry)?;
        let mut fields = Fields(&mut reader as &mut dyn BufRead);
        fields
            .kind()
            .and_then(|kind| fits(kind == (1, INTERNAL_DIGITAL)))
            .and_then(|()| read(&mut fields))
            .map_err(|_| other_layout(&name))
    }
}

impl Capture for Session {
    fn header(&self) -> &Header {
        &self.header
    }

    fn read(
        &self,
        input: &Input<'_>,
        only: Option<usize>,
        _: &mut Report,
        levels: &mut Levels<'_>,
    ) -> Result<(), Problem> {
        let mut archive = Archive::open(input)?;
        for (at, &entry) in self.entries.iter().enumerate().filter(|(at, _)| only.is_none_or(|only| only == *at)) {
            if Self::channel(&mut archive, entry, |fields| fields.internal_levels(at, levels))?.is_break() {
                break;
            }
        }
        Ok(())
    }
}

/// One channel in a file of its own: exported, or unpacked from a `.sal`.
pub(super) struct Export(Header);

impl Export {
    pub(super) fn open(input: &Input<'_>) -> Result<Self, Problem> {
        let mut fields = Fields(input.open()?);
        let sample_rate = match fields.kind() {
            Ok((0, EXPORTED_DIGITAL)) => Ok(None),
            Ok((1, EXPORTED_DIGITAL)) => fields.bytes::<12>().and_then(|_| fields.f64()).map(Some),
            Ok((1, INTERNAL_DIGITAL)) => fields.internal_header().map(|(rate, _)| Some(rate)),
            Ok((_, EXPORTED_ANALOG)) => return Err(Text::new("import-analog").into()),
            _ => Err(io::ErrorKind::InvalidData.into()),
        };
        let sample_rate = sample_rate.map_err(|_| other_layout("<SALEAE>"))?.filter(|rate| (1.0..1e13).contains(rate));
        Ok(Self(Header { channels: vec![(0, "0".to_owned())], sample_rate, epoch: None }))
    }
}

impl Capture for Export {
    fn header(&self) -> &Header {
        &self.0
    }

    fn read(
        &self,
        input: &Input<'_>,
        _: Option<usize>,
        report: &mut Report,
        levels: &mut Levels<'_>,
    ) -> Result<(), Problem> {
        let mut fields = Fields(input.open()?);
        let read = match fields.kind()? {
            (_, INTERNAL_DIGITAL) => fields.internal_levels(0, levels).map(drop),
            (version, _) => fields.exported_levels(version, levels),
        };
        match read {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                report.notices.push(Text::new("import-cut-short"))
            }
            Err(error) if error.kind() == io::ErrorKind::InvalidData => return Err(other_layout("<SALEAE>")),
            read => read?,
        }
        Ok(())
    }
}
