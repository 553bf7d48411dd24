use pbscope_net::Reason;
use pbscope_net::client::{Command, Connection, Endpoint, Event, Failure, KnownServers};
use pbscope_net::security::{AccessKey, Fingerprint, Identity};
use proptest::prelude::*;

use crate::support::*;

const KEY: &str = "correct <horse> & \"staple\"";

fn identity() -> Identity {
    let made = rcgen::generate_simple_self_signed(["box".to_owned()]).unwrap();
    Identity::from_pem(&(made.signing_key.serialize_pem() + &made.cert.pem())).unwrap()
}

fn guarded(insecure: bool) -> (Served, Fingerprint) {
    let identity = identity();
    let (fingerprint, security) = (identity.fingerprint(), Some((identity, KEY.parse().unwrap())));
    (
        Served::start(tokens(1000), options(|options| (options.security, options.insecure) = (security, insecure))),
        fingerprint,
    )
}

fn connect(served: &Served, fingerprint: Option<Fingerprint>, key: Option<&str>) -> Connection {
    let mut options = patient();
    (options.fingerprint, options.key) = (fingerprint, key.map(|key| key.parse().unwrap()));
    Connection::open_with(served.endpoint(), options)
}

#[test]
fn the_right_certificate_and_key_get_every_frame() {
    let (served, fingerprint) = guarded(false);
    let connection = connect(&served, Some(fingerprint), Some(KEY));
    connection.send(Command::Fetch(None));
    assert!(frames(&block(&connection)).map(|frame| frame.bytes[1]).eq((0..1000).flat_map(|_| 1..=100)));
}

#[test]
fn each_way_of_not_getting_in_has_its_own_failure_and_no_key_is_logged() {
    let (served, real) = guarded(false);
    let other = identity().fingerprint();
    assert!(matches!(failure(&connect(&served, None, None)), Failure::Unconfirmed(shown) if shown == real));
    assert!(matches!(failure(&connect(&served, None, Some(KEY))), Failure::Unconfirmed(shown) if shown == real));
    assert!(
        matches!(failure(&connect(&served, Some(other), Some(KEY))), Failure::OtherCertificate(shown) if shown == real)
    );
    assert!(matches!(failure(&connect(&served, Some(real), None)), Failure::Told(Reason::NeedsKey)));
    assert!(matches!(failure(&Connection::open(served.endpoint(), PATIENCE)), Failure::TurnedAway));
    for typed in ["correct horse\n", "<pblogin key=\"correct horse\" <", "<pbanalyzer><correct-horse/>"] {
        assert!(!served.raw().ask(typed, "</pbanalyzer>").contains("horse"));
    }
    assert!(matches!(failure(&connect(&served, Some(real), Some("correct horse?"))), Failure::Told(Reason::WrongKey)));
    assert!(!served.logged("WrongKey").contains("horse"));
}

#[test]
fn a_key_is_never_sent_in_the_clear() {
    let served = Served::start(tokens(1), options(|_| {}));
    assert!(matches!(failure(&connect(&served, None, Some(KEY))), Failure::NoTls));
    assert!(matches!(failure(&connect(&served, Some(identity().fingerprint()), None)), Failure::NoTls));
    served.raw().greet("<pblogin key=\"correct horse\" & />");
    assert!(!served.logged("pblogin").contains("horse"));
    assert!(!format!("{:?}", KEY.parse::<AccessKey>()).contains("horse"));
}

#[test]
fn an_insecure_server_lets_a_protocol_1_0_client_in_beside_the_others() {
    let (served, fingerprint) = guarded(true);
    for connection in [Connection::open(served.endpoint(), PATIENCE), connect(&served, Some(fingerprint), Some(KEY))] {
        assert!(matches!(next(&connection), Event::Settings(_)));
    }
}

#[test]
fn a_confirmed_server_is_remembered_privately_and_a_damaged_file_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (known, fingerprint) = (KnownServers::in_folder(&folder.path().join("new")), identity().fingerprint());
    let (server, key) = (Endpoint::new("Box", 5555), KEY.parse().unwrap());
    known.remember(&server, fingerprint, Some(&key)).unwrap();
    known.remember(&Endpoint::new("box", 7), fingerprint, None).unwrap();
    let options = known.options_for(&"box".parse().unwrap()).unwrap();
    assert_eq!((options.fingerprint, options.key), (Some(fingerprint), Some(key)));
    #[cfg(unix)]
    assert_eq!(std::os::unix::fs::PermissionsExt::mode(&known.path().metadata().unwrap().permissions()) & 0o077, 0);
    known.forget(&server).unwrap();
    assert_eq!(known.options_for(&server).unwrap().fingerprint, None);

    let damaged = "version = 1\n[[server]]\naddress = \"box\"\nfingerprint = \"AB:CD\"\n";
    std::fs::write(known.path(), damaged).unwrap();
    assert!(known.remember(&server, fingerprint, None).unwrap_err().to_string().contains("line 4"));
    assert_eq!(std::fs::read_to_string(known.path()).unwrap(), damaged);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_fingerprint_reads_as_it_is_shown_and_as_it_is_typed(bytes in any::<[u8; 32]>(), other in ".{0,70}") {
        let pairs = bytes.map(|byte| format!("{byte:02X}"));
        for typed in [pairs.concat().to_lowercase(), format!("sha256 Fingerprint={}\n", pairs.join(":"))] {
            prop_assert_eq!(typed.parse::<Fingerprint>().unwrap().to_string(), pairs.join(":"));
        }
        prop_assert!(other.parse::<Fingerprint>().is_err() && pairs[1..].concat().parse::<Fingerprint>().is_err());
    }
}
