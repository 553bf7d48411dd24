use std::path::{Path, PathBuf};

use egui_kittest::kittest::Queryable;

use super::{Window, loose_plug};
use crate::command::{Command, DeviceCommand, FrameCommand, ViewCommand};
use crate::views::Panel;

fn example(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples").join(name)
}

#[test]
fn each_cause_shows_its_sentence_and_opens_with_its_steps() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    window.wait_for("Station 5 “Drive” was away for a time");
    assert!(window.shows("Slave 7 “Valve island” rejects its configuration: compare its modules"));
    assert!(!window.shows("Error: Configuration fault") && !window.shows("Check that the station has power"));
    window.click("Error: Failed station");
    assert!(window.shows("1. Check that the station has power") && window.selected().is_some());
    window.click("Station 5 Drive");
    window.wait_for("Watchdog time: 200 ms");
}

#[test]
fn an_unfolded_finding_leads_to_its_frames() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    window.wait_for("Station 5 “Drive” was away");
    window.click("Error: Wrong modules");
    window.click("2 findings");
    window.click("Error: Configuration fault · 7 Valve island");
    let first = window.selected();
    assert!(window.shows("Cfg_Fault"));
    window.click("Next");
    assert!(window.selected() > first);
    window.apply(FrameCommand::NameStation(7, "Valves".into()));
    window.wait_for("Slave 7 “Valves” rejected");
}

#[test]
fn a_mark_on_the_timeline_leads_to_its_finding() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    window.wait_for("Station 5 “Drive” was away");
    let (area, document) = (window.0.get_by_role_and_label(egui::Role::Figure, "Timeline").rect(), window.document());
    let mark = document.insight.findings()[0].frames[3];
    let at = area.left_top()
        + egui::vec2(area.width() * mark.time_bits as f32 / document.snapshot.statistics.end_bits() as f32, 21.0);
    window.0.hover_at(at);
    window.0.drag_at(at);
    window.0.drop_at(at);
    window.settle();
    assert_eq!(window.selected(), Some(mark.no.0));
}

#[test]
fn an_opened_gsd_file_words_the_diagnosis_at_once_and_at_the_next_start() {
    let home = tempfile::tempdir().unwrap();
    let log = home.path().join("log.txt");
    std::fs::write(
        &log,
        "68 05 05 68 85 82 6D 3C 3E EE 16\n68 0D 0D 68 82 85 08 3E 3C 08 0C 00 02 70 02 02 01 14 16\n",
    )
    .unwrap();
    let mut window = Window::start(home.path());
    window.open(&log);
    window.wait_for("Slave 5 reports: device data 01");
    window.click("Add GSD…");
    window.choose(&example("gsd/drive.gsd"));
    window.wait_for("Slave 5 “Small drive” reports: “Motor too hot”");
    window.apply(Command::Open(home.path().join("working")));
    window.wait_for("holds no GSD file");
    drop(window);

    let mut window = Window::start(home.path());
    window.open(&log);
    window.wait_for("“Motor too hot”");
    window.menu("File", "GSD files");
    assert!(
        window.shows("0x7002 Small drive pbscope examples drive.gsd") && window.app().settings.gsd_sources.len() == 1
    );
    window.click("Remove");
    window.wait_for("Slave 5 reports: device data 01");
}

#[test]
fn the_station_view_takes_the_users_choices_and_the_recording_keeps_them() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    window.apply(ViewCommand::Sheet(5));
    window.wait_for("Watchdog time: 200 ms");
    assert!(window.shows(": ✖ Lost") && !window.shows("Status word"));
    window.pick("Read as", "PROFIdrive");
    window.wait_for("Status word: 0x0637");
    window.apply(DeviceCommand::Lend(example("gsd/drive.gsd")));
    window.wait_for("0 PPO 3: 4 B in, 4 B out");
    window.apply(ViewCommand::Sheet(3));
    window.pick("GSD file", "drive.gsd · Small drive");
    window.wait_for("Model: Small drive");
    window.filter("drive.state == operating");
    assert!(!window.rows().is_empty());
    window.ctrl(egui::Key::S);
    let saved = std::fs::read_to_string(home.path().join("loose-plug.rcd")).unwrap();
    assert!(
        saved.contains(r#"<Device Address="3" Gsd="drive.gsd""#) && saved.contains(r#"<Module Number="0">drive<"#),
        "{saved}"
    );
}

#[test]
fn a_pa_device_shows_its_blocks() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::start(home.path());
    window.open(&example("logs/pa-transmitter.txt"));
    window.wait_for("Slave 7 reports a fault of its own");
    window.click("Warning: Fault in the device");
    assert!(window.shows("measurement has failed"));
    window.click("Station 7");
    for row in [
        "Serial number: S-004711",
        "Pressure transducer: slot 1 index 51",
        "HI_LIM: 8 bar",
        "Status: ⚠ bad: sensor failure",
    ] {
        assert!(window.shows(row), "{row}");
    }
    window.click("TAG_DESC: PT-101 boiler feed");
    assert_eq!(window.selected(), Some(40));
    assert!(window.rows().contains(&40));
}

#[test]
fn a_report_is_saved() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    window.wait_for("was away");
    window.apply(Command::SaveAs(crate::command::Output::Report));
    window.choose(&home.path().join("line"));
    window.wait_for("A browser shows and prints it");
    assert!(
        std::fs::read_to_string(home.path().join("line.html")).unwrap().contains("Slave 7 “Valve island” rejected")
    );
}

#[test]
fn findings_follow_a_live_capture() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::start(home.path());
    window.apply(Command::Demo(Default::default()));
    window.wait_for("Warning: Disturbed line");
    assert!(window.app().is_capturing());
}

#[test]
fn a_layout_without_the_findings_gets_them_once() {
    let home = tempfile::tempdir().unwrap();
    std::fs::create_dir(home.path().join("config")).unwrap();
    std::fs::write(
        home.path().join("config/settings.xml"),
        r#"<settings version="1"><pane panels="panel-frames"/></settings>"#,
    )
    .unwrap();
    let mut window = Window::start(home.path());
    assert!(window.app().views.layout.is_open(Panel::Findings) && !window.app().views.layout.is_open(Panel::Details));
    window.apply(ViewCommand::Toggle(Panel::Findings));
    drop(window);
    assert!(!Window::start(home.path()).app().views.layout.is_open(Panel::Findings));
}
