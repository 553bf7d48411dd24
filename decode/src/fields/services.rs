//! Chooses the dissector for a frame's data, and holds those of the small services.

use super::fdl::data_range;
use super::tree::{FlagBit, Tree, Value};
use super::{Field, Tone, acyclic, bus_parameters, clock, config, cyclic, diagnosis, parameters, structured};
use crate::protocol::fdl::{BROADCAST, header_len};
use crate::protocol::{BusParameters, Frame, Kind, Service};

pub(super) const ISOCHRONOUS_GROUP: u8 = 0x80;

/// The command bits of Global_Control.
pub(super) const COMMANDS: [FlagBit; 5] = [
    (Field::GcClear, 0x02, Tone::Notable),
    (Field::GcUnfreeze, 0x04, Tone::Notable),
    (Field::GcFreeze, 0x08, Tone::Notable),
    (Field::GcUnsync, 0x10, Tone::Notable),
    (Field::GcSync, 0x20, Tone::Notable),
];

pub(super) fn dissect<'a>(tree: &mut Tree<'a, '_>, frame: &Frame<'a>) {
    use Kind::{Request, Response};
    use Service::*;
    let (data, slave) = (data_range(frame), frame.slave());
    match frame.kind() {
        Request(DataExchange) => cyclic::dissect(&mut tree.group(Field::Dx, data), slave, true),
        Response(DataExchange) => {
            tree.add(Field::Dx, data.clone(), Value::None);
            let waiting = frame.control().is_some_and(|control| control.is_high_priority_reply());
            let control_at = header_len(frame.bytes()) + 2;
            if let Some(node) = tree.children().masked(Field::DxDiagWaiting, control_at, 0x0F, Value::Flag(waiting)) {
                node.tone = if waiting { Tone::Warning } else { Tone::Routine };
            }
            tree.children().mark(Field::DxPublished, frame.da() == Some(BROADCAST), Tone::Normal);
            cyclic::dissect(&mut tree.within(data), slave, false);
        }
        Request(Other) | Response(Other) => protocol(&mut tree.group(Field::Other, data), frame),
        Request(Ms1 | Ms2) | Response(Ms1 | Ms2) => {
            let mut tree = tree.group(Field::Dpv1, data);
            acyclic::dissect(&mut tree, frame);
            protocol(&mut tree, frame);
        }
        _ if frame.data().is_empty() => {}
        Response(SlaveDiag) => {
            diagnosis::dissect(&mut tree.group(Field::Diag, data), slave, frame.is_first_diagnosis())
        }
        Request(SetPrm) => parameters::dissect(&mut tree.group(Field::Prm, data), slave),
        Request(SetExtPrm) => {
            let mut tree = tree.group(Field::ExtPrm, data);
            structured::dissect(&mut tree, 0);
            tree.each_byte(Field::PrmUserByte, 0);
        }
        Request(ClockValue) => clock::dissect(&mut tree.group(Field::Clock, data)),
        Request(ChkCfg) | Response(GetCfg) => {
            config::dissect(&mut tree.group(Field::Cfg, data), slave, frame.kind() == Request(ChkCfg))
        }
        Request(GlobalControl) => global_control(&mut tree.group(Field::Gc, data)),
        Response(RdInp) => cyclic::dissect(&mut tree.group(Field::RdInp, data), slave, false),
        Response(RdOutp) => cyclic::dissect(&mut tree.group(Field::RdOutp, data), slave, true),
        Request(SetSlaveAdd) => set_slave_address(&mut tree.group(Field::Ssa, data)),
        Request(MasterMaster) => master_master(&mut tree.group(Field::Mm, data), true),
        Response(MasterMaster) => master_master(&mut tree.group(Field::Mm, data), false),
        Response(Ident) => ident(&mut tree.group(Field::Ident, data)),
        _ => {}
    }
}

pub(super) fn device<'a>(tree: &mut Tree<'a, '_>, frame: &Frame<'a>) {
    let Some((device, file)) = frame.slave().and_then(|slave| slave.device().zip(slave.file())) else { return };
    let mut tree = tree.group(Field::Device, 0..0);
    for (field, text) in
        [(Field::DeviceModel, &*device.model), (Field::DeviceVendor, &device.vendor), (Field::DeviceFile, file)]
    {
        tree.words(field, 0..0, text);
    }
}

fn protocol(tree: &mut Tree<'_, '_>, frame: &Frame<'_>) {
    tree.derived(Field::OtherProtocol, tree.all(), frame.foreign().map_or(0, |foreign| foreign as usize));
    if let Some(parameters) = frame.message().and_then(|message| BusParameters::parse(&message)) {
        bus_parameters::dissect(tree, &parameters);
    }
}

fn global_control(tree: &mut Tree<'_, '_>) {
    if tree.part().len() < 2 {
        return tree.malformed(0);
    }
    tree.byte(Field::GcCommand, 0);
    tree.children().flags(0, &COMMANDS);
    tree.children().reserved(0, 0xC1);
    tree.byte(Field::GcGroups, 1);
    tree.within(1..2).set_bits(Field::GcGroup, 0, 1);
    tree.mark(Field::GcIsochronous, tree.part().get(1) == Some(&ISOCHRONOUS_GROUP), Tone::Normal);
    tree.malformed(2);
}

fn set_slave_address(tree: &mut Tree<'_, '_>) {
    let [_, _, _, last_change, ..] = *tree.part() else { return tree.malformed(0) };
    tree.byte(Field::SsaAddress, 0);
    tree.number(Field::SsaIdent, 1..3);
    tree.add(Field::SsaFinal, 3..4, Value::Flag(last_change != 0));
    tree.rest(Field::SsaVendor, 4);
}

fn master_master(tree: &mut Tree<'_, '_>, request: bool) {
    use Field::*;
    const SET_MODE_AREA: u8 = 0x80;
    let layout: &[(Field, usize)] = match (tree.part(), request) {
        ([0x41, ..], _) => &[(MmIdentifier, 1)],
        ([0x42, ..], true) => &[(MmArea, 1), (MmTimeout, 2)],
        ([0x42, ..], false) => &[(MmArea, 1), (MmTimeout, 2), (MmMaxLength, 1)],
        ([0x44, ..], true) => &[(MmArea, 1), (MmOffset, 2), (MmLength, 1)],
        ([0x43 | 0x44, ..], _) => &[(MmArea, 1), (MmOffset, 2)],
        ([0x46, ..], _) => &[(MmArea, 1)],
        ([0x47, SET_MODE_AREA, ..], _) => &[(MmArea, 1), (MmMode, 1)],
        ([0x47, ..], _) => &[(MmArea, 1), (MmActivate, 1)],
        _ => &[],
    };
    let mut at = 0;
    for &(field, size) in [(MmFunction, 1)].iter().chain(layout) {
        if tree.number(field, at..at + size).is_none() {
            return tree.malformed(at);
        }
        at += size;
    }
    tree.rest(MmData, at);
}

fn ident(tree: &mut Tree<'_, '_>) {
    let Some(lengths) = tree.part().first_chunk::<4>() else { return tree.malformed(0) };
    let fields = [Field::IdentVendor, Field::IdentController, Field::IdentHardware, Field::IdentSoftware];
    let mut at = lengths.len();
    for (field, length) in fields.into_iter().zip(lengths.map(usize::from)) {
        if length > 0 && tree.bytes(field, at..at + length).is_none() {
            break;
        }
        at += length;
    }
    tree.malformed(at);
}
