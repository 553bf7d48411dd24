use std::fs;
use std::path::Path;

use egui::Key;
use pbscope_decode::files::Recording;

use super::Window;
use crate::command::{Command, FrameCommand, Plan};

fn demo(home: &Path) -> Window {
    let mut window = Window::start(home);
    window.click("Demo");
    window.wait_for_frames(100);
    window
}

fn frames_in(path: &Path) -> u64 {
    let mut frames = 0;
    assert_eq!(Recording::open(path).unwrap().for_each_frame(|_| frames += 1).unwrap(), []);
    frames
}

fn working_files(home: &Path) -> usize {
    fs::read_dir(home.join("working")).unwrap().count()
}

#[test]
fn closing_the_window_asks_and_can_save_first() {
    let home = tempfile::tempdir().unwrap();
    let mut window = demo(home.path());
    let close = |window: &mut Window| {
        window
            .0
            .input_mut()
            .viewports
            .entry(egui::ViewportId::ROOT)
            .or_default()
            .events
            .push(egui::ViewportEvent::Close);
        window.settle();
    };
    close(&mut window);
    window.click("Cancel");
    assert!(!window.app().quitting && window.app().is_capturing());

    close(&mut window);
    window.click("Save…");
    let seen = window.document().frames();
    window.choose(&home.path().join("line"));
    window.wait_until(|window| window.app().quitting);
    assert!(frames_in(&home.path().join("line.rcd")) >= seen);
    assert_eq!(working_files(home.path()), 0);
}

#[test]
fn a_save_during_a_capture_leaves_it_running_and_unsaved() {
    let home = tempfile::tempdir().unwrap();
    let mut window = demo(home.path());
    window.ctrl(Key::S);
    window.choose(&home.path().join("so-far.rcd"));
    window.wait_for("Later ones are not");
    assert!(frames_in(&home.path().join("so-far.rcd")) >= 100);
    assert!(window.app().is_capturing() && window.document().is_unsaved());
}

#[test]
fn a_capture_that_a_kill_left_behind_is_offered_back() {
    let home = tempfile::tempdir().unwrap();
    let first = demo(home.path());
    assert!(!Window::start(home.path()).shows("was never saved"), "its window still runs");
    drop(first);

    let mut window = Window::start(home.path());
    window.click("Open it");
    window.wait_for_frames(100);
    assert!(window.shows("Station Tank I/O") && window.document().is_unsaved());
    window.ctrl(Key::W);
    window.click("Don't save");
    assert_eq!(working_files(home.path()), 0);
}

#[test]
fn save_as_asks_before_it_replaces_a_file_and_goes_on_with_the_copy() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::with_recording(home.path(), 500);
    fs::write(home.path().join("copy.bin"), "firmware").unwrap();
    window.menu("File", "Save as…");
    window.choose(&home.path().join("copy.rcd"));
    assert_eq!(fs::read(home.path().join("copy.bin")).unwrap(), b"firmware");
    window.click("Replace");
    window.wait_for("500 frames saved");
    assert_eq!(fs::read(home.path().join("copy.bin")).unwrap(), fs::read(home.path().join("bus.bin")).unwrap());
    assert_eq!(window.document().recording.path(), home.path().join("copy.rcd"));
}

#[test]
fn a_failed_save_says_why_and_keeps_the_capture() {
    let home = tempfile::tempdir().unwrap();
    let mut window = demo(home.path());
    window.ctrl(Key::Q);
    window.click("Save…");
    window.choose(&home.path().join("no-such-folder/line.rcd"));
    window.wait_for("there is no such file or folder");
    assert!(!window.app().quitting && window.document().is_unsaved() && window.app().is_capturing());
}

#[test]
fn damaged_settings_are_set_aside() {
    let home = tempfile::tempdir().unwrap();
    fs::create_dir(home.path().join("config")).unwrap();
    fs::write(home.path().join("config/settings.xml"), "<settings><last-server>box").unwrap();
    assert!(Window::start(home.path()).shows("The settings cannot be read"));
    assert_eq!(fs::read(home.path().join("config/settings.set-aside-1.xml")).unwrap(), b"<settings><last-server>box");
}

#[test]
fn a_name_given_while_the_server_is_still_connecting_is_not_lost() {
    let home = tempfile::tempdir().unwrap();
    let mut window = super::loose_plug(home.path());
    let app = window.0.state_mut().as_mut().unwrap();
    app.apply(Command::Demo(Plan::default()));
    app.apply(FrameCommand::NameStation(3, "Late".to_owned()).into());
    window.wait_until(|window| window.document().claim.is_some());
    assert_eq!(Recording::open(&home.path().join("loose-plug.rcd")).unwrap().description.names[&3], "Late");
}
