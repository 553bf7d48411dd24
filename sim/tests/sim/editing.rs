//! Changes to a bus while it runs.

use pbscope_decode::protocol::ms2::Request;
use pbscope_sim::StationState::*;
use pbscope_sim::draft::{Draft, Fault, FaultKind, GlobalCommand, Item, Master, PaDevice, Segment, Slave, UNWIRED};
use pbscope_sim::{Order, Scenario};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::Bus;

const SLAVE: &str = "ident = 1\nconfig = [0x31]\nwatchdog = '50ms'";

impl Bus {
    /// A change that leaves a mistake is dropped.
    fn edit(&mut self, change: impl FnOnce(&mut Draft)) -> &mut Self {
        let mut draft = self.scenario.draft().clone();
        change(&mut draft);
        self.scenario = Scenario::new(draft).unwrap_or(self.scenario.clone());
        self.simulation.update(&self.scenario);
        self
    }
}

#[test]
fn an_unwired_station_hears_nothing_and_is_not_heard() {
    let mut bus = Bus::new("", SLAVE);
    assert_eq!(bus.edit(|draft| draft.slaves[0].segment = UNWIRED).run(100).station(8).state, WaitPrm);
    assert!(bus.pdus(60).is_empty());
    assert_eq!(bus.edit(|draft| draft.slaves[0].segment = 1).run(50).station(8).state, DataExchange);
    bus.edit(|draft| draft.masters.iter_mut().for_each(|master| master.segment = UNWIRED)).run(1).run(100);
    assert_eq!((bus.frames.len(), bus.station(1).state), (0, InRing), "it has made a ring of its own");
}

#[test]
fn a_segment_is_a_bus_of_its_own_until_a_repeater_joins_it() {
    let mut bus = Bus::new("", SLAVE);
    bus.edit(|draft| {
        draft.segments.push(Segment::default());
        (draft.masters[0].segment, draft.slaves[0].segment) = (2, 2);
    });
    let hears_data = |bus: &mut Bus| bus.run(100).run(100).frames.iter().any(|(_, frame)| frame[0] == 0x68);
    assert_eq!((hears_data(&mut bus), bus.station(8).state), (false, DataExchange));
    assert!(hears_data(bus.edit(|draft| draft.bus.analyzer_segment = 2)));
    assert!(hears_data(bus.edit(|draft| (draft.bus.analyzer_segment, draft.segments[1].repeater_to) = (1, Some(1)))));
    assert_eq!([1, 2].map(|master| bus.station(master).state), [InRing; 2]);
}

#[test]
fn a_new_master_listens_and_joins_while_the_others_go_on() {
    let mut bus = Bus::new("", SLAVE);
    bus.edit(|draft| {
        draft.masters.push(Master::new(3));
        draft.slaves[0].name = "renamed".into();
    });
    let mut states: Vec<_> = (0..400).map(|_| (bus.run(1).pdus(61).len(), bus.station(3).state)).collect();
    states.insert(0, (0, Listening));
    states.dedup();
    assert_eq!(states, [(0, Listening), (0, Ready), (0, InRing)]);
}

#[test]
fn a_recorded_bus_becomes_a_scenario_with_the_same_stations_and_times() {
    use pbscope_decode::{analysis::Examination, device::SlaveTracker, protocol::Decoder};
    let original = crate::reading::parse(include_str!("../data/version-1.toml")).unwrap();
    let mut simulation = pbscope_sim::Simulation::new(&original);
    for has_start_up in [true, false] {
        let (mut decoder, mut tracker) = (Decoder::new(), SlaveTracker::new(Default::default()));
        let mut examination = Examination::new(original.description().timebase, Default::default());
        let end = simulation.now_bits() + 150_000;
        while let Some(record) = simulation.next_record_before(end) {
            examination.observe(&tracker.follow(decoder.decode(record)));
        }
        let copy = Scenario::new(Draft::of_recording(&examination, &original.description())).unwrap();
        assert_eq!(
            (copy.forecast().exchanges, copy.description()),
            (original.forecast().exchanges, original.description())
        );
        let makes = |scenario: &Scenario| -> Vec<_> {
            scenario.draft().slaves.iter().map(|slave| (slave.ident, slave.config.clone(), slave.watchdog)).collect()
        };
        assert_eq!(makes(&copy) == makes(&original), has_start_up);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn whatever_was_done_to_a_bus_it_works_again_once_that_is_undone(steps in prop::collection::vec((0..12, 0u8..10, any::<u8>(), any::<[u8; 8]>()), 0..40)) {
        let mut bus = Bus::new("reads = [8]", "pa = 'flow'\nms1 = true");
        let original = bus.scenario.clone();
        for (step, address, number, data) in steps {
            let request = Request::Write((number % 3, data[0] % 90), data[..usize::from(number % 9)].to_vec());
            match step {
                0 | 1 => bus.order(Order::StartFault(Fault::new(FaultKind::ALL[usize::from(number) % 12], Some(address)))),
                2 => bus.order(Order::Connect { master: 2, slave: address }),
                3 => bus.order(Order::Ms2 { master: 2, connection: address.into(), request }),
                4 => bus.order(Order::Ms1 { master: 1, slave: 8, request }),
                5 => bus.order(Order::Control { master: address, command: GlobalCommand::Sync, groups: number }),
                6 => bus.edit(|draft| draft.slaves.push(if number < 99 { Slave::new(address) } else { PaDevice::Positioner.slave(address) })),
                7 => bus.edit(|draft| draft.masters.push(Master::new(address))),
                8 => bus.edit(|draft| draft.remove(draft.station_at(address).unwrap_or(Item::Segment(0)))),
                9 => bus.edit(|draft| _ = draft.readdress(address, number % 10)),
                10 => bus.edit(|draft| draft.masters[0].segment = number % 2),
                _ => bus.edit(|draft| draft.bus.slot_bits = Some(100 + u16::from(number))),
            }
            .run(u64::from(number % 16));
        }
        FaultKind::ALL.iter().for_each(|&kind| (0..10).for_each(|address| _ = bus.mend(kind, address)));
        bus.edit(|draft| *draft = original.draft().clone()).run(1500);
        prop_assert_eq!([1, 2, 8].map(|address| bus.station(address).state), [InRing, InRing, DataExchange]);
    }
}
