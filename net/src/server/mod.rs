//! The side of the protocol that sends frames.

mod feed;
mod listener;
mod pacer;
mod session;

pub use feed::Feed;
pub use listener::{Incident, Server};
pub use pacer::{BadSpeed, Speed};
pub use session::{Request, Session};
