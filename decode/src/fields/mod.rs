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
pub use headline::{Tone, headline, saps, service_label, tone};
pub use registry::{Field, FieldType};
pub use tree::{Node, Value};

use crate::protocol::Frame;

/// The fields of a frame in reading order: what is wrong, what it carries, then its FDL envelope.
pub fn dissect<'a>(frame: &Frame<'a>) -> Vec<Node<'a>> {
    let mut nodes = Vec::new();
    dissect_into(frame, &mut nodes);
    nodes
}

/// [`dissect`] into a buffer that is kept between frames.
pub fn dissect_into<'a>(frame: &Frame<'a>, nodes: &mut Vec<Node<'a>>) {
    nodes.clear();
    let mut tree = tree::Tree::new(frame.bytes(), nodes);
    fdl::damage(&mut tree, frame);
    services::dissect(&mut tree, frame);
    fdl::envelope(&mut tree, frame);
    fdl::conversation(&mut tree, frame);
}
