//! The server's log, on standard error and in a file. It has a thread of its own, so that neither can hold up a
//! capture.

use std::fs::{self, File};
use std::io::{self, Write};
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, bounded};
use pbscope_decode::files::FileError;
use pbscope_decode::text::{Describe, Text};
use pbscope_net::server::Incident;

use crate::console::{Console, Stop};

/// At this size the file becomes `NAME.1`, in place of the one before.
const MAX_FILE_BYTES: u64 = 10_000_000;
/// So many lines about clients in so much time. A port scanner must not push the bus's faults out of the log.
const CLIENT_LINES: (u32, Duration) = (300, Duration::from_secs(60));
const CLOSE_GRACE: Duration = Duration::from_secs(2);

/// `None` ends the log.
type Entry = Option<(Option<SocketAddr>, Text)>;

pub(super) struct Log {
    entries: Sender<Entry>,
    /// Disconnects when the last line is out.
    written: Receiver<()>,
}

impl Log {
    pub(super) fn open(path: Option<&Path>, console: &Console) -> Result<Self, Stop> {
        path.map_or(Ok(()), |path| append(path, "").map_err(FileError::writing(path)))?;
        let ((entries, waiting), (writing, written)) = (bounded(1024), bounded(0));
        let mut writer = Writer {
            path: path.map(Path::to_owned),
            console: console.clone(),
            failing: false,
            recent: (0, Instant::now()),
        };
        let write = move || {
            waiting.iter().map_while(|entry: Entry| entry).for_each(|(peer, text)| writer.take(peer, &text));
            drop(writing);
        };
        thread::Builder::new().name("log".into()).spawn(write).map_err(Stop::failed)?;
        Ok(Self { entries, written })
    }

    pub(super) fn for_server(&self) -> impl Fn(Option<SocketAddr>, Incident) + Send + Sync + use<> {
        let entries = self.entries.clone();
        move |peer, incident| drop(entries.try_send(Some((peer, incident.describe()))))
    }

    pub(super) fn write(&self, text: Text) {
        let _ = self.entries.try_send(Some((None, text)));
    }

    pub(super) fn close(self) {
        let _ = self.entries.send_timeout(None, CLOSE_GRACE);
        let _ = self.written.recv_timeout(CLOSE_GRACE);
    }
}

struct Writer {
    path: Option<PathBuf>,
    console: Console,
    /// The file's failure has been reported.
    failing: bool,
    /// How many lines about clients have come, and since when.
    recent: (u32, Instant),
}

impl Writer {
    fn take(&mut self, peer: Option<SocketAddr>, text: &Text) {
        let Some(peer) = peer else { return self.write(&self.console.words.say(text)) };
        let (count, since) = self.recent;
        self.recent =
            if since.elapsed() < CLIENT_LINES.1 { (count.saturating_add(1), since) } else { (1, Instant::now()) };
        match self.recent.0.checked_sub(CLIENT_LINES.0) {
            None | Some(0) => self.write(&format!("{peer} {}", self.console.words.say(text))),
            Some(1) => self.write(&self.console.words.get("server-log-flood")),
            Some(_) => {}
        }
    }

    fn write(&mut self, message: &str) {
        let line = format!("{} {message}", chrono::Local::now().format("%Y-%m-%d %H:%M:%S"));
        if let Some(path) = &self.path {
            let failure = append(path, &format!("{line}\n")).map_err(FileError::writing(path)).err();
            if let (Some(error), false) = (&failure, std::mem::replace(&mut self.failing, failure.is_some())) {
                self.console.notice(error.describe());
            }
        }
        self.console.line(&line);
    }
}

/// Opens the file for each line, so that it may be moved or deleted at any time.
fn append(path: &Path, text: &str) -> io::Result<()> {
    if fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() >= MAX_FILE_BYTES) {
        fs::rename(path, path.with_added_extension("1"))?;
    }
    File::options().append(true).create(true).open(path)?.write_all(text.as_bytes())
}
