use std::fs;

use egui_kittest::kittest::Queryable;

use super::{Window, loose_plug};
use crate::command::{Command, FrameCommand};

/// Tokens at 500 kbit/s: five on channel A, and two others on channel B.
fn two_channels() -> String {
    let level = |bytes: &[u8], at: usize| {
        let byte = bytes.get(at % 60 / 11).filter(|_| at >= 60)?;
        Some((u32::from(*byte) << 1 | (byte.count_ones() & 1) << 9 | 1 << 10) >> (at % 60 % 11) & 1)
    };
    let row = |at| {
        let (a, b) = (level(&[0xDC, 2, 2], at), level(&[0xDC, 3, 2], at).filter(|_| at < 180));
        format!("{:.6},{},{}\n", at as f64 * 2e-6, a.unwrap_or(1), b.unwrap_or(1))
    };
    "Time [s],A,B\n".to_owned() + &(0..360).map(row).collect::<String>()
}

#[test]
fn a_pasted_telegram_is_explained_at_once() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::start(home.path());
    window.0.event(egui::Event::Paste("nothing to see".to_owned()));
    window.wait_for("no PROFIBUS frame stands in it");
    window
        .0
        .event(egui::Event::Paste("My slave says:\n68 0B 0B 68 82 9A 08 3E 3C 06 05 00 FF 0B 0D C0 16\n".to_owned()));
    window.wait_until(|window| window.app().document.is_some() && window.selected() == Some(1));
    assert!(window.shows("Cfg_Fault") && window.shows("Read as a text log, 1 line skipped") && !window.shows("Time ["));
    window.click("Details…");
    assert!(window.shows("1  My slave says:"));
    window.click("Close");

    window.type_into("Filter expression", "addr");
    window.0.event(egui::Event::Paste("E5".to_owned()));
    window.settle();
    assert!(window.app().importing.is_none(), "a text field takes its own paste");
    window.apply(Command::Close);
    assert!(window.app().document.is_none() && fs::read_dir(home.path().join("working")).unwrap().count() == 0);
}

#[test]
fn a_logic_capture_shows_what_was_recognised_and_takes_another_channel() {
    let home = tempfile::tempdir().unwrap();
    let (mut window, path) = (Window::start(home.path()), home.path().join("probe.bin"));
    fs::write(&path, two_channels()).unwrap();
    window.open(&path);
    assert!(window.shows("channel “A”, 500 kbit/s") && window.document().frames() == 5);
    assert_eq!(window.app().settings.recent_files, std::slice::from_ref(&path));
    window.click("Details…");
    window.0.get_by_role_and_label(egui::Role::ComboBox, "Channel").click();
    window.settle();
    window.click("B: 2 frames");
    window.click("Read again");
    window.wait_for("channel “B”");
    window.wait_for("2 frames");

    window.apply(FrameCommand::NameStation(3, "Pump".to_owned()));
    window.ctrl(egui::Key::S);
    window.choose(&home.path().join("probe.rcd"));
    assert!(window.shows("would destroy the capture") && fs::read_to_string(&path).unwrap() == two_channels());
    window.ctrl(egui::Key::S);
    window.press(egui::Key::Enter);
    window.wait_for("2 frames saved to");
    assert!(window.document().path().ends_with("probe-frames.rcd") && !window.document().is_unsaved());
}

#[test]
fn all_shown_or_selected_frames_are_exported() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    let all = window.document().frames() as usize;
    window.filter("no <= 30");
    window.apply(FrameCommand::GoTo(pbscope_decode::protocol::FrameNo(7)));
    for (scope, format, name, lines) in [
        ("All (", "Text", "all.txt", all + 1),
        ("Those shown", "CSV", "shown.csv", 31),
        ("Those selected", "JSON", "one.jsonl", 1),
    ] {
        window.ctrl(egui::Key::E);
        for label in [scope, format] {
            window.0.get_all_by_label_contains(label).next_back().unwrap().click();
            window.settle();
        }
        window.click("Export…");
        window.choose(&home.path().join(name).with_extension(""));
        window.wait_for(name);
        assert_eq!(fs::read_to_string(home.path().join(name)).unwrap().lines().count(), lines);
    }
}
