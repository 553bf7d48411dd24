//! What an import has recognised.

use super::Format;
use crate::text::{Arg, Text};
use crate::time::Timebase;

/// So many skipped lines are kept to be shown, and so much of each.
const KEPT_LINES: (usize, usize) = (1000, 200);

/// A logic analyzer's channel.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Channel {
    /// Its number on the analyzer, or its place in the file from 0.
    pub number: u32,
    /// Its name in the file.
    pub name: String,
    /// The intact frames on it; `None` if they were not counted.
    pub frames: Option<u64>,
}

/// What an import has recognised.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The kind of capture.
    pub format: Format,
    /// A logic analyzer's channels.
    pub channels: Vec<Channel>,
    /// The one that was decoded.
    pub channel: Option<Channel>,
    /// Whether it is low at rest.
    pub inverted: Option<bool>,
    /// Samples a second, if the file tells.
    pub sample_rate: Option<f64>,
    /// How many lines of a text held no frame. Empty ones do not count.
    pub skipped: u64,
    /// The first thousand of them, each with its number from 1.
    pub skipped_lines: Vec<(u64, String)>,
    /// What else the user should know.
    pub notices: Vec<Text>,
}

impl Report {
    pub(super) fn new(format: Format) -> Self {
        let (channels, skipped_lines, notices) = Default::default();
        Self { format, channels, channel: None, inverted: None, sample_rate: None, skipped: 0, skipped_lines, notices }
    }

    pub(super) fn skip(&mut self, number: u64, line: &str) {
        self.skipped += 1;
        if self.skipped_lines.len() < KEPT_LINES.0 {
            let shown = line.chars().take(KEPT_LINES.1).map(|letter| if letter.is_control() { ' ' } else { letter });
            self.skipped_lines.push((number, shown.collect()));
        }
    }

    /// All of it in one sentence, with the rates of the recording that was made.
    pub fn summary(&self, timebase: &Timebase) -> Text {
        let mut parts: Vec<Arg> = vec![self.format.label().into()];
        parts.extend(
            self.channel.as_ref().map(|channel| Text::new("import-channel").with("name", &*channel.name).into()),
        );
        parts.extend((self.inverted == Some(true)).then(|| Text::new("import-inverted").into()));
        parts.extend(timebase.baud().map(Arg::Baud));
        parts.extend(timebase.changes().take(3).map(|(_, baud)| Text::new("import-then").with("baud", baud).into()));
        parts.extend((self.skipped > 0).then(|| Text::new("import-skipped").with("count", self.skipped).into()));
        Text::new("import-summary").with("parts", parts)
    }
}
