use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::Key;
use egui::accesskit::Toggled;
use egui_kittest::kittest::{NodeT, Queryable};

use super::{Window, recording};

impl Window {
    fn is_lit(&self, label: &str) -> bool {
        let node = self.0.get_by_label_contains(label).accesskit_node();
        node.toggled() == Some(Toggled::True) || node.is_selected() == Some(true)
    }
}

#[test]
fn a_file_opens_from_the_start_view_and_is_offered_there_after_a_restart() {
    let home = tempfile::tempdir().unwrap();
    let (path, mut window) = (recording(home.path(), 500), Window::start(home.path()));
    window.click("Open");
    window.choose(&path);
    window.wait_for("500 frames");

    drop(window);
    let mut restarted = Window::start(home.path());
    restarted.click("bus.rcd");
    restarted.wait_for("500 frames");
}

#[test]
fn a_dropped_file_opens_and_a_wrong_one_says_why_not() {
    #[derive(Debug)]
    struct Dropped(PathBuf);

    impl egui::DroppedFile for Dropped {
        fn path(&self) -> &Path {
            &self.0
        }

        fn bytes(&self) -> Result<Vec<u8>, String> {
            std::fs::read(&self.0).map_err(|error| error.to_string())
        }
    }

    let home = tempfile::tempdir().unwrap();
    let mut window = Window::start(home.path());
    std::fs::write(home.path().join("notes.txt"), "Line 3 stops at night.").unwrap();
    for (path, shown) in [
        (recording(home.path(), 50), "50 frames"),
        (home.path().join("notes.txt"), "It is text, but no PROFIBUS frame stands in it"),
    ] {
        window.0.input_mut().dropped_files.push(Arc::new(Dropped(path)));
        window.wait_for(shown);
    }
    assert_eq!(window.document().frames(), 50);
}

#[test]
fn a_field_lights_its_bytes_and_a_byte_selects_its_field() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::with_recording(home.path(), 500);
    window.click("No 8");
    window.click("Byte 6: 02");
    assert!(window.is_lit("Status 1: 0x02") && window.shows("Why the slave is not ready"));
    window.click("Station_Not_Ready: yes");
    assert!(window.is_lit("Byte 6: 02") && !window.is_lit("Byte 7: 05"));
    window.click("Byte 10: 70");
    assert!(window.is_lit("Ident number: 0x7007") && window.is_lit("Byte 11: 07") && !window.is_lit("Byte 6: 02"));
}

#[test]
fn keys_and_wheel_move_by_exact_rows() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::with_recording(home.path(), 30_000);
    let page = window.document().viewport.page();
    for (key, wanted) in
        [(Key::ArrowDown, 1), (Key::PageDown, 1 + page), (Key::End, 30_000), (Key::ArrowUp, 29_999), (Key::Home, 1)]
    {
        window.press(key);
        assert_eq!(window.selected(), Some(wanted));
        assert!(window.0.query_by_label(&format!("No {wanted}")).is_some());
    }
    window.scroll(2.0);
    assert!(window.0.query_by_label("No 7").is_some() && window.0.query_by_label("No 6").is_none());
}

#[test]
fn a_bare_bin_shows_bit_times_until_it_is_given_a_rate() {
    let home = tempfile::tempdir().unwrap();
    let path = recording(home.path(), 50);
    std::fs::remove_file(&path).unwrap();
    let mut window = Window::start(home.path());
    window.open(&path.with_extension("bin"));
    assert!(window.shows("Time 70") && window.shows("baud rate unknown"));
    window.click("Recording");
    window.0.get_by_role_and_label(egui::Role::ComboBox, "Baud rate").click();
    window.settle();
    window.click("500 kbit/s");
    window.wait_for("Time 0.000140");
}
