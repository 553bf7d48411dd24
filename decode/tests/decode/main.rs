//! The decoder's behaviour. Frames are written out by hand, with a checksum helper of the tests' own.
#![cfg(test)]

mod bus_parameters;
mod conversation;
mod fdl;
mod fields;
mod files;
mod filter_language;
mod filter_paths;
mod framer;
mod stations;
mod store;
mod support;
mod trends;
mod walking;
