//! A DP-V0 slave.

use pbscope_decode::protocol::dp::{self, Diagnosis, Parameters, sap};
use pbscope_decode::protocol::fdl::{BROADCAST, Control, Function, Message, StationType, Status, Telegram};
use rand_pcg::Pcg32;

use crate::node::Node;
use crate::parameters::BusParameters;
use crate::{scenario, signal};

const CLEAR_DATA: u8 = 0x02;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    WaitPrm,
    WaitCfg,
    DataExchange,
}

/// What a power cut wipes.
#[derive(Debug, Default)]
struct Memory {
    state: State,
    master: Option<u8>,
    /// Prm_Fault or Cfg_Fault.
    fault: u32,
    watchdog_bits: Option<u64>,
    last_heard: u64,
    outputs: Vec<u8>,
    diagnosis_changed: bool,
    /// The last initiator, its frame count bit, and the reply that a retry gets again.
    last_cycle: Option<(u8, bool, Vec<u8>)>,
    reply: Option<(u64, Vec<u8>)>,
}

#[derive(Debug)]
pub(crate) struct Slave {
    device: scenario::Slave,
    bus: BusParameters,
    random: Pcg32,
    io_bytes: (usize, usize),
    blocks: Vec<u8>,
    memory: Memory,
}

impl Slave {
    pub(crate) fn new(device: scenario::Slave, bus: BusParameters, random: Pcg32) -> Self {
        Self {
            io_bytes: dp::io_bytes(&device.config),
            device,
            bus,
            random,
            blocks: Vec::new(),
            memory: Memory::default(),
        }
    }

    fn fall_back(&mut self, fault: u32) {
        let memory = &mut self.memory;
        (memory.state, memory.master, memory.watchdog_bits, memory.fault) = (State::WaitPrm, None, None, fault);
        memory.outputs.clear();
    }

    fn respond(&mut self, request: &Message<'_>, now: u64) -> Vec<u8> {
        let (inputs, outputs) = self.io_bytes;
        let exchanging = self.memory.state == State::DataExchange;
        let data = match request.dsap {
            None if exchanging && self.memory.master == Some(request.sa) => {
                if request.data.len() != outputs {
                    self.fall_back(0);
                    return status_reply(request, Status::NoService);
                }
                self.memory.outputs = request.data.to_vec();
                if self.memory.diagnosis_changed {
                    return reply(request, Status::DataHigh, &self.inputs(inputs, now));
                }
                self.inputs(inputs, now)
            }
            Some(sap::SLAVE_DIAG) => self.diagnosis(request.sa),
            Some(sap::SET_PRM) => {
                self.take_parameters(request, now);
                Vec::new()
            }
            Some(sap::CHK_CFG) => {
                self.check_config(request);
                Vec::new()
            }
            Some(sap::GET_CFG) => self.device.config.clone(),
            Some(sap::RD_INP) if exchanging => self.inputs(inputs, now),
            Some(sap::RD_OUTP) if exchanging => self.memory.outputs.clone(),
            _ => return status_reply(request, Status::NoService),
        };
        if data.is_empty() { Telegram::Ack.to_bytes() } else { reply(request, Status::DataLow, &data) }
    }

    fn inputs(&mut self, size: usize, now: u64) -> Vec<u8> {
        signal::sample(&self.device.inputs, size, &self.memory.outputs, self.bus.baud.to_ns(now), &mut self.random)
    }

    fn diagnosis(&mut self, asker: u8) -> Vec<u8> {
        let memory = &mut self.memory;
        memory.diagnosis_changed &= memory.master != Some(asker);
        let bits = [
            (Diagnosis::NOT_READY, memory.state != State::DataExchange),
            (Diagnosis::PRM_REQ, memory.state == State::WaitPrm),
            (Diagnosis::WD_ON, memory.watchdog_bits.is_some()),
            (Diagnosis::EXT_DIAG, !self.blocks.is_empty()),
        ];
        let status =
            bits.iter().filter(|(_, set)| *set).fold(Diagnosis::ALWAYS_ONE | memory.fault, |all, (bit, _)| all | bit);
        Diagnosis::new(status, memory.master, self.device.ident, &self.blocks).to_bytes()
    }

    fn take_parameters(&mut self, request: &Message<'_>, now: u64) {
        match Parameters::parse(request.data) {
            _ if self.memory.master.is_some_and(|owner| owner != request.sa) => {}
            Some(parameters) if parameters.releases() => self.fall_back(0),
            Some(parameters) if parameters.status & Parameters::LOCK == 0 => {}
            Some(parameters) if parameters.ident == self.device.ident => {
                let memory = &mut self.memory;
                (memory.master, memory.fault, memory.last_heard) = (Some(request.sa), 0, now);
                memory.watchdog_bits = parameters.watchdog_ms().map(|ms| self.bus.bits_in_ms(ms));
                if memory.state == State::WaitPrm {
                    memory.state = State::WaitCfg;
                }
            }
            _ => self.fall_back(Diagnosis::PRM_FAULT),
        }
    }

    fn check_config(&mut self, request: &Message<'_>) {
        match self.memory.master == Some(request.sa) {
            true if request.data == self.device.config => self.memory.state = State::DataExchange,
            true => self.fall_back(Diagnosis::CFG_FAULT),
            false => {}
        }
    }

    fn send_and_request(&mut self, request: &Message<'_>, now: u64) -> Vec<u8> {
        let (sa, fcb) = (request.sa, request.control.fcb());
        let stored =
            self.memory.last_cycle.take().filter(|last| request.control.fcv() && (last.0, last.1) == (sa, fcb));
        let frame = stored.map_or_else(|| self.respond(request, now), |(_, _, frame)| frame);
        self.memory.last_cycle = Some((sa, fcb, frame.clone()));
        frame
    }
}

fn reply(request: &Message<'_>, status: Status, data: &[u8]) -> Vec<u8> {
    request.reply(Control::response(StationType::Slave, status), data).to_bytes()
}

fn status_reply(request: &Message<'_>, status: Status) -> Vec<u8> {
    reply(&request.with_saps(None, None), status, &[])
}

impl Node for Slave {
    fn due(&self) -> Option<u64> {
        self.memory.reply.as_ref().map(|(due, _)| *due)
    }

    fn act(&mut self, _now: u64) -> Option<Vec<u8>> {
        self.memory.reply.take().map(|(_, frame)| frame)
    }

    fn hear(&mut self, frame: Option<&Telegram<'_>>, now: u64) {
        let Some(Telegram::Message(request)) = frame else { return };
        if !request.control.is_request() || request.da != self.device.address && request.da != BROADCAST {
            return;
        }
        // Nobody can see an expired watchdog before the next request, so it is checked only then.
        if self.memory.watchdog_bits.is_some_and(|limit| now - self.memory.last_heard > limit) {
            self.fall_back(0);
        }
        let from_owner = self.memory.master == Some(request.sa);
        let frame = match (request.control.function(), request.dsap, request.data) {
            (Some(Function::SdnLow | Function::SdnHigh), Some(sap::GLOBAL_CONTROL), [command, 0]) if from_owner => {
                if command & CLEAR_DATA != 0 {
                    self.memory.outputs.fill(0);
                }
                return;
            }
            _ if request.da == BROADCAST || !request.control.expects_reply() => return,
            (Some(Function::FdlStatus), ..) => status_reply(request, Status::Ok),
            (Some(Function::SrdLow | Function::SrdHigh), ..) => {
                if from_owner {
                    self.memory.last_heard = now;
                }
                self.send_and_request(request, now)
            }
            _ => status_reply(request, Status::NoService),
        };
        self.memory.reply = Some((now + self.device.reply_bits.map_or(self.bus.min_tsdr, u64::from), frame));
    }

    fn restart(&mut self, _now: u64) {
        self.memory = Memory::default();
    }

    fn set_diagnosis(&mut self, blocks: Vec<u8>) {
        self.memory.diagnosis_changed |= blocks != self.blocks;
        self.blocks = blocks;
    }
}
