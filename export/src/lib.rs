//! Writes frames and statistics for other programs and for people: pcapng, CSV, JSON Lines, text and a report.

mod cause;
mod file;
mod json;
mod listing;
#[doc(hidden)]
pub mod manuals;
mod plot;
mod report;
pub mod spreadsheet;

pub use cause::cause_json;
pub use file::{Export, Format};
pub use listing::{Layout, Listing};
pub use report::Report;
