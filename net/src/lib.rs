//! Captures a bus: from a serial adapter, through a capture server, into ring files.
//!
//! [`client::Client`] and [`server::Session`] are state machines that do no I/O. [`client::Connection`] and
//! [`server::Server`] run them on threads and sockets.

mod bus;
pub mod client;
mod link;
mod live;
pub mod recorder;
pub mod security;
pub mod serial;
pub mod server;
mod settings;
mod tap;
mod wire;

pub use bus::BusStatus;
pub use live::{LiveAdapter, LiveSink};
pub use settings::Settings;
pub use tap::{MAX_FRAMES_BEFORE, SelectionError, TRIGGER_EVENTS, check_selection};
pub use wire::{Reason, Violation};

/// The protocol version that both sides must name.
pub const PROTOCOL_VERSION: &str = "1.0";
/// The TCP port of a capture server, unless it is told otherwise.
pub const DEFAULT_PORT: u16 = 5555;
