//! Plants a fault, and says what must be found.

use std::time::Duration;

use pbscope_decode::analysis::{Cause, CauseCode, Code};
use pbscope_sim::Scenario;
use pbscope_sim::draft::{Draft, Fault, FaultKind, Segment};
use proptest::prelude::RngExt;
use proptest::test_runner::TestRng;

#[derive(Debug)]
pub(super) struct Truth {
    pub(super) finding: Code,
    pub(super) station: Option<u8>,
    /// One of these is right. Empty for something that is only worth knowing.
    pub(super) causes: Vec<CauseCode>,
    /// The stations that the cause must name; `None` if the frames cannot tell them.
    stations: Option<Vec<u8>>,
    /// A cause that may be given, but need not.
    tolerated: Option<CauseCode>,
}

impl Truth {
    fn new(finding: Code, cause: CauseCode, station: Option<u8>) -> Self {
        let stations = Some(station.into_iter().collect());
        Self { finding, station, causes: vec![cause], stations, tolerated: None }
    }

    pub(super) fn fits(&self, cause: &Cause) -> bool {
        let has_code = self.causes.contains(&cause.code) || self.tolerated == Some(cause.code);
        has_code && self.stations.as_ref().is_none_or(|stations| *stations == cause.stations)
    }
}

pub(super) struct Planter {
    pub(super) draft: Draft,
    pub(super) random: TestRng,
    pub(super) rotation_bits: u64,
    /// No slave is hit twice.
    pub(super) next_victim: usize,
}

impl Planter {
    pub(super) fn time(&self, rotations: u64) -> Duration {
        Duration::from_nanos(self.draft.baud.to_ns(rotations * self.rotation_bits))
    }

    fn take_victim(&mut self) -> usize {
        self.next_victim += 1;
        (self.next_victim - 1) % self.draft.slaves.len()
    }

    /// The fault starts soon after so many rotations.
    pub(super) fn plant(&mut self, kind: FaultKind, start: u64) -> Truth {
        let victim = self.take_victim();
        let slave = Some(self.draft.slaves[victim].address);
        let master = self.draft.slaves[victim].master;
        let is_for_the_bus = kind.suits_slave() && kind.suits_bus() && self.random.random();
        let station = match kind {
            _ if is_for_the_bus || kind == FaultKind::SegmentCut => None,
            _ if kind.suits_slave() => slave,
            _ => master,
        };
        let mut fault = Fault::new(kind, station);
        let delay = self.random.random_range(0..20);
        let length = self.random.random_range(60..200);
        fault.at = Some(self.time(start + delay));
        fault.duration = Some(self.time(length));
        let at_station = |finding, cause| Truth::new(finding, cause, station);
        let truth = match kind {
            FaultKind::Unplug | FaultKind::Dropout => at_station(Code::StationLost, CauseCode::StationFailed),
            FaultKind::WrongIdent => at_station(Code::PrmFault, CauseCode::WrongDevice),
            FaultKind::WrongModules => at_station(Code::CfgFault, CauseCode::WrongModules),
            FaultKind::DuplicateAddress => self.twin(&mut fault, victim),
            FaultKind::Noise => {
                fault.rate = Some(self.random.random_range(0.1..0.2));
                let cause = if is_for_the_bus { CauseCode::LineDamage } else { CauseCode::LocalDamage };
                at_station(Code::DamagedFrames, cause)
            }
            FaultKind::BitError => {
                fault.every = Some(self.time(20).max(Duration::from_millis(1)));
                fault.duration = None;
                // Each of the few errors hits the first frame of its moment, which can be the same station's.
                let causes = vec![CauseCode::LineDamage, CauseCode::LocalDamage];
                Truth { causes, stations: None, ..at_station(Code::DamagedFrames, CauseCode::LineDamage) }
            }
            FaultKind::SlowReply => self.slow_reply(&mut fault),
            FaultKind::LostToken => at_station(Code::LostToken, CauseCode::TokenConflict),
            FaultKind::Clear => at_station(Code::MasterClear, CauseCode::MasterStopped),
            FaultKind::Diagnosis => at_station(Code::ExtDiag, CauseCode::DeviceFault),
            FaultKind::Alarm => Truth { causes: Vec::new(), ..at_station(Code::Alarm, CauseCode::DeviceFault) },
            FaultKind::SegmentCut => self.segment(victim),
            FaultKind::Terminator if is_for_the_bus => at_station(Code::DamagedFrames, CauseCode::LineDamage),
            FaultKind::Terminator => {
                self.draft.faults.push(Fault::new(kind, station));
                fault.kind = FaultKind::Dropout;
                at_station(Code::StationLost, CauseCode::UnpoweredTerminator)
            }
            other => panic!("{other:?} has no truth"),
        };
        self.draft.faults.push(fault);
        truth
    }

    /// Half of the second devices answer a little later than the first.
    fn twin(&mut self, fault: &mut Fault, victim: usize) -> Truth {
        if self.random.random() {
            let delay = self.random.random_range(1..10);
            fault.reply_bits = self.draft.slaves[victim].reply_bits.map(|bits| bits + delay);
        }
        Truth::new(Code::DuplicateAddress, CauseCode::DuplicateAddress, fault.station)
    }

    /// Half of the slow replies come after the slot time. The others do no harm.
    fn slow_reply(&mut self, fault: &mut Fault) -> Truth {
        let truth = Truth::new(Code::SlowReply, CauseCode::SlotTime, fault.station);
        if self.random.random() {
            return Truth { causes: Vec::new(), tolerated: Some(CauseCode::SlotTime), ..truth };
        }
        let slot_bits = Scenario::new(self.draft.clone()).unwrap().forecast().slot_bits as u16;
        fault.reply_bits = Some(slot_bits + self.random.random_range(1..30));
        truth
    }

    /// Puts this slave and one to three more behind a repeater.
    fn segment(&mut self, victim: usize) -> Truth {
        let mut segment = Segment::default();
        segment.repeater_to = Some(1);
        self.draft.segments.push(segment);
        let mut behind = vec![victim];
        for _ in 0..self.random.random_range(1..4) {
            behind.push(self.take_victim());
        }
        let mut stations = Vec::new();
        for index in behind {
            self.draft.slaves[index].segment = 2;
            stations.push(self.draft.slaves[index].address);
        }
        let truth = Truth::new(Code::StationLost, CauseCode::SharedPath, Some(stations[0]));
        stations.sort_unstable();
        Truth { stations: Some(stations), ..truth }
    }
}
