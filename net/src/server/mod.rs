//! The side of the protocol that sends frames.

mod archive;
mod attendant;
mod door;
mod feed;
mod incident;
mod legacy;
mod listener;
mod options;
mod session;

pub use feed::Feed;
pub use incident::Incident;
pub use listener::Server;
pub use options::{Options, StartError};
pub use session::{Request, Session};

pub use crate::bus::{BadSpeed, Speed};
