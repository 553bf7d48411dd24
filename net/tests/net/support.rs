use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use crossbeam_channel::{Receiver, unbounded};
use pbscope_decode::record::{Flags, Record, RecordSource, records};
use pbscope_decode::time::Baud;
use pbscope_net::client::{Connection, Endpoint, Event, Failure, Options as ClientOptions};
use pbscope_net::server::{Feed, Options, Server, Speed};

/// Generous, since it only ends a test that has failed.
pub(crate) const PATIENCE: Duration = Duration::from_secs(60);
pub(crate) const GAP_BITS: u64 = 500;

/// Frames that start 1 ms apart at 500 kbit/s.
struct Frames<I>(I, Vec<u8>);

impl<I: Iterator<Item = Vec<u8>> + Send> RecordSource for Frames<I> {
    fn next_record(&mut self) -> std::io::Result<Option<Record<'_>>> {
        let Some(bytes) = self.0.next() else { return Ok(None) };
        self.1 = bytes;
        Ok(Some(Record::new(GAP_BITS, &self.1).with_flags(Flags::ESTIMATED_TIME)))
    }
}

pub(crate) fn feed(frames: impl Iterator<Item = Vec<u8>> + Clone + Send + Sync + 'static) -> Feed {
    Feed::tunable(Baud::new(500_000).unwrap(), move |_| Frames(frames.clone(), Vec::new()))
}

/// A token to each address from 1 to 100, so many times over.
pub(crate) fn tokens(rounds: usize) -> Feed {
    feed((0..rounds).flat_map(|_| (1..=100).map(|da| vec![0xDC, da, 0])))
}

pub(crate) fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    options.speed = Speed::MAX;
    change(&mut options);
    options
}

pub(crate) struct Served {
    pub(crate) server: Server,
    log: Receiver<String>,
}

impl Served {
    pub(crate) fn start(feed: Feed, options: Options) -> Self {
        let (sender, log) = unbounded();
        let write = move |_, incident| drop(sender.send(format!("{incident:?}")));
        Self { server: Server::start_with("127.0.0.1:0".parse().unwrap(), feed, options, write).unwrap(), log }
    }

    pub(crate) fn endpoint(&self) -> Endpoint {
        Endpoint::new("127.0.0.1", self.server.address().port())
    }

    pub(crate) fn connect(&self) -> Connection {
        Connection::open_with(self.endpoint(), patient())
    }

    /// The log up to the line that holds this.
    #[track_caller]
    pub(crate) fn logged(&self, wanted: &str) -> String {
        let mut all = String::new();
        while !all.contains(wanted) {
            all += &self.log.recv_timeout(PATIENCE).unwrap_or_else(|_| panic!("{wanted} is not in {all}"));
        }
        all
    }

    pub(crate) fn raw(&self) -> Raw {
        let stream = TcpStream::connect(self.server.address()).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        Raw(stream)
    }
}

pub(crate) fn patient() -> ClientOptions {
    let mut options = ClientOptions::default();
    options.timeout = PATIENCE;
    options
}

/// A peer whose every byte the test writes out.
pub(crate) struct Raw(pub(crate) TcpStream);

impl Raw {
    pub(crate) fn ask(&mut self, text: &str, until: &str) -> String {
        let _ = self.0.write_all(text.as_bytes());
        let (mut heard, mut byte) = (Vec::new(), [0]);
        while !heard.ends_with(until.as_bytes()) && matches!(self.0.read(&mut byte), Ok(1)) {
            heard.extend(byte);
        }
        String::from_utf8(heard).unwrap().replace("<pbalive/>", "")
    }

    pub(crate) fn greet(mut self, extensions: &str) -> Self {
        self.ask(r#"<pbanalyzer><pbclient ver="1.0" id="1"/>"#, r#"id="0"/>"#);
        self.ask(extensions, "");
        self
    }
}

#[track_caller]
pub(crate) fn next(connection: &Connection) -> Event {
    connection.events().recv_timeout(PATIENCE).unwrap()
}

pub(crate) fn until(connection: &Connection, last: impl Fn(&Event) -> bool) -> Vec<Event> {
    let mut events = Vec::new();
    while !events.last().is_some_and(&last) {
        events.push(next(connection));
    }
    events
}

pub(crate) fn block(connection: &Connection) -> Vec<Event> {
    until(connection, |event| matches!(event, Event::DataEnded))
}

pub(crate) fn failure(connection: &Connection) -> Failure {
    match until(connection, |event| matches!(event, Event::Closed(_))).pop() {
        Some(Event::Closed(Some(failure))) => failure,
        other => panic!("{other:?}"),
    }
}

pub(crate) fn frames(events: &[Event]) -> impl Iterator<Item = Record<'_>> {
    events.iter().flat_map(|event| records(if let Event::Records(encoded) = event { encoded } else { &[] }))
}

/// Each frame's second byte, with `!` on a trigger and `~` after a gap.
pub(crate) fn outline<'a>(frames: impl Iterator<Item = Record<'a>>) -> String {
    let mark = |record: &Record<'_>, flag, mark| if record.flags.has(flag) { mark } else { "" };
    let words = frames.map(|frame| {
        format!("{}{}{}", mark(&frame, Flags::LOST_BEFORE, "~"), frame.bytes[1], mark(&frame, Flags::TRIGGER, "!"))
    });
    words.collect::<Vec<_>>().join(" ")
}
