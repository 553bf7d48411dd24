//! The pbscope capture protocol: a client and a server.
//!
//! [`client::Client`] and [`server::Session`] are state machines that do no I/O. [`client::Connection`] and
//! [`server::Server`] run them on threads and sockets.

pub mod client;
mod link;
pub mod server;
mod settings;
mod wire;

pub use settings::Settings;
pub use wire::Violation;

/// The protocol version that both sides must name.
pub const PROTOCOL_VERSION: &str = "1.0";
/// The TCP port of a capture server, unless it is told otherwise.
pub const DEFAULT_PORT: u16 = 5555;
