//! Puts the ids and values of the pbscope libraries into English or Czech words.

mod language;
mod numbers;
mod translator;

pub use language::{Language, UnknownLanguage};
pub use numbers::Radix;
pub use translator::Translator;
