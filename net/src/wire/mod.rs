//! The messages of the protocol, as they are written into and read from two endless XML documents.

pub(crate) mod extension;
mod features;
mod markup;
mod reader;
mod reason;

use base64::Engine;
use pbscope_decode::text::{Describe, Text};
use quick_xml::escape::escape;

pub(crate) use extension::Tag;
pub(crate) use features::{Features, Offer};
pub(crate) use reader::MessageReader;
pub use reason::Reason;

/// With the extension `alive`, each side says something at least this often.
pub(crate) const ALIVE_INTERVAL: std::time::Duration = std::time::Duration::from_secs(1);

pub(crate) type Attributes = Vec<(String, String)>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Message {
    Begin,
    End,
    Client(Attributes),
    Server(Attributes),
    ConfigBegin,
    ConfigEnd,
    /// `<pbconfig/>`, by which some peers leave the block.
    ConfigEmpty,
    Get(Attributes),
    Set(Attributes),
    Answer(Attributes),
    /// A client's `<pbdata/>`. It is read as `DataBegin` and `DataEnd`.
    Fetch(Attributes),
    DataBegin(Attributes),
    /// The content of a `<d>`, or as much of it as has arrived.
    Data(Vec<u8>),
    DataEnd,
    DataStop,
    Offer(Offer),
    Extension(Tag, Attributes),
}

impl Message {
    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        match self {
            Self::Begin => out.extend(br#"<?xml version="1.0" encoding="utf-8"?>"#),
            Self::Offer(offer) => return out.extend(offer.to_string().as_bytes()),
            _ => {}
        }
        let (name, attributes, end) = self.parts();
        out.push(b'<');
        out.extend(name.as_bytes());
        for (name, value) in attributes {
            out.extend(format!(" {name}=\"{}\"", escape(value)).as_bytes());
        }
        out.extend(end.as_bytes());
        if let Self::Data(records) = self {
            out.extend(base64::engine::general_purpose::STANDARD.encode(records).as_bytes());
            out.extend(b"</d>");
        }
    }

    fn parts(&self) -> (&'static str, &[(String, String)], &'static str) {
        match self {
            Self::Begin => ("pbanalyzer", &[], ">"),
            Self::End => ("/pbanalyzer", &[], ">"),
            Self::Client(attributes) => ("pbclient", attributes, "/>"),
            Self::Server(attributes) => ("pbserver", attributes, "/>"),
            Self::ConfigBegin => ("pbconfig", &[], ">"),
            Self::ConfigEnd => ("/pbconfig", &[], ">"),
            Self::ConfigEmpty => ("pbconfig", &[], "/>"),
            Self::Get(attributes) => ("pbget", attributes, "/>"),
            Self::Set(attributes) => ("pbset", attributes, "/>"),
            Self::Answer(attributes) => ("pbans", attributes, "/>"),
            Self::Fetch(attributes) => ("pbdata", attributes, "/>"),
            Self::DataBegin(attributes) => ("pbdata", attributes, ">"),
            Self::Data(_) => ("d", &[], ">"),
            Self::DataEnd => ("/pbdata", &[], ">"),
            Self::DataStop => ("pbdatastop", &[], "/>"),
            Self::Offer(_) => ("?pbscope", &[], "?>"),
            Self::Extension(tag, attributes) => (tag.name(), attributes, "/>"),
        }
    }

    pub(crate) fn out_of_order(&self) -> Violation {
        let (name, _, end) = self.parts();
        Violation::Unexpected(format!("<{name}{end}"))
    }
}

pub(crate) fn attributes<const N: usize>(pairs: [(&str, &str); N]) -> Attributes {
    pairs.map(|(name, value)| (name.to_owned(), value.to_owned())).into()
}

pub(crate) fn attribute<'a>(attributes: &'a Attributes, name: &str) -> Option<&'a str> {
    attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.trim())
}

/// How a peer broke the protocol.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// It sent something that is no XML.
    #[error("bad XML near \"{0}\"")]
    NotXml(String),
    /// It sent an element or text that does not belong there.
    #[error("unexpected {0}")]
    Unexpected(String),
    /// It sent an unknown setting or a value that makes no sense.
    #[error("bad value {0}")]
    BadValue(String),
    /// It answered with other settings than were asked.
    #[error("an answer about other settings")]
    WrongAnswer,
    /// It sent frames that are not Base64.
    #[error("bad Base64")]
    Base64,
    /// It sent a tag longer than so many bytes.
    #[error("a tag longer than {0} bytes")]
    TooLong(usize),
    /// It speaks this other version.
    #[error("protocol version {0}")]
    Version(String),
}

impl Violation {
    pub(crate) fn bad_value(name: &str, value: &str) -> Self {
        Self::BadValue(excerpt(format!("{name}=\"{value}\"").as_bytes()))
    }

    /// The same without the peer's own words.
    pub(crate) fn without_quote(mut self) -> Self {
        if let Self::NotXml(text) | Self::Unexpected(text) | Self::BadValue(text) = &mut self {
            "…".clone_into(text);
        }
        self
    }

    /// Checks the `ver` of a peer's greeting.
    pub(crate) fn check_version(greeting: &Attributes) -> Result<(), Self> {
        match attribute(greeting, "ver") {
            Some(crate::PROTOCOL_VERSION) => Ok(()),
            other => Err(Self::Version(excerpt(other.unwrap_or("?").as_bytes()))),
        }
    }
}

/// A peer's bytes, short and harmless enough for a message. They end where an access key could start.
fn excerpt(bytes: &[u8]) -> String {
    let text: String = bytes.trim_ascii().iter().take(40).copied().map(pbscope_decode::text::printable).collect();
    text.split_inclusive("pblogin").next().unwrap_or_default().to_owned()
}

/// A peer's words, short and harmless enough for a log or a terminal.
pub(crate) fn harmless(text: &str) -> String {
    text.chars().take(200).map(|letter| if letter.is_control() { ' ' } else { letter }).collect()
}

impl Describe for Violation {
    fn describe(&self) -> Text {
        match self {
            Self::NotXml(text) => Text::new("violation-not-xml").with("text", &**text),
            Self::Unexpected(text) => Text::new("violation-unexpected").with("text", &**text),
            Self::BadValue(text) => Text::new("violation-bad-value").with("text", &**text),
            Self::WrongAnswer => Text::new("violation-wrong-answer"),
            Self::Base64 => Text::new("violation-base64"),
            Self::TooLong(limit) => Text::new("violation-too-long").with("limit", *limit),
            Self::Version(theirs) => {
                Text::new("violation-version").with("theirs", &**theirs).with("ours", crate::PROTOCOL_VERSION)
            }
        }
    }
}
