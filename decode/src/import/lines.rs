//! The lines of a text of any size, encoding and line end.

use std::io::BufRead;

use encoding_rs::Decoder;

use super::Problem;
use crate::files::unicode_of;
use crate::text::{Arg, Text};

/// Some terminals write a whole capture into one line.
const MAX_LINE_BYTES: usize = 4_000_000;

/// Only ASCII matters to the readers, so the letters of a code page may turn into U+FFFD without harm.
pub(super) struct Lines<R> {
    reader: R,
    decoder: Option<Decoder>,
    text: String,
    /// Where the next line starts, and how far it is known not to end.
    start: usize,
    searched: usize,
    after_return: bool,
    ended: bool,
    number: u64,
}

impl<R: BufRead> Lines<R> {
    pub(super) fn new(reader: R) -> Self {
        Self {
            reader,
            decoder: None,
            text: String::new(),
            start: 0,
            searched: 0,
            after_return: false,
            ended: false,
            number: 0,
        }
    }

    /// The next line that is not blank, with its number from 1.
    pub(super) fn next(&mut self) -> Result<Option<(u64, &str)>, Problem> {
        loop {
            let bytes = self.text.as_bytes();
            let found = bytes.iter().skip(self.searched).position(|byte| matches!(byte, b'\n' | b'\r'));
            let end = found.map_or(bytes.len(), |at| self.searched + at);
            if end - self.start > MAX_LINE_BYTES {
                let cause = Text::new("import-long-line").with("limit", Arg::Size(MAX_LINE_BYTES as u64));
                return Err(Problem::at_line(self.number + 1, cause));
            } else if found.is_none() && !self.ended {
                self.fill()?;
                continue;
            } else if found.is_none() && end == self.start {
                return Ok(None);
            }
            let (line, ending) = (self.start..end, bytes.get(end).copied());
            self.number += u64::from(!(self.after_return && line.is_empty() && ending == Some(b'\n')));
            self.after_return = ending == Some(b'\r');
            self.start = (end + 1).min(bytes.len());
            self.searched = self.start;
            if self.text.get(line.clone()).is_some_and(|text| !text.trim().is_empty()) {
                return Ok(self.text.get(line).map(|text| (self.number, text)));
            }
        }
    }

    fn fill(&mut self) -> Result<(), Problem> {
        self.text.drain(..std::mem::take(&mut self.start));
        self.searched = self.text.len();
        let bytes = self.reader.fill_buf()?;
        // A byte-order mark overrides the choice.
        let decoder = self.decoder.get_or_insert_with(|| unicode_of(bytes).new_decoder());
        let mut new = String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
        self.ended = bytes.is_empty();
        let (_, count, _) = decoder.decode_to_string(bytes, &mut new, self.ended);
        self.reader.consume(count);
        if new.is_ascii() && !new.contains(['\0', '\u{1a}']) {
            self.text += &new;
        } else {
            self.text.extend(new.chars().filter_map(plain));
        }
        Ok(())
    }
}

/// The ASCII that a letter stands for; nothing for one that only pads or joins.
fn plain(letter: char) -> Option<char> {
    match letter {
        '\0' | '\u{1a}' | '\u{feff}' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' => None,
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(letter) - 0xFEE0),
        '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{2212}' | '\u{2010}'..='\u{2013}' => Some('-'),
        _ if letter.is_whitespace() && !letter.is_ascii() => Some(' '),
        _ => Some(letter),
    }
}
