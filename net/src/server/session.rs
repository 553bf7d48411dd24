//! One client's session as a state machine: bytes go in; bytes and requests come out.

use pbscope_decode::time::Baud;

use crate::wire::{Attributes, Message, MessageReader, attribute, attributes};
use crate::{PROTOCOL_VERSION, Settings, Violation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Ready,
    XmlReady,
    Config,
    /// A stop may cross the end of a data block on the wire, and is then no fault.
    DataReady {
        stop_in_flight: bool,
    },
    Data,
    Closed,
}

/// What a client wants sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request {
    /// So many frames, or without end.
    pub count: Option<u64>,
    /// The rate that the client was told.
    pub baud: Option<Baud>,
}

/// The server's side of one protocol 1.0 connection. It does no I/O.
#[derive(Debug)]
pub struct Session {
    state: State,
    reader: MessageReader,
    settings: Settings,
    tunable: bool,
    request: Option<Request>,
    output: Vec<u8>,
}

impl Session {
    /// A session for a bus at this rate. If it is `tunable`, the client may set another standard rate.
    pub fn new(baud: Option<Baud>, tunable: bool) -> Self {
        let off = Some(false);
        let settings = Settings { baud, reset_time: off, filter_on: off, trigger_on: off };
        Self {
            state: State::Ready,
            reader: MessageReader::default(),
            settings,
            tunable,
            request: None,
            output: Vec::new(),
        }
    }

    /// Takes bytes from the client. A violation closes the session.
    pub fn receive(&mut self, bytes: &[u8], unix_seconds: i64) -> Result<(), Violation> {
        let (messages, result) = self.reader.feed(bytes);
        let handled = messages.into_iter().try_for_each(|message| self.handle(message, unix_seconds));
        handled.and(result).inspect_err(|_| self.close())
    }

    /// The bytes to send.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    /// The request of a data block that has just begun.
    pub fn take_request(&mut self) -> Option<Request> {
        self.request.take()
    }

    /// Whether the client has yet to introduce itself.
    pub fn is_greeting(&self) -> bool {
        matches!(self.state, State::Ready | State::XmlReady)
    }

    /// Whether a data block is open.
    pub fn is_sending(&self) -> bool {
        self.state == State::Data
    }

    /// Whether the session is over.
    pub fn is_closed(&self) -> bool {
        self.state == State::Closed
    }

    /// Sends whole, encoded records in the open data block.
    pub fn send_records(&mut self, records: Vec<u8>) {
        if self.is_sending() && !records.is_empty() {
            Message::Data(records).write(&mut self.output);
        }
    }

    /// Ends the open data block.
    pub fn end_data(&mut self) {
        if self.is_sending() {
            self.request = None;
            self.send(Message::DataEnd, State::DataReady { stop_in_flight: true });
        }
    }

    /// Closes the open elements and ends the session.
    pub fn close(&mut self) {
        self.end_data();
        if self.state == State::Config {
            Message::ConfigEnd.write(&mut self.output);
        }
        if !matches!(self.state, State::Ready | State::Closed) {
            Message::End.write(&mut self.output);
        }
        self.state = State::Closed;
    }

    fn handle(&mut self, message: Message, unix_seconds: i64) -> Result<(), Violation> {
        const READY: State = State::DataReady { stop_in_flight: false };
        match (self.state, message) {
            (State::Closed, _) => {}
            (_, Message::End) => self.close(),
            (State::Ready, Message::Begin) => self.send(Message::Begin, State::XmlReady),
            (State::XmlReady, Message::Client(greeting)) => {
                // Sent first, so that a client of another version can name ours.
                self.send(Message::Server(attributes([("ver", PROTOCOL_VERSION), ("id", "0")])), READY);
                Violation::check_version(&greeting)?;
            }
            (State::DataReady { .. }, Message::ConfigBegin) => self.send(Message::ConfigBegin, State::Config),
            (State::DataReady { .. }, Message::ConfigEmpty) => {
                self.send(Message::ConfigBegin, State::Config);
                self.send(Message::ConfigEnd, READY);
            }
            (State::Config, Message::ConfigEnd | Message::ConfigEmpty) => self.send(Message::ConfigEnd, READY),
            (State::Config, Message::Get(asked)) => self.answer(asked)?,
            (State::Config, Message::Set(change)) => {
                let before = self.settings.baud;
                self.settings.apply(&change)?;
                self.settings.baud =
                    self.settings.baud.filter(|new| self.tunable && Baud::STANDARD.contains(new)).or(before);
                self.answer(change)?;
            }
            (State::DataReady { .. }, Message::DataBegin(asked)) => {
                let count = attribute(&asked, "count");
                let count =
                    count.map(|text| text.parse().map_err(|_| Violation::bad_value("count", text))).transpose()?;
                self.request = Some(Request { count, baud: self.settings.baud });
                self.send(Message::DataBegin(attributes([("time", &unix_seconds.to_string())])), State::Data);
            }
            // The end of the client's own <pbdata/>.
            (State::Data | State::DataReady { stop_in_flight: true }, Message::DataEnd) => {}
            (State::Data | State::DataReady { stop_in_flight: true }, Message::DataStop) => {
                self.end_data();
                self.state = READY;
            }
            (_, message) => return Err(message.out_of_order()),
        }
        Ok(())
    }

    fn answer(&mut self, mut asked: Attributes) -> Result<(), Violation> {
        let known = self.settings.to_attributes();
        for (name, value) in &mut asked {
            let unknown_rate = (name == crate::settings::BAUD_RATE).then_some("0");
            *value =
                attribute(&known, name).or(unknown_rate).ok_or_else(|| Violation::bad_value(name, value))?.to_owned();
        }
        Message::Answer(asked).write(&mut self.output);
        Ok(())
    }

    fn send(&mut self, message: Message, next: State) {
        message.write(&mut self.output);
        self.state = next;
    }
}
