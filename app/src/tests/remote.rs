use std::net::SocketAddr;
use std::path::Path;

use egui_kittest::kittest::Queryable;
use pbscope_net::recorder::RingPlan;
use pbscope_net::security::Identity;
use pbscope_net::server::{Options, Server};

use super::Window;
use super::capturing::demo_feed;

const KEY: &str = "not-a-real-key";

/// A recording server with a new certificate, and the start of its fingerprint.
fn guarded(address: SocketAddr, ring: &Path) -> (Server, String) {
    let made = rcgen::generate_simple_self_signed(["box".to_owned()]).unwrap();
    let identity = Identity::from_pem(&(made.cert.pem() + &made.signing_key.serialize_pem())).unwrap();
    let (mut options, fingerprint) =
        (Options::default(), identity.fingerprint().to_string().chars().take(47).collect());
    (options.security, options.ring) = (Some((identity, KEY.parse().unwrap())), Some(RingPlan::new(ring, "bus")));
    (Server::start_with(address, demo_feed(), options, |_, _| {}).unwrap(), fingerprint)
}

impl Window {
    fn give_key(&mut self, key: &str) {
        self.0.get_by_role_and_label(egui::Role::PasswordInput, "Key").focus();
        self.settle();
        self.answer(key);
    }
}

#[test]
fn a_certificate_is_confirmed_once_and_a_changed_one_needs_more_than_a_click() {
    let (home, ring) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let (server, fingerprint) = guarded("127.0.0.1:0".parse().unwrap(), ring.path());
    let address = server.address();
    let connect = || {
        let mut window = Window::start(home.path());
        window.enter_server(address.port());
        window.click("Start capture");
        window
    };
    let mut window = connect();
    window.wait_for(&fingerprint);
    window.give_key("quite-another-key");
    window.wait_for("did not accept the access key");
    window.click("Keep the key on this computer");
    window.give_key(KEY);
    window.wait_for_frames(20);
    drop(window);
    assert!(!std::fs::read_to_string(home.path().join("config/settings.xml")).unwrap().contains(KEY));
    connect().wait_for_frames(20);

    drop(server);
    let (_server, fingerprint) = guarded(address, ring.path());
    let mut window = connect();
    window.wait_for(&fingerprint);
    window.give_key(KEY);
    assert!(window.shows("somebody is posing as it") && window.app().link.is_none());
    window.click("I know that the server has changed");
    window.click("Trust and connect");
    window.wait_for_frames(20);
}

#[test]
fn a_servers_recording_is_listed_downloaded_and_opened() {
    let (home, ring) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let (server, fingerprint) = guarded("127.0.0.1:0".parse().unwrap(), ring.path());
    let mut window = Window::start(home.path());
    window.wait_until(|_| {
        std::fs::read_dir(ring.path())
            .unwrap()
            .flatten()
            .any(|file| file.metadata().is_ok_and(|file| file.len() > 1000))
    });
    window.enter_server(server.address().port());
    window.click("Server's recordings");
    window.wait_for(&fingerprint);
    window.give_key(KEY);
    window.wait_for("still recording");
    window.click("Download…");
    window.choose(&home.path().join("night.rcd"));
    window.wait_for_frames(20);
    assert!(window.document().recording.path().ends_with("night.rcd") && !window.app().dialogs.any_open());
    assert!(!std::fs::read_to_string(home.path().join("config/known-servers.toml")).unwrap().contains(KEY));
}
