//! The capture protocol, against transcripts that are written out, and over sockets.
#![cfg(test)]

mod client;
mod downloads;
mod extensions;
mod resuming;
mod ring;
mod secure;
mod selecting;
mod server;
mod sockets;
mod support;

fn seeded() -> proptest::prelude::ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::prelude::ProptestConfig { rng_seed, failure_persistence: None, ..Default::default() }
}
