//! What rules and causes may read when they are asked for their result, and the words that they share.

use crate::analysis::dossier::Dossier;
use crate::analysis::report::Names;
use crate::analysis::trackers::{BusState, Link};
use crate::analysis::{Mark, Station, Statistics};
use crate::device::{Catalog, Slave};
use crate::files::Description;
use crate::text::{Arg, Text};

/// Something is still going on if it was last seen within so many frames...
const RECENT_FRAMES: u64 = 1000;
/// ...or within so many of its mean intervals.
const RECENT_INTERVALS: u64 = 10;

/// The state of an examination at the moment that somebody asks what is wrong.
pub(in crate::analysis) struct Case<'a> {
    pub(in crate::analysis) bus: &'a BusState,
    pub(in crate::analysis) statistics: &'a Statistics,
    pub(in crate::analysis) dossiers: &'a [Dossier],
    pub(in crate::analysis) catalog: &'a Catalog,
    pub(in crate::analysis) description: &'a Description,
    pub(in crate::analysis) names: Names,
    /// No frames were left out on purpose, so that a missing one means something.
    pub(in crate::analysis) complete: bool,
    /// The times are those of the wire.
    pub(in crate::analysis) exact: bool,
}

impl Case<'_> {
    pub(in crate::analysis) fn link(&self, address: u8) -> &Link {
        self.bus.cycles.link(address)
    }

    pub(in crate::analysis) fn slave(&self, address: u8) -> Option<&Slave> {
        self.dossiers.get(usize::from(address))?.slave.as_ref()
    }

    /// The share of frames that are damaged, leaving out `own` of the damaged ones.
    pub(in crate::analysis) fn background(&self, own: u64) -> f64 {
        self.bus.cycles.background(own, self.statistics)
    }

    /// The mean time between two exchanges of data with this station.
    pub(in crate::analysis) fn cycle(&self, station: &Station) -> Option<Arg> {
        Some(self.statistics.timebase().span(station.cycle()?.mean()).into())
    }

    /// An address, with its name if it has one.
    pub(in crate::analysis) fn label(&self, address: u8) -> Arg {
        let code = Arg::Code(address.into());
        match self.names.get(&address) {
            Some(name) => Text::new("headline-numbered").with("number", code).with("name", &**name).into(),
            None => code,
        }
    }

    pub(in crate::analysis) fn when(&self, mark: Mark) -> Text {
        match self.statistics.timebase().time(mark.time_bits) {
            Some(time) => Text::new("summary-at-time").with("time", time),
            None => Text::new("summary-at-frame").with("frame", mark.no.0),
        }
    }

    /// `None` for a source without times.
    pub(in crate::analysis) fn between(&self, from: Mark, to: Mark) -> Option<Arg> {
        let timebase = self.statistics.timebase();
        let span = timebase.span(timebase.ticks_between(from.time_bits, to.time_bits));
        let about = Text::new("summary-about").with("time", span);
        timebase.time(0).map(|_| if self.exact { span.into() } else { about.into() })
    }

    /// Whether something that happened `count` times from `first` to `last` seems to go on.
    pub(in crate::analysis) fn is_recent(&self, first: Mark, last: Mark, count: u64) -> bool {
        let mean_interval = last.no.0.saturating_sub(first.no.0) / count.max(1);
        let since = self.statistics.frames().saturating_sub(last.no.0);
        since <= RECENT_FRAMES.max(mean_interval.saturating_mul(RECENT_INTERVALS))
    }
}
