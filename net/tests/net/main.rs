//! The capture protocol, against transcripts that are written out by hand.
#![cfg(test)]

mod client;
mod server;
mod sockets;

fn seeded() -> proptest::prelude::ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::prelude::ProptestConfig { rng_seed, failure_persistence: None, ..Default::default() }
}
