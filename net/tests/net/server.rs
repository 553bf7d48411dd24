use pbscope_decode::time::Baud;
use pbscope_net::server::Session;
use proptest::prelude::*;

const GREETING: &str = r#"<?xml version="1.0" encoding="utf-8"?><pbanalyzer><pbclient ver="1.0" id="3"/>"#;

fn ask(session: &mut Session, text: &str) -> String {
    let _ = session.receive(text.as_bytes(), 1_210_000_000);
    String::from_utf8(session.take_output()).unwrap()
}

fn greeted(tunable: bool) -> Session {
    let mut session = Session::new(Baud::new(187_500), tunable);
    assert_eq!(
        ask(&mut session, GREETING),
        r#"<?xml version="1.0" encoding="utf-8"?><pbanalyzer><pbserver ver="1.0" id="0"/>"#
    );
    session
}

#[test]
fn a_whole_session_follows_the_protocol() {
    let mut session = greeted(false);
    assert_eq!(ask(&mut session, r#"<pbconfig><pbget baudrate=""/>"#), r#"<pbconfig><pbans baudrate="187500"/>"#);
    assert_eq!(
        ask(&mut session, r#"<pbset triggeron="1" tsreset="0"/><pbconfig/>"#),
        r#"<pbans triggeron="1" tsreset="0"/></pbconfig>"#
    );
    assert_eq!(ask(&mut session, r#"<pbdata count="7"/>"#), r#"<pbdata time="1210000000">"#);
    assert_eq!(session.take_request().unwrap().count, Some(7));
    session.send_records(vec![0, 1, 0x21, 0xE5]);
    assert_eq!(ask(&mut session, "<pbdatastop/>"), "<d>AAEh5Q==</d></pbdata>");
    assert_eq!(ask(&mut session, "<pbdata/></pbanalyzer>"), r#"<pbdata time="1210000000"></pbdata></pbanalyzer>"#);
    assert!(session.is_closed() && session.take_request().is_none());
}

#[test]
fn only_a_tunable_bus_takes_another_rate() {
    for (tunable, asked, answered) in [(true, 9600, 9600), (true, 10_000, 187_500), (false, 9600, 187_500)] {
        let said = ask(&mut greeted(tunable), &format!(r#"<pbconfig><pbset baudrate="{asked}"/>"#));
        assert_eq!(said, format!(r#"<pbconfig><pbans baudrate="{answered}"/>"#));
    }
}

#[test]
fn a_stop_that_crosses_the_end_of_the_data_is_no_fault() {
    let mut session = greeted(false);
    ask(&mut session, "<pbdata/>");
    session.end_data();
    assert_eq!(ask(&mut session, "<pbdatastop/><pbconfig>"), "</pbdata><pbconfig>");
}

#[test]
fn a_fault_closes_the_open_elements() {
    for (sent, said) in [
        ("<pbdatastop/>", "</pbanalyzer>"),
        (r#"<pbdata count="-1"/>"#, "</pbanalyzer>"),
        (r#"<pbconfig><pbget colour=""/>"#, "<pbconfig></pbconfig></pbanalyzer>"),
        ("<pbdata/><pbconfig>", r#"<pbdata time="1210000000"></pbdata></pbanalyzer>"#),
    ] {
        let mut session = greeted(false);
        assert_eq!(ask(&mut session, sent), said);
        assert!(session.is_closed());
    }
    assert_eq!(ask(&mut Session::new(None, false), "GET / HTTP/1.1\r\n\r\n"), "");
    let other_version = ask(&mut Session::new(None, false), &GREETING.replace(r#"ver="1.0""#, r#"ver="0.9""#));
    assert!(other_version.ends_with(r#"<pbserver ver="1.0" id="0"/></pbanalyzer>"#));
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn whatever_a_client_says_the_answer_is_balanced(
        sent in r#"(<pbconfig>|</pbconfig>|<pbconfig/>|<pbdata/>|<pbdatastop/>|<pbget baudrate=""/>|<d>AA</d>|<){0,8}"#,
    ) {
        let mut session = greeted(true);
        let mut said = ask(&mut session, &sent);
        session.close();
        said += &ask(&mut session, "");
        prop_assert_eq!(said.matches("<pbconfig>").count(), said.matches("</pbconfig>").count());
        prop_assert_eq!(said.matches("<pbdata ").count(), said.matches("</pbdata>").count());
        prop_assert_eq!(said.find("</pbanalyzer>"), Some(said.len() - "</pbanalyzer>".len()));
    }
}
