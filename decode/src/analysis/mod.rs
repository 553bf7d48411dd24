//! What the frames say together: stations, their states and their timing.

mod background;
mod buckets;
pub mod report;
mod ring;
mod signal;
mod spread;
mod station;
mod stations;
mod statistics;
mod timeline;
mod trend;

pub use background::{Indexing, Phase, Snapshot};
pub use signal::{Encoding, Signal};
pub use spread::Spread;
pub use station::{Counters, Role, State, Station};
pub use statistics::Statistics;
pub use timeline::{Slice, Timeline};
pub use trend::{Bar, Histogram, Quantity, Sample, Trend};
