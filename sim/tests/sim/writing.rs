//! Saving scenarios.

use std::path::Path;
use std::time::Duration;

use pbscope_sim::draft::{Draft, Fault, FaultKind, Item, Master, PaDevice, Segment, Slave};
use pbscope_sim::{Scenario, Source};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const TEXT: &str = "# The line.
version = 1
baud = \"1.5M\"

# The controller.
[[master]]
address = 1

[[slave]] # by the door
address = 3
ident = 0x4711 # from its label
config = [0x31]

# Ready made.
[[slave]]
address = 4
pa = \"flow\"
";

/// Saves the changed scenario, and checks that the file says just that.
fn saved(text: &str, change: impl FnOnce(&mut Draft)) -> String {
    let (folder, source) = (tempfile::tempdir().unwrap(), Source::new(text, Path::new("bus.toml")));
    let (path, mut draft) =
        (folder.path().join("bus.toml"), source.scenario().map_or(Draft::default(), |old| old.draft().clone()));
    change(&mut draft);
    source.save(&Scenario::new(draft.clone()).unwrap(), &path).unwrap();
    assert_eq!(*Scenario::open(&path).unwrap().draft(), draft);
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn a_save_changes_only_what_has_changed() {
    assert_eq!(saved(TEXT, |_| {}), TEXT);
    assert_eq!(saved(TEXT, |draft| draft.slaves[0].ident = 0xABC), TEXT.replace("0x4711", "0x0ABC"));
    assert_eq!(saved(TEXT, |draft| draft.slaves[1].position = Some([4, 5])), format!("{TEXT}position = [4, 5]\n"));
    let without = saved(TEXT, |draft| draft.remove(Item::Slave(0)));
    assert!(!without.contains("door") && without.contains("# Ready made."), "{without}");
}

#[test]
fn comments_stay_with_their_station_when_another_goes_and_its_address_changes() {
    let text = saved(TEXT, |draft| {
        draft.remove(Item::Slave(0));
        draft.readdress(4, 9);
    });
    assert!(
        !text.contains("door") && text.ends_with("# Ready made.\n[[slave]]\naddress = 9\npa = \"flow\"\n"),
        "{text}"
    );
}

#[test]
fn a_new_scenario_is_short_and_versioned() {
    let text = saved("", |_| {});
    assert!(text.starts_with("version = 1\nbaud = 187500\n") && text.contains("config = [0x11, 0x21]"), "{text}");
    assert!(text.lines().count() < 20, "{text}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_edit_is_read_back(steps in prop::collection::vec((0..9, 0usize..12), 0..12), name in ".{0,8}", seed: u64, start in 0usize..3) {
        saved(["", TEXT, include_str!("../../scenarios/demo.toml")][start], |draft| {
            draft.seed = seed;
            for (step, number) in steps {
                let (before, free) = (draft.clone(), draft.free_address(number as u8).unwrap());
                match step {
                    0 => draft.slaves.push(Slave::new(free)),
                    1 => draft.slaves.insert(0, PaDevice::ALL[number % 4].slave(free)),
                    2 => draft.masters.push(Master::new(free)),
                    3 => draft.segments.push(Segment::default()),
                    4 => draft.faults.push(Fault::new(FaultKind::ALL[number], Some(3))),
                    5 => draft.remove(Item::Slave(number % 3)),
                    6 => _ = draft.readdress(3, free),
                    7 => draft.slaves.iter_mut().for_each(|slave| slave.name.clone_from(&name)),
                    _ => draft.slaves.iter_mut().for_each(|slave| slave.watchdog = (number > 5).then(|| Duration::from_micros(10_001))),
                }
                if Scenario::new(draft.clone()).is_err() {
                    *draft = before;
                }
            }
        });
    }
}
