//! Everything that the user can ask for. Menus, keys, views and tests all say it with these.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use pbscope_decode::analysis::Quantity;
use pbscope_decode::analysis::report::Table;
use pbscope_decode::device::Profile;
use pbscope_decode::files::Selection;
use pbscope_decode::filter::Direction;
use pbscope_decode::import;
use pbscope_decode::protocol::FrameNo;
use pbscope_decode::text::Text;
use pbscope_decode::time::Baud;
use pbscope_net::client::Endpoint;
use pbscope_net::security::{AccessKey, Fingerprint};
use pbscope_sim::Order;
use pbscope_sim::draft::Draft;

use crate::bench::{self, examples::Example};
use crate::dialogs::{FilterChoice, Subject};
use crate::document::Gesture;
use crate::link::Source;
use crate::query::Named;
use crate::settings::Settings;
use crate::views::Panel;
use crate::views::bench::Share;
use crate::views::statistics::Page;

/// What to set on a server and what to fetch from it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Plan {
    pub(crate) change: pbscope_net::Settings,
    pub(crate) count: Option<u64>,
    pub(crate) selection: Selection,
}

/// What the user has said to let a connection go ahead.
#[derive(Clone)]
pub(crate) struct Grant {
    pub(crate) server: Endpoint,
    /// A certificate that they have confirmed.
    pub(crate) fingerprint: Option<Fingerprint>,
    pub(crate) key: AccessKey,
    /// Whether the key outlasts the program.
    pub(crate) keep_key: bool,
}

/// What follows once a save has succeeded.
pub(crate) type Then = Option<Box<Command>>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scope {
    All,
    #[default]
    Shown,
    Selected,
}

/// Which frames to write to a file of their own, and how.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct FrameExport {
    pub(crate) scope: Scope,
    pub(crate) format: pbscope_export::Format,
    /// Whether each frame comes with every decoded field.
    pub(crate) details: bool,
}

/// What can be written to a file.
#[derive(Clone)]
pub(crate) enum Output {
    Recording(Then),
    Frames(FrameExport),
    Table(Arc<Table>),
    Report,
}

impl Output {
    /// These frames as a recording of their own.
    pub(crate) fn excerpt(scope: Scope) -> Self {
        Self::Frames(FrameExport { scope, ..FrameExport::default() })
    }
}

#[derive(Clone)]
pub(crate) enum Command {
    ChooseFile,
    Open(PathBuf),
    /// Opens a file or pasted text with what the user knows better.
    OpenWith(import::Source, import::Options),
    CancelImport,
    /// Asks the system for the clipboard, which then arrives as if pasted with the keys.
    Paste,
    Save(Then),
    /// Lets the user choose the file.
    SaveAs(Output),
    /// Asks before it replaces files.
    SaveTo(PathBuf, Output),
    CancelSave,
    Close,
    Quit,
    /// The user has agreed to what this command loses or replaces.
    Confirmed(Box<Command>),
    /// Opens the capture of this place in the list of those that were left behind.
    Recover(usize),
    DiscardLeftover(usize),

    ShowConnection,
    /// Connects and reads the server's settings, after making this change to them.
    Configure(Endpoint, pbscope_net::Settings),
    /// Starts a new recording from this source, or from the connected one.
    Capture(Option<Source>, Plan),
    Demo(Plan),
    Stop,
    Disconnect,
    /// Takes a certificate or a key, and repeats the command that lacked it.
    Grant(Grant, Box<Command>),
    /// Forgets a server's certificate and key, and repeats the command.
    Forget(Endpoint, Box<Command>),
    ListRecordings(Endpoint),
    /// Lets the user choose the file for this recording of a server.
    Download(Endpoint, String),
    /// Asks before it replaces files.
    DownloadTo(Endpoint, String, PathBuf),
    CancelDownload,

    Bench(BenchCommand),
    Device(DeviceCommand),
    Filter(FilterCommand),
    Frames(FrameCommand),
    View(ViewCommand),
    /// Changes the settings.
    Adjust(Arc<dyn Fn(&mut Settings) + Send + Sync>),
}

/// Where a scenario comes from.
#[derive(Clone)]
pub(crate) enum BenchSource {
    New,
    /// With a rate in place of its own.
    File(PathBuf, Option<Baud>),
    Example(&'static Example),
    /// The stations of the open recording.
    Recording,
}

#[derive(Clone)]
pub(crate) enum BenchCommand {
    Open(BenchSource),
    Choose,
    Save(Then),
    SaveAs(Then),
    /// Asks before it replaces a file.
    SaveTo(PathBuf, Then),
    Close,
    /// Closes it with its changes unsaved, and goes on with this command.
    Abandon(Box<Command>),
    Edit(Box<Draft>, Option<bench::Gesture>),
    /// Says why an edit was not made.
    Refuse(Text),
    Undo,
    Redo,
    /// Starts a new run in place of the open recording, and goes on with this command.
    PowerOn(Box<BenchCommand>),
    Play,
    Pause,
    Step,
    /// Bus time over real time.
    Pace(f64),
    Order(Box<Order>),
    /// Whether a station's service primitives are listed.
    Trace(u8, bool),
    Share(Share),
}

#[derive(Clone)]
pub(crate) enum DeviceCommand {
    ShowLibrary,
    ChooseFile,
    ChooseFolder,
    /// Adds a GSD file, a folder or an archive for good.
    Add(PathBuf),
    /// The same until the program ends.
    Lend(PathBuf),
    Remove(PathBuf),
    /// A station's GSD file; `None` for the best one.
    UseFile(u8, Option<String>),
    /// How the data of a station's module is read; `None` as its GSD file and its identifiers say.
    UseProfile(u8, usize, Option<Profile>),
}

#[derive(Clone)]
pub(crate) enum FilterCommand {
    Set(String),
    /// Sets the expression that the dialog makes.
    Choose(Box<FilterChoice>),
    /// Adds a term to the expression with `&&`.
    Narrow(String),
    Toggle(Named),
    /// Whether a frame has to pass only one of the named filters.
    MatchAny(bool),
    /// Shows every frame again.
    Clear,
    SaveAs(String),
    Forget(String),
}

/// The commands for the open recording.
#[derive(Clone)]
pub(crate) enum FrameCommand {
    SetBaud(Baud),
    PauseIndexing(bool),
    Select(u64, Gesture),
    SelectAll,
    GoTo(FrameNo),
    GoToTime(u64),
    Counterpart,
    Find(Direction),
    FindProblem(Direction),
    FindTrigger,
    /// Goes to this station's next drop-out.
    FindLoss(u8),
    CancelTask,
    Follow,
    ToggleBookmark,
    /// Sets a bookmark's comment, or removes the bookmark.
    Bookmark(FrameNo, Option<String>),
    FindBookmark(Direction),
    ToggleTimeReference,
    NameStation(u8, String),
    CopyRows,
    CopyBytes,
    /// The bit times that the timeline and the plots show.
    Zoom(Option<RangeInclusive<u64>>),
    /// Whether the table shows only those too.
    LimitToZoom(bool),
}

#[derive(Clone)]
pub(crate) enum ViewCommand {
    Toggle(Panel),
    ResetLayout,
    Statistics(Page),
    Plot(Quantity),
    Station(u8),
    /// Opens the station view.
    Sheet(u8),
    Show(Panel),
    FocusFilter,
    FindBar,
    FilterDialog,
    Ask(Subject),
    Settings,
    Export,
    /// Shows how an import was read.
    Origin,
    DismissOrigin,
    ChooseWorkingFolder,
    FilterHelp,
    About,
    Dismiss(usize),
}

impl Command {
    pub(crate) fn confirmed(self) -> Self {
        Self::Confirmed(Box::new(self))
    }

    pub(crate) fn adjust(change: impl Fn(&mut Settings) + Send + Sync + 'static) -> Self {
        Self::Adjust(Arc::new(change))
    }

    pub(crate) fn moves_in_table(&self) -> bool {
        use FrameCommand::*;
        matches!(
            self,
            Self::Filter(_)
                | Self::Frames(
                    GoTo(_)
                        | GoToTime(_)
                        | Counterpart
                        | Find(_)
                        | FindProblem(_)
                        | FindTrigger
                        | FindLoss(_)
                        | FindBookmark(_)
                        | Follow
                )
        )
    }

    pub(crate) fn replaces_document(&self) -> bool {
        matches!(
            self,
            Self::Open(_)
                | Self::OpenWith(..)
                | Self::Close
                | Self::Quit
                | Self::Recover(_)
                | Self::Capture(..)
                | Self::Demo(_)
                | Self::Bench(BenchCommand::PowerOn(_))
        )
    }
}

impl From<BenchCommand> for Command {
    fn from(command: BenchCommand) -> Self {
        Self::Bench(command)
    }
}

impl From<Order> for Command {
    fn from(order: Order) -> Self {
        BenchCommand::Order(order.into()).into()
    }
}

impl From<DeviceCommand> for Command {
    fn from(command: DeviceCommand) -> Self {
        Self::Device(command)
    }
}

impl From<FilterCommand> for Command {
    fn from(command: FilterCommand) -> Self {
        Self::Filter(command)
    }
}

impl From<FrameCommand> for Command {
    fn from(command: FrameCommand) -> Self {
        Self::Frames(command)
    }
}

impl From<ViewCommand> for Command {
    fn from(command: ViewCommand) -> Self {
        Self::View(command)
    }
}
