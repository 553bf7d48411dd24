use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use pbscope_decode::files::{Description, Recording, parse_time};
use pbscope_decode::record::{Flags, Record, records};
use pbscope_decode::time::{Baud, Span};
use pbscope_net::client::Event;
use pbscope_net::recorder::{Ledger, Ring, RingError, RingPlan};

/// Seven bytes each, and 100 ms apart at 9,600 bit/s.
fn numbered(numbers: std::ops::Range<u32>) -> Event {
    let mut encoded = Vec::new();
    numbers.for_each(|number| Record::new(960, &number.to_le_bytes()[..3]).encode(&mut encoded));
    Event::Records(encoded)
}

fn clock(baud: u32, time: &str) -> Event {
    Event::Clock { baud: Baud::new(baud), time: parse_time(time).unwrap() }
}

fn started(plan: &RingPlan) -> Ring {
    let mut ring = Ring::open(plan.clone()).unwrap();
    ring.take(&Event::DataStarted(Description::new(None).into()), Instant::now());
    ring.take(&clock(9600, "2026-03-01T08:00:00Z"), Instant::now());
    ring
}

fn recordings(folder: &Path) -> Vec<Recording> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<PathBuf> = paths.filter(|path| path.extension().is_some_and(|ending| ending == "rcd")).collect();
    paths.sort();
    paths.iter().map(|path| Recording::open(path).unwrap()).collect()
}

fn numbers(recording: &Recording) -> Vec<u32> {
    let number = |record: Record<'_>| u32::from_le_bytes([record.bytes[0], record.bytes[1], record.bytes[2], 0]);
    records(&fs::read(&recording.data_path).unwrap()).map(number).collect()
}

#[test]
fn the_newest_frames_stay_within_the_size_and_each_file_has_its_date() {
    let folder = tempfile::tempdir().unwrap();
    let mut plan = RingPlan::new(folder.path(), "bus");
    plan.total_bytes = 21_000;
    fs::write(folder.path().join("bus-notes.bin"), [0; 50_000]).unwrap();
    let mut ring = started(&plan);
    for from in (0..10_000).step_by(500) {
        ring.take(&numbered(from..from + 500), Instant::now());
        let used: u64 =
            fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().metadata().unwrap().len()).sum();
        assert!((50_000..=71_000).contains(&used));
    }
    ring.finish().unwrap();
    let kept = recordings(folder.path());
    let all: Vec<_> = kept.iter().flat_map(numbers).collect();
    assert!(all.len() > 2000 && all.iter().copied().eq(10_000 - all.len() as u32..10_000));
    for recording in &kept {
        let since = recording.description.start.unwrap() - parse_time("2026-03-01T08:00:00Z").unwrap();
        assert_eq!(since.num_milliseconds(), i64::from(numbers(recording)[0]) * 100);
        assert_eq!(recording.stated_frames(), Some(numbers(recording).len() as u64));
    }
    assert!(kept.last().unwrap().path().ends_with("bus-000034-20260301-081630.rcd"));
}

#[test]
fn a_file_ends_with_its_time_and_goes_with_its_age_and_numbers_go_on() {
    let folder = tempfile::tempdir().unwrap();
    let mut plan = RingPlan::new(folder.path(), "bus");
    plan.max_age = Some(Duration::from_secs(86_400));
    let (mut ring, now) = (started(&plan), Instant::now());
    for hour in 0..3 {
        ring.take(&numbered(hour..hour + 1), now + Duration::from_secs(3600) * hour);
        ring.tick(now + Duration::from_secs(3600) * (hour + 1));
    }
    assert!(matches!(Ring::open(plan.clone()), Err(RingError::Taken(_))));
    let oldest = fs::File::options().write(true).open(&recordings(folder.path())[0].data_path).unwrap();
    oldest.set_modified(SystemTime::now() - Duration::from_secs(90_000)).unwrap();
    ring.tick(now + Duration::from_secs(4 * 3600));
    drop(ring);
    started(&plan).take(&numbered(3..4), now);
    let kept = recordings(folder.path());
    assert_eq!(kept.iter().map(numbers).collect::<Vec<_>>(), [[1], [2], [3]]);
    assert!(kept[2].path().to_str().unwrap().contains("bus-000004-"));
}

/// The one recording of a ring whose disk fails while these come, and recovers before frames 7 and 8.
fn after_a_failure(home: &Path, meanwhile: &[Event]) -> Recording {
    let folder = home.join("ring");
    let (mut ring, now) = (started(&RingPlan::new(&folder, "bus")), Instant::now());
    fs::rename(&folder, home.join("away")).unwrap();
    fs::write(&folder, "in the way").unwrap();
    meanwhile.iter().for_each(|event| ring.take(event, now));
    fs::remove_file(&folder).unwrap();
    ring.take(&numbered(7..9), now + Duration::from_secs(5));
    ring.finish().unwrap();
    let notices: Vec<_> = ring.take_notices().iter().map(|text| text.id().to_owned()).collect();
    assert_eq!(notices, ["ring-failed", "ring-resumed", "cli-written"]);
    recordings(&folder).remove(0)
}

#[test]
fn a_disk_that_fails_for_a_while_loses_nothing() {
    let home = tempfile::tempdir().unwrap();
    let kept = after_a_failure(home.path(), &[numbered(0..5), numbered(5..7)]);
    assert_eq!((numbers(&kept), kept.description.dropped_frames), ((0..9).collect(), 0));
    assert_eq!(kept.description.start, parse_time("2026-03-01T08:00:00Z"));
}

#[test]
fn a_disk_that_fails_for_long_costs_the_oldest_frames_which_are_counted_and_marked() {
    let (home, mut long) = (tempfile::tempdir().unwrap(), Vec::new());
    Record::new(960, &[0; 255]).encode(&mut long);
    let kept = after_a_failure(home.path(), &[Event::Records(long.repeat(140_000)), numbered(5..7)]);
    assert_eq!((numbers(&kept), kept.description.dropped_frames), (vec![5, 6, 7, 8], 140_000));
    assert_eq!(kept.description.start, parse_time("2026-03-01T11:53:20Z"));
    assert!(Record::split(&fs::read(&kept.data_path).unwrap()).unwrap().0.flags.has(Flags::LOST_BEFORE));
}

#[test]
fn limits_that_cannot_work_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let mut plan = RingPlan::new(folder.path(), "bus");
    (plan.total_bytes, plan.file_bytes) = (100_000, Some(60_000));
    assert!(matches!(Ring::open(plan), Err(RingError::TooSmall(122_000))));
    assert!(matches!(Ring::open(RingPlan::new(folder.path(), "../bus")), Err(RingError::Name(_))));
}

#[test]
fn a_change_of_rate_keeps_the_times_right() {
    let mut ledger = Ledger::new(Description::new(None));
    let events = [
        clock(9600, "2026-03-01T08:00:00Z"),
        numbered(0..11),
        clock(19_200, "2026-03-01T08:00:01.05Z"),
        numbered(0..2),
    ];
    assert_eq!(events.map(|event| ledger.note(&event)), [true, false, true, false]);
    assert_eq!(ledger.description().timebase.at(12 * 960), Span::Ns(1_100_000_000));
}
