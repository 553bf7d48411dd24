//! Reading scenarios.
#![cfg(test)]

use std::path::Path;

use pbscope_decode::record::RecordSource;
use pbscope_sim::{Scenario, ScenarioError, Simulation};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const SMALL: &str = "version = 1
baud = 9600
[[master]]
address = 1
[[slave]]
address = 3
ident = 0x4711
config = [0x31]
inputs = [{ signal = \"noise\" }]
[[fault]]
kind = \"dropout\"
station = 3
at = \"2s\"
duration = \"1s\"
";

fn parse(text: &str) -> Result<Scenario, ScenarioError> {
    Scenario::parse(text, Path::new("bus.toml"))
}

fn run(scenario: &Scenario, frames: usize) -> Vec<u8> {
    let (mut bus, mut out) = (Simulation::new(scenario), Vec::new());
    (0..frames).for_each(|_| bus.next_record().unwrap().into_iter().for_each(|record| record.encode(&mut out)));
    out
}

#[test]
fn the_seed_alone_decides_the_bytes() {
    let scenario = parse(SMALL).unwrap();
    assert_eq!(run(&scenario, 1000), run(&scenario, 1000));
    assert_ne!(run(&scenario, 1000), run(&scenario.with_seed(2), 1000));
}

#[test]
fn a_mistake_is_named_with_its_line() {
    for (from, to, wanted_line, wanted) in [
        ("version = 1", "version = 2\nnew = 1", 1, "scenario-version"),
        ("baud = 9600", "baud = 96", 2, "literal"),
        ("baud = 9600", "baud = 9600\n[bus]\nhighest_address = 127", 4, "scenario-range"),
        ("baud = 9600", "baud = 9600\n# few retries\n[bus]\nretries = 16", 5, "scenario-range"),
        ("address = 3", "address = 1", 5, "scenario-duplicate"),
        ("address = 3", "address = 3\nmaster = 2", 5, "scenario-unknown-master"),
        ("ident", "indent", 7, "literal"),
        ("[0x31]", "[0xC1]", 5, "scenario-config"),
        ("[0x31]", "[0x10]", 5, "scenario-too-long"),
        ("station = 3", "station = 4", 10, "scenario-unknown-station"),
        ("at = \"2s\"", "every = \"1s\"", 10, "scenario-every"),
        ("at = \"2s\"", "at = \"soon\"", 13, "literal"),
    ] {
        let Err(ScenarioError::Mistake { line, cause, .. }) = parse(&SMALL.replace(from, to)) else {
            panic!("{to} passes")
        };
        assert_eq!((line, cause.id()), (wanted_line, wanted), "{to}");
    }
}

#[test]
fn a_code_page_is_not_guessed() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, [SMALL.as_bytes(), b"# \xE8erpadlo\n"].concat()).unwrap();
    assert!(matches!(Scenario::open(file.path()), Err(ScenarioError::Mistake { line: 15, .. })));
}

#[test]
fn a_bus_whose_master_is_gone_for_good_ends() {
    let scenario = parse(&SMALL.replace("station = 3", "station = 1").replace("duration = \"1s\"", "")).unwrap();
    assert_eq!(run(&scenario, 1000), run(&scenario, 2000));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_mangled_scenario_runs_or_names_a_line(at in 0..SMALL.len(), cut in 0usize..3, junk in "[0-9\\[\\]=\"\n-]{0,3}") {
        let mut text = SMALL.to_owned();
        text.replace_range(at..(at + cut).min(SMALL.len()), &junk);
        match parse(&text) {
            Ok(scenario) => prop_assert!(!run(&scenario, 300).is_empty()),
            Err(error) => prop_assert!(matches!(error, ScenarioError::Mistake { line: 1..=18, .. }), "{error}"),
        }
    }
}

#[test]
fn a_master_that_never_stays_up_long_enough_to_claim_ends_the_run() {
    let flicker = |station, at| {
        format!("[[fault]]\nkind = 'dropout'\nstation = {station}\nat = '{at}ms'\nevery = '20ms'\nduration = '5ms'\n")
    };
    let text = format!(
        "version = 1\nbaud = 9600\n[[master]]\naddress = 1\n[[master]]\naddress = 2\n{}{}",
        flicker(1, 0),
        flicker(2, 10)
    );
    assert_eq!(run(&parse(&text).unwrap(), 1), []);
}
