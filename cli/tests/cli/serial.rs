use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::Path;
use std::time::Duration;

use pbscope_decode::record::RecordSource;
use pbscope_sim::{Scenario, Simulation};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{InputModes, LocalModes, tcgetattr};
use serde_json::Value;

use crate::running::{Running, serve, wait_for_bytes, wait_until};
use crate::{run, stats};

const POLL: [u8; 6] = [0x10, 5, 2, 0x49, 0x50, 0x16];

/// The bus's end of a pseudo-terminal, which shows in the folder as `adapter`. Dropping it pulls the plug.
struct Wire(File);

impl Wire {
    fn plug_in(folder: &Path) -> Self {
        let end = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&end).and_then(|()| unlockpt(&end)).unwrap();
        std::os::unix::fs::symlink(ptsname(&end, Vec::new()).unwrap().to_str().unwrap(), folder.join("adapter"))
            .unwrap();
        Self(end.into())
    }

    fn pull(self, folder: &Path) {
        fs::remove_file(folder.join("adapter")).unwrap();
    }

    fn rate(&self) -> u32 {
        tcgetattr(&self.0).unwrap().input_speed()
    }

    /// Polls at this rate, which are noise to a port at another, until so many have got through.
    fn poll_at(&mut self, baud: u32, polls: u32) {
        let mut heard = 0;
        wait_until(|| {
            let right = self.rate() == baud;
            self.0.write_all(if right { &POLL } else { &[0; 100] }).unwrap();
            heard += u32::from(right);
            heard == polls
        });
    }
}

fn listed(folder: &Path, file: &str) -> Vec<Value> {
    run(folder, &format!("frames {file} --format json"))
        .1
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn every_frame_arrives_through_a_server_however_it_is_batched_and_nothing_is_sent_back() {
    let folder = tempfile::tempdir().unwrap();
    let mut wire = Wire::plug_in(folder.path());
    let (_server, address) = serve(folder.path(), "--serial adapter --baud 45.45k");
    let settings = tcgetattr(&wire.0).unwrap();
    assert!(wire.rate() == 45_450 && settings.input_modes == InputModes::INPCK | InputModes::PARMRK);
    assert!(!settings.local_modes.contains(LocalModes::ECHO));
    let (status, _, message) = run(folder.path(), "capture --serial adapter -o second.rcd");
    assert!(status == 1 && message.contains("Another program uses adapter"), "{message}");

    let mut bus = Simulation::new(&Scenario::demo().unwrap());
    let mut sent: Vec<_> = (0..3000).map(|_| bus.next_record().unwrap().unwrap().bytes.to_vec()).collect();
    // A terminal would act on these, and PARMRK doubles the first.
    sent.splice(100..100, [POLL.to_vec(), vec![0xFF, 0x00, 0x03, 0x11, 0x13, 0x0D, 0xFF], POLL.to_vec()]);
    let mut capture = Running::start(folder.path(), &format!("capture {address} -o bus.rcd --count {}", sent.len()));
    capture.said("Capturing");
    let (stream, mut sizes) = (sent.concat(), [1, 700, 3, 62, 2, 255, 17].into_iter().cycle());
    let mut rest = stream.as_slice();
    while let Some(batch) = rest.split_off(..sizes.next().unwrap().min(rest.len())).filter(|batch| !batch.is_empty()) {
        wire.0.write_all(batch).unwrap();
        std::thread::sleep(Duration::from_millis(1));
    }
    assert_eq!(capture.status(), 0);
    let hex = |bytes: &Vec<u8>| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    assert!(
        listed(folder.path(), "bus.rcd").iter().map(|frame| frame["hex"].as_str().unwrap()).eq(sent.iter().map(hex))
    );
    let report = stats(folder.path(), "bus.rcd");
    assert!(report["estimated_times"] == true && report["stations"][1]["reply_ns"].is_null());
    rustix::fs::fcntl_setfl(&wire.0, rustix::fs::OFlags::NONBLOCK).unwrap();
    assert_eq!(wire.0.read(&mut [0]).unwrap_err().kind(), std::io::ErrorKind::WouldBlock);
}

#[test]
fn the_rate_is_found_and_followed() {
    let folder = tempfile::tempdir().unwrap();
    let mut wire = Wire::plug_in(folder.path());
    let mut capture = Running::start(folder.path(), "capture --serial adapter -o bus.rcd");
    capture.said("Capturing");
    wire.poll_at(93_750, 30);
    capture.said("The bus runs at 93.75 kbit/s");
    wire.poll_at(12_000_000, 30);
    capture.said("The bus runs at 12 Mbit/s");
    assert_eq!(capture.stop("INT"), 0);
    let report = stats(folder.path(), "bus.rcd");
    assert_eq!(
        (&report["baud"], &report["baud_changes"][0]["baud"], &report["gaps"]),
        (&93_750.into(), &12_000_000.into(), &1.into())
    );
}

#[test]
fn noise_silence_and_an_unplugged_adapter_are_reported_and_outlasted() {
    let folder = tempfile::tempdir().unwrap();
    let (status, _, message) = run(folder.path(), "serve --listen 0 --serial adapter");
    assert!(status == 1 && message.contains("There is no port adapter"), "{message}");
    let (mut server, address) = serve(
        folder.path(),
        "--serial adapter --baud 9600 --wait-for-adapter --record ring --trigger bus_silent --after 0",
    );
    let mut capture = Running::start(folder.path(), &format!("capture {address} -o bus.rcd"));
    capture.said("unplugged");
    for round in 1..=2 {
        let mut wire = Wire::plug_in(folder.path());
        wire.poll_at(9600, 30);
        wait_for_bytes(folder.path(), round * 250);
        if round == 1 {
            (0..150).for_each(|_| {
                wire.0.write_all(&[0x55; 8]).map(|()| std::thread::sleep(Duration::from_millis(10))).unwrap()
            });
            capture.said("try swapping A and B");
            capture.said("Nothing arrives");
            server.said("frames written");
        }
        wire.pull(folder.path());
        capture.said("unplugged");
    }
    server.said("unplugged");
    assert_eq!(capture.stop("INT"), 0);
    assert_eq!(stats(folder.path(), "bus.rcd")["gaps"], 1);
}
