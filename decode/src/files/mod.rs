//! Recordings on disk: the `.rcd` that describes one and the `.bin` that holds its frames.

mod atomic;
mod description;

mod error;
mod pcapng;
mod rcd;
mod recording;
mod selection;
mod small;
mod writer;
mod xml;

pub(crate) use crate::encoding::unicode_of;
pub use crate::encoding::{Undecodable, decode_text};
pub use atomic::{StagedFile, write_atomically, write_privately};
pub use description::{Description, Server, parse_time};
pub use error::FileError;
pub use pcapng::PcapngWriter;
pub(crate) use pcapng::{EXCERPT, PacketMarks, WITHOUT_TIMES, WRITER_NAME};
pub use recording::Recording;
pub(crate) use recording::read_start;
pub use selection::{Selection, Trigger};
pub use small::{line_at, read_text, same_file};
pub use writer::{RecordingWriter, recording_paths};
