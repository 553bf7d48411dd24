//! The scenarios that come with the program.

use pbscope_decode::text::Text;

pub(crate) struct Example {
    /// Its file's name, without the ending.
    pub(crate) name: &'static str,
    pub(crate) text: &'static str,
}

macro_rules! examples {
    ($($name:literal),* $(,)?) => {
        &[$(Example { name: $name, text: include_str!(concat!("../../../examples/scenarios/", $name, ".toml")) }),*]
    };
}

pub(crate) const ALL: &[Example] = examples![
    "clean-start",
    "loose-plug",
    "wrong-spare",
    "duplicate-address",
    "noisy-line",
    "dead-repeater",
    "end-station-off",
    "slow-link",
    "token-ring",
    "sync-and-freeze",
    "alarms",
    "process-devices",
];

impl Example {
    pub(crate) fn title(&self) -> Text {
        Text::new(format!("example-{}", self.name))
    }

    /// What to look for.
    pub(crate) fn hint(&self) -> Text {
        Text::new(format!("example-{}.hint", self.name))
    }
}
