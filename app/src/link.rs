//! The connection to a capture server. A thread writes its frames to the working folder as they arrive.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;

use crossbeam_channel::{Receiver, Sender, bounded};
use pbscope_decode::analysis::Indexing;
use pbscope_decode::files::{Description, FileError, RecordingWriter};
use pbscope_decode::text::{Describe, Text};
use pbscope_net::Settings;
use pbscope_net::client::{self, Connection, DEFAULT_TIMEOUT, Endpoint, Event};
use pbscope_net::server::{Feed, Server, Speed};
use pbscope_sim::{Scenario, Simulation};

use crate::command::Plan;
use crate::document::Document;
use crate::working::Claim;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LinkState {
    Connecting,
    Ready,
    /// Frames are asked for or arriving.
    Capturing,
}

pub(crate) enum Update {
    Settings(Settings),
    Started(Box<Document>),
    /// The bus has fallen silent, or speaks again.
    Quiet(Option<Text>),
    Notice(Text),
    Ended,
    Closed(Option<Text>),
}

pub(crate) struct Link {
    pub(crate) server: Endpoint,
    pub(crate) settings: Option<Settings>,
    pub(crate) quiet: Option<Text>,
    /// The count of the last fetch, for the next one.
    pub(crate) count: Option<u64>,
    /// Fetches that were asked for and have not ended.
    fetches: u32,
    connection: Arc<Connection>,
    updates: Receiver<Update>,
    demo: Option<Server>,
}

impl Link {
    pub(crate) fn open(server: Endpoint, folder: &Path, context: &egui::Context) -> Result<Self, Text> {
        Self::with_names(server, BTreeMap::new(), folder, context)
    }

    /// Starts the simulated bus behind a loopback server, and connects to that.
    pub(crate) fn demo(folder: &Path, context: &egui::Context) -> Result<Self, Text> {
        let scenario = Scenario::demo().map_err(|error| error.describe())?;
        let names = scenario.description().names;
        let feed = Feed::tunable(scenario.baud(), move |baud| Simulation::new(&scenario.clone().with_baud(baud)));
        let server = Server::start((Ipv4Addr::LOCALHOST, 0).into(), feed, Speed::BUS, |_, _| {})
            .map_err(|error| Text::new("message-no-demo").with("cause", &error))?;
        let address = server.address();
        let mut link =
            Self::with_names(Endpoint::new(&address.ip().to_string(), address.port()), names, folder, context)?;
        link.demo = Some(server);
        Ok(link)
    }

    fn with_names(
        server: Endpoint,
        names: BTreeMap<u8, String>,
        folder: &Path,
        context: &egui::Context,
    ) -> Result<Self, Text> {
        let (connection, (sender, updates)) =
            (Arc::new(Connection::open(server.clone(), DEFAULT_TIMEOUT)), bounded(64));
        let recorder = Recorder {
            server: server.clone(),
            names,
            folder: folder.to_owned(),
            updates: sender,
            context: context.clone(),
        };
        let events = Arc::clone(&connection);
        thread::Builder::new()
            .name("recorder".into())
            .spawn(move || recorder.run(&events))
            .map_err(|error| client::Failure::from(error).describe_at(&server))?;
        Ok(Self { server, settings: None, quiet: None, count: None, fetches: 0, connection, updates, demo: None })
    }

    pub(crate) fn state(&self) -> LinkState {
        match (self.settings, self.is_fetching()) {
            (None, _) => LinkState::Connecting,
            (Some(_), false) => LinkState::Ready,
            (Some(_), true) => LinkState::Capturing,
        }
    }

    pub(crate) fn is_demo(&self) -> bool {
        self.demo.is_some()
    }

    /// What the names of its stations are remembered under. The demo's port changes with each start.
    pub(crate) fn bus_name(&self) -> String {
        if self.is_demo() { "demo".to_owned() } else { self.server.to_string() }
    }

    pub(crate) fn is_fetching(&self) -> bool {
        self.fetches > 0
    }

    pub(crate) fn configure(&self, change: Settings) {
        if change != Settings::default() {
            self.connection.send(client::Command::Configure(change));
        }
    }

    pub(crate) fn capture(&mut self, plan: Plan) {
        self.stop();
        self.configure(plan.change);
        self.connection.send(client::Command::Fetch(plan.count));
        (self.fetches, self.count) = (self.fetches + 1, plan.count);
    }

    pub(crate) fn stop(&self) {
        self.connection.send(client::Command::Stop);
    }

    /// The frames that are on their way are still kept; [`Update::Closed`] follows them.
    pub(crate) fn disconnect(&self) {
        self.connection.send(client::Command::Disconnect);
    }

    pub(crate) fn next_update(&mut self) -> Option<Update> {
        let update = self.updates.try_recv().ok()?;
        match &update {
            Update::Settings(settings) => self.settings = Some(*settings),

            Update::Quiet(text) => self.quiet = text.clone(),
            Update::Ended => (self.fetches, self.quiet) = (self.fetches.saturating_sub(1), None),
            Update::Started(_) | Update::Notice(_) | Update::Closed(_) => {}
        }
        Some(update)
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        self.disconnect();
    }
}

struct Recorder {
    server: Endpoint,
    names: BTreeMap<u8, String>,
    folder: PathBuf,
    updates: Sender<Update>,
    context: egui::Context,
}

impl Recorder {
    fn run(self, connection: &Connection) {
        let failure = self.record(connection).unwrap_or_else(|error| Some(error.describe()));
        self.tell(Update::Closed(failure));
    }

    fn record(&self, connection: &Connection) -> Result<Option<Text>, FileError> {
        let (mut capture, mut quiet) = (None, false);
        for event in connection.events() {
            match (event, &mut capture) {
                (Event::Settings(settings), _) => self.tell(Update::Settings(settings)),
                (Event::DataStarted(description), _) => capture = Some(self.start(*description)?),
                (Event::Records(records), Some((writer, indexing))) => {
                    let written = writer.append(&records);
                    indexing.file_grew();
                    written?;
                    if std::mem::take(&mut quiet) {
                        self.tell(Update::Quiet(None));
                    }
                }
                (Event::Quiet(time), _) => {
                    quiet = true;
                    self.tell(Update::Quiet(Some(Text::new("net-quiet").with("time", time))));
                }
                (Event::Notice(text), _) => self.tell(Update::Notice(text)),
                (Event::DataEnded, _) => {
                    capture = None;
                    self.tell(Update::Ended);
                }
                (Event::Closed(failure), capture) => {
                    let kept =
                        capture.as_ref().map(|(writer, _)| Text::new("net-frames-kept").with("count", writer.frames()));
                    return Ok(failure.map(|failure| failure.describe_at(&self.server)).map(|text| match kept {
                        Some(kept) => Text::new("message-both").with("first", text).with("second", kept),
                        None => text,
                    }));
                }
                _ => {}
            }
        }
        Ok(None)
    }

    fn start(&self, mut description: Description) -> Result<(RecordingWriter, Indexing), FileError> {
        description.names = self.names.clone();
        let claim = Claim::new(&self.folder)?;
        let writer = RecordingWriter::live(&claim.rcd_path(), description)?;
        let mut document = Document::open(writer.recording().clone(), Some(claim), &self.context)?;
        document.follow();
        let indexing = document.indexing.clone();
        self.tell(Update::Started(document.into()));
        Ok((writer, indexing))
    }

    fn tell(&self, update: Update) {
        // Nobody listens once the window has dropped the link.
        let _ = self.updates.send(update);
        self.context.request_repaint();
    }
}
