//! Tests that cross crates.
#![cfg(test)]

mod causes;
mod examples;
mod exports;
mod findings;
mod frozen;
mod gsd;
mod importing;
mod independent_master;
mod logic;
mod logs;
mod planted;
mod profiles;
mod replay;
mod report;
mod script;
mod simulated_bus;
mod texts;
mod timing_model;
