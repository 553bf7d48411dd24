//! The fields of inputs and outputs, divided among the modules where the configuration is known.

use super::tree::{Adorn, Tree};
use super::{Field, Tone, drive, pa};
use crate::device::{Content, Part, Slave};
use crate::protocol::pa::DataType;

pub(super) fn dissect<'a>(tree: &mut Tree<'a, '_>, slave: Option<&'a Slave>, output: bool) {
    let (size, byte) = if output { (Field::DxOutputs, Field::DxOutput) } else { (Field::DxInputs, Field::DxInput) };
    tree.derived(size, tree.all(), tree.part().len());
    let parts = slave.map(|slave| slave.setup.parts_of(tree.part().len(), output)).unwrap_or_default();
    let is_bare = |part: &Part| part.modules.is_empty() && part.content == Content::Plain;
    let Some(slave) = slave.filter(|_| parts.len() > 1 || !parts.iter().all(is_bare)) else {
        return tree.each_byte(byte, 0);
    };
    for (number, part) in parts.iter().enumerate().filter(|(_, part)| !part.data(output).is_empty()) {
        let data = part.data(output);
        tree.bytes(Field::DxModule, data.clone())
            .indexed(part.number)
            .adorn(|node| node.name = part.name(slave.device()));
        let mut module = tree.children();
        match part.content {
            Content::Plain => {}
            Content::Pa { sure, .. } => {
                module.group(Field::Pa, data.clone()).mark(Field::PaPresumed, !sure, Tone::Normal);
                let block = slave.facts.directory.function_block(number);
                for (value, bytes) in part.pa_values(output) {
                    let unit = block.and_then(|block| block.unit_of(value.name));
                    pa::value(&mut module.within(bytes), value.name, value.data_type, unit, sure && !output);
                }
            }
            Content::Drive { pkw } => drive::drive(&mut module.group(Field::Drive, data.clone()), pkw, output),
            Content::Safety { trailer } => {
                drive::safety(&mut module.group(Field::Safety, data.clone()), trailer, output)
            }
        }
        data.for_each(|at| _ = module.byte(byte, at).indexed(at));
    }
}

/// Visits the status of each input that is surely a PA value, with its module's number and its name.
#[inline]
pub(crate) fn pa_statuses(slave: &Slave, inputs: &[u8], mut visit: impl FnMut(usize, &'static str, u8)) {
    if !slave.setup.has_pa_values {
        return;
    }
    for part in slave
        .setup
        .parts_of(inputs.len(), false)
        .iter()
        .filter(|part| matches!(part.content, Content::Pa { sure: true, .. }))
    {
        for (value, bytes) in
            part.pa_values(false).filter(|(value, _)| matches!(value.data_type, DataType::Analog | DataType::Discrete))
        {
            inputs.get(bytes.end - 1).into_iter().for_each(|&status| visit(part.number, value.name, status));
        }
    }
}
