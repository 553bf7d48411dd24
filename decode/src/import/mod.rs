//! Turns the captures that people already have into recordings: logic-analyzer files, serial dumps, hex logs, pcap.
//!
//! [`recognise`] goes by a file's content, whatever its name. [`import`] streams it into an `.rcd` and a `.bin`.

mod assembler;
mod cells;
mod dump;
mod error;
mod hex;
mod input;
mod lines;
mod logic;
mod pcap;
mod report;
mod sink;
mod sniff;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use error::ImportError;
use error::Problem;
use input::Input;
pub use report::{Channel, Report};
use sink::Sink;
pub use sniff::recognise;

use crate::files::Recording;
use crate::text::Text;
use crate::time::Baud;

/// What is imported.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// A file.
    File(PathBuf),
    /// Text that the user has pasted.
    Pasted(Arc<str>),
}

/// The kinds of capture that can be imported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A Saleae Logic 2 capture, `.sal`.
    Saleae,
    /// One digital channel, as Logic 2 exports it in binary.
    SaleaeBinary,
    /// A sigrok session, `.sr`.
    Sigrok,
    /// Levels as CSV, from Saleae, sigrok or the like.
    LogicCsv,
    /// A value change dump.
    Vcd,
    /// The bytes of a serial port, one after another.
    SerialDump,
    /// Frames written as numbers in a text.
    HexLog,
    /// Classic pcap.
    Pcap,
    /// pcapng.
    Pcapng,
    /// A `.bin` under the name of an `.rcd`.
    Records,
}

impl Format {
    /// The name in JSON.
    pub fn code(self) -> &'static str {
        match self {
            Self::Saleae => "saleae",
            Self::SaleaeBinary => "saleae_binary",
            Self::Sigrok => "sigrok",
            Self::LogicCsv => "logic_csv",
            Self::Vcd => "vcd",
            Self::SerialDump => "serial_dump",
            Self::HexLog => "hex_log",
            Self::Pcap => "pcap",
            Self::Pcapng => "pcapng",
            Self::Records => "records",
        }
    }

    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(format!("import-format.{}", self.code()))
    }

    /// Whether it holds levels, and so has channels and a polarity.
    pub fn is_logic(self) -> bool {
        matches!(self, Self::Saleae | Self::SaleaeBinary | Self::Sigrok | Self::LogicCsv | Self::Vcd)
    }
}

/// What the user knows better. Whatever is `None` is found unaided.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// A logic analyzer's channel, by its name or number.
    pub channel: Option<String>,
    /// Whether that channel is low at rest.
    pub inverted: Option<bool>,
    /// The rate of the bus, for the whole capture.
    pub baud: Option<Baud>,
}

/// Writes the frames of `source` as the recording `target`, and says what it has recognised. `go_on` is told the
/// share that is done; when it says no, nothing is written and this returns `None`.
pub fn import(
    source: &Source,
    format: Format,
    options: &Options,
    target: &Path,
    mut go_on: impl FnMut(f32) -> bool,
) -> Result<Option<(Recording, Report)>, ImportError> {
    let input = Input::new(source, &mut go_on);
    let read = || {
        let (mut sink, mut report) = (Sink::new(target)?, Report::new(format));
        match format {
            Format::SerialDump => dump::read_bytes(&input, options, &mut sink)?,
            Format::Records => dump::read_records(&input, options, &mut sink)?,
            Format::HexLog => hex::read(&input, options, &mut sink, &mut report)?,
            Format::Pcap | Format::Pcapng => pcap::read(&input, options, &mut sink, &mut report)?,
            _ => logic::read(&input, options, &mut sink, &mut report)?,
        }
        // A reader may have taken the cancel for the end of a damaged file.
        if input.is_cancelled() {
            return Err(Problem::Cancelled);
        }
        Ok((sink.finish()?, report))
    };
    match read() {
        Ok(imported) => Ok(Some(imported)),
        Err(_) if input.is_cancelled() => Ok(None),
        Err(problem) => Err(ImportError::new(source, problem)),
    }
}
