//! The values that fill a slave's inputs and outputs.

use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;
use serde::Deserialize;

use crate::scenario::Time;

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "snake_case")]
enum Shape {
    Constant,
    Ramp,
    Triangle,
    Sine,
    Square,
    Noise,
    /// The output bytes in the same place.
    Echo,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq)]
#[serde(rename_all = "snake_case")]
enum Number {
    U8,
    #[default]
    U16,
    I16,
    U32,
    I32,
    F32,
}

#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub(crate) struct Signal {
    signal: Shape,
    #[serde(default, rename = "type")]
    number: Number,
    #[serde(default)]
    min: f64,
    #[serde(default = "hundred", alias = "value")]
    max: f64,
    period: Option<Time>,
}

fn hundred() -> f64 {
    100.0
}

/// A number from 0 up to, but not including, 1.
pub(crate) fn fraction(random: &mut Pcg32) -> f64 {
    f64::from(random.next_u32()) / 4_294_967_296.0
}

impl Signal {
    pub(crate) fn size(&self) -> usize {
        match self.number {
            Number::U8 => 1,
            Number::U16 | Number::I16 => 2,
            Number::U32 | Number::I32 | Number::F32 => 4,
        }
    }

    fn value(&self, now_ns: u64, random: &mut Pcg32) -> f64 {
        let period_ns = self.period.map_or(10_000_000_000, Time::ns).max(1);
        let phase = (now_ns % period_ns) as f64 / period_ns as f64;
        let level = match self.signal {
            Shape::Constant | Shape::Echo => 1.0,
            Shape::Ramp => phase,
            Shape::Triangle => 1.0 - (2.0 * phase - 1.0).abs(),
            // libm gives the same bits on every system.
            Shape::Sine => 0.5 + 0.5 * libm::sin(phase * std::f64::consts::TAU),
            Shape::Square => phase.round(),
            Shape::Noise => fraction(random),
        };
        self.min + level * (self.max - self.min)
    }
}

/// The signals one after another, big-endian, with zeros up to `size` bytes.
pub(crate) fn sample(signals: &[Signal], size: usize, outputs: &[u8], now_ns: u64, random: &mut Pcg32) -> Vec<u8> {
    let mut data = Vec::with_capacity(size);
    for signal in signals {
        let (value, at) = (signal.value(now_ns, random), data.len());
        match signal.number {
            _ if signal.signal == Shape::Echo => {
                data.extend((at..at + signal.size()).map(|at| outputs.get(at).copied().unwrap_or(0)));
            }
            Number::U8 => data.push(value.round() as u8),
            Number::U16 => data.extend((value.round() as u16).to_be_bytes()),
            Number::I16 => data.extend((value.round() as i16).to_be_bytes()),
            Number::U32 => data.extend((value.round() as u32).to_be_bytes()),
            Number::I32 => data.extend((value.round() as i32).to_be_bytes()),
            Number::F32 => data.extend((value as f32).to_be_bytes()),
        }
    }
    data.resize(size, 0);
    data
}
