//! Receives from a server or an adapter, and tells the user how that goes.

use std::path::Path;
use std::time::Duration;

use crossbeam_channel::{after, never, select_biased, tick};
use pbscope_decode::files::Selection;
use pbscope_decode::record::records;
use pbscope_decode::text::{Describe, Text};
use pbscope_decode::time::Baud;
use pbscope_net::client::{Command, Connection, Endpoint, Event, Failure};
use pbscope_net::serial::{Adapter, Rate};
use pbscope_net::{BusStatus, Reason, Settings};

use crate::access::Pass;
use crate::arguments::Access;
use crate::console::{Console, Outcome, Stop};

const TICK: Duration = Duration::from_millis(500);

/// Where the frames come from, and which of them.
pub(crate) struct Source<'a> {
    pub(crate) server: Option<&'a Endpoint>,
    pub(crate) serial: Option<&'a Path>,
    pub(crate) baud: Rate,
    pub(crate) count: Option<u64>,
    pub(crate) duration: Option<Duration>,
    pub(crate) access: &'a Access,
    pub(crate) selection: Selection,
}

/// Where they go.
pub(crate) trait Sink {
    /// `None` only lets time pass.
    fn take(&mut self, event: Option<&Event>, console: &Console) -> Outcome;
}

/// What the user knows already.
#[derive(Default)]
struct Told {
    started: bool,
    baud: Option<Baud>,
    status: BusStatus,
    armed: bool,
}

pub(crate) struct Receiver<'a> {
    options: Source<'a>,
    console: &'a Console,
    /// `None` for an adapter on this computer.
    pass: Option<Pass<'a>>,
    pub(crate) frames: u64,
    /// The user or the clock has ended it.
    pub(crate) stopped: bool,
    told: Told,
}

impl<'a> Receiver<'a> {
    pub(crate) fn new(options: Source<'a>, console: &'a Console) -> Result<Self, Stop> {
        let pass = options.server.map(|server| Pass::new(server, options.access, console)).transpose()?;
        Ok(Self { options, console, pass, frames: 0, stopped: false, told: Told::default() })
    }

    pub(crate) fn receive(&mut self, sink: &mut impl Sink) -> Outcome {
        loop {
            let connection = self.connect();
            connection.fetch(self.options.count, self.options.selection.clone());
            match (self.follow(&connection, sink)?, &mut self.pass) {
                (None, _) => return Ok(()),
                (Some(failure), Some(pass)) if !self.told.started => pass.recover(&failure)?,
                // A server that stops in good order has ended the data.
                (Some(failure @ Failure::Told(Reason::Shutdown)), _) => {
                    self.console.notice(failure.describe_for(&self.source()));
                    return Ok(());
                }
                (Some(failure), _) => return Err(Stop::Failed(failure.describe_for(&self.source()))),
            }
        }
    }

    pub(crate) fn source(&self) -> String {
        let port = self.options.serial.as_ref().map(|port| port.display().to_string());
        port.or_else(|| self.options.server.as_ref().map(ToString::to_string)).unwrap_or_default()
    }

    fn connect(&self) -> Connection {
        let Some(pass) = &self.pass else {
            let adapter = Adapter::new(self.options.serial.map(Path::to_owned).unwrap_or_default(), self.options.baud);
            return Connection::serial(adapter);
        };
        let (connection, mut change) =
            (Connection::open_with(pass.server.clone(), pass.options.clone()), Settings::default());
        change.baud = self.options.baud.baud();
        if change.baud.is_some() {
            connection.send(Command::Configure(change));
        }
        connection
    }

    /// Returns why the connection has ended, unless the data had ended before.
    fn follow(&mut self, connection: &Connection, sink: &mut impl Sink) -> Result<Option<Failure>, Stop> {
        let (ticks, mut time_up, mut complete) = (tick(TICK), never(), false);
        loop {
            let event = select_biased! {
                recv(self.console.interrupts) -> _ => None,
                recv(time_up) -> _ => None,
                recv(ticks) -> _ => {
                    sink.take(None, self.console)?;
                    continue;
                }
                recv(connection.events()) -> event => Some(event.unwrap_or(Event::Closed(None))),
            };
            match event {
                None if !self.told.started => return Ok(None),
                None => {
                    self.stopped = true;
                    connection.send(Command::Stop);
                }
                Some(Event::Closed(failure)) => return Ok(failure.filter(|_| !complete)),
                Some(event) => {
                    sink.take(Some(&event), self.console)?;
                    match event {
                        Event::DataStarted(_) => time_up = self.options.duration.map_or_else(never, after),
                        Event::DataEnded => {
                            complete = true;
                            connection.send(Command::Disconnect);
                        }
                        _ => {}
                    }
                    self.tell(event);
                }
            }
        }
    }

    fn tell(&mut self, event: Event) {
        let console = self.console;
        match event {
            Event::Settings(_) => self.pass.iter_mut().for_each(Pass::remember),
            Event::DataStarted(description) => {
                (self.told.started, self.told.baud) = (true, description.timebase.baud());
                let text = match self.told.baud {
                    Some(baud) => Text::new("cli-capturing").with("baud", baud),
                    None => Text::new("cli-capturing-no-rate"),
                };
                console.say(&text.with("server", self.source()));
            }
            Event::Records(encoded) => {
                if std::mem::take(&mut self.told.armed) {
                    console.say(
                        &Text::new("cli-triggered").with("time", chrono::Local::now().format("%F %T").to_string()),
                    );
                }
                self.frames += records(&encoded).count() as u64;
                console.progress(self.frames, self.options.count.map(|count| self.frames as f64 / count as f64));
            }
            Event::Clock { baud: Some(baud), .. } if self.told.baud.replace(baud) != Some(baud) => {
                console.notice(Text::new("bus-rate").with("baud", baud));
            }
            Event::Bus(status) if status != self.told.status => {
                console.notice(status.describe());
                self.told.status = status;
            }
            Event::Armed(seen) => {
                if !std::mem::replace(&mut self.told.armed, true) {
                    console.say(&Text::new("cli-armed"));
                }
                console.progress_of(None, || console.words.say(&Text::new("net-armed").with("count", seen)));
            }
            Event::Dropped(count) => console.notice(Text::new("net-dropped").with("count", count)),
            Event::Interrupted(failure) => {
                console.notice(Text::new("net-interrupted").with("cause", failure.describe_for(&self.source())));
            }
            Event::Resumed => console.notice(Text::new("net-resumed")),
            Event::Quiet(time) => console.notice(Text::new("net-quiet").with("time", time)),
            Event::Notice(text) => console.notice(text),
            _ => {}
        }
    }
}
