//! The columns of the frame table, and what each says about a frame.

use pbscope_decode::fields;
use pbscope_decode::protocol::{Frame, Kind};

use crate::document::Document;
use crate::views::Scene;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Column {
    No,
    Time,
    Delta,
    Format,
    Route,
    Station,
    Saps,
    Service,
    Summary,
}

impl Column {
    pub(crate) const ALL: [Self; 9] = [
        Self::No,
        Self::Time,
        Self::Delta,
        Self::Format,
        Self::Route,
        Self::Station,
        Self::Saps,
        Self::Service,
        Self::Summary,
    ];

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::No => "column-no",
            Self::Time => "column-time",
            Self::Delta => "column-delta",
            Self::Format => "column-format",
            Self::Route => "column-route",
            Self::Station => "column-station",
            Self::Saps => "column-saps",
            Self::Service => "column-service",
            Self::Summary => "column-summary",
        }
    }

    pub(super) fn width(self) -> f32 {
        match self {
            Self::No => 52.0,
            Self::Format | Self::Saps => 46.0,
            Self::Time | Self::Delta | Self::Route => 72.0,
            Self::Station => 104.0,
            Self::Service => 136.0,
            Self::Summary => 260.0,
        }
    }

    pub(super) fn is_number(self) -> bool {
        matches!(self, Self::No | Self::Time | Self::Delta)
    }

    pub(super) fn is_words(self) -> bool {
        matches!(self, Self::Station | Self::Service | Self::Summary)
    }

    pub(crate) fn text(self, frame: &Frame<'_>, scene: &Scene<'_>, document: &Document) -> String {
        let (words, timebase) = (scene.words, document.timebase());
        match self {
            Self::No => frame.no().to_string(),
            Self::Time => words.clock(timebase.at(frame.time_bits())),
            Self::Delta => {
                let before = frame.time_bits().saturating_sub(frame.record().gap_bits);
                words.clock(timebase.span(timebase.ticks_between(before, frame.time_bits())))
            }
            Self::Format => frame.format().map_or("?", |format| format.label()).to_owned(),
            Self::Route => words.route(frame),
            Self::Station => {
                subject(frame).and_then(|address| document.name_of(address)).unwrap_or_default().to_owned()
            }
            Self::Saps => words.saps(frame),
            Self::Service => words.say(&fields::service_label(frame.kind())),
            Self::Summary => words.value(&fields::headline(frame)),
        }
    }
}

/// The station that a frame is about: the one that is asked, that answers, or that gets the token.
pub(crate) fn subject(frame: &Frame<'_>) -> Option<u8> {
    if matches!(frame.kind(), Kind::Request(_) | Kind::Token) { frame.da() } else { frame.sa() }
}
