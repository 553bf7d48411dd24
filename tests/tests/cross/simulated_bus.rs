//! The analyzer, and profirust as an independent parser, on the simulator's traffic.

use std::path::Path;

use pbscope_decode::analysis::{Examination, State, Station, Statistics};
use pbscope_decode::pipeline::Pipeline;
use pbscope_decode::protocol::dp::Diagnosis;
use pbscope_decode::protocol::{Decoder, Frame, Kind, Service};
use pbscope_decode::record::RecordSource;
use pbscope_sim::{Scenario, Simulation};
use profirust::fdl::Telegram;

const SLAVE: &str = "[[slave]]\naddress = 8\nident = 0x4711\nconfig = [0x31]\n";

pub(crate) fn scenario(baud: u32, rest: &str) -> Scenario {
    Scenario::parse(&format!("version = 1\nbaud = {baud}\n{rest}"), Path::new("test.toml")).unwrap()
}

fn one_master(rest: &str) -> Scenario {
    scenario(500_000, &format!("[[master]]\naddress = 1\n{SLAVE}{rest}"))
}

pub(crate) fn watch(scenario: &Scenario, ms: u64, mut visit: impl FnMut(&Frame<'_>)) -> Statistics {
    let (mut bus, mut decoder) = (Simulation::new(scenario), Decoder::new());
    let mut statistics = Statistics::new(scenario.description().timebase);
    while decoder.time_bits() < scenario.baud().to_bits(ms * 1_000_000) {
        let frame = decoder.decode(bus.next_record().unwrap().unwrap());
        statistics.observe(&frame);
        visit(&frame);
    }
    statistics
}

/// What the analyzer makes of so many bit times of a bus.
pub(crate) fn examine(scenario: &Scenario, bits: u64) -> Examination {
    let mut bus = Simulation::new(scenario);
    let mut pipeline = Pipeline::default();
    let mut examination = Examination::new(scenario.description().timebase, Default::default());
    while let Some(record) = bus.next_record_before(bits) {
        examination.observe(&pipeline.decode(record));
    }
    examination
}

fn station(scenario: &Scenario, ms: u64, address: u8) -> Station {
    watch(scenario, ms, |_| {}).participants().find(|station| station.address == address).unwrap().clone()
}

#[test]
fn a_slave_starts_in_the_order_of_the_standard() {
    let mut requests = Vec::new();
    watch(&one_master(""), 200, |frame| {
        if let (Kind::Request(service), Some(8)) = (frame.kind(), frame.da()) {
            requests.push((service, frame.control().unwrap().0));
        }
    });
    use Service::*;
    let expected =
        [(FdlStatus, 0x49), (SlaveDiag, 0x6D), (SetPrm, 0x5D), (ChkCfg, 0x7D), (SlaveDiag, 0x5D), (DataExchange, 0x7D)];
    assert_eq!(requests[..6], expected);
}

#[test]
fn the_gap_poll_visits_each_address_up_to_the_highest() {
    let mut polled = Vec::new();
    let bus = scenario(500_000, "[bus]\nhighest_address = 4\n[[master]]\naddress = 2");
    watch(&bus, 100, |frame| polled.extend(frame.da().filter(|_| frame.kind() == Kind::Request(Service::FdlStatus))));
    assert_eq!(polled[..8], [3, 4, 0, 1, 3, 4, 0, 1]);
}

#[test]
fn an_unplugged_slave_is_retried_lost_and_started_again() {
    let bus = one_master("[[fault]]\nkind = 'dropout'\nstation = 8\nat = '300ms'\nduration = '100ms'");
    assert_eq!(station(&bus, 350, 8).state, State::Lost);
    let after = station(&bus, 500, 8);
    assert_eq!((after.state, after.counters.lost, after.counters.retries), (State::DataExchange, 1, 1));
}

#[test]
fn a_bit_error_costs_one_retry() {
    let found = station(&one_master("[[fault]]\nkind = 'bit_error'\nstation = 8\nat = '100ms'"), 200, 8);
    assert_eq!((found.counters.damaged_replies, found.counters.retries, found.counters.lost), (1, 1, 0));
}

#[test]
fn a_wrong_project_is_rejected() {
    assert_eq!(station(&one_master("expected_ident = 0x4712"), 200, 8).state, State::PrmFault);
    assert_eq!(station(&one_master("expected_config = [0x33]"), 200, 8).state, State::CfgFault);
}

#[test]
fn a_new_diagnosis_is_announced_and_fetched() {
    let bus = one_master(
        "[[fault]]\nkind = 'diagnosis'\nstation = 8\nat = '150ms'\nduration = '50ms'\nmodule = 9\nchannel = 2",
    );
    let (mut announced, mut blocks) = (0, Vec::new());
    watch(&bus, 300, |frame| {
        announced += usize::from(frame.control().is_some_and(|control| control.0 == 0x0A));
        if frame.kind() == Kind::Response(Service::SlaveDiag) && announced > 0 {
            blocks.push(Diagnosis::parse(frame.data()).unwrap().extended.to_vec());
        }
    });
    assert_eq!((announced, blocks), (2, vec![vec![0x43, 0x00, 0x02, 0x89, 0x42, 0xA6], vec![]]));
}

#[test]
fn a_master_leaves_the_ring_and_joins_it_again() {
    let bus = one_master(
        "watchdog = '50ms'\n[[master]]\naddress = 2\n[[fault]]\nkind = 'dropout'\nstation = 1\nat = '300ms'\nduration = '200ms'",
    );
    assert_eq!(station(&bus, 450, 1).state, State::Lost);
    assert_eq!(station(&bus, 1000, 1).state, State::InRing);
    assert_eq!(station(&bus, 1000, 8).state, State::DataExchange);
    assert_eq!(station(&bus, 1000, 2).counters.lost, 0);
}

#[test]
fn the_ring_outlives_heavy_noise() {
    let bus = one_master(
        "[[master]]\naddress = 2\n[[master]]\naddress = 9\n[[fault]]\nkind = 'noise'\nrate = 0.3\nduration = '3s'",
    );
    let states: Vec<_> = watch(&bus, 5000, |_| {}).stations().map(|station| (station.address, station.state)).collect();
    assert_eq!(states, [(1, State::InRing), (2, State::InRing), (8, State::DataExchange), (9, State::InRing)]);
}

#[test]
fn the_demo_has_its_stations_and_its_troubles_and_profirust_reads_it_alike() {
    let demo = Scenario::demo().unwrap();
    let statistics = watch(&demo, 12_000, |frame| {
        let Some(ours) = frame.message() else { return };
        let Some(Ok((Telegram::Data(theirs), size))) = Telegram::deserialize(frame.bytes()) else {
            panic!("frame {}", frame.no())
        };
        assert_eq!((theirs.h.sa, theirs.h.da, theirs.h.ssap, theirs.h.dsap), (ours.sa, ours.da, ours.ssap, ours.dsap));
        assert_eq!((theirs.pdu, theirs.h.fc.to_byte(), size), (ours.data, ours.control.0, frame.bytes().len()));
    });
    let count = |state| statistics.stations().filter(|station| station.state == state).count();
    assert_eq!((count(State::InRing), count(State::DataExchange), demo.description().names.len()), (3, 11, 14));
    let lost: Vec<_> =
        statistics.stations().filter(|station| station.counters.lost > 0).map(|station| station.address).collect();
    assert_eq!((lost, statistics.damaged()), (vec![8], 3));
}

#[test]
fn a_short_power_cut_of_the_only_master_is_a_silence_and_no_stop() {
    let bus =
        one_master("watchdog = '100ms'\n[[fault]]\nkind = 'dropout'\nstation = 1\nat = '300ms'\nduration = '300ms'");
    let assessment = examine(&bus, 500_000).assessment(&bus.description());
    let causes: Vec<_> = assessment.causes.iter().map(|cause| cause.code.code()).collect();
    let findings: Vec<_> = assessment.findings.iter().map(|finding| finding.code.code()).collect();
    assert_eq!(causes, ["master_stopped"]);
    assert!(findings.contains(&"bus_silent") && !findings.contains(&"master_clear"), "{findings:?}");
}

#[test]
fn a_bus_made_from_a_recording_keeps_its_class_2_master_and_its_gap() {
    let demo = Scenario::demo().unwrap();
    let copy = pbscope_sim::draft::Draft::of_recording(&examine(&demo, 1_000_000), &demo.description());
    assert_eq!(copy.masters.iter().map(|master| master.class).collect::<Vec<_>>(), [1, 1, 2]);
    let read: Vec<_> =
        copy.slaves.iter().filter(|slave| slave.ms2_connections > 0).map(|slave| slave.address).collect();
    assert_eq!((read, copy.bus.highest_address), (vec![23], 31));
}
