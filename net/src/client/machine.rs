//! The client as a state machine: bytes, commands and the time go in; bytes and events come out.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use pbscope_decode::files::{Description, parse_time};
use pbscope_decode::record::Record;
use pbscope_decode::text::Text;

use super::download::Transfer;
use super::extensions::Extensions;
use super::{Command, Event, Failure, Order};
use crate::recorder::{Listing, MAX_FILES};
use crate::security::AccessKey;
use crate::settings::{BAUD_RATE, FILTER_ON, TRIGGER_ON};
use crate::wire::{Attributes, Features, Message, MessageReader, Tag, attribute, attributes, extension, harmless};
use crate::{BusStatus, PROTOCOL_VERSION, Reason, Settings, Violation};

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
    Listing,
    Requesting { stop: bool },
    Data,
    Stopping,
    Closing { in_data: bool },
    Closed,
}

/// What the data block holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Block {
    /// A filter, a trigger or the state of the bus can account for a time without frames.
    Frames {
        selected: bool,
        bus_fine: bool,
    },
    File,
}

/// A client that does no I/O.
#[derive(Debug)]
pub struct Client {
    state: State,
    timeout: Duration,
    entered: Instant,
    deadline: Option<Instant>,
    reader: MessageReader,
    settings: Settings,
    extensions: Extensions,
    waiting: VecDeque<Order>,
    block: Block,
    listing: Listing,
    /// Fetches that were stopped while they waited. Their end is reported in their turn.
    withdrawn: usize,
    /// The start of a record that continues in the next `<d>`.
    partial: Vec<u8>,
    frames_left: Option<u64>,
    output: Vec<u8>,
    events: VecDeque<Event>,
}

impl Client {
    /// A protocol 1.0 client on a fresh connection. It greets the server and reads its settings unasked.
    pub fn new(now: Instant, timeout: Duration) -> Self {
        let mut client = Self {
            state: State::Opening,
            timeout,
            entered: now,
            deadline: None,
            reader: MessageReader::default(),
            settings: Settings::default(),
            extensions: Extensions::default(),
            waiting: VecDeque::new(),
            block: Block::File,
            listing: Listing::default(),
            withdrawn: 0,
            partial: Vec::new(),
            frames_left: None,
            output: Vec::new(),
            events: VecDeque::new(),
        };
        client.send(Message::Begin, State::Opening, now);
        client
    }

    /// The same with every extension that the server offers.
    pub(super) fn extended(now: Instant, timeout: Duration, key: Option<AccessKey>) -> Self {
        Self { extensions: Extensions::all(key), ..Self::new(now, timeout) }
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
        self.deadline.into_iter().chain(self.extensions.deadline()).min()
    }

    /// Takes a command.
    pub fn command(&mut self, command: Command, now: Instant) {
        self.order(command.into(), now);
    }

    pub(super) fn order(&mut self, order: Order, now: Instant) {
        let shared = self.extensions.shared();
        match (order, self.state) {
            (_, State::Closing { .. } | State::Closed) => {}
            (Order::Disconnect, state) => {
                self.close_elements(Some(Reason::Done));
                self.enter(State::Closing { in_data: matches!(state, State::Data | State::Stopping) }, now);
            }
            (Order::Stop, _) => {
                let before = self.waiting.len();
                self.waiting.retain(|order| !matches!(order, Order::Fetch(..)));
                self.withdrawn += before - self.waiting.len();
                self.stop(now);
            }
            (Order::Configure(change), State::DataReady) => {
                self.send(Message::ConfigBegin, State::EnteringConfig(change), now);
            }
            (Order::Fetch(count, selection), State::DataReady) => {
                let mut asked = extension::write_selection(&selection, shared);
                if asked != extension::write_selection(&selection, Features::ALL) {
                    return self.finish(Failure::CannotSelect);
                }
                asked.extend(count.map(|count| ("count".to_owned(), count.to_string())));
                (self.frames_left, self.block) = (count, Block::Frames { selected: false, bus_fine: true });
                self.send(Message::Fetch(asked), State::Requesting { stop: false }, now);
            }
            (Order::List | Order::Load(..), State::DataReady) if !shared.has(Features::FILES) => {
                self.finish(Failure::NoRecordings);
            }
            (Order::List, State::DataReady) => self.send(Tag::List.with([]), State::Listing, now),
            (Order::Load(name, offset), State::DataReady) => {
                self.block = Block::File;
                let load = Tag::Load.with([("name", &name), ("offset", &offset.to_string())]);
                self.send(load, State::Requesting { stop: false }, now);
            }
            (order, _) => self.waiting.push_back(order),
        }
    }

    /// Takes bytes from the server.
    pub fn receive(&mut self, bytes: &[u8], now: Instant) {
        self.extensions.heard(now);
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
        // A server says nothing while it reads its folder, and the list has a deadline of its own.
        if self.state == State::Listing {
            self.extensions.heard(now);
        }
        if let Err(failure) = self.extensions.keep_alive(now, self.timeout, &mut self.output) {
            return self.finish(failure);
        }
        if self.deadline.take_if(|deadline| now >= *deadline).is_none() {
            return;
        }
        match (self.state, self.block) {
            // A silent bus looks just like this, and it is what the user may have come to see.
            (State::Data, Block::Frames { selected: false, bus_fine: true }) => {
                self.events.push_back(Event::Quiet(self.timeout))
            }
            (State::Data, _) => {}
            _ => self.finish(Failure::Silent(self.timeout)),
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
            (State::Opening | State::Identifying, Message::Offer(offer)) => self.extensions.take_offer(offer)?,
            (_, Message::Offer(_)) => {}
            (State::Data | State::Stopping, Message::Data(bytes)) if self.block == Block::File => {
                self.events.push_back(Event::Transfer(Transfer::Bytes(bytes)));
            }
            (State::Data | State::Stopping | State::Closing { in_data: true }, Message::Data(bytes))
                if self.block != Block::File =>
            {
                self.take_records(bytes, now);
            }
            (_, Message::Extension(tag, values)) if tag.is_in(self.extensions.shared()) => {
                self.extension(tag, &values, now)?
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
                self.extensions.agree(now, &mut self.output);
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
                let event = self.begin_block(&block)?;
                self.events.push_back(event);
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

    fn begin_block(&mut self, block: &Attributes) -> Result<Event, Violation> {
        let Block::Frames { selected, .. } = &mut self.block else {
            return Ok(Event::Transfer(Transfer::Size(extension::parsed(block, "size")?.unwrap_or(0))));
        };
        let mut description = Description::new(self.settings.baud);
        description.start = attribute(block, "time").and_then(parse_time);
        description.selection = extension::read_selection(block, self.extensions.shared())?;
        *selected = !description.selection.is_empty();
        Ok(Event::DataStarted(description.into()))
    }

    fn extension(&mut self, tag: Tag, values: &Attributes, now: Instant) -> Result<(), Failure> {
        match (self.state, tag) {
            (_, Tag::Close) => return Err(Failure::Told(extension::read_reason(values))),
            (_, Tag::Alive) => {}
            (State::Listing, Tag::File) if self.listing.recordings.len() < MAX_FILES => {
                self.listing.recordings.push(extension::read_file(values)?);
            }
            (State::Listing, Tag::Listed) => {
                self.listing.problem = attribute(values, "problem").map(harmless);
                let listing = std::mem::take(&mut self.listing);
                self.become_ready(Event::Transfer(Transfer::Listed(listing)), now);
            }
            (State::Data | State::Stopping | State::Closing { in_data: true }, _) => {
                let mark = extension::read_mark(tag, values)?;
                if let (Some(Event::Bus(status)), Block::Frames { bus_fine, .. }) = (&mark, &mut self.block) {
                    *bus_fine = *status == BusStatus::Fine;
                }
                self.events.extend(mark);
            }
            (State::Closing { .. }, _) => {}
            _ => return Err(tag.with([]).out_of_order().into()),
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
        if let Some(order) = self.waiting.pop_front() {
            self.order(order, now);
        }
    }

    fn send(&mut self, message: Message, next: State, now: Instant) {
        message.write(&mut self.output);
        self.enter(next, now);
    }

    fn enter(&mut self, state: State, now: Instant) {
        (self.state, self.entered) = (state, now);
        // A server with many recordings on a slow card may take long over their list.
        let patience = if state == State::Listing { self.timeout * DRAIN_TIMEOUTS } else { self.timeout };
        self.deadline = (state != State::DataReady).then(|| now + patience);
    }

    fn close_elements(&mut self, reason: Option<Reason>) {
        self.extensions.fall_silent();
        if let Some(reason) = reason.filter(|_| Tag::Close.is_in(self.extensions.shared())) {
            extension::write_reason(&reason).write(&mut self.output);
        }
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
                self.close_elements(Some(match &failure {
                    Failure::Violation(violation) => Reason::Violation(violation.to_string()),
                    Failure::Silent(_) | Failure::Dead(_) => Reason::Timeout,
                    _ => Reason::Done,
                }));
                self.events.push_back(Event::Closed(Some(failure)));
            }
        }
        (self.state, self.deadline) = (State::Closed, None);
    }
}

fn questions() -> Attributes {
    attributes([(BAUD_RATE, ""), (FILTER_ON, ""), (TRIGGER_ON, "")])
}
