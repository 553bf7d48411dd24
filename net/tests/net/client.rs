use std::time::{Duration, Instant};

use pbscope_decode::time::Baud;
use pbscope_net::Settings;
use pbscope_net::client::{Client, Command, Endpoint, Event};
use proptest::prelude::*;

const TIMEOUT: Duration = Duration::from_secs(5);
const ANSWER: &str = r#"<pbans baudrate="187500" filteron="0" triggeron="0"/>"#;
const GREETING: &str =
    r#"<?xml version="1.0" encoding="utf-8"?><pbanalyzer><?pbscope files?><pbserver ver="1.0" id="0"/>"#;
/// The Base64 of `00 01 21 E5  00 03 2C DC 02 02`.
const TWO_RECORDS: &str = "AAEh5QADLNwCAg==";

struct Script(Client, Instant);

impl Script {
    fn new() -> Self {
        let now = Instant::now();
        Self(Client::new(now, TIMEOUT), now)
    }

    fn ready() -> Self {
        let mut script = Self::new();
        script.hear(&format!("{GREETING}<pbconfig>{ANSWER}</pbconfig>"));
        script.events();
        script
    }

    fn fetching(count: Option<u64>) -> Self {
        let mut script = Self::ready();
        script.order(Command::Fetch(count));
        script.hear(r#"<pbdata time="1210000000">"#);
        script.events();
        script
    }

    fn said(&mut self) -> String {
        String::from_utf8(self.0.take_output()).unwrap()
    }

    fn hear(&mut self, text: &str) -> String {
        self.0.receive(text.as_bytes(), self.1);
        self.said()
    }

    fn order(&mut self, command: Command) -> String {
        self.0.command(command, self.1);
        self.said()
    }

    fn events(&mut self) -> String {
        let brief = |event| match event {
            Event::Settings(settings) => format!("baud {} ", settings.baud.map_or(0, Baud::get)),
            Event::DataStarted(description) => format!("start {:?} ", description.start.map(|start| start.timestamp())),
            Event::Records(bytes) => bytes.iter().map(|byte| format!("{byte:02x}")).collect(),
            Event::Notice(text) => format!(" {}", text.id()),
            Event::Closed(Some(failure)) => format!(" failed: {failure}"),
            other => format!(" {other:?}"),
        };
        std::iter::from_fn(|| self.0.next_event()).map(brief).collect::<String>().trim().to_owned()
    }
}

#[test]
fn a_whole_session_follows_the_protocol() {
    let mut script = Script::new();
    assert_eq!(script.said(), r#"<?xml version="1.0" encoding="utf-8"?><pbanalyzer>"#);
    assert_eq!(script.order(Command::Fetch(Some(2))), "", "it waits for its turn");
    assert_eq!(script.hear("\u{feff}<pbanalyzer>"), r#"<pbclient ver="1.0" id="1"/>"#);
    assert_eq!(script.hear(r#"<pbserver ver="1.0" id="0"></pbserver>"#), "<pbconfig>");
    assert_eq!(script.hear("<pbconfig>"), r#"<pbget baudrate="" filteron="" triggeron=""/>"#);
    assert_eq!(script.hear(ANSWER), "</pbconfig>");
    assert_eq!(script.hear("<pbconfig/>"), r#"<pbdata count="2"/>"#);
    assert_eq!(script.hear(&format!(r#"<pbdata time="2008-05-05T15:06:40Z"><d>{TWO_RECORDS}</d></pbdata>"#)), "");
    assert_eq!(script.events(), "baud 187500 start Some(1210000000) 000121e500032cdc0202 DataEnded");

    assert_eq!(script.order(Command::Fetch(None)), "<pbdata/>");
    script.hear("<pbdata>");
    assert_eq!(script.order(Command::Stop), "<pbdatastop/>");
    script.hear("<d>AAEh5Q==</d></pbdata>");
    assert_eq!(script.order(Command::Disconnect), "</pbanalyzer>");
    script.hear("</pbanalyzer>");
    assert_eq!(script.events(), "start None 000121e5 DataEnded Closed(None)");
}

#[test]
fn a_setting_is_set_and_read_back() {
    let (mut script, mut change) = (Script::ready(), Settings::default());
    (change.baud, change.reset_time) = (Baud::new(9600), Some(true));
    script.order(Command::Configure(change));
    assert_eq!(script.hear("<pbconfig>"), r#"<pbset baudrate="9600" tsreset="1"/>"#);
    script.hear(&format!(r#"<pbans tsreset="1" baudrate="187500"/>{ANSWER}</pbconfig>"#));
    assert_eq!(script.events(), "net-baud-keptbaud 187500");
}

#[test]
fn a_stop_before_the_data_block_opens_is_sent_once_it_has() {
    let mut script = Script::ready();
    script.order(Command::Fetch(None));
    assert_eq!(script.order(Command::Stop), "");
    assert_eq!(script.hear("<pbdata>"), "<pbdatastop/>");
}

#[test]
fn a_server_that_sends_too_much_is_stopped_at_the_count() {
    let mut script = Script::fetching(Some(1));
    assert_eq!(script.hear(&format!("<d>{TWO_RECORDS}</d>")), "<pbdatastop/>");
    assert_eq!(script.events(), "000121e5");
}

#[test]
fn a_fault_names_its_cause_and_closes_the_open_elements() {
    for (heard, said, failure) in [
        (GREETING.replace(r#"ver="1.0""#, r#"ver="2.0""#), "</pbanalyzer>", "protocol version 2.0"),
        ("SSH-2.0-OpenSSH\r\n".to_owned(), "</pbanalyzer>", "bad XML near \"SSH-2.0-OpenSSH\""),
        (
            format!("{GREETING}<pbconfig><pbans baudrate=\"9600\"/>"),
            "</pbconfig></pbanalyzer>",
            "an answer about other settings",
        ),
        (format!("{GREETING}<pbdata>"), "</pbconfig></pbanalyzer>", "unexpected <pbdata>"),
        (format!("<pbanalyzer a=\"{}", "x".repeat(10_000)), "</pbanalyzer>", "a tag longer than 8192 bytes"),
        ("<!DOCTYPE x>".to_owned(), "</pbanalyzer>", "bad XML near \"<!DOCTYPE x>\""),
    ] {
        let mut script = Script::new();
        assert!(script.hear(&heard).ends_with(said), "{failure}");
        assert_eq!(script.events(), format!("failed: {failure}"));
    }
}

#[test]
fn whole_frames_are_kept_from_a_block_that_breaks_off() {
    let mut cut = Script::fetching(None);
    cut.hear("<d>AAEh5QADLN");
    cut.0.disconnected();
    assert_eq!(cut.events(), "000121e5 failed: the connection was cut");
    let mut spoilt = Script::fetching(None);
    spoilt.hear("<d>AAEh5QAD!!!!</d>");
    assert_eq!(spoilt.events(), "000121e5 failed: bad Base64");
}

#[test]
fn silence_fails_an_answer_but_not_a_fetch() {
    let mut greeting = Script::new();
    greeting.0.tick(greeting.1 + TIMEOUT / 2);
    assert_eq!(greeting.events(), "");
    greeting.0.tick(greeting.1 + TIMEOUT);
    assert_eq!(greeting.events(), "failed: no answer within 5s");

    let mut fetch = Script::fetching(None);
    (1..4).for_each(|times| fetch.0.tick(fetch.1 + TIMEOUT * times));
    fetch.hear("<d>AAEh5Q==</d>");
    assert_eq!(fetch.events(), "Quiet(5s)000121e5");
    assert_eq!(Script::ready().0.deadline(), None);
}

#[test]
fn servers_are_named_as_people_type_them() {
    for (text, wanted) in [("box", "box:5555"), (" box:77 ", "box:77"), ("::1", "[::1]:5555"), ("[::1]:77", "[::1]:77")]
    {
        assert_eq!(text.parse::<Endpoint>().unwrap().to_string(), wanted);
    }
    for text in ["", ":5555", "box:", "box:70000", "http://box:80"] {
        assert!(text.parse::<Endpoint>().is_err(), "{text}");
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_frames_do_not_depend_on_how_the_stream_is_split(sizes in prop::collection::vec(1usize..9, 1..20)) {
        let stream = "<d>AA Eh&#13;&#10;5QA=</d>\r\n<!-- a > b --><d/><d><![CDATA[Ayzc]]>\nAgI</d></pbdata>";
        let (mut script, mut rest) = (Script::fetching(None), stream);
        for size in sizes.iter().cycle().take(stream.len()) {
            let (piece, after) = rest.split_at((*size).min(rest.len()));
            script.hear(piece);
            rest = after;
        }
        prop_assert_eq!(script.events(), "000121e500032cdc0202 DataEnded");
    }

    #[test]
    fn any_stream_ends_in_exactly_one_close(stream in "(<d>|</d>|AAEh|5Q==|</pbdata>|<pbdata>|<!|<\\?|&|;|>|\"|é|<a |\\]\\]>|<!\\[CDATA\\[){0,12}") {
        let mut script = Script::fetching(None);
        script.hear(&stream);
        script.0.disconnected();
        prop_assert_eq!(script.events().matches("failed").count(), 1);
    }
}

#[test]
fn a_fetch_that_is_stopped_while_it_waits_still_ends() {
    let mut script = Script::new();
    script.order(Command::Fetch(None));
    script.order(Command::Stop);
    assert!(!script.hear(&format!("{GREETING}<pbconfig>{ANSWER}</pbconfig>")).contains("<pbdata"));
    assert_eq!(script.events(), "baud 187500  DataEnded");
}
