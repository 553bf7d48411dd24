//! The example files.

use std::path::Path;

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
