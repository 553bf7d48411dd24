//! The user parameters of Set_Prm, as a GSD file names them.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

/// How a setting is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SettingType {
    /// In the bits of this mask in one byte.
    Bits(u8),
    /// In so many bytes, the highest first.
    Unsigned(u8),
    /// The same in two's complement.
    Signed(u8),
}

/// One named value among the user parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setting {
    /// What it is called.
    pub name: String,
    /// How it is stored.
    pub stored: SettingType,
    /// Its value unless another is chosen.
    pub default: i64,
    /// The values that it may have; any, if this is empty.
    pub allowed: Vec<RangeInclusive<i64>>,
    /// The words for its values.
    pub texts: Arc<BTreeMap<i64, String>>,
    /// The number of that list of words, which other settings may share.
    pub text_list: Option<u32>,
}

impl Setting {
    /// The bytes that hold it when it stands at this offset.
    pub fn bytes(&self, offset: usize) -> Range<usize> {
        offset
            ..offset
                + match self.stored {
                    SettingType::Bits(_) => 1,
                    SettingType::Unsigned(size) | SettingType::Signed(size) => usize::from(size),
                }
    }

    /// Its value, if the part is long enough.
    pub fn read(&self, part: &[u8], offset: usize) -> Option<i64> {
        let bytes = part.get(self.bytes(offset))?;
        let start = if matches!((self.stored, bytes), (SettingType::Signed(_), [0x80..=0xFF, ..])) { -1 } else { 0 };
        let number = bytes.iter().fold(start, |sum: i64, &byte| sum << 8 | i64::from(byte));
        Some(match self.stored {
            SettingType::Bits(mask) => (number & i64::from(mask)) >> mask.trailing_zeros(),
            _ => number,
        })
    }

    fn write_default(&self, part: &mut [u8], offset: usize) {
        let bytes = part.get_mut(self.bytes(offset)).unwrap_or_default().iter_mut().rev();
        for (byte, new) in bytes.zip(self.default.to_le_bytes()) {
            *byte = match self.stored {
                SettingType::Bits(mask) => *byte & !mask | new.wrapping_shl(mask.trailing_zeros()) & mask,
                _ => new,
            };
        }
    }

    /// Whether it may have this value.
    pub fn allows(&self, value: i64) -> bool {
        self.allowed.is_empty() || value == self.default || self.allowed.iter().any(|range| range.contains(&value))
    }
}

/// The user parameters of a device as a whole, or of one module.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParameterPart {
    /// Its bytes before any setting is put in.
    pub constant: Vec<u8>,
    /// The offset and the reference number of each setting.
    pub settings: Vec<(usize, u32)>,
    /// The bits of each byte that no setting changes.
    pub(super) fixed: Vec<u8>,
    pub(super) stated_size: Option<usize>,
}

impl ParameterPart {
    pub(super) fn put(&mut self, offset: usize, bytes: &[u8]) {
        self.constant.resize(self.constant.len().max(offset + bytes.len()), 0);
        self.constant.iter_mut().skip(offset).zip(bytes).for_each(|(place, byte)| *place = *byte);
    }

    /// Works out its size once all settings are known.
    pub(super) fn finish(&mut self, all: &BTreeMap<u32, Setting>) {
        self.settings.retain(|(_, reference)| all.contains_key(reference));
        let placed = || self.settings.iter().filter_map(|(offset, reference)| Some((*offset, all.get(reference)?)));
        let used = placed().map(|(offset, setting)| setting.bytes(offset).end).fold(self.constant.len(), usize::max);
        let mut fixed = vec![0xFF; self.stated_size.unwrap_or(used)];
        for (offset, setting) in placed() {
            let mask = if let SettingType::Bits(mask) = setting.stored { mask } else { 0xFF };
            fixed.iter_mut().take(setting.bytes(offset).end).skip(offset).for_each(|bits| *bits &= !mask);
        }
        self.constant.resize(fixed.len(), 0);
        self.fixed = fixed;
    }

    /// Its bytes with each setting at its default.
    pub(super) fn defaults(&self, all: &BTreeMap<u32, Setting>) -> Vec<u8> {
        let mut bytes = self.constant.clone();
        let mut placed: Vec<_> =
            self.settings.iter().filter_map(|(offset, reference)| Some((*offset, all.get(reference)?))).collect();
        // Flags may lie in the spare bits of a number.
        placed.sort_by_key(|(_, setting)| matches!(setting.stored, SettingType::Bits(_)));
        placed.into_iter().for_each(|(offset, setting)| setting.write_default(&mut bytes, offset));
        bytes
    }

    /// Each setting with its offset and its value in these bytes. Some files keep flags in the spare bits of a number.
    pub fn read<'a>(&self, all: &'a BTreeMap<u32, Setting>, bytes: &[u8]) -> Vec<(usize, &'a Setting, i64)> {
        let placed = || self.settings.iter().filter_map(|(offset, reference)| Some((*offset, all.get(reference)?)));
        let mut without_flags = bytes.to_vec();
        for (offset, setting) in placed() {
            if let (SettingType::Bits(mask), Some(byte)) = (setting.stored, without_flags.get_mut(offset)) {
                *byte &= !mask;
            }
        }
        let value = |(offset, setting): (usize, &'a Setting)| {
            let whole = setting.read(bytes, offset)?;
            let is_number = !matches!(setting.stored, SettingType::Bits(_));
            let own = setting
                .read(&without_flags, offset)
                .filter(|&own| is_number && !setting.allows(whole) && setting.allows(own));
            Some((offset, setting, own.unwrap_or(whole)))
        };
        placed().filter_map(value).collect()
    }

    /// How many of these bytes differ from the constant ones.
    pub(super) fn differences(&self, bytes: &[u8]) -> usize {
        let differs = |((own, fixed), other): &((&u8, &u8), &u8)| (*own ^ *other) & *fixed != 0;
        self.constant.iter().zip(&self.fixed).zip(bytes).filter(differs).count()
    }
}
