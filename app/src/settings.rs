//! What the window remembers between starts, as versioned XML.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use pbscope_decode::files::{FileError, decode_text, write_atomically};
use pbscope_decode::text::Text;
use serde::{Deserialize, Serialize};

const FORMAT_VERSION: u32 = 1;
const MAX_FILE_BYTES: u64 = 1 << 20;
const RECENT_FILES: usize = 8;

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(default, rename = "settings", rename_all = "kebab-case")]
pub(crate) struct Settings {
    #[serde(rename = "@version")]
    version: u32,
    pub(crate) last_server: String,
    #[serde(rename = "recent-file")]
    pub(crate) recent_files: Vec<PathBuf>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { version: FORMAT_VERSION, last_server: "127.0.0.1:5555".to_owned(), recent_files: Vec::new() }
    }
}

impl Settings {
    /// A file that cannot be used is set aside, and the notice says where.
    pub(crate) fn load(path: &Path) -> (Self, Option<Text>) {
        let cause = match Self::read(path) {
            Ok(settings) => return (settings, None),
            Err(cause) => cause,
        };
        let names = (1..).map(|number| path.with_extension(format!("set-aside-{number}.xml")));
        let aside = names.take(1000).find(|name| !name.exists()).filter(|name| fs::rename(path, name).is_ok());
        let notice =
            Text::new("message-settings-aside").with("cause", cause).with("path", aside.as_deref().unwrap_or(path));
        (Self::default(), Some(notice))
    }

    fn read(path: &Path) -> Result<Self, Text> {
        let literal = |text: String| Text::new("literal").with("text", text);
        let mut bytes = Vec::new();
        match File::open(path).and_then(|file| file.take(MAX_FILE_BYTES).read_to_end(&mut bytes)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Self::default()),
            read => read.map_err(|error| literal(error.to_string()))?,
        };
        let text = decode_text(&bytes).map_err(|error| literal(error.to_string()))?;
        let settings: Self = quick_xml::de::from_str(text.trim()).map_err(|error| literal(error.to_string()))?;
        if settings.version > FORMAT_VERSION {
            return Err(Text::new("message-settings-newer"));
        }
        Ok(settings)
    }

    pub(crate) fn save(&self, path: &Path) -> Result<(), FileError> {
        let mut text = String::from("<?xml version=\"1.0\" encoding=\"utf-8\"?>\n");
        let mut serializer = quick_xml::se::Serializer::new(&mut text);
        serializer.indent(' ', 2);
        self.serialize(serializer).map_err(io::Error::other).map_err(FileError::writing(path))?;
        path.parent().map_or(Ok(()), fs::create_dir_all).map_err(FileError::writing(path))?;
        write_atomically(path, (text + "\n").as_bytes())
    }

    pub(crate) fn remember_file(&mut self, path: &Path) {
        // XML can hold only a name that is text.
        if let Some(path) = std::path::absolute(path).ok().filter(|path| path.to_str().is_some()) {
            self.recent_files.retain(|known| *known != path);
            self.recent_files.insert(0, path);
            self.recent_files.truncate(RECENT_FILES);
        }
    }
}
