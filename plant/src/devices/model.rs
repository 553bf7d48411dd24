//! What has been read from a device.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use pbscope_decode::protocol::pa::{self, Listed};
use pbscope_decode::text::Text;

use super::layout::{Element, Format, Layout, Parameter, UnitSource};
use super::library::Library;
use super::refusals;
use super::value::unit_symbol;
use crate::time::Moment;

/// The relative indices of parameters that every block has.
pub(super) const BLOCK_OBJECT: u16 = 0;
pub(super) const ST_REV: u16 = 1;
const TAG_DESC: u16 = 2;
/// Those of the physical block that tell one device from another: the maker, the model and the serial number.
pub(super) const IDENTITY: [u16; 3] = [10, 11, 12];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Record {
    /// Its bytes, or why the device has refused to give them.
    pub(crate) data: Result<Vec<u8>, Text>,
    pub(crate) time: Moment,
}

impl Record {
    pub(super) fn was_busy(&self) -> bool {
        self.data.as_ref().is_err_and(|cause| cause.id() == refusals::BUSY)
    }

    /// Its refusal need not last.
    pub(super) fn may_come(&self) -> bool {
        self.was_busy() || self.data.as_ref().is_err_and(|cause| cause.id() == refusals::FOR_NOW)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Block {
    /// Its type and its number among those, such as `ai1`.
    pub(crate) name: String,
    pub(crate) listed: Listed,
    pub(crate) layout: Arc<Layout>,
    pub(crate) records: BTreeMap<u16, Record>,
    /// ST_REV when all of it was last read.
    pub(super) revision: Option<Vec<u8>>,
}

/// One parameter of a block, with what is known of its value.
pub(crate) struct Entry<'a> {
    pub(crate) index: u16,
    pub(crate) parameter: Cow<'a, Parameter>,
    pub(crate) record: Option<&'a Record>,
    /// The size that its description gives it, if the device's is another.
    pub(crate) expected_size: Option<usize>,
}

impl Entry<'_> {
    pub(crate) fn data(&self) -> Option<&[u8]> {
        self.record?.data.as_deref().ok()
    }

    pub(crate) fn problem(&self) -> Option<Text> {
        let misfit = self
            .expected_size
            .map(|size| Text::new("device-size").with("expected", size).with("size", self.parameter.size()));
        misfit.or_else(|| self.record?.data.clone().err())
    }
}

impl Block {
    pub(super) fn new(listed: Listed) -> Self {
        Self { name: String::new(), listed, layout: Arc::default(), records: BTreeMap::new(), revision: None }
    }

    pub(crate) fn data(&self, index: u16) -> Option<&[u8]> {
        self.records.get(&index)?.data.as_deref().ok()
    }

    /// Its kind, its parent class and its class.
    pub(crate) fn class(&self) -> &[u8] {
        self.data(BLOCK_OBJECT).and_then(|object| object.get(1..4)).unwrap_or_default()
    }

    pub(crate) fn type_name(&self) -> &'static str {
        pa::block_type_name(self.class())
    }

    pub(crate) fn label(&self) -> Text {
        Text::new(format!("pa-block.{}", self.type_name()))
    }

    fn text(&self, index: u16) -> String {
        self.data(index).map(|data| Element::new("", Format::Ascii, 0..data.len()).text(data)).unwrap_or_default()
    }

    /// Only the physical block has one.
    fn manufacturer(&self) -> Option<u16> {
        Some(u16::from_be_bytes(self.data(IDENTITY[0])?.try_into().ok()?))
    }

    pub(crate) fn tag(&self) -> String {
        self.text(TAG_DESC)
    }

    /// A record that does not fit its description is shown as bytes. An index with neither is no parameter.
    pub(crate) fn entry(&self, index: u16) -> Option<Entry<'_>> {
        let (record, described) = (self.records.get(&index), self.layout.parameters.get(&index));
        let (parameter, expected_size) = match (described, self.data(index)) {
            (Some(known), Some(data)) if known.size() != data.len() && known.is_secret() => {
                (Cow::Owned(Parameter::covered(known.name.clone())), None)
            }
            (Some(known), Some(data)) if known.size() != data.len() => {
                let bytes = Parameter::undescribed(index, data.len());
                (
                    Cow::Owned(Parameter { name: known.name.clone(), label: known.label.clone(), ..bytes }),
                    Some(known.size()),
                )
            }
            (Some(known), _) => (Cow::Borrowed(known), None),
            (None, data) => (Cow::Owned(Parameter::undescribed(index, data?.len())), None),
        };
        Some(Entry { index, parameter, record, expected_size })
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        (0..self.listed.count).filter_map(|index| self.entry(index))
    }

    pub(crate) fn find(&self, name: &str) -> Option<Entry<'_>> {
        let described =
            self.layout.parameters.iter().find(|(_, parameter)| parameter.name == name).map(|(index, _)| *index);
        self.entry(described.or_else(|| name.strip_prefix("INDEX_")?.parse().ok())?)
            .filter(|entry| entry.parameter.name == name)
    }

    /// The parameter that holds an element's unit, its element for that, and the bytes of the code.
    pub(super) fn unit_code(&self, element: &Element) -> Option<(u16, Element, Vec<u8>)> {
        let UnitSource::Parameter(index) = element.unit else { return None };
        let entry = self.entry(index)?;
        let code = entry.parameter.elements.iter().find(|element| element.format == Format::Unit)?;
        Some((index, code.clone(), code.of(entry.data()?).to_vec()))
    }

    pub(crate) fn unit_of(&self, element: &Element) -> String {
        let coded = || self.unit_code(element).and_then(|(_, code, bytes)| unit_symbol(code.number(&bytes)? as u64));
        if let UnitSource::Fixed(unit) = &element.unit { unit.clone() } else { coded().unwrap_or_default().to_owned() }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Device {
    pub(crate) address: u8,
    /// The physical block first. There are none for a station whose directory could not be read.
    pub(crate) blocks: Vec<Block>,
    /// When it last answered.
    pub(crate) seen: Moment,
    /// Why it could not be read the last time.
    pub(crate) problem: Option<Text>,
    /// How many records are still to be read, while all of a block is.
    pub(crate) unread: usize,
}

impl Device {
    /// Names and describes blocks whose objects and identity have been read.
    pub(super) fn new(address: u8, mut blocks: Vec<Block>, library: &Library) -> Self {
        let mut counts = BTreeMap::new();
        let manufacturer = blocks.first().and_then(Block::manufacturer);
        for block in &mut blocks {
            let (kind, object) = (block.type_name(), block.data(BLOCK_OBJECT).unwrap_or_default());
            let nth = counts.entry(kind).and_modify(|count| *count += 1).or_insert(1);
            block.layout = Arc::new(library.layout(block.listed, object, manufacturer));
            block.name = if (kind, *nth) == ("physical", 1) { kind.to_owned() } else { format!("{kind}{nth}") };
        }
        Self { address, blocks, ..Self::default() }
    }

    /// Its values are the last that were known.
    pub(crate) fn is_stale(&self) -> bool {
        self.problem.is_some()
    }

    /// A file or a comparison with gaps in it would mislead.
    pub(crate) fn check_whole(&self) -> Result<(), Text> {
        let has_gap = |block: &Block| {
            block.entries().any(|entry| entry.record.is_none_or(Record::was_busy) && !entry.parameter.is_write_only)
        };
        match self.blocks.is_empty() || self.unread > 0 || !self.is_stale() && self.blocks.iter().any(has_gap) {
            true => Err(Text::new("device-unread")),
            false => Ok(()),
        }
    }

    pub(crate) fn block(&self, name: &str) -> Option<&Block> {
        self.blocks.iter().find(|block| block.name == name)
    }

    pub(crate) fn manufacturer(&self) -> Option<u16> {
        self.blocks.first()?.manufacturer()
    }

    /// Its tag, its model and its serial number.
    pub(crate) fn names(&self) -> [String; 3] {
        [TAG_DESC, IDENTITY[1], IDENTITY[2]]
            .map(|index| self.blocks.first().map(|physical| physical.text(index)).unwrap_or_default())
    }

    /// It differs once another device has taken the address.
    pub(super) fn identity(&self) -> String {
        let blocks: Vec<_> = self.blocks.iter().map(|block| (block.listed, block.data(BLOCK_OBJECT))).collect();
        format!("{blocks:?} {:?}", self.blocks.first().map(|physical| IDENTITY.map(|index| physical.data(index))))
    }
}
