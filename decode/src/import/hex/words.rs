//! The ways in which people and programs write a byte.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

/// How bare digits are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Notation {
    /// In pairs.
    #[default]
    Hex,
    /// The same, and a single digit is a byte without its leading zero.
    ShortHex,
    Decimal,
}

impl Notation {
    pub(super) const ALL: [Self; 3] = [Self::Hex, Self::ShortHex, Self::Decimal];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    /// With `0x`, `h` or the like.
    Marked,
    Bare,
    /// Several bytes in one word.
    Joined,
}

/// Appends the bytes that a word stands for, if it stands for any. `before` is what separates it from the last.
pub(super) fn read(word: &str, before: &str, notation: Notation, out: &mut Vec<u8>) -> Option<Style> {
    let marked = ["0x", "0X", "x", "X", "h", "H"].iter().find_map(|mark| word.strip_prefix(mark));
    let marked = marked.map(|digits| digits.trim_end_matches(['u', 'U']));
    let marked = marked.or_else(|| word.strip_suffix(['h', 'H'])).or(before.ends_with(['$', '%']).then_some(word));
    match (marked, notation) {
        // Assemblers put a zero before a leading letter.
        (Some(digits), _) => pairs(digits.strip_prefix('0').filter(|_| digits.len() == 3).unwrap_or(digits), true, out)
            .map(|_| Style::Marked),
        (None, Notation::Decimal) => {
            let number = word.parse::<u8>().ok().filter(|_| word.len() <= 3)?;
            // Java's bytes are signed.
            let negative = before.strip_suffix('-').is_some_and(|rest| rest.ends_with([',', ' ', '[', '{']));
            out.push(if negative { number.wrapping_neg() } else { number });
            Some(Style::Bare)
        }
        (None, _) => pairs(word, notation == Notation::ShortHex, out)
            .map(|count| if count > 1 { Style::Joined } else { Style::Bare }),
    }
}

/// C prints a negative `char` with 32 bits.
pub(super) fn without_sign(word: &str) -> Cow<'_, str> {
    let (mark, digits) = word.split_at(if word.starts_with("0x") { 2 } else { 0 });
    match digits.split_at_checked(6) {
        Some((sign, byte)) if sign.eq_ignore_ascii_case("ffffff") && byte.len() == 2 && byte >= "80" => {
            format!("{mark}{byte}").into()
        }
        _ => word.into(),
    }
}

/// Appends the bytes of pairs of hex digits, and returns their count.
pub(super) fn pairs(digits: &str, or_one_digit: bool, out: &mut Vec<u8>) -> Option<usize> {
    let sound = !digits.is_empty() && (digits.len().is_multiple_of(2) || or_one_digit && digits.len() == 1);
    if !sound || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return None;
    }
    let value =
        |pair: &[u8]| pair.iter().fold(0, |sum, &digit| sum << 4 | char::from(digit).to_digit(16).unwrap_or(0) as u8);
    out.extend(digits.as_bytes().chunks(2).map(value));
    Some(digits.len().div_ceil(2))
}

/// The line without a console's colours, and with the notations that are not one word a byte put into one that is.
pub(super) fn without_decoration(line: &str) -> Cow<'_, str> {
    static PATTERN: LazyLock<Option<Regex>> = LazyLock::new(|| {
        Regex::new(r#"\x1b\[[0-9;]*[A-Za-z]|\((?:s?byte|uint8_t|(?:unsigned )?char)\) ?|((?i)\b(?:b#)?16#|&h|8'h)|\bb('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"#).ok()
    });
    if line.contains("&nbsp;") {
        return without_decoration(&line.replace("&nbsp;", " ")).into_owned().into();
    }
    let Some(pattern) =
        PATTERN.as_ref().filter(|_| line.contains(['\x1b', '#', '&', '\'', '(']) || line.contains("b\""))
    else {
        return line.into();
    };
    pattern.replace_all(line, |found: &Captures<'_>| match (found.get(1), found.get(2)) {
        (Some(_), _) => " 0x".to_owned(),
        (_, Some(literal)) => python_bytes(literal.as_str()),
        _ => String::new(),
    })
}

/// Python shows a byte as its letter where it has one.
fn python_bytes(literal: &str) -> String {
    let (mut rest, mut text) = (literal.get(1..literal.len() - 1).unwrap_or_default(), String::new());
    // Text that a program has read and printed, not bytes.
    if !rest.contains("\\x") {
        return rest.replace("\\r", " ").replace("\\n", " ");
    }
    while let Some(&first) = rest.as_bytes().first() {
        let (byte, size) = match *rest.as_bytes() {
            [b'\\', b'x', ..] => {
                (rest.get(2..4).and_then(|digits| u8::from_str_radix(digits, 16).ok()).unwrap_or(0), 4)
            }
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', escaped, ..] => (escaped, 2),
            _ => (first, 1),
        };
        text += &format!(" 0x{byte:02x}");
        rest = rest.get(size..).unwrap_or_default();
    }
    text + " "
}
