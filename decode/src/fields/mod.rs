//! The registry of named, typed fields, and the tree of them that explains a frame.

mod acyclic;
mod bus_parameters;
pub(crate) mod choices;
mod clock;
mod config;
mod cyclic;
mod declared;
mod diagnosis;
mod drive;
mod fdl;
mod headline;
mod maintenance;
mod pa;
mod parameters;
mod registry;
mod remarks;
mod services;
mod structured;
pub(crate) mod summary;
mod tree;

pub use choices::Choices;
pub(crate) use cyclic::pa_statuses;
pub use declared::Field;
pub(crate) use headline::diagnosis_parts;
pub use headline::{Tone, headline, service_label, tone};
pub(crate) use parameters::watchdog_ms;
pub use registry::FieldType;
pub(crate) use remarks::{module_label, remarks};
pub use tree::{Node, Value};

use crate::device::Slave;
use crate::protocol::Frame;

/// The fields of a frame in reading order: what is wrong, what it carries, then its FDL envelope.
pub fn dissect<'a>(frame: &Frame<'a>) -> Vec<Node<'a>> {
    let mut nodes = Vec::with_capacity(24 + frame.data().len());
    let mut tree = tree::Tree::new(frame.bytes(), &mut nodes);
    fdl::damage(&mut tree, frame);
    services::dissect(&mut tree, frame);
    fdl::envelope(&mut tree, frame);
    fdl::conversation(&mut tree, frame);
    services::device(&mut tree, frame);
    nodes
}

/// Bytes that a slave has sent or been sent, apart from their frame.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Data {
    Inputs,
    Outputs,
    Parameters,
    Record((u8, u8)),
}

pub(crate) fn dissect_data<'a>(slave: &'a Slave, what: Data, data: &'a [u8]) -> Vec<Node<'a>> {
    let mut nodes = Vec::new();
    let mut tree = tree::Tree::new(data, &mut nodes);
    match what {
        Data::Inputs => cyclic::dissect(&mut tree, Some(slave), false),
        Data::Outputs => cyclic::dissect(&mut tree, Some(slave), true),
        Data::Parameters => parameters::dissect(&mut tree, Some(slave)),
        Data::Record(place) => acyclic::record(&mut tree, Some(slave), place),
    }
    nodes
}
