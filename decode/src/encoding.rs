//! The one place where a user's text file becomes a string.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Text in an encoding that the file does not name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line} is not UTF-8")]
#[non_exhaustive]
pub struct Undecodable {
    /// The first line with such bytes, from 1.
    pub line: usize,
    /// The text with U+FFFD in their place.
    pub lossy: String,
}

/// Decodes text by its byte-order mark, as UTF-16 or UTF-8 where it plainly is that, or by its XML declaration.
/// A code page is never guessed. Line ends become `\n`, and what pads the end of a file is dropped.
pub fn decode_text(bytes: &[u8]) -> Result<String, Undecodable> {
    let encoding = match unicode_of(bytes) {
        narrow if narrow == UTF_8 && str::from_utf8(bytes).is_err() => declared(bytes).unwrap_or(UTF_8),
        unicode => unicode,
    };
    // A byte-order mark overrides the choice.
    let (text, _, flawed) = encoding.decode(bytes);
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches(['\0', '\u{1a}'])
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    match text.lines().position(|line| flawed && line.contains(char::REPLACEMENT_CHARACTER)) {
        Some(before) => Err(Undecodable { line: before + 1, lossy: text }),
        None => Ok(text),
    }
}

/// The form of Unicode that a text's first bytes suggest, unless they are a byte-order mark.
pub(crate) fn unicode_of(start: &[u8]) -> &'static Encoding {
    match start {
        [first, 0, _, 0, ..] if *first != 0 && *first != 0xFF => UTF_16LE,
        [0, second, 0, _, ..] if *second != 0 => UTF_16BE,
        _ => UTF_8,
    }
}

/// The one-byte encoding that an XML declaration names.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = String::from_utf8_lossy(bytes.split(|&byte| byte == b'>').next()?);
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}
