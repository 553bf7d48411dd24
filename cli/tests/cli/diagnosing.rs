use std::path::Path;

use serde_json::{Value, json};

use crate::run;
use crate::running::serve;

fn examples() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples"))
}

fn parsed(words: &str) -> Value {
    serde_json::from_str(&run(examples(), words).1).unwrap()
}

#[test]
fn findings_fail_a_script_only_when_it_asks_for_that() {
    let found = parsed("diagnose recordings/loose-plug.rcd --format json");
    let first = &found["findings"][0];
    assert_eq!(
        (&found["severity"], &first["code"], &first["station"], &first["severity"]),
        (&json!("error"), &json!("cfg_fault"), &json!(7), &json!("error"))
    );
    assert_eq!(first["first_frame"], first["frames"][0]);
    for (words, status) in [
        ("recordings/loose-plug.rcd", 0),
        ("recordings/loose-plug.rcd --fail-on error", 1),
        ("logs/pa-transmitter.txt --fail-on error", 0),
        ("logs/pa-transmitter.txt --fail-on warning --format html", 1),
    ] {
        let (got, output, _) = run(examples(), &format!("diagnose {words}"));
        assert!(got == status && output.contains("What to do"), "{words}");
    }
    let folder = tempfile::tempdir().unwrap();
    let part = folder.path().join("part.pcapng");
    run(examples(), &format!("convert recordings/loose-plug.rcd {} --filter sa==2", part.display()));
    assert_eq!(run(folder.path(), "diagnose part.pcapng --fail-on warning").0, 0);
    std::fs::write(folder.path().join("empty.bin"), "").unwrap();
    assert_eq!(run(folder.path(), "diagnose empty.bin --fail-on error").0, 1);
}

#[test]
fn the_json_leads_with_causes_that_point_to_their_findings() {
    let found = parsed("diagnose recordings/loose-plug.rcd --format json");
    let causes = found["causes"].as_array().unwrap();
    let named: Vec<_> = causes.iter().map(|cause| json!([cause["code"], cause["stations"]])).collect();
    assert_eq!(named, [json!(["wrong_modules", [7]]), json!(["station_failed", [5]])]);
    assert_eq!(found["verdict"], causes[0]["headline"]);
    assert_eq!((&causes[0]["certainty"], &causes[0]["alternatives"]), (&json!("sure"), &json!([])));
    let first_finding = causes[1]["findings"][0].as_u64().unwrap() as usize;
    assert_eq!(found["findings"][first_finding]["code"], "station_lost");
}

#[test]
fn the_text_starts_with_the_cause_and_unfolds_the_findings_on_request() {
    let folded = run(examples(), "diagnose recordings/loose-plug.rcd").1;
    assert!(folded.starts_with("Slave 7 “Valve island” rejects its configuration: compare"), "{folded}");
    assert!(folded.contains("Station lost · station 5") && !folded.contains("dropped out of the data exchange"));
    let unfolded = run(examples(), "diagnose recordings/loose-plug.rcd --findings").1;
    assert!(unfolded.contains("dropped out of the data exchange"));
}

#[test]
fn a_live_bus_gives_the_findings_of_its_recording() {
    let (_server, address) = serve(examples(), "--replay recordings/loose-plug.rcd --speed max");
    let codes = |words: &str| {
        let found = parsed(&format!("diagnose {words} --format json"));
        found["findings"]
            .as_array()
            .unwrap()
            .iter()
            .map(|finding| json!([finding["code"], finding["frames"]]))
            .collect::<Vec<_>>()
    };
    assert_eq!(codes(&format!("--connect {address}")), codes("recordings/loose-plug.rcd"));
    let (_server, address) = serve(examples(), "--simulate scenarios/loose-plug.toml");
    let (status, _, told) = run(examples(), &format!("diagnose --connect {address} --duration 2s --fail-on error"));
    assert!(status == 1 && told.matches("Error: Slave 7 rejects its configuration").count() == 1, "{told}");
}

#[test]
fn a_gsd_file_is_shown_and_names_what_the_other_verbs_print() {
    let device = parsed("gsd gsd/drive.gsd --format json");
    assert_eq!(
        (&device["ident"], &device["model"], &device["warnings"]),
        (&json!(0x7002), &json!("Small drive"), &json!([]))
    );
    assert_eq!((&device["modules"][0]["name"], &device["modules"][0]["config"]), (&json!("PPO 1"), &json!("f3f1")));
    assert!(run(examples(), "gsd gsd/drive.gsd").1.contains("187.5 kbit/s (60)"));
    assert_eq!(parsed("stats recordings/loose-plug.bin --gsd gsd --format json")["stations"][2]["name"], "Drive");
    let listed =
        run(examples(), "frames recordings/loose-plug.rcd --gsd gsd --details --format json --filter drive.status").1;
    let fields = &serde_json::from_str::<Value>(listed.lines().next().unwrap()).unwrap()["fields"];
    assert_eq!(
        (&fields["device.model"], &fields["drive.status"], &fields["dx.module"][0]["name"]),
        (&json!("Small drive"), &json!([0x0637]), &json!("PPO 3"))
    );
    assert_eq!(
        run(examples(), "frames recordings/loose-plug.rcd --gsd gsd --module 5:0=plain --filter drive")
            .1
            .lines()
            .count(),
        1
    );
    for (words, status, cause) in [
        ("gsd logs/pa-transmitter.txt", 1, "no GSD file"),
        ("diagnose logs/pa-transmitter.txt --use-gsd 7=x.gsd", 2, "x.gsd"),
    ] {
        let (got, _, message) = run(examples(), words);
        assert!(got == status && message.contains(cause), "{message}");
    }
}
