use std::io::Read;

use serde_json::{Value, json};

use crate::{command, folder_with_records, run, stats};

#[test]
fn json_frames_have_the_documented_keys() {
    let folder = folder_with_records();
    let (status, out, _) = run(folder.path(), "frames three.bin --baud 1.5M --format json --details");
    let frames: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let pick = |frame: &Value| {
        json!(
            ["no", "time_ns", "hex", "format", "sa", "da", "ssap", "dsap", "fc", "kind", "error", "retry"]
                .map(|key| frame.get(key).unwrap())
        )
    };
    assert_eq!(status, 0);
    assert_eq!(
        pick(&frames[0]),
        json!([1, 0, "6804046808027d41c816", "sd2", 2, 8, null, null, 125, "data_exchange.req", null, false])
    );
    assert_eq!(pick(&frames[1]), json!([2, 100_000, "e5", "ack", 8, 2, null, null, null, "ack", null, false]));
    assert_eq!(
        pick(&frames[2]),
        json!([3, 132_000, "dc8202", "token", null, null, null, null, null, "damaged", "token_address", false])
    );
    assert_eq!(
        (&frames[0]["fields"]["dx.output"], &frames[0]["fields"]["fc.function"]),
        (&json!([65]), &json!("srd_high"))
    );
}

#[test]
fn text_and_csv_show_the_same_frames() {
    let folder = folder_with_records();
    let (_, text, notices) = run(folder.path(), "frames three.bin --details");
    assert!(text.contains("Output 0: 0100 0001  0x41   65  'A'") && text.contains("token with address 130"), "{text}");
    assert!(notices.contains("--baud"));
    let (_, csv, _) = run(folder.path(), "frames three.bin --format csv");
    assert_eq!(csv.lines().nth(2), Some("2,,150,E5,ack,8,2,,,,ack,,false,1"));
}

#[test]
fn a_simulated_bus_gives_its_stations_by_name() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run(folder.path(), "simulate demo -o bus.rcd --frames 3000").0, 0);
    let report = stats(folder.path(), "bus.rcd");
    assert_eq!(
        (&report["frames"], &report["baud"], report["stations"].as_array().unwrap().len()),
        (&json!(3000), &json!(187_500), 14)
    );
    let drive = &report["stations"][3];
    assert_eq!(
        json!([drive["address"], drive["state"], drive["ident"], drive["inputs"]]),
        json!([4, "data_exchange", 0x7002, 4])
    );
    assert!(run(folder.path(), "stats bus.rcd").1.contains("Conveyor drive"));

    run(folder.path(), "simulate demo -o bus.rcd --duration 0,5s");
    let duration_ns = stats(folder.path(), "bus.rcd")["duration_ns"].as_u64().unwrap();
    assert!((498_000_000..502_000_000).contains(&duration_ns));
}

#[test]
fn the_exit_status_tells_a_failure_from_a_wrong_call() {
    let folder = folder_with_records();
    let (status, out, message) = run(folder.path(), "stats missing.rcd");
    assert_eq!(
        (status, out.as_str(), message.trim()),
        (1, "", "error: Cannot read missing.rcd: there is no such file or folder.")
    );
    for words in ["stats", "stats three.bin --baud 500", "simulate demo -o x.rcd", "serve --replay three.bin"] {
        assert_eq!(run(folder.path(), words).0, 2, "{words}");
    }
}

#[test]
fn a_closed_pipe_is_no_fuss() {
    let folder = folder_with_records();
    std::fs::write(folder.path().join("long.bin"), crate::RECORDS.repeat(50_000)).unwrap();
    let mut child = command(folder.path(), "frames long.bin --baud 9600").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let done = child.wait_with_output().unwrap();
    assert_eq!((done.status.code(), done.stderr), (Some(0), vec![]));
}

#[test]
fn a_filter_keeps_the_numbers_and_a_mistake_is_pointed_at() {
    let folder = folder_with_records();
    let (_, out, _) = run(folder.path(), "frames three.bin --format json --filter error||kind==ack");
    assert_eq!(
        out.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()["no"].clone()).collect::<Vec<_>>(),
        [2, 3]
    );
    let (status, _, message) = run(folder.path(), "frames three.bin --baud 9600 --filter retry||dasp==61");
    assert_eq!(
        (status, message.as_str()),
        (2, "error: In the filter: There is no field “dasp”. Did you mean dsap?\n  retry||dasp==61\n         ^^^^\n")
    );
}

#[test]
fn stats_prints_each_stations_counters() {
    let examples = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/recordings");
    let drive = &stats(&examples, "loose-plug.rcd")["stations"][2];
    assert_eq!(json!([drive["name"], drive["counters"]["lost"], drive["counters"]["retries"]]), json!(["Drive", 1, 1]));
    assert_eq!(drive["reply_ns"]["max"], 58_667, "11 bit times at 187.5 kbit/s");
    assert!(run(&examples, "stats loose-plug.rcd").1.contains("First contacts"));
}

#[test]
fn the_field_reference_is_that_of_the_registry() {
    let (_, reference, _) = run(std::path::Path::new("."), "fields");
    assert!(
        reference == include_str!("../../../docs/fields.md"),
        "run: cargo run -p pbscope-cli -- --lang en fields > docs/fields.md"
    );
}
