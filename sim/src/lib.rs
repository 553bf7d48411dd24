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
mod faults;
mod master;
mod node;
mod parameters;
mod scenario;
mod signal;
mod slave;

pub use bus::Simulation;
pub use scenario::{Scenario, ScenarioError};
