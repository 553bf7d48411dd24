//! Turns a peer's bytes, split anywhere, into messages.

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

use super::markup::{self, Piece};
use super::{Attributes, Message, Tag, Violation, excerpt};

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);
const BYTE_ORDER_MARK: [u8; 3] = [0xEF, 0xBB, 0xBF];

/// It checks the elements that hold no others; the state machines check the order and the nesting of the rest.
#[derive(Debug, Default)]
pub(crate) struct MessageReader {
    unread: Vec<u8>,
    /// The open element that holds no others.
    leaf: Option<String>,
    /// Base64 that does not fill a group of four yet.
    base64: Vec<u8>,
}

impl MessageReader {
    /// The messages that these bytes complete, and then the fault, if there is one.
    pub(crate) fn feed(&mut self, bytes: &[u8]) -> (Vec<Message>, Result<(), Violation>) {
        let (mut unread, mut messages, mut used) = (std::mem::take(&mut self.unread), Vec::new(), 0);
        unread.extend_from_slice(bytes);
        let mut read_all = || {
            while let Some((piece, size)) = markup::first(unread.get(used..).unwrap_or_default())? {
                used += size;
                self.take(piece, &mut messages)?;
            }
            Ok(())
        };
        let result = read_all();
        unread.drain(..used.min(unread.len()));
        self.unread = unread;
        (messages, result)
    }

    fn take(&mut self, piece: Piece<'_>, messages: &mut Vec<Message>) -> Result<(), Violation> {
        let unexpected = |tag: String| Err(Violation::Unexpected(excerpt(tag.as_bytes())));
        match (piece, self.leaf.as_deref()) {
            (Piece::Skipped, _) => {}
            (Piece::Offer(offer), _) => messages.push(Message::Offer(offer)),
            (Piece::Text(text), Some("d")) => {
                text.split(u8::is_ascii_whitespace).for_each(|part| self.base64.extend_from_slice(part));
                self.decode(self.base64.len() / 4 * 4, messages)?;
            }
            (Piece::Text(text), _) => {
                if !text.iter().all(|byte| byte.is_ascii_whitespace() || *byte == 0 || BYTE_ORDER_MARK.contains(byte)) {
                    return Err(Violation::NotXml(excerpt(text)));
                }
            }
            (Piece::Close(name), Some(leaf)) if name == leaf => {
                self.leaf = None;
                self.decode(self.base64.len(), messages)?;
            }
            (Piece::Close(name), None) if let Some(message) = closing(&name) => messages.push(message),
            (Piece::Close(name), _) => return unexpected(format!("</{name}>")),
            (Piece::Empty(name, _), None) if name == "pbconfig" => messages.push(Message::ConfigEmpty),
            (Piece::Empty(name, attributes), _) => {
                self.take(Piece::Open(name.clone(), attributes), messages)?;
                self.take(Piece::Close(name), messages)?;
            }
            (Piece::Open(name, _), None) if name == "d" => self.leaf = Some(name),
            (Piece::Open(name, attributes), leaf) => {
                let Some(message) = opening(&name, attributes).filter(|_| leaf.is_none()) else {
                    return unexpected(format!("<{name}>"));
                };
                messages.push(message);
                self.leaf = closing(&name).is_none().then_some(name);
            }
        }
        Ok(())
    }

    fn decode(&mut self, count: usize, messages: &mut Vec<Message>) -> Result<(), Violation> {
        let text = self.base64.get(..count).unwrap_or_default();
        let (bytes, result) = match BASE64.decode(text) {
            Ok(bytes) => (bytes, Ok(())),
            // The frames before the fault are as good as any.
            Err(_) => {
                let good = text.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"+/".contains(byte)).count();
                (
                    text.get(..good / 4 * 4).and_then(|good| BASE64.decode(good).ok()).unwrap_or_default(),
                    Err(Violation::Base64),
                )
            }
        };
        self.base64.drain(..count);
        messages.extend((!bytes.is_empty()).then_some(Message::Data(bytes)));
        result
    }
}

fn opening(name: &str, attributes: Attributes) -> Option<Message> {
    Some(match name {
        "pbanalyzer" => Message::Begin,
        "pbclient" => Message::Client(attributes),
        "pbserver" => Message::Server(attributes),
        "pbconfig" => Message::ConfigBegin,
        "pbget" => Message::Get(attributes),
        "pbset" => Message::Set(attributes),
        "pbans" => Message::Answer(attributes),
        "pbdata" => Message::DataBegin(attributes),
        "pbdatastop" => Message::DataStop,
        _ => Message::Extension(Tag::named(name)?, attributes),
    })
}

fn closing(name: &str) -> Option<Message> {
    match name {
        "pbanalyzer" => Some(Message::End),
        "pbconfig" => Some(Message::ConfigEnd),
        "pbdata" => Some(Message::DataEnd),
        _ => None,
    }
}
