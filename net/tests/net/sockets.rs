use std::net::TcpListener;
use std::time::Duration;

use pbscope_decode::record::{Flags, Record, RecordSource};
use pbscope_decode::time::Baud;
use pbscope_net::client::{Command, Connection, Endpoint, Event, Failure};
use pbscope_net::server::{Feed, Server, Speed};

use crate::support::{PATIENCE, next};

/// Flagged acknowledges, this many bit times apart.
struct Acknowledges(u64);

impl RecordSource for Acknowledges {
    fn next_record(&mut self) -> std::io::Result<Option<Record<'_>>> {
        Ok(Some(Record::new(self.0, &[0xE5]).with_flags(Flags::ESTIMATED_TIME)))
    }
}

fn serve(gap_bits: u64, speed: Speed) -> Server {
    let feed = Feed::tunable(Baud::STANDARD[0], move |_| Acknowledges(gap_bits));
    Server::start("127.0.0.1:0".parse().unwrap(), feed, speed, |_, _| {}).unwrap()
}

fn connect(port: u16, timeout: Duration) -> Connection {
    Connection::open(Endpoint::new("127.0.0.1", port), timeout)
}

fn records_until_end(connection: &Connection) -> Vec<u8> {
    let mut all = Vec::new();
    loop {
        match next(connection) {
            Event::Records(records) => all.extend(records),
            Event::DataEnded => return all,
            Event::Closed(failure) => panic!("closed: {failure:?}"),
            _ => {}
        }
    }
}

#[test]
fn a_client_fetches_stops_and_fetches_again() {
    let server = serve(44, Speed::MAX);
    let connection = connect(server.address().port(), PATIENCE);
    connection.send(Command::Fetch(None));
    while !matches!(next(&connection), Event::Records(_)) {}
    connection.send(Command::Stop);
    records_until_end(&connection);
    connection.send(Command::Fetch(Some(50_000)));
    assert_eq!(records_until_end(&connection), [0, 1, 44, 0xE5].repeat(50_000), "without the flag, for protocol 1.0");
    connection.send(Command::Disconnect);
    assert!(matches!(next(&connection), Event::Closed(None)));
}

#[test]
fn at_bus_pace_a_frame_waits_for_its_time_and_a_stopping_server_says_goodbye() {
    let server = serve(9600 * 3000, Speed::BUS);
    let connection = connect(server.address().port(), PATIENCE);
    connection.send(Command::Fetch(None));
    while !matches!(next(&connection), Event::Records(records) if records.len() == 7) {}
    drop(server);
    assert_eq!(records_until_end(&connection), []);
    assert!(matches!(next(&connection), Event::Closed(Some(Failure::Ended))));
}

#[test]
fn the_eleventh_client_is_turned_away() {
    let server = serve(44, Speed::MAX);
    let ten: Vec<_> = (0..10).map(|_| connect(server.address().port(), PATIENCE)).collect();
    assert!(ten.iter().all(|connection| matches!(next(connection), Event::Settings(_))));
    assert!(matches!(next(&connect(server.address().port(), PATIENCE)), Event::Closed(Some(Failure::TurnedAway))));
}

#[test]
fn a_silent_and_a_closed_port_are_told_apart() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    assert!(matches!(next(&connect(port, Duration::from_millis(300))), Event::Closed(Some(Failure::Silent(_)))));
    drop(listener);
    assert!(matches!(next(&connect(port, PATIENCE)), Event::Closed(Some(Failure::Refused))));
}
