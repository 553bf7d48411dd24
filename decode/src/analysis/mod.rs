//! What the frames say together: stations, their states, their timing, and what is wrong.

mod background;
mod buckets;
mod causes;
mod course;
mod dossier;
mod evidence;
mod examination;
mod examining;
mod findings;
mod polling;
pub mod report;
mod ring;
pub mod sheet;
mod signal;
mod spread;
mod station;
mod stations;
mod statistics;
mod timeline;
mod trackers;
mod trend;

pub use background::{Indexing, Phase, Snapshot};
pub use causes::{Assessment, Cause, CauseCode, Certainty, Verdict};
pub use course::{Course, Courses};
pub use evidence::Mark;
pub use examination::Examination;
pub use examining::Examining;
pub use findings::{Code, Finding, Severity, verdict};
pub use signal::{Encoding, Signal};
pub use spread::Spread;
pub use station::{Counters, Role, State, Station};
pub use statistics::Statistics;
pub use timeline::{Slice, Timeline};
pub use trend::{Bar, Histogram, Quantity, Sample, Trend};
