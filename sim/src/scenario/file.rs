//! The layout of a scenario file, version 1.

use pbscope_decode::time::Baud;
use serde::Deserialize;
use toml::Spanned;

use crate::signal::Signal;

#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub(crate) struct ScenarioFile {
    pub(crate) version: u32,
    pub(crate) baud: Rate,
    #[serde(default)]
    pub(crate) seed: u64,
    #[serde(default)]
    pub(crate) bus: Bus,
    #[serde(default, rename = "master")]
    pub(crate) masters: Vec<Spanned<Master>>,
    #[serde(default, rename = "slave")]
    pub(crate) slaves: Vec<Spanned<Slave>>,
    #[serde(default, rename = "fault")]
    pub(crate) faults: Vec<Spanned<Fault>>,
}

#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Bus {
    pub(crate) slot_bits: Option<Spanned<u16>>,
    pub(crate) retries: Option<Spanned<u8>>,
    pub(crate) highest_address: Spanned<u8>,
    pub(crate) gap_factor: u8,
    pub(crate) target_rotation_bits: Option<u32>,
}

impl Default for Bus {
    fn default() -> Self {
        Self {
            slot_bits: None,
            retries: None,
            highest_address: Spanned::new(0..0, 126),
            gap_factor: 10,
            target_rotation_bits: None,
        }
    }
}

#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub(crate) struct Master {
    pub(crate) address: u8,
    #[serde(default)]
    pub(crate) name: String,
}

#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub(crate) struct Slave {
    pub(crate) address: u8,
    #[serde(default)]
    pub(crate) name: String,
    /// Filled in by the check with the first master.
    pub(crate) master: Option<u8>,
    pub(crate) ident: u16,
    pub(crate) config: Vec<u8>,
    pub(crate) expected_ident: Option<u16>,
    pub(crate) expected_config: Option<Vec<u8>>,
    #[serde(default)]
    pub(crate) user_parameters: Vec<u8>,
    pub(crate) watchdog: Option<Time>,
    pub(crate) reply_bits: Option<u16>,
    #[serde(default)]
    pub(crate) inputs: Vec<Signal>,
    #[serde(default)]
    pub(crate) outputs: Vec<Signal>,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub(crate) enum FaultKind {
    Dropout,
    BitError,
    Noise,
    Diagnosis,
}

#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub(crate) struct Fault {
    pub(crate) kind: FaultKind,
    pub(crate) station: Option<u8>,
    pub(crate) at: Option<Time>,
    pub(crate) every: Option<Time>,
    pub(crate) duration: Option<Time>,
    /// The share of frames that noise hits.
    pub(crate) rate: Option<f64>,
    #[serde(default)]
    pub(crate) module: u8,
    #[serde(default)]
    pub(crate) channel: u8,
    pub(crate) error: Option<u8>,
}

/// A length of time, written as `"250ms"` or `"1.5s"`.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, PartialOrd)]
#[serde(try_from = "String")]
pub(crate) struct Time(u64);

impl Time {
    pub(crate) fn ns(self) -> u64 {
        self.0
    }
}

impl TryFrom<String> for Time {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let time = humantime::parse_duration(&text.replace(',', ".")).map_err(|error| error.to_string())?;
        u64::try_from(time.as_nanos()).map(Self).map_err(|error| error.to_string())
    }
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(try_from = "toml::Value")]
pub(crate) struct Rate(pub(crate) Baud);

impl TryFrom<toml::Value> for Rate {
    type Error = pbscope_decode::time::BadBaud;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        value.as_str().map_or_else(|| value.to_string().parse(), str::parse).map(Self)
    }
}
