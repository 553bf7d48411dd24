use std::fs;

use egui::{Key, Role, vec2};
use egui_kittest::kittest::Queryable;

use super::{Window, loose_plug};
use crate::command::{Command, ViewCommand};
use crate::settings::{Pane, SettingsFile, Theme};
use crate::views::statistics::PAGES;
use crate::views::{Layout, Panel};

impl Window {
    fn tick(&mut self, label: &str) {
        self.0.get_by_role_and_label(Role::CheckBox, label).click();
        self.settle();
    }

    fn heading(&self, label: &str) -> egui::Rect {
        self.0.get_by_role_and_label(Role::ColumnHeader, label).rect()
    }

    fn layout(&self) -> Vec<Pane> {
        self.app().views.layout.to_panes()
    }
}

#[test]
fn a_restart_keeps_the_panels_and_the_columns() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    let (first_layout, first_width) = (window.layout(), window.heading("Service").width());
    let edge = window.heading("Service").right_center() + vec2(5.0, 0.0);
    window.drag(edge, edge + vec2(50.0, 0.0));
    window.drag(window.heading("Format").center(), window.heading("No").center());
    window.0.get_by_role_and_label(Role::ColumnHeader, "No").click_secondary();
    window.settle();
    window.tick("SAPs");
    window.click("View");
    window.tick("Live list");
    window.ctrl(Key::I);
    let layout = window.layout();
    assert_ne!(layout, first_layout);
    drop(window);
    // A start in which no panel is drawn must not lose their places.
    drop(Window::start(home.path()));

    let mut window = loose_plug(home.path());
    assert_eq!(window.layout(), layout);
    assert_eq!(["Cycle times", "126: not heard", "SAPs"].map(|text| window.shows(text)), [true, false, false]);
    assert_eq!(window.heading("Service").width(), first_width + 50.0);
    assert!(window.heading("Format").left() < window.heading("No").left());

    window.click("View");
    window.tick("Live list");
    assert!(window.shows("126: not heard"));
    window.menu("View", "Reset panels and columns");
    assert_eq!((window.layout(), window.heading("Service").width()), (first_layout, first_width));
}

#[test]
fn every_panel_comes_back_whatever_else_is_hidden() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    [Panel::Statistics, Panel::Station, Panel::Primitives]
        .into_iter()
        .for_each(|panel| window.apply(ViewCommand::Toggle(panel)));
    for open in [false, true] {
        Panel::ALL[1..].iter().for_each(|&panel| window.apply(ViewCommand::Toggle(panel)));
        assert!(Panel::ALL[1..].iter().all(|&panel| window.app().views.layout.is_open(panel) == open));
        assert_eq!(
            Layout::from_panes(&window.layout()).map(|layout| layout.to_panes().len()),
            Some(window.layout().len())
        );
    }
}

#[test]
fn a_layout_that_makes_no_sense_is_not_taken() {
    let leaf = |names: &str| Pane { panels: names.split_whitespace().map(str::to_owned).collect(), ..Pane::default() };
    let split = |left| Pane { left: Some(left), ..Pane::default() };
    assert!(Layout::from_panes(&[split(30.0), leaf("panel-bytes"), leaf("panel-frames")]).is_some());
    for panes in [
        vec![leaf("panel-bytes")],
        vec![leaf("panel-frames panel-frames")],
        vec![split(30.0), leaf("panel-frames")],
        vec![split(30.0), leaf("panel-frames"), leaf("")],
        vec![split(f32::NAN), leaf("panel-bytes"), leaf("panel-frames")],
        vec![split(30.0); 1000],
    ] {
        assert!(Layout::from_panes(&panes).is_none(), "{panes:?}");
    }
}

#[test]
fn the_language_changes_at_once_and_every_view_has_its_czech() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    window.click("No 4");
    window.menu("File", "Settings…");
    window.click("Čeština");
    assert!(window.shows("Pracovní složka") && window.shows("1\u{a0}377 rámců"));
    window.click("Zavřít");
    // A missing text or letter fails the redraw.
    PAGES.into_iter().for_each(|(page, _)| window.apply(ViewCommand::Statistics(page)));
    for command in [
        ViewCommand::Station(5).into(),
        ViewCommand::FindBar.into(),
        ViewCommand::FilterDialog.into(),
        Command::ShowConnection,
    ] {
        window.apply(command);
        window.press(Key::Escape);
    }
    ["Soubor", "Úpravy", "Filtr", "Přejít", "Zobrazení", "Analýza"].into_iter().for_each(|menu| window.click(menu));
    drop(window);
    assert!(Window::start(home.path()).shows("Nedávné soubory"));
}

#[test]
fn times_and_numbers_show_as_chosen() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    for (menu, choice, shown) in [
        ("Time", "In bit times", "Time 217"),
        ("Time", "Since the frame before", "Time 77"),
        ("Numbers", "All hex", "0x02 → 0x0A"),
    ] {
        window.click("View");
        window
            .0
            .get_all_by_role(Role::Button)
            .rfind(|button| {
                egui_kittest::kittest::NodeT::accesskit_node(button)
                    .label()
                    .is_some_and(|label| label.starts_with(menu))
            })
            .unwrap()
            .click();
        window.settle();
        window.0.get_by_label_contains(choice).click();
        window.wait_for(shown);
    }
}

#[test]
fn the_settings_steer_a_capture() {
    let home = tempfile::tempdir().unwrap();
    let (mut window, folder) = (Window::start(home.path()), home.path().join("big disk"));
    window.menu("File", "Settings…");
    window.type_into("Working folder", folder.to_str().unwrap());
    for label in ["Light", "Show it while nothing is open", "Add a server"] {
        window.click(label);
    }
    window.type_into("Name", "Hall & yard");
    window.click("Close");
    assert!(!window.shows("An open PROFIBUS analyzer") && window.0.ctx.theme() == egui::Theme::Light);
    window.apply(Command::adjust(|settings| settings.frame_limit = 60));
    window.menu("Capture", "Start the demo");
    window.wait_for("Connected to the demo");
    window.wait_for("60 frames");
    assert!(window.document().recording.data_path.starts_with(&folder));
    drop(window);

    let window = Window::start(home.path());
    assert!(window.shows("was never saved") && window.app().settings.servers[0].name == "Hall & yard");
}

#[test]
fn settings_from_another_hand_are_mended_and_newer_ones_set_aside() {
    let home = tempfile::tempdir().unwrap();
    let path = home.path().join("settings.xml");
    let text = "\u{feff}<settings version='1'>\r\n<zoom>9000</zoom><unknown/><theme>dark</theme><column id='time' width='1' shown='true'/></settings>";
    fs::write(&path, text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap();
    let settings = SettingsFile::load(&path).stored;
    assert_eq!(
        (settings.zoom, settings.theme, settings.columns.len(), settings.columns[0].width),
        (250, Theme::Dark, 12, 20)
    );

    for (number, text) in (1..).zip([text.replace("'1'>", "'2'>"), "<a>".repeat(200_000)]) {
        fs::write(&path, &text).unwrap();
        assert!(SettingsFile::load(&path).notice.is_some());
        assert!(fs::read_to_string(home.path().join(format!("settings.set-aside-{number}.xml"))).unwrap() == text);
    }
}
