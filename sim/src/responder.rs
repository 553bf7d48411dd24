//! One simulated slave for a master from outside.

use pbscope_decode::protocol::fdl::Telegram;

use crate::bus::random_stream;
use crate::parameters::BusParameters;
use crate::slave::Slave;
use crate::trace::Trace;
use crate::{Scenario, StationStatus};

/// A slave of a scenario on its own, without the faults. Times are in bit times since its power-on.
#[derive(Debug)]
pub struct Responder {
    address: u8,
    slave: Slave,
}

impl Responder {
    /// `None` if the scenario has no slave at this address.
    pub fn new(scenario: &Scenario, address: u8) -> Option<Self> {
        let draft = scenario.draft();
        let plan = draft.slaves.iter().find(|slave| slave.address == address)?;
        Some(Self { address, slave: Slave::new(plan.clone(), BusParameters::of(draft), random_stream(draft, address)) })
    }

    /// Hears a frame that ends now. Returns when its reply starts, and the reply.
    pub fn respond(&mut self, frame: &[u8], now_bits: u64) -> Option<(u64, Vec<u8>)> {
        self.slave.hear(Telegram::parse(frame).ok().as_ref(), now_bits.min(u64::MAX / 4), &mut Trace::default());
        self.slave.due().zip(self.slave.take_reply())
    }

    /// What it knows of itself now.
    pub fn status(&mut self, now_bits: u64) -> StationStatus {
        StationStatus { address: self.address, ..self.slave.status(now_bits.min(u64::MAX / 4), &mut Trace::default()) }
    }
}
