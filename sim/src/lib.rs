//! A simulated PROFIBUS DP bus: masters and slaves as state machines on a bit-time clock.
//!
//! ```
//! use pbscope_decode::record::RecordSource;
//! use pbscope_sim::{Scenario, Simulation};
//!
//! let mut bus = Simulation::new(&Scenario::demo()?);
//! let first = bus.next_record()?.map(|record| record.bytes.to_vec());
//! assert_eq!(first, Some(vec![0xDC, 1, 1]), "master 1 claims the token");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bus;
pub mod draft;
mod faults;
mod forecast;
mod line;
mod master;
mod node;
mod order;
mod parameters;
mod responder;
mod scenario;
mod signal;
mod slave;
mod status;
mod trace;
mod wire;

pub use bus::Simulation;
pub use forecast::{Exchange, Forecast};
pub use order::Order;
pub use responder::Responder;
pub use scenario::{Mistake, Scenario, ScenarioError, Source};
pub use status::{Connection, Countdown, Outcome, Sap, StationState, StationStatus, Status};
pub use trace::{Primitive, Step};
