//! The fields of a Chk_Cfg request and a Get_Cfg reply.

use super::tree::{Tree, Value};
use super::{Field, Tone};
use crate::device::Slave;
use crate::protocol::dp::{self, Module};

/// With `settings`, each module is shown with what the last Set_Prm has set for it.
pub(super) fn dissect<'a>(tree: &mut Tree<'a, '_>, slave: Option<&'a Slave>, settings: bool) {
    let config = tree.part();
    let (inputs, outputs) = dp::io_bytes(config);
    tree.derived(Field::CfgModules, tree.all(), dp::modules(config).count());
    tree.derived(Field::CfgInputs, tree.all(), inputs);
    tree.derived(Field::CfgOutputs, tree.all(), outputs);
    let described = slave.and_then(|slave| Some((slave, slave.device()?, slave.parts_in(config))));
    for (index, module) in dp::modules(config).enumerate() {
        if module.truncated {
            return tree.malformed(module.bytes.start);
        }
        if let Some(node) = tree.bytes(Field::CfgModule, module.bytes.clone()) {
            node.index = Some(index);
        }
        let mut children = tree.children();
        if let Some((slave, device, parts)) = &described
            && let Some(part) = parts.iter().find(|part| part.number == index)
        {
            match part.name(Some(device)) {
                Some(name) => _ = children.words(Field::CfgName, part.config.clone(), name),
                None => children.mark(Field::CfgUnknown, true, Tone::Notable),
            }
            if let Some(user) = slave.facts.identity.parameters.as_deref().filter(|_| settings) {
                super::parameters::module_settings(&mut children, device, part, user, None);
            }
        }
        identifier(&mut children, &module);
    }
}

fn identifier(tree: &mut Tree<'_, '_>, module: &Module) {
    if module.special {
        tree.masked(Field::CfgSpecial, module.bytes.start, 0x30, Value::Flag(true));
    }
    tree.mark(Field::CfgEmpty, module.input.is_none() && module.output.is_none(), Tone::Normal);
    for (field, length) in [(Field::CfgModuleOutputs, module.output), (Field::CfgModuleInputs, module.input)] {
        let Some(length) = length else { continue };
        tree.derived(field, length.at..length.at + 1, length.bytes());
        let mut bits = tree.children();
        let count_mask = if module.special { 0x3F } else { 0x0F };
        bits.masked(Field::CfgCount, length.at, count_mask, Value::Number(length.count.into()));
        bits.bits(Field::CfgUnit, length.at, 0x40);
        bits.bits(Field::CfgConsistent, length.at, 0x80);
    }
    if module.unchecked {
        tree.masked(Field::CfgUnchecked, module.bytes.start, 0x0F, Value::Flag(true));
    }
    tree.bytes(Field::CfgVendor, module.vendor.clone());
}
