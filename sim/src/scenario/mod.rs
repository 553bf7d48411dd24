//! A bus to simulate, read from a TOML file.

mod check;
mod error;
mod file;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use pbscope_decode::files::{Description, FileError, decode_text};
use pbscope_decode::time::Baud;

pub use error::ScenarioError;
pub(crate) use file::{Fault, FaultKind, ScenarioFile, Slave, Time};

const MAX_FILE_BYTES: u64 = 1 << 20;

/// A checked description of a bus.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub(crate) file: ScenarioFile,
}

impl Scenario {
    /// The bus of `pbscope --demo`.
    pub fn demo() -> Result<Self, ScenarioError> {
        Self::parse(include_str!("../../scenarios/demo.toml"), Path::new("demo.toml"))
    }

    /// Reads a scenario file.
    pub fn open(path: &Path) -> Result<Self, ScenarioError> {
        let mut bytes = Vec::new();
        let read = File::open(path).and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes));
        if read.map_err(FileError::reading(path))? as u64 > MAX_FILE_BYTES {
            return Err(FileError::TooLarge { path: path.to_owned(), limit: MAX_FILE_BYTES }.into());
        }
        match decode_text(&bytes) {
            Ok(text) => Self::parse(&text, path),
            Err(flawed) => {
                Err(ScenarioError::Mistake { path: path.to_owned(), line: flawed.line, cause: "error-encoding".into() })
            }
        }
    }

    /// Reads a scenario's text. `path` only names it in errors.
    pub fn parse(text: &str, path: &Path) -> Result<Self, ScenarioError> {
        check::read(text).map(|file| Self { file }).map_err(|mistake| mistake.locate(text, path))
    }

    /// The rate of the bus.
    pub fn baud(&self) -> Baud {
        self.file.baud.0
    }

    /// The same bus at another rate.
    #[must_use]
    pub fn with_baud(mut self, baud: Baud) -> Self {
        self.file.baud.0 = baud;
        self
    }

    /// The same bus with other random numbers.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.file.seed = seed;
        self
    }

    /// The rate and the stations' names, for a recording of this bus.
    pub fn description(&self) -> Description {
        let masters = self.file.masters.iter().map(|master| (master.get_ref().address, &master.get_ref().name));
        let names = masters.chain(self.slaves().map(|slave| (slave.address, &slave.name)));
        let mut description = Description::new(Some(self.baud()));
        description.names = names.filter(|(_, name)| !name.is_empty()).map(|(at, name)| (at, name.clone())).collect();
        description
    }

    pub(crate) fn slaves(&self) -> impl Iterator<Item = &Slave> {
        self.file.slaves.iter().map(toml::Spanned::get_ref)
    }
}
