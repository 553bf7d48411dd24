//! The one TOML file that sets the service up.

mod bus;
mod limits;
mod master;
mod sections;
mod tag;
#[cfg(test)]
mod tests;
mod values;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pbscope_decode::files::{line_at, read_text};
use pbscope_decode::gsd::Library;
use pbscope_decode::text::{Describe, Text};
use pbscope_i18n::Language;
use serde::Deserialize;
use toml::Spanned;

use bus::BusTable;
pub(crate) use bus::{Bus, Source};
pub(crate) use limits::Limits;
use master::DescriptionTable;
pub(crate) use master::{MasterSetup, check_range};
use sections::MqttTable;
pub(crate) use sections::{History, Mqtt, OpcUa, Simulated, Web};
pub(crate) use tag::{ByteOrder, Definition, Direction, ModuleChoice, Store, ValueType};
pub(crate) use values::{Name, ParameterPath, Period, Size, TagName};

use crate::devices::{self, eddl};
use crate::history::DatabaseUrl;

const VERSION: u32 = 1;
const MAX_FILE_BYTES: u64 = 16 << 20;
const MAX_SECRET_BYTES: u64 = 4096;
const MAX_BUSES: usize = 1000;
const DEMO_FILES: [(&str, &str); 2] = [
    ("process.toml", include_str!("../../demo/process.toml")),
    ("pressure.ddl", include_str!("../../demo/pressure.ddl")),
];

/// Where the files are that a configuration names.
#[derive(Clone, Copy)]
struct Files<'a> {
    folder: &'a Path,
    built_in: &'a [(&'a str, &'a str)],
}

impl<'a> Files<'a> {
    fn built_in(&self, path: &Path) -> Option<&'a str> {
        self.built_in.iter().find(|(name, _)| Path::new(name) == path).map(|(_, text)| *text)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: u32,
    name: Option<Name>,
    data: Option<PathBuf>,
    #[serde(default)]
    gsd: Vec<Spanned<PathBuf>>,
    descriptions: Option<PathBuf>,
    #[serde(default)]
    description: Vec<Spanned<DescriptionTable>>,
    #[serde(default)]
    web: Web,
    #[serde(default)]
    opcua: OpcUa,
    history: Option<Spanned<History>>,
    limits: Option<Spanned<Limits>>,
    mqtt: Option<MqttTable>,
    simulated: Option<Spanned<Simulated>>,
    #[serde(default)]
    bus: Vec<Spanned<BusTable>>,
    #[serde(default)]
    tag: Vec<Spanned<Definition>>,
}

pub(crate) struct Config {
    /// Tells services apart that share a database or a broker.
    pub(crate) name: Name,
    pub(crate) data: Option<PathBuf>,
    pub(crate) web: Web,
    pub(crate) opcua: OpcUa,
    pub(crate) database: Option<DatabaseUrl>,
    pub(crate) history: History,
    pub(crate) limits: Limits,
    pub(crate) mqtt: Option<Mqtt>,
    pub(crate) simulated: Option<Simulated>,
    pub(crate) buses: Vec<Bus>,
    pub(crate) tags: BTreeMap<String, Definition>,
    pub(crate) descriptions: Arc<devices::Library>,
    /// GSD files that were passed over.
    pub(crate) notices: Vec<Text>,
}

/// What is wrong, after its offset in the file.
type Mistake = (usize, Text);

fn at<T>(place: &Spanned<T>) -> impl Fn(Text) -> Mistake {
    |cause| (place.span().start, cause)
}

pub(crate) fn at_line(path: &Path, line: usize, cause: Text) -> Text {
    Text::new("error-at-line").with("path", path).with("line", line).with("cause", cause)
}

fn secret(folder: &Path, path: &Spanned<PathBuf>) -> Result<String, Mistake> {
    let text = read_text(&folder.join(path.get_ref()), MAX_SECRET_BYTES).map_err(|error| at(path)(error.describe()))?;
    Ok(text.trim_end_matches(['\r', '\n']).to_owned())
}

/// Only its message, since the line that it would quote may hold a password.
fn from_toml(error: toml::de::Error) -> Mistake {
    (error.span().map_or(0, |span| span.start), Text::literal(error.message()))
}

fn checked<T>(table: Option<Spanned<T>>, check: impl Fn(&T) -> Result<(), Text>) -> Result<Option<T>, Mistake> {
    table.iter().try_for_each(|table| check(table.get_ref()).map_err(at(table)))?;
    Ok(table.map(Spanned::into_inner))
}

impl Config {
    pub(crate) fn open(path: &Path, language: Language) -> Result<Self, Text> {
        Self::parse(&read_text(path, MAX_FILE_BYTES).map_err(|error| error.describe())?, path, language)
    }

    pub(crate) fn demo(language: Language) -> Result<Self, Text> {
        Self::read(include_str!("../../demo/plant.toml"), Path::new("plant.toml"), &DEMO_FILES, language)
    }

    /// Paths count from the folder of `path`.
    pub(crate) fn parse(text: &str, path: &Path, language: Language) -> Result<Self, Text> {
        Self::read(text, path, &[], language)
    }

    fn read(text: &str, path: &Path, built_in: &[(&str, &str)], language: Language) -> Result<Self, Text> {
        #[derive(Deserialize)]
        struct Head {
            version: Spanned<u32>,
        }
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let read = || {
            let version = toml::from_str::<Head>(&text).map_err(from_toml)?.version;
            if *version.get_ref() != VERSION {
                return Err(at(&version)(Text::new("config-file-version")));
            }
            let files = Files { folder: path.parent().unwrap_or(Path::new("")), built_in };
            Self::resolve(toml::from_str(&text).map_err(from_toml)?, files, language)
        };
        read().map_err(|(offset, cause)| at_line(path, line_at(&text, offset), cause))
    }

    fn resolve(mut file: File, files: Files<'_>, language: Language) -> Result<Self, Mistake> {
        let (folder, mut ties) = (files.folder, Vec::new());
        let sources = folder.join(file.descriptions.as_deref().unwrap_or(Path::new("descriptions")));
        for table in &file.description {
            let source = files
                .built_in(Path::new(&table.get_ref().file))
                .map_or(eddl::Source::Folder(&sources), eddl::Source::Text);
            ties.push(table.get_ref().resolve(source, language.code()).map_err(at(table))?);
        }
        let (mut library, mut notices) = (Library::default(), Vec::new());
        for path in &file.gsd {
            let passed_over =
                library.add(&folder.join(path.get_ref()), || true).map_err(|error| at(path)(error.describe()))?;
            notices.extend(passed_over.iter().map(Describe::describe));
        }
        for path in [&mut file.data, &mut file.web.certificate, &mut file.web.private_key].into_iter().flatten() {
            *path = folder.join(&path);
        }
        let history = checked(file.history, |history| tag::check_storage(history.every, None))?.unwrap_or_default();
        let database = match (&history.database, &history.database_file) {
            (_, Some(path)) => Some(DatabaseUrl::parse(&secret(folder, path)?).map_err(at(path))?),
            (Some(url), None) => Some(DatabaseUrl::parse(url.get_ref()).map_err(at(url))?),
            (None, None) => None,
        };
        let mut config = Self {
            name: file.name.unwrap_or(Name::fixed("plant")),
            data: file.data,
            web: file.web,
            opcua: file.opcua,
            database,
            history,
            limits: checked(file.limits, Limits::check)?.unwrap_or_default(),
            mqtt: file.mqtt.map(|table| table.resolve(folder)).transpose()?,
            simulated: checked(file.simulated, Simulated::check)?,
            buses: Vec::new(),
            tags: BTreeMap::new(),
            descriptions: Arc::new(devices::Library(ties)),
            notices,
        };
        let (library, twice) = (Arc::new(library), |name: &str| Text::new("config-twice").with("name", name));
        for table in &file.bus {
            limits::within("[[bus]]", config.buses.len() + 1, 0..=MAX_BUSES, "0 … 1000").map_err(at(table))?;
            let bus = BusTable::resolve(table, files, &library, language.code())?;
            if config.has_source(&bus.name) {
                return Err(at(table)(twice(&bus.name)));
            }
            config.buses.push(bus);
        }
        for table in &file.tag {
            let name = table.get_ref().name.to_string();
            config.check_tag(table.get_ref(), config.tags.len()).map_err(at(table))?;
            config
                .tags
                .insert(name.clone(), table.get_ref().clone())
                .map_or(Ok(()), |_| Err(at(table)(twice(&name))))?;
        }
        Ok(config)
    }

    fn has_source(&self, name: &Name) -> bool {
        self.buses
            .iter()
            .map(|bus| &bus.name)
            .chain(self.simulated.iter().map(|tags| &tags.name))
            .any(|own| own == name)
    }

    /// `others` is the number of definitions that there are already.
    pub(crate) fn check_tag(&self, tag: &Definition, others: usize) -> Result<(), Text> {
        limits::within("[[tag]]", others + 1, 0..=50_000, "0 … 50000")?;
        let id = match self.buses.iter().find(|bus| bus.name == tag.name.bus) {
            None if tag.has_source() || !self.has_source(&tag.name.bus) => "config-no-bus",
            Some(bus) if tag.value_type.is_some() && bus.source.is_none() => "config-no-server",
            Some(bus) if tag.parameter.is_some() && bus.master.is_none() => "config-no-master",
            _ => return tag.check(),
        };
        Err(Text::new(id).with("name", &*tag.name.bus))
    }
}
