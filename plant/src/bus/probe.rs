//! Reads one process value out of a slave's cyclic data.

use pbscope_decode::analysis::{Encoding, Signal};
use pbscope_decode::device::{Part, Slave};
use pbscope_decode::protocol::pa::DataType;
use pbscope_decode::protocol::{Frame, dp};

use crate::config::{ByteOrder, Definition, Direction, ModuleChoice, ValueType};
use crate::tags::{Kind, Quality};
use crate::words::{rounded, widened};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Probe {
    /// The last part of its tag's name.
    pub(super) name: String,
    pub(super) unit: &'static str,
    pub(super) description: String,
    pub(super) output: bool,
    value_type: ValueType,
    bit: u8,
    is_little_endian: bool,
    /// The factor and the addend.
    scaling: Option<(f64, f64)>,
    /// `Err` while its place is not known, or does not exist.
    offset: Result<usize, Quality>,
    /// The size of all the data, if its place depends on the modules.
    data_size: Option<usize>,
}

fn range(part: &Part, output: bool) -> std::ops::Range<usize> {
    if output { part.outputs.clone() } else { part.inputs.clone() }
}

fn data_size(slave: &Slave, output: bool) -> Option<usize> {
    slave.parts().last().map(|part| range(part, output).end)
}

impl Probe {
    fn new(name: String, value_type: ValueType, output: bool, offset: usize) -> Self {
        let (unit, description, bit, is_little_endian, scaling, data_size) = Default::default();
        Self {
            name,
            unit,
            description,
            output,
            value_type,
            bit,
            is_little_endian,
            scaling,
            offset: Ok(offset),
            data_size,
        }
    }

    pub(super) fn defined(tag: &Definition, slave: Option<&Slave>) -> Option<Self> {
        let (value_type, output) = (tag.value_type?, tag.direction == Some(Direction::Output));
        let offset = usize::from(tag.offset.unwrap_or(0));
        let mut probe = Self::new(tag.name.tag.to_string(), value_type, output, offset);
        (probe.bit, probe.is_little_endian) = (tag.bit.unwrap_or(0), tag.byte_order == Some(ByteOrder::Little));
        probe.scaling = tag.is_scaled().then(|| (tag.scale.unwrap_or(1.0), tag.shift.unwrap_or(0.0)));
        let Some(module) = &tag.module else { return Some(probe) };
        let Some(slave) = slave.filter(|slave| !slave.parts().is_empty()) else {
            return Some(Self { offset: Err(Quality::Waiting), ..probe });
        };
        let is_chosen = |part: &&Part| match module {
            ModuleChoice::Number(number) => part.number == usize::from(*number),
            ModuleChoice::Name(name) => part
                .name(slave.device())
                .is_some_and(|names| names.split(" | ").any(|own| own.trim().eq_ignore_ascii_case(name.trim()))),
        };
        let bytes = slave.parts().iter().find(is_chosen).map(|part| range(part, output));
        let start = bytes.filter(|bytes| offset + value_type.size() <= bytes.len()).map(|bytes| bytes.start + offset);
        Some(Self { offset: start.ok_or(Quality::Misfit), data_size: data_size(slave, output), ..probe })
    }

    /// A slave's PA values and, if asked for, each byte or word of its other modules.
    pub(super) fn found_in(slave: &Slave, with_modules: bool) -> Vec<Self> {
        let (pa_values, mut found) = (slave.pa_values(), Vec::new());
        for part in slave.parts() {
            let description = part.name(slave.device()).unwrap_or_default();
            let mut add = |name: &str, value_type, output, offset, unit| {
                let probe = Self::new(format!("m{}_{name}", part.number), value_type, output, offset);
                found.push(Self {
                    unit,
                    description: description.to_string(),
                    data_size: data_size(slave, output),
                    ..probe
                });
            };
            let own: Vec<_> = pa_values.iter().filter(|value| value.module == part.number).collect();
            for value in &own {
                let value_type = match value.data_type {
                    DataType::Analog => ValueType::Pa,
                    DataType::Discrete => ValueType::PaDiscrete,
                    DataType::Unsigned(1) => ValueType::U8,
                    _ => continue,
                };
                add(value.name, value_type, value.output, value.offset, value.unit.unwrap_or_default());
            }
            let config = slave
                .config()
                .and_then(|config| config.get(part.config.clone()))
                .filter(|_| with_modules && own.is_empty());
            for (output, word) in [(false, "in"), (true, "out")] {
                let lengths = dp::modules(config.unwrap_or_default())
                    .filter_map(|module| if output { module.output } else { module.input });
                let mut offset = 0;
                for is_word in lengths.flat_map(|length| std::iter::repeat_n(length.words, length.count.into())) {
                    let value_type = if is_word { ValueType::U16 } else { ValueType::U8 };
                    add(&format!("{word}{offset}"), value_type, output, range(part, output).start + offset, "");
                    offset += value_type.size();
                }
            }
        }
        found
    }

    pub(super) fn kind(&self) -> Kind {
        match self.value_type {
            _ if self.scaling.is_some() => Kind::Float,
            ValueType::F32 | ValueType::Pa => Kind::Float,
            ValueType::Bit => Kind::Bit,
            _ => Kind::Integer,
        }
    }

    /// The value as it stands in this Data_Exchange frame, before [`Probe::scaled`].
    pub(super) fn read(&self, address: u8, frame: &Frame<'_>) -> Result<(f64, Quality), Quality> {
        let (offset, data) = (self.offset?, frame.data());
        let bytes = data
            .get(offset..offset + self.value_type.size())
            .filter(|_| self.data_size.is_none_or(|size| size == data.len()));
        let status = bytes.and_then(<[u8]>::last).ok_or(Quality::Misfit)?;
        let mut signal = Signal::byte(address, self.output, offset);
        signal.little_endian = self.is_little_endian;
        signal.encoding = match self.value_type {
            ValueType::Bit => Encoding::Bit(self.bit),
            ValueType::U8 | ValueType::PaDiscrete => Encoding::U8,
            ValueType::I8 => Encoding::I8,
            ValueType::U16 => Encoding::U16,
            ValueType::I16 => Encoding::I16,
            ValueType::U32 => Encoding::U32,
            ValueType::I32 => Encoding::I32,
            ValueType::F32 | ValueType::Pa => Encoding::F32,
        };
        let has_status = matches!(self.value_type, ValueType::Pa | ValueType::PaDiscrete);
        let quality = if has_status { Quality::of_status(*status) } else { Quality::Good };
        Ok((signal.read(frame).filter(|_| !quality.is_bad()).ok_or(Quality::DeviceFailure)?, quality))
    }

    pub(super) fn scaled(&self, raw: f64) -> f64 {
        let is_single = matches!(self.value_type, ValueType::F32 | ValueType::Pa);
        let value = if is_single { widened(raw as f32) } else { raw };
        self.scaling.map_or(value, |(scale, shift)| rounded(value * scale + shift))
    }
}
