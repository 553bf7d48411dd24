//! The connection to a capture server or an adapter.

mod recorder;

use std::collections::BTreeMap;
use std::fmt;
use std::net::Ipv4Addr;
use std::path::Path;
use std::thread;

use crossbeam_channel::{Receiver, bounded};
use pbscope_decode::fields::Tone;
use pbscope_decode::text::{Describe, Text};
use pbscope_net::client::{self, Connection, Endpoint, Event, Failure};
use pbscope_net::serial::Adapter;
use pbscope_net::server::{Feed, Server, Speed};
use pbscope_net::{BusStatus, Settings};
use pbscope_sim::{Scenario, Simulation};

use recorder::Recorder;
pub(crate) use recorder::Update;

use crate::command::Plan;

/// Where live frames come from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Server(Endpoint),
    Adapter(Adapter),
}

impl fmt::Display for Source {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Server(server) => server.fmt(out),
            Self::Adapter(adapter) => adapter.port.display().fmt(out),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LinkState {
    Connecting,
    Ready,
    /// Frames are asked for or arriving.
    Capturing,
    /// The connection has broken during a capture, and is being made again.
    Interrupted,
}

/// Why no frames come at the moment.
#[derive(Default)]
struct Waiting {
    quiet: Option<Text>,
    bus: BusStatus,
    /// The frames that the trigger has seen.
    armed: Option<u64>,
    interrupted: Option<Text>,
}

/// Dropping it disconnects.
pub(crate) struct Link {
    pub(crate) source: Source,
    pub(crate) settings: Option<Settings>,
    waiting: Waiting,
    /// Fetches that were asked for and have not ended.
    fetches: u32,
    connection: Connection,
    updates: Receiver<Update>,
    demo: Option<Server>,
}

impl Link {
    /// `options` matter only to a server.
    pub(crate) fn open(
        source: Source,
        options: client::Options,
        folder: &Path,
        context: &egui::Context,
    ) -> Result<Self, Text> {
        Self::with_names(source, options, BTreeMap::new(), folder, context)
    }

    /// Starts the simulated bus behind a loopback server, and connects to that.
    pub(crate) fn demo(folder: &Path, context: &egui::Context) -> Result<Self, Text> {
        let scenario = Scenario::demo().map_err(|error| error.describe())?;
        let names = scenario.description().names;
        let feed = Feed::tunable(scenario.baud(), move |baud| Simulation::new(&scenario.clone().with_baud(baud)));
        let server = Server::start((Ipv4Addr::LOCALHOST, 0).into(), feed, Speed::BUS, |_, _| {})
            .map_err(|error| Text::new("message-no-demo").with("cause", &error))?;
        let source = Source::Server(Endpoint::new(&server.address().ip().to_string(), server.address().port()));
        let mut link = Self::with_names(source, client::Options::default(), names, folder, context)?;
        link.demo = Some(server);
        Ok(link)
    }

    fn with_names(
        source: Source,
        options: client::Options,
        names: BTreeMap<u8, String>,
        folder: &Path,
        context: &egui::Context,
    ) -> Result<Self, Text> {
        let connection = match source.clone() {
            Source::Server(server) => Connection::open_with(server, options),
            Source::Adapter(adapter) => Connection::serial(adapter),
        };
        let ((sender, updates), events) = (bounded(64), connection.events().clone());
        let recorder = Recorder { names, folder: folder.to_owned(), updates: sender, context: context.clone() };
        thread::Builder::new()
            .name("recorder".into())
            .spawn(move || recorder.run(&events))
            .map_err(|error| Failure::from(error).describe_for(&source.to_string()))?;
        Ok(Self { source, settings: None, waiting: Waiting::default(), fetches: 0, connection, updates, demo: None })
    }

    pub(crate) fn state(&self) -> LinkState {
        match (self.settings, self.is_fetching()) {
            (None, _) => LinkState::Connecting,
            (Some(_), false) => LinkState::Ready,
            (Some(_), true) if self.waiting.interrupted.is_some() => LinkState::Interrupted,
            (Some(_), true) => LinkState::Capturing,
        }
    }

    pub(crate) fn is_demo(&self) -> bool {
        self.demo.is_some()
    }

    /// What the names of its stations are remembered under. The demo's port changes with each start.
    pub(crate) fn bus_name(&self) -> String {
        if self.is_demo() { "demo".to_owned() } else { self.source.to_string() }
    }

    pub(crate) fn is_fetching(&self) -> bool {
        self.fetches > 0
    }

    /// Why no frames come, for as long as that holds.
    pub(crate) fn remarks(&self) -> Vec<(Tone, Text)> {
        let Waiting { quiet, bus, armed, interrupted } = &self.waiting;
        if let Some(cause) = interrupted {
            return vec![(Tone::Error, Text::new("net-interrupted").with("cause", cause.clone()))];
        }
        let trouble = match bus {
            BusStatus::Fine => quiet.clone().map(|text| (Tone::Warning, text)),
            BusStatus::Searching => Some((Tone::Notable, bus.describe())),
            _ => Some((Tone::Warning, bus.describe())),
        };
        trouble
            .into_iter()
            .chain(armed.map(|seen| (Tone::Notable, Text::new("net-armed").with("count", seen))))
            .collect()
    }

    pub(crate) fn configure(&self, change: Settings) {
        if change != Settings::default() {
            self.connection.send(client::Command::Configure(change));
        }
    }

    pub(crate) fn capture(&mut self, plan: Plan) {
        self.stop();
        self.configure(plan.change);
        self.connection.fetch(plan.count, plan.selection);
        self.fetches += 1;
    }

    pub(crate) fn stop(&self) {
        self.connection.send(client::Command::Stop);
    }

    /// The frames that are on their way are still kept; [`Update::Closed`] follows them.
    pub(crate) fn disconnect(&self) {
        self.connection.send(client::Command::Disconnect);
    }

    pub(crate) fn next_update(&mut self) -> Option<Update> {
        let (update, waiting) = (self.updates.try_recv().ok()?, &mut self.waiting);
        match &update {
            Update::Flowing => (waiting.quiet, waiting.armed) = (None, None),
            Update::Event(Event::Settings(settings)) => self.settings = Some(*settings),
            Update::Event(Event::Quiet(time)) => waiting.quiet = Some(Text::new("net-quiet").with("time", *time)),
            Update::Event(Event::Bus(status)) => (waiting.bus, waiting.quiet) = (status.clone(), None),
            Update::Event(Event::Armed(seen)) => waiting.armed = Some(*seen),
            Update::Event(Event::Interrupted(failure)) => {
                waiting.interrupted = Some(failure.describe_for(&self.source.to_string()));
            }
            Update::Event(Event::Resumed) => *waiting = Waiting::default(),
            Update::Event(Event::DataEnded) => {
                (self.fetches, *waiting) = (self.fetches.saturating_sub(1), Waiting::default())
            }
            _ => {}
        }
        Some(update)
    }
}
