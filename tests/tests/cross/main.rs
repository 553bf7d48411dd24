//! Tests that cross crates.
#![cfg(test)]

mod replay;
mod simulated_bus;
mod texts;
