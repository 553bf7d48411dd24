//! The example files.

use std::path::Path;

use pbscope_decode::analysis::{Code::*, Severity, State, Statistics};
use pbscope_decode::files::Recording;
use pbscope_sim::Scenario;

#[test]
fn the_example_recording_and_its_scenario_show_what_the_scenario_says() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    let recording = Recording::open(&examples.join("recordings/loose-plug.rcd")).unwrap();
    let mut recorded = Statistics::new(recording.description.timebase.clone());
    assert_eq!(recording.for_each_frame(|frame| recorded.observe(frame)).unwrap(), []);
    assert_eq!(recording.description.names[&5], "Drive");
    let simulated = crate::simulated_bus::watch(
        &Scenario::open(&examples.join("scenarios/loose-plug.toml")).unwrap(),
        1000,
        |_| {},
    );
    for statistics in [recorded, simulated] {
        let stations: Vec<_> =
            statistics.stations().map(|station| (station.address, station.state, station.counters.lost)).collect();
        assert_eq!(
            stations,
            [(2, State::InRing, 0), (3, State::DataExchange, 0), (5, State::DataExchange, 1), (7, State::CfgFault, 0)]
        );
    }
}

#[test]
fn each_scenario_shows_what_its_comment_promises() {
    let promises: [(_, _, &[_]); 10] = [
        ("alarms", 8, &[(ExtDiag, Some(3))]),
        ("duplicate-address", 6, &[(DuplicateAddress, Some(5)), (StationLost, Some(5))]),
        ("loose-plug", 1, &[(CfgFault, Some(7)), (StationLost, Some(5))]),
        ("noisy-line", 4, &[(DamagedFrames, None)]),
        ("process-devices", 26, &[(PaStatus, Some(10))]),
        ("slow-link", 6, &[(SlowReply, Some(9)), (StationLost, Some(9))]),
        ("clean-start", 5, &[]),
        ("sync-and-freeze", 9, &[(MasterClear, Some(2))]),
        ("token-ring", 8, &[(LostToken, Some(2)), (MasterLeft, Some(6))]),
        ("wrong-spare", 5, &[(PrmFault, Some(5)), (CfgFault, Some(3))]),
    ];
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/scenarios");
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), promises.len());
    for (name, seconds, promised) in promises {
        let scenario = Scenario::open(&folder.join(name).with_extension("toml")).unwrap();
        let examination = crate::simulated_bus::examine(&scenario, seconds * u64::from(scenario.baud().get()));
        let findings = examination.findings(&scenario.description()).into_iter();
        let found: Vec<_> = findings
            .filter(|finding| finding.severity > Severity::Info)
            .map(|finding| (finding.code, finding.station))
            .collect();
        assert!(
            promised.iter().all(|one| found.contains(one)) && found.is_empty() == promised.is_empty(),
            "{name}: {found:?}"
        );
    }
}
