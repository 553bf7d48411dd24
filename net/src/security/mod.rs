//! What protects a server beyond loopback: TLS with a certificate that the client pins, and an access key.

mod fingerprint;
mod key;
pub(crate) mod tls;

pub use fingerprint::{BadFingerprint, Fingerprint};
pub use key::{AccessKey, BadKey};
pub use tls::{BadIdentity, Identity};
