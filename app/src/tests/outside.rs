//! What other programs, and earlier releases, leave for the window.

use std::fs::{self, OpenOptions};
use std::io::Write;

use egui::Key;

use super::{Window, loose_plug};
use crate::command::{Command, FilterCommand, FrameCommand, Output};

#[test]
fn a_file_that_grows_is_followed_and_one_that_shrinks_is_reported() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    let mut file = OpenOptions::new().append(true).open(home.path().join("loose-plug.bin")).unwrap();
    file.write_all(&[0, 3, 200, 0xDC, 2, 2]).unwrap();
    window.wait_for("Another program is adding to");
    window.wait_for("1,378 frames");
    file.set_len(100).unwrap();
    window.wait_for("some of these frames can no longer be read");
    [Key::End, Key::F8, Key::Home].into_iter().for_each(|key| window.press(key));
    window.type_into("Filter expression", "data[0] == 1");
    window.press(Key::Enter);
    window.wait_until(|window| {
        window.document().rows.progress.as_ref().is_some_and(|progress| progress.failure.is_some())
    });
}

#[cfg(unix)]
#[test]
fn the_frames_of_a_file_that_vanishes_can_still_be_saved_even_under_its_name() {
    let home = tempfile::tempdir().unwrap();
    let (mut window, bin) = (loose_plug(home.path()), home.path().join("loose-plug.bin"));
    let frames = fs::read(&bin).unwrap();
    fs::remove_file(&bin).unwrap();
    window.wait_for("has been removed or replaced");
    window.apply(Command::SaveTo(bin.with_extension("rcd"), Output::Recording(None)).confirmed());
    window.wait_for("1,377 frames saved");
    assert_eq!(fs::read(&bin).unwrap(), frames);
}

/// A file in the folder's place refuses even the administrator.
#[test]
fn folders_that_cannot_be_written_give_messages_and_lose_nothing() {
    let home = tempfile::tempdir().unwrap();
    ["config", "working", "out"].into_iter().for_each(|name| fs::write(home.path().join(name), "").unwrap());
    let mut window = loose_plug(home.path());
    window.apply(FrameCommand::NameStation(5, "Fan".into()));
    window.apply(Command::SaveTo(home.path().join("out/copy.rcd"), Output::Recording(None)));
    window.wait_for("copy.");
    assert!(window.document().edited);
    window.apply(Command::Demo(Default::default()).confirmed());
    window.wait_for("working");
    assert_eq!(window.document().name_of(5), Some("Fan"));
}

#[test]
fn settings_of_version_1_open_whole() {
    let (home, frozen) = (tempfile::tempdir().unwrap(), include_str!("../../../tests/data/settings-1.xml"));
    fs::create_dir(home.path().join("config")).unwrap();
    fs::write(home.path().join("config/settings.xml"), frozen).unwrap();
    let window = Window::start(home.path());
    let settings = &window.app().settings;
    assert!(window.shows("Otevřít") && window.app().views.layout.is_open(crate::views::Panel::Statistics));
    assert_eq!(
        (settings.zoom, settings.frame_limit, settings.reconnect, &*settings.last_port),
        (110, 5000, false, "COM3")
    );
    assert_eq!((&*settings.servers[0].name, &*settings.stations[0].name), ("Hall 2", "Čerpadlo"));
    assert_eq!((&*settings.filters[0].expression, &*settings.recent_filters[0]), ("addr == 5 && retry", "problem"));
    assert_eq!((settings.recent_files.len(), settings.gsd_sources.len(), settings.columns[0].width), (1, 1, 99));
}

#[test]
fn two_windows_keep_each_other_s_settings() {
    let home = tempfile::tempdir().unwrap();
    let (mut first, mut second) = (loose_plug(home.path()), Window::start(home.path()));
    first.filter("addr == 5");
    first.apply(FilterCommand::SaveAs("Drive".into()));
    second.apply(Command::adjust(|settings| settings.frame_limit = 77));
    drop(first);
    drop(second);
    let settings = Window::start(home.path()).app().settings.clone();
    assert_eq!((&*settings.filters[0].name, settings.recent_files.len(), settings.frame_limit), ("Drive", 1, 77));
}
