//! A bus to simulate, and its TOML file.

mod check;
mod error;
mod read;
mod write;

use std::path::{Path, PathBuf};

use pbscope_decode::files::{Description, FileError, read_text, write_atomically};
use pbscope_decode::time::Baud;

use crate::draft::Draft;
pub(crate) use check::check_fault;
pub use error::{Mistake, ScenarioError};

const MAX_FILE_BYTES: u64 = 1 << 20;

/// A checked description of a bus.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    draft: Draft,
}

/// A scenario's text, whose comments and notation a changed scenario keeps.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Source {
    text: String,
    path: PathBuf,
}

impl Source {
    /// `path` names the text in errors, and GSD files are looked for beside it.
    pub fn new(text: &str, path: &Path) -> Self {
        Self { text: text.to_owned(), path: path.to_owned() }
    }

    /// Reads a file.
    pub fn open(path: &Path) -> Result<Self, ScenarioError> {
        match read_text(path, MAX_FILE_BYTES) {
            Err(FileError::Encoding { path, line }) => {
                Err(ScenarioError::Mistake { path, line, cause: "error-encoding".into() })
            }
            text => Ok(Self { text: text?, path: path.to_owned() }),
        }
    }

    /// What it says.
    pub fn scenario(&self) -> Result<Scenario, ScenarioError> {
        read::read(&self.text, &self.path)
    }

    /// Writes a scenario as a change to this text, and returns what the file now holds.
    pub fn save(&self, scenario: &Scenario, path: &Path) -> Result<Self, ScenarioError> {
        let unwritable = |error| FileError::writing(path)(std::io::Error::other(error));
        let text = write::write(&scenario.draft, self, path).map_err(unwritable)?;
        write_atomically(path, text.as_bytes())?;
        Ok(Self { text, path: path.to_owned() })
    }
}

impl Scenario {
    /// Checks a draft.
    pub fn new(draft: Draft) -> Result<Self, Mistake> {
        check::check(&draft).map(|()| Self { draft })
    }

    /// The bus of `pbscope --demo`.
    pub fn demo() -> Result<Self, ScenarioError> {
        Self::parse(include_str!("../../scenarios/demo.toml"), Path::new("demo.toml"))
    }

    /// Reads a scenario file.
    pub fn open(path: &Path) -> Result<Self, ScenarioError> {
        Source::open(path)?.scenario()
    }

    /// Reads a scenario's text. `path` names it in errors, and GSD files are looked for beside it.
    pub fn parse(text: &str, path: &Path) -> Result<Self, ScenarioError> {
        read::read(text, path)
    }

    /// What it says.
    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    /// The rate of the bus.
    pub fn baud(&self) -> Baud {
        self.draft.baud
    }

    /// The same bus at another rate.
    #[must_use]
    pub fn with_baud(mut self, baud: Baud) -> Self {
        self.draft.baud = baud;
        self
    }

    /// The same bus with other random numbers.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.draft.seed = seed;
        self
    }

    /// The rate and the stations' names, for a recording of this bus.
    pub fn description(&self) -> Description {
        let masters = self.draft.masters.iter().map(|master| (master.address, &master.name));
        let names = masters.chain(self.draft.slaves.iter().map(|slave| (slave.address, &slave.name)));
        let mut description = Description::new(Some(self.baud()));
        description.names = names.filter(|(_, name)| !name.is_empty()).map(|(at, name)| (at, name.clone())).collect();
        description
    }
}
