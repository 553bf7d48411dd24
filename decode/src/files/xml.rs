//! A small XML tree, so that elements that are unknown to us survive a save.

use std::fmt::Write;
use std::path::Path;

use quick_xml::escape::{escape, resolve_predefined_entity};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::FileError;

const MAX_DEPTH: usize = 32;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Element {
    pub(super) name: String,
    pub(super) attributes: Vec<(String, String)>,
    pub(super) text: String,
    pub(super) children: Vec<Element>,
}

/// A name without its namespace prefix, in lower case.
pub(super) fn plain_name(name: &str) -> String {
    name.rsplit(':').next().unwrap_or(name).to_lowercase()
}

impl Element {
    pub(super) fn new(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    pub(super) fn leaf(name: &str, text: impl ToString) -> Self {
        Self { text: text.to_string(), ..Self::new(name) }
    }

    pub(super) fn with_attribute(mut self, name: &str, value: impl ToString) -> Self {
        self.attributes.push((name.to_owned(), value.to_string()));
        self
    }

    pub(super) fn is(&self, name: &str) -> bool {
        plain_name(&self.name).eq_ignore_ascii_case(name)
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes
            .iter()
            .find(|(key, _)| plain_name(key).eq_ignore_ascii_case(name))
            .map(|(_, value)| value.trim())
    }

    pub(super) fn take_child(&mut self, name: &str) -> Option<Self> {
        let at = self.children.iter().position(|child| child.is(name))?;
        Some(self.children.remove(at))
    }

    /// Removes the first child or attribute that `read` accepts, given its plain name and its text.
    pub(super) fn take_value<T>(&mut self, mut read: impl FnMut(&str, &str) -> Option<T>) -> Option<T> {
        let mut children = self.children.iter().enumerate();
        if let Some((at, value)) =
            children.find_map(|(at, child)| Some((at, read(&plain_name(&child.name), &child.text)?)))
        {
            self.children.remove(at);
            return Some(value);
        }
        let mut attributes = self.attributes.iter().enumerate();
        let (at, value) =
            attributes.find_map(|(at, (name, text))| Some((at, read(&plain_name(name), text.trim())?)))?;
        self.attributes.remove(at);
        Some(value)
    }

    /// The root element; `None` if the text holds none. No entity but the five of XML is expanded.
    pub(super) fn parse(text: &str, path: &Path) -> Result<Option<Self>, FileError> {
        let mut reader = Reader::from_str(text);
        // End tags are compared below, without regard to case.
        reader.config_mut().check_end_names = false;
        reader.config_mut().allow_dangling_amp = true;
        let line_at = |position: u64| super::line_at(text, position as usize);
        let bad = |position, detail: String| FileError::Xml { path: path.to_owned(), line: line_at(position), detail };
        let mut open: Vec<Self> = Vec::new();
        loop {
            let at = reader.buffer_position();
            let closed = match reader.read_event().map_err(|error| bad(reader.error_position(), error.to_string()))? {
                Event::Start(_) if open.len() == MAX_DEPTH => {
                    return Err(FileError::TooDeep { path: path.to_owned(), line: line_at(at), limit: MAX_DEPTH });
                }
                Event::Start(tag) => {
                    open.push(Self::from_tag(&tag).map_err(|error| bad(at, error.to_string()))?);
                    None
                }
                Event::Empty(tag) => Some(Self::from_tag(&tag).map_err(|error| bad(at, error.to_string()))?),
                Event::End(tag) => match open.pop() {
                    Some(element) if !element.name.eq_ignore_ascii_case(&tag) => {
                        return Err(bad(at, format!("<{}> … </{}>", element.name, &*tag)));
                    }
                    element => element,
                },
                Event::Eof => return open.last().map_or(Ok(None), |last| Err(bad(at, format!("<{}> …", last.name)))),
                other => {
                    if let Some(element) = open.last_mut() {
                        element.text.push_str(&text_of(&other));
                    }
                    None
                }
            };
            if let Some(mut element) = closed {
                element.text = element.text.trim().to_owned();
                match open.last_mut() {
                    Some(parent) => parent.children.push(element),
                    None => return Ok(Some(element)),
                }
            }
        }
    }

    fn from_tag(tag: &BytesStart<'_>) -> Result<Self, quick_xml::Error> {
        let mut element = Self::new(tag.name().0);
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
            element.attributes.push((attribute.key.0.to_owned(), value.into_owned()));
        }
        Ok(element)
    }

    pub(super) fn to_document(&self) -> String {
        let mut out = String::from("<?xml version=\"1.0\" encoding=\"utf-8\"?>\n");
        self.write(&mut out, 0);
        out
    }

    fn write(&self, out: &mut String, depth: usize) {
        let (indent, name) = ("  ".repeat(depth), &self.name);
        let _ = write!(out, "{indent}<{name}");
        for (key, value) in &self.attributes {
            let _ = write!(out, " {key}=\"{}\"", escaped(value));
        }
        let _ = match (self.children.is_empty(), escaped(&self.text)) {
            (true, text) if text.is_empty() => writeln!(out, " />"),
            (true, text) => writeln!(out, ">{text}</{name}>"),
            (false, text) => {
                let _ = writeln!(out, ">{text}");
                self.children.iter().for_each(|child| child.write(out, depth + 1));
                writeln!(out, "{indent}</{name}>")
            }
        };
    }
}

fn text_of(event: &Event<'_>) -> String {
    match event {
        Event::Text(text) => String::from(&**text),
        Event::CData(text) => String::from(&**text),
        Event::GeneralRef(name) => match (name.resolve_char_ref(), resolve_predefined_entity(name)) {
            (Ok(Some(character)), _) => character.to_string(),
            (_, Some(text)) => text.to_owned(),
            _ => format!("&{};", &**name),
        },
        _ => String::new(),
    }
}

/// XML 1.0 has no way to write most control characters.
fn escaped(text: &str) -> String {
    let allowed = |c: &char| matches!(c, '\t' | '\n' | ' '..='\u{fffd}' | '\u{10000}'..);
    escape(text.chars().filter(allowed).collect::<String>()).into_owned()
}
