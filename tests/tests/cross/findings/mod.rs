//! Each finding, and a near miss that must not raise it.

mod answers;
mod reports;
mod start_up;
mod wire;

use pbscope_decode::analysis::Severity::{self, Error, Info, Warning};
use pbscope_decode::analysis::{Code, Code::*, Examination};
use pbscope_decode::record::Flags;
use pbscope_decode::time::Baud;
use pbscope_i18n::{Language, Translator};
use pbscope_sim::Scenario;

use crate::script::{LOCK, READY, Script, WAITING};

const CFG_FAULT: &str = "06 05 00 FF 47 11";
const PRM_FAULT: &str = "42 05 00 FF 47 11";
const MS2: Option<[u8; 2]> = Some([48, 50]);
const BROKEN: &str = "10 0C 01 49 57 16";

fn bus() -> Script {
    Script::new()
}

#[track_caller]
fn raises(script: &Script, code: Code, severity: Severity, station: Option<u8>, count: u64, says: &[&str]) {
    let findings = script.findings();
    let own: Vec<_> = findings.iter().filter(|finding| finding.code == code).collect();
    let [finding] = own[..] else {
        panic!("no one {code:?} in {:?}", findings.iter().map(|finding| finding.code).collect::<Vec<_>>())
    };
    let [english, _] = [Language::English, Language::Czech].map(Translator::new).map(|words| {
        [finding.code.label(), finding.summary.clone(), finding.advice.clone()].map(|text| words.say(&text)).join(" ")
    });
    assert_eq!((finding.severity, finding.station, finding.count), (severity, station, count), "{english}");
    says.iter().for_each(|words| assert!(english.contains(words), "{words:?} is not in {english:?}"));
}

#[track_caller]
fn lacks(script: &Script, code: Code) {
    assert!(script.findings().iter().all(|finding| finding.code != code), "{code:?}");
}

#[track_caller]
fn is_quiet(script: &Script) {
    let alarms: Vec<_> =
        script.findings().iter().filter(|finding| finding.severity > Info).map(|finding| finding.code).collect();
    assert_eq!(alarms, []);
}

#[test]
fn missing_frames_are_told_and_nothing_is_concluded_from_them() {
    raises(bus().running().gap().cycles(1), CaptureGap, Info, None, 1, &[]);
    let mut script = bus();
    script
        .running()
        .request(None, "01")
        .again(1)
        .times(3, |script| script.give_up().ask(60, ""))
        .between(1, 13)
        .times(3, |script| script.give_up().ask(60, ""));
    [CaptureGap, PartialCapture].into_iter().for_each(|code| lacks(&script, code));
    script.description.excerpt = true;
    raises(&script, PartialCapture, Info, None, 1, &[]);
    assert_eq!(script.findings().len(), 1);
}

#[test]
fn many_occurrences_keep_a_few_frames_from_the_first_to_the_last() {
    let finding = &bus().running().times(1000, |script| script.request(None, "01").again(1).reply("02")).findings()[0];
    let numbers: Vec<_> = finding.frames.iter().map(|mark| mark.no.0).collect();
    assert_eq!((finding.count, numbers[0], numbers[numbers.len() - 1]), (1000, 14, 3011));
    assert!((128..=257).contains(&numbers.len()) && numbers.windows(2).all(|pair| pair[1] - pair[0] <= 24));
}

#[test]
fn the_demo_shows_its_faults_and_without_them_none() {
    let findings = |text: &str| {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("bus.toml"), text).unwrap();
        let scenario = Scenario::open(&folder.path().join("bus.toml")).unwrap();
        let mut examination = Examination::new(scenario.description().timebase, Default::default());
        crate::simulated_bus::watch(&scenario, 20_000, |frame| examination.observe(frame));
        let found = examination.findings(&scenario.description()).into_iter().filter(|finding| finding.severity > Info);
        found
            .filter(|finding| finding.code != Retries)
            .map(|finding| (finding.code, finding.station))
            .collect::<Vec<_>>()
    };
    let demo = include_str!("../../../../sim/scenarios/demo.toml");
    assert_eq!(findings(demo), [(StationLost, Some(8)), (ExtDiag, Some(20)), (DamagedFrames, None)]);
    assert_eq!(findings(demo.split("[[fault]]").next().unwrap()), []);
}

#[test]
fn the_manual_has_a_rule_for_each_finding() {
    let manual = include_str!("../../../../docs/findings.md");
    Code::ALL.iter().for_each(|code| assert!(manual.contains(&format!("| `{}` |", code.code())), "{code:?}"));
}
