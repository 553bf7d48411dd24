//! The fields that any frame can have: its damage, its FDL envelope and its place in the conversation.

use std::ops::Range;

use super::tree::{Tree, Value};
use super::{Field, Tone};
use crate::protocol::Frame;
use crate::protocol::fdl::{Control, EXTENDED, Format, Message, SEGMENT, Telegram, header_len};
use crate::record::Flags;

/// Where an intact message's data stands.
pub(super) fn data_range(frame: &Frame<'_>) -> Range<usize> {
    let end = frame.bytes().len().saturating_sub(2);
    end.saturating_sub(frame.data().len())..end
}

pub(super) fn damage(tree: &mut Tree<'_, '_>, frame: &Frame<'_>) {
    let Some(damage) = frame.damage() else { return };
    if let Some(node) = tree.add(Field::Damage, tree.all(), Value::None) {
        node.tone = Tone::Error;
    }
    let mut tree = tree.children();
    if let Some(node) = tree.add(Field::Error, damage.bytes(), Value::Damage(damage)) {
        node.tone = Tone::Error;
    }
    tree.bytes(Field::DamageBytes, damage.bytes());
    let Some(format) = frame.format().filter(|&format| format != Format::Ack) else { return };
    let at = header_len(frame.bytes());
    tree.bits(Field::DamageDa, at, !EXTENDED);
    tree.bits(Field::DamageSa, at + 1, !EXTENDED);
    if format != Format::Token {
        tree.byte(Field::DamageFc, at + 2);
    }
}

pub(super) fn envelope(tree: &mut Tree<'_, '_>, frame: &Frame<'_>) {
    if frame.format().is_none() {
        return;
    }
    let mut tree = tree.group(Field::Fdl, tree.all());
    tree.byte(Field::Format, 0);
    match frame.telegram() {
        Ok(Telegram::Message(message)) => self::message(&mut tree, frame, &message),
        Ok(Telegram::Token { .. }) => {
            tree.byte(Field::Da, 1);
            tree.byte(Field::Sa, 2);
        }
        Ok(Telegram::Ack) => {
            if let Some((sa, da)) = frame.addresses() {
                tree.derived(Field::Da, 0..0, da.into());
                tree.derived(Field::Sa, 0..0, sa.into());
            }
        }
        Err(_) => {}
    }
}

fn message(tree: &mut Tree<'_, '_>, frame: &Frame<'_>, message: &Message<'_>) {
    let (at, data) = (header_len(frame.bytes()), data_range(frame));
    if let [0x68, length, ..] = *frame.bytes() {
        tree.derived(Field::FdlLength, 1..3, length.into());
        tree.children().mark(Field::FdlEmptySd2, frame.is_empty_sd2(), Tone::Normal);
        tree.byte(Field::FdlSecondDelimiter, 3);
    }
    tree.bits(Field::Da, at, !EXTENDED);
    tree.bits(Field::Sa, at + 1, !EXTENDED);
    tree.byte(Field::Fc, at + 2);
    control(&mut tree.within(at + 2..at + 3), message.control);
    let next = extension(tree, at, at + 3, Field::FdlDaSegment, Field::Dsap);
    extension(tree, at + 1, next, Field::FdlSaSegment, Field::Ssap);
    tree.bytes(Field::Data, data.clone());
    tree.byte(Field::FdlFcs, data.end);
    tree.byte(Field::FdlEnd, data.end + 1);
}

fn control(tree: &mut Tree<'_, '_>, control: Control) {
    let code = Value::Number((control.0 & 0x8F).into());
    tree.bits(Field::FcRequest, 0, 0x40);
    if control.is_request() {
        tree.bits(Field::FcFcb, 0, 0x20);
        tree.bits(Field::FcFcv, 0, 0x10);
        tree.masked(Field::FcFunction, 0, 0x8F, code);
    } else {
        tree.bits(Field::FcStationType, 0, 0x30);
        tree.masked(Field::FcStatus, 0, 0x8F, code);
    }
}

/// Adds the extension bytes of the address at `address`, which start at `start`. Returns where they end.
fn extension(tree: &mut Tree<'_, '_>, address: usize, start: usize, segment: Field, sap: Field) -> usize {
    let frame = tree.part();
    let has = |at: usize, bit: u8| frame.get(at).is_some_and(|byte| byte & bit != 0);
    let (mut last, mut end) = (address, start);
    while has(last, EXTENDED) {
        (last, end) = (end, end + 1);
    }
    for at in (start..end).filter(|&at| has(at, SEGMENT)) {
        tree.bits(segment, at, 0x3F);
    }
    if let Some(at) = (start..end).rfind(|&at| !has(at, SEGMENT)) {
        tree.bits(sap, at, 0x3F);
    }
    end
}

pub(super) fn conversation(tree: &mut Tree<'_, '_>, frame: &Frame<'_>) {
    let flags = frame.flags();
    let marks = [
        (Field::Retry, frame.is_retry(), Tone::Warning),
        (Field::FirstContact, frame.control().is_some_and(Control::is_first_contact), Tone::Normal),
        (Field::DropOut, frame.shows_drop_out(), Tone::Error),
        (Field::StillSilent, frame.is_still_silent(), Tone::Warning),
        (Field::LineError, flags.has(Flags::LINE_ERROR), Tone::Error),
        (Field::EstimatedTime, flags.has(Flags::ESTIMATED_TIME), Tone::Normal),
        (Field::LostBefore, flags.has(Flags::LOST_BEFORE), Tone::Warning),
        (Field::Trigger, flags.has(Flags::TRIGGER), Tone::Notable),
    ];
    if frame.request().is_none() && !marks.iter().any(|&(_, set, _)| set) {
        return;
    }
    let mut tree = tree.group(Field::Conversation, 0..0);
    for (field, number) in [(Field::Request, frame.request().map(|no| no.0)), (Field::ReplyBits, frame.reply_bits())] {
        if let Some(number) = number {
            tree.add(field, 0..0, Value::Number(number));
        }
    }
    for (field, set, tone) in marks {
        tree.mark(field, set, tone);
    }
}
