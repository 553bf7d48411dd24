//! The counts and times of a whole recording, gathered in one pass.

use super::Station;
use super::station::Change;
use super::stations::Stations;
use crate::protocol::fdl::Format;
use crate::protocol::{BusParameters, Echoes, Frame, FrameNo, Kind, Service, Visitor};
use crate::record::Flags;
use crate::text::Text;
use crate::time::{CHARACTER_BITS, Clock, Span, Timebase};

/// The counts and times of a recording. Its size does not depend on the number of frames.
#[derive(Clone, Debug, PartialEq)]
pub struct Statistics {
    timebase: Timebase,
    kinds: [u64; Kind::COUNT],
    /// Intact frames by their first byte, which spares the pass a branch.
    delimiters: [u64; 256],
    bytes: u64,
    cyclic_frames: u64,
    cyclic_bytes: u64,
    retries: u64,
    gaps: u64,
    /// Every flag that some frame has.
    flags: Flags,
    end_bits: u64,
    empty_sd2: Option<(u64, FrameNo)>,
    stations: Stations,
}

impl Statistics {
    /// Statistics of no frames.
    pub fn new(timebase: Timebase) -> Self {
        Self {
            timebase,
            kinds: [0; Kind::COUNT],
            delimiters: [0; 256],
            bytes: 0,
            cyclic_frames: 0,
            cyclic_bytes: 0,
            retries: 0,
            gaps: 0,
            flags: Flags::NONE,
            end_bits: 0,
            empty_sd2: None,
            stations: Stations::new(),
        }
    }

    /// Takes in the next frame.
    #[inline(always)]
    pub fn observe(&mut self, frame: &Frame<'_>) {
        let length = frame.bytes().len() as u64;
        if let Some(count) = self.kinds.get_mut(frame.kind().index()) {
            *count += 1;
        }
        if let Some(count) = frame.bytes().first().and_then(|&first| self.delimiters.get_mut(usize::from(first))) {
            *count += u64::from(frame.kind() != Kind::Damaged);
        }
        if frame.service() == Some(Service::DataExchange) {
            self.cyclic_frames += 1;
            self.cyclic_bytes += length;
        }
        if frame.is_empty_sd2() {
            self.empty_sd2.get_or_insert((0, frame.no())).0 += 1;
        }
        self.bytes += length;
        self.retries += u64::from(frame.is_retry());
        self.gaps += u64::from(frame.flags().has(Flags::LOST_BEFORE));
        self.flags = self.flags | frame.flags();
        self.end_bits = frame.end_bits();
        self.stations.observe(frame, &self.timebase);
    }

    /// The clock that its times are counted in.
    pub fn timebase(&self) -> &Timebase {
        &self.timebase
    }

    /// Takes over a clock that differs only for frames to come, as when a live bus changes its rate.
    pub(super) fn set_timebase(&mut self, timebase: Timebase) {
        self.timebase = timebase;
    }

    #[inline(always)]
    pub(super) fn has_changes(&self) -> bool {
        !self.stations.changes.is_empty()
    }

    /// A station that has changed since the last call without a frame of its own, and how.
    pub(super) fn take_change(&mut self) -> Option<(u8, Change)> {
        self.stations.changes.pop()
    }

    /// The receiver of the last request that was no poll.
    pub(super) fn last_addressed(&self) -> u8 {
        self.stations.last_request.1
    }

    /// The latest bus parameters that each master has broadcast, by address. Only Siemens masters do that.
    pub fn announced_parameters(&self) -> impl Iterator<Item = &BusParameters> {
        self.stations.announced.iter()
    }

    /// The highest address that a GAP poll was seen to reach before it began again.
    pub(super) fn searched_up_to(&self) -> Option<u8> {
        self.stations.highest_address
    }

    /// HSA, the last address of the GAP poll: as a master announces it, or else once a sweep has passed it.
    pub fn highest_address(&self) -> Option<u8> {
        let announced = self.announced_parameters().map(|parameters| parameters.highest_address).max();
        announced.or(self.stations.highest_address)
    }

    /// All frames.
    pub fn frames(&self) -> u64 {
        self.kinds.iter().sum()
    }

    /// Damaged frames.
    pub fn damaged(&self) -> u64 {
        self.of_kind(Kind::Damaged)
    }

    /// Repeated requests.
    pub fn retries(&self) -> u64 {
        self.retries
    }

    /// Places at which the capture lost frames.
    pub fn gaps(&self) -> u64 {
        self.gaps
    }

    /// Whether any frame's time is an estimate, as from a serial adapter.
    pub fn has_estimated_times(&self) -> bool {
        self.flags.has(Flags::ESTIMATED_TIME)
    }

    /// Whether any frame has fired a trigger.
    pub fn has_trigger(&self) -> bool {
        self.flags.has(Flags::TRIGGER)
    }

    /// Frames of one kind.
    pub fn of_kind(&self, kind: Kind) -> u64 {
        self.kinds.get(kind.index()).copied().unwrap_or(0)
    }

    /// Intact frames of one format.
    pub fn of_format(&self, format: Format) -> u64 {
        self.delimiters.get(usize::from(format.delimiter())).copied().unwrap_or(0)
    }

    /// From the first frame's start to the last one's end.
    pub fn duration(&self) -> Span {
        self.timebase.at(self.end_bits)
    }

    /// The end of the last frame, in bit times.
    pub fn end_bits(&self) -> u64 {
        self.end_bits
    }

    /// The share of bit times in which a frame was on the wire, 0 to 1.
    pub fn load(&self) -> Option<f64> {
        share(self.bytes.saturating_mul(CHARACTER_BITS), self.end_bits)
            .filter(|_| self.timebase.clock() == Clock::BitTimes)
    }

    /// The share of frames that belong to Data_Exchange, 0 to 1.
    pub fn cyclic_share(&self) -> Option<f64> {
        share(self.cyclic_frames, self.frames())
    }

    /// The share of bytes that belong to Data_Exchange, 0 to 1.
    pub fn cyclic_byte_share(&self) -> Option<f64> {
        share(self.cyclic_bytes, self.bytes)
    }

    /// Each address that has sent a frame with a right checksum, or that keeps passing the token.
    pub fn stations(&self) -> impl Iterator<Item = &Station> {
        self.stations.all().iter().filter(|station| station.proven)
    }

    /// What is known about this address, even if that is nothing. The broadcast address has no entry.
    #[inline]
    pub fn station(&self, address: u8) -> Option<&Station> {
        self.stations.all().get(usize::from(address))
    }

    /// Each further address that a master treats as a DP slave. It is silent, or it only acknowledges.
    pub fn addressed(&self) -> impl Iterator<Item = &Station> {
        self.stations.all().iter().filter(|station| !station.proven && station.addressed_for_dp)
    }

    /// [`Statistics::stations`] and [`Statistics::addressed`] together, by address.
    pub fn participants(&self) -> impl Iterator<Item = &Station> {
        self.stations.all().iter().filter(|station| station.proven || station.addressed_for_dp)
    }

    /// What is worth saying once about the frames.
    pub fn notices(&self) -> impl Iterator<Item = Text> + use<> {
        let empty =
            self.empty_sd2.map(|(count, no)| Text::new("notice-empty-sd2").with("count", count).with("first", no.0));
        let untimed = (self.timebase.clock() == Clock::Absent).then(|| Text::new("notice-no-times"));
        empty.into_iter().chain(untimed.or_else(|| self.has_estimated_times().then(|| Text::new("notice-estimated"))))
    }
}

impl Visitor for Statistics {
    #[inline(always)]
    fn frame(&mut self, frame: Frame<'_>) {
        self.observe(&frame);
    }

    #[inline(always)]
    fn echoes(&mut self, echoes: Echoes) -> bool {
        let (kind, format) = (Kind::Request(Service::FdlStatus).index(), usize::from(Format::Sd1.delimiter()));
        self.kinds
            .get_mut(kind)
            .into_iter()
            .chain(self.delimiters.get_mut(format))
            .for_each(|count| *count += echoes.count);
        (self.bytes, self.end_bits) = (self.bytes + echoes.count * Echoes::BYTES, echoes.end_bits());
        true
    }
}

fn share(part: u64, whole: u64) -> Option<f64> {
    (whole > 0).then(|| (part as f64 / whole as f64).min(1.0))
}
