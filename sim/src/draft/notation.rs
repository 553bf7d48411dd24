//! How times, rates and seeds are written.

use std::time::Duration;

/// Reads `250ms`, `1.5s` or `1,5 s`.
pub fn parse_time(text: &str) -> Result<Duration, String> {
    let time = humantime::parse_duration(&text.replace(',', ".")).map_err(|error| error.to_string())?;
    u64::try_from(time.as_nanos())
        .map(Duration::from_nanos)
        .map_err(|_| humantime::DurationError::NumberOverflow.to_string())
}

/// Writes a time in the largest unit that keeps it whole.
pub fn format_time(time: Duration) -> String {
    let units = [(1_000_000_000, "s"), (1_000_000, "ms"), (1_000, "us")];
    let (size, unit) = units.into_iter().find(|(size, _)| time.as_nanos().is_multiple_of(*size)).unwrap_or((1, "ns"));
    format!("{}{unit}", time.as_nanos() / size)
}

pub(crate) mod time {
    use std::time::Duration;

    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    pub(crate) fn serialize<S: Serializer>(time: &Option<Duration>, out: S) -> Result<S::Ok, S::Error> {
        time.map(super::format_time).serialize(out)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Duration>, D::Error> {
        super::parse_time(&String::deserialize(input)?).map(Some).map_err(de::Error::custom)
    }
}

pub(super) mod rate {
    use pbscope_decode::time::Baud;
    use serde::{Deserialize, Deserializer, Serializer, de};

    pub(crate) fn serialize<S: Serializer>(baud: &Baud, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_u32(baud.get())
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Baud, D::Error> {
        let value = toml::Value::deserialize(input)?;
        value.as_str().map_or_else(|| value.to_string().parse(), str::parse).map_err(de::Error::custom)
    }
}

/// One that is too great for an integer of TOML is written in quotes.
pub(super) mod seed {
    use serde::{Deserialize, Deserializer, Serializer, de};

    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected a whole number from 0")]
    enum Written {
        Plain(u64),
        Quoted(String),
    }

    pub(crate) fn serialize<S: Serializer>(seed: &u64, out: S) -> Result<S::Ok, S::Error> {
        match i64::try_from(*seed) {
            Ok(seed) => out.serialize_i64(seed),
            Err(_) => out.collect_str(seed),
        }
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<u64, D::Error> {
        match Written::deserialize(input)? {
            Written::Plain(seed) => Ok(seed),
            Written::Quoted(text) => text.parse().map_err(de::Error::custom),
        }
    }
}
