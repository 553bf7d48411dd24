//! Things to say to the user, as ids and values. `pbscope-i18n` words them.

use std::borrow::Cow;
use std::io;
use std::path::Path;
use std::time::Duration;

use crate::time::{Baud, Span};

/// A message id with the values that its wording needs.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    id: Cow<'static, str>,
    args: Vec<(&'static str, Arg)>,
}

/// A value in a [`Text`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Arg {
    /// A whole number; it selects the plural form.
    Number(u64),
    /// An address or another code that people usually read in decimal.
    Code(u64),
    /// A code that people usually read in hex, with so many digits.
    Hex(u64, usize),
    /// A string of bytes.
    Bytes(Vec<u8>),
    /// Shown as it is in every language.
    Literal(String),
    /// A length of time.
    Span(Span),
    /// A bit rate.
    Baud(Baud),
    /// A share from 0 to 1.
    Share(f64),
    /// A measured value.
    Float(f32),
    /// A size in bytes.
    Size(u64),
    /// Another message.
    Text(Text),
    /// Several values, joined by commas.
    List(Vec<Arg>),
}

/// Something that can be put into words.
pub trait Describe {
    /// What to tell the user.
    fn describe(&self) -> Text;
}

impl Text {
    /// A message without values.
    pub fn new(id: impl Into<Cow<'static, str>>) -> Self {
        Self { id: id.into(), args: Vec::new() }
    }

    /// Words that are the same in every language, such as a name.
    pub fn literal(text: impl ToString) -> Self {
        Self::new("literal").with("text", text.to_string())
    }

    /// Adds a value.
    #[must_use]
    pub fn with(mut self, name: &'static str, value: impl Into<Arg>) -> Self {
        self.args.push((name, value.into()));
        self
    }

    /// The Fluent message id; `id.attribute` names an attribute.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The values by name.
    pub fn args(&self) -> &[(&'static str, Arg)] {
        &self.args
    }
}

macro_rules! arg_from {
    ($($source:ty => |$value:ident| $arg:expr,)*) => {$(
        impl From<$source> for Arg {
            fn from($value: $source) -> Self {
                $arg
            }
        }
    )*};
}

arg_from! {
    u8 => |number| Arg::Number(number.into()),
    u64 => |number| Arg::Number(number),
    usize => |number| Arg::Number(number as u64),
    String => |text| Arg::Literal(text),
    &str => |text| Arg::Literal(text.to_owned()),
    &Path => |path| Arg::Literal(path.display().to_string()),
    Span => |span| Arg::Span(span),
    Duration => |time| Arg::Span(Span::Ns(time.as_nanos() as u64)),
    Baud => |baud| Arg::Baud(baud),
    Text => |text| Arg::Text(text),
    Vec<Arg> => |items| Arg::List(items),
    &io::Error => |error| Arg::Text(error.describe()),
}

impl From<&'static str> for Text {
    fn from(id: &'static str) -> Self {
        Self::new(id)
    }
}

impl Describe for io::Error {
    fn describe(&self) -> Text {
        use io::ErrorKind::*;
        match self.kind() {
            NotFound => Text::new("io-not-found"),
            PermissionDenied | ReadOnlyFilesystem => Text::new("io-denied"),
            StorageFull | QuotaExceeded => Text::new("io-full"),
            FileTooLarge => Text::new("io-too-large"),
            IsADirectory => Text::new("io-folder"),
            UnexpectedEof => Text::new("io-shrunk"),
            AddrInUse => Text::new("io-address-in-use"),
            _ => Text::literal(self),
        }
    }
}

/// Bytes as upper-case pairs with spaces between them: `68 05 05`.
pub fn spaced_hex(bytes: &[u8]) -> String {
    let digit = |nibble: u8| char::from_digit(nibble.into(), 16).unwrap_or('?').to_ascii_uppercase();
    bytes.iter().flat_map(|byte| [' ', digit(byte >> 4), digit(byte & 15)]).skip(1).collect()
}

/// The byte as ASCII, or a dot when it has no visible form.
pub fn printable(byte: u8) -> char {
    if byte.is_ascii_graphic() || byte == b' ' { char::from(byte) } else { '.' }
}
