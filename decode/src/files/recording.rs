//! Opens a recording: finds its two files and checks that they are what they seem.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use super::atomic::{folder_of, write_atomically};
use super::{Description, FileError, decode_text, rcd};
use crate::pipeline::Pipeline;
use crate::protocol::Frame;
use crate::protocol::fdl::Telegram;
use crate::record::{Flags, records};
use crate::store::{Flaws, RecordReader};
use crate::text::Text;

const MAX_RCD_BYTES: u64 = 4 << 20;
const SNIFFED_BYTES: u64 = 16 << 10;

/// A recording on disk. Opening one reads only its start.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recording {
    /// The `.rcd`, unless the recording is a bare `.bin`.
    pub rcd_path: Option<PathBuf>,
    /// The `.bin`.
    pub data_path: PathBuf,
    /// What the `.rcd` says.
    pub description: Description,
    /// What was odd about the `.rcd`.
    pub notices: Vec<Text>,
    stated_frames: Option<u64>,
    lossy: bool,
}

impl Recording {
    /// Opens an `.rcd` or a `.bin`. A `.bin` takes along an `.rcd` of the same name that describes it.
    pub fn open(path: &Path) -> Result<Self, FileError> {
        let start = read_start(path, SNIFFED_BYTES)?;
        let has_extension = |wanted: &str| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(wanted));
        let text = decode_text(&start).unwrap_or_else(|flawed| flawed.lossy);
        // A record may start with the code of "<" too.
        if has_extension("rcd") || text.trim_start().starts_with(if has_extension("bin") { "<?xml" } else { "<" }) {
            return Self::open_described(path);
        }
        let sibling =
            path.with_extension("rcd").file_name().and_then(|name| find_beside(path, &name.to_string_lossy()));
        let described = sibling.and_then(|rcd_path| Self::open_described(&rcd_path).ok());
        match described.filter(|recording| recording.data_path.file_name() == path.file_name()) {
            Some(recording) => Ok(recording),
            None if holds_records(&start) => Ok(Self::new(None, path.to_owned(), Description::default())),
            None => Err(FileError::NotARecording { path: path.to_owned() }),
        }
    }

    pub(super) fn new(rcd_path: Option<PathBuf>, data_path: PathBuf, description: Description) -> Self {
        Self { rcd_path, data_path, description, notices: Vec::new(), stated_frames: None, lossy: false }
    }

    fn open_described(path: &Path) -> Result<Self, FileError> {
        let bytes = read_start(path, MAX_RCD_BYTES + 1)?;
        if bytes.len() as u64 > MAX_RCD_BYTES {
            return Err(FileError::TooLarge { path: path.to_owned(), limit: MAX_RCD_BYTES });
        }
        let mut rcd = rcd::parse(&bytes, path)?;
        let own_name = path.with_extension("bin").file_name().unwrap_or_default().to_string_lossy().into_owned();
        let name = rcd.data_name.unwrap_or_else(|| own_name.clone());
        // People rename both files and never look inside the .rcd.
        let renamed = || {
            let found = find_beside(path, &own_name)?;
            rcd.notices.push(Text::new("notice-renamed").with("stated", &*name).with("found", &*own_name));
            Some(found)
        };
        let Some(data_path) = find_beside(path, &name).or_else(renamed) else {
            return Err(FileError::MissingData { path: path.to_owned(), name });
        };
        // The .rcd vouches for it: a capture of noise may look like anything.
        if !holds_records(&read_start(&data_path, SNIFFED_BYTES)?) {
            rcd.notices.push(Text::new("notice-odd-data").with("path", &*data_path));
        }
        let recording = Self::new(Some(path.to_owned()), data_path, rcd.description);
        Ok(Self { notices: rcd.notices, stated_frames: rcd.frames, lossy: rcd.lossy, ..recording })
    }

    /// The file that stands for the recording: the `.rcd` if there is one.
    pub fn path(&self) -> &Path {
        self.rcd_path.as_deref().unwrap_or(&self.data_path)
    }

    /// The frame count that the `.rcd` states. A capture that runs or was killed has none.
    pub fn stated_frames(&self) -> Option<u64> {
        self.stated_frames
    }

    /// Opens the `.bin`.
    pub fn open_data(&self) -> Result<File, FileError> {
        File::open(&self.data_path).map_err(FileError::reading(&self.data_path))
    }

    /// Decodes every frame in order, and returns the notices that only the whole file can give.
    pub fn for_each_frame(&self, mut visit: impl FnMut(&Frame<'_>)) -> Result<Vec<Text>, FileError> {
        let mut reader = RecordReader::new(self.open_data()?);
        let mut pipeline = Pipeline::default();
        let failed = FileError::reading(&self.data_path);
        while reader.read_chunk(|record| visit(&pipeline.decode(record))).map_err(&failed)?.is_some() {}
        Ok(self.notices_at_end(pipeline.frames(), reader.flaws()))
    }

    /// What to tell the user once all frames are counted.
    pub fn notices_at_end(&self, frames: u64, flaws: Flaws) -> Vec<Text> {
        let stated = self.stated_frames.filter(|&stated| stated != frames);
        let count = stated.map(|stated| Text::new("notice-frame-count").with("stated", stated).with("found", frames));
        flaws.notices().chain(count).collect()
    }

    /// Writes the description to the `.rcd`, and gives a bare `.bin` one. An `.rcd` that could not be read in full
    /// is first copied to `NAME.rcd.N.bak`.
    pub fn save_description(&mut self, frames: Option<u64>) -> Result<(), FileError> {
        let path = self.rcd_path.clone().unwrap_or_else(|| self.data_path.with_extension("rcd"));
        if self.lossy && path.exists() {
            let backup =
                (1..).map(|number| path.with_added_extension(format!("{number}.bak"))).find(|name| !name.exists());
            let backup = backup.unwrap_or_default();
            fs::copy(&path, &backup).map_err(FileError::writing(&backup))?;
            self.lossy = false;
        }
        write_atomically(&path, self.rcd_text(frames).as_bytes())?;
        (self.rcd_path, self.stated_frames) = (Some(path), frames);
        Ok(())
    }

    pub(super) fn rcd_text(&self, frames: Option<u64>) -> String {
        rcd::write(&self.description, frames, &self.data_path.file_name().unwrap_or_default().to_string_lossy())
    }
}

pub(crate) fn read_start(path: &Path, most: u64) -> Result<Vec<u8>, FileError> {
    // Opening a pipe or a device could wait for ever.
    if !fs::metadata(path).map_err(FileError::reading(path))?.is_file() {
        return Err(FileError::NotAFile { path: path.to_owned() });
    }
    let mut bytes = Vec::new();
    File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)).map_err(FileError::reading(path))?;
    Ok(bytes)
}

/// The file of this name, in any letter case, in the folder of `path`.
fn find_beside(path: &Path, name: &str) -> Option<PathBuf> {
    let exact = path.with_file_name(name);
    if exact.is_file() {
        return Some(exact);
    }
    let wanted = name.to_lowercase();
    let names = fs::read_dir(folder_of(path)).ok()?.flatten().map(|entry| entry.file_name());
    let alike = names.filter(|found| found.to_string_lossy().to_lowercase() == wanted);
    alike.map(|found| path.with_file_name(found)).filter(|found| found.is_file()).min()
}

/// A `.bin` has no header. It passes if its start holds intact frames, or noise in well-formed records.
fn holds_records(start: &[u8]) -> bool {
    let (mut count, mut intact, mut malformed) = (0, 0, false);
    for record in records(start) {
        count += usize::from(!record.bytes.is_empty());
        intact += usize::from(Telegram::parse(record.bytes).is_ok());
        malformed |= record.bytes.is_empty() || record.flags.has(Flags::UNASSIGNED);
    }
    let is_text = !start.is_empty() && start.iter().all(|byte| *byte >= b' ' || byte.is_ascii_whitespace());
    let foreign_start = start.first().is_some_and(|control| control & 0xC0 != 0);
    intact > 0 && intact * 4 >= count || !(malformed || is_text || foreign_start)
}
