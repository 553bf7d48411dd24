use std::fs;
use std::path::Path;

use crate::running::{Running, serve, wait_for_bytes};
use crate::{RECORDS, folder_with_records, run, stats};

/// A capture of the demo that has frames on the disk.
fn capturing(folder: &Path) -> (Running, Running) {
    let (server, address) = serve(folder, "--simulate demo");
    let capture = Running::start(folder, &format!("capture {address} -o live.rcd --timeout 60s"));
    wait_for_bytes(folder, 1000);
    (server, capture)
}

#[test]
fn a_replay_is_captured_byte_for_byte() {
    let folder = folder_with_records();
    let (_server, address) = serve(folder.path(), "--replay three.bin --baud 9600");
    assert_eq!(run(folder.path(), &format!("capture {address} -o copy.rcd")).0, 0);
    assert_eq!(fs::read(folder.path().join("copy.bin")).unwrap(), RECORDS);
    assert_eq!(stats(folder.path(), "copy.rcd")["baud"], 9600);
}

#[test]
fn a_capture_sets_the_rate_and_takes_its_count() {
    let folder = tempfile::tempdir().unwrap();
    let (_server, address) = serve(folder.path(), "--simulate demo --speed max");
    assert_eq!(run(folder.path(), &format!("capture {address} -o fast.rcd --baud 12M --count 777")).0, 0);
    let report = stats(folder.path(), "fast.rcd");
    assert_eq!((report["baud"].as_u64(), report["frames"].as_u64()), (Some(12_000_000), Some(777)));
}

#[test]
fn a_refused_capture_leaves_the_old_recording_alone() {
    let folder = folder_with_records();
    let (_, address) = serve(folder.path(), "--simulate demo");
    let (status, _, message) = run(folder.path(), &format!("capture {address} -o three.rcd"));
    assert!(status == 1 && message.contains("refused"), "{message}");
    assert_eq!(fs::read(folder.path().join("three.bin")).unwrap(), RECORDS);
}

#[test]
fn a_killed_server_fails_the_capture_and_keeps_its_frames_and_the_old_ones() {
    let folder = tempfile::tempdir().unwrap();
    run(folder.path(), "simulate demo -o live.rcd --frames 7");
    let (server, mut capture) = capturing(folder.path());
    drop(server);
    assert_eq!(capture.status(), 1);
    capture.said("was cut");
    assert!(stats(folder.path(), "live.rcd")["frames"].as_u64() > Some(40));
    assert_eq!(stats(folder.path(), "live.previous.rcd")["frames"], 7);
}

#[test]
fn a_killed_capture_opens_whole() {
    let folder = tempfile::tempdir().unwrap();
    let (mut server, capture) = capturing(folder.path());
    drop(capture);
    server.said("the connection was cut");
    let report = stats(folder.path(), "live.rcd");
    assert!(report["frames"].as_u64() > Some(40) && report["baud"] == 187_500);
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_a_capture_and_a_server_cleanly() {
    let folder = tempfile::tempdir().unwrap();
    let (server, capture) = capturing(folder.path());
    for mut program in [capture, server] {
        assert_eq!(program.stop("INT"), 0);
    }
    assert!(fs::read_to_string(folder.path().join("live.rcd")).unwrap().contains("<FrameCount>"));
}

#[test]
fn a_triggered_capture_stores_its_filter_and_trigger_and_says_that_frames_were_left_out() {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(
        concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/scenarios/loose-plug.toml"),
        folder.path().join("plug.toml"),
    )
    .unwrap();
    let (_server, address) = serve(folder.path(), "--simulate plug.toml --speed max");
    let words = format!("capture {address} -o lost.rcd --filter addr==5 --trigger station_lost --before 20 --after 3");
    assert_eq!(run(folder.path(), &words).0, 0);
    let report = stats(folder.path(), "lost.rcd");
    assert_eq!(
        (&report["frames"], &report["capture_filter"], &report["frames_left_out"]),
        (&24.into(), &"addr==5".into(), &true.into())
    );
    assert_eq!(
        report["trigger"],
        serde_json::json!({"condition": "station_lost", "before": 20, "after": 3, "rearm": false})
    );
    assert!(run(folder.path(), "stats lost.rcd").1.contains("Frames were left out"));
    let marked = run(folder.path(), "frames lost.rcd --filter capture.trigger --format json").1;
    assert!(marked.starts_with(r#"{"no":21,"#) && marked.lines().count() == 1, "{marked}");

    let (status, _, message) = run(folder.path(), &format!("capture {address} -o x.rcd --trigger station_gone"));
    assert!(status == 2 && message.contains("station lost"), "{message}");
}

#[test]
fn a_capture_into_a_ring_keeps_its_size() {
    let folder = tempfile::tempdir().unwrap();
    let (_server, address) = serve(folder.path(), "--simulate demo --speed max");
    assert_eq!(run(folder.path(), &format!("capture {address} -o ring/line.rcd --count 20000 --ring-size 60kB")).0, 0);
    let sizes: Vec<_> =
        fs::read_dir(folder.path().join("ring")).unwrap().map(|file| file.unwrap().metadata().unwrap().len()).collect();
    assert!(sizes.len() > 10 && (40_000..=60_000).contains(&sizes.iter().sum::<u64>()), "{sizes:?}");
}

#[cfg(unix)]
#[test]
fn a_capture_that_may_reconnect_outlives_its_server() {
    let folder = tempfile::tempdir().unwrap();
    let (server, address) = serve(folder.path(), "--simulate demo");
    let mut capture =
        Running::start(folder.path(), &format!("capture {address} -o live.rcd --reconnect --timeout 60s"));
    wait_for_bytes(folder.path(), 1000);
    drop(server);
    capture.said("Trying to connect again");
    let before = fs::metadata(folder.path().join("live.bin")).unwrap().len();
    let _again = Running::start(folder.path(), &format!("serve --listen {address} --simulate demo"));
    wait_for_bytes(folder.path(), before + 1000);
    assert_eq!(capture.stop("TERM"), 0);
    assert_eq!(stats(folder.path(), "live.rcd")["gaps"], 1);
}
