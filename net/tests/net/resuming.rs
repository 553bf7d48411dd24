use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::thread;

use pbscope_decode::files::Selection;
use pbscope_decode::record::Flags;
use pbscope_net::client::{Command, Connection, Endpoint, Event, Failure, Options};
use pbscope_net::recorder::RingPlan;
use pbscope_net::server::Speed;

use crate::support::*;

/// A network that breaks each connection after so many bytes from the server.
pub(crate) fn flaky(served: &Served, bytes: u64) -> Endpoint {
    let (listener, server) = (TcpListener::bind("127.0.0.1:0").unwrap(), served.server.address());
    let endpoint = Endpoint::new("127.0.0.1", listener.local_addr().unwrap().port());
    thread::spawn(move || {
        for mut client in listener.incoming().flatten() {
            let Ok(mut server) = TcpStream::connect(server) else { return };
            let (mut from_client, mut to_server) = (client.try_clone().unwrap(), server.try_clone().unwrap());
            thread::spawn(move || std::io::copy(&mut from_client, &mut to_server));
            let _ = std::io::copy(&mut (&mut server).take(bytes), &mut client);
            let _ = (client.flush(), client.shutdown(Shutdown::Write), server.shutdown(Shutdown::Both));
        }
    });
    endpoint
}

pub(crate) fn persistent() -> Options {
    let mut options = patient();
    options.reconnect = true;
    options
}

#[test]
fn a_fetch_goes_on_after_a_break_with_the_gap_marked_and_timed() {
    let folder = tempfile::tempdir().unwrap();
    let served = Served::start(
        feed((0u32..).map(|number| number.to_le_bytes().to_vec())),
        options(|options| (options.speed, options.ring) = (Speed::BUS, Some(RingPlan::new(folder.path(), "bus")))),
    );
    let connection = Connection::open_with(flaky(&served, 3000), persistent());
    connection.send(Command::Fetch(Some(600)));
    let events = block(&connection);
    let count = |wanted: fn(&Event) -> bool| events.iter().filter(|event| wanted(event)).count();
    let breaks = count(|event| matches!(event, Event::Interrupted(Failure::Cut)));
    assert!(breaks >= 2 && count(|event| matches!(event, Event::Resumed)) == breaks);
    assert_eq!((frames(&events).count(), count(|event| matches!(event, Event::DataStarted(_)))), (600, 1));
    for (before, frame) in frames(&events).zip(frames(&events).skip(1)) {
        let [before, number] =
            [before, frame].map(|frame| u64::from(u32::from_le_bytes(frame.bytes.try_into().unwrap())));
        assert_eq!(
            (frame.gap_bits, frame.flags.has(Flags::LOST_BEFORE)),
            ((number - before) * GAP_BITS, number > before + 1)
        );
    }
}

#[test]
fn a_trigger_that_has_fired_is_not_waited_for_again() {
    let served = Served::start(tokens(100), options(|_| {}));
    let connection = Connection::open_with(flaky(&served, 2000), persistent());
    connection.fetch(None, Selection::new("", crate::selecting::trigger("da == 50", 0, 300, false)));
    let outline = outline(frames(&block(&connection)));
    assert_eq!((outline.split(' ').count(), outline.matches('!').count()), (301, 1));
    assert!(outline.contains('~'));
}

#[test]
fn a_stop_ends_the_wait_for_a_server_that_has_gone() {
    let served = Served::start(tokens(10_000), options(|options| options.speed = Speed::BUS));
    let connection = Connection::open_with(served.endpoint(), persistent());
    connection.send(Command::Fetch(None));
    until(&connection, |event| matches!(event, Event::Records(_)));
    let endpoint = served.endpoint();
    drop(served);
    until(&connection, |event| matches!(event, Event::Interrupted(_)));
    connection.send(Command::Stop);
    assert!(matches!((next(&connection), next(&connection)), (Event::DataEnded, Event::Closed(None))));
    assert!(
        matches!(failure(&Connection::open_with(endpoint, persistent())), Failure::Refused),
        "a first try is not repeated"
    );
}
