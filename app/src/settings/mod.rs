//! What the window remembers between starts.

mod file;
mod merge;

use std::path::{Path, PathBuf};

use pbscope_decode::time::Baud;
use pbscope_i18n::Radix;
use serde::{Deserialize, Serialize};

pub(crate) use file::SettingsFile;

use crate::link::Source;
use crate::views::table::Column;

const FORMAT_VERSION: u32 = 1;
const RECENT_FILES: usize = 8;
const FILTER_HISTORY: usize = 20;
pub(crate) const ZOOMS: std::ops::RangeInclusive<u32> = 50..=250;

/// Each choice with the id of its label.
pub(crate) trait Choice: Copy + PartialEq + Send + Sync + 'static {
    const ALL: &[(Self, &'static str)];
}

macro_rules! choices {
    ($($name:ident { $first:ident $first_id:literal, $($variant:ident $id:literal),* })*) => {$(
        #[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq, Serialize)]
        #[serde(rename_all = "kebab-case")]
        pub(crate) enum $name {
            #[default]
            $first,
            $($variant),*
        }

        impl Choice for $name {
            const ALL: &[(Self, &'static str)] = &[(Self::$first, $first_id), $((Self::$variant, $id)),*];
        }
    )*};
}

choices! {
    Theme { System "settings-system", Light "settings-light", Dark "settings-dark" }
    TimeMode { Relative "time-relative", Absolute "time-absolute", Difference "time-difference" }
    TimeUnit { Seconds "time-seconds", BitTimes "time-bit-times" }
    Numbers { Usual "numbers-usual", Decimal "numbers-decimal", Hex "numbers-hex" }
}

impl Numbers {
    pub(crate) fn radix(self) -> Radix {
        match self {
            Self::Usual => Radix::Usual,
            Self::Decimal => Radix::Decimal,
            Self::Hex => Radix::Hex,
        }
    }
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub(crate) struct SavedFilter {
    #[serde(rename = "@name")]
    pub(crate) name: String,
    #[serde(rename = "@expression")]
    pub(crate) expression: String,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub(crate) struct SavedServer {
    #[serde(rename = "@name")]
    pub(crate) name: String,
    #[serde(rename = "@address")]
    pub(crate) address: String,
}

/// A name that a station gets in each new capture from its server.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub(crate) struct StationName {
    #[serde(rename = "@server")]
    pub(crate) server: String,
    #[serde(rename = "@address")]
    pub(crate) address: u8,
    #[serde(rename = "@name")]
    pub(crate) name: String,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
pub(crate) struct ColumnSetting {
    #[serde(rename = "@id")]
    pub(crate) column: Column,
    #[serde(rename = "@width")]
    pub(crate) width: u16,
    #[serde(rename = "@shown")]
    pub(crate) shown: bool,
}

/// One node of the panels' layout. A split is followed by its two halves, which keeps the file flat.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default)]
pub(crate) struct Pane {
    /// The per cent that the left half of a split takes.
    #[serde(rename = "@left", skip_serializing_if = "Option::is_none")]
    pub(crate) left: Option<f32>,
    /// The per cent that the upper half of a split takes.
    #[serde(rename = "@upper", skip_serializing_if = "Option::is_none")]
    pub(crate) upper: Option<f32>,
    #[serde(rename = "@panels", skip_serializing_if = "Vec::is_empty")]
    pub(crate) panels: Vec<String>,
    #[serde(rename = "@active", skip_serializing_if = "Option::is_none")]
    pub(crate) active: Option<usize>,
    /// Left, top, width and height, if the node starts a floating window.
    #[serde(rename = "@window", skip_serializing_if = "Vec::is_empty")]
    pub(crate) window: Vec<i32>,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(default, rename = "settings", rename_all = "kebab-case")]
pub(crate) struct Settings {
    #[serde(rename = "@version")]
    version: u32,
    /// A language code; empty for the system's.
    pub(crate) language: String,
    pub(crate) theme: Theme,
    /// In per cent.
    pub(crate) zoom: u32,
    /// Empty for the platform's.
    pub(crate) working_folder: String,
    /// 0 for none.
    pub(crate) frame_limit: u64,
    pub(crate) start_view: bool,
    pub(crate) timeline: bool,
    pub(crate) time_mode: TimeMode,
    pub(crate) time_unit: TimeUnit,
    pub(crate) numbers: Numbers,
    pub(crate) window_width: u16,
    pub(crate) window_height: u16,
    pub(crate) last_server: String,
    /// The serial port of the last capture; empty if that was from a server.
    pub(crate) last_port: String,
    /// Its baud rate; 0 to have it found.
    pub(crate) last_port_baud: u32,
    /// Whether a capture goes on after a network break.
    pub(crate) reconnect: bool,
    #[serde(rename = "server")]
    pub(crate) servers: Vec<SavedServer>,
    #[serde(rename = "station")]
    pub(crate) stations: Vec<StationName>,
    #[serde(rename = "filter")]
    pub(crate) filters: Vec<SavedFilter>,
    #[serde(rename = "recent-filter")]
    pub(crate) recent_filters: Vec<String>,
    #[serde(rename = "recent-file")]
    pub(crate) recent_files: Vec<PathBuf>,
    /// GSD files, and folders and archives of them.
    #[serde(rename = "gsd")]
    pub(crate) gsd_sources: Vec<PathBuf>,
    /// A layout from before there were findings gets their panel once.
    pub(crate) knows_findings: bool,
    /// In their order. Every column stands here once.
    #[serde(rename = "column")]
    pub(crate) columns: Vec<ColumnSetting>,
    #[serde(rename = "pane")]
    pub(crate) layout: Vec<Pane>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: FORMAT_VERSION,
            language: String::new(),
            theme: Theme::default(),
            zoom: 100,
            working_folder: String::new(),
            frame_limit: 0,
            start_view: true,
            timeline: true,
            time_mode: TimeMode::default(),
            time_unit: TimeUnit::default(),
            numbers: Numbers::default(),
            window_width: 1360,
            window_height: 860,
            last_server: "127.0.0.1:5555".to_owned(),
            last_port: String::new(),
            last_port_baud: 0,
            reconnect: true,
            servers: Vec::new(),
            stations: Vec::new(),
            filters: Vec::new(),
            recent_filters: Vec::new(),
            recent_files: Vec::new(),
            gsd_sources: Vec::new(),
            knows_findings: false,
            columns: Column::defaults().collect(),
            layout: Vec::new(),
        }
    }
}

fn put_first<T: PartialEq>(list: &mut Vec<T>, item: T, most: usize) {
    list.retain(|known| *known != item);
    list.insert(0, item);
    list.truncate(most);
}

impl Settings {
    /// Brings values that were edited by hand, or that a command has overdone, back into range.
    pub(crate) fn mend(&mut self) {
        self.zoom = self.zoom.clamp(*ZOOMS.start(), *ZOOMS.end());
        let mut columns: Vec<ColumnSetting> = Vec::new();
        for setting in self.columns.iter().copied().chain(Column::defaults()) {
            if columns.iter().all(|known| known.column != setting.column) {
                columns.push(ColumnSetting { width: setting.width.clamp(20, 2000), ..setting });
            }
        }
        self.columns = if columns.iter().any(|setting| setting.shown) { columns } else { Column::defaults().collect() };
    }

    pub(crate) fn column_mut(&mut self, column: Column) -> Option<&mut ColumnSetting> {
        self.columns.iter_mut().find(|setting| setting.column == column)
    }

    /// Puts a column into the place of another.
    pub(crate) fn move_column(&mut self, column: Column, to: Column) {
        let place = |column| self.columns.iter().position(|setting| setting.column == column);
        if let Some((from, to)) = place(column).zip(place(to)) {
            let setting = self.columns.remove(from);
            self.columns.insert(to, setting);
        }
    }

    pub(crate) fn default_count(&self) -> Option<u64> {
        Some(self.frame_limit).filter(|&limit| limit > 0)
    }

    pub(crate) fn remember_source(&mut self, source: &Source) {
        match source {
            Source::Server(server) => (self.last_server, self.last_port) = (server.to_string(), String::new()),
            Source::Adapter(adapter) => {
                (self.last_port, self.last_port_baud) = (source.to_string(), adapter.rate.baud().map_or(0, Baud::get));
            }
        }
    }

    /// An empty name forgets the station.
    pub(crate) fn remember_name(&mut self, server: String, address: u8, name: &str) {
        self.stations.retain(|known| (&known.server, known.address) != (&server, address));
        self.stations.extend((!name.is_empty()).then(|| StationName { server, address, name: name.to_owned() }));
    }

    pub(crate) fn remember_filter(&mut self, expression: &str) {
        if !expression.is_empty() {
            put_first(&mut self.recent_filters, expression.to_owned(), FILTER_HISTORY);
        }
    }

    pub(crate) fn remember_file(&mut self, path: &Path) {
        // XML can hold only a name that is text.
        if let Some(path) = std::path::absolute(path).ok().filter(|path| path.to_str().is_some()) {
            put_first(&mut self.recent_files, path, RECENT_FILES);
        }
    }
}
