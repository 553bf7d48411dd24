//! The fields of DP-V1 on MS1 and MS2.

use super::Field::*;
use super::tree::{Adorn, Tree, Value};
use super::{Tone, maintenance, pa};
use crate::device::Slave;
use crate::protocol::dpv1::{self, Pdu};
use crate::protocol::{Frame, Kind};

pub(super) fn dissect<'a>(tree: &mut Tree<'a, '_>, frame: &Frame<'a>) {
    let (slave, is_request) = (frame.slave(), matches!(frame.kind(), Kind::Request(_)));
    let exchange = slave.and_then(|slave| slave.facts.exchange(frame));
    match Pdu::parse(tree.part()) {
        Some(pdu) => {
            tree.masked(Dpv1Function, 0, 0x7F, Value::Number(pdu.function.into()));
            if pdu.failed {
                error(tree, &pdu);
                if let Some(place) = exchange.and_then(|exchange| exchange.place) {
                    tree.derived(Dpv1Slot, 0..0, place.0.into());
                    tree.derived(Dpv1Index, 0..0, place.1.into());
                    record(&mut tree.beside(0..0), slave, place);
                }
            } else if body(tree, &pdu, slave, is_request).is_none() {
                tree.malformed(usize::from(!pdu.body.is_empty()));
            }
        }
        None if tree.part().is_empty() => tree.mark(Dpv1Poll, is_request, Tone::Normal),
        None => tree.malformed(0),
    }
    if let Some(exchange) = exchange.filter(|exchange| exchange.request != frame.no()) {
        tree.add(Dpv1Request, 0..0, Value::Number(exchange.request.0));
        tree.add(Dpv1Polls, 0..0, Value::Number(exchange.polls));
    }
}

fn error(tree: &mut Tree<'_, '_>, pdu: &Pdu<'_>) {
    tree.byte(Dpv1ErrorDecode, 1);
    match pdu.body {
        [dpv1::DPV1_ERROR, _, _, ..] => {
            tree.byte(Dpv1Error, 2).toned(Tone::Warning);
            tree.byte(Dpv1ErrorDetail, 3);
        }
        [_, _, _, ..] => _ = tree.number(Dpv1ErrorDetail, 2..4).toned(Tone::Warning),
        _ => tree.malformed(0),
    }
}

/// `None` if the PDU is too short.
fn body<'a>(tree: &mut Tree<'a, '_>, pdu: &Pdu<'a>, slave: Option<&'a Slave>, is_request: bool) -> Option<()> {
    const FEATURES: [(super::Field, usize); 3] = [(Dpv1Features, 2), (Dpv1ProfileFeatures, 2), (Dpv1ProfileIdent, 2)];
    match pdu.function {
        _ if let Some((place, data)) = pdu.record() => {
            let start = tree.sequence(1, &[(Dpv1Slot, 1), (Dpv1Index, 1), (Dpv1Length, 1)])?;
            tree.bytes(Dpv1Data, start..start + data.len());
            record(&mut tree.beside(start..start + data.len()), slave, place);
        }
        dpv1::ALARM_ACK => {
            tree.sequence(1, &[(Dpv1Slot, 1), (Dpv1Alarm, 1)])?;
            tree.bits(Dpv1Sequence, 3, 0xF8)?;
            if let Some(no) = slave.and_then(|slave| slave.facts.alarm(pdu.body)) {
                tree.add(Dpv1AlarmFrame, 0..0, Value::Number(no.0));
            }
        }
        dpv1::INITIATE => {
            let at = if is_request { timeout(tree, 4)? } else { tree.sequence(1, &[(Dpv1MaxLength, 1)])? };
            let at = tree.sequence(at, &FEATURES)?;
            if let Some(&[_, source, _, destination]) = tree.part().get(at..at + 4) {
                let between = at + 4 + usize::from(source);
                tree.bytes(Dpv1Source, at + 4..between);
                tree.bytes(Dpv1Destination, between..between + usize::from(destination));
            }
        }
        dpv1::RESOURCE_MANAGER => {
            tree.byte(Dpv1ServerSap, 1)?;
            timeout(tree, 2)?;
        }
        dpv1::ABORT => {
            let reason = pdu.abort_reason()?;
            tree.byte(Dpv1AbortSubnet, 1);
            let tone = if reason == dpv1::USER_ABORT { Tone::Normal } else { Tone::Warning };
            tree.masked(Dpv1AbortReason, 2, 0x3F, Value::Number(reason.into())).toned(tone);
        }
        dpv1::IDLE => {}
        _ => return None,
    }
    Some(())
}

fn timeout(tree: &mut Tree<'_, '_>, at: usize) -> Option<usize> {
    tree.add(Dpv1Timeout, at..at + 2, Value::Number(tree.read(at..at + 2)? * 10)).map(|_| at + 2)
}

/// What a record means; the tree's part is its data, which may be empty.
pub(super) fn record<'a>(tree: &mut Tree<'a, '_>, slave: Option<&'a Slave>, place: (u8, u8)) {
    match dpv1::maintenance_record(place.1, tree.part()) {
        Some(number) => maintenance::dissect(&mut tree.group(Im, tree.all()), number),
        None => slave.into_iter().for_each(|slave| pa::record(tree, &slave.facts.directory, place)),
    }
}
