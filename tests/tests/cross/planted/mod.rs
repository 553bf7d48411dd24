//! The findings against a known truth: random networks with one planted fault, or none.

use std::collections::BTreeMap;
use std::time::Duration;

use pbscope_decode::analysis::{Code, Finding, Severity};
use pbscope_decode::time::Baud;
use pbscope_sim::Scenario;
use pbscope_sim::draft::{Control, Draft, Fault, FaultKind, GlobalCommand, Master, PaDevice, Shape, Signal, Slave};
use proptest::prelude::{Rng, RngExt};
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::simulated_bus::examine;

const NETWORKS: u64 = 300;
/// The fault starts after so many token rotations at their longest, and the run ends after twice as many.
const ROTATIONS: u64 = 150;

fn pick<T: Clone>(random: &mut impl Rng, items: &[T]) -> T {
    items[random.random_range(0..items.len())].clone()
}

fn slave(random: &mut impl Rng, address: u8) -> Slave {
    if random.random_bool(0.2) {
        return pick(random, PaDevice::ALL).slave(address);
    }
    let mut slave = Slave::default();
    (slave.address, slave.ident) = (address, random.random_range(0x100..0x9000));
    slave.config = (0..random.random_range(1..5))
        .map(|_| pick(random, &[0x10, 0x20, 0x30, 0x50, 0x60]) | random.random_range(0..4))
        .collect();
    slave.inputs.push(Signal::new(pick(random, Shape::ALL)));
    slave.outputs.push(Signal::new(pick(random, Shape::ALL)));
    slave.drop_spare_signals();
    (slave.sync, slave.freeze, slave.ms1) = (random.random(), random.random(), random.random_bool(0.3));
    slave
}

/// One to three controllers with up to sixteen slaves among them, and at times a class 2 master.
fn network(random: &mut impl Rng, rates: &[Baud]) -> Draft {
    let mut draft = Draft::empty(pick(random, rates));
    (draft.seed, draft.bus.highest_address) = (random.random(), random.random_range(8..40));
    let controllers = random.random_range(1..4);
    for _ in 0..controllers {
        let mut master = Master::new(draft.free_address(random.random_range(0..5)).unwrap());
        if random.random_bool(0.2) {
            let mut control = Control::default();
            (control.command, control.every) = (pick(random, &GlobalCommand::ALL), Some(Duration::from_millis(100)));
            master.controls.push(control);
        }
        draft.masters.push(master);
    }
    for at in 0..random.random_range(controllers..17) {
        let address = draft.free_address(random.random_range(8..100)).unwrap();
        let mut slave = slave(random, address);
        (slave.master, slave.reply_bits) =
            (Some(draft.masters[at % controllers].address), Some(random.random_range(11..60)));
        draft.slaves.push(slave);
    }
    if random.random_bool(0.3) {
        let mut tool = Master::new(draft.free_address(0).unwrap());
        let devices = draft.slaves.iter().filter(|slave| !slave.blocks.is_empty());
        (tool.class, tool.reads) = (2, devices.map(|slave| slave.address).collect());
        draft.masters.push(tool);
    }
    draft
}

fn expected(kind: FaultKind) -> Code {
    match kind {
        FaultKind::Unplug | FaultKind::Dropout => Code::StationLost,
        FaultKind::WrongIdent => Code::PrmFault,
        FaultKind::WrongModules => Code::CfgFault,
        FaultKind::DuplicateAddress => Code::DuplicateAddress,
        FaultKind::Noise | FaultKind::BitError => Code::DamagedFrames,
        FaultKind::SlowReply => Code::SlowReply,
        FaultKind::LostToken => Code::LostToken,
        FaultKind::Clear => Code::MasterClear,
        FaultKind::Diagnosis => Code::ExtDiag,
        FaultKind::Alarm => Code::Alarm,
        other => panic!("{other:?} has no finding"),
    }
}

/// Returns what must be found, and what is.
fn trial(seed: u64, kind: Option<FaultKind>) -> (Option<(Code, Option<u8>)>, Vec<Finding>) {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed.to_le_bytes(); 4].concat());
    // Couplers to PA may take any time at two of the rates, so no reply is slow there.
    let has_limit = |baud: &Baud| kind != Some(FaultKind::SlowReply) || ![45_450, 93_750].contains(&baud.get());
    let mut draft = network(&mut random, &Baud::STANDARD.into_iter().filter(has_limit).collect::<Vec<_>>());
    let victim = random.random_range(0..draft.slaves.len());
    draft.slaves[victim].ms1 |= kind == Some(FaultKind::Alarm);
    let (baud, rotation) = (draft.baud, Scenario::new(draft.clone()).unwrap().forecast().longest_rotation_bits);
    let time = |rotations: u64| Some(Duration::from_nanos(baud.to_ns(rotations * rotation)));
    draft.slaves.iter_mut().for_each(|slave| slave.watchdog = time(20).max(Some(Duration::from_millis(10))));
    let truth = kind.map(|kind| {
        let station = if kind.suits_slave() { Some(draft.slaves[victim].address) } else { draft.slaves[victim].master };
        let mut fault =
            Fault::new(kind, station.filter(|_| !kind.suits_slave() || !kind.suits_bus() || random.random()));
        (fault.at, fault.duration) = (time(ROTATIONS + random.random_range(0..20)), time(random.random_range(30..200)));
        match kind {
            FaultKind::Noise => fault.rate = Some(random.random_range(0.1..0.2)),
            FaultKind::BitError => (fault.every, fault.duration) = (time(20).max(Some(Duration::from_millis(1))), None),
            // Half of them come after the slot time.
            FaultKind::SlowReply if random.random() => {
                fault.reply_bits = Some(
                    Scenario::new(draft.clone()).unwrap().forecast().slot_bits as u16 + random.random_range(1..30),
                );
            }
            _ => {}
        }
        let truth = (expected(kind), fault.station);
        draft.faults.push(fault);
        truth
    });
    let scenario = Scenario::new(draft).unwrap();
    (truth, examine(&scenario, 2 * ROTATIONS * rotation).findings(&scenario.description()))
}

/// `PLANTED_NETWORKS` asks for more of them.
#[test]
fn the_findings_name_each_planted_fault_and_its_station_and_leave_healthy_buses_alone() {
    let count = std::env::var("PLANTED_NETWORKS").map_or(NETWORKS, |count| count.parse().unwrap());
    let (mut tally, mut misses) = (BTreeMap::new(), Vec::new());
    for seed in 0..count {
        let kind = FaultKind::ALL.get(seed as usize % 15).copied();
        let (truth, findings) = trial(seed, kind);
        let found: Vec<_> = findings.iter().map(|finding| (finding.code, finding.station, finding.severity)).collect();
        let is_right = match truth {
            Some(truth) => found.iter().any(|&(code, station, _)| (code, station) == truth),
            None => found.iter().all(|&(.., severity)| severity == Severity::Info),
        };
        *tally.entry((kind.map_or("none", FaultKind::code), is_right)).or_insert(0) += 1;
        misses.extend((!is_right).then(|| format!("seed {seed}: {kind:?} {truth:?}, but {found:?}")));
    }
    println!("{tally:?}");
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}
