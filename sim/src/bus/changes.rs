//! Changes to a running bus: by an edited scenario, by a fault, or by an order.

use super::{Simulation, Station, random_stream};
use crate::draft::{self, Draft, Fault, FaultKind, network_of};
use crate::master::Master;
use crate::node::Node;
use crate::parameters::BusParameters;
use crate::scenario::check_fault;
use crate::slave::Slave;
use crate::trace::Trace;
use crate::{Order, Scenario};

impl Station {
    /// [`Simulation::apply_faults`] switches it on and wires it.
    fn new(address: u8, node: Node) -> Self {
        Self {
            address,
            is_intruder: false,
            powered: false,
            network: None,
            is_sending: false,
            node,
            trace: Trace::default(),
        }
    }
}

impl Simulation {
    /// Goes on as this scenario says, at the old rate and with the old seed.
    ///
    /// A station keeps its state if it keeps its address. A slave that has become another device starts afresh.
    pub fn update(&mut self, scenario: &Scenario) {
        let mut draft = scenario.draft().clone();
        (draft.baud, draft.seed) = (self.draft.baud, self.draft.seed);
        let (bus, now) = (BusParameters::of(&draft), self.now);
        let (intruders, mut old): (Vec<_>, Vec<_>) = self.stations.drain(..).partition(|station| station.is_intruder);
        let mut take = |address: u8| old.iter().position(|station| station.address == address).map(|at| old.remove(at));
        for plan in &draft.masters {
            let mut known = take(plan.address);
            known.take_if(|station| !matches!(&mut station.node, Node::Master(master) if master.class() == plan.class));
            let new = || Master::new(plan, bus, random_stream(&draft, plan.address));
            let mut station = known.unwrap_or_else(|| Station::new(plan.address, Node::Master(new().into())));
            if let Node::Master(master) = &mut station.node {
                master.take_project(plan, &draft, bus, now);
            }
            self.stations.push(station);
        }
        for plan in &draft.slaves {
            let known = take(plan.address).and_then(|mut station| {
                let Node::Slave(slave) = &mut station.node else { return None };
                slave.adopt(plan, bus).then_some(station)
            });
            let new = || Slave::new(plan.clone(), bus, random_stream(&draft, plan.address));
            self.stations.push(known.unwrap_or_else(|| Station::new(plan.address, Node::Slave(new().into()))));
        }
        self.stations.extend(intruders);
        self.free_at = vec![self.free_at.iter().copied().max().unwrap_or(0); draft.segments.len()];
        self.faults.plan(&draft, &bus, now);
        (self.draft, self.bus) = (draft, bus);
        self.apply_faults();
    }

    /// Does something at the present time.
    pub fn obey(&mut self, order: Order) {
        match order {
            Order::StartFault(fault) if check_fault(&fault, &self.draft).is_ok() => {
                self.faults.start(&fault, &self.bus, self.now);
            }
            Order::EndFault(kind, station) => self.faults.end(kind, station, self.now),
            Order::Preset { slave, place, data } => {
                for station in self.stations.iter_mut().filter(|station| station.address == slave) {
                    if let Node::Slave(slave) = &mut station.node {
                        slave.preset(place, &data);
                    }
                }
            }
            Order::Trace(stations) => {
                self.collect_primitives(None);
                self.traced = stations;
            }
            _ => {
                let addressed = |station: &&mut Station| station.powered && Some(station.address) == order.master();
                if let Some(Station { node: Node::Master(master), .. }) = self.stations.iter_mut().find(addressed) {
                    master.obey(order, self.now);
                }
            }
        }
        self.apply_faults();
    }

    /// Brings each station's power, wire and condition in line with the scenario and the faults.
    pub(super) fn apply_faults(&mut self) {
        self.place_intruders();
        let Self { draft, faults, bus, now, .. } = self;
        let networks = draft.networks_without(|segment| faults.cuts(segment, draft));
        self.tapped = network_of(&networks, draft.bus.analyzer_segment);
        for station in &mut self.stations {
            let address = station.address;
            let slave = draft.slaves.iter().find(|slave| slave.address == address);
            let Some((segment, is_on)) =
                slave.map(|slave| (slave.segment, slave.powered)).or_else(|| master_place(draft, address))
            else {
                continue;
            };
            let suffers = |kind| !station.is_intruder && faults.find(kind, address).is_some();
            let powered = station.is_intruder || is_on && !suffers(FaultKind::Dropout);
            station.network = network_of(&networks, segment).filter(|_| !suffers(FaultKind::Unplug));
            station.trace.is_on = self.traced.contains(address) && !station.is_intruder;
            if !std::mem::replace(&mut station.powered, powered) && powered {
                station.node.restart(*now);
            }
            match (&mut station.node, slave) {
                (Node::Master(master), _) => master.set_clear(suffers(FaultKind::Clear), *now),
                (Node::Slave(node), Some(slave)) if !station.is_intruder => {
                    node.set_condition(faults.condition(slave, bus), *now);
                    while let Some(fault) = faults.strike(FaultKind::Alarm, address, false) {
                        node.raise_alarm(fault.alarm, fault.module);
                    }
                }
                (Node::Slave(_), _) => {}
            }
        }
        let is_away = |address: u8| {
            let mut own = self.stations.iter().filter(|station| station.address == address && !station.is_intruder);
            own.all(|station| !station.powered || station.network.is_none())
        };
        // A repeater passes damaged frames on, so the whole network suffers.
        self.spoiled_shares = vec![0.0; networks.len()];
        for (segment, rate) in self.faults.bad_terminators(&self.draft, is_away) {
            if let Some(share) = network_of(&networks, segment).and_then(|at| self.spoiled_shares.get_mut(at)) {
                *share = share.max(rate);
            }
        }
    }

    fn place_intruders(&mut self) {
        let doubling = |address| self.faults.find(FaultKind::DuplicateAddress, address);
        let is_slave = |address| self.draft.slaves.iter().any(|slave| slave.address == address);
        self.stations
            .retain(|station| !station.is_intruder || doubling(station.address).is_some() && is_slave(station.address));
        for slave in &self.draft.slaves {
            if let Some(fault) = doubling(slave.address)
                && !self.stations.iter().any(|station| station.is_intruder && station.address == slave.address)
            {
                let node = Slave::new(intruder(slave, fault), self.bus, random_stream(&self.draft, slave.address));
                self.stations
                    .push(Station { is_intruder: true, ..Station::new(slave.address, Node::Slave(node.into())) });
            }
        }
    }
}

fn master_place(draft: &Draft, address: u8) -> Option<(u8, bool)> {
    draft.masters.iter().find(|master| master.address == address).map(|master| (master.segment, master.powered))
}

/// Unless the fault says otherwise, it is another model that answers just as fast.
fn intruder(owner: &draft::Slave, fault: &Fault) -> draft::Slave {
    draft::Slave {
        address: owner.address,
        ident: fault.ident.unwrap_or(owner.ident.wrapping_add(1)),
        config: fault.config.clone().unwrap_or_else(|| owner.config.clone()),
        reply_bits: fault.reply_bits.or(owner.reply_bits),
        ..draft::Slave::default()
    }
}
