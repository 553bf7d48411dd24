//! PROFIBUS from bytes to meaning: frames, fields, recordings and statistics. No window, no socket.
//!
//! Each module uses only those listed before it: [`text`], [`time`], [`record`], [`protocol`], [`gsd`],
//! [`device`], [`pipeline`], [`fields`], [`store`], [`files`], [`import`], [`filter`], [`analysis`].

pub mod analysis;
pub mod device;
mod encoding;
pub mod fields;
pub mod files;
pub mod filter;
pub mod gsd;
pub mod import;
pub mod pipeline;
pub mod protocol;
pub mod record;
pub mod store;
pub mod text;
pub mod time;
