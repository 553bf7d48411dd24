//! The client as a state machine: bytes, commands and the time go in; bytes and events come out.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use pbscope_decode::files::{Description, parse_time};
use pbscope_decode::record::Record;
use pbscope_decode::text::Text;

use super::{Command, Event, Failure};
use crate::settings::{BAUD_RATE, FILTER_ON, TRIGGER_ON};
use crate::wire::{Attributes, Message, MessageReader, attribute, attributes};
use crate::{PROTOCOL_VERSION, Settings, Violation};

/// After a stop, frames that were on their way may keep coming for so many time-outs.
const DRAIN_TIMEOUTS: u32 = 6;

/// Each state but `DataReady`, `Data` and `Closed` waits for one answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Opening,
    Identifying,
    EnteringConfig(Settings),
    Setting(Settings),
    Getting,
    LeavingConfig,
    DataReady,
    Requesting { stop: bool },
    Data,
    Stopping,
    Closing { in_data: bool },
    Closed,
}

/// A protocol 1.0 client that does no I/O.
#[derive(Debug)]
pub struct Client {
    state: State,
    timeout: Duration,
    entered: Instant,
    deadline: Option<Instant>,
    reader: MessageReader,
    settings: Settings,
    waiting: VecDeque<Command>,
    /// Fetches that were stopped while they waited. Their end is reported in their turn.
    withdrawn: usize,
    /// The start of a record that continues in the next `<d>`.
    partial: Vec<u8>,
    frames_left: Option<u64>,
    output: Vec<u8>,
    events: VecDeque<Event>,
}

impl Client {
    /// A client on a fresh connection. It greets the server and reads its settings unasked.
    pub fn new(now: Instant, timeout: Duration) -> Self {
        let mut client = Self {
            state: State::Opening,
            timeout,
            entered: now,
            deadline: None,
            reader: MessageReader::default(),
            settings: Settings::default(),
            waiting: VecDeque::new(),
            withdrawn: 0,
            partial: Vec::new(),
            frames_left: None,
            output: Vec::new(),
            events: VecDeque::new(),
        };
        client.send(Message::Begin, State::Opening, now);
        client
    }

    /// The bytes to send.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    /// The next thing that has happened.
    pub fn next_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    /// When [`Client::tick`] is due.
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// Takes a command.
    pub fn command(&mut self, command: Command, now: Instant) {
        match (command, self.state) {
            (_, State::Closing { .. } | State::Closed) => {}
            (Command::Disconnect, state) => {
                self.close_elements();
                self.enter(State::Closing { in_data: matches!(state, State::Data | State::Stopping) }, now);
            }
            (Command::Stop, _) => {
                let before = self.waiting.len();
                self.waiting.retain(|command| !matches!(command, Command::Fetch(_)));
                self.withdrawn += before - self.waiting.len();
                self.stop(now);
            }
            (Command::Configure(change), State::DataReady) => {
                self.send(Message::ConfigBegin, State::EnteringConfig(change), now);
            }
            (Command::Fetch(count), State::DataReady) => {
                self.frames_left = count;
                let count = count.map(|count| ("count".to_owned(), count.to_string()));
                self.send(Message::Fetch(count.into_iter().collect()), State::Requesting { stop: false }, now);
            }
            (command, _) => self.waiting.push_back(command),
        }
    }

    /// Takes bytes from the server.
    pub fn receive(&mut self, bytes: &[u8], now: Instant) {
        let (messages, result) = self.reader.feed(bytes);
        let handled = messages.into_iter().try_for_each(|message| self.handle(message, now));
        if let Err(failure) = handled.and(result.map_err(Failure::from)) {
            self.finish(failure);
        }
    }

    /// The connection has ended.
    pub fn disconnected(&mut self) {
        self.finish(if self.state == State::Opening { Failure::TurnedAway } else { Failure::Cut });
    }

    /// Lets time pass.
    pub fn tick(&mut self, now: Instant) {
        if self.deadline.take_if(|deadline| now >= *deadline).is_none() {
            return;
        }
        // A silent bus looks just like this, and it is what the user may have come to see.
        if self.state == State::Data {
            self.events.push_back(Event::Quiet(self.timeout));
        } else {
            self.finish(Failure::Silent(self.timeout));
        }
    }

    fn stop(&mut self, now: Instant) {
        match self.state {
            State::Data => self.send(Message::DataStop, State::Stopping, now),
            State::Requesting { .. } => self.state = State::Requesting { stop: true },
            _ => {}
        }
    }

    fn handle(&mut self, message: Message, now: Instant) -> Result<(), Failure> {
        match (self.state, message) {
            (State::Closed, _) => {}
            (State::Opening | State::Identifying, Message::End) => return Err(Failure::TurnedAway),
            (_, Message::End) => return Err(Failure::Ended),
            (State::Data | State::Stopping | State::Closing { in_data: true }, Message::Data(bytes)) => {
                self.take_records(bytes, now);
            }
            (State::Closing { .. }, _) => {}
            (State::Opening, Message::Begin) => {
                self.send(
                    Message::Client(attributes([("ver", PROTOCOL_VERSION), ("id", "1")])),
                    State::Identifying,
                    now,
                );
            }
            (State::Identifying, Message::Server(greeting)) => {
                Violation::check_version(&greeting)?;
                self.send(Message::ConfigBegin, State::EnteringConfig(Settings::default()), now);
            }
            (State::EnteringConfig(change), Message::ConfigBegin) if change != Settings::default() => {
                self.send(Message::Set(change.to_attributes()), State::Setting(change), now);
            }
            (State::EnteringConfig(_), Message::ConfigBegin) => {
                self.send(Message::Get(questions()), State::Getting, now)
            }
            (State::Setting(change), Message::Answer(answer)) => {
                self.take_answer(&change.to_attributes(), &answer)?;
                if let Some(wanted) = change.baud.filter(|&wanted| self.settings.baud != Some(wanted)) {
                    self.events.push_back(Event::Notice(Text::new("net-baud-kept").with("baud", wanted)));
                }
                self.send(Message::Get(questions()), State::Getting, now);
            }
            (State::Getting, Message::Answer(answer)) => {
                self.take_answer(&questions(), &answer)?;
                self.send(Message::ConfigEnd, State::LeavingConfig, now);
            }
            (State::LeavingConfig, Message::ConfigEnd | Message::ConfigEmpty) => {
                self.become_ready(Event::Settings(self.settings), now);
            }
            (State::Requesting { stop }, Message::DataBegin(block)) => {
                let mut description = Description::new(self.settings.baud);
                description.start = attribute(&block, "time").and_then(parse_time);
                self.events.push_back(Event::DataStarted(description.into()));
                self.enter(State::Data, now);
                if stop {
                    self.stop(now);
                }
            }
            (State::Data | State::Stopping, Message::DataEnd) => {
                if !std::mem::take(&mut self.partial).is_empty() {
                    self.events.push_back(Event::Notice(Text::new("net-record-cut")));
                }
                self.become_ready(Event::DataEnded, now);
            }
            (_, message) => return Err(message.out_of_order().into()),
        }
        Ok(())
    }

    fn take_answer(&mut self, asked: &Attributes, answer: &Attributes) -> Result<(), Violation> {
        if asked.len() != answer.len() || asked.iter().any(|(name, _)| attribute(answer, name).is_none()) {
            return Err(Violation::WrongAnswer);
        }
        self.settings.apply(answer)
    }

    fn take_records(&mut self, bytes: Vec<u8>, now: Instant) {
        let mut whole = std::mem::take(&mut self.partial);
        whole.extend(bytes);
        let mut rest = whole.as_slice();
        while let Some((record, after)) = Record::split(rest).filter(|_| self.frames_left != Some(0)) {
            self.frames_left = self.frames_left.map(|left| left - u64::from(!record.bytes.is_empty()));
            rest = after;
        }
        let rest = whole.split_off(whole.len() - rest.len());
        self.events.extend((!whole.is_empty()).then_some(Event::Records(whole)));
        let latest = self.entered + self.timeout * DRAIN_TIMEOUTS;
        self.deadline =
            Some(if self.state == State::Data { now + self.timeout } else { latest.min(now + self.timeout) });
        if self.frames_left != Some(0) {
            self.partial = rest;
        } else if !rest.is_empty() {
            // The server sends more than was asked.
            self.stop(now);
        }
    }

    fn become_ready(&mut self, event: Event, now: Instant) {
        self.events.push_back(event);
        self.events.extend((0..std::mem::take(&mut self.withdrawn)).map(|_| Event::DataEnded));
        self.enter(State::DataReady, now);
        if let Some(command) = self.waiting.pop_front() {
            self.command(command, now);
        }
    }

    fn send(&mut self, message: Message, next: State, now: Instant) {
        message.write(&mut self.output);
        self.enter(next, now);
    }

    fn enter(&mut self, state: State, now: Instant) {
        (self.state, self.entered) = (state, now);
        self.deadline = (state != State::DataReady).then(|| now + self.timeout);
    }

    fn close_elements(&mut self) {
        if matches!(self.state, State::EnteringConfig(_) | State::Setting(_) | State::Getting) {
            Message::ConfigEnd.write(&mut self.output);
        }
        Message::End.write(&mut self.output);
    }

    /// Once the user has asked to disconnect, any end will do.
    fn finish(&mut self, failure: Failure) {
        match self.state {
            State::Closed => return,
            State::Closing { .. } => self.events.push_back(Event::Closed(None)),
            _ => {
                self.close_elements();
                self.events.push_back(Event::Closed(Some(failure)));
            }
        }
        (self.state, self.deadline) = (State::Closed, None);
    }
}

fn questions() -> Attributes {
    attributes([(BAUD_RATE, ""), (FILTER_ON, ""), (TRIGGER_ON, "")])
}
