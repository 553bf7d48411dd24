//! The GSD files that the user has named: single ones, folders and ZIP archives.
//!
//! Adding reads only each file's identity. A file is read in full when a station with its ident number appears.

use std::collections::HashSet;
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use zip::ZipArchive;

use super::parser::MAX_FILE_BYTES;
use super::statements::{decode, is_marker};
use super::{Device, GsdError};

use crate::text::Text;

const MAX_FILES: usize = 50_000;
/// Files and folders that one call looks at.
const MAX_VISITED: usize = 500_000;
const MAX_FOLDER_DEPTH: usize = 16;
/// Vendors pack an archive for each device into one for all.
const MAX_ARCHIVE_DEPTH: usize = 3;
const MAX_INNER_ARCHIVE_BYTES: u64 = 64_000_000;
/// What one call unpacks.
const MAX_UNPACKED_BYTES: u64 = 2_000_000_000;

/// One GSD file of a library.
#[derive(Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The file's name, without its folder.
    pub name: String,
    /// The ident number of its device.
    pub ident: u16,
    /// Who makes that.
    pub vendor: String,
    /// What that is called.
    pub model: String,
    /// The file, or the archive that holds it.
    pub path: PathBuf,
    /// Its place in that archive, and in each archive within.
    packed: Vec<usize>,
    device: OnceLock<Result<Arc<Device>, GsdError>>,
}

impl Entry {
    /// All that the file says. It is read at the first call.
    pub fn device(&self) -> Result<&Arc<Device>, &GsdError> {
        let read = || {
            let file = open(&self.path)?;
            let bytes = match self.packed.split_first() {
                None => limited(file, MAX_FILE_BYTES)?,
                Some((&first, inner)) => {
                    inner.iter().try_fold(unpack(file, first)?, |bytes, &at| unpack(Cursor::new(bytes), at))?
                }
            };
            Device::parse(&bytes).map(Arc::new)
        };
        self.device.get_or_init(|| read().map_err(|error| error.at(&self.path))).as_ref()
    }

    /// Whether this is its name, in any letter case.
    pub fn is_named(&self, name: &str) -> bool {
        self.name.to_lowercase() == name.to_lowercase()
    }

    /// The last letter of its extension, which tells its language: `d` default, `e` English, `g` German.
    pub(crate) fn language_letter(&self) -> Option<char> {
        self.name.chars().last().map(|letter| letter.to_ascii_lowercase())
    }
}

fn open(path: &Path) -> Result<BufReader<File>, GsdError> {
    // Opening a pipe or a device could wait for ever.
    if fs::metadata(path)?.is_file() {
        Ok(BufReader::new(File::open(path)?))
    } else {
        Err(GsdError::new("gsd-not-gsd"))
    }
}

fn limited(reader: impl Read, limit: u64) -> Result<Vec<u8>, GsdError> {
    let mut bytes = Vec::new();
    if reader.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        Err(GsdError::too_large(limit))
    } else {
        Ok(bytes)
    }
}

fn unpack(archive: impl Read + Seek, at: usize) -> Result<Vec<u8>, GsdError> {
    limited(ZipArchive::new(archive)?.by_index(at)?, MAX_INNER_ARCHIVE_BYTES)
}

fn has_extension(path: &Path, fits: impl Fn(&str) -> bool) -> bool {
    let hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    !hidden && path.extension().and_then(|ending| ending.to_str()).is_some_and(|ending| fits(&ending.to_lowercase()))
}

fn is_named_gsd(path: &Path) -> bool {
    has_extension(path, |ending| ending.len() == 3 && ending.starts_with("gs"))
}

fn is_named_zip(path: &Path) -> bool {
    has_extension(path, |ending| ending == "zip")
}

/// Whether this is a folder, a GSD file or an archive with one, and so no capture.
pub fn is_gsd_source(path: &Path) -> bool {
    let mut start = Vec::new();
    let _ = open(path).map(|file| file.take(256 << 10).read_to_end(&mut start));
    let holds_gsd = || {
        let archive = ZipArchive::new(open(path).ok()?).ok()?;
        let names = (0..archive.len()).filter_map(|at| archive.name_for_index(at)?.ok());
        names.map(|name| PathBuf::from(&*name)).find(|name| is_named_gsd(name) || is_named_zip(name))
    };
    path.is_dir()
        || if start.starts_with(b"PK") { holds_gsd().is_some() } else { decode(&start).lines().any(is_marker) }
}

/// A set of GSD files.
#[derive(Clone, Debug, Default)]
pub struct Library {
    entries: Vec<Arc<Entry>>,
    /// A hash of each file's name and bytes, since folders hold many copies.
    contents: HashSet<u64>,
    hasher: RandomState,
}

/// One call of [`Library::add`].
struct Search<'a> {
    library: &'a mut Library,
    go_on: &'a mut dyn FnMut() -> bool,
    passed_over: Vec<GsdError>,
    found: usize,
    visited: usize,
    unpacked: u64,
    /// The limit that has ended the search.
    limit: Option<Text>,
}

impl Library {
    /// Adds a file, a ZIP archive, or a folder with all that is in it, and returns why some files were passed over.
    /// It is an error if no GSD file is found. `go_on` can stop it early.
    pub fn add(&mut self, path: &Path, mut go_on: impl FnMut() -> bool) -> Result<Vec<GsdError>, GsdError> {
        let mut search = Search {
            library: self,
            go_on: &mut go_on,
            passed_over: Vec::new(),
            found: 0,
            visited: 0,
            unpacked: 0,
            limit: None,
        };
        if path.is_dir() { search.folder(path, 0) } else { search.file(path) }.map_err(|error| error.at(path))?;
        search.passed_over.extend(search.limit.map(|limit| GsdError::new(limit).at(path)));
        match search.found {
            0 => Err(search.passed_over.pop().unwrap_or_else(|| GsdError::new("gsd-none-here").at(path))),
            _ => Ok(search.passed_over),
        }
    }

    /// Its files, in the order in which they were added.
    pub fn entries(&self) -> &[Arc<Entry>] {
        &self.entries
    }
}

impl Search<'_> {
    fn is_over(&mut self) -> bool {
        self.visited += 1;
        if self.visited > MAX_VISITED || self.library.entries.len() >= MAX_FILES {
            self.limit = Some(Text::new("gsd-too-many").with("files", MAX_FILES).with("entries", MAX_VISITED));
        } else if self.unpacked > MAX_UNPACKED_BYTES {
            self.limit = Some(Text::new("gsd-too-large").with("limit", crate::text::Arg::Size(MAX_UNPACKED_BYTES)));
        }
        self.limit.is_some() || !(self.go_on)()
    }

    fn folder(&mut self, folder: &Path, depth: usize) -> Result<(), GsdError> {
        let mut entries: Vec<_> = fs::read_dir(folder)?.flatten().take(MAX_VISITED).collect();
        entries.sort_by_key(fs::DirEntry::file_name);
        for entry in entries {
            let path = entry.path();
            let result = match entry.file_type() {
                _ if self.is_over() => break,
                // Links to folders are not followed, since they can form a circle.
                Ok(kind) if kind.is_dir() && depth < MAX_FOLDER_DEPTH => self.folder(&path, depth + 1),
                _ if path.is_file() && (is_named_gsd(&path) || is_named_zip(&path)) => self.file(&path),
                _ => Ok(()),
            };
            self.passed_over.extend(result.err().map(|error| error.at(&path)));
        }
        Ok(())
    }

    fn file(&mut self, path: &Path) -> Result<(), GsdError> {
        let mut file = open(path)?;
        if std::io::BufRead::fill_buf(&mut file)?.starts_with(b"PK") {
            return self.archive(file, path, path, &[]);
        }
        self.keep(&limited(file, MAX_FILE_BYTES)?, path, path, Vec::new())
    }

    /// `shown` is the path with the names within the archives.
    fn archive(&mut self, file: impl Read + Seek, path: &Path, shown: &Path, outer: &[usize]) -> Result<(), GsdError> {
        let mut archive = ZipArchive::new(file)?;
        let entries = archive.len();
        // An archive that understates its sizes is stopped later, by what it really gives.
        let stated = |at| {
            let entry = archive.by_index_raw(at).ok()?;
            entry.name().is_ok_and(|name| is_named_gsd(Path::new(&*name))).then(|| entry.size())
        };
        if (0..entries).filter_map(stated).fold(0, u64::saturating_add) > MAX_UNPACKED_BYTES {
            return Err(GsdError::too_large(MAX_UNPACKED_BYTES));
        }
        for at in 0..archive.len() {
            let name =
                archive.name_for_index(at).and_then(Result::ok).map(|name| name.replace('\\', "/")).unwrap_or_default();
            let (shown, packed) = (shown.join(name.trim_start_matches('/')), [outer, &[at]].concat());
            let limit = match () {
                () if self.is_over() => break,
                () if is_named_gsd(&shown) => MAX_FILE_BYTES,
                () if is_named_zip(&shown) && packed.len() < MAX_ARCHIVE_DEPTH => MAX_INNER_ARCHIVE_BYTES,
                () => continue,
            };
            let bytes = archive.by_index(at).map_err(GsdError::from).and_then(|entry| limited(entry, limit));
            self.unpacked += bytes.as_ref().map_or(limit, |bytes| bytes.len() as u64);
            let result = bytes.and_then(|bytes| match is_named_zip(&shown) {
                true => self.archive(Cursor::new(bytes), path, &shown, &packed),
                false => self.keep(&bytes, path, &shown, packed),
            });
            self.passed_over.extend(result.err().map(|error| error.at(&shown)));
        }
        Ok(())
    }

    fn keep(&mut self, bytes: &[u8], path: &Path, shown: &Path, packed: Vec<usize>) -> Result<(), GsdError> {
        let Device { ident, vendor, model, .. } = Device::parse_identity(bytes)?;
        let name = shown.file_name().unwrap_or_default().to_string_lossy().replace(char::is_control, " ");
        self.found += 1;
        if self.library.contents.insert(self.library.hasher.hash_one((name.to_lowercase(), bytes))) {
            let entry = Entry { name, ident, vendor, model, path: path.to_owned(), packed, device: OnceLock::new() };
            self.library.entries.push(Arc::new(entry));
        }
        Ok(())
    }
}
