use std::path::Path;

use egui::{Key, Pos2, Role, vec2};
use egui_kittest::kittest::Queryable;
use pbscope_sim::Scenario;
use pbscope_sim::draft::{Draft, UNWIRED};

use super::{Window, loose_plug};
use crate::bench::examples;
use crate::command::{BenchCommand, BenchSource, Command, DeviceCommand};

impl Window {
    pub(super) fn workbench(home: &Path) -> Self {
        let mut window = Self::start(home);
        window.click("Workbench");
        window
    }

    pub(super) fn draft(&self) -> &Draft {
        self.app().bench.as_ref().unwrap().draft()
    }

    #[track_caller]
    fn centre_of(&self, label: &str) -> Pos2 {
        self.0.get_all_by_label_contains(label).next().unwrap().rect().center()
    }

    /// Clicks the first widget whose name holds this.
    #[track_caller]
    fn tap(&mut self, label: &str) {
        self.0.get_all_by_label_contains(label).next().unwrap().click();
        self.settle();
    }

    #[track_caller]
    fn enter(&mut self, label: &str, text: &str) {
        self.type_into(label, text);
        self.press(Key::Enter);
    }

    #[track_caller]
    pub(super) fn pick(&mut self, list: &str, entry: &str) {
        self.0.get_all_by_role_and_label(Role::ComboBox, list).next().unwrap().click();
        self.settle();
        self.click(entry);
    }
}

#[test]
fn a_bus_is_built_with_its_cycle_time_predicted_and_each_step_undone() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::workbench(home.path());
    // 290 bit times for the exchange and 70 for the token, at 187.5 kbit/s.
    assert!(window.shows("cycle 1.547 ms  ·  token rotation 1.920 ms"));
    window.menu("Add…", "Flow meter");
    window.click("Add…");
    window.click("Segment");
    assert!(window.shows("4 Flow meter: 10 B in") && window.shows("Segment 2"));
    window.drag(
        window.centre_of("Plug of 4"),
        window.0.get_by_role_and_label(Role::Button, "Segment 2").rect().center() + vec2(150.0, 0.0),
    );
    assert_eq!(window.draft().slaves[1].segment, 2);
    (0..2).for_each(|_| window.tap("Plug of 4"));
    assert_eq!(window.draft().slaves[1].segment, 2, "a pulled plug goes back where it was");
    let before = window.centre_of("Slave 3: 2 B in");
    window.drag(before, before + vec2(300.0, 0.0));
    assert_eq!(window.centre_of("Slave 3: 2 B in"), before + vec2(300.0, 0.0));
    window.tap("Plug of Slave 3");
    assert_eq!(window.draft().slaves[0].segment, UNWIRED);
    window.press(Key::Delete);
    assert_eq!(window.draft().slaves.len(), 1);

    (0..8).for_each(|_| window.ctrl(Key::Z));
    assert_eq!(*window.draft(), Draft::default());
    window.click("Redo");
    assert_eq!(window.draft().slaves.len(), 2);
}

#[test]
fn properties_change_the_bus_and_a_mistake_is_named() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::workbench(home.path());
    window.pick("Baud rate", "1.5 Mbit/s");
    window.tap("Slave 3: 2 B in");
    window.enter("Identifiers (hex)", "19");
    assert!(window.shows("10 B in, 0 B out") && window.shows("cycle 215.3"));
    window.enter("Address", "1");
    assert!(window.shows("Another station has address 1"));
    window.enter("Watchdog", "2");
    assert!(window.shows("3: watchdog (ms) is 2, but must be from 10"));
    window.press(Key::F5);
    assert!(window.app().document.is_none());
}

#[test]
fn a_slave_is_made_from_a_gsd_file() {
    let home = tempfile::tempdir().unwrap();
    let gsd = "#Profibus_DP\nIdent_Number=0x4712\nModel_Name=\"Rack\"\nModular_Station=1
Module=\"8 DI\" 0x10\nEndModule\nModule=\"2 AO\" 0x61\nEndModule\n";
    std::fs::write(home.path().join("io.gsd"), gsd).unwrap();
    let mut window = Window::workbench(home.path());
    window.apply(DeviceCommand::Lend(home.path().join("io.gsd")));
    window.wait_until(|window| !window.app().devices.is_loading());
    window.menu("Add…", "Slave from a GSD file");
    window.tap("(io.gsd)");
    window.click("GSD file and modules");
    window.menu("Add a module…", "2 AO");
    let slave = &window.draft().slaves[1];
    assert_eq!((&*slave.name, slave.ident, &*slave.config), ("Rack", 0x4712, &[0x10, 0x61][..]));
}

#[test]
fn a_running_bus_is_broken_by_clicks_and_the_analyzer_says_so() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::workbench(home.path());
    window.tap("Run");
    window.wait_for("3: ● data exchange");
    window.tap("Power of Slave 3");
    window.wait_for("3: ✖ off");
    window.wait_for("Failed station");
    window.tap("Power of Slave 3");
    window.tap("3: ");
    window.click("Faults");
    window.click("Wrong modules");
    window.wait_for("rejects its configuration");
    window.click("Wrong modules");
    window.wait_for("3: ● data exchange");
    window.menu("Add a fault…", "Power cut");
    assert_eq!(window.draft().faults[0].station, Some(3));
    window.wait_for("3: ✖ off");
}

#[test]
fn each_step_shows_one_more_frame_and_its_primitives() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::workbench(home.path());
    window.tap("Slave 3: 2 B in");
    window.click("Services");
    window.click("List its service primitives");
    // The claim, fifteen GAP polls and one answer, two tokens and Global_Control come before the first Slave_Diag.
    for frames in 1..=22 {
        assert!(!window.shows("DDLM_Slave_Diag.ind"));
        window.press(Key::F10);
        window.wait_until(|window| window.app().document.is_some() && window.selected() == Some(frames));
        assert_eq!(window.document().frames(), frames);
    }
    window.press(Key::F10);
    window.wait_until(|window| window.selected() == Some(23));
    window.tap("DDLM_Slave_Diag.ind");
    assert_eq!(window.selected(), Some(22));
}

#[test]
fn a_class_2_master_connects_writes_reads_and_aborts() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::start(home.path());
    window.click("Process devices");
    window.wait_for("2 Asset station: ◆ in the ring");
    window.click("Bus");
    window.tap("2 Asset station: ");
    window.click("Services");
    window.wait_for("Reads 10, SAP 48");
    window.click("Open a connection");
    window.wait_for("Slave 10, SAP 47");
    window.pick("Parameter", "STRATEGY · Physical block");
    window.enter("Data (hex)", "12 3O");
    window.click("Write");
    assert!(window.shows("That is not hex") && !window.shows("index 19"));
    window.enter("Data (hex)", "12 34");
    window.click("Write");
    window.wait_for("Slot 0, index 19 written");
    window.click("Read");
    window.wait_for("Slot 0, index 19: 12 34");
    assert!(window.shows("Resource_Manager") && window.shows("for 2"));
    window.click("Abort");
    window.wait_for("slave 10. Closed");
}

#[test]
fn a_changed_scenario_is_saved_before_it_is_lost_and_opens_again() {
    let home = tempfile::tempdir().unwrap();
    let (mut window, path) = (Window::workbench(home.path()), home.path().join("line.toml"));
    window.menu("Add…", "Valve positioner");
    let built = window.draft().clone();
    window.apply(Command::Quit);
    window.click("Cancel");
    window.click("Close the workbench");
    window.click("Save…");
    window.choose(&home.path().join("line"));
    assert!(window.app().bench.is_none());
    assert_eq!(*Scenario::open(&path).unwrap().draft(), built);

    window.click("line.toml");
    assert_eq!(*window.draft(), built);
    window.tap("Power of Master 1");
    std::fs::write(home.path().join("bad.toml"), "version = 1\nbaud = 9600\n[[master]]\nadress = 1").unwrap();
    window.apply(Command::Open(home.path().join("bad.toml")));
    assert!(window.shows("bad.toml, line 4") && window.app().dialogs.question.is_none());
    std::fs::write(&path, "# by hand").unwrap();
    window.ctrl(Key::S);
    assert!(window.shows("Another program has changed"));
    window.click("Replace");
    assert!(!Scenario::open(&path).unwrap().draft().masters[0].powered);
}

#[test]
fn a_recording_becomes_a_bus_and_its_changes_are_asked_about_before_a_run() {
    let home = tempfile::tempdir().unwrap();
    let mut window = loose_plug(home.path());
    window.wait_for("rejects its configuration");
    window.menu("Simulate", "Bus from this recording");
    assert!(
        ["2 PLC: Master", "3 Remote I/O: 2 B in", "5 Drive: 4 B in", "7 Valve island"]
            .iter()
            .all(|name| window.shows(name))
    );
    window.apply(crate::command::FrameCommand::NameStation(5, "Fan".into()));
    window.press(Key::F5);
    window.click("Don't save");
    window.wait_for("5 Drive: ● data exchange");
    window.click("Close the workbench");
    assert!(window.shows("Simulated examples"));
    assert_eq!(std::fs::read_dir(home.path().join("working")).unwrap().count(), 0);
}

#[test]
fn every_example_is_offered_runs_and_is_not_changed_by_a_look_at_its_pages() {
    let home = tempfile::tempdir().unwrap();
    let files = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/scenarios")).unwrap();
    assert_eq!(files.count(), examples::ALL.len());
    let mut window = Window::start(home.path());
    assert!(!window.shows(".hint"), "each has its line");
    for example in examples::ALL {
        window.apply(BenchCommand::Open(BenchSource::Example(example)));
        window.wait_for_frames(1);
        window.apply(BenchCommand::Pause);
        for item in window.draft().stations() {
            window.0.state_mut().as_mut().unwrap().views.bench.selected = item;
            ["Faults", "Services", "Properties"].into_iter().for_each(|page| window.click(page));
        }
        assert!(!window.app().bench.as_ref().unwrap().is_unsaved(), "{}", example.name);
    }
}
