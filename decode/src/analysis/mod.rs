//! What the frames say together: stations, their states and their timing.

mod background;
pub mod report;
mod ring;
mod spread;
mod station;
mod stations;
mod statistics;

pub use background::{Indexing, Phase, Snapshot};
pub use spread::Spread;
pub use station::{Counters, Role, State, Station};
pub use statistics::Statistics;
