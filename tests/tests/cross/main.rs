//! Tests that cross crates.
#![cfg(test)]

mod examples;
mod exports;
mod findings;
mod gsd;
mod importing;
mod logic;
mod logs;
mod profiles;
mod replay;
mod report;
mod script;
mod simulated_bus;
mod texts;
