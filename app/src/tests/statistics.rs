use egui::{Key, Role};
use egui_kittest::kittest::Queryable;
use pbscope_decode::protocol::FrameNo;

use super::loose_plug;
use crate::command::FrameCommand;

#[test]
fn the_longest_cycle_leads_to_its_frame() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    window.ctrl(Key::I);
    window.click("168.272 ms");
    let frame = window.document().selected.as_ref().unwrap().frame();
    // The last exchange before the drop-out is at 0.395813 s.
    assert_eq!(
        (frame.da(), window.document().timebase().ticks(frame.time_bits()) / 1000),
        (Some(5), 395_813 + 168_272)
    );
    let in_table = window.selected();

    window.press(Key::End);
    assert!(window.0.get_by_label("No 1377").rect().bottom() < window.0.get_by_label("Cycle times").rect().top());
    window.click("Time plots");
    window.0.get_by_role_and_label(Role::ComboBox, "Plot").click();
    window.settle();
    window.click("Cycle time of 5 Drive");
    window.wait_for("Max 168.272 ms");
    window.click("Max 168.272 ms");
    assert_eq!(window.selected(), in_table);
}

#[test]
fn a_table_sorts_and_exports_with_names_kept_as_text() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    window.apply(FrameCommand::NameStation(5, "=1+1, \"fast\"".to_owned()));
    window.menu("Analyse", "Counters");
    window.click("Diagnoses");
    window.click("Export CSV… Counters and reply time");
    window.choose(&home.path().join("counters"));
    let csv = std::fs::read_to_string(home.path().join("counters.csv")).unwrap();
    let lines: Vec<_> = csv.lines().collect();
    assert!(lines[0].starts_with("\u{feff}Address,Name,Lost,First contacts,") && lines[0].ends_with(",Reply max [ms]"));
    assert!(lines[1].starts_with("7,Valve island,0,1,0,0,0,0,63,"));
    assert_eq!(lines[2], "5,\"'=1+1, \"\"fast\"\"\",1,31,1,1,0,0,4,0.058667,0.058667,0.058667");
}

#[test]
fn a_byte_of_the_data_is_plotted_as_another_type() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    window.apply(FrameCommand::GoTo(FrameNo(543)));
    window.0.get_by_label_contains("Input 0:").click_secondary();
    window.settle();
    window.click("Plot this value");
    window.wait_for("Max 6");
    window.0.get_by_role_and_label(Role::ComboBox, "Type").click();
    window.settle();
    window.click("16-bit unsigned");
    window.wait_for(&format!("Max {}", 0x0637));
}

#[test]
fn load_and_ring_have_their_pages() {
    let home = tempfile::tempdir().unwrap();
    let mut window = super::Window::with_recording(home.path(), 2000);
    window.menu("Analyse", "Token ring");
    assert!(window.shows("The token goes 1 → 2 → 1"));
    window.menu("Analyse", "Bus load");
    window.wait_for("Mean of the recording 79.1 %");
}
