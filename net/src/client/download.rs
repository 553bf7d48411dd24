//! Lists the recordings that a server keeps, and fetches one so that a break costs nothing.

use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crossbeam_channel::RecvTimeoutError;
use pbscope_decode::files::{FileError, Recording, RecordingWriter, Server, recording_paths};
use pbscope_decode::text::{Describe, Text};

use super::connection::RETRY_PAUSES;
use super::{Connection, Endpoint, Event, Failure, Options, Order};
use crate::recorder::Listing;
use crate::{PROTOCOL_VERSION, Reason, Violation};

/// How often the caller is asked whether to go on while nothing arrives.
const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// So much of what is there already is fetched again and compared, since a power cut may have spoilt its end.
const OVERLAP_BYTES: u64 = 64 * 1024;
const MAX_DESCRIPTION_BYTES: usize = 4 << 20;

/// The answers to [`Order::List`] and [`Order::Load`].
#[derive(Debug)]
pub enum Transfer {
    Listed(Listing),
    Size(u64),
    Bytes(Vec<u8>),
}

/// Why a list or a recording did not arrive.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DownloadError {
    /// The connection failed.
    #[error(transparent)]
    Connection(#[from] Failure),
    /// The recording could not be written.
    #[error(transparent)]
    File(#[from] FileError),
    /// The server lists no recording of this name.
    #[error("the server has no recording {0}")]
    NotListed(String),
    /// The caller said to stop.
    #[error("cancelled")]
    Cancelled,
}

impl DownloadError {
    /// The error in a sentence that names the server.
    pub fn describe_at(&self, server: &Endpoint) -> Text {
        match self {
            Self::Connection(failure) => failure.describe_at(server),
            Self::File(error) => error.describe(),
            Self::NotListed(name) => {
                Text::new("net-not-listed").with("server", server.to_string()).with("name", &**name)
            }
            Self::Cancelled => Text::new("net-cancelled"),
        }
    }
}

/// Asks a server for its recordings, and waits for as long as `go_on` says yes.
pub fn list_recordings(
    server: &Endpoint,
    options: &Options,
    mut go_on: impl FnMut() -> bool,
) -> Result<Listing, DownloadError> {
    list(&Connection::open_with(server.clone(), options.clone()), &mut go_on)
}

/// Fetches a listed recording to `path`, and returns it with its frame count. `go_on` is told the bytes that are
/// there and the bytes in all.
///
/// Until it is whole it lies in the folder `NAME.download` beside `path`, where a later call takes it up again.
pub fn download(
    server: &Endpoint,
    options: &Options,
    name: &str,
    path: &Path,
    mut go_on: impl FnMut(u64, u64) -> bool,
) -> Result<(Recording, u64), DownloadError> {
    let mut download =
        Download { name, folder: recording_paths(path).0.with_file_name(format!("{name}.download")), done: 0, size: 0 };
    loop {
        match download.fetch(&Connection::open_with(server.clone(), options.clone()), &mut go_on) {
            Ok(true) => break,
            Ok(false) => {}
            Err(DownloadError::Connection(failure)) if options.reconnect && failure.may_pass() && download.size > 0 => {
                let until = Instant::now() + RETRY_PAUSES.1 / 4;
                while Instant::now() < until {
                    go_on(download.done, download.size).then_some(()).ok_or(DownloadError::Cancelled)?;
                    std::thread::sleep(POLL_INTERVAL);
                }
            }
            Err(DownloadError::Connection(Failure::Told(Reason::NotListed))) => {
                return Err(DownloadError::NotListed(name.to_owned()));
            }
            Err(error) => return Err(error),
        }
    }
    let fetched = Recording::open(&download.path("rcd"))?;
    let mut description = fetched.description.clone();
    description.server = Some(Server::new(server.host(), server.port(), PROTOCOL_VERSION));
    // A recording that was still growing may be fetched again after the user has worked on it.
    if let Some(older) = Recording::open(path).ok().filter(|older| older.description.start == description.start) {
        (description.names, description.bookmarks) = (older.description.names, older.description.bookmarks);
    }
    let mut writer = RecordingWriter::staged(path, description)?;
    if !writer.copy(fetched.open_data()?, &fetched.data_path, |_| go_on(download.size, download.size))? {
        return Err(DownloadError::Cancelled);
    }
    let (frames, recording) = (writer.frames(), writer.finish()?);
    // The recording is safe; what cannot be cleared away does no harm.
    let _ = (
        fs::remove_file(download.path("rcd")),
        fs::remove_file(download.path("bin")),
        fs::remove_dir(&download.folder),
    );
    Ok((recording, frames))
}

struct Download<'a> {
    name: &'a str,
    folder: PathBuf,
    done: u64,
    size: u64,
}

impl Download<'_> {
    fn path(&self, ending: &str) -> PathBuf {
        self.folder.join(format!("{}.{ending}", self.name))
    }

    /// Returns false if what was there belongs to another recording, and has been thrown away.
    fn fetch(
        &mut self,
        connection: &Connection,
        go_on: &mut impl FnMut(u64, u64) -> bool,
    ) -> Result<bool, DownloadError> {
        let listing = list(connection, &mut || go_on(self.done, self.size))?;
        let listed = listing.recordings.iter().find(|listed| listed.name == self.name);
        let listed = listed.ok_or(Failure::Told(Reason::NotListed))?;
        let data_path = self.path("bin");
        let failed = FileError::writing(&data_path);
        fs::create_dir_all(&self.folder).map_err(FileError::writing(&self.folder))?;
        // First, since the ring may delete the recording while its frames are on their way.
        self.fetch_description(connection, go_on)?;
        let mut file =
            File::options().read(true).write(true).create(true).truncate(false).open(&data_path).map_err(&failed)?;
        let had = file.metadata().map_err(&failed)?.len();
        let (offset, mut overlap) = (had.saturating_sub(OVERLAP_BYTES), Vec::new());
        file.seek(SeekFrom::Start(offset)).and_then(|_| file.read_to_end(&mut overlap)).map_err(&failed)?;
        connection.order(Order::Load(format!("{}.bin", self.name), offset));
        let (mut overlap, mut same) = (overlap.as_slice(), true);
        self.done = had;
        while same && let Some(transfer) = next(connection, &mut || go_on(self.done, self.size))? {
            match transfer {
                Transfer::Size(size) => (self.size, same) = (size, size >= had),
                Transfer::Bytes(bytes) => {
                    let (again, new) = bytes.split_at(bytes.len().min(overlap.len()));
                    (same, overlap) = overlap.strip_prefix(again).map_or((false, overlap), |rest| (true, rest));
                    self.done += new.len() as u64;
                    if self.done > self.size {
                        return Err(too_much());
                    }
                    file.write_all(new).map_err(&failed)?;
                }
                Transfer::Listed(_) => {}
            }
        }
        if !same {
            return Ok(file.set_len(0).map(|()| false).map_err(&failed)?);
        } else if self.done < self.size {
            return Err(Failure::Cut.into());
        }
        // It may have changed its rate or dropped frames meanwhile.
        if listed.growing {
            self.fetch_description(connection, go_on)?;
        }
        Ok(true)
    }

    fn fetch_description(
        &self,
        connection: &Connection,
        go_on: &mut impl FnMut(u64, u64) -> bool,
    ) -> Result<(), DownloadError> {
        connection.order(Order::Load(format!("{}.rcd", self.name), 0));
        let mut description = Vec::new();
        while let Some(transfer) = next(connection, &mut || go_on(self.done, self.size))? {
            if let Transfer::Bytes(bytes) = transfer {
                description.extend(bytes);
            }
            if description.len() > MAX_DESCRIPTION_BYTES {
                return Err(too_much());
            }
        }
        fs::write(self.path("rcd"), description).map_err(FileError::writing(&self.path("rcd")))?;
        Ok(())
    }
}

fn too_much() -> DownloadError {
    Failure::from(Violation::Unexpected("<d>".to_owned())).into()
}

fn list(connection: &Connection, go_on: &mut impl FnMut() -> bool) -> Result<Listing, DownloadError> {
    connection.order(Order::List);
    loop {
        if let Some(Transfer::Listed(listing)) = next(connection, go_on)? {
            return Ok(listing);
        }
    }
}

/// `None` at the end of a file.
fn next(connection: &Connection, go_on: &mut impl FnMut() -> bool) -> Result<Option<Transfer>, DownloadError> {
    while go_on() {
        match connection.events().recv_timeout(POLL_INTERVAL) {
            Ok(Event::Transfer(transfer)) => return Ok(Some(transfer)),
            Ok(Event::DataEnded) => return Ok(None),
            Ok(Event::Closed(Some(failure))) => return Err(failure.into()),
            Ok(Event::Closed(None)) | Err(RecvTimeoutError::Disconnected) => return Err(Failure::Ended.into()),
            Ok(_) | Err(RecvTimeoutError::Timeout) => {}
        }
    }
    Err(DownloadError::Cancelled)
}
