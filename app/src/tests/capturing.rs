use std::net::TcpListener;

use egui_kittest::kittest::Queryable;
use pbscope_net::server::{Feed, Server, Speed};
use pbscope_sim::{Scenario, Simulation};

use super::Window;

pub(super) fn demo_feed() -> Feed {
    let scenario = Scenario::demo().unwrap();
    Feed::tunable(scenario.baud(), move |baud| Simulation::new(&scenario.clone().with_baud(baud)))
}

fn server(speed: Speed) -> Server {
    Server::start("127.0.0.1:0".parse().unwrap(), demo_feed(), speed, |_, _| {}).unwrap()
}

impl Window {
    pub(super) fn wait_for_frames(&mut self, frames: u64) {
        self.wait_until(|window| window.app().document.as_ref().is_some_and(|document| document.frames() >= frames));
    }

    pub(super) fn enter_server(&mut self, port: u16) {
        self.click("Connect");
        self.type_into("Port", &port.to_string());
    }
}

#[test]
fn the_demo_is_followed_until_the_user_scrolls_away() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::start(home.path());
    window.click("Demo");
    window.wait_for_frames(200);
    assert_eq!(window.document().viewport.rows().end, window.document().frames());
    assert!(window.shows("Capturing from the demo"));
    window.wait_for("Station Conveyor drive");

    window.scroll(-10.0);
    let (rows, frames) = (window.document().viewport.rows(), window.document().frames());
    window.wait_for_frames(frames + 100);
    assert_eq!(window.document().viewport.rows(), rows);
    window.click("Follow new frames");
    assert_eq!(window.document().viewport.rows().end, window.document().frames());
}

#[test]
fn the_dialog_sets_the_server_and_fetches_a_count_and_again() {
    let (home, server) = (tempfile::tempdir().unwrap(), server(Speed::MAX));
    let mut window = Window::start(home.path());
    window.enter_server(server.address().port());
    window.click("Read settings");
    window.wait_for("Apply the server's filter");
    window.0.get_by_role_and_label(egui::Role::ComboBox, "Baud rate").click();
    window.settle();
    window.click("12 Mbit/s");
    window.click("At most");
    window.click("Start capture");
    window.wait_for("12 Mbit/s  ·  100,000 frames");
    window.wait_for("Connected to 127.0.0.1");

    let first = window.document().recording.data_path.clone();
    window.click("● Start");
    window.click("Don't save");
    window.wait_until(|window| window.document().recording.data_path != first && window.shows("100,000 frames"));
    assert!(!first.exists());
    window.menu("Capture", "Disconnect");
    window.wait_until(|window| window.app().link.is_none());
    assert_eq!((window.document().frames(), window.app().messages.len()), (100_000, 0));
}

#[test]
fn a_refused_connection_is_explained_in_the_dialog() {
    let home = tempfile::tempdir().unwrap();
    let closed_port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let mut window = Window::start(home.path());
    window.enter_server(closed_port);
    window.click("Start capture");
    window.wait_for("refused the connection");
    window.type_into("Port", "five");
    window.click("Start capture");
    assert!(window.shows("“127.0.0.1:five” is not a server"));
}

#[test]
fn the_frames_stay_when_the_server_goes_and_the_capture_goes_on_when_it_is_back() {
    let (home, server) = (tempfile::tempdir().unwrap(), server(Speed::BUS));
    let mut window = Window::start(home.path());
    window.enter_server(server.address().port());
    window.click("Start capture");
    window.wait_for_frames(50);
    let address = server.address();
    drop(server);
    window.wait_for("closed the connection: the server is stopping. Trying to connect again");
    assert!(window.document().frames() >= 50 && window.document().is_unsaved());

    let _again = Server::start(address, demo_feed(), Speed::BUS, |_, _| {}).unwrap();
    window.wait_for("Connected again");
    window.wait_for("1 gap");
    assert!(window.shows("Capturing from") && !window.shows("Trying to connect"));
}

#[test]
fn a_station_keeps_its_name_in_the_next_capture_from_its_server() {
    let (home, server) = (tempfile::tempdir().unwrap(), server(Speed::BUS));
    for first in [true, false] {
        let mut window = Window::start(home.path());
        window.enter_server(server.address().port());
        window.press(egui::Key::Enter);
        window.wait_for_frames(50);
        if first {
            window.apply(crate::command::FrameCommand::NameStation(4, "Pump".to_owned()));
        }
        window.wait_for("4 Pump: Slave");
    }
}

#[test]
fn a_filtered_and_triggered_capture_ends_at_its_trigger_and_says_what_it_holds() {
    let (home, server) = (tempfile::tempdir().unwrap(), server(Speed::MAX));
    let mut window = Window::start(home.path());
    window.enter_server(server.address().port());
    window.click("Filter");
    window.type_into("Capture filter", "knd != token");
    window.click("Start capture");
    assert!(window.shows("In the capture filter: There is no field") && window.app().link.is_none());
    window.type_into("Capture filter", "kind != token");
    window.click("Trigger");
    window.click("Keep only the frames around an event");
    window.click("Start capture");
    window.wait_for("2,001 frames");
    window.wait_until(|window| window.selected() == Some(1001));
    window.wait_for("Info: Frames left out");
    window.click("Recording");
    assert!(window.shows("⚡ station lost") && window.shows("Summary trigger") && window.shows("Frames were left out"));
    let saved = std::fs::read_to_string(window.document().recording.path()).unwrap();
    assert!(saved.contains("<CaptureFilter>kind != token<") && saved.contains("<FiresOn>station lost<"), "{saved}");

    window.click("Connect");
    assert!(window.shows("Filter ●") && window.shows("Trigger ●"));
}

#[cfg(target_os = "linux")]
#[test]
fn an_adapter_on_this_computer_is_captured_and_its_troubles_are_shown() {
    use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

    let (home, wire) = (tempfile::tempdir().unwrap(), openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap());
    grantpt(&wire).and_then(|()| unlockpt(&wire)).unwrap();
    let mut window = Window::start(home.path());
    window.click("Connect");
    window.click("An adapter on this computer");
    window.type_into("Serial port", "/no/such/port");
    window.click("Start capture");
    window.wait_for("There is no port /no/such/port");
    window.type_into("Serial port", ptsname(&wire, Vec::new()).unwrap().to_str().unwrap());
    window.click("Start capture");
    window.wait_for("Nothing arrives at the adapter");
    window.wait_until(|window| {
        let at_rate = rustix::termios::tcgetattr(&wire).unwrap().input_speed() == 187_500;
        rustix::io::write(&wire, if at_rate { &[0x10, 5, 2, 0x49, 0x50, 0x16] } else { &[0; 99] }).unwrap();
        window.document().frames() > 10
    });
    assert!(window.shows("187.5 kbit/s") && window.document().snapshot.statistics.duration().ns().is_some());
    drop(wire);
    window.wait_for("The adapter is unplugged");
}
