//! What is known about a recording beside its frames.

use std::collections::BTreeMap;

use chrono::{DateTime, FixedOffset, Local, NaiveDateTime, TimeZone};

use super::Selection;
use super::xml::Element;
use crate::device::Choice;
use crate::protocol::FrameNo;
use crate::text::{Describe, Text};
use crate::time::{Baud, Timebase};

/// The content of an `.rcd` file.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Description {
    /// The baud rate and its changes.
    pub timebase: Timebase,
    /// When the first frame started.
    pub start: Option<DateTime<FixedOffset>>,
    /// Where the frames came from.
    pub server: Option<Server>,
    /// The names of stations, by address.
    pub names: BTreeMap<u8, String>,
    /// What the user has chosen for stations, by address.
    pub devices: BTreeMap<u8, Choice>,
    /// The marked frames, each with its comment.
    pub bookmarks: BTreeMap<FrameNo, String>,
    /// Whether frames between the first and the last were left out on purpose.
    pub excerpt: bool,
    /// The filter and the trigger that it was captured with.
    pub selection: Selection,
    /// How many frames of the bus came too fast for the network or the disk.
    pub dropped_frames: u64,
    /// What another writer put into the file.
    pub(super) foreign: Element,
}

impl Description {
    /// A recording at this baud rate.
    pub fn new(baud: Option<Baud>) -> Self {
        Self { timebase: Timebase::new(baud), ..Self::default() }
    }

    /// Whether frames between the first and the last were left out on purpose, by the capture or later.
    pub fn leaves_frames_out(&self) -> bool {
        let Selection { filter, trigger } = &self.selection;
        self.excerpt || !filter.is_empty() || trigger.as_ref().is_some_and(|trigger| trigger.rearm)
    }

    /// What to know before trusting the statistics of a capture.
    pub fn capture_notices(&self) -> impl Iterator<Item = Text> + use<> {
        let Selection { filter, trigger } = &self.selection;
        let notices = [
            (!filter.is_empty()).then(|| Text::new("notice-capture-filter").with("filter", &**filter)),
            trigger.as_ref().map(|trigger| Text::new("notice-trigger").with("trigger", trigger.describe())),
            (self.dropped_frames > 0).then(|| Text::new("notice-dropped").with("count", self.dropped_frames)),
        ];
        notices.into_iter().flatten()
    }
}

/// A capture server.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Server {
    /// Its name or address.
    pub host: String,
    /// Its TCP port.
    pub port: Option<u16>,
    /// The protocol version that it spoke.
    pub version: String,
}

impl Server {
    /// A server that spoke this version.
    pub fn new(host: &str, port: u16, version: &str) -> Self {
        Self { host: host.to_owned(), port: Some(port), version: version.to_owned() }
    }
}

/// Reads Unix seconds or an ISO date. One without a zone is local time.
pub fn parse_time(text: &str) -> Option<DateTime<FixedOffset>> {
    let text = text.trim().replacen(' ', "T", 1).replace(',', ".");
    if let Ok(seconds) = text.parse::<f64>() {
        // From 1971 to 9999: a smaller number is an uptime or a counter, not a date.
        let micros = (3.2e7..2.5e11).contains(&seconds).then(|| (seconds * 1e6).round() as i64)?;
        return Some(DateTime::from_timestamp_micros(micros)?.with_timezone(&Local).fixed_offset());
    }
    text.parse().ok().or_else(|| {
        let naive = text.parse().or_else(|_| NaiveDateTime::parse_from_str(&text, "%Y-%m-%dT%H:%M")).ok()?;
        Some(Local.from_local_datetime(&naive).earliest()?.fixed_offset())
    })
}
