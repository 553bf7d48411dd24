//! One client's session as a state machine: bytes go in; bytes and requests come out.

use pbscope_decode::files::Selection;
use pbscope_decode::time::Baud;

use super::door::Door;
use crate::wire::{Attributes, Features, Message, MessageReader, Offer, Tag, attribute, attributes, extension};
use crate::{PROTOCOL_VERSION, Reason, Settings, Violation, check_selection};

const READY: State = State::DataReady { stop_in_flight: false };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Ready,
    XmlReady,
    /// The client has yet to give the key.
    Locked,
    Config,
    /// A stop may cross the end of a data block on the wire, and is then no fault.
    DataReady {
        stop_in_flight: bool,
    },
    /// The client waits for the answer to an errand.
    Busy,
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

/// What a client wants of the server's recordings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Errand {
    List,
    Load { name: String, offset: u64 },
}

/// Which side has closed the session, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Ours(Reason),
    Theirs(Reason),
}

/// The server's side of one connection. It does no I/O.
#[derive(Debug)]
pub struct Session {
    state: State,
    reader: MessageReader,
    settings: Settings,
    tunable: bool,
    offered: Features,
    /// The extensions that both sides have shown that they know.
    shared: Features,
    door: Door,
    /// What `filteron` and `triggeron` switch on.
    own_selection: Selection,
    request: Option<(Request, Selection)>,
    errand: Option<Errand>,
    ending: Option<Ending>,
    /// The rate in the last answer.
    told_baud: Option<Baud>,
    output: Vec<u8>,
    /// Where in the output the last data block ends, or its reason for closing starts.
    block_end: Option<usize>,
}

impl Session {
    /// A protocol 1.0 session for a bus at this rate. If it is `tunable`, the client may set another standard rate.
    pub fn new(baud: Option<Baud>, tunable: bool) -> Self {
        let off = Some(false);
        Self {
            state: State::Ready,
            reader: MessageReader::default(),
            settings: Settings { baud, reset_time: off, filter_on: off, trigger_on: off },
            tunable,
            offered: Features::default(),
            shared: Features::default(),
            door: Door::default(),
            own_selection: Selection::default(),
            request: None,
            errand: None,
            ending: None,
            told_baud: None,
            output: Vec::new(),
            block_end: None,
        }
    }

    pub(super) fn offering(self, offered: Features, door: Door, own_selection: Selection) -> Self {
        Self { offered, door, own_selection, ..self }
    }

    /// Takes bytes from the client. A violation closes the session.
    pub fn receive(&mut self, bytes: &[u8], unix_seconds: i64) -> Result<(), Violation> {
        let (messages, result) = self.reader.feed(bytes);
        let handled = messages.into_iter().try_for_each(|message| self.handle(message, unix_seconds));
        let Err(violation) = handled.and(result) else { return Ok(()) };
        // What a client says before it is let in may be the key, however badly it says it.
        let secret = self.door.key.is_some() && self.is_greeting() || self.door.barred;
        let violation = if secret { violation.without_quote() } else { violation };
        self.close_because(Reason::Violation(violation.to_string()));
        Err(violation)
    }

    /// The bytes to send.
    pub fn take_output(&mut self) -> Vec<u8> {
        self.block_end = None;
        std::mem::take(&mut self.output)
    }

    /// The request of a data block that has just begun.
    pub fn take_request(&mut self) -> Option<Request> {
        self.take_fetch().map(|(request, _)| request)
    }

    /// Whether the client has yet to introduce itself.
    pub fn is_greeting(&self) -> bool {
        matches!(self.state, State::Ready | State::XmlReady | State::Locked)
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
            self.block_end.get_or_insert(self.output.len());
            self.send(Message::DataEnd, State::DataReady { stop_in_flight: true });
        }
    }

    /// Closes the open elements and ends the session.
    pub fn close(&mut self) {
        self.close_because(Reason::Shutdown);
    }

    pub(super) fn close_because(&mut self, reason: Reason) {
        if self.is_closed() {
            return;
        } else if self.state == State::XmlReady && self.offered != Features::default() {
            Message::Offer(Offer { features: self.offered, closing: Some(reason.clone()) }).write(&mut self.output);
        }
        if self.is_sending() {
            self.block_end.get_or_insert(self.output.len());
        }
        self.say(&extension::write_reason(&reason));
        self.end_data();
        if self.state == State::Config {
            Message::ConfigEnd.write(&mut self.output);
        }
        if self.state != State::Ready {
            Message::End.write(&mut self.output);
        }
        self.ending.get_or_insert(Ending::Ours(reason));
        (self.state, self.errand) = (State::Closed, None);
        self.door.leave();
    }

    pub(super) fn ending(&self) -> Option<&Ending> {
        self.ending.as_ref()
    }

    pub(super) fn door(&mut self) -> &mut Door {
        &mut self.door
    }

    pub(super) fn shares(&self, features: Features) -> bool {
        self.shared.has(features)
    }

    /// A live bus may have changed its rate since the session began.
    pub(super) fn follow_rate(&mut self, baud: Option<Baud>) {
        self.settings.baud = if self.tunable { self.settings.baud } else { baud };
    }

    pub(super) fn take_fetch(&mut self) -> Option<(Request, Selection)> {
        self.request.take()
    }

    pub(super) fn take_errand(&mut self) -> Option<Errand> {
        self.errand.take()
    }

    /// Sends an element of an extension, if the client knows it.
    pub(super) fn say(&mut self, message: &Message) {
        if matches!(message, Message::Extension(tag, _) if tag.is_in(self.shared)) && !self.is_closed() {
            message.write(&mut self.output);
        }
    }

    /// The same as the last word of the data block that has just ended.
    pub(super) fn say_before_end(&mut self, message: &Message) {
        if let Some(at) =
            self.block_end.filter(|_| matches!(message, Message::Extension(tag, _) if tag.is_in(self.shared)))
        {
            let after = self.output.split_off(at);
            message.write(&mut self.output);
            self.output.extend(after);
        }
    }

    pub(super) fn told_baud(&self) -> Option<Baud> {
        self.told_baud
    }

    pub(super) fn end_list(&mut self, problem: &str) {
        self.send(Tag::Listed.with([("problem", problem)]), READY);
    }

    /// Opens the data block for a file of this size.
    pub(super) fn begin_file(&mut self, bytes: u64) {
        self.send(Message::DataBegin(attributes([("size", &bytes.to_string())])), State::Data);
    }

    fn handle(&mut self, message: Message, unix_seconds: i64) -> Result<(), Violation> {
        match (self.state, message) {
            (State::Closed, _) => {}
            (_, Message::End) => {
                self.ending.get_or_insert(Ending::Theirs(Reason::Done));
                self.close_because(Reason::Done);
            }
            (State::Ready, Message::Begin) => self.send(Message::Begin, State::XmlReady),
            (State::XmlReady, Message::Client(greeting)) => self.greet(&greeting)?,
            (State::Ready | State::XmlReady, Message::Offer(_)) => {}
            (_, Message::Offer(offer)) => self.shared = self.offered.shared_with(offer.features),
            (_, Message::Extension(tag, values)) if tag.is_in(self.shared) => self.extension(tag, &values)?,
            (State::Locked, _) => self.close_because(Reason::NeedsKey),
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
            (State::DataReady { .. }, Message::DataBegin(asked)) => self.fetch(&asked, unix_seconds)?,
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

    fn greet(&mut self, greeting: &Attributes) -> Result<(), Violation> {
        let next = match self.door.enter(None) {
            Ok(()) => READY,
            Err(Reason::NeedsKey) => State::Locked,
            Err(reason) => {
                self.close_because(reason);
                return Ok(());
            }
        };
        self.offered = self.offered.without(Features::LOGIN, next != State::Locked);
        if self.offered != Features::default() {
            Message::Offer(Offer { features: self.offered, closing: None }).write(&mut self.output);
        }
        // Sent first, so that a client of another version can name ours.
        self.send(Message::Server(attributes([("ver", PROTOCOL_VERSION), ("id", "0")])), next);
        Violation::check_version(greeting)
    }

    fn extension(&mut self, tag: Tag, values: &Attributes) -> Result<(), Violation> {
        let errand = match (self.state, tag) {
            (_, Tag::Alive) => None,
            (State::Locked, _) => {
                match self.door.enter(attribute(values, "key").filter(|_| tag == Tag::Login)) {
                    Ok(()) => self.state = READY,
                    Err(reason) => self.close_because(reason),
                }
                None
            }
            (_, Tag::Close) => {
                self.ending = Some(Ending::Theirs(extension::read_reason(values)));
                None
            }
            (State::DataReady { .. }, Tag::List) => Some(Errand::List),
            (State::DataReady { .. }, Tag::Load) => Some(Errand::Load {
                name: attribute(values, "name").unwrap_or_default().to_owned(),
                offset: extension::parsed(values, "offset")?.unwrap_or(0),
            }),
            _ => return Err(tag.with([]).out_of_order()),
        };
        if errand.is_some() {
            (self.errand, self.state) = (errand, State::Busy);
        }
        Ok(())
    }

    fn fetch(&mut self, asked: &Attributes, unix_seconds: i64) -> Result<(), Violation> {
        let request = Request { count: extension::parsed(asked, "count")?, baud: self.settings.baud };
        let (mut selection, own) = (extension::read_selection(asked, self.shared)?, &self.own_selection);
        if self.settings.filter_on == Some(true) && !own.filter.is_empty() {
            let both = format!("({}) && ({})", own.filter, selection.filter);
            selection.filter = if selection.filter.is_empty() { own.filter.clone() } else { both };
        }
        selection.trigger =
            selection.trigger.or(own.trigger.clone().filter(|_| self.settings.trigger_on == Some(true)));
        if let Err(error) = check_selection(&selection) {
            self.close_because(Reason::Selection(error.to_string()));
            return Ok(());
        }
        let block =
            [attributes([("time", &unix_seconds.to_string())]), extension::write_selection(&selection, self.shared)];
        self.request = Some((request, selection));
        self.send(Message::DataBegin(block.concat()), State::Data);
        Ok(())
    }

    fn answer(&mut self, mut asked: Attributes) -> Result<(), Violation> {
        let known = self.settings.to_attributes();
        if attribute(&asked, crate::settings::BAUD_RATE).is_some() {
            self.told_baud = self.settings.baud;
        }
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
