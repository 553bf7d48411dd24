//! Everything that the user can ask for. Menus, keys, views and tests all say it with these.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use pbscope_decode::analysis::Quantity;
use pbscope_decode::analysis::report::Table;
use pbscope_decode::filter::Direction;
use pbscope_decode::protocol::FrameNo;
use pbscope_decode::time::Baud;
use pbscope_net::client::Endpoint;

use crate::dialogs::{FilterChoice, Subject};
use crate::document::Gesture;
use crate::query::Named;
use crate::settings::Settings;
use crate::views::Panel;
use crate::views::statistics::Page;

/// What to set on a server and how much to fetch from it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Plan {
    pub(crate) change: pbscope_net::Settings,
    pub(crate) count: Option<u64>,
}

/// What follows once a save has succeeded.
pub(crate) type Then = Option<Box<Command>>;

/// What can be written to a file.
#[derive(Clone)]
pub(crate) enum Output {
    Recording(Then),
    ShownFrames,
    SelectedFrames,
    Table(Arc<Table>),
}

#[derive(Clone)]
pub(crate) enum Command {
    ChooseFile,
    Open(PathBuf),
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
    /// Starts a new recording from this server, or from the connected one.
    Capture(Option<Endpoint>, Plan),
    Demo(Plan),
    Stop,
    Disconnect,

    Filter(FilterCommand),
    Frames(FrameCommand),
    View(ViewCommand),
    /// Changes the settings.
    Adjust(Arc<dyn Fn(&mut Settings) + Send + Sync>),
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
    FocusFilter,
    FindBar,
    FilterDialog,
    Ask(Subject),
    Settings,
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

    pub(crate) fn replaces_document(&self) -> bool {
        matches!(self, Self::Open(_) | Self::Close | Self::Quit | Self::Recover(_) | Self::Capture(..) | Self::Demo(_))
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
