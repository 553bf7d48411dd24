//! One line as words, some of which are bytes, and the places where frames stand among them.

use std::ops::Range;

use super::words::{self, Notation, Style};
use crate::import::assembler::{checksummed, starts_with_token};
use crate::protocol::fdl::announced_size;

#[derive(Debug)]
pub(super) struct Word<'a> {
    /// What separates it from the word before.
    pub(super) before: &'a str,
    pub(super) text: &'a str,
    pub(super) style: Option<Style>,
    /// Where its bytes start among those of the line.
    start: u32,
    /// It goes on with the list of bytes that the word before is in.
    pub(super) joined: bool,
}

/// A list of bytes, or several that frames have shown to be one.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub(super) words: Range<usize>,
    /// The word at which its first frame starts, if it has one beyond doubt.
    pub(super) frame: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Row<'a> {
    pub(super) words: Vec<Word<'a>>,
    bytes: Vec<u8>,
}

/// Padding does not tell two separators apart, but a tab is not a space.
fn same_separator(one: &str, other: &str) -> bool {
    fn plain(text: &str) -> &str {
        let signless = text.strip_suffix('-').filter(|rest| rest.contains(',')).unwrap_or(text);
        signless.trim_matches([' ', '\u{fffd}'])
    }
    plain(one) == plain(other)
}

impl<'a> Row<'a> {
    /// `separator` is what stands between a frame's bytes on other lines.
    pub(super) fn new(line: &'a str, notation: Notation, separator: Option<&'a str>) -> Self {
        let (mut row, mut rest) = (Self { words: Vec::new(), bytes: Vec::new() }, line);
        let in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        while let Some((before, after)) = rest.find(in_word).map(|at| rest.split_at(at)) {
            let (text, after) = after.split_at(after.find(|letter| !in_word(letter)).unwrap_or(after.len()));
            let start = row.bytes.len() as u32;
            let in_groups = row.words.last().is_some_and(|word| word.style == Some(Style::Joined));
            let digits = if in_groups { text.into() } else { words::without_sign(text) };
            // "DA=26" and "FC=46" are a decoder's remarks.
            let is_key = after.starts_with('=') && text.bytes().all(|letter| letter.is_ascii_alphabetic());
            let style = if is_key { None } else { words::read(&digits, before, notation, &mut row.bytes) };
            row.words.push(Word { before, text, style, start, joined: false });
            rest = after;
        }
        row.join_lists(separator);
        row
    }

    /// A list keeps one style and one separator: the one that most of the line's bytes have between them. A short
    /// line cannot tell that from what stands after its number.
    fn join_lists(&mut self, separator: Option<&'a str>) {
        let alike = |pair: &[Word<'_>]| match pair {
            [one, other] => {
                one.style.is_some()
                    && (one.style == other.style
                        || (one.style, other.style) == (Some(Style::Joined), Some(Style::Bare)))
            }
            _ => false,
        };
        let between: Vec<_> = self
            .words
            .windows(2)
            .filter(|pair| alike(pair))
            .filter_map(|pair| Some(pair.last()?.before))
            .take(24)
            .collect();
        let usual =
            between.iter().max_by_key(|one| between.iter().filter(|other| same_separator(one, other)).count()).copied();
        let usual = separator.filter(|_| between.len() < 4).or(usual);
        for at in 1..self.words.len() {
            let joined = self.words.get(at - 1..=at).is_some_and(alike);
            if let Some(word) = self.words.get_mut(at) {
                word.joined = joined && usual.is_some_and(|usual| same_separator(usual, word.before));
            }
        }
    }

    fn start(&self, word: usize) -> usize {
        self.words.get(word).map_or(self.bytes.len(), |word| word.start as usize)
    }

    pub(super) fn bytes(&self, words: Range<usize>) -> &[u8] {
        self.bytes.get(self.start(words.start)..self.start(words.end)).unwrap_or_default()
    }

    /// The bytes of the list that goes on from this word.
    pub(super) fn list_from(&self, word: usize) -> &[u8] {
        let further = self.words.iter().skip(word + 1).take_while(|word| word.joined).count();
        self.bytes(word..word + 1 + further)
    }

    /// Each stretch of bytes on the line.
    pub(super) fn stretches(&self) -> Vec<Stretch> {
        let is_prose = self.words.iter().filter(|word| word.style.is_none()).count() > 3;
        let (mut stretches, mut first) = (Vec::<Stretch>::new(), 0);
        for run in self.words.chunk_by(|one, other| one.style.is_some() == other.style.is_some()) {
            let (words, mut covered) = (first..first + run.len(), 0);
            first = words.end;
            for (at, word) in words.clone().zip(run).filter(|(_, word)| word.style.is_some()) {
                match stretches.last_mut().filter(|_| word.joined || self.start(at) < covered) {
                    Some(stretch) => stretch.words.end = at + 1,
                    None => stretches.push(Stretch { words: at..at + 1, frame: None }),
                }
                for offset in self.start(at).max(covered)..self.start(at + 1) {
                    let rest = self.bytes.get(offset..self.start(words.end)).unwrap_or_default();
                    let is_voltage = is_prose && matches!(rest, [0xDC, 0x12, 0x24] | [0xDC, 0x24, 0x12]);
                    let Some(size) =
                        sure_frame(rest, offset == self.start(at) && !is_voltage).filter(|_| offset >= covered)
                    else {
                        continue;
                    };
                    covered = offset + size;
                    stretches.last_mut().into_iter().for_each(|stretch| _ = stretch.frame.get_or_insert(at));
                }
            }
        }
        stretches
    }
}

/// The size of an intact frame, or of the header of one that may be wrapped or damaged.
fn sure_frame(bytes: &[u8], starts_word: bool) -> Option<usize> {
    match bytes {
        [0xDC, ..] => (starts_word && starts_with_token(bytes)).then_some(3),
        [0x68, _, _, 0x68, ..] => checksummed(bytes).or(announced_size(bytes).map(|_| 4)),
        _ => checksummed(bytes),
    }
}
