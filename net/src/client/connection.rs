//! Runs the client on a socket, on a thread of its own.

use std::io::{self, ErrorKind};
use std::net::{TcpStream, ToSocketAddrs};
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, bounded, never, select_biased};
use pbscope_decode::files::Server;

use super::{Client, Command, Endpoint, Event, Failure};
use crate::PROTOCOL_VERSION;
use crate::link::{Link, alarm};

/// A connection to a capture server. Dropping it disconnects.
#[derive(Debug)]
pub struct Connection {
    commands: Sender<Command>,
    events: Receiver<Event>,
}

impl Connection {
    /// Starts to connect, and returns at once. Success and failure both come as events.
    pub fn open(server: Endpoint, timeout: Duration) -> Self {
        let timeout = timeout.clamp(Duration::from_millis(1), Duration::from_secs(86_400));
        let ((commands, orders), (reports, events)) = (bounded(64), bounded(64));
        let failures = reports.clone();
        let spawned = thread::Builder::new().name("client".into()).spawn(move || match connect(&server, timeout) {
            Ok(link) => run(link, &server, timeout, orders, &reports),
            Err(failure) => drop(reports.send(Event::Closed(Some(failure)))),
        });
        if let Err(error) = spawned {
            let _ = failures.send(Event::Closed(Some(error.into())));
        }
        Self { commands, events }
    }

    /// Hands a command to the client. After [`Event::Closed`] it has no effect.
    pub fn send(&self, command: Command) {
        let _ = self.commands.try_send(command);
    }

    /// What happens, in order. While nobody takes the events, the server is made to wait.
    pub fn events(&self) -> &Receiver<Event> {
        &self.events
    }
}

fn connect(server: &Endpoint, timeout: Duration) -> Result<Link, Failure> {
    let mut failure = Failure::UnknownHost;
    for address in (server.host(), server.port()).to_socket_addrs().into_iter().flatten() {
        match TcpStream::connect_timeout(&address, timeout) {
            Ok(stream) => return Ok(Link::new(stream)?),
            Err(error) => failure = connect_failure(error, timeout),
        }
    }
    Err(failure)
}

fn connect_failure(error: io::Error, timeout: Duration) -> Failure {
    match error.kind() {
        ErrorKind::ConnectionRefused => Failure::Refused,
        ErrorKind::TimedOut | ErrorKind::WouldBlock => Failure::Unreachable(timeout),
        _ => error.into(),
    }
}

fn run(mut link: Link, server: &Endpoint, timeout: Duration, mut orders: Receiver<Command>, reports: &Sender<Event>) {
    let mut client = Client::new(Instant::now(), timeout);
    loop {
        // A failed send shows as the end of the input, after the frames that are still on their way.
        let _ = link.send(&client.take_output());
        while let Some(mut event) = client.next_event() {
            if let Event::DataStarted(description) = &mut event {
                description.server = Some(Server::new(server.host(), server.port(), PROTOCOL_VERSION));
                description.start.get_or_insert_with(|| chrono::Local::now().fixed_offset());
            }
            let closed = matches!(event, Event::Closed(_));
            let _ = reports.send(event);
            if closed {
                return link.close();
            }
        }
        select_biased! {
            recv(orders) -> command => {
                if command.is_err() {
                    orders = never();
                }
                client.command(command.unwrap_or(Command::Disconnect), Instant::now());
            }
            recv(link.input) -> bytes => match bytes {
                Ok(bytes) => client.receive(&bytes, Instant::now()),
                Err(_) => client.disconnected(),
            },
            recv(alarm(client.deadline())) -> _ => {}
        }
        client.tick(Instant::now());
    }
}
