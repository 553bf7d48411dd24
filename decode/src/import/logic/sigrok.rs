//! Reads a sigrok session: samples of one bit a channel, in the numbered entries of an archive.

use std::io::BufRead;

use super::archive::{Archive, damaged};
use super::{Capture, Header, Levels};
use crate::import::{Input, Problem, Report};
use crate::text::Text;

pub(super) struct Session {
    header: Header,
    sample_bytes: usize,
    /// The entries that hold the samples, in order of time.
    parts: Vec<usize>,
}

/// Reads `200 kHz`, `1.5MHz` or a bare number.
pub(super) fn parse_rate(text: &str) -> Option<f64> {
    let text = text.to_lowercase().replace(char::is_whitespace, "").replace(',', ".");
    let (number, unit) =
        text.split_at(text.find(|letter: char| !letter.is_ascii_digit() && letter != '.').unwrap_or(text.len()));
    let factor = match unit.chars().next() {
        Some('k') => 1e3,
        Some('m') => 1e6,
        Some('g') => 1e9,
        _ => 1.0,
    };
    Some(number.trim_end_matches('.').parse::<f64>().ok()? * factor).filter(|rate| (1.0..1e13).contains(rate))
}

impl Session {
    pub(super) fn open(input: &Input<'_>) -> Result<Self, Problem> {
        let mut archive = Archive::open(input)?;
        let metadata = archive.description("metadata")?;
        let pairs =
            || metadata.lines().filter_map(|line| line.split_once('=')).map(|(key, value)| (key.trim(), value.trim()));
        let value = |wanted: &str| pairs().find(|(key, _)| *key == wanted).map(|(_, value)| value);
        let sample_rate =
            Some(value("samplerate").and_then(parse_rate).ok_or_else(|| Text::new("import-no-sample-rate"))?);
        let sample_bytes = value("unitsize").unwrap_or("1").parse().ok().filter(|size| (1..=8).contains(size));
        let sample_bytes: usize = sample_bytes.ok_or_else(|| damaged("unitsize"))?;
        let probe = |(key, name): (&str, &str)| {
            let bit = key.strip_prefix("probe")?.parse::<u32>().ok()?.checked_sub(1)?;
            ((bit as usize) < 8 * sample_bytes).then(|| (bit, name.to_owned()))
        };
        let stem = value("capturefile").unwrap_or("logic-1");
        let number = |name: &str| match name.strip_prefix(stem)? {
            "" => Some(0),
            ending => ending.strip_prefix('-')?.parse::<u64>().ok(),
        };
        let mut parts: Vec<_> =
            archive.names.iter().enumerate().filter_map(|(at, name)| Some((number(name)?, at))).collect();
        parts.sort_unstable();
        let header = Header { channels: pairs().filter_map(probe).collect(), sample_rate, epoch: None };
        Ok(Self { header, sample_bytes, parts: parts.into_iter().map(|(_, at)| at).collect() })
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
        let wanted = self.header.channels.iter().enumerate().filter(|(at, _)| only.is_none_or(|only| only == *at));
        let wanted: Vec<_> = wanted.map(|(at, (bit, _))| (at, 1u64 << bit)).collect();
        let (mask, rate) = (wanted.iter().fold(0, |mask, (_, bit)| mask | bit), self.header.sample_rate.unwrap_or(1.0));
        let (mut archive, mut bytes, mut count, mut last) = (Archive::open(input)?, Vec::new(), 0u64, None);
        for &part in &self.parts {
            let mut entry = archive.entry(part)?;
            // A sample may reach from one read, or one entry, into the next.
            while let size @ 1.. =
                entry.fill_buf().inspect(|read| bytes.extend_from_slice(read)).map_err(damaged)?.len()
            {
                entry.consume(size);
                // Most of a capture is a line at rest, of which only the first sample matters.
                let rest = bytes.len().saturating_sub(self.sample_bytes) / self.sample_bytes * self.sample_bytes;
                let is_level = bytes.get(..rest) == bytes.get(self.sample_bytes..self.sample_bytes + rest);
                let resting = if is_level { rest } else { 0 };
                for sample in bytes.get(..bytes.len() - resting).unwrap_or_default().chunks_exact(self.sample_bytes) {
                    let value = sample.iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte)) & mask;
                    if last != Some(value) {
                        let changed = last.replace(value).map_or(mask, |old| old ^ value);
                        let mut edges = wanted.iter().filter(|(_, bit)| changed & bit != 0);
                        if edges.any(|&(at, bit)| levels(at, count as f64 / rate, value & bit != 0).is_break()) {
                            return Ok(());
                        }
                    }
                    count += 1;
                }
                count += (resting / self.sample_bytes) as u64;
                bytes.drain(..bytes.len() - bytes.len() % self.sample_bytes);
            }
        }
        Ok(())
    }
}
