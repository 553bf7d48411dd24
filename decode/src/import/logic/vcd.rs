//! Reads a value change dump.

use std::collections::HashMap;
use std::io::BufRead;

use super::sigrok::parse_rate;
use super::{Capture, Header, Levels, MAX_CHANNELS};
use crate::import::lines::Lines;
use crate::import::{Input, Problem, Report};
use crate::text::Text;

/// A declaration has a handful of words; a comment's further ones are of no interest.
const MAX_DECLARATION_WORDS: usize = 16;

pub(super) struct Dump {
    header: Header,
    /// The channel of each identifier. Only signals of one bit are channels.
    channels: HashMap<String, usize>,
    tick_seconds: f64,
}

/// Visits each word with the number of its line, until `visit` says no.
fn each_word(reader: impl BufRead, mut visit: impl FnMut(u64, &str) -> bool) -> Result<(), Problem> {
    let mut lines = Lines::new(reader);
    while let Some((number, line)) = lines.next()? {
        if !line.split_whitespace().all(|word| visit(number, word)) {
            break;
        }
    }
    Ok(())
}

fn tick_seconds(text: &str) -> Option<f64> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic)?);
    let power = ["s", "ms", "us", "ns", "ps", "fs"]
        .iter()
        .position(|known| unit.replace('µ', "u").eq_ignore_ascii_case(known))?;
    Some(number.parse::<f64>().ok().filter(|number| *number > 0.0)? / 1000f64.powi(power as i32))
}

impl Dump {
    pub(super) fn open(input: &Input<'_>) -> Result<Self, Problem> {
        let (mut header, mut channels, mut scale, mut words) =
            (Header::default(), HashMap::new(), None, Vec::<String>::new());
        each_word(input.open()?, |_, word| {
            if word != "$end" {
                let wanted = (word.starts_with('$') || !words.is_empty()) && words.len() < MAX_DECLARATION_WORDS;
                words.extend(wanted.then(|| word.to_owned()));
                return word != "$enddefinitions";
            }
            match std::mem::take(&mut words).iter().map(String::as_str).collect::<Vec<_>>().as_slice() {
                ["$timescale", scale_words @ ..] => scale = tick_seconds(&scale_words.concat()),
                ["$var", _, "1", id, name @ ..] if channels.len() <= MAX_CHANNELS && !channels.contains_key(*id) => {
                    header.channels.push((channels.len() as u32, name.join(" ")));
                    channels.insert((*id).to_owned(), channels.len());
                }
                // As sigrok writes it.
                ["$comment", "Acquisition", .., "at", number, unit] => {
                    header.sample_rate = parse_rate(&format!("{number}{unit}"))
                }
                _ => {}
            }
            true
        })?;
        Ok(Self { header, channels, tick_seconds: scale.ok_or_else(|| Text::new("import-no-timescale"))? })
    }
}

impl Capture for Dump {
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
        let (mut defined, mut in_comment, mut seconds) = (false, false, 0.0);
        // A vector's value, whose identifier is the next word.
        let mut vector: Option<Option<bool>> = None;
        each_word(input.open()?, |line, word| {
            let level_of = |value: Option<char>| value.and_then(|digit| digit.to_digit(2)).map(|digit| digit == 1);
            let (first, rest) = word.split_at_checked(1).unwrap_or_default();
            let (level, id) = match (vector.take(), first) {
                (Some(level), _) => (level, word),
                (_, "$") => {
                    (defined, in_comment) = (defined || word == "$enddefinitions", word == "$comment");
                    return true;
                }
                _ if !defined || in_comment => return true,
                (_, "#") if let Ok(ticks) = rest.parse::<f64>() => {
                    seconds = ticks * self.tick_seconds;
                    return true;
                }
                (_, "b" | "B" | "r" | "R" | "s" | "S") => {
                    vector = Some(level_of(word.chars().next_back()));
                    return true;
                }
                (_, "0" | "1" | "x" | "X" | "z" | "Z" | "u" | "U") => (level_of(word.chars().next()), rest),
                _ => {
                    report.skip(line, word);
                    return true;
                }
            };
            level.zip(self.channels.get(id)).is_none_or(|(level, &at)| levels(at, seconds, level).is_continue())
        })
    }
}
