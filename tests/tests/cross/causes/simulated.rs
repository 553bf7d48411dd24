//! Faults whose symptoms look like those of another cause, on a simulated bus.

use std::path::Path;

use pbscope_sim::Scenario;

use super::*;
use crate::simulated_bus::examine;

/// One second at 1.5 Mbit/s, in which master 2 works with the slaves 3 to 14. `slave_keys` go to each slave.
fn causes(slave_keys: &str, faults: &[&str]) -> Vec<(CauseCode, Vec<u8>)> {
    let mut text = "version = 1\nbaud = '1.5M'\n[bus]\ncollisions = 'bits'\nhighest_address = 20\n".to_owned();
    text += "[[master]]\naddress = 2\n";
    for address in 3..=14 {
        text += &format!("[[slave]]\naddress = {address}\nident = 1\nconfig = [0x13, 0x21]\n{slave_keys}\n");
    }
    for fault in faults {
        text += &format!("[[fault]]\n{}\n", fault.replace("; ", "\n"));
    }
    let scenario = Scenario::parse(&text, Path::new("bus.toml")).unwrap();
    let assessment = examine(&scenario, 1_500_000).assessment(&scenario.description());
    assessment.causes.into_iter().map(|cause| (cause.code, cause.stations)).collect()
}

#[test]
fn a_master_with_a_loose_plug_is_not_a_short_watchdog() {
    let loose = "kind = 'unplug'; station = 2; at = '100ms'; duration = '100ms'; every = '250ms'";
    assert_eq!(causes("watchdog = '50ms'", &[loose]), [(MasterStopped, vec![2])]);
}

#[test]
fn a_reply_that_hits_other_stations_is_not_a_terminator() {
    for bits in [600, 800, 1500, 4000] {
        let slow = format!("kind = 'slow_reply'; station = 7; reply_bits = {bits}; at = '300ms'");
        assert_eq!(causes("", &[&slow]), [(SlotTime, vec![7])], "{bits}");
    }
}

#[test]
fn a_slot_time_that_is_too_short_for_every_slave_is_not_noise() {
    let found = causes("reply_bits = 340", &[]);
    assert!(matches!(&*found, [(SlotTime, stations)] if stations.contains(&3)), "{found:?}");
}

#[test]
fn noise_that_spoils_every_request_is_not_the_masters_fault() {
    let burst = "kind = 'noise'; rate = 1.0; at = '300ms'; duration = '30ms'";
    assert_eq!(causes("", &[burst]), [(LineDamage, vec![])]);
}

#[test]
fn two_stations_that_fail_many_cycles_apart_are_two_causes() {
    let faults = ["kind = 'dropout'; station = 5; at = '100ms'", "kind = 'dropout'; station = 11; at = '130ms'"];
    assert_eq!(causes("", &faults), [(StationFailed, vec![5]), (StationFailed, vec![11])]);
}

#[test]
fn two_stations_that_are_disturbed_at_different_times_are_two_causes() {
    let faults = [
        "kind = 'noise'; rate = 0.3; station = 4; at = '100ms'; duration = '300ms'",
        "kind = 'noise'; rate = 0.3; station = 12; at = '600ms'; duration = '300ms'",
    ];
    let mut found = causes("", &faults);
    found.sort_by_key(|(_, stations)| stations.clone());
    assert_eq!(found, [(LocalDamage, vec![4]), (LocalDamage, vec![12])]);
}

#[test]
fn one_damaged_frame_does_not_lead_before_a_reported_fault() {
    let faults = ["kind = 'bit_error'; at = '990ms'", "kind = 'diagnosis'; station = 5; at = '100ms'"];
    assert_eq!(causes("", &faults), [(DeviceFault, vec![5]), (LineDamage, vec![])]);
}
