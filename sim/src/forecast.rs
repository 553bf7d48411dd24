//! The times of a bus by the timing model alone, without running it.

use pbscope_decode::protocol::dp::{self, sap};
use pbscope_decode::protocol::fdl::{Control, Message, Telegram};

use crate::Scenario;
use crate::draft::{Slave, network_of};
use crate::parameters::{BusParameters, LONGEST_ACYCLIC_BITS, MIN_TSDR};
use crate::wire::end_of;

/// One message cycle between a master and a slave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exchange {
    /// The slave.
    pub slave: u8,
    /// Tmc: the request, Tsdr, the reply and Tid. For a slave that cannot answer, its request and Tsl.
    pub bits: u64,
}

/// What the analyzer will measure once all slaves exchange data and nothing goes wrong. Times are in bit times.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Forecast {
    /// The message cycles of one token rotation.
    pub exchanges: Vec<Exchange>,
    /// Their sum: the cycle time with the token left out.
    pub cycle_bits: u64,
    /// That and the token passes. Each slave is served once in this time, if Ttr allows.
    pub rotation_bits: u64,
    /// That with an unanswered GAP poll from each master, and the longest DP-V1 messages.
    pub longest_rotation_bits: u64,
    /// Ttr.
    pub target_rotation_bits: u64,
    /// The least Ttr with which each master serves all its slaves in each turn.
    pub least_target_bits: u64,
    /// Tsl.
    pub slot_bits: u64,
    /// Tid1.
    pub idle_bits: u64,
    /// The retry limit.
    pub retries: u8,
    /// The slaves whose watchdog time is shorter than the longest rotation.
    pub tight_watchdogs: Vec<u8>,
}

impl Scenario {
    /// Predicts the times of the stations that the analyzer hears.
    pub fn forecast(&self) -> Forecast {
        let (draft, bus) = (self.draft(), BusParameters::of(self.draft()));
        let networks = draft.networks();
        let tapped = network_of(&networks, draft.bus.analyzer_segment);
        let is_there = |segment: u8, powered: bool| powered && network_of(&networks, segment) == tapped;
        let mut forecast = Forecast {
            target_rotation_bits: bus.target_rotation,
            slot_bits: bus.slot,
            idle_bits: bus.idle,
            retries: bus.retries,
            ..Forecast::default()
        };
        let (mut longest_turn, mut served) = (0, Vec::new());
        for master in draft.masters.iter().filter(|master| is_there(master.segment, master.powered)) {
            let mut turn = 0;
            for slave in draft.slaves_of(master.address) {
                let answers = is_there(slave.segment, slave.powered);
                let bits =
                    if answers { exchange_bits(slave, &bus) } else { bits_of(0, Some(sap::SLAVE_DIAG)) + bus.slot };
                forecast.exchanges.push(Exchange { slave: slave.address, bits });
                served.extend(answers.then_some(slave));
                turn += bits;
            }
            let token = end_of(&Telegram::Token { da: 0, sa: 0 }.to_bytes(), bus.idle);
            let acyclic = draft.acyclic_partners(master) * (LONGEST_ACYCLIC_BITS + MIN_TSDR + bus.idle);
            forecast.cycle_bits += turn;
            forecast.rotation_bits += turn + token;
            forecast.longest_rotation_bits += turn + token + bits_of(0, None) + bus.slot + acyclic;
            longest_turn = longest_turn.max(turn);
        }
        // A master's time runs from the token's arrival before, so it has to last a rotation and a turn.
        forecast.least_target_bits = forecast.rotation_bits + longest_turn;
        served.retain(|slave| slave.watchdog.is_some_and(|time| bus.bits_in(time) < forecast.longest_rotation_bits));
        forecast.tight_watchdogs = served.iter().map(|slave| slave.address).collect();
        forecast
    }
}

/// How long a frame with so many data bytes lasts.
fn bits_of(data_bytes: usize, sap: Option<u8>) -> u64 {
    end_of(&Message::new(0, 0, Control(0), &vec![0; data_bytes]).with_saps(sap, sap).to_bytes(), 0)
}

fn exchange_bits(slave: &Slave, bus: &BusParameters) -> u64 {
    let (inputs, outputs) = dp::io_bytes(&slave.config);
    let reply = if inputs == 0 { end_of(&Telegram::Ack.to_bytes(), 0) } else { bits_of(inputs, None) };
    bits_of(outputs, None) + slave.reply_bits.map_or(MIN_TSDR, u64::from) + reply + bus.idle
}
