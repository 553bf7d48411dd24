//! Recordings on disk: the `.rcd` that describes one and the `.bin` that holds its frames.

mod atomic;
mod description;
mod encoding;
mod error;
mod rcd;
mod recording;
mod writer;
mod xml;

pub use atomic::write_atomically;
pub use description::{Description, Server, parse_time};
pub use encoding::{Undecodable, decode_text};
pub use error::FileError;
pub use recording::Recording;
pub use writer::{RecordingWriter, recording_paths};
