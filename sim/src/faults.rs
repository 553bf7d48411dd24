//! Switches a scenario's faults on and off as the clock passes them.

use pbscope_decode::time::Baud;
use rand_pcg::Pcg32;

use crate::scenario::{Fault, FaultKind};
use crate::signal::fraction;

const LINE_BREAK: u8 = 6;

#[derive(Debug)]
struct Scheduled {
    fault: Fault,
    active: bool,
    /// When it next starts or ends.
    next: Option<u64>,
    duration: Option<u64>,
    every: Option<u64>,
}

#[derive(Debug)]
pub(crate) struct Faults {
    all: Vec<Scheduled>,
    next_change: Option<u64>,
}

impl Faults {
    pub(crate) fn new(faults: impl Iterator<Item = Fault>, baud: Baud) -> Self {
        let bits = |time: Option<crate::scenario::Time>| time.map(|time| baud.to_bits(time.ns()));
        let schedule = |fault: Fault| Scheduled {
            active: false,
            next: bits(fault.at).or(Some(0)),
            duration: bits(fault.duration),
            every: bits(fault.every).map(|every| every.max(1)),
            fault,
        };
        let all: Vec<_> = faults.map(schedule).collect();
        Self { next_change: all.iter().filter_map(|scheduled| scheduled.next).min(), all }
    }

    pub(crate) fn next_change(&self) -> Option<u64> {
        self.next_change
    }

    /// Makes the changes that are due at `now`.
    pub(crate) fn advance(&mut self, now: u64) {
        for scheduled in self.all.iter_mut().filter(|scheduled| scheduled.next == Some(now)) {
            // A bit error stays armed until it has hit a frame.
            let armed = scheduled.fault.kind == FaultKind::BitError;
            scheduled.active = armed || !scheduled.active;
            let wait = match (armed, scheduled.active) {
                (true, _) => scheduled.every,
                (false, true) => scheduled.duration,
                (false, false) => scheduled.every.map(|every| every.saturating_sub(scheduled.duration.unwrap_or(0))),
            };
            scheduled.next = wait.and_then(|wait| now.checked_add(wait));
        }
        self.next_change = self.all.iter().filter_map(|scheduled| scheduled.next).min();
    }

    fn active(&self, kind: FaultKind, address: u8) -> impl Iterator<Item = &Fault> {
        let faults = self.all.iter().filter(|scheduled| scheduled.active).map(|scheduled| &scheduled.fault);
        faults.filter(move |fault| fault.kind == kind && fault.station == Some(address))
    }

    pub(crate) fn is_powered(&self, address: u8) -> bool {
        self.active(FaultKind::Dropout, address).next().is_none()
    }

    /// A station's extended diagnosis: an identifier block, then a block for each faulty channel.
    pub(crate) fn diagnosis(&self, address: u8) -> Vec<u8> {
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

    /// Whether the frame that this station sends now is damaged.
    pub(crate) fn hits(&mut self, sender: u8, random: &mut Pcg32) -> bool {
        let mut threats = self.all.iter_mut().filter(|s| s.active && s.fault.station.is_none_or(|at| at == sender));
        threats.any(|scheduled| match scheduled.fault.kind {
            FaultKind::BitError => std::mem::take(&mut scheduled.active),
            FaultKind::Noise => fraction(random) < scheduled.fault.rate.unwrap_or(0.0),
            FaultKind::Dropout | FaultKind::Diagnosis => false,
        })
    }
}
