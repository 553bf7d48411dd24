//! The field tree of one frame, and the builder that the dissectors share.

use std::borrow::Cow;
use std::ops::Range;

use super::{Field, FieldType, Tone};
use crate::protocol::fdl::Damage;
use crate::text::{Arg, Describe, Text, printable};

/// A field's value in one frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// A group has none.
    None,
    /// Set or clear.
    Flag(bool),
    /// Any number, in the field's unit.
    Number(u64),
    /// Bytes or text.
    Bytes(&'a [u8]),
    /// What is wrong with the frame.
    Damage(Damage),
    /// The bits of an `f32`.
    Float(u32),
    /// A number that can be negative.
    Signed(i64),
    /// Nothing but the node's [`Node::meaning`].
    Words,
}

/// One line of the tree. The children of a node are the deeper nodes that follow it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node<'a> {
    /// Which field it is.
    pub field: Field,
    /// Its value.
    pub value: Value<'a>,
    /// 0 for a heading at the top.
    pub depth: u8,
    /// The bytes of the frame that hold it; empty if it follows from other frames.
    pub bytes: Range<usize>,
    /// The bits of its byte that hold it, unless it takes whole bytes.
    pub mask: Option<u8>,
    /// Its place among its like, from 0: a byte's offset or a module's position.
    pub index: Option<usize>,
    /// How much attention it deserves.
    pub tone: Tone,
    /// What a GSD file or a profile calls it.
    pub name: Option<Cow<'a, str>>,
    /// What they say that its value means; for a float, its unit.
    pub meaning: Option<Cow<'a, str>>,
}

impl Node<'_> {
    /// Its name for people.
    pub fn label(&self) -> Text {
        match (&self.name, self.index) {
            (Some(name), Some(index)) => Text::new("field-with-index").with("field", index).with("index", &**name),
            (Some(name), None) => Text::literal(name),
            (None, Some(index)) => Text::new("field-with-index").with("field", self.field.label()).with("index", index),
            (None, None) => self.field.label(),
        }
    }

    /// Its value for people.
    pub fn display(&self) -> Arg {
        match (self.value, self.meaning.as_deref()) {
            (_, None) => self.plain_value(),
            (Value::Words, Some(block)) if self.field == Field::PaBlock => {
                Text::new(format!("pa-block.{block}")).into()
            }
            (Value::Words, Some(words)) => words.into(),
            (Value::Float(_), Some(unit)) => {
                Text::new("value-with-unit").with("value", self.plain_value()).with("unit", unit).into()
            }
            (_, Some(meaning)) => {
                Text::new("value-with-meaning").with("meaning", meaning).with("value", self.plain_value()).into()
            }
        }
    }

    fn plain_value(&self) -> Arg {
        match (self.value, self.field.value_type()) {
            (Value::None | Value::Words, _) => "".into(),
            (Value::Float(bits), _) => Arg::Float(f32::from_bits(bits)),
            (Value::Signed(number), _) => number.to_string().into(),
            (Value::Flag(set), _) => Text::new(if set { "value-yes" } else { "value-no" }).into(),
            (Value::Damage(damage), _) => damage.describe().into(),
            (Value::Bytes(bytes), FieldType::Text) => bytes.iter().copied().map(printable).collect::<String>().into(),
            (Value::Bytes(bytes), _) => Arg::Bytes(bytes.to_vec()),
            (Value::Number(number), FieldType::Hex) => Arg::Hex(number, 2 * self.bytes.len()),
            (Value::Number(byte), FieldType::Byte) => {
                format!("{:04b} {:04b}  0x{byte:02X}  {byte:3}  '{}'", byte >> 4, byte & 15, printable(byte as u8))
                    .into()
            }
            (Value::Number(number), FieldType::Choice(choices)) => choices.text(number).into(),
            (Value::Number(number), FieldType::Milliseconds) => Text::new("value-ms").with("ms", number).into(),
            (Value::Number(number), FieldType::BitTimes) => Text::new("value-bits").with("bits", number).into(),
            (Value::Number(0xFF), FieldType::Address) if self.field == Field::DiagMaster => {
                Text::new("value-no-master").into()
            }
            (Value::Number(number), FieldType::FrameNo) => number.into(),
            (Value::Number(number), _) => Arg::Code(number),
        }
    }

    /// Where its bits lie in their byte, as in `..1. ....`.
    pub fn bit_pattern(&self, frame: &[u8]) -> Option<String> {
        let (mask, byte) = (self.mask?, frame.get(self.bytes.start)?);
        let digit = |bit: u8| if mask >> bit & 1 == 0 { '.' } else { char::from(b'0' + (byte >> bit & 1)) };
        Some([7, 6, 5, 4].map(digit).into_iter().chain([' ']).chain([3, 2, 1, 0].map(digit)).collect())
    }
}

/// Adds to a node that may not have been made.
pub(super) trait Adorn<'a>: Sized {
    fn adorn(self, change: impl FnOnce(&mut Node<'a>)) -> Self;

    fn named(self, name: impl Into<Cow<'a, str>>) -> Self {
        self.adorn(|node| node.name = Some(name.into()))
    }

    fn meaning(self, meaning: Option<impl Into<Cow<'a, str>>>) -> Self {
        self.adorn(|node| node.meaning = meaning.map(Into::into))
    }

    fn toned(self, tone: Tone) -> Self {
        self.adorn(|node| node.tone = tone)
    }

    fn indexed(self, index: usize) -> Self {
        self.adorn(|node| node.index = Some(index))
    }
}

impl<'a> Adorn<'a> for Option<&mut Node<'a>> {
    fn adorn(self, change: impl FnOnce(&mut Node<'a>)) -> Self {
        let node = self?;
        change(node);
        Some(node)
    }
}

/// A flag, its bit, and its tone when it is set.
pub(super) type FlagBit = (Field, u8, Tone);

/// Adds nodes. Positions count from the start of the part being dissected; a field past its end is left out.
pub(super) struct Tree<'a, 'n> {
    part: &'a [u8],
    offset: usize,
    depth: u8,
    nodes: &'n mut Vec<Node<'a>>,
}

impl<'a, 'n> Tree<'a, 'n> {
    pub(super) fn new(frame: &'a [u8], nodes: &'n mut Vec<Node<'a>>) -> Self {
        Self { part: frame, offset: 0, depth: 0, nodes }
    }

    pub(super) fn part(&self) -> &'a [u8] {
        self.part
    }

    pub(super) fn all(&self) -> Range<usize> {
        0..self.part.len()
    }

    /// A builder for the children of the last node, which lie in `bytes`.
    pub(super) fn within(&mut self, bytes: Range<usize>) -> Tree<'a, '_> {
        let offset = self.offset + bytes.start;
        Tree { part: self.part.get(bytes).unwrap_or_default(), offset, depth: self.depth + 1, nodes: self.nodes }
    }

    /// A builder for further nodes of this depth, which lie in `bytes`.
    pub(super) fn beside(&mut self, bytes: Range<usize>) -> Tree<'a, '_> {
        let depth = self.depth;
        Tree { depth, ..self.within(bytes) }
    }

    /// A builder for the children of the last node, with the same positions.
    pub(super) fn children(&mut self) -> Tree<'a, '_> {
        self.within(self.all())
    }

    pub(super) fn group(&mut self, field: Field, bytes: Range<usize>) -> Tree<'a, '_> {
        self.add(field, bytes.clone(), Value::None);
        self.within(bytes)
    }

    pub(super) fn add(&mut self, field: Field, bytes: Range<usize>, value: Value<'a>) -> Option<&mut Node<'a>> {
        self.part.get(bytes.clone())?;
        let bytes = self.offset + bytes.start..self.offset + bytes.end;
        self.nodes.push(Node {
            field,
            value,
            depth: self.depth,
            bytes,
            mask: None,
            index: None,
            tone: Tone::Normal,
            name: None,
            meaning: None,
        });
        self.nodes.last_mut()
    }

    /// A number that is worked out from `bytes`.
    pub(super) fn derived(&mut self, field: Field, bytes: Range<usize>, number: usize) -> Option<&mut Node<'a>> {
        self.add(field, bytes, Value::Number(number as u64))
    }

    /// Text that follows from `bytes`, unless it is empty.
    pub(super) fn words(
        &mut self,
        field: Field,
        bytes: Range<usize>,
        text: impl Into<Cow<'a, str>>,
    ) -> Option<&mut Node<'a>> {
        let text = Some(text.into()).filter(|text| !text.is_empty())?;
        self.add(field, bytes, Value::Words).meaning(Some(text))
    }

    /// Text without the blanks and zeros that fill it up.
    pub(super) fn text(&mut self, field: Field, bytes: Range<usize>) -> Option<&mut Node<'a>> {
        let content = self.part.get(bytes.clone())?;
        let filling = content.iter().rev().take_while(|byte| matches!(byte, 0 | b' ')).count();
        self.add(field, bytes, Value::Bytes(content.get(..content.len() - filling)?))
    }

    pub(super) fn float(&mut self, field: Field, bytes: Range<usize>, number: f32) -> Option<&mut Node<'a>> {
        self.add(field, bytes, Value::Float(number.to_bits()))
    }

    /// Fields of these sizes, one after another. Returns where they end; `None` if the part ends first.
    pub(super) fn sequence(&mut self, from: usize, layout: &[(Field, usize)]) -> Option<usize> {
        layout.iter().try_fold(from, |at, &(field, size)| {
            let bytes = at..at + size;
            let added = match field.value_type() {
                FieldType::Text => self.text(field, bytes),
                FieldType::Bytes => self.bytes(field, bytes),
                _ => self.number(field, bytes),
            };
            added.map(|_| at + size)
        })
    }

    /// The big-endian number in these bytes.
    pub(super) fn read(&self, bytes: Range<usize>) -> Option<u64> {
        Some(self.part.get(bytes)?.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte)))
    }

    /// A flag that no byte holds and that is shown only when it is set.
    pub(super) fn mark(&mut self, field: Field, set: bool, tone: Tone) {
        if set && let Some(node) = self.add(field, 0..0, Value::Flag(true)) {
            node.tone = tone;
        }
    }

    /// A big-endian number.
    pub(super) fn number(&mut self, field: Field, bytes: Range<usize>) -> Option<&mut Node<'a>> {
        let number = self.read(bytes.clone())?;
        self.add(field, bytes, Value::Number(number))
    }

    pub(super) fn byte(&mut self, field: Field, at: usize) -> Option<&mut Node<'a>> {
        self.number(field, at..at + 1)
    }

    /// A string of bytes, unless it is empty.
    pub(super) fn bytes(&mut self, field: Field, bytes: Range<usize>) -> Option<&mut Node<'a>> {
        let content = self.part.get(bytes.clone()).filter(|content| !content.is_empty())?;
        self.add(field, bytes, Value::Bytes(content))
    }

    pub(super) fn rest(&mut self, field: Field, from: usize) -> Option<&mut Node<'a>> {
        self.bytes(field, from..self.part.len())
    }

    /// Bytes that do not fit the service's layout.
    pub(super) fn malformed(&mut self, from: usize) {
        if let Some(node) = self.rest(Field::Malformed, from) {
            node.tone = Tone::Warning;
        }
    }

    /// A flag or a number in some bits of one byte.
    pub(super) fn bits(&mut self, field: Field, at: usize, mask: u8) -> Option<&mut Node<'a>> {
        let number = (self.part.get(at)? & mask).checked_shr(mask.trailing_zeros())?;
        let flag = field.value_type() == FieldType::Flag;
        self.masked(field, at, mask, if flag { Value::Flag(number != 0) } else { Value::Number(number.into()) })
    }

    pub(super) fn masked(&mut self, field: Field, at: usize, mask: u8, value: Value<'a>) -> Option<&mut Node<'a>> {
        let node = self.add(field, at..at + 1, value)?;
        node.mask = Some(mask);
        Some(node)
    }

    pub(super) fn flags(&mut self, at: usize, flags: &[FlagBit]) {
        for &(field, mask, tone) in flags {
            if let Some(node) = self.bits(field, at, mask) {
                node.tone = if node.value == Value::Flag(true) { tone } else { Tone::Routine };
            }
        }
    }

    /// Bits that should be zero, shown only when they are not.
    pub(super) fn reserved(&mut self, at: usize, mask: u8) {
        if let Some(set) = self.part.get(at).map(|byte| byte & mask).filter(|&set| set != 0) {
            self.masked(Field::Reserved, at, mask, Value::Number(set.into()));
        }
    }

    /// A node for each set bit from byte `from` on, numbered from `first`.
    pub(super) fn set_bits(&mut self, field: Field, from: usize, first: usize) {
        for (offset, byte) in self.part.iter().skip(from).enumerate() {
            for bit in (0..8).filter(|bit| byte >> bit & 1 != 0) {
                self.masked(field, from + offset, 1 << bit, Value::Number((first + 8 * offset + bit) as u64));
            }
        }
    }

    /// A node for each byte from `from` on, numbered from 0.
    pub(super) fn each_byte(&mut self, field: Field, from: usize) {
        for at in from..self.part.len() {
            if let Some(node) = self.byte(field, at) {
                node.index = Some(at - from);
            }
        }
    }
}
