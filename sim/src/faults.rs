//! Switches faults on and off as the clock passes them.

use std::time::Duration;

use pbscope_decode::protocol::dp;
use rand_pcg::Pcg32;

use crate::draft::{self, Fault, FaultKind};
use crate::parameters::BusParameters;
use crate::signal::fraction;
use crate::slave::Condition;

const LINE_BREAK: u8 = 6;
/// The share of frames that a bad terminator spoils, unless its fault says otherwise.
const TERMINATOR_RATE: f64 = 0.05;
/// Orders past this many unfinished ones are dropped.
const MAX_ORDERED: usize = 1000;

#[derive(Debug)]
struct Scheduled {
    fault: Fault,
    /// Whether it comes from an order, and not from the scenario.
    is_ordered: bool,
    /// An instant fault stays active until it has struck.
    active: bool,
    /// When it next starts or ends.
    next: Option<u64>,
    duration: Option<u64>,
    every: Option<u64>,
}

impl Scheduled {
    /// As it stands at `now`, with its times counted from `origin`.
    fn new(fault: &Fault, bus: &BusParameters, origin: u64, now: u64) -> Self {
        let bits = |time: Option<Duration>| time.map(|time| bus.bits_in(time));
        let (duration, every) = (bits(fault.duration), bits(fault.every).map(|every| every.max(1)));
        let first = origin.saturating_add(bits(fault.at).unwrap_or(0));
        let mut scheduled =
            Self { fault: fault.clone(), is_ordered: false, active: false, next: Some(first), duration, every };
        if first < now {
            let last = now - every.map_or(now - first, |every| (now - first) % every);
            let end = duration.map(|duration| last.saturating_add(duration));
            scheduled.active = !fault.kind.is_instant() && end.is_none_or(|end| now < end);
            scheduled.next = if scheduled.active { end } else { every.and_then(|every| last.checked_add(every)) };
        }
        scheduled
    }

    fn change(&mut self, now: u64) {
        let is_instant = self.fault.kind.is_instant();
        self.active = is_instant || !self.active;
        let wait = match (is_instant, self.active) {
            (true, _) => self.every,
            (false, true) => self.duration,
            (false, false) => self.every.map(|every| every.saturating_sub(self.duration.unwrap_or(0))),
        };
        self.next = wait.and_then(|wait| now.checked_add(wait));
    }

    /// One without a station is on the cable at which the analyzer listens.
    fn threatens(&self, sender: u8, is_heard: bool) -> bool {
        self.active && self.fault.station.map_or(is_heard, |station| station == sender)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Faults {
    all: Vec<Scheduled>,
    next_change: Option<u64>,
}

impl Faults {
    /// Takes the faults of a scenario. Those that it had before go on as they are.
    pub(crate) fn plan(&mut self, draft: &draft::Draft, bus: &BusParameters, now: u64) {
        let (ordered, mut old): (Vec<_>, Vec<_>) = self.all.drain(..).partition(|scheduled| scheduled.is_ordered);
        for fault in &draft.faults {
            let known = old.iter().position(|scheduled| scheduled.fault == *fault);
            self.all.push(known.map_or_else(|| Scheduled::new(fault, bus, 0, now), |at| old.remove(at)));
        }
        let is_there = |address| draft.station_at(address).is_some();
        self.all.extend(ordered.into_iter().filter(|scheduled| scheduled.fault.station.is_none_or(is_there)));
        self.advance(now);
    }

    pub(crate) fn start(&mut self, fault: &Fault, bus: &BusParameters, now: u64) {
        if self.all.iter().filter(|scheduled| scheduled.is_ordered).count() < MAX_ORDERED {
            self.all.push(Scheduled { is_ordered: true, ..Scheduled::new(fault, bus, now, now) });
        }
        self.advance(now);
    }

    pub(crate) fn end(&mut self, kind: FaultKind, station: Option<u8>, now: u64) {
        for scheduled in self.all.iter_mut().filter(|s| s.active && (s.fault.kind, s.fault.station) == (kind, station))
        {
            if let Some(end) = scheduled.next.filter(|_| !kind.is_instant()) {
                scheduled.change(end);
            }
            scheduled.active = false;
        }
        self.advance(now);
    }

    pub(crate) fn next_change(&self) -> Option<u64> {
        self.next_change
    }

    /// Makes the changes that are due at `now`.
    pub(crate) fn advance(&mut self, now: u64) {
        self.all.iter_mut().filter(|scheduled| scheduled.next == Some(now)).for_each(|scheduled| scheduled.change(now));
        self.all.retain(|scheduled| !scheduled.is_ordered || scheduled.active || scheduled.next.is_some());
        self.next_change = self.all.iter().filter_map(|scheduled| scheduled.next).min();
    }

    pub(crate) fn lasting(&self) -> impl Iterator<Item = &Fault> {
        self.all.iter().filter(|s| s.active && !s.fault.kind.is_instant()).map(|scheduled| &scheduled.fault)
    }

    fn active(&self, kind: FaultKind, address: u8) -> impl Iterator<Item = &Fault> {
        self.lasting().filter(move |fault| fault.kind == kind && fault.station == Some(address))
    }

    pub(crate) fn find(&self, kind: FaultKind, address: u8) -> Option<&Fault> {
        self.active(kind, address).next()
    }

    /// Whether this segment is cut off from the others. A fault that names none cuts the last one.
    pub(crate) fn cuts(&self, segment: u8, draft: &draft::Draft) -> bool {
        let last = draft.segments.len() as u8;
        self.lasting().any(|fault| fault.kind == FaultKind::SegmentCut && fault.segment.unwrap_or(last) == segment)
    }

    /// Each segment whose terminator does not work now, with the share of frames that this spoils. `is_away` tells
    /// whether a station has lost its power or its plug.
    pub(crate) fn bad_terminators(&self, draft: &draft::Draft, is_away: impl Fn(u8) -> bool) -> Vec<(u8, f64)> {
        let mut all = Vec::new();
        for fault in self.lasting().filter(|fault| fault.kind == FaultKind::Terminator) {
            let segment = match fault.station {
                Some(address) if is_away(address) => draft.station_at(address).and_then(|item| draft.segment_of(item)),
                Some(_) => None,
                None => Some(fault.segment.unwrap_or(draft.bus.analyzer_segment)),
            };
            all.extend(segment.map(|segment| (segment, fault.rate.unwrap_or(TERMINATOR_RATE))));
        }
        all
    }

    /// What the faults make of a slave.
    pub(crate) fn condition(&self, slave: &draft::Slave, bus: &BusParameters) -> Condition {
        let find = |kind| self.find(kind, slave.address);
        // Later than any slave should be, and yet before the master gives up.
        let sluggish = bus.max_tsdr.min(bus.slot - 2).midpoint(bus.slot);
        Condition {
            diagnosis: self.diagnosis(slave.address),
            ident: find(FaultKind::WrongIdent).map(|fault| fault.ident.unwrap_or(slave.ident.wrapping_add(1))),
            config: find(FaultKind::WrongModules)
                .map(|fault| fault.config.clone().unwrap_or_else(|| other_modules(&slave.config))),
            reply_bits: find(FaultKind::SlowReply).map(|fault| fault.reply_bits.map_or(sluggish, u64::from)),
        }
    }

    /// A station's extended diagnosis: an identifier block, then a block for each faulty channel.
    fn diagnosis(&self, address: u8) -> Vec<u8> {
        let (mut modules, mut channels) = (0u64, Vec::new());
        for fault in self.active(FaultKind::Diagnosis, address).take(64) {
            modules |= 1 << fault.module;
            // An input channel, one word wide.
            channels.extend([0x80 | fault.module, 0x40 | fault.channel, 0xA0 | fault.error.unwrap_or(LINE_BREAK)]);
        }
        let bitmap = modules.to_le_bytes().into_iter().take(8 - modules.leading_zeros() as usize / 8);
        let header = (modules != 0).then_some(0x41 + bitmap.len() as u8);
        header.into_iter().chain(bitmap).chain(channels).collect()
    }

    /// An instant fault of this kind that waits for this station, which it now strikes.
    pub(crate) fn strike(&mut self, kind: FaultKind, address: u8, is_heard: bool) -> Option<&Fault> {
        let scheduled = self.all.iter_mut().find(|s| s.fault.kind == kind && s.threatens(address, is_heard))?;
        scheduled.active = false;
        Some(&scheduled.fault)
    }

    /// Whether the frame that this station sends now is damaged.
    pub(crate) fn hits(&mut self, sender: u8, is_heard: bool, random: &mut Pcg32) -> bool {
        let mut threats = self.all.iter_mut().filter(|scheduled| scheduled.threatens(sender, is_heard));
        threats.any(|scheduled| match scheduled.fault.kind {
            FaultKind::BitError => std::mem::take(&mut scheduled.active),
            FaultKind::Noise => fraction(random) < scheduled.fault.rate.unwrap_or(0.0),
            _ => false,
        })
    }
}

/// The last module is missing, or the only one is another.
fn other_modules(config: &[u8]) -> Vec<u8> {
    match dp::modules(config).last().map(|module| module.bytes.start) {
        Some(last @ 1..) => config.iter().take(last).copied().collect(),
        _ => vec![if config == [0x10] { 0x11 } else { 0x10 }],
    }
}
