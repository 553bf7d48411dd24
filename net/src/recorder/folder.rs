//! The recordings in a ring's folder: `NAME-000123-20260301-080000.rcd`, each with its `.bin`.

use std::path::PathBuf;
use std::time::SystemTime;
use std::{fs, io};

use chrono::{DateTime, FixedOffset, Local};
use pbscope_decode::files::Recording;

use super::RingPlan;

/// The most recordings in a ring.
pub(crate) const MAX_FILES: usize = 10_000;

/// A recording that a server keeps.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StoredRecording {
    /// Its name, without an extension.
    pub name: String,
    /// The size of its frames.
    pub bytes: u64,
    /// How many frames it has, unless it is growing or the server was killed while it was.
    pub frames: Option<u64>,
    /// When its first frame started.
    pub start: Option<DateTime<FixedOffset>>,
    /// When its last frame was written.
    pub end: Option<DateTime<FixedOffset>>,
    /// The condition of its trigger; empty if it was recorded continuously.
    pub trigger: String,
    /// Whether the server is still adding to it.
    pub growing: bool,
}

impl StoredRecording {
    /// Whether the name stays within a folder, and means the same on every system.
    pub(crate) fn is_plain_name(name: &str) -> bool {
        let plain = |letter: char| letter.is_alphanumeric() || " -_.+".contains(letter);
        (1..=200).contains(&name.len()) && name.starts_with(char::is_alphanumeric) && name.chars().all(plain)
    }
}

/// What a server says about its recordings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listing {
    /// The oldest first.
    pub recordings: Vec<StoredRecording>,
    /// Why the server cannot record at the moment, in its own words.
    pub problem: Option<String>,
}

/// One recording of a ring.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    /// It orders the ring, since a box without a battery starts with the wrong date.
    pub(super) number: u64,
    pub(super) name: String,
    pub(super) bytes: u64,
    pub(super) modified: SystemTime,
}

impl RingPlan {
    pub(crate) fn path_of(&self, name: &str, extension: &str) -> PathBuf {
        self.folder.join(format!("{name}.{extension}"))
    }

    pub(super) fn name_for(&self, number: u64, start: Option<DateTime<FixedOffset>>) -> String {
        let start = start.unwrap_or_else(|| Local::now().fixed_offset());
        format!("{}-{number:06}-{}", self.name, start.format("%Y%m%d-%H%M%S"))
    }

    /// The oldest first. Only ordinary files count, so a link never leads a client out of the folder.
    pub(super) fn entries(&self) -> io::Result<Vec<Entry>> {
        let entry = |found: fs::DirEntry| {
            let name = found.file_name().to_str()?.strip_suffix(".bin")?.to_owned();
            let parts: Vec<_> = name.strip_prefix(&self.name)?.strip_prefix('-')?.split('-').collect();
            let [number, day, time] = parts.as_slice() else { return None };
            let ours = parts.iter().all(|part| part.bytes().all(|byte| byte.is_ascii_digit()));
            let number = number.parse().ok().filter(|_| ours && (day.len(), time.len()) == (8, 6))?;
            let data = found.metadata().ok().filter(fs::Metadata::is_file)?;
            let description_bytes = fs::metadata(self.path_of(&name, "rcd")).map_or(0, |file| file.len());
            Some(Entry { number, name, bytes: data.len() + description_bytes, modified: data.modified().ok()? })
        };
        let mut entries: Vec<_> = match fs::read_dir(&self.folder) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
            found => found?.flatten().filter_map(entry).collect(),
        };
        entries.sort_by_key(|entry| entry.number);
        Ok(entries)
    }
}

/// The recordings of a ring that open, the oldest first. `growing` names the one that is being written.
pub(crate) fn stored(plan: &RingPlan, growing: Option<&str>) -> io::Result<Vec<StoredRecording>> {
    let describe = |entry: Entry| {
        let (rcd_path, data_path) = (plan.path_of(&entry.name, "rcd"), plan.path_of(&entry.name, "bin"));
        fs::symlink_metadata(&rcd_path).ok().filter(fs::Metadata::is_file)?;
        let recording = Recording::open(&rcd_path).ok().filter(|recording| recording.data_path == data_path)?;
        Some(StoredRecording {
            bytes: fs::metadata(data_path).ok()?.len(),
            frames: recording.stated_frames(),
            start: recording.description.start,
            end: Some(DateTime::<Local>::from(entry.modified).fixed_offset()),
            trigger: recording.description.selection.trigger.map(|trigger| trigger.condition).unwrap_or_default(),
            growing: growing == Some(&entry.name),
            name: entry.name,
        })
    };
    let entries = plan.entries()?;
    let surplus = entries.len().saturating_sub(MAX_FILES);
    Ok(entries.into_iter().skip(surplus).filter_map(describe).collect())
}
