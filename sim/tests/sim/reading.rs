//! Reading scenarios.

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

pub(crate) fn parse(text: &str) -> Result<Scenario, ScenarioError> {
    Scenario::parse(text, Path::new("bus.toml"))
}

pub(crate) fn run(scenario: &Scenario, frames: usize) -> Vec<u8> {
    let (mut bus, mut out) = (Simulation::new(scenario), Vec::new());
    (0..frames).for_each(|_| bus.next_record().unwrap().into_iter().for_each(|record| record.encode(&mut out)));
    out
}

#[test]
fn the_seed_alone_decides_the_bytes() {
    let scenario = parse(SMALL).unwrap();
    assert_eq!(run(&scenario, 1000), run(&scenario, 1000));
    assert_eq!(parse(&format!("seed = {}\n{SMALL}", u64::MAX)).unwrap(), scenario.clone().with_seed(u64::MAX));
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
        ("ident = 0x4711", "", 5, "scenario-missing"),
        ("address = 1", "address = 1\nreads = [3]", 3, "scenario-only-class"),
        ("address = 1", "address = 1\nsegment = 2", 3, "scenario-range"),
        ("ident = 0x4711", "pa = 'flow'", 5, "scenario-block-inputs"),
        ("ident = 0x4711", "gsd = 'nowhere.gsd'", 5, "gsd-failed"),
        ("station = 3", "station = 3\nsegment = 1", 10, "scenario-not-here"),
        ("dropout", "segment_cut", 10, "scenario-not-here"),
        ("\"dropout\"\nstation = 3", "'segment_cut'\nsegment = 2", 10, "scenario-range"),
        ("\"dropout\"", "'terminator'\nrate = 5.0", 10, "scenario-needs"),
        ("baud = 9600", "baud = 9600\n[bus]\ncollisions = 'many'", 4, "literal"),
        ("dropout", "alarm", 10, "scenario-no-ms1"),
        ("dropout", "clear", 10, "scenario-unknown-master"),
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

/// The sum is that of the bytes which the first release with this format wrote.
#[test]
fn a_scenario_of_version_1_gives_the_frames_that_it_always_gave() {
    let frames = run(&parse(include_str!("../data/version-1.toml")).unwrap(), 50_000);
    assert_eq!(frames.iter().fold(0u32, |sum, &byte| sum.wrapping_mul(31).wrapping_add(byte.into())), 3_613_741_221);
}

#[test]
fn a_slave_comes_from_a_gsd_file_beside_the_scenario() {
    let folder = tempfile::tempdir().unwrap();
    let gsd = "#Profibus_DP\nIdent_Number=0x4712\nModular_Station=1\nSync_Mode_supp=1\nUser_Prm_Data_Len=2
User_Prm_Data=0x05,0x06\nModule=\"8 DI\" 0x10\nEndModule\nModule=\"2 AO\" 0x61\nEndModule\n";
    std::fs::write(folder.path().join("io.gsd"), gsd).unwrap();
    let open = |modules: &str| {
        let slave = format!("[[slave]]\naddress = 4\ngsd = 'io.gsd'\nmodules = [{modules}]\n");
        Scenario::parse(&format!("{SMALL}{slave}"), &folder.path().join("bus.toml"))
    };
    let slave = open("'2 AO', '8 di', '8 DI'").unwrap().draft().slaves[1].clone();
    assert_eq!((slave.ident, slave.config, slave.user_parameters), (0x4712, vec![0x61, 0x10, 0x10], vec![5, 6]));
    assert_eq!((slave.sync, slave.freeze), (true, false));
    let Err(ScenarioError::Mistake { line: 15, cause, .. }) = open("'4 AI'") else { panic!() };
    assert_eq!(cause.id(), "scenario-unknown-module");
}
