//! The settings on disk, as versioned XML.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use pbscope_decode::files::{FileError, decode_text, write_atomically};
use pbscope_decode::text::{Describe, Text};
use serde::Serialize;

use super::{FORMAT_VERSION, Settings};

const MAX_FILE_BYTES: u64 = 1 << 20;
/// A drag changes a setting with every redraw, and each write waits for the disk.
const WRITE_DELAY: Duration = Duration::from_secs(1);

pub(crate) struct SettingsFile {
    path: PathBuf,
    /// What the file holds.
    pub(crate) stored: Settings,
    /// Why the file was set aside, and where it is now.
    pub(crate) notice: Option<Text>,
    due: Option<Instant>,
}

impl SettingsFile {
    /// A file that cannot be used is set aside.
    pub(crate) fn load(path: &Path) -> Self {
        let (stored, notice) = match read(path) {
            Ok(settings) => (settings, None),
            Err(cause) => {
                let names = (1..1000).map(|number| path.with_extension(format!("set-aside-{number}.xml")));
                let aside = names.into_iter().find(|name| !name.exists()).filter(|name| fs::rename(path, name).is_ok());
                let notice = Text::new("message-settings-aside").with("cause", cause);
                (Settings::default(), Some(notice.with("path", aside.as_deref().unwrap_or(path))))
            }
        };
        Self { path: path.to_owned(), stored, notice, due: None }
    }

    /// Writes changed settings a moment after the change.
    pub(crate) fn keep_up(&mut self, settings: &Settings, context: &egui::Context) -> Result<(), FileError> {
        if *settings == self.stored {
            return Ok(());
        }
        let wait =
            self.due.get_or_insert_with(|| Instant::now() + WRITE_DELAY).saturating_duration_since(Instant::now());
        context.request_repaint_after(wait);
        if wait.is_zero() { self.write(settings) } else { Ok(()) }
    }

    pub(crate) fn write(&mut self, settings: &Settings) -> Result<(), FileError> {
        if *settings == self.stored {
            return Ok(());
        }
        let theirs = read(&self.path).ok().filter(|_| self.path.exists());
        let merged = theirs.map_or_else(|| settings.clone(), |theirs| settings.merged(&self.stored, &theirs));
        // Before the write, so that a read-only folder is reported once and not with every redraw.
        (self.stored, self.due) = (settings.clone(), None);
        let (mut text, failed) =
            (String::from("<?xml version=\"1.0\" encoding=\"utf-8\"?>\n"), FileError::writing(&self.path));
        let mut serializer = quick_xml::se::Serializer::new(&mut text);
        serializer.indent(' ', 2);
        merged.serialize(serializer).map_err(io::Error::other).map_err(&failed)?;
        self.path.parent().map_or(Ok(()), fs::create_dir_all).map_err(&failed)?;
        write_atomically(&self.path, (text + "\n").as_bytes())
    }
}

fn read(path: &Path) -> Result<Settings, Text> {
    let mut bytes = Vec::new();
    match File::open(path).and_then(|file| file.take(MAX_FILE_BYTES).read_to_end(&mut bytes)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Settings::default()),
        read => read.map_err(|error| error.describe())?,
    };
    let text = decode_text(&bytes).map_err(Text::literal)?;
    let mut settings: Settings = quick_xml::de::from_str(text.trim()).map_err(Text::literal)?;
    if settings.version > FORMAT_VERSION {
        return Err(Text::new("message-settings-newer"));
    }
    settings.mend();
    Ok(settings)
}
