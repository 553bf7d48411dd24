//! Files as users have stored them. Nothing in `tests/data` ever changes; a new format version adds a file.

use std::path::{Path, PathBuf};

use pbscope_decode::analysis::{Code, State};
use pbscope_decode::files::Recording;
use pbscope_decode::protocol::FrameNo;
use pbscope_decode::record::Flags;
use pbscope_decode::time::{Baud, Clock, Span};
use pbscope_sim::Scenario;

fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("data").join(name)
}

#[test]
fn a_recording_of_version_1_opens_whole() {
    let (recording, mut frames) = (Recording::open(&data("recording-1.rcd")).unwrap(), Vec::new());
    let notices =
        recording.for_each_frame(|frame| frames.push((frame.time_bits(), frame.flags(), frame.kind().to_string())));
    assert_eq!((notices.unwrap(), &recording.notices), (vec![], &vec!["notice-excerpt".into()]));
    let wanted = [
        (0, Flags::NONE, "token"),
        (70, Flags::ESTIMATED_TIME, "fdl_status.req"),
        (400, Flags::LOST_BEFORE | Flags::TRIGGER, "fdl_status.res"),
        (65_936, Flags::LINE_ERROR, "damaged"),
    ];
    assert_eq!(frames, wanted.map(|(time, flags, kind)| (time, flags, kind.to_owned())));
    let description = &recording.description;
    assert_eq!([0, 400].map(|bits| description.timebase.baud_at(bits)), [187_500, 1_500_000].map(Baud::new));
    assert_eq!(
        (description.start.unwrap().to_rfc3339(), description.dropped_frames),
        ("2026-03-01T08:00:00+01:00".into(), 12)
    );
    assert_eq!((&*description.names[&5], &*description.bookmarks[&FrameNo(2)]), ("Drive", "the retry"));
    assert_eq!((description.devices[&5].file.as_deref(), description.excerpt), (Some("drive.gsd"), true));
    let rest = format!("{:?} {:?}", description.selection, description.server);
    assert!(["addr == 5", "station lost", "1000", "5555"].iter().all(|part| rest.contains(part)), "{rest}");
}

#[test]
fn a_recording_of_version_2_keeps_its_clock() {
    let timebase = Recording::open(&data("recording-2.rcd")).unwrap().description.timebase;
    assert_eq!((timebase.clock(), timebase.at(70)), (Clock::TenNanoseconds, Span::Ns(700)));
}

#[test]
fn a_scenario_of_version_1_runs() {
    let scenario = Scenario::open(&data("scenario-1.toml")).unwrap();
    let examination = crate::simulated_bus::examine(&scenario, 500_000);
    let states: Vec<_> = examination.statistics().stations().map(|station| (station.address, station.state)).collect();
    use State::{DataExchange, InRing};
    assert_eq!(states, [(1, InRing), (2, InRing), (3, DataExchange), (4, DataExchange), (6, DataExchange)]);
    let findings: Vec<_> = examination.findings(&scenario.description()).iter().map(|finding| finding.code).collect();
    assert_eq!((findings, examination.has_records(4)), (vec![Code::ExtDiag, Code::Alarm], true));
}
