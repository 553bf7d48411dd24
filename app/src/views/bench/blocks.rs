//! The directory of a PA device.

use pbscope_decode::protocol::pa;
use pbscope_sim::draft::{Block, BlockType, Slave};

use super::form::Form;
use super::signals;

/// Where a block starts in a slot of its own.
const FIRST_INDEX: u8 = 16;

pub(super) fn directory(form: &mut Form<'_, '_>, slave: &mut Slave) {
    let (count, words) = (slave.blocks.len(), form.scene.words);
    form.list(&mut slave.blocks, |scene, block| scene.words.say(&block.kind.label()), properties);
    let kinds = BlockType::ALL
        .iter()
        .filter(|&&kind| kind != BlockType::Physical || slave.blocks.iter().all(|block| block.kind != kind));
    if let Some(kind) = form.offer("bench-add-block", kinds.map(|&kind| (kind, words.say(&kind.label())))) {
        if slave.blocks.is_empty() && kind != BlockType::Physical {
            slave.blocks.push(Block::new(BlockType::Physical, 0, FIRST_INDEX));
        }
        let slot = (0..u8::MAX).find(|&slot| slave.blocks.iter().all(|block| block.slot != slot)).unwrap_or(0);
        slave.blocks.push(Block::new(kind, slot, FIRST_INDEX));
        slave.ms2_connections = slave.ms2_connections.max(1);
        slave.inputs.clear();
    }
    if slave.blocks.len() != count && !slave.blocks.is_empty() {
        let old = slave.config.clone();
        slave.configure_blocks();
        // Until it has a function block, the mistake to name is that, and not its empty identifiers.
        if slave.config.is_empty() {
            slave.config = old;
        }
        slave.drop_spare_signals();
    }
}

fn properties(form: &mut Form<'_, '_>, block: &mut Block) {
    form.place(&mut block.slot, &mut block.index, 254);
    form.text("bench-tag", &mut block.tag);
    if !matches!(block.kind, BlockType::Physical | BlockType::Actuator) {
        let units = pa::units().map(|(_, symbol)| (Some(symbol.to_owned()), symbol.to_owned()));
        form.choice("bench-unit", &mut block.unit, [(None, form.scene.get("bench-usual"))].into_iter().chain(units));
    }
    block.value.iter_mut().for_each(|signal| signals::course(form, signal));
}
