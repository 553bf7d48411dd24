//! Runs the client on a socket, on a thread of its own, and connects again after a break.

use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, bounded, never, select_biased};
use pbscope_decode::files::{Selection, Server};

use super::dial::dial;
use super::resume::Resume;
use super::{Client, Command, Endpoint, Event, Failure, Options, Order, local};
use crate::link::{Link, alarm};
use crate::serial::Adapter;
use crate::{PROTOCOL_VERSION, Reason};

/// The pause before connecting again doubles from the first of these to the second.
pub(super) const RETRY_PAUSES: (Duration, Duration) = (Duration::from_millis(250), Duration::from_secs(4));

/// A connection to a capture server, or to an adapter on this computer. Dropping it disconnects.
#[derive(Debug)]
pub struct Connection {
    orders: Sender<Order>,
    events: Receiver<Event>,
}

impl Connection {
    /// Starts to connect with protocol 1.0 alone, and returns at once. Success and failure both come as events.
    pub fn open(server: Endpoint, timeout: Duration) -> Self {
        Self::to_server(server, Options { timeout, ..Options::default() }, false)
    }

    /// The same with every extension that the server offers.
    pub fn open_with(server: Endpoint, options: Options) -> Self {
        Self::to_server(server, options, true)
    }

    /// Listens to an adapter with no server or socket between, and gives the same events.
    pub fn serial(adapter: Adapter) -> Self {
        Self::spawn(move |orders, reports| local::run(adapter, &orders, reports).err())
    }

    fn to_server(server: Endpoint, mut options: Options, extended: bool) -> Self {
        options.timeout = options.timeout.clamp(Duration::from_millis(1), Duration::from_secs(86_400));
        Self::spawn(move |orders, reports| {
            Driver { server, options, extended, orders, reports, resume: Resume::default() }.run()
        })
    }

    fn spawn(run: impl FnOnce(Receiver<Order>, &Sender<Event>) -> Option<Failure> + Send + 'static) -> Self {
        let ((orders, inbox), (reports, events)) = (bounded(64), bounded(64));
        let failures = reports.clone();
        let spawned = thread::Builder::new().name("client".into()).spawn(move || {
            let failure = run(inbox, &reports);
            drop(reports.send(Event::Closed(failure)));
        });
        if let Err(error) = spawned {
            let _ = failures.send(Event::Closed(Some(error.into())));
        }
        Self { orders, events }
    }

    /// Hands a command to the client. After [`Event::Closed`] it has no effect.
    pub fn send(&self, command: Command) {
        self.order(command.into());
    }

    /// [`Command::Fetch`] for only these frames. The count is of those that are kept.
    pub fn fetch(&self, count: Option<u64>, selection: Selection) {
        self.order(Order::Fetch(count, selection));
    }

    /// What happens, in order. While nobody takes the events, a replay waits and a live bus drops frames.
    pub fn events(&self) -> &Receiver<Event> {
        &self.events
    }

    pub(super) fn order(&self, order: Order) {
        let _ = self.orders.try_send(order);
    }
}

struct Driver<'a> {
    server: Endpoint,
    options: Options,
    extended: bool,
    orders: Receiver<Order>,
    reports: &'a Sender<Event>,
    resume: Resume,
}

impl Driver<'_> {
    fn run(mut self) -> Option<Failure> {
        let mut pause = RETRY_PAUSES.0;
        loop {
            let failure = match dial(&self.server, &self.options, false).and_then(|link| self.attend(link)) {
                Ok(()) => return None,
                // No certificate is confirmed yet, so all that is left to do is to get it for the user.
                Err(Failure::Told(Reason::NeedsTls)) => return dial(&self.server, &self.options, true).err(),
                Err(failure) => failure,
            };
            if !(self.options.reconnect && failure.may_pass() && self.resume.is_fetching()) {
                return Some(failure);
            }
            pause = if self.resume.interrupt() {
                self.report(Event::Interrupted(failure));
                RETRY_PAUSES.0
            } else {
                (pause * 2).min(RETRY_PAUSES.1)
            };
            if !self.wait(pause) {
                self.report(Event::DataEnded);
                return None;
            }
        }
    }

    /// Returns false if the user gives up meanwhile.
    fn wait(&self, pause: Duration) -> bool {
        let deadline = Instant::now() + pause;
        loop {
            match self.orders.recv_deadline(deadline) {
                Ok(Order::Stop | Order::Disconnect) | Err(RecvTimeoutError::Disconnected) => return false,
                Ok(_) => {}
                Err(RecvTimeoutError::Timeout) => return true,
            }
        }
    }

    fn attend(&mut self, mut link: Link) -> Result<(), Failure> {
        let (now, timeout) = (Instant::now(), self.options.timeout);
        let mut client = if self.extended {
            Client::extended(now, timeout, self.options.key.clone())
        } else {
            Client::new(now, timeout)
        };
        self.resume.orders().for_each(|order| client.order(order, now));
        loop {
            // A failed send shows as the end of the input, after the frames that are still on their way.
            let _ = link.send(&client.take_output());
            while let Some(mut event) = client.next_event() {
                match &mut event {
                    Event::DataStarted(description) => {
                        description.server =
                            Some(Server::new(self.server.host(), self.server.port(), PROTOCOL_VERSION));
                        description.start.get_or_insert_with(|| chrono::Local::now().fixed_offset());
                    }
                    Event::Closed(failure) => {
                        link.close();
                        return failure.take().map_or(Ok(()), Err);
                    }
                    _ => {}
                }
                if self.options.reconnect {
                    self.resume.pass(event, Instant::now()).into_iter().for_each(|event| self.report(event));
                } else {
                    self.report(event);
                }
            }
            select_biased! {
                recv(self.orders) -> order => {
                    if order.is_err() {
                        self.orders = never();
                    }
                    let order = order.unwrap_or(Order::Disconnect);
                    if self.options.reconnect {
                        self.resume.note(&order);
                    }
                    client.order(order, Instant::now());
                }
                recv(link.input) -> bytes => match bytes.map(|bytes| link.unwrap_input(bytes)) {
                    Ok(Ok(bytes)) => client.receive(&bytes, Instant::now()),
                    _ => client.disconnected(),
                },
                recv(alarm(client.deadline())) -> _ => {}
            }
            client.tick(Instant::now());
        }
    }

    fn report(&self, event: Event) {
        let _ = self.reports.send(event);
    }
}
