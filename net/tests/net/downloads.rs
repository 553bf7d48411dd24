use std::fs;
use std::path::Path;

use pbscope_decode::files::Selection;
use pbscope_decode::record::records;
use pbscope_net::client::{DownloadError, Failure, download, list_recordings};
use pbscope_net::recorder::RingPlan;

use crate::resuming::{flaky, persistent};
use crate::support::*;

/// A server with one recording of 700,000 bytes, and that recording's name.
fn recorded(folder: &Path) -> (Served, String) {
    let served = Served::start(tokens(1000), options(|options| options.ring = Some(RingPlan::new(folder, "bus"))));
    served.logged("cli-written");
    let listing = list_recordings(&served.endpoint(), &patient(), || true).unwrap();
    let [stored] = listing.recordings.as_slice() else { panic!("{listing:?}") };
    assert_eq!((stored.bytes, stored.frames), (700_000, Some(100_000)));
    (served, stored.name.clone())
}

#[test]
fn each_firing_of_a_servers_trigger_is_a_recording_to_fetch() {
    let (ring, home) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let selection = Selection::new("", crate::selecting::trigger("da == 50", 1, 2, true));
    let plan = Some(RingPlan::new(ring.path(), "bus"));
    let served =
        Served::start(tokens(3), options(|options| (options.ring, options.selection) = (plan, selection.clone())));
    served.logged("bus-000003");
    let listing = list_recordings(&served.endpoint(), &patient(), || true).unwrap();
    assert_eq!(listing.recordings.len(), 3);
    for stored in &listing.recordings {
        let (copy, _) =
            download(&served.endpoint(), &patient(), &stored.name, &home.path().join("copy.rcd"), |_, _| true).unwrap();
        assert_eq!(outline(records(&fs::read(&copy.data_path).unwrap())), "49 50! 51 52");
        assert_eq!((&copy.description.selection, &*stored.trigger), (&selection, "da == 50"));
    }
    assert_eq!((listing.recordings[2].start.unwrap() - listing.recordings[0].start.unwrap()).num_milliseconds(), 200);
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 2);
}

#[test]
fn a_broken_download_goes_on_where_it_stopped() {
    let (ring, home) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let ((served, name), path) = (recorded(ring.path()), home.path().join("copy.rcd"));
    let original = fs::read(ring.path().join(format!("{name}.bin"))).unwrap();
    let broken = download(&flaky(&served, 400_000), &patient(), &name, &path, |_, _| true);
    assert!(matches!(broken, Err(DownloadError::Connection(Failure::Cut))) && !path.exists());
    // No connection here carries the whole, so only resuming gets to the end.
    let mut progress = Vec::new();
    download(&flaky(&served, 400_000), &persistent(), &name, &path, |done, size| {
        progress.extend((size > 0).then_some((done, size)));
        true
    })
    .unwrap();
    assert!(progress[0].0 > 250_000 && progress.is_sorted() && progress.last() == Some(&(700_000, 700_000)));
    assert!(fs::read(home.path().join("copy.bin")).unwrap() == original);
}

#[test]
fn a_spoilt_part_is_fetched_afresh() {
    let (ring, home) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let (served, name) = recorded(ring.path());
    for size in [100_000, 900_000] {
        fs::create_dir(home.path().join(format!("{name}.download"))).unwrap();
        fs::write(home.path().join(format!("{name}.download/{name}.bin")), vec![0; size]).unwrap();
        download(&served.endpoint(), &patient(), &name, &home.path().join("copy.rcd"), |_, _| true).unwrap();
        assert!(
            fs::read(home.path().join("copy.bin")).unwrap()
                == fs::read(ring.path().join(format!("{name}.bin"))).unwrap()
        );
    }
}

#[test]
fn a_client_can_name_only_what_the_server_has_listed_to_it() {
    let home = tempfile::tempdir().unwrap();
    let (ring, secret) = (home.path().join("ring"), home.path().join("secret.bin"));
    let (served, name) = recorded(&ring);
    fs::write(&secret, "secret").unwrap();
    fs::write(ring.join("other.bin"), "secret").unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink(&secret, ring.join("bus-000009-20260301-080000.bin")).unwrap();
    let ask = |list: bool, name: &str| {
        let mut raw = served.raw().greet("<?pbscope files reason?>");
        assert!(!list || raw.ask("<pblist/>", "<pblisted/>").matches("<pbfile ").count() == 1);
        raw.ask(&format!(r#"<pbload name="{name}" offset="699993"/>"#), "</pb")
    };
    assert_eq!(ask(true, &format!("{name}.bin")), r#"<pbdata size="700000"><d>CQP0AdxkAA==</d></pb"#);
    let refusal = r#"<pbclose reason="not-listed"/></pb"#;
    assert_eq!(ask(false, &format!("{name}.bin")), refusal);
    for name in [
        "../secret.bin",
        secret.to_str().unwrap(),
        "other.bin",
        ".bus.lock",
        "bus-000009-20260301-080000.bin",
        &format!("./{name}.bin"),
    ] {
        assert_eq!(ask(true, name), refusal, "{name}");
    }
}

#[test]
fn a_server_without_a_ring_says_so() {
    let served = Served::start(tokens(1), options(|_| {}));
    assert!(matches!(
        list_recordings(&served.endpoint(), &patient(), || true),
        Err(DownloadError::Connection(Failure::NoRecordings))
    ));
}
