//! Writes chosen frames of a recording to a file, whole or not at all.

use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use pbscope_decode::files::{FileError, PcapngWriter, Recording, StagedFile, recording_paths};
use pbscope_decode::filter::{Filter, write_excerpt};
use pbscope_decode::protocol::Frame;
use pbscope_decode::store::Store;
use pbscope_decode::text::Text;
use pbscope_i18n::Translator;

use crate::{Layout, Listing};

/// The kinds of file that frames can be written to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// An `.rcd` with its `.bin`.
    #[default]
    Recording,
    /// For Wireshark.
    Pcapng,
    /// For a spreadsheet.
    Csv,
    /// For scripts.
    JsonLines,
    /// For people.
    Text,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Recording, Self::Pcapng, Self::Csv, Self::JsonLines, Self::Text];

    /// The extensions that stand for it, the usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Recording => &["rcd", "bin"],
            Self::Pcapng => &["pcapng"],
            Self::Csv => &["csv"],
            Self::JsonLines => &["jsonl", "json", "ndjson"],
            Self::Text => &["txt", "text", "log"],
        }
    }

    /// Its usual extension.
    pub fn extension(self) -> &'static str {
        self.extensions().first().copied().unwrap_or_default()
    }

    /// The format that this extension stands for, in any letter case.
    pub fn named(extension: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|format| format.extensions().iter().any(|known| known.eq_ignore_ascii_case(extension)))
    }

    /// The format that a file's name asks for.
    pub fn of(path: &Path) -> Option<Self> {
        Self::named(path.extension()?.to_str()?)
    }

    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(format!("export-format.{}", self.extension()))
    }

    /// The files that an export to `path` replaces.
    pub fn files(self, path: &Path) -> Vec<PathBuf> {
        if self == Self::Recording { <[PathBuf; 2]>::from(recording_paths(path)).into() } else { vec![path.to_owned()] }
    }
}

/// The frames to write, and how.
pub struct Export<'a> {
    recording: &'a Recording,
    store: &'a Store,
    filter: &'a Filter,
    words: &'a Translator,
    details: bool,
}

impl<'a> Export<'a> {
    /// The frames that match, among those of the recording that the store has indexed.
    pub fn new(recording: &'a Recording, store: &'a Store, filter: &'a Filter, words: &'a Translator) -> Self {
        Self { recording, store, filter, words, details: false }
    }

    /// Whether CSV, JSON Lines and text hold every decoded field.
    #[must_use]
    pub fn with_details(self, details: bool) -> Self {
        Self { details, ..self }
    }

    /// Writes them, and returns the file and their count. `go_on` is told the share that is done; when it says no,
    /// nothing is written.
    pub fn write(
        &self,
        path: &Path,
        format: Format,
        go_on: impl FnMut(f32) -> bool,
    ) -> Result<Option<(PathBuf, u64)>, FileError> {
        let layout = match format {
            Format::Recording => {
                let written = write_excerpt(self.recording, self.store, self.filter, path, go_on)?;
                return Ok(written.map(|(recording, frames)| (recording.path().to_owned(), frames)));
            }
            Format::Pcapng => None,
            Format::Csv => Some(Layout::Spreadsheet),
            Format::JsonLines => Some(Layout::JsonLines),
            Format::Text => Some(Layout::Text),
        };
        let (mut file, description, failed) =
            (StagedFile::new(path)?, &self.recording.description, FileError::writing(path));
        let frames = match layout.map(|layout| Listing::new(layout, self.words, description, self.details)) {
            Some(listing) => {
                listing.begin(&mut file).map_err(&failed)?;
                self.each_frame(path, go_on, |frame| listing.write(frame, &mut file))?
            }
            None => {
                let mut description = description.clone();
                description.excerpt |= !self.filter.is_empty();
                let mut writer = PcapngWriter::new(&mut file, &description).map_err(&failed)?;
                self.each_frame(path, go_on, |frame| writer.write(frame))?
            }
        };
        frames.map(|frames| file.finish().map(|()| (path.to_owned(), frames))).transpose()
    }

    fn each_frame(
        &self,
        path: &Path,
        go_on: impl FnMut(f32) -> bool,
        mut write: impl FnMut(&Frame<'_>) -> io::Result<()>,
    ) -> Result<Option<u64>, FileError> {
        let (mut written, mut frames) = (Ok(()), 0);
        let completed = self.filter.for_each(self.store, go_on, |stored| {
            (written, frames) = (write(&stored.frame()), frames + 1);
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        written.map_err(FileError::writing(path))?;
        Ok(completed.map_err(FileError::reading(&self.recording.data_path))?.then_some(frames))
    }
}
