//! The simulator, as its users drive it.
#![cfg(test)]

mod acyclic;
mod cyclic;
mod devices;
mod editing;
mod line;
mod reading;
mod writing;

use std::time::Duration;

use pbscope_decode::protocol::fdl::Telegram;
use pbscope_decode::protocol::ms2::{Event, Place, Request};
use pbscope_sim::draft::{Fault, FaultKind};
use pbscope_sim::{Order, Scenario, Simulation, StationStatus};

/// A bus at 500 kbit/s with master 1 of class 1, and master 2 of class 2.
struct Bus {
    scenario: Scenario,
    simulation: Simulation,
    /// Of the last run, each with its start in milliseconds.
    frames: Vec<(u64, Vec<u8>)>,
}

impl Bus {
    /// `tool` goes on with master 2's table, and `slave` with that of slave 8. The start-up is over.
    fn new(tool: &str, slave: &str) -> Self {
        let text = format!(
            "version = 1\nbaud = 500000\n[bus]\nhighest_address = 3\n[[master]]\naddress = 1\n\
             [[master]]\naddress = 2\nclass = 2\n{tool}\n[[slave]]\naddress = 8\n{slave}"
        );
        let scenario = reading::parse(&text).unwrap();
        let mut bus = Self { simulation: Simulation::new(&scenario), scenario, frames: Vec::new() };
        bus.run(100);
        bus
    }

    fn run(&mut self, ms: u64) -> &mut Self {
        self.frames.clear();
        let end = self.simulation.now_bits() + ms * 500;
        while let Some(bytes) = self.simulation.next_record_before(end).map(|record| record.bytes.to_vec()) {
            self.frames.push((self.simulation.now_bits() / 500, bytes));
        }
        self
    }

    fn order(&mut self, order: Order) -> &mut Self {
        self.simulation.obey(order);
        self
    }

    fn fault(&mut self, kind: FaultKind, station: u8) -> &mut Self {
        self.order(Order::StartFault(Fault::new(kind, Some(station))))
    }

    fn mend(&mut self, kind: FaultKind, station: u8) -> &mut Self {
        self.order(Order::EndFault(kind, Some(station)))
    }

    fn station(&mut self, address: u8) -> StationStatus {
        self.simulation.status().station(address).unwrap().clone()
    }

    /// Opens the tool's next connection.
    fn connect(&mut self) -> &mut Self {
        self.order(Order::Connect { master: 2, slave: 8 }).run(20)
    }

    fn events(&mut self, master: u8) -> Vec<Event> {
        self.station(master).outcomes.into_iter().map(|outcome| outcome.event).collect()
    }

    /// Over the tool's first connection.
    fn ask(&mut self, request: Request) -> Event {
        self.order(Order::Ms2 { master: 2, connection: 1, request }).run(20).events(2).pop().unwrap()
    }

    fn read(&mut self, place: Place) -> Vec<u8> {
        match self.ask(Request::Read(place)) {
            Event::Read(_, data) => data,
            other => panic!("{other:?}"),
        }
    }

    /// The code of the refusal, or 0.
    fn write(&mut self, place: Place, data: &[u8]) -> u8 {
        match self.ask(Request::Write(place, data.to_vec())) {
            Event::Written(_) => 0,
            Event::Refused(_, code) => code,
            other => panic!("{other:?}"),
        }
    }

    /// The data that has gone to or from this SAP of the slave in the last run, with its sender and its time.
    fn pdus(&self, sap: u8) -> Vec<(u8, Vec<u8>, Duration)> {
        let messages = self.frames.iter().filter_map(|(ms, bytes)| match Telegram::parse(bytes) {
            Ok(Telegram::Message(message)) if !message.data.is_empty() => Some((ms, message)),
            _ => None,
        });
        let own =
            messages.filter(|(_, message)| Some(sap) == if message.sa == 8 { message.ssap } else { message.dsap });
        own.map(|(ms, message)| (message.sa, message.data.to_vec(), Duration::from_millis(*ms))).collect()
    }
}
