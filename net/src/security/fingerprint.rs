//! The hash by which a client knows a server's certificate.

use std::fmt;
use std::str::FromStr;

use pbscope_decode::text::{Describe, Text, spaced_hex};
use ring::digest::{SHA256, digest};

/// The SHA-256 of a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingerprint([u8; 32]);

impl Fingerprint {
    pub(super) fn of(certificate: &[u8]) -> Self {
        Self(digest(&SHA256, certificate).as_ref().try_into().unwrap_or_default())
    }
}

impl fmt::Display for Fingerprint {
    /// As OpenSSL and browsers show it: `3F:A0:…`.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&spaced_hex(&self.0).replace(' ', ":"))
    }
}

/// Text that is no fingerprint.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a fingerprint has 64 hex digits, as the server's log shows it")]
#[non_exhaustive]
pub struct BadFingerprint;

impl Describe for BadFingerprint {
    fn describe(&self) -> Text {
        Text::new("secure-bad-fingerprint")
    }
}

impl FromStr for Fingerprint {
    type Err = BadFingerprint;

    /// Takes any letter case and separators, and the label that OpenSSL puts in front.
    fn from_str(text: &str) -> Result<Self, BadFingerprint> {
        let digits =
            text.rsplit('=').next().unwrap_or(text).chars().filter(|c| !c.is_whitespace() && !":-".contains(*c));
        let digits: Vec<_> = digits.map(|digit| digit.to_digit(16)).collect::<Option<_>>().ok_or(BadFingerprint)?;
        let (pairs, []) = digits.as_chunks::<2>() else { return Err(BadFingerprint) };
        let bytes: Vec<_> = pairs.iter().map(|[high, low]| (high << 4 | low) as u8).collect();
        bytes.try_into().map(Self).map_err(|_| BadFingerprint)
    }
}
