//! A master's DP side: brings each slave up and exchanges data with it, one request a round.

use pbscope_decode::protocol::dp::{self, Diagnosis, Parameters, sap};
use pbscope_decode::protocol::fdl::{BROADCAST, Control, Function, Message, Status, Telegram};
use rand_pcg::Pcg32;

use crate::parameters::BusParameters;
use crate::{scenario, signal};

const ANNOUNCE_INTERVAL_MS: u32 = 1000;
const CLEAR: [u8; 2] = [0x02, 0];
const OPERATE: [u8; 2] = [0, 0];

pub(super) enum Job {
    Broadcast(Vec<u8>),
    Request { frame: Vec<u8>, retries: u8 },
}

/// The request that a slave gets next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Search,
    SetPrm,
    ChkCfg,
    Diagnose,
    Exchange,
}

#[derive(Debug)]
struct Link {
    slave: scenario::Slave,
    stage: Stage,
    /// The next frame count bit; `None` until the slave has answered.
    fcb: Option<bool>,
}

#[derive(Debug)]
pub(super) struct Poller {
    address: u8,
    bus: BusParameters,
    random: Pcg32,
    links: Vec<Link>,
    /// The slave whose turn it is.
    current: usize,
    /// When Global_Control is due; `None` before the first, which is Clear.
    next_announcement: Option<u64>,
}

impl Poller {
    pub(super) fn new<'a>(
        address: u8,
        bus: BusParameters,
        slaves: impl Iterator<Item = &'a scenario::Slave>,
        random: Pcg32,
    ) -> Self {
        let mut links: Vec<_> =
            slaves.map(|slave| Link { slave: slave.clone(), stage: Stage::Search, fcb: None }).collect();
        links.sort_by_key(|link| link.slave.address);
        Self { address, bus, random, links, current: 0, next_announcement: None }
    }

    pub(super) fn restart(&mut self) {
        self.links.iter_mut().for_each(|link| (link.stage, link.fcb) = (Stage::Search, None));
        (self.current, self.next_announcement) = (0, None);
    }

    /// `None` ends a round.
    pub(super) fn next_job(&mut self, now: u64) -> Option<Job> {
        let Some(link) = self.links.get(self.current) else {
            self.current = 0;
            return None;
        };
        let exchanging = link.stage == Stage::Exchange;
        if self.next_announcement.is_none_or(|due| exchanging && now >= due) {
            let (command, pause) = if exchanging { (OPERATE, ANNOUNCE_INTERVAL_MS) } else { (CLEAR, 0) };
            self.next_announcement = Some(now + self.bus.bits_in_ms(pause));
            let message =
                Message::new(self.address, BROADCAST, Control::request(Function::SdnHigh, false, false), &command);
            return Some(Job::Broadcast(message.with_saps(Some(sap::MASTER), Some(sap::GLOBAL_CONTROL)).to_bytes()));
        }
        let slave = &link.slave;
        let config = slave.expected_config.as_ref().unwrap_or(&slave.config);
        let (dsap, data) = match link.stage {
            Stage::Search | Stage::Diagnose => (Some(sap::SLAVE_DIAG), Vec::new()),
            Stage::SetPrm => {
                let watchdog_ms = slave.watchdog.map(|time| (time.ns() / 1_000_000) as u32);
                let ident = slave.expected_ident.unwrap_or(slave.ident);
                (Some(sap::SET_PRM), Parameters::locking(ident, watchdog_ms, &slave.user_parameters).to_bytes())
            }
            Stage::ChkCfg => (Some(sap::CHK_CFG), config.clone()),
            Stage::Exchange => {
                let (size, now_ns) = (dp::io_bytes(config).1, self.bus.baud.to_ns(now));
                (None, signal::sample(&slave.outputs, size, &[], now_ns, &mut self.random))
            }
        };
        let control = Control::request(Function::SrdHigh, link.fcb.unwrap_or(true), link.fcb.is_some());
        let request =
            Message::new(self.address, slave.address, control, &data).with_saps(dsap.and(Some(sap::MASTER)), dsap);
        Some(Job::Request { frame: request.to_bytes(), retries: if link.fcb.is_some() { self.bus.retries } else { 0 } })
    }

    /// Takes the reply to the last request; `None` when the retries are used up.
    pub(super) fn conclude(&mut self, reply: Option<&Telegram<'_>>) {
        let Some(link) = self.links.get_mut(self.current) else { return };
        self.current += 1;
        link.fcb = reply.map(|_| !link.fcb.unwrap_or(true));
        let (status, data) = match reply {
            Some(Telegram::Message(message)) => (message.control.status(), message.data),
            Some(_) => (Some(Status::Ok), &[][..]),
            None => (None, &[][..]),
        };
        let restart = Diagnosis::PRM_REQ | Diagnosis::PRM_FAULT | Diagnosis::CFG_FAULT;
        link.stage = match (link.stage, status, Diagnosis::parse(data)) {
            (_, None | Some(Status::NoService | Status::NoResources | Status::UserError), _) => Stage::Search,
            (Stage::Search, _, Some(_)) => Stage::SetPrm,
            (Stage::SetPrm, ..) => Stage::ChkCfg,
            (Stage::ChkCfg, ..) | (Stage::Exchange, Some(Status::DataHigh), _) => Stage::Diagnose,
            (Stage::Diagnose, _, Some(diagnosis)) if diagnosis.has(restart) => Stage::SetPrm,
            (Stage::Diagnose, _, Some(diagnosis)) if !diagnosis.has(Diagnosis::NOT_READY | Diagnosis::STAT_DIAG) => {
                Stage::Exchange
            }
            (stage, ..) => stage,
        };
    }
}
