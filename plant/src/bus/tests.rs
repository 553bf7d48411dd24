use std::path::Path;

use pbscope_decode::files::Description;
use pbscope_decode::record::{Record, RecordSource};
use pbscope_decode::time::Baud;
use pbscope_net::client::Failure;
use pbscope_sim::Scenario;

use super::*;
use crate::tags::Quality::{self, *};

const START: Moment = Moment(4_000_000_000_000_000);
const BUS: &str = "gsd = ['gsd']\n[[bus]]\nname = 'a'\nserver = 'box'\n";

/// A bus at 100,000 bit/s, so that a bit takes 10 µs.
struct Rig {
    plant: Arc<Plant>,
    watch: Watch,
    now: Moment,
}

impl Rig {
    fn new(folder: &Path, config: &str) -> Self {
        let plant = Plant::for_test(folder, &format!("{BUS}{config}"));
        let watch = Watch::new(Arc::clone(&plant), plant.config.buses[0].clone(), "box".into(), START);
        let mut rig = Self { plant, watch, now: START };
        rig.event(Event::DataStarted(Description::new(Baud::new(100_000)).into()));
        rig
    }

    fn event(&mut self, event: Event) {
        self.watch.take(&event, self.now);
    }

    fn record(&mut self, record: Record<'_>) {
        let (before, mut encoded) = (self.now, Vec::new());
        record.encode(&mut encoded);
        self.now.0 += record.gap_bits as i64 * 10;
        self.event(Event::Records(encoded));
        if before.0 / 1_000_000 != self.now.0 / 1_000_000 {
            self.watch.tick(self.now);
        }
    }

    /// An SD2 frame from its addresses, function code and data, 10 ms after the last.
    fn frame(&mut self, head: [u8; 3], data: &[u8]) {
        let (unit, size) = ([&head, data].concat(), 3 + data.len() as u8);
        let sum = unit.iter().fold(0u8, |sum, byte| sum.wrapping_add(*byte));
        self.record(Record::new(1000, &[&[0x68, size, size, 0x68], &*unit, &[sum, 0x16]].concat()));
    }

    fn exchange(&mut self, address: u8, outputs: &[u8], inputs: &[u8]) {
        self.frame([address, 2, 0x4D], outputs);
        self.frame([2, address, 0x08], inputs);
    }

    fn simulate(&mut self, scenario: &Scenario, seconds: i64) {
        let (mut bus, end) = (
            Simulation::new(&scenario.clone().with_baud(Baud::new(100_000).unwrap())),
            self.now.0 + seconds * 1_000_000,
        );
        while self.now.0 < end {
            self.record(bus.next_record().unwrap().unwrap());
        }
    }

    fn wait(&mut self, seconds: u64) {
        self.now = self.now.plus(Duration::from_secs(seconds));
        self.watch.tick(self.now);
    }

    #[track_caller]
    fn read(&self, name: &str) -> Result<f64, Quality> {
        let reading = self.plant.tags.get(&format!("a/{name}")).expect(name).reading;
        reading.value.ok_or(reading.quality)
    }
}

fn tags(keys: &[&str]) -> String {
    keys.iter()
        .enumerate()
        .map(|(at, keys)| format!("[[tag]]\nname = 'a/3/t{at}'\n{}\n", keys.replace(", ", "\n")))
        .collect()
}

#[tokio::test]
async fn each_type_is_read_from_its_place() {
    let cases = [
        ("type = 'f32', byte_order = 'little'", Ok(12.34)),
        ("type = 'u8'", Ok(164.0)),
        ("type = 'i8'", Ok(-92.0)),
        ("type = 'u16', offset = 1", Ok(28_741.0)),
        ("type = 'i16'", Ok(-23_440.0)),
        ("type = 'u32'", Ok(2_758_821_185.0)),
        ("type = 'i32'", Ok(-1_536_146_111.0)),
        ("type = 'bit', bit = 2", Ok(1.0)),
        ("type = 'bit', bit = 3", Ok(0.0)),
        ("type = 'u8', direction = 'output', scale = 0.1, shift = -1", Ok(-0.7)),
        ("type = 'pa', offset = 4", Ok(2.5)),
        ("type = 'f32', offset = 9", Err(DeviceFailure)),
        ("type = 'u16', offset = 12", Err(Misfit)),
        ("type = 'u8', module = 0", Err(Waiting)),
    ];
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), &tags(&cases.map(|(keys, _)| keys)));
    assert_eq!(rig.read("3/t0"), Err(Waiting));
    (0..2).for_each(|_| rig.exchange(3, &[3], &[0xA4, 0x70, 0x45, 0x41, 0x40, 0x20, 0, 0, 0x80, 0x7F, 0xC0, 0, 0]));
    for (at, (keys, expected)) in cases.into_iter().enumerate() {
        assert_eq!(rig.read(&format!("3/t{at}")), expected, "{keys}");
    }
}

#[tokio::test]
async fn a_pa_status_becomes_the_quality() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), &tags(&["type = 'pa'"]));
    for (status, expected) in [(0x80, Good), (0x4F, Uncertain), (0x24, DeviceFailure), (0xC0, Good)] {
        rig.exchange(3, &[0], &[0x40, 0x20, 0, 0, status]);
        assert_eq!(rig.plant.tags.get("a/3/t0").unwrap().reading.quality, expected);
    }
}

#[tokio::test]
async fn a_value_turns_bad_with_its_station_its_bus_and_its_server_and_comes_back() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), &tags(&["type = 'u8'"]));
    let all = |rig: &Rig| ["3/t0", "3/state", "bus/connected"].map(|name| rig.read(name));
    let good = |rig: &mut Rig| {
        (0..60).for_each(|_| rig.exchange(3, &[0], &[7]));
        assert_eq!(all(rig), [Ok(7.0), Ok(5.0), Ok(1.0)]);
    };
    good(&mut rig);
    assert_eq!(rig.read("3/cycle_time"), Ok(20.0));
    (0..3).for_each(|_| rig.frame([3, 2, 0x4D], &[0]));
    assert_eq!(all(&rig), [Err(StationLost), Ok(1.0), Ok(1.0)]);
    good(&mut rig);
    assert_eq!(rig.read("3/lost"), Ok(1.0));
    // Its master asks only another slave.
    (0..220).for_each(|_| rig.exchange(4, &[0], &[0]));
    assert_eq!(rig.read("3/t0"), Err(StationLost));
    good(&mut rig);
    rig.wait(4);
    assert_eq!(all(&rig), [Err(StationLost), Err(StationLost), Ok(1.0)]);
    good(&mut rig);
    rig.event(Event::Interrupted(Failure::Cut));
    assert_eq!(all(&rig), [Err(ServerLost), Err(ServerLost), Ok(0.0)]);
    rig.event(Event::Resumed);
    good(&mut rig);
}

#[tokio::test]
async fn the_servers_clock_dates_a_value_only_if_it_is_near_ours() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), &tags(&["type = 'u8'"]));
    for (ahead_seconds, expected_us) in [(3, 3_010_000), (-86_400 * 365, 20_000), (9, 9_010_000)] {
        rig.now = rig.now.plus(Duration::from_secs(100));
        let (start, time) = (rig.now, Moment(rig.now.0 + ahead_seconds * 1_000_000).utc().fixed_offset());
        rig.event(Event::Clock { baud: Baud::new(100_000), time });
        rig.exchange(3, &[0], &[7]);
        assert_eq!(rig.plant.tags.get("a/3/t0").unwrap().reading.time.0 - start.0, expected_us);
    }
}

#[tokio::test]
async fn modules_from_the_configuration_place_the_values_of_a_bus_that_is_running_already() {
    let station = "[[bus.station]]\naddress = 3\ngsd = 'drive.gsd'\nmodules = ['PPO 3', 'PPO 1']\nmodule_tags = true\n";
    let defined = tags(&["type = 'u16', module = 'ppo 1', offset = 2", "type = 'u32', module = 0, offset = 2"]);
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), &format!("{station}{defined}"));
    let data: Vec<u8> = (0..16).collect();
    (0..2).for_each(|_| rig.exchange(3, &[1; 16], &data));
    let names = ["3/t0", "3/t1", "3/m0_in2", "3/m1_in10", "3/m1_out0"];
    assert_eq!(names.map(|name| rig.read(name)), [Ok(1543.0), Err(Misfit), Ok(515.0), Ok(3599.0), Ok(257.0)]);
    rig.exchange(3, &[1; 16], &data[..12]);
    assert_eq!(rig.read("3/t0"), Err(Misfit));
}

#[tokio::test]
async fn pa_values_are_found_and_are_still_known_after_a_restart() {
    let scenario = "version = 1\nbaud = 93750\n[[master]]\naddress = 1\n[[master]]\naddress = 2\nclass = 2\nreads = [9]\n\
        [[slave]]\naddress = 9\npa = 'pressure'";
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), "");
    rig.simulate(&Scenario::parse(scenario, Path::new("pa.toml")).unwrap(), 15);
    assert!((2.0..4.0).contains(&rig.read("9/m0_OUT").unwrap()));
    drop(rig);
    let mut rig = Rig::new(folder.path(), "");
    rig.exchange(9, &[0], &[0x40, 0x20, 0, 0, 0x80]);
    assert_eq!((rig.read("9/m0_OUT"), &*rig.plant.tags.get("a/9/m0_OUT").unwrap().info.unit), (Ok(2.5), "bar"));
}

#[tokio::test]
async fn a_finding_needs_a_new_acknowledgement_only_if_it_comes_back_after_a_quiet_minute() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), "");
    let lost = |rig: &Rig| {
        rig.plant.findings.list(Some("a")).into_iter().find(|entry| entry.record.code == "station_lost").unwrap()
    };
    let drop_out_after = |rig: &mut Rig, seconds: usize| {
        (0..seconds * 50).for_each(|_| rig.exchange(3, &[0], &[7]));
        let time = rig.now;
        (0..3).for_each(|_| rig.frame([3, 2, 0x4D], &[0]));
        (0..100).for_each(|_| rig.exchange(3, &[0], &[7]));
        let entry = lost(rig);
        assert!(entry.record.last.since(time) < Duration::from_millis(50) && entry.record.last > time);
        (entry.record.count, entry.is_open())
    };
    assert_eq!(drop_out_after(&mut rig, 1), (1, true));
    rig.plant.findings.acknowledge(&lost(&rig).record.id, "shift", rig.now).unwrap();
    assert_eq!(drop_out_after(&mut rig, 20), (2, false));
    assert_eq!(drop_out_after(&mut rig, 70), (3, true));
    rig.event(Event::Closed(None));
    assert!(!lost(&rig).is_current);
}

#[tokio::test]
async fn a_cause_leads_while_it_holds_and_after_that_until_it_is_acknowledged() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::new(folder.path(), "");
    let first_cause = |rig: &Rig| {
        let view = rig.plant.buses.lock()["a"].clone();
        view.first_cause(&rig.plant.findings).cloned()
    };
    for _ in 0..100 {
        rig.exchange(3, &[0], &[7]);
    }
    assert!(first_cause(&rig).is_none());

    for _ in 0..200 {
        rig.frame([3, 2, 0x4D], &[0]);
    }
    let standing = first_cause(&rig).unwrap();
    assert_eq!(standing.id(), "station_failed.3");
    for id in &standing.findings {
        rig.plant.findings.acknowledge(id, "shift", rig.now).unwrap();
    }
    assert!(first_cause(&rig).is_some(), "an acknowledgement fixes nothing");

    for _ in 0..100 {
        rig.exchange(3, &[0], &[7]);
    }
    assert!(first_cause(&rig).is_none());
}
