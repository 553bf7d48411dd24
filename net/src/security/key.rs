//! The secret that lets a client in.

use std::str::FromStr;
use std::{fmt, io};

use pbscope_decode::text::{Describe, Text};
use ring::digest::{SHA256, digest};
use ring::rand::SystemRandom;
use subtle::ConstantTimeEq;

const LENGTHS: std::ops::RangeInclusive<usize> = 12..=256;
/// Without the letters that are mistaken for digits, since people type the key.
const ALPHABET: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";

/// An access key. It has no `Display` and hides in `Debug`, so that it cannot slip into a log.
#[derive(Clone)]
pub struct AccessKey(String);

impl AccessKey {
    /// A new key of 125 random bits.
    pub fn generate() -> io::Result<Self> {
        let random = ring::rand::generate::<[u8; 25]>(&SystemRandom::new());
        let random = random.map_err(|_| io::Error::other("the system has no random numbers"))?.expose();
        let letter = |byte: &u8| ALPHABET.get(usize::from(byte % 32)).copied().map(char::from);
        let groups: Vec<String> = random.chunks(5).map(|group| group.iter().filter_map(letter).collect()).collect();
        Ok(Self(groups.join("-")))
    }

    /// The key itself, to store or to send it.
    pub fn expose(&self) -> &str {
        &self.0
    }

    /// Takes the same time however much of the text is right.
    pub(crate) fn admits(&self, text: &str) -> bool {
        let [own, offered] = [&*self.0, text].map(|text| digest(&SHA256, text.as_bytes()));
        own.as_ref().ct_eq(offered.as_ref()).into()
    }
}

impl PartialEq for AccessKey {
    fn eq(&self, other: &Self) -> bool {
        self.admits(&other.0)
    }
}

impl fmt::Debug for AccessKey {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("AccessKey(…)")
    }
}

/// Text that is no access key. It is not repeated, since it may nearly be one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("an access key is one line of {} to {} characters", LENGTHS.start(), LENGTHS.end())]
#[non_exhaustive]
pub struct BadKey;

impl Describe for BadKey {
    fn describe(&self) -> Text {
        Text::new("secure-bad-key").with("min", *LENGTHS.start()).with("max", *LENGTHS.end())
    }
}

impl FromStr for AccessKey {
    type Err = BadKey;

    fn from_str(text: &str) -> Result<Self, BadKey> {
        let key = text.trim();
        let sound = LENGTHS.contains(&key.chars().count()) && !key.contains(char::is_control);
        sound.then(|| Self(key.to_owned())).ok_or(BadKey)
    }
}
