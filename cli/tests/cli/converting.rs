use std::fs;

use serde_json::{Value, json};

use crate::running::serve;
use crate::{RECORDS, folder_with_records, run, stats};

const LOG: &str = "Line 2, Monday\n68 04 04 68 08 02 7D 41 C8 16\nE5\n68 04 04 68 08 02 5D 41 A8 16\nE5\n";

#[test]
fn a_log_without_times_says_what_it_is_and_invents_no_timing() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("post.rcd"), LOG).unwrap();
    let (status, out, notices) = run(folder.path(), "frames post.rcd --format json --skipped --baud 9600");
    let last: Value = serde_json::from_str(out.lines().last().unwrap()).unwrap();
    assert_eq!(
        (status, json!([last["no"], last["sa"], last["time_ns"], last["time_bits"]])),
        (0, json!([4, 8, null, null]))
    );
    assert!(
        notices.contains("Read as a text log, 9.6 kbit/s, 1 line skipped.") && notices.contains("1  Line 2, Monday"),
        "{notices}"
    );
    assert_eq!(run(folder.path(), "convert post.rcd saved.rcd").0, 0);
    for file in ["post.rcd", "saved.rcd"] {
        let report = stats(folder.path(), file);
        let slave = &report["addressed"][0];
        assert_eq!(
            json!([report["duration_ns"], report["load"], slave["cycle_ns"], slave["cycle_bits"]]),
            json!([null, null, null, null])
        );
        assert_eq!(slave["state"], "data_exchange");
    }
    assert_eq!(stats(folder.path(), "post.rcd")["source"]["skipped_lines"], 1);
    assert!(run(folder.path(), "frames saved.rcd --filter time>1s").2.contains("has no times"));
}

#[test]
fn convert_goes_by_the_name_and_never_replaces_its_source() {
    let folder = folder_with_records();
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    for words in ["a.jsonl", "b.CSV --filter kind==ack", "c.txt", "d.out --format pcapng"] {
        assert_eq!(run(folder.path(), &format!("convert three.bin --baud 1.5M {words}")).0, 0, "{words}");
    }
    assert_eq!(read("a.jsonl"), run(folder.path(), "frames three.bin --baud 1.5M --format json").1);
    assert_eq!(read("c.txt"), run(folder.path(), "frames three.bin --baud 1.5M").1);
    assert_eq!(read("a.jsonl"), run(folder.path(), "frames d.out --format json").1);
    assert!(read("b.CSV").lines().count() == 2 && read("b.CSV").contains("\r\n2,100000,150,E5,"));
    for (words, wanted) in [
        ("three.bin three.rcd", "would destroy"),
        ("d.out d.out --format text", "would destroy"),
        ("three.bin x.pcap", ".pcapng"),
    ] {
        let (status, _, message) = run(folder.path(), &format!("convert {words}"));
        assert!(status == 2 && message.contains(wanted), "{message}");
    }
    assert_eq!(fs::read(folder.path().join("three.bin")).unwrap(), RECORDS);
}

#[test]
fn a_recording_opens_under_any_name() {
    let folder = folder_with_records();
    run(folder.path(), "convert three.bin --baud 9600 whole.rcd");
    for (from, to) in [("whole.rcd", "description.bin"), ("three.bin", "records.rcd"), ("three.bin", "records.txt")] {
        fs::copy(folder.path().join(from), folder.path().join(to)).unwrap();
        assert_eq!(stats(folder.path(), to)["frames"], 3, "{to}");
    }
}

#[test]
fn a_server_replays_a_log_at_its_times() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("log"), "10:00:00.000 DC 02 02\n10:00:00.100 DC 02 02\n").unwrap();
    run(folder.path(), "convert log saved.rcd");
    for file in ["log", "saved.rcd"] {
        let (_server, address) = serve(folder.path(), &format!("--replay {file} --baud 9600"));
        run(folder.path(), &format!("capture {address} -o copy.rcd"));
        assert!(
            run(folder.path(), "frames copy.rcd --format json").1.contains(r#""time_ns":100000000,"time_bits":960"#),
            "{file}"
        );
    }
}
