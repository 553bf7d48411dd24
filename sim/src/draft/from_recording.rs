//! A bus like one that was recorded.

use std::time::Duration;

use pbscope_decode::analysis::{Examination, Role, State, Station};
use pbscope_decode::files::Description;
use pbscope_decode::protocol::dp::{self, MAX_DATA_BYTES, Parameters};
use pbscope_decode::protocol::{Kind, Service};

use super::{Draft, Master, Slave};
use crate::parameters::{BusParameters, MIN_TSDR};
use crate::slave::{DPV1_ENABLE, FREEZE_REQ, SYNC_REQ};

/// The most that a general identifier counts.
const BYTES_IN_AN_IDENTIFIER: usize = 16;

impl Draft {
    /// The stations of a recording, with what their frames have shown of them. Their faults are not copied.
    pub fn of_recording(examination: &Examination, description: &Description) -> Self {
        let (statistics, names) = (examination.statistics(), examination.names(description));
        let mut draft = Self::empty(description.timebase.baud().unwrap_or(Self::default().baud));
        let name = |address: u8| names.get(&address).cloned().unwrap_or_default();
        let (masters, slaves): (Vec<_>, Vec<_>) =
            statistics.participants().partition(|station| station.role == Role::Master);
        draft.masters = masters
            .iter()
            .map(|station| Master { name: name(station.address), ..Master::new(station.address) })
            .collect();
        let longest_reply = BusParameters::of(&draft).max_tsdr;
        for station in slaves {
            let master = examination.master_of(station.address).filter(|&own| masters.iter().any(|m| m.address == own));
            let timebase = statistics.timebase();
            let reply_bits = station.reply_time().map(|time| timebase.bits(time.mean()).clamp(MIN_TSDR, longest_reply));
            draft.slaves.push(Slave {
                name: name(station.address),
                master,
                cyclic: master.is_some() || station.state != State::Idle,
                reply_bits: reply_bits.map(|bits| bits as u16),
                powered: station.state != State::NoReply,
                ..slave(station, examination)
            });
        }
        let has_ms2 = statistics.of_kind(Kind::Request(Service::Ms2)) > 0;
        for master in draft.masters.iter_mut().filter(|_| has_ms2) {
            master.class += u8::from(draft.slaves.iter().all(|slave| slave.master != Some(master.address)));
        }
        let is_read = |slave: &&mut Slave| has_ms2 && examination.has_records(slave.address);
        draft.slaves.iter_mut().filter(is_read).for_each(|slave| slave.ms2_connections = 1);
        draft.bus.highest_address = examination.highest_address().unwrap_or(u8::MAX).min(draft.bus.highest_address);
        // A log may hold the slaves' side alone.
        if draft.masters.is_empty() {
            draft.masters.extend(draft.free_address(1).map(Master::new));
        }
        draft.make_room_for_masters();
        draft
    }
}

fn slave(station: &Station, examination: &Examination) -> Slave {
    let seen = examination.slave(station.address).and_then(|slave| slave.config()).filter(|config| {
        let (inputs, outputs) = dp::io_bytes(config);
        (1..=MAX_DATA_BYTES).contains(&config.len().max(inputs).max(outputs))
            && !dp::modules(config).any(|module| module.truncated)
    });
    let mut slave = Slave {
        address: station.address,
        ident: station.ident.unwrap_or(0),
        config: seen.map_or_else(|| identifiers(station), <[u8]>::to_vec),
        ..Slave::default()
    };
    if let Some(parameters) = examination.parameters(station.address) {
        let watchdog_ms = parameters.watchdog_ms().map(|ms| ms.max(10));
        slave.watchdog = watchdog_ms.map(|ms| Duration::from_millis(ms.into()));
        slave.user_parameters = parameters.user.to_vec();
        slave.user_parameters.truncate(MAX_DATA_BYTES - Parameters::STANDARD_BYTES);
        (slave.sync, slave.freeze) = (parameters.status & SYNC_REQ != 0, parameters.status & FREEZE_REQ != 0);
        slave.groups = parameters.groups;
        slave.ms1 = matches!(parameters.user, [first, _, _, ..] if first & DPV1_ENABLE != 0);
    }
    slave
}

/// Identifiers for the lengths of its cyclic data, where the recording holds no start-up.
fn identifiers(station: &Station) -> Vec<u8> {
    let run = |direction: u8, bytes: Option<u8>| {
        let bytes = usize::from(bytes.unwrap_or(0)).min(MAX_DATA_BYTES);
        let starts = (0..bytes).step_by(BYTES_IN_AN_IDENTIFIER);
        starts.map(move |start| direction | ((bytes - start).min(BYTES_IN_AN_IDENTIFIER) - 1) as u8)
    };
    let config: Vec<_> = run(0x10, station.inputs).chain(run(0x20, station.outputs)).collect();
    if config.is_empty() { vec![0] } else { config }
}
