//! The values that fill a slave's inputs and outputs.

use std::time::Duration;

use pbscope_decode::text::Text;
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;
use serde::{Deserialize, Serialize};

use crate::draft::notation::time;

/// How a signal runs between its least and its greatest value.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Shape {
    /// It stays at the greatest.
    Constant,
    /// It rises, and jumps back.
    Ramp,
    /// It rises and falls.
    Triangle,
    /// A sine wave.
    Sine,
    /// It is low for half of its period.
    Square,
    /// It is drawn anew each time.
    Noise,
    /// The output bytes in the same place.
    Echo,
}

/// How a signal is stored.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[expect(missing_docs, reason = "they are named after Rust's types")]
pub enum NumberType {
    U8,
    #[default]
    U16,
    I16,
    U32,
    I32,
    F32,
}

/// A value that changes with time.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Signal {
    /// How it runs.
    pub signal: Shape,
    /// How it is stored.
    #[serde(default, rename = "type")]
    pub number: NumberType,
    /// Its least value.
    #[serde(default)]
    pub min: f64,
    /// Its greatest value.
    #[serde(default = "hundred", alias = "value")]
    pub max: f64,
    /// Its period.
    #[serde(default, with = "time")]
    pub period: Option<Duration>,
}

/// By the bits, so that a signal that sends NaN is equal to itself.
impl PartialEq for Signal {
    fn eq(&self, other: &Self) -> bool {
        let parts = |one: &Self| (one.signal, one.number, one.min.to_bits(), one.max.to_bits(), one.period);
        parts(self) == parts(other)
    }
}

impl Shape {
    /// Every shape.
    pub const ALL: &[Self] =
        &[Self::Constant, Self::Ramp, Self::Triangle, Self::Sine, Self::Square, Self::Noise, Self::Echo];

    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(match self {
            Self::Constant => "shape-constant",
            Self::Ramp => "shape-ramp",
            Self::Triangle => "shape-triangle",
            Self::Sine => "shape-sine",
            Self::Square => "shape-square",
            Self::Noise => "shape-noise",
            Self::Echo => "shape-echo",
        })
    }
}

impl NumberType {
    /// Every type, with its name in a scenario.
    pub const ALL: &[(Self, &str)] = &[
        (Self::U8, "u8"),
        (Self::U16, "u16"),
        (Self::I16, "i16"),
        (Self::U32, "u32"),
        (Self::I32, "i32"),
        (Self::F32, "f32"),
    ];
}

fn hundred() -> f64 {
    100.0
}

/// A number from 0 up to, but not including, 1.
pub(crate) fn fraction(random: &mut Pcg32) -> f64 {
    f64::from(random.next_u32()) / 4_294_967_296.0
}

impl Signal {
    /// The period of a signal that states none.
    pub const USUAL_PERIOD: Duration = Duration::from_secs(10);

    /// A word that runs from 0 to 100.
    pub fn new(signal: Shape) -> Self {
        Self { signal, number: NumberType::default(), min: 0.0, max: hundred(), period: None }
    }

    /// Its size in bytes.
    pub fn size(&self) -> usize {
        match self.number {
            NumberType::U8 => 1,
            NumberType::U16 | NumberType::I16 => 2,
            NumberType::U32 | NumberType::I32 | NumberType::F32 => 4,
        }
    }

    pub(crate) fn value(&self, now_ns: u64, random: &mut Pcg32) -> f64 {
        let period_ns = (self.period.unwrap_or(Self::USUAL_PERIOD).as_nanos() as u64).max(1);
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
            NumberType::U8 => data.push(value.round() as u8),
            NumberType::U16 => data.extend((value.round() as u16).to_be_bytes()),
            NumberType::I16 => data.extend((value.round() as i16).to_be_bytes()),
            NumberType::U32 => data.extend((value.round() as u32).to_be_bytes()),
            NumberType::I32 => data.extend((value.round() as i32).to_be_bytes()),
            NumberType::F32 => data.extend((value as f32).to_be_bytes()),
        }
    }
    data.resize(size, 0);
    data
}
