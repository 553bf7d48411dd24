//! The registry of named, typed fields, and the tree of them that explains a frame.

mod choices;
mod config;
mod diagnosis;
mod fdl;
mod headline;
mod parameters;
mod registry;
mod services;
mod tree;

pub use choices::Choices;
pub use headline::{Tone, headline, service_label, tone};
pub use registry::{Field, FieldType};
pub use tree::{Node, Value};

use crate::protocol::Frame;

/// The fields of a frame in reading order: what is wrong, what it carries, then its FDL envelope.
pub fn dissect<'a>(frame: &Frame<'a>) -> Vec<Node<'a>> {
    let mut nodes = Vec::with_capacity(24 + frame.data().len());
    let mut tree = tree::Tree::new(frame.bytes(), &mut nodes);
    fdl::damage(&mut tree, frame);
    services::dissect(&mut tree, frame);
    fdl::envelope(&mut tree, frame);
    fdl::conversation(&mut tree, frame);
    nodes
}
