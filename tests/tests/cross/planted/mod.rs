//! The findings and the causes against a known truth: random networks with one planted fault, two, or none.

mod faults;
mod network;

use std::time::Duration;

use pbscope_decode::analysis::{Assessment, Severity};
use pbscope_decode::time::Baud;
use pbscope_sim::Scenario;
use pbscope_sim::draft::FaultKind;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::simulated_bus::examine;
use faults::{Planter, Truth};
use network::{network, pick};

const NETWORKS: u64 = 340;
const NETWORKS_WITH_PAIRS: u64 = 120;
/// The faults start after so many token rotations at their longest, and the run ends after twice as many.
const ROTATIONS: u64 = 150;

/// The faults that keep to their own stations, so that two of them leave separate evidence.
const SEPARABLE: [FaultKind; 9] = [
    FaultKind::Unplug,
    FaultKind::Dropout,
    FaultKind::WrongIdent,
    FaultKind::WrongModules,
    FaultKind::DuplicateAddress,
    FaultKind::Noise,
    FaultKind::Clear,
    FaultKind::Diagnosis,
    FaultKind::SegmentCut,
];

fn random_for(seed: u64) -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &[seed.to_le_bytes(); 4].concat())
}

/// Plants these faults in a random network. Returns what must be found, and what is.
fn trial(mut random: TestRng, kinds: &[FaultKind]) -> (Vec<Truth>, Assessment) {
    // Couplers to PA may take any time at two of the rates, so no reply is slow there.
    let has_limit = |baud: &Baud| !kinds.contains(&FaultKind::SlowReply) || ![45_450, 93_750].contains(&baud.get());
    let rates: Vec<_> = Baud::STANDARD.into_iter().filter(has_limit).collect();
    let needs_many =
        kinds.len() > 1 || kinds.contains(&FaultKind::SegmentCut) || kinds.contains(&FaultKind::Terminator);
    let mut draft = network(&mut random, &rates, if needs_many { 6 } else { 1 });
    let victim = random.random_range(0..draft.slaves.len());
    draft.slaves[victim].ms1 |= kinds.contains(&FaultKind::Alarm);
    let rotation_bits = Scenario::new(draft.clone()).unwrap().forecast().longest_rotation_bits;
    let mut planter = Planter { draft, random, rotation_bits, next_victim: victim };
    let watchdog = planter.time(20).max(Duration::from_millis(10));
    for slave in &mut planter.draft.slaves {
        slave.watchdog = Some(watchdog);
    }
    // Faults that start together would have a common cause.
    let starts = [ROTATIONS, ROTATIONS + 60];
    let truths = kinds.iter().zip(starts).map(|(&kind, start)| planter.plant(kind, start)).collect();
    let scenario = Scenario::new(planter.draft).unwrap();
    let examination = examine(&scenario, 2 * ROTATIONS * rotation_bits);
    (truths, examination.assessment(&scenario.description()))
}

/// What is wrong with the result, if anything. There must be one cause for each fault, and no other.
fn mistake(truths: &[Truth], assessment: &Assessment) -> Option<String> {
    let causes = &assessment.causes;
    let has_cause = |truth: &Truth| truth.causes.is_empty() || causes.iter().any(|cause| truth.fits(cause));
    let is_planted = causes.iter().all(|cause| truths.iter().any(|truth| truth.fits(cause)));
    let has_finding = |truth: &Truth| {
        let is_alone = truths.len() == 1;
        let mut findings = assessment.findings.iter();
        findings.any(|own| own.code == truth.finding && (own.station == truth.station || !is_alone))
    };
    let is_all_explained = assessment.other_findings().all(|finding| finding.severity == Severity::Info);
    let is_right = truths.iter().all(|truth| has_cause(truth) && has_finding(truth))
        && is_planted
        && causes.len() <= truths.len()
        && is_all_explained;
    let causes: Vec<_> = causes.iter().map(|cause| (cause.code, &cause.stations, cause.certainty)).collect();
    let findings = assessment.findings.iter().filter(|finding| finding.severity > Severity::Info);
    let findings: Vec<_> = findings.map(|finding| (finding.code, finding.station, finding.count)).take(12).collect();
    (!is_right).then(|| format!("planted {truths:?}, but found {causes:?} from {findings:?}"))
}

/// `PLANTED_NETWORKS` asks for more of them.
fn run(usual_count: u64, choose: impl Fn(u64, &mut TestRng) -> Vec<FaultKind>) {
    let count = std::env::var("PLANTED_NETWORKS").map_or(usual_count, |count| count.parse().unwrap());
    let mut misses = Vec::new();
    for seed in 0..count {
        let mut random = random_for(seed);
        let kinds = choose(seed, &mut random);
        let (truths, assessment) = trial(random, &kinds);
        if let Some(mistake) = mistake(&truths, &assessment) {
            misses.push(format!("seed {seed}, {kinds:?}: {mistake}"));
        }
    }
    assert!(misses.is_empty(), "{} of {count} are wrong:\n{}", misses.len(), misses.join("\n"));
}

#[test]
fn each_planted_fault_is_the_one_cause_and_a_healthy_bus_has_none() {
    // Three networks in each round stay healthy.
    let round = FaultKind::ALL.len() as u64 + 3;
    run(NETWORKS, |seed, _| FaultKind::ALL.get((seed % round) as usize).copied().into_iter().collect());
}

#[test]
fn two_planted_faults_stay_two_causes() {
    run(NETWORKS_WITH_PAIRS, |_, random| {
        let first = pick(random, &SEPARABLE);
        // These would hit the same master, segment or line a second time.
        let is_single = matches!(first, FaultKind::Clear | FaultKind::SegmentCut | FaultKind::Noise);
        let others: Vec<_> = SEPARABLE.into_iter().filter(|&kind| kind != first || !is_single).collect();
        vec![first, pick(random, &others)]
    });
}
