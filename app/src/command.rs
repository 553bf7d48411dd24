//! Everything that the user can ask for. Menus, keys, views and tests all say it with these.

use std::path::PathBuf;

use pbscope_decode::protocol::FrameNo;
use pbscope_decode::time::Baud;
use pbscope_net::Settings;
use pbscope_net::client::Endpoint;

/// What to set on a server and how much to fetch from it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Plan {
    pub(crate) change: Settings,
    pub(crate) count: Option<u64>,
}

/// What follows once a save has succeeded.
pub(crate) type Then = Option<Box<Command>>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Command {
    ChooseFile,
    Open(PathBuf),
    Save(Then),
    SaveAs(Then),
    /// Asks before it replaces files.
    SaveTo(PathBuf, Then),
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
    Configure(Endpoint, Settings),
    /// Starts a new recording from this server, or from the connected one.
    Capture(Option<Endpoint>, Plan),
    Demo(Plan),
    Stop,
    Disconnect,

    SetBaud(Baud),
    PauseIndexing(bool),
    GoTo(FrameNo),
    Follow,
    ToggleStatistics,
    ShowAbout,
    DismissMessage(usize),
}

impl Command {
    pub(crate) fn confirmed(self) -> Self {
        Self::Confirmed(Box::new(self))
    }

    pub(crate) fn replaces_document(&self) -> bool {
        matches!(self, Self::Open(_) | Self::Close | Self::Quit | Self::Recover(_) | Self::Capture(..) | Self::Demo(_))
    }
}
