//! Lets the stations act in the order of the clock, and carries each frame to the others on its cable.

mod changes;

use std::collections::VecDeque;
use std::io;

use pbscope_decode::protocol::fdl::{Format, Telegram};
use pbscope_decode::protocol::{AddressSet, FrameNo};
use pbscope_decode::record::{Flags, Record, RecordSource};
use rand_pcg::Pcg32;

use crate::Scenario;
use crate::draft::{Collisions, Draft, FaultKind};
use crate::faults::Faults;
use crate::node::Node;
use crate::parameters::BusParameters;
use crate::signal::fraction;
use crate::status::{StationStatus, Status};
use crate::trace::{Primitive, Trace};
use crate::wire::Transmission;

/// After so many changes of the faults without a frame, the bus is taken to stay silent.
const MAX_SILENT_CHANGES: u32 = 100_000;
/// After so many steps out of the analyzer's hearing, those stations stand still until it hears a frame.
const MAX_UNHEARD_STEPS: u32 = 100_000;
/// Later than this, which is centuries, the stations' sums would overflow.
const END_OF_TIME: u64 = u64::MAX / 4;
/// Primitives past this many that nobody has taken are dropped.
const MAX_PRIMITIVES: usize = 100_000;

#[derive(Debug)]
struct Station {
    address: u8,
    /// Whether it is the second device of a duplicate address.
    is_intruder: bool,
    powered: bool,
    /// Its cable, among those that no repeater joins.
    network: Option<usize>,
    is_sending: bool,
    node: Node,
    trace: Trace,
}

/// A running bus. The same scenario and seed give the same frames.
pub struct Simulation {
    draft: Draft,
    bus: BusParameters,
    stations: Vec<Station>,
    faults: Faults,
    random: Pcg32,
    /// When each network falls silent.
    free_at: Vec<u64>,
    /// For each network, the share of frames that a bad terminator spoils.
    spoiled_shares: Vec<f64>,
    /// The network at which the analyzer listens.
    tapped: Option<usize>,
    now: u64,
    frames: u64,
    last: Transmission,
    /// The further pieces of a collision, which the analyzer has yet to get.
    pieces: VecDeque<Transmission>,
    traced: AddressSet,
    primitives: Vec<Primitive>,
}

/// Each station draws from a stream of its own, so that adding one leaves the others' values as they were.
pub(crate) fn random_stream(draft: &Draft, stream: u8) -> Pcg32 {
    Pcg32::new(draft.seed, stream.into())
}

impl Simulation {
    /// A bus whose stations have just been switched on.
    pub fn new(scenario: &Scenario) -> Self {
        let draft = scenario.draft();
        let mut simulation = Self {
            draft: draft.clone(),
            bus: BusParameters::of(draft),
            stations: Vec::new(),
            faults: Faults::default(),
            random: random_stream(draft, u8::MAX),
            free_at: Vec::new(),
            spoiled_shares: Vec::new(),
            tapped: None,
            now: 0,
            frames: 0,
            last: Transmission::default(),
            pieces: VecDeque::new(),
            traced: AddressSet::default(),
            primitives: Vec::new(),
        };
        simulation.update(scenario);
        simulation
    }

    /// The time since power-on, in bit times.
    pub fn now_bits(&self) -> u64 {
        self.now
    }

    /// The next frame that the analyzer hears, unless none is due before `limit_bits`. The clock then stands there.
    pub fn next_record_before(&mut self, limit_bits: u64) -> Option<Record<'_>> {
        let before = self.last.start;
        if let Some(start) = self.pieces.front().map(|piece| piece.start) {
            if start >= limit_bits {
                self.now = self.now.max(limit_bits);
                return None;
            }
            self.last = self.pieces.pop_front()?;
            self.frames += 1;
            self.now = self.now.max(start);
            return Some(self.last_record(before));
        }
        self.run_until_heard(limit_bits.min(END_OF_TIME)).then(|| self.last_record(before))
    }

    /// A station from outside sends this at the analyzer's segment, as soon as that is silent. Returns what the
    /// analyzer hears; `None` if it has no wire, or no record holds so many bytes. Pieces of an earlier collision
    /// that the analyzer has not got yet are dropped.
    pub fn send(&mut self, frame: &[u8]) -> Option<Record<'_>> {
        let (network, before) = (self.tapped.filter(|_| (1..=255).contains(&frame.len()))?, self.last.start);
        let mut transmission = Transmission::new(self.now.max(*self.free_at.get(network)?), frame.to_vec());
        self.frames += 1;
        self.carry(&mut transmission, network);
        self.collect_primitives(Some(FrameNo(self.frames)));
        self.pass_to_analyzer(transmission);
        Some(self.last_record(before))
    }

    /// Makes this the last frame, or its first piece if a collision has cut it.
    fn pass_to_analyzer(&mut self, transmission: Transmission) {
        self.now = transmission.start;
        self.pieces = transmission.pieces();
        self.last = self.pieces.pop_front().unwrap_or(transmission);
    }

    /// `before` is the start of the frame before it.
    fn last_record(&self, before: u64) -> Record<'_> {
        let gap_bits = if self.frames == 1 { 0 } else { self.last.start - before };
        Record::new(gap_bits, &self.last.bytes).with_flags(if self.last.is_broken {
            Flags::LINE_ERROR
        } else {
            Flags::NONE
        })
    }

    /// When the last frame that the analyzer has heard started.
    pub fn last_start_bits(&self) -> u64 {
        self.last.start
    }

    /// What the stations know of themselves now.
    pub fn status(&mut self) -> Status {
        let (now, stations) = (self.now, self.stations.iter_mut().filter(|station| !station.is_intruder));
        let status = |station: &mut Station| StationStatus {
            address: station.address,
            ..if station.powered { station.node.status(now, &mut station.trace) } else { StationStatus::default() }
        };
        Status {
            time: self.bus.time_of(now),
            frames: self.frames,
            stations: stations.map(status).collect(),
            faults: self.faults.lasting().map(|fault| (fault.kind, fault.station)).collect(),
        }
    }

    /// The primitives that the traced stations have noted since the last call, the oldest first.
    pub fn take_primitives(&mut self) -> Vec<Primitive> {
        self.collect_primitives(None);
        std::mem::take(&mut self.primitives)
    }

    fn run_until_heard(&mut self, limit: u64) -> bool {
        let (mut changes, mut unheard) = (0, 0);
        while changes < MAX_SILENT_CHANGES {
            let runs =
                |station: &Station| station.powered && (unheard < MAX_UNHEARD_STEPS || station.network == self.tapped);
            let running = self.stations.iter().enumerate().filter(|(_, station)| runs(station));
            let next = running.filter_map(|(at, station)| Some((station.node.due()?, at))).min();
            match (next, self.faults.next_change()) {
                (Some((due, at)), change) if due < change.unwrap_or(u64::MAX).min(limit) => {
                    if self.let_act(at, due) {
                        return true;
                    }
                    unheard = unheard.saturating_add(1);
                }
                (_, Some(change)) if change < limit => {
                    changes += 1;
                    self.now = self.now.max(change);
                    self.faults.advance(change);
                    self.apply_faults();
                }
                _ if limit == END_OF_TIME => break,
                _ => {
                    self.now = self.now.max(limit);
                    break;
                }
            }
        }
        false
    }

    /// Returns whether the analyzer has heard a frame.
    fn let_act(&mut self, at: usize, due: u64) -> bool {
        let Some(station) = self.stations.get_mut(at) else { return false };
        let (sender, network) = (station.address, station.network);
        self.now = self.now.max(due);
        let start = network.and_then(|network| self.free_at.get(network)).map_or(self.now, |&free| free.max(self.now));
        let is_heard = network == self.tapped;
        let mut frame = station.node.act(start, &mut station.trace);
        if let Node::Master(master) = &mut station.node
            && frame.as_ref().is_some_and(|frame| frame.first() == Some(&Format::Token.delimiter()))
            && master.has_had_a_turn()
            && self.faults.strike(FaultKind::LostToken, sender, is_heard).is_some()
        {
            master.lose_token(start);
            frame = None;
        }
        let Some((frame, network)) = frame.zip(network) else {
            self.collect_primitives(None);
            return false;
        };
        station.is_sending = true;
        let mut transmission = Transmission::new(start, frame);
        let spoiled_share = self.spoiled_shares.get(network).copied().unwrap_or(0.0);
        // No number is drawn on a healthy line, so that scenarios without a terminator fault keep their bytes.
        let is_reflected = spoiled_share > 0.0 && fraction(&mut self.random) < spoiled_share;
        if self.faults.hits(sender, is_heard, &mut self.random) || is_reflected {
            transmission.flip_a_bit(&mut self.random);
        }
        self.frames += u64::from(is_heard);
        let no = is_heard.then_some(FrameNo(self.frames));
        self.collect_primitives(no);
        self.carry(&mut transmission, network);
        self.collect_primitives(no);
        if is_heard {
            self.pass_to_analyzer(transmission);
        }
        is_heard
    }

    fn carry(&mut self, transmission: &mut Transmission, network: usize) {
        let hears = |station: &&mut Station| station.powered && station.network == Some(network);
        // A master waits for silence. A slave replies when its time has come, whoever else is sending.
        loop {
            let slaves =
                self.stations.iter_mut().filter(hears).filter(|station| matches!(station.node, Node::Slave(_)));
            let first = slaves.filter_map(|station| Some((station.node.due()?, station))).min_by_key(|(due, _)| *due);
            let Some((due, station)) = first.filter(|(due, _)| *due < transmission.end()) else { break };
            station.is_sending = true;
            let reply = station.node.act(due, &mut station.trace).unwrap_or_default();
            match self.draft.bus.collisions {
                Collisions::Frames => transmission.overlay(due, &reply),
                Collisions::Bits => transmission.overlay_bits(due, &reply),
            }
        }
        let (telegram, end): (Option<Telegram<'_>>, _) = (transmission.telegram(), transmission.end());
        self.free_at.get_mut(network).into_iter().for_each(|free| *free = end);
        for station in self.stations.iter_mut().filter(hears) {
            if !std::mem::take(&mut station.is_sending) {
                station.node.hear(telegram.as_ref(), end, &mut station.trace);
            }
        }
    }

    fn collect_primitives(&mut self, frame: Option<FrameNo>) {
        if self.traced != AddressSet::default() {
            for station in &mut self.stations {
                self.primitives.extend(station.trace.take(station.address, frame));
            }
            self.primitives.truncate(MAX_PRIMITIVES);
        }
    }
}

impl RecordSource for Simulation {
    /// Never fails. `None` means that the analyzer will never hear a frame again.
    fn next_record(&mut self) -> io::Result<Option<Record<'_>>> {
        Ok(self.next_record_before(u64::MAX))
    }
}
