//! Tests that cross crates.
#![cfg(test)]

mod examples;
mod replay;
mod simulated_bus;
mod texts;
