//! The example files.

use std::path::Path;

use pbscope_decode::analysis::CauseCode::{self, *};
use pbscope_decode::analysis::{State, Statistics};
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

/// The causes of an example after so many seconds.
fn causes_of(name: &str, seconds: u64) -> Vec<(CauseCode, Vec<u8>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/scenarios");
    let scenario = Scenario::open(&folder.join(name).with_extension("toml")).unwrap();
    let examination = crate::simulated_bus::examine(&scenario, seconds * u64::from(scenario.baud().get()));
    let causes = examination.assessment(&scenario.description()).causes;
    causes.into_iter().map(|cause| (cause.code, cause.stations)).collect()
}

#[test]
fn each_scenario_shows_what_its_comment_promises() {
    let promises = [
        ("alarms", 8, vec![(DeviceFault, vec![3])]),
        ("clean-start", 5, vec![]),
        ("dead-repeater", 8, vec![(SharedPath, vec![5, 6])]),
        ("duplicate-address", 6, vec![(DuplicateAddress, vec![5])]),
        ("end-station-off", 6, vec![(UnpoweredTerminator, vec![6])]),
        ("loose-plug", 1, vec![(WrongModules, vec![7]), (StationFailed, vec![5])]),
        ("noisy-line", 4, vec![(LineDamage, vec![])]),
        ("process-devices", 26, vec![(DeviceFault, vec![10])]),
        ("slow-link", 6, vec![(SlotTime, vec![9])]),
        ("sync-and-freeze", 9, vec![(MasterStopped, vec![2])]),
        ("token-ring", 8, vec![(MasterStopped, vec![6]), (TokenConflict, vec![2])]),
        ("wrong-spare", 5, vec![(WrongDevice, vec![5]), (WrongModules, vec![3])]),
    ];
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/scenarios");
    assert_eq!(std::fs::read_dir(folder).unwrap().count(), promises.len());
    let mut broken = Vec::new();
    for (name, seconds, promised) in promises {
        let found = causes_of(name, seconds);
        if found != promised {
            broken.push(format!("{name}: {found:?}"));
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
