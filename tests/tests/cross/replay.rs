//! A recording through the server and the client.

use std::time::Duration;

use pbscope_decode::files::{Description, RecordingWriter};
use pbscope_decode::record::{Record, records};
use pbscope_decode::time::Baud;
use pbscope_net::client::{Command, Connection, Endpoint, Event};
use pbscope_net::server::{Feed, Server, Speed};

#[test]
fn a_change_of_rate_is_replayed_with_its_times_right() {
    let mut description = Description::new(Baud::new(19_200));
    description.timebase.change(100, Baud::STANDARD[0]);
    let folder = tempfile::tempdir().unwrap();
    let mut writer = RecordingWriter::staged(&folder.path().join("two-rates.rcd"), description).unwrap();
    (0..4).for_each(|_| writer.push(&Record::new(100, &[0xE5])).unwrap());
    let feed = Feed::replay(writer.finish().unwrap());
    let server = Server::start("127.0.0.1:0".parse().unwrap(), feed, Speed::MAX, |_, _| {}).unwrap();

    let connection = Connection::open(Endpoint::new("127.0.0.1", server.address().port()), Duration::from_secs(60));
    connection.send(Command::Fetch(None));
    let mut gaps = Vec::new();
    for event in connection.events().iter().take_while(|event| !matches!(event, Event::DataEnded)) {
        if let Event::Records(bytes) = event {
            gaps.extend(records(&bytes).map(|record| record.gap_bits));
        }
    }
    assert_eq!(gaps, [0, 100, 200, 200]);
}
