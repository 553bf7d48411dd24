//! Takes one piece of XML off a stream that may end anywhere.

use quick_xml::errors::{Error, IllFormedError, SyntaxError};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::{Attributes, Offer, Violation, excerpt, features};

/// The longest tag, comment or processing instruction. Text is not limited: it is handed on as it arrives.
const MAX_MARKUP_BYTES: usize = 8 * 1024;

#[derive(Debug)]
pub(super) enum Piece<'a> {
    Open(String, Attributes),
    Empty(String, Attributes),
    Close(String),
    Text(&'a [u8]),
    Offer(Offer),
    /// A declaration, comment or other processing instruction, or white space written as a reference.
    Skipped,
}

/// The first piece and its size; `None` until enough of it has arrived.
pub(super) fn first(input: &[u8]) -> Result<Option<(Piece<'_>, usize)>, Violation> {
    let text = input.split(|byte| matches!(byte, b'<' | b'&')).next().unwrap_or_default();
    if !text.is_empty() {
        return Ok(Some((Piece::Text(text), text.len())));
    }
    let window = input.get(..MAX_MARKUP_BYTES).unwrap_or(input);
    let incomplete =
        || if input.len() >= MAX_MARKUP_BYTES { Err(Violation::TooLong(MAX_MARKUP_BYTES)) } else { Ok(None) };
    let terminator = if input.first() == Some(&b'&') { b';' } else { b'>' };
    if !window.contains(&terminator) {
        return incomplete();
    }
    let not_xml = || Violation::NotXml(excerpt(input));
    let mut reader = Reader::from_reader(window);
    reader.config_mut().allow_unmatched_ends = true;
    let event = reader.read_event();
    let size = reader.buffer_position() as usize;
    let piece = match event {
        Ok(Event::Start(tag)) => {
            Piece::Open(tag.local_name().into_inner().to_owned(), attributes(&tag).ok_or_else(not_xml)?)
        }
        Ok(Event::Empty(tag)) => {
            Piece::Empty(tag.local_name().into_inner().to_owned(), attributes(&tag).ok_or_else(not_xml)?)
        }
        Ok(Event::End(tag)) => Piece::Close(tag.local_name().into_inner().to_owned()),
        Ok(Event::CData(_)) => {
            Piece::Text(input.get("<![CDATA[".len()..size.saturating_sub("]]>".len())).ok_or_else(not_xml)?)
        }
        Ok(Event::PI(instruction)) if instruction.target() == features::TARGET => {
            Piece::Offer(Offer::parse(instruction.content()))
        }
        Ok(Event::Decl(_) | Event::PI(_) | Event::Comment(_)) => Piece::Skipped,
        Ok(Event::GeneralRef(name)) if name.resolve_char_ref().ok().flatten().is_some_and(char::is_whitespace) => {
            Piece::Skipped
        }
        Err(Error::Syntax(SyntaxError::InvalidBangMarkup) | Error::IllFormed(IllFormedError::UnclosedReference)) => {
            return Err(not_xml());
        }
        Err(Error::Syntax(_)) => return incomplete(),
        Ok(_) | Err(_) => return Err(not_xml()),
    };
    Ok(Some((piece, size)))
}

fn attributes(tag: &BytesStart<'_>) -> Option<Attributes> {
    let pairs = tag.attributes().map(|attribute| {
        let attribute = attribute.ok()?;
        Some((attribute.key.0.to_owned(), attribute.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned()))
    });
    pairs.filter(|pair| !pair.as_ref().is_some_and(|(name, _)| name.starts_with("xmlns"))).collect()
}
