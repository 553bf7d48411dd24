//! A slave's modules: where each has its data, what it is called, and how its data is read.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::facts::Identity;
use super::{Choice, Profile};
use crate::gsd::{Device, Fit, Module, fit};
use crate::protocol::dp;
use crate::protocol::pa::{self, Certainty, Cyclic, CyclicValue};

/// The status byte and three bytes of CRC, as in PROFIsafe 2.
const USUAL_SAFETY_TRAILER: usize = 4;

/// How a module's cyclic data is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Content {
    #[default]
    Plain,
    /// `sure` unless only short identifiers suggest it.
    Pa {
        block: Option<Cyclic>,
        sure: bool,
    },
    Drive {
        pkw: bool,
    },
    /// The bytes from the control or status byte to the end.
    Safety {
        trailer: usize,
    },
}

/// One module of a slave.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// The number of its first identifier, from 0, by which a diagnosis names it.
    pub number: usize,
    /// Its bytes in the configuration.
    pub config: Range<usize>,
    /// Its bytes in the inputs.
    pub inputs: Range<usize>,
    /// Its bytes in the outputs.
    pub outputs: Range<usize>,
    /// The modules of the GSD file that fit it equally well.
    pub(crate) modules: Vec<usize>,
    /// Its bytes in the user parameters.
    pub(crate) parameters: Option<Range<usize>>,
    pub(crate) content: Content,
}

impl Part {
    /// How its data is read.
    pub fn profile(&self) -> Profile {
        match self.content {
            Content::Plain => Profile::Plain,
            Content::Pa { .. } => Profile::Pa,
            Content::Drive { pkw: false } => Profile::Drive,
            Content::Drive { pkw: true } => Profile::DriveWithPkw,
            Content::Safety { .. } => Profile::Safety,
        }
    }

    pub(crate) fn data(&self, output: bool) -> Range<usize> {
        if output { self.outputs.clone() } else { self.inputs.clone() }
    }

    pub(crate) fn module<'a>(&self, device: Option<&'a Device>) -> Option<&'a Module> {
        device?.modules.get(*self.modules.first()?)
    }

    /// Its name. Where the bytes fit modules of several names, some of those are given.
    pub fn name<'a>(&self, device: Option<&'a Device>) -> Option<Cow<'a, str>> {
        let first = self.module(device)?.name.as_str();
        let mut others = self
            .modules
            .iter()
            .filter_map(|&at| device?.modules.get(at))
            .map(|module| module.name.as_str())
            .filter(|name| *name != first);
        Some(match others.next() {
            None => first.into(),
            Some(second) => {
                format!("{first} | {second}{}", if others.any(|name| name != second) { " | …" } else { "" }).into()
            }
        })
    }

    /// Its PA values, each with its place in the slave's data.
    pub(crate) fn pa_values(&self, output: bool) -> impl Iterator<Item = (CyclicValue, Range<usize>)> {
        let (data, block) =
            (self.data(output), if let Content::Pa { block, .. } = self.content { Some(block) } else { None });
        let guessed = CyclicValue::guessed(if block == Some(None) { data.len() } else { 0 }, output);
        block.flatten().into_iter().flat_map(move |block| block.values(output)).chain(guessed).scan(
            data.start,
            |at, value| {
                let start = std::mem::replace(at, *at + value.data_type.size());
                Some((value, start..*at))
            },
        )
    }
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Setup {
    pub(crate) device: Option<Arc<Device>>,
    pub(super) file: Option<String>,
    pub(super) candidates: Vec<String>,
    pub(crate) parts: Vec<Part>,
    /// How the user wants all the data read while no configuration is known.
    whole: Option<Content>,
    pub(crate) is_pa: bool,
    /// Some of its data is surely PA values.
    pub(crate) has_pa_values: bool,
}

impl Setup {
    pub(crate) fn new(identity: &Identity, device: Option<Arc<Device>>, choice: &Choice) -> Self {
        // A device with one module can have no other configuration.
        let only = device.as_ref().and_then(|device| <&[Module; 1]>::try_from(device.modules.as_slice()).ok());
        let config = identity.config.as_deref().or(only.map(|[module]| module.config.as_slice())).unwrap_or_default();
        let fit = device.as_ref().map(|device| fit(device, config, identity.parameters.as_deref()));
        let blocks = || dp::modules(config).map(|module| config.get(module.bytes.start..).and_then(Cyclic::starting));
        let is_pa = identity.ident.is_some_and(|ident| pa::IDENTS.contains(&ident))
            || device.as_ref().is_some_and(|device| device.is_pa())
            || blocks().flatten().any(|(_, certainty)| certainty == Certainty::Sure);
        let mut parts = parts(config, fit.as_ref(), is_pa);
        let block_of = |part: &Part| {
            Cyclic::starting(config.get(part.config.clone())?)
                .filter(|(block, _)| block.config_size == part.config.len())
        };
        let with_data = || parts.iter().filter(|part| !part.inputs.is_empty() || !part.outputs.is_empty());
        let seems_pa =
            device.as_ref().is_none_or(|device| device.number("Slave_Family").is_none_or(|family| family == 0))
                && with_data().all(|part| block_of(part).is_some())
                && with_data().filter_map(block_of).any(|(_, certainty)| certainty == Certainty::Likely);
        for part in &mut parts {
            let (module, block) = (part.module(device.as_deref()), block_of(part).map(|(block, _)| block));
            let parameters =
                identity.parameters.as_deref().zip(part.parameters.clone()).and_then(|(user, own)| user.get(own));
            let trailer = safety_trailer(module, parameters);
            part.content = match (choice.profiles.get(&part.number), module) {
                (Some(&profile), _) => content(profile, block, trailer),
                (_, Some(Module { safety_parameters: Some(_), .. })) => Content::Safety { trailer },
                (_, Some(module))
                    if let Some(drive) =
                        drive(module).filter(|_| device.as_ref().is_some_and(|device| device.is_drive())) =>
                {
                    drive
                }
                _ if block.is_some() && (is_pa || seems_pa) => Content::Pa { block, sure: is_pa },
                _ => Content::Plain,
            };
        }
        let whole = choice
            .profiles
            .get(&0)
            .filter(|_| parts.is_empty())
            .map(|&profile| content(profile, None, USUAL_SAFETY_TRAILER));
        let mut contents = parts.iter().map(|part| part.content).chain(whole);
        let has_pa_values = contents.any(|content| matches!(content, Content::Pa { sure: true, .. }));
        Self { device, parts, whole, is_pa, has_pa_values, ..Self::default() }
    }

    /// The modules of cyclic data of this size; none if it does not fit the configuration.
    pub(crate) fn parts_of(&self, size: usize, output: bool) -> Cow<'_, [Part]> {
        match self.whole {
            Some(content) => vec![Part { inputs: 0..size, outputs: 0..size, content, ..Part::default() }].into(),
            None if self.parts.last().is_some_and(|last| last.data(output).end == size) => self.parts.as_slice().into(),
            None => Cow::default(),
        }
    }
}

fn parts(config: &[u8], fit: Option<&Fit>, is_pa: bool) -> Vec<Part> {
    let mut parts: Vec<Part> = Vec::new();
    for (number, identifier) in dp::modules(config).enumerate().filter(|(_, identifier)| !identifier.truncated) {
        let (start, last) = (identifier.bytes.start, parts.last().cloned().unwrap_or_default());
        if start < last.config.end {
            continue;
        }
        let placed = fit.and_then(|fit| fit.placed.iter().find(|placed| placed.config.start == start));
        let block = config
            .get(start..)
            .and_then(Cyclic::starting)
            .filter(|(block, _)| is_pa || block.config_size == config.len());
        let end = placed
            .map(|placed| placed.config.end)
            .or(block.map(|(block, _)| start + block.config_size))
            .unwrap_or(identifier.bytes.end);
        let (inputs, outputs) = dp::io_bytes(config.get(start..end).unwrap_or_default());
        parts.push(Part {
            number,
            config: start..end,
            inputs: last.inputs.end..last.inputs.end + inputs,
            outputs: last.outputs.end..last.outputs.end + outputs,
            modules: placed.map(|placed| placed.modules.clone()).unwrap_or_default(),
            parameters: placed.and_then(|placed| placed.parameters.clone()),
            content: Content::Plain,
        });
    }
    parts
}

fn content(profile: Profile, block: Option<Cyclic>, trailer: usize) -> Content {
    match profile {
        Profile::Plain => Content::Plain,
        Profile::Pa => Content::Pa { block, sure: true },
        Profile::Drive | Profile::DriveWithPkw => Content::Drive { pkw: profile == Profile::DriveWithPkw },
        Profile::Safety => Content::Safety { trailer },
    }
}

/// Many drives have control words of their own, so only the profile's names for a module count.
fn drive(module: &Module) -> Option<Content> {
    let name = module.name.to_lowercase().replace([' ', '-', '_'], "");
    let identifiers: Vec<_> = module.config.iter().copied().filter(|&identifier| identifier != 0).collect();
    let pkw = matches!(identifiers.as_slice(), [0xF3, _, ..])
        || identifiers == [0xF3] && name.contains("pkw") && !name.contains("pzd");
    let named = ["ppo", "pkw", "standardtelegram", "stdtelegram", "siemenstelegram"]
        .iter()
        .any(|word| name.replace("support", "").contains(word));
    named.then_some(Content::Drive { pkw })
}

/// Version 1 has a sequence number before its CRC.
fn safety_trailer(module: Option<&Module>, parameters: Option<&[u8]>) -> usize {
    match module.zip(parameters).and_then(|(module, own)| own.get(module.parameters.constant.len()..)) {
        Some(&[_, 0x05, _, _, flags, version, ..]) => {
            let crc = match flags >> 4 & 3 {
                1 => 2,
                2 => 4,
                _ => 3,
            };
            1 + usize::from(version >> 6 == 0) + crc
        }
        _ => USUAL_SAFETY_TRAILER,
    }
}
