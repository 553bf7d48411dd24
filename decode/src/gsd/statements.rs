//! Cuts a GSD file into statements: comments gone, continued lines joined, keyword and value apart.

use std::borrow::Cow;
use std::iter::{Enumerate, Peekable};
use std::ops::RangeInclusive;
use std::str::Lines;

use crate::encoding::decode_text;

/// The standard asks for Latin-1, but editors save other encodings too.
pub(super) fn decode(bytes: &[u8]) -> String {
    decode_text(bytes).unwrap_or_else(|flawed| {
        if bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff") {
            return flawed.lossy;
        }
        let text = encoding_rs::WINDOWS_1252
            .decode_without_bom_handling(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes))
            .0;
        text.trim_end_matches(['\0', '\u{1a}']).replace("\r\n", "\n").replace('\r', "\n")
    })
}

pub(super) fn is_marker(line: &str) -> bool {
    let word = line.trim_start().strip_prefix('#').map(str::trim_start).and_then(|rest| rest.get(..11));
    word.is_some_and(|word| word.eq_ignore_ascii_case("profibus_dp"))
}

/// `Keyword(argument) = value`; the last two may be empty.
#[derive(Debug)]
pub(super) struct Statement {
    /// Where it starts, from 1.
    pub(super) line: usize,
    /// In lower case.
    pub(super) keyword: String,
    pub(super) argument: String,
    pub(super) value: String,
    /// It has its equals sign.
    pub(super) assigns: bool,
}

pub(super) struct Statements<'a>(Peekable<Enumerate<Lines<'a>>>);

impl<'a> Statements<'a> {
    /// Those after the marker, or all if there is none.
    pub(super) fn new(text: &'a str) -> Self {
        let mut lines = text.lines().enumerate().peekable();
        text.lines().position(is_marker).and_then(|marker| lines.nth(marker));
        Self(lines)
    }

    /// The next line of a statement, unless a backslash has been left standing before a new one.
    fn continuation(&mut self, last: Option<char>, quoted: bool, announced: bool) -> Option<&'a str> {
        let is_blank = |(_, line): &(usize, &str)| line.trim_start().chars().next().is_none_or(|first| first == ';');
        while !quoted && self.0.next_if(is_blank).is_some() {}
        let goes_on = |(_, line): &(usize, &str)| {
            let code = line.split(['"', ';']).next().unwrap_or_default().trim_start();
            let is_new = code.contains('=') || code.starts_with(char::is_alphabetic);
            let is_due = matches!(last, Some('=' | '@')) || code.starts_with('=');
            let keyword = code.split('=').next().unwrap_or_default().trim();
            let starts_module = ["module", "endmodule"].iter().any(|known| keyword.eq_ignore_ascii_case(known))
                && (!quoted || code.contains('='));
            if announced { !starts_module && (quoted || is_due || !is_new) } else { !is_new && code.starts_with("0x") }
        };
        self.0.next_if(goes_on).map(|(_, line)| line)
    }
}

/// The line without its comment, and whether it ends in a backslash. `quoted` carries over to the next line.
fn without_comment<'a>(line: &'a str, quoted: &mut bool) -> (&'a str, bool) {
    let last_quote = line.rfind('"');
    for (at, letter) in line.char_indices() {
        let (before, after) = (line.get(..at).unwrap_or_default(), line.get(at + 1..).unwrap_or_default());
        match letter {
            '"' => *quoted ^= true,
            ';' if !*quoted => return (before, false),
            '\\' => match after.trim_start() {
                "" => return (before, true),
                rest if rest.starts_with(';') && !(*quoted && last_quote > Some(at)) => return (before, true),
                _ => {}
            },
            _ => {}
        }
    }
    (line, false)
}

impl Iterator for Statements<'_> {
    type Item = Statement;

    fn next(&mut self) -> Option<Statement> {
        loop {
            let ((at, first), mut quoted) = (self.0.next()?, false);
            let (code, mut announced) = without_comment(first, &mut quoted);
            let mut text = Cow::from(code);
            let mut last = code.trim_end().chars().last();
            // A list of bytes may go on, or start, on the next line without a backslash.
            while announced || !quoted && matches!(last, Some(',' | '"')) {
                let Some(line) = self.continuation(last, quoted, announced) else { break };
                let (was_quoted, code);
                (was_quoted, (code, announced)) = (quoted, without_comment(line, &mut quoted));
                last = code.trim_end().chars().last().or(last);
                text.to_mut().extend([if was_quoted { "" } else { " " }, code]);
            }
            let text = text.trim_matches(|letter: char| letter.is_whitespace() || letter.is_control());
            if !text.is_empty() {
                return Some(Statement::split(at + 1, text));
            }
        }
    }
}

impl Statement {
    fn split(line: usize, text: &str) -> Self {
        let ends_keyword = |letter: char| letter.is_whitespace() || "(=\"".contains(letter);
        let (keyword, rest) = text.split_at(text.find(ends_keyword).unwrap_or(text.len()));
        let bracketed = rest.trim_start().strip_prefix('(').and_then(|inner| inner.split_once(')'));
        let (argument, rest) = bracketed.unwrap_or(("", rest));
        let (value, assigns) = (rest.trim_start().trim_start_matches('=').trim(), rest.trim_start().starts_with('='));
        Self {
            line,
            keyword: keyword.to_lowercase(),
            argument: argument.trim().to_owned(),
            value: value.to_owned(),
            assigns,
        }
    }

    /// The value's text in quotes, with what stands before and after it.
    pub(super) fn quoted(&self) -> Option<(&str, String, &str)> {
        let (before, rest) = self.value.split_once('"')?;
        let (inner, after) = rest.rsplit_once('"')?;
        let words = inner.split(|letter: char| letter.is_whitespace() || letter.is_control());
        let words: Vec<_> = words.flat_map(|word| word.split("\\n")).filter(|word| !word.is_empty()).collect();
        Some((before, words.join(" ").chars().take(MAX_TEXT_CHARS).collect(), after))
    }

    /// The same for a name that some files leave without quotes.
    pub(super) fn name(&self) -> Option<String> {
        let bare = || self.value.chars().filter(|letter| !letter.is_control()).take(MAX_TEXT_CHARS).collect();
        self.text().or_else(|| (!self.value.contains('"')).then(bare))
    }

    pub(super) fn text(&self) -> Option<String> {
        self.quoted().map(|(_, text, _)| text)
    }
}

/// Four times what the standard allows for a help text.
const MAX_TEXT_CHARS: usize = 1024;

const MAX_ALLOWED: usize = 5000;

/// Decimal even with leading zeros, or hex after `0x`.
pub(super) fn number<T: TryFrom<i64>>(text: &str) -> Option<T> {
    let text = text.trim();
    let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits.trim_start()));
    let hex = digits.strip_prefix("0x").or(digits.strip_prefix("0X"));
    let size = hex.map_or_else(|| digits.parse::<u32>(), |hex| u32::from_str_radix(hex, 16)).ok()?;
    T::try_from(sign * i64::from(size)).ok()
}

pub(super) fn bytes(text: &str) -> Option<Vec<u8>> {
    text.split(|letter: char| letter == ',' || letter.is_whitespace())
        .filter(|word| !word.is_empty())
        .map(number)
        .collect()
}

/// `a-b`, where either may be negative, or one number.
pub(super) fn range<T: TryFrom<i64> + Copy>(text: &str) -> Option<RangeInclusive<T>> {
    let text = text.trim();
    let dash = text.char_indices().skip(1).find(|(_, letter)| *letter == '-').map(|(at, _)| at);
    let (low, high) = dash.map_or(Some((text, text)), |at| text.get(..at).zip(text.get(at + 1..)))?;
    Some(number(low)?..=number(high)?)
}

/// A default, and then the ranges and single values that are allowed.
pub(super) fn default_and_allowed(text: &str) -> Option<(i64, Vec<RangeInclusive<i64>>)> {
    let (default, allowed) = text.trim().split_once(char::is_whitespace).unwrap_or((text, ""));
    let allowed = allowed
        .split(',')
        .filter(|part| !part.trim().is_empty())
        .map(range)
        .collect::<Option<Vec<_>>>()
        .filter(|list| list.len() <= MAX_ALLOWED)?;
    Some((number(default.trim_end_matches(','))?, allowed))
}
