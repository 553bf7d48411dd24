//! What a GSD file says of a device.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::{DiagnosisTexts, ParameterPart, Setting};
use crate::text::{Describe, Text};
use crate::time::Baud;

/// What a GSD file says of a device.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Device {
    /// Its ident number.
    pub ident: u16,
    /// Who makes it.
    pub vendor: String,
    /// What it is called.
    pub model: String,
    /// Its revision.
    pub revision: String,
    /// Its order number.
    pub order_number: String,
    /// The release of its hardware.
    pub hardware_release: String,
    /// The release of its software.
    pub software_release: String,
    /// The modules that a configuration can be made of.
    pub modules: Vec<Module>,
    /// Which modules may stand in which place, if the file says.
    pub slots: Vec<Slot>,
    /// The user parameters of the device as a whole.
    pub parameters: ParameterPart,
    /// What the user parameters are made of, by reference number.
    pub settings: BTreeMap<u32, Setting>,
    /// The words for its diagnosis.
    pub diagnosis: DiagnosisTexts,
    /// The lines that could not be read, up to a thousand.
    pub warnings: Vec<Warning>,
    /// Each further keyword outside the modules whose value is a number, in lower case.
    pub(super) numbers: BTreeMap<String, u32>,
}

/// A module that a configuration can hold.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Module {
    /// What it is called.
    pub name: String,
    /// Its identifiers in Chk_Cfg.
    pub config: Vec<u8>,
    /// The number by which slots name it.
    pub reference: Option<u32>,
    /// What the vendor adds about it.
    pub info: String,
    /// Its user parameters.
    pub parameters: ParameterPart,
    /// The PROFIsafe parameters that follow those, if it is a safety module.
    pub safety_parameters: Option<ParameterPart>,
    /// The words for its own diagnosis.
    pub diagnosis: DiagnosisTexts,
}

/// A place for a module.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Slot {
    /// Its number.
    pub number: u32,
    /// What it is called.
    pub name: String,
    /// The reference of the module that it has unless another is chosen.
    pub default: i64,
    /// The references of the modules that it takes.
    pub allowed: Vec<RangeInclusive<i64>>,
}

/// A line that could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// Its number, from 1.
    pub line: usize,
    pub(super) id: &'static str,
    pub(super) subject: String,
}

impl Describe for Warning {
    fn describe(&self) -> Text {
        let cause = Text::new(self.id).with("subject", &*self.subject);
        Text::new("import-at-line").with("line", self.line).with("cause", cause)
    }
}

/// The rates as keywords name them.
const RATES: [(&str, u32); 11] = [
    ("9.6", 9_600),
    ("19.2", 19_200),
    ("31.25", 31_250),
    ("45.45", 45_450),
    ("93.75", 93_750),
    ("187.5", 187_500),
    ("500", 500_000),
    ("1.5m", 1_500_000),
    ("3m", 3_000_000),
    ("6m", 6_000_000),
    ("12m", 12_000_000),
];

impl Device {
    /// The value of a keyword such as `Min_Slave_Intervall` or `Max_Module`, in any letter case.
    pub fn number(&self, keyword: &str) -> Option<u32> {
        self.numbers.get(&keyword.to_lowercase()).copied()
    }

    /// Whether a keyword such as `DPV1_Slave` is there and not zero.
    pub fn has(&self, keyword: &str) -> bool {
        self.number(keyword).is_some_and(|value| value != 0)
    }

    /// Each rate that it supports, with its longest reply time in bit times.
    pub fn rates(&self) -> impl Iterator<Item = (Baud, Option<u32>)> {
        let supported = RATES.into_iter().filter(|(name, _)| self.has(&format!("{name}_supp")));
        supported.filter_map(|(name, rate)| Some((Baud::new(rate)?, self.number(&format!("maxtsdr_{name}")))))
    }

    /// The modules that a new project starts with: those of its slots, or else the first that carries data.
    pub fn default_modules(&self) -> Vec<&Module> {
        let numbered = |number| self.modules.iter().find(|module| module.reference.map(i64::from) == Some(number));
        let slotted: Vec<_> = self.slots.iter().filter_map(|slot| numbered(slot.default)).collect();
        let carries_data = |module: &&Module| crate::protocol::dp::io_bytes(&module.config) != (0, 0);
        if slotted.is_empty() {
            self.modules.iter().find(carries_data).or(self.modules.first()).into_iter().collect()
        } else {
            slotted
        }
    }

    /// The modules that a configuration is made of; `None` if it has an identifier that the file lacks.
    pub fn modules_in(&self, config: &[u8], user_parameters: &[u8]) -> Option<Vec<&Module>> {
        let placed = super::fit(self, config, Some(user_parameters)).placed;
        placed.iter().map(|placed| self.modules.get(*placed.modules.first()?)).collect()
    }

    /// The user parameters for these modules, with each setting at its default.
    pub fn default_parameters(&self, modules: &[&Module]) -> Vec<u8> {
        let parts = std::iter::once(&self.parameters).chain(modules.iter().flat_map(|module| module.parameter_parts()));
        parts.flat_map(|part| part.defaults(&self.settings)).collect()
    }

    pub(crate) fn is_pa(&self) -> bool {
        self.number("slave_family") == Some(12)
    }

    pub(crate) fn is_drive(&self) -> bool {
        self.number("slave_family") == Some(1)
    }
}

impl Module {
    /// Its parts of the user parameters, in their order.
    pub fn parameter_parts(&self) -> impl Iterator<Item = &ParameterPart> {
        std::iter::once(&self.parameters).chain(&self.safety_parameters)
    }
}
