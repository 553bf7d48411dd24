//! What fires a trigger: a frame that matches an expression, or an event on the bus.

use pbscope_decode::analysis::{State, Statistics};
use pbscope_decode::files::Description;
use pbscope_decode::filter::{Filter, FilterError};
use pbscope_decode::protocol::fdl::BROADCAST;
use pbscope_decode::protocol::{Frame, Kind};
use pbscope_decode::time::Timebase;

/// The events that a trigger can name. Each of the first three may be followed by a station's address.
pub const TRIGGER_EVENTS: &[&str] = &["station lost", "station back", "station fault", "bus silent"];

/// Which frame fires a trigger.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    ThisFrame,
    /// Only the master's next frame shows that a request got no answer.
    FrameBefore,
}

#[derive(Debug)]
pub(super) enum Condition {
    Matches(Filter),
    Station(Box<StationWatch>),
    Silence,
}

impl Condition {
    pub(super) fn parse(text: &str, bus: &Description) -> Result<Self, FilterError> {
        let plain = text.to_lowercase().replace(['_', '-', ':'], " ");
        let address_in = |word: &str| {
            let number = word.strip_prefix("0x").map_or_else(|| word.parse(), |hex| u8::from_str_radix(hex, 16));
            number.ok().filter(|&address| address < BROADCAST)
        };
        let (addresses, words): (Vec<_>, Vec<_>) =
            plain.split_whitespace().partition(|word| address_in(word).is_some());
        let change: fn(State, State) -> bool = match (words.as_slice(), addresses.len()) {
            (["station", "lost"], 0 | 1) => |_, new| new == State::Lost,
            (["station", "back"], 0 | 1) => |old, _| old == State::Lost,
            (["station", "fault"], 0 | 1) => |_, new| matches!(new, State::CfgFault | State::PrmFault),
            (["bus", "silent"], 0) => return Ok(Self::Silence),
            _ => return Filter::parse(text, bus).map(Self::Matches),
        };
        Ok(Self::Station(Box::new(StationWatch {
            change,
            address: addresses.first().and_then(|word| address_in(word)),
            statistics: Statistics::new(Timebase::default()),
            states: [State::default(); BROADCAST as usize],
            masters: Vec::new(),
            last_asked: None,
        })))
    }

    /// Takes every frame of the bus, in order.
    pub(super) fn fires(&mut self, frame: &Frame<'_>) -> Option<Cause> {
        match self {
            Self::Matches(filter) => filter.matches(frame).then_some(Cause::ThisFrame),
            Self::Station(watch) => watch.observe(frame),
            Self::Silence => None,
        }
    }
}

/// Follows the stations by the analyzer's own rules, so that a trigger and the window agree on what is lost.
#[derive(Debug)]
pub(super) struct StationWatch {
    change: fn(State, State) -> bool,
    address: Option<u8>,
    statistics: Statistics,
    states: [State; BROADCAST as usize],
    masters: Vec<u8>,
    last_asked: Option<u8>,
}

impl StationWatch {
    fn observe(&mut self, frame: &Frame<'_>) -> Option<Cause> {
        self.statistics.observe(frame);
        // A frame can change only the stations that it names, the one that has not answered, and masters passed over.
        let passed_over = if frame.kind() == Kind::Token { self.masters.as_slice() } else { &[] };
        let concerned =
            [frame.sa(), frame.da(), self.last_asked].into_iter().flatten().chain(passed_over.iter().copied());
        let (mut fired, mut new_master) = (None, None);
        for address in concerned {
            let both = self.states.get_mut(usize::from(address)).zip(self.statistics.station(address));
            let Some((old, station)) = both.filter(|(old, station)| **old != station.state) else { continue };
            if self.address.is_none_or(|wanted| wanted == address) && (self.change)(*old, station.state) {
                let unanswered =
                    station.state == State::Lost && self.last_asked == Some(address) && !frame.shows_drop_out();
                fired = Some(if unanswered { Cause::FrameBefore } else { Cause::ThisFrame });
            }
            *old = station.state;
            new_master = new_master.or((station.state == State::InRing).then_some(address));
        }
        self.masters.extend(new_master.filter(|master| !self.masters.contains(master)));
        if matches!(frame.kind(), Kind::Request(_)) {
            self.last_asked = frame.da();
        }
        fired
    }
}
