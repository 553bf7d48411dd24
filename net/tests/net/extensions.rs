use std::io::Write;
use std::net::TcpListener;

use pbscope_decode::files::Selection;
use pbscope_decode::record::Flags;
use pbscope_net::Reason;
use pbscope_net::client::{Command, Connection, Endpoint, Event, Failure};
use pbscope_net::recorder::RingPlan;

use crate::support::*;

#[test]
fn a_protocol_1_0_client_hears_of_the_extensions_and_gets_none() {
    let served = Served::start(tokens(1), options(|_| {}));
    let mut raw = served.raw();
    let greeting = raw.ask(r#"<pbanalyzer><pbclient ver="1.0" id="1"/>"#, r#"id="0"/>"#);
    assert!(greeting.ends_with(r#"<?pbscope filter trigger marks reason alive?><pbserver ver="1.0" id="0"/>"#));
    let block = raw.ask(r#"<pbdata count="1" filter="da == 9"/>"#, "</pbdata>");
    // 01 03 F4 01 DC 01 00: no flag, and the first frame.
    assert!(block.ends_with(r#""><d>AQP0AdwBAA==</d></pbdata>"#) && !block.contains("filter"), "{block}");
    assert_eq!(raw.ask("<pbalive/>", "</pbanalyzer>"), "</pbanalyzer>");
}

#[test]
fn a_client_gets_just_the_extensions_that_it_names() {
    let served = Served::start(tokens(1), options(|_| {}));
    let mut raw = served.raw().greet("<?pbscope filter reason teleport?>");
    let block = raw.ask(r#"<pbdata count="1" filter="da == 1"/>"#, "</pbdata>");
    assert!(block.ends_with(r#" filter="da == 1"><d>AQP0AdwBAA==</d></pbdata>"#), "{block}");
    assert_eq!(raw.ask("</pbanalyzer>", "</pbanalyzer>"), r#"<pbclose reason="done"/></pbanalyzer>"#);

    let block = served.raw().greet("<?pbscope marks?>").ask(r#"<pbdata count="1"/>"#, "</pbdata>");
    assert!(
        block.contains("<pbclock time=") && block.ends_with(r#"baudrate="500000"/><d>CQP0AdwBAA==</d></pbdata>"#),
        "{block}"
    );
}

#[test]
fn each_close_has_its_reason() {
    let served = Served::start(tokens(1), options(|_| {}));
    for (sent, reason) in [
        (r#"<pbdata filter="dasp == 1"/>"#.to_owned(), r#"reason="selection" detail="in the filter"#),
        ("<pbdatastop/>".to_owned(), r#"reason="violation" detail="unexpected &lt;pbdatastop/&gt;""#),
        (
            format!("<pbconfig a=\"{}", "x".repeat(100_000)),
            r#"reason="violation" detail="a tag longer than 8192 bytes""#,
        ),
        ("<pbconfig>".repeat(10_000), r#"reason="violation" detail="unexpected &lt;pbconfig&gt;""#),
        ("<pbalive><pbalive>".to_owned(), r#"reason="violation" detail="unexpected &lt;pbalive&gt;""#),
        ("<pblist/>".to_owned(), r#"reason="violation""#),
    ] {
        let said = served.raw().greet("<?pbscope filter reason alive files?>").ask(&sent, "</pbanalyzer>");
        assert!(said.contains(reason) && said.ends_with("</pbanalyzer>"), "{said}");
    }
    let ten: Vec<_> = (0..10).map(|_| served.connect()).collect();
    assert!(ten.iter().all(|connection| matches!(next(connection), Event::Settings(_))));
    assert!(matches!(failure(&served.connect()), Failure::Told(Reason::TooMany)));
    drop(served);
    assert!(ten.iter().all(|connection| matches!(failure(connection), Failure::Told(Reason::Shutdown))));
}

#[test]
fn connections_that_say_nothing_take_no_seat_and_are_limited() {
    let served = Served::start(tokens(1), options(|_| {}));
    let mut silent: Vec<_> = (0..12).map(|_| served.raw()).collect();
    assert!(matches!(next(&served.connect()), Event::Settings(_)));
    silent.extend((0..5).map(|_| served.raw()));
    served.logged("Crowded");
}

#[test]
fn an_idle_server_says_that_it_is_alive() {
    let served = Served::start(tokens(1), options(|_| {}));
    let mut raw = served.raw().greet("<?pbscope alive?>");
    let mut heard = [0; 10];
    std::io::Read::read_exact(&mut raw.0, &mut heard).unwrap();
    assert_eq!(&heard, b"<pbalive/>");
}

/// A server that greets, answers the settings, and then says nothing.
fn scripted(offer: &'static str) -> (Endpoint, std::thread::JoinHandle<String>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let endpoint = Endpoint::new("127.0.0.1", listener.local_addr().unwrap().port());
    let script = move || {
        let mut raw = Raw(listener.accept().unwrap().0);
        let settings = r#"<pbconfig><pbans baudrate="9600" filteron="0" triggeron="0"/></pbconfig>"#;
        let mut heard = raw.ask("", "<pbanalyzer>");
        write!(raw.0, r#"<pbanalyzer>{offer}<pbserver ver="1.0" id="0"/>{settings}"#).unwrap();
        heard += &raw.ask("", "</pbanalyzer>");
        heard
    };
    (endpoint, std::thread::spawn(script))
}

#[test]
fn a_server_that_falls_silent_is_given_up_and_told_why() {
    let (endpoint, server) = scripted("<?pbscope alive reason?>");
    let mut options = patient();
    options.timeout = std::time::Duration::from_secs(3);
    assert!(matches!(failure(&Connection::open_with(endpoint, options)), Failure::Dead(_)));
    assert!(server.join().unwrap().ends_with(r#"<pbclose reason="timeout"/></pbanalyzer>"#));
}

#[test]
fn a_protocol_1_0_server_hears_nothing_of_the_extensions() {
    let (endpoint, server) = scripted("");
    let connection = Connection::open_with(endpoint, patient());
    connection.fetch(None, Selection::new("retry", None));
    assert!(matches!(failure(&connection), Failure::CannotSelect));
    let heard = server.join().unwrap();
    assert!(heard.ends_with(r#"triggeron=""/></pbconfig></pbanalyzer>"#) && !heard.contains("pbscope"), "{heard}");
}

#[test]
fn a_stalled_client_holds_up_nobody_and_its_losses_are_counted_and_marked() {
    let folder = tempfile::tempdir().unwrap();
    // A ring makes the bus one for all; its trigger never fires.
    let numbered = (0u64..).map(|number| [&number.to_le_bytes()[..], &[0; 247]].concat());
    let served = Served::start(
        feed(numbered),
        options(|options| {
            options.ring = Some(RingPlan::new(folder.path(), "bus"));
            options.selection = Selection::new("", crate::selecting::trigger("retry", 0, 0, true));
        }),
    );
    let number = |frame: &pbscope_decode::record::Record<'_>| u64::from_le_bytes(frame.bytes[..8].try_into().unwrap());
    let stalled = served.connect();
    stalled.send(Command::Fetch(None));
    let mut events = until(&stalled, |event| matches!(event, Event::Records(_)));
    let brisk = served.connect();
    let newest = || {
        brisk.send(Command::Fetch(Some(1)));
        number(&frames(&block(&brisk)).next().unwrap())
    };
    let let_pass = |frames: u64| {
        let far = newest() + frames;
        while newest() < far {}
    };
    let_pass(400_000);

    events.extend(until(&stalled, |event| matches!(event, Event::Dropped(_))));
    let Some(&Event::Dropped(dropped)) = events.last() else { panic!() };
    let last = frames(&events).last().unwrap();
    let after = until(&stalled, |event| matches!(event, Event::Records(_)));
    let first = frames(&after).next().unwrap();
    assert!(frames(&events).all(|frame| !frame.flags.has(Flags::LOST_BEFORE)) && first.flags.has(Flags::LOST_BEFORE));
    assert_eq!((number(&first) - number(&last), first.gap_bits), (dropped + 1, (dropped + 1) * GAP_BITS));
    served.logged(&format!("Dropped({dropped})"));

    // It stalls again, and stops without having caught up.
    let_pass(400_000);
    stalled.send(Command::Stop);
    assert!(matches!(block(&stalled).as_slice(), [.., Event::Dropped(1..), Event::DataEnded]));
}
