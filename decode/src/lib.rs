//! PROFIBUS from bytes to meaning: frames, fields, recordings and statistics. No window, no socket.
//!
//! Each module uses only those listed before it: [`text`], [`time`], [`record`], [`protocol`], [`fields`],
//! [`store`], [`files`], [`filter`], [`analysis`].

pub mod analysis;
pub mod fields;
pub mod files;
pub mod filter;
pub mod protocol;
pub mod record;
pub mod store;
pub mod text;
pub mod time;
