//! The service's log: on standard error, and in a file that administrators can read in the browser.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use parking_lot::Mutex;
use pbscope_decode::text::Text;
use pbscope_i18n::Translator;

use crate::time::Moment;
use crate::words::tidy;

/// At this size the file becomes `plant.log.1`, in place of the one before.
const MAX_FILE_BYTES: u64 = 10_000_000;
const TAIL_BYTES: u64 = 256 << 10;

pub(crate) struct Log {
    path: Mutex<PathBuf>,
    pub(crate) words: &'static Translator,
}

impl Log {
    pub(crate) fn new(folder: &Path, words: &'static Translator) -> Self {
        Self { path: Mutex::new(folder.join("plant.log")), words }
    }

    /// A log that cannot be written must not stop the service.
    pub(crate) fn write(&self, text: &Text) {
        let line = format!("{} {}\n", Moment::now().local("%F %T"), tidy(&self.words.say(text), 2000));
        let path = self.path.lock();
        let _ = io::stderr().write_all(line.as_bytes());
        if fs::metadata(&*path).is_ok_and(|file| file.len() >= MAX_FILE_BYTES) {
            let _ = fs::rename(&*path, path.with_added_extension("1"));
        }
        let _ =
            File::options().append(true).create(true).open(&*path).and_then(|mut file| file.write_all(line.as_bytes()));
    }

    /// The last lines, the newest first.
    pub(crate) fn tail(&self, most: usize) -> io::Result<Vec<String>> {
        let (mut file, mut bytes) = (File::open(&*self.path.lock())?, Vec::new());
        let start = file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(TAIL_BYTES)))?;
        file.take(TAIL_BYTES).read_to_end(&mut bytes)?;
        let lines: Vec<_> =
            String::from_utf8_lossy(&bytes).lines().skip((start > 0).into()).map(str::to_owned).collect();
        Ok(lines.into_iter().rev().take(most).collect())
    }
}

/// News of a bus, or of one of its stations.
pub(crate) fn about(subject: &str, news: Text) -> Text {
    Text::new("log-bus").with("bus", subject).with("news", news)
}

/// Whether a part that the service depends on works. Only a change is logged, however often the part is tried.
#[derive(Default)]
pub(crate) struct Health(Mutex<Option<Result<(), Text>>>);

impl Health {
    pub(crate) fn set(&self, state: Result<(), Text>, part: &'static str, log: &Log) {
        let before = self.0.lock().replace(state.clone());
        match state {
            _ if before.as_ref() == Some(&state) => {}
            Ok(()) => log.write(&Text::new("log-works").with("part", Text::new(part))),
            Err(cause) => log.write(&Text::new("log-fails").with("part", Text::new(part)).with("cause", cause)),
        }
    }

    /// `None` before the first try.
    pub(crate) fn get(&self) -> Option<Result<(), Text>> {
        self.0.lock().clone()
    }
}
