//! Random networks that are healthy.

use std::time::Duration;

use pbscope_decode::time::Baud;
use pbscope_sim::draft::{Collisions, Control, Draft, GlobalCommand, Master, PaDevice, Shape, Signal, Slave};
use proptest::prelude::{Rng, RngExt};

pub(super) fn pick<T: Clone>(random: &mut impl Rng, items: &[T]) -> T {
    items[random.random_range(0..items.len())].clone()
}

fn slave(random: &mut impl Rng, address: u8) -> Slave {
    if random.random_bool(0.2) {
        return pick(random, PaDevice::ALL).slave(address);
    }
    let mut slave = Slave::default();
    (slave.address, slave.ident) = (address, random.random_range(0x100..0x9000));
    slave.config = (0..random.random_range(1..5))
        .map(|_| pick(random, &[0x10, 0x20, 0x30, 0x50, 0x60]) | random.random_range(0..4))
        .collect();
    slave.inputs.push(Signal::new(pick(random, Shape::ALL)));
    slave.outputs.push(Signal::new(pick(random, Shape::ALL)));
    slave.drop_spare_signals();
    (slave.sync, slave.freeze, slave.ms1) = (random.random(), random.random(), random.random_bool(0.3));
    slave
}

/// One to three controllers with at least `fewest` and up to thirty slaves among them, and at times a class 2 master.
pub(super) fn network(random: &mut impl Rng, rates: &[Baud], fewest: usize) -> Draft {
    let mut draft = Draft::empty(pick(random, rates));
    (draft.seed, draft.bus.highest_address) = (random.random(), random.random_range(8..40));
    draft.bus.collisions = pick(random, &[Collisions::Frames, Collisions::Bits, Collisions::Bits]);
    let controllers = random.random_range(1..4);
    for _ in 0..controllers {
        let mut master = Master::new(draft.free_address(random.random_range(0..5)).unwrap());
        if random.random_bool(0.2) {
            let mut control = Control::default();
            (control.command, control.every) = (pick(random, &GlobalCommand::ALL), Some(Duration::from_millis(100)));
            master.controls.push(control);
        }
        draft.masters.push(master);
    }
    for at in 0..random.random_range(controllers.max(fewest)..31) {
        let address = draft.free_address(random.random_range(8..100)).unwrap();
        let mut slave = slave(random, address);
        (slave.master, slave.reply_bits) =
            (Some(draft.masters[at % controllers].address), Some(random.random_range(11..60)));
        draft.slaves.push(slave);
    }
    if random.random_bool(0.3) {
        let mut tool = Master::new(draft.free_address(0).unwrap());
        let devices = draft.slaves.iter().filter(|slave| !slave.blocks.is_empty());
        (tool.class, tool.reads) = (2, devices.map(|slave| slave.address).collect());
        draft.masters.push(tool);
    }
    draft
}
