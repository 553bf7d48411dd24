//! The extensions of protocol 1.0, which each side lists in a processing instruction.

use std::fmt;

use super::Reason;

/// The instruction's target.
pub(super) const TARGET: &str = "pbscope";
/// Starts the word by which a server turns a client away before the two have met.
const CLOSING: &str = "closing=";

/// A set of extensions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Features(u8);

impl Features {
    pub(crate) const FILTER: Self = Self(1 << 0);
    pub(crate) const TRIGGER: Self = Self(1 << 1);
    pub(crate) const FILES: Self = Self(1 << 2);
    pub(crate) const MARKS: Self = Self(1 << 3);
    pub(crate) const REASON: Self = Self(1 << 4);
    pub(crate) const ALIVE: Self = Self(1 << 5);
    pub(crate) const LOGIN: Self = Self(1 << 6);
    pub(crate) const ALL: Self = Self((1 << 7) - 1);
    /// In the order of their bits.
    const WORDS: [&str; 7] = ["filter", "trigger", "files", "marks", "reason", "alive", "login"];

    pub(crate) fn has(self, wanted: Self) -> bool {
        self.0 & wanted.0 == wanted.0
    }

    pub(crate) fn shared_with(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub(crate) fn without(self, other: Self, removed: bool) -> Self {
        if removed { Self(self.0 & !other.0) } else { self }
    }
}

/// What a processing instruction says. Words that it does not know are of later releases.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Offer {
    pub(crate) features: Features,
    pub(crate) closing: Option<Reason>,
}

impl Offer {
    pub(super) fn parse(content: &str) -> Self {
        let bit = |word| Features::WORDS.iter().position(|known| *known == word).map_or(0, |at| 1 << at);
        let closing = content.split_whitespace().find_map(|word| word.strip_prefix(CLOSING));
        Self {
            features: Features(content.split_whitespace().fold(0, |bits, word| bits | bit(word))),
            closing: closing.map(|code| Reason::from_code(code, "")),
        }
    }
}

impl fmt::Display for Offer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "<?{TARGET}")?;
        let mut words = Features::WORDS.iter().enumerate().filter(|(at, _)| self.features.has(Features(1 << at)));
        words.try_for_each(|(_, word)| write!(out, " {word}"))?;
        self.closing.iter().try_for_each(|reason| write!(out, " {CLOSING}{}", reason.code()))?;
        write!(out, "?>")
    }
}
