use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::running::{Running, serve, wait_for_bytes};
use crate::{PROGRAM, prepared, run, stats};

/// The frames in each recording of a folder, which must all open without a notice of a flaw.
fn whole(folder: &Path) -> Vec<u64> {
    let mut names: Vec<_> =
        fs::read_dir(folder).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    let frames = names.iter().filter(|name| name.ends_with(".rcd")).map(|name| {
        let (status, _, notices) = run(folder, &format!("stats {name}"));
        assert!(status == 0 && !notices.contains("cut short") && !notices.contains("states"), "{name}: {notices}");
        stats(folder, name)["frames"].as_u64().unwrap()
    });
    frames.collect()
}

/// The program on a disk that takes at most 20 blocks of any file.
fn cramped(folder: &Path, words: &str) -> Running {
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"trap "" XFSZ; ulimit -f 20; exec "$0" "$@""#, PROGRAM]);
    Running::spawn(prepared(shell, folder, words))
}

#[test]
fn a_server_that_is_killed_while_it_records_loses_nothing_and_goes_on() {
    let folder = tempfile::tempdir().unwrap();
    let ring = folder.path().join("ring");
    let (server, _) = serve(folder.path(), "--simulate demo --record ring");
    wait_for_bytes(&ring, 2000);
    drop(server);
    let kept = whole(&ring);
    assert!(kept.len() == 1 && kept[0] > 50);

    let (mut server, address) = serve(folder.path(), "--simulate demo --record ring --log server.log");
    crate::running::wait_until(|| run(folder.path(), &format!("recordings {address}")).1.contains("still recording"));
    let listing: Value =
        serde_json::from_str(&run(folder.path(), &format!("recordings {address} --format json")).1).unwrap();
    assert_eq!(
        (&listing["recordings"][0]["growing"], &listing["recordings"][1]["growing"]),
        (&false.into(), &true.into())
    );
    assert_eq!(run(folder.path(), &format!("download {address} --all -o office")).0, 0);
    assert_eq!(whole(&folder.path().join("office"))[0], kept[0]);

    assert_eq!(server.stop("TERM"), 0);
    let log = fs::read_to_string(folder.path().join("server.log")).unwrap();
    assert!(
        log.contains(&format!(" frames written to ring/{}", listing["recordings"][1]["name"].as_str().unwrap())),
        "{log}"
    );
    assert!(log.ends_with("Stopped in good order.\n") && whole(&ring).len() == 2);
}

#[test]
fn a_disk_that_takes_no_more_ends_a_capture_whole_and_only_pauses_a_server() {
    let folder = tempfile::tempdir().unwrap();
    let mut server = cramped(folder.path(), "serve --listen 0 --simulate demo --speed 5 --record ring");
    let mut capture = cramped(folder.path(), &format!("capture {} -o full.rcd", server.address()));
    assert_eq!(capture.status(), 1);
    capture.said("Cannot write full.bin: the file has reached the largest size");
    assert!(whole(folder.path())[0] > 100);

    server.said("the largest size that the system allows. The recording is paused");
    server.said("The recording goes on");
    assert_eq!(server.stop("TERM"), 0);
    assert!(whole(&folder.path().join("ring")).len() >= 2);
}

#[test]
fn beyond_loopback_a_client_confirms_the_certificate_once_and_needs_the_key() {
    let (home, office) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let start = || Running::start(home.path(), "serve --listen 0.0.0.0:0 --simulate demo --speed max --state state");
    let mut server = start();
    let (address, line) = (server.address(), server.said("fingerprint"));
    let fingerprint = line.rsplit(' ').next().unwrap();
    assert!(start().said("fingerprint").ends_with(fingerprint), "it is made only once");
    let key = fs::read_to_string(home.path().join("state/access-key")).unwrap();
    fs::write(office.path().join("right"), format!("\u{feff}{}\r\n", key.trim())).unwrap();
    fs::write(office.path().join("wrong"), key.trim().to_owned() + "x").unwrap();
    let capture = |flags: &str| run(office.path(), format!("capture {address} -o out.rcd --count 50 {flags}").trim());
    for (flags, status, wanted) in [
        ("", 1, fingerprint),
        (&format!("--fingerprint {} --key-file right", "0".repeat(64)), 1, "another certificate"),
        (&format!("--fingerprint {fingerprint}"), 1, "needs its access key"),
        ("--key-file wrong", 1, "the access key is wrong"),
        ("--key-file right", 0, "50 frames written"),
    ] {
        let (got, _, message) = capture(flags);
        assert!(got == status && message.contains(wanted) && !message.contains(key.trim()), "{flags}: {message}");
    }
    server.said("the access key is wrong");
    assert!(!(server.log.clone() + &fs::read_to_string(office.path().join("out.rcd")).unwrap()).contains(key.trim()));
}

#[test]
fn a_configuration_file_holds_the_flags_and_a_mistake_names_its_line() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("etc")).unwrap();
    let example = include_str!("../../../assets/systemd/server.toml").replace("/var/lib/pbscope/", "");
    let write = |text: &str| fs::write(folder.path().join("etc/server.toml"), text).unwrap();
    write(&example.replace('\n', "\r\n"));
    let (mut server, address) = serve(folder.path(), "--config etc/server.toml --simulate demo --speed max --after 7");
    server.said("frames written to etc/recordings/bus-000001-");
    assert!(run(folder.path(), &format!("recordings {address}")).1.contains("station lost"));

    for (text, wanted) in [
        ("simulate = \"demo\"\nkey = \"open sesame\"", "line 2: there is no key “key”"),
        ("\nring_size = \"big\"", "line 2: invalid value 'big'"),
        ("tls = \"yes\"", "line 1: tls must be true or false"),
        ("listen = ", "line 1: "),
        ("version = 2", "has version 2"),
        ("simulate = \"demo\"\nreplay = \"x\"", "cannot be used with"),
        ("", "Say what to serve"),
    ] {
        write(text);
        let (status, _, message) = run(folder.path(), "serve --config etc/server.toml");
        assert!(status == 2 && message.contains(wanted) && !message.contains("sesame"), "{message}");
    }
}
