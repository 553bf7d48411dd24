use egui::Key;
use egui_kittest::kittest::Queryable;

use super::{Window, loose_plug};
use crate::command::FrameCommand;
use pbscope_decode::protocol::FrameNo;

#[test]
fn the_bar_filters_and_keeps_a_history() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    window.filter("diag.cfg_fault");
    assert_eq!(window.rows()[..3], [50, 72, 93]);
    assert!(window.shows("62 shown"));
    window.click("Show all frames");
    assert_eq!(window.rows()[..3], [1, 2, 3]);
    window.click("Recent filters");
    window.click("diag.cfg_fault");
    window.wait_for("62 shown");
}

#[test]
fn the_bar_completes_and_mends_a_name() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    window.type_into("Filter expression", "kind == tok");
    assert!(!window.shows("is not a value"), "it is still being typed");
    window.press(Key::Tab);
    window.press(Key::Enter);
    window.wait_for("193 shown");

    window.filter("adr == 5");
    assert!(window.shows("There is no field “adr”. Did you mean addr?") && window.shows("193 shown"));
    window.click("Use addr");
    window.press(Key::Enter);
    window.wait_for("358 shown");
}

#[test]
fn the_dialog_shows_its_expression_and_filters_by_it() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    window.click("Choose…");
    for label in ["Services: None", "Slave_Diag", "Source: None", "Source 7"] {
        window.click(label);
    }
    assert!(window.shows("format in {sd1, sd2, sd3, ack} && service == slave_diag && sa == 7 && !error"));
    window.click("Show these frames");
    window.wait_for("63 shown");
}

#[test]
fn named_filters_combine_and_a_new_one_outlives_a_restart() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    window.menu("Filter", "Problems only");
    window.wait_for("93 shown");
    window.menu("Filter", "Hide cyclic data");
    window.wait_for("92 shown");
    window.filter("addr == 7");
    window.menu("Filter", "Name this filter…");
    window.answer("Valve <trouble>");
    drop(window);

    let mut window = loose_plug(home.path());
    window.menu("Filter", "Valve <trouble>");
    window.wait_for("62 shown");
    window.click("Valve <trouble>  ✖");
    assert!(!window.shows("shown"));
}

#[test]
fn a_right_click_filters_by_a_cell_or_a_field() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    window.0.get_all_by_label("Service Token").next().unwrap().click_secondary();
    window.settle();
    window.click("Filter: kind == token");
    window.wait_for("193 shown");

    window.apply(FrameCommand::GoTo(FrameNo(50)));
    window.0.get_by_label("Cfg_Fault: yes").click_secondary();
    window.settle();
    window.click("Filter: diag.cfg_fault");
    window.wait_for("62 shown");
}

#[test]
fn the_selected_frame_keeps_its_place_whether_or_not_it_passes() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    window.apply(FrameCommand::GoTo(FrameNo(550)));
    let line = |window: &Window| window.rows().iter().position(|&no| no == 550);
    let before = line(&window);
    for (expression, passes) in [("addr == 5", true), ("kind == token", false), (" ", true)] {
        window.filter(expression);
        assert_eq!(
            (window.selected(), line(&window), window.shows("(not in the filter)")),
            (Some(550), before, !passes),
            "{expression}"
        );
        assert!(window.rows().is_sorted());
    }
}

#[test]
fn a_filter_follows_a_live_capture() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::start(home.path());
    window.click("Demo");
    window.wait_for_frames(10);
    window.type_into("Filter expression", "sa == Encoder && changed");
    window.press(Key::Enter);
    window.wait_until(|window| window.document().rows.total() > 40);
    assert_eq!(window.document().viewport.rows().end, window.document().rows.total());
    assert!(window.shows("Station Encoder") && !window.shows("Station Labeller"));
}

#[test]
fn the_help_finds_a_field_by_its_meaning_and_filters_by_it() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    window.press(Key::F1);
    window.type_into("Look for a field", "rejected Chk_Cfg");
    window.click("diag.cfg_fault");
    window.wait_for("62 shown");
}
