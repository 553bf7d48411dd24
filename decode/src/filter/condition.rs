//! One test of one field: the leaf of an expression.

use std::cell::LazyCell;
use std::ops::RangeInclusive;

use crate::fields::{self, Field, FieldType, Node, Tone, Value};
use crate::protocol::fdl::Control;
use crate::protocol::{AddressSet, Frame, Kind, KindSet, Service};
use crate::record::Flags;
use crate::store::Page;
use crate::time::Timebase;

/// What brackets after a field select.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Part {
    Byte(usize),
    Bytes(RangeInclusive<usize>),
    /// One value of a field that repeats.
    Occurrence(usize),
}

/// A negated check holds when the field is there and none of its values fits.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Check {
    /// The field is there; a flag is set.
    Present,
    Number {
        mask: u64,
        ranges: Vec<RangeInclusive<u64>>,
        negated: bool,
    },
    Bytes {
        any_of: Vec<Vec<u8>>,
        negated: bool,
    },
    Contains(Vec<u8>),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Test {
    field: Field,
    part: Option<Part>,
    check: Check,
    /// The kinds of frame that can pass.
    kinds: KindSet,
    timebase: Timebase,
}

impl Check {
    #[inline]
    fn is_negated(&self) -> bool {
        matches!(self, Self::Number { negated: true, .. } | Self::Bytes { negated: true, .. })
    }

    #[inline]
    fn fits(&self, value: Value<'_>) -> bool {
        let within = |number: u64, mask: u64, ranges: &[RangeInclusive<u64>]| {
            ranges.iter().any(|range| range.contains(&(number & mask)))
        };
        match (self, value) {
            (Self::Present, value) => value != Value::Flag(false),
            (Self::Number { mask, ranges, .. }, Value::Number(number)) => within(number, *mask, ranges),
            (Self::Number { mask, ranges, .. }, Value::Flag(set)) => within(set.into(), *mask, ranges),
            (Self::Number { mask, ranges, .. }, Value::Damage(damage)) => within(damage.reason() as u64, *mask, ranges),
            (Self::Number { mask, ranges, .. }, Value::Float(bits)) => {
                super::literal::float_order(f32::from_bits(bits)).is_some_and(|order| within(order, *mask, ranges))
            }
            (Self::Number { mask, ranges, .. }, Value::Signed(number)) => {
                u64::try_from(number).is_ok_and(|number| within(number, *mask, ranges))
            }
            (Self::Bytes { any_of, .. }, Value::Bytes(bytes)) => any_of.iter().any(|wanted| wanted == bytes),
            (Self::Contains(wanted), Value::Bytes(bytes)) => {
                wanted.is_empty() || bytes.windows(wanted.len()).any(|part| part == wanted)
            }
            _ => false,
        }
    }

    fn passes(&self, number: usize) -> bool {
        self.fits(Value::Number(number as u64)) != self.is_negated()
    }

    fn may_pass_within(&self, numbers: RangeInclusive<u64>) -> bool {
        match self {
            Self::Number { mask: u64::MAX, ranges, negated: false } => {
                ranges.iter().any(|range| range.start() <= numbers.end() && numbers.start() <= range.end())
            }
            _ => true,
        }
    }
}

impl Test {
    pub(super) fn new(field: Field, part: Option<Part>, check: Check, timebase: &Timebase) -> Self {
        let answers_any = Service::ALL.iter().any(|&service| check.passes(service as usize));
        let kinds = match field {
            Field::Kind => Kind::all().filter(|kind| check.passes(kind.index())).collect(),
            Field::Service => Kind::all()
                .filter(|kind| match kind {
                    Kind::Ack | Kind::Refusal => answers_any,
                    kind => kind.service().is_some_and(|service| check.passes(service as usize)),
                })
                .collect(),
            _ => field.kinds(),
        };
        Self { field, part, check, kinds, timebase: timebase.clone() }
    }

    /// The common fields come straight from the frame. Only the others have its tree built.
    #[inline]
    pub(super) fn holds<'a>(
        &self,
        frame: &Frame<'a>,
        tree: &LazyCell<Vec<Node<'a>>, impl FnOnce() -> Vec<Node<'a>>>,
    ) -> bool {
        if !self.kinds.contains(frame.kind()) {
            return false;
        }
        let number = |number: Option<u64>| number.map(Value::Number);
        let byte = |byte: Option<u8>| number(byte.map(u64::from));
        let flag = |flag: Flags| Some(Value::Flag(frame.flags().has(flag)));
        let value = match self.field {
            Field::Kind => return true,
            Field::Addr => return self.decide(byte(frame.sa()).into_iter().chain(byte(frame.da()))),
            Field::No => number(Some(frame.no().0)),
            Field::TimeBits => number(Some(frame.time_bits())),
            Field::Time => number(Some(self.timebase.ticks(frame.time_bits()))),
            Field::TimeNs => number(self.timebase.at(frame.time_bits()).ns()),
            Field::Delta => number(Some(
                self.timebase
                    .ticks_between(frame.time_bits().saturating_sub(frame.record().gap_bits), frame.time_bits()),
            )),
            Field::Len => number(Some(frame.bytes().len() as u64)),
            Field::Hex => Some(Value::Bytes(frame.bytes())),
            Field::Service => number(frame.service().map(|service| service as u64)),
            Field::Changed => Some(Value::Flag(frame.is_changed())),
            Field::Problem => Some(Value::Flag(fields::tone(frame) >= Tone::Warning)),
            Field::Retry => Some(Value::Flag(frame.is_retry())),
            // The tree shows these only when they are set.
            Field::FirstContact => Some(Value::Flag(frame.control().is_some_and(Control::is_first_contact))),
            Field::DropOut => Some(Value::Flag(frame.shows_drop_out())),
            Field::StillSilent => Some(Value::Flag(frame.is_still_silent())),
            Field::FdlEmptySd2 => Some(Value::Flag(frame.is_empty_sd2())),
            Field::LineError => flag(Flags::LINE_ERROR),
            Field::EstimatedTime => flag(Flags::ESTIMATED_TIME),
            Field::LostBefore => flag(Flags::LOST_BEFORE),
            Field::Trigger => flag(Flags::TRIGGER),
            Field::DxPublished
            | Field::GcIsochronous
            | Field::Dpv1Poll
            | Field::PaPresumed
            | Field::CfgUnknown
            | Field::DiagLeftOver
            | Field::CfgSpecial
            | Field::CfgEmpty
            | Field::CfgUnchecked => Some(Value::Flag(tree.iter().any(|node| node.field == self.field))),
            Field::Error => frame.damage().map(Value::Damage),
            Field::Format => byte(frame.format().map(|format| format.delimiter())),
            Field::Sa => byte(frame.sa()),
            Field::Da => byte(frame.da()),
            Field::Ssap => byte(frame.ssap()),
            Field::Dsap => byte(frame.dsap()),
            Field::Fc => byte(frame.control().map(|control| control.0)),
            Field::Data => Some(Value::Bytes(frame.data())).filter(|_| !frame.data().is_empty()),
            Field::Request => number(frame.request().map(|no| no.0)),
            Field::ReplyBits => number(frame.reply_bits()),
            field if matches!(field.value_type(), FieldType::Words | FieldType::Named) => {
                return self.holds_for_words(tree);
            }
            Field::Other => Some(Value::None),
            field => return self.decide(tree.iter().filter(|node| node.field == field).map(|node| node.value)),
        };
        self.decide(value.into_iter())
    }

    /// `None` if it takes more than the kind and the addresses to tell.
    pub(super) fn verdict(&self, kind: Kind, addresses: Option<(u8, u8)>) -> Option<bool> {
        let (sa, da) = addresses.map(|(sa, da)| (u64::from(sa), u64::from(da))).unzip();
        let numbers = match self.field {
            _ if !self.kinds.contains(kind) => return Some(false),
            Field::Kind => return Some(true),
            Field::Addr => [sa, da],
            Field::Sa => [sa, None],
            Field::Da => [da, None],
            Field::Service => [Some(kind.service()? as u64), None],
            _ => return None,
        };
        Some(self.decide(numbers.into_iter().flatten().map(Value::Number)))
    }

    /// Either the name or the meaning may fit.
    fn holds_for_words(&self, tree: &[Node<'_>]) -> bool {
        let wanted = |(at, _): &(usize, _)| self.part.as_ref().is_none_or(|part| *part == Part::Occurrence(*at));
        let mut nodes = tree.iter().filter(|node| node.field == self.field).enumerate().filter(wanted).peekable();
        let fits = |text: &str| self.check.fits(Value::Bytes(text.to_lowercase().as_bytes()));
        nodes.peek().is_some()
            && (self.check == Check::Present
                || nodes.any(|(_, node)| node.name.iter().chain(&node.meaning).any(|text| fits(text)))
                    != self.check.is_negated())
    }

    #[inline]
    fn decide<'a>(&self, values: impl Iterator<Item = Value<'a>>) -> bool {
        let mut present = false;
        for (at, value) in values.enumerate() {
            let selected = match (&self.part, value) {
                (None, value) => Some(value),
                (Some(Part::Occurrence(wanted)), value) => Some(value).filter(|_| at == *wanted),
                (Some(Part::Byte(at)), Value::Bytes(bytes)) => bytes.get(*at).map(|&byte| Value::Number(byte.into())),
                (Some(Part::Bytes(range)), Value::Bytes(bytes)) => bytes.get(range.clone()).map(Value::Bytes),
                _ => None,
            };
            if selected.is_some_and(|value| self.check.fits(value)) {
                return !self.check.is_negated();
            }
            present |= selected.is_some();
        }
        present && self.check.is_negated()
    }

    /// False only if no frame of the page can pass.
    pub(super) fn may_hold_in(&self, page: &Page) -> bool {
        let (summary, check) = (&page.summary, &self.check);
        let among = |addresses: AddressSet| addresses.iter().any(|address| check.passes(address.into()));
        let ticks = || self.timebase.ticks(*page.time_bits().start())..=self.timebase.ticks(*page.time_bits().end());
        summary.kinds.intersects(self.kinds)
            && match self.field {
                Field::Sa => among(summary.sources),
                Field::Da => among(summary.destinations),
                Field::Addr => among(summary.sources) || among(summary.destinations),
                Field::Retry => summary.retries || check.fits(Value::Flag(false)) != check.is_negated(),
                Field::No => check.may_pass_within(page.first().0..=page.frames_to_end()),
                Field::TimeBits => check.may_pass_within(page.time_bits()),
                Field::Time | Field::TimeNs => check.may_pass_within(ticks()),
                _ => true,
            }
    }
}
