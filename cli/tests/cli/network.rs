use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Child;
use std::time::Duration;

use crate::{RECORDS, command, folder_with_records, run, stats};

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

fn serve(folder: &Path, source: &str) -> (Running, String) {
    let mut server = Running(command(folder, &format!("serve --listen 127.0.0.1:0 {source}")).spawn().unwrap());
    let line = BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
    (server, line.rsplit(' ').next().unwrap().to_owned())
}

/// A capture of the demo that has frames on the disk.
fn capturing(folder: &Path) -> (Running, Running) {
    let (server, address) = serve(folder, "--simulate demo");
    let capture = Running(command(folder, &format!("capture {address} -o live.rcd --timeout 60s")).spawn().unwrap());
    let has_frames = |_: &u32| {
        std::thread::sleep(Duration::from_millis(20));
        ["live.bin", "live.partial.bin"]
            .iter()
            .any(|name| fs::metadata(folder.join(name)).is_ok_and(|file| file.len() > 1000))
    };
    assert!((0..3000).find(has_frames).is_some());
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
    assert_eq!(capture.0.wait().unwrap().code(), Some(1));
    assert!(stats(folder.path(), "live.rcd")["frames"].as_u64() > Some(40));
    assert_eq!(stats(folder.path(), "live.previous.rcd")["frames"], 7);
}

#[test]
fn a_killed_capture_opens_whole() {
    let folder = tempfile::tempdir().unwrap();
    let (_server, capture) = capturing(folder.path());
    drop(capture);
    let report = stats(folder.path(), "live.rcd");
    assert!(report["frames"].as_u64() > Some(40) && report["baud"] == 187_500);
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_a_capture_and_a_server_cleanly() {
    let folder = tempfile::tempdir().unwrap();
    let (server, capture) = capturing(folder.path());
    for mut program in [capture, server] {
        std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", program.0.id())]).status().unwrap();
        assert_eq!(program.0.wait().unwrap().code(), Some(0));
    }
    assert!(fs::read_to_string(folder.path().join("live.rcd")).unwrap().contains("<FrameCount>"));
}

#[test]
fn serving_beyond_loopback_must_be_asked_for() {
    let (status, _, message) = run(Path::new("."), "serve --listen 0.0.0.0:0 --simulate demo");
    assert!(status == 2 && message.contains("--insecure"), "{message}");
}
