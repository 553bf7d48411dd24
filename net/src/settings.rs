//! A capture server's settings.

use pbscope_decode::time::Baud;

use crate::wire::{Attributes, Violation};

pub(crate) const BAUD_RATE: &str = "baudrate";
pub(crate) const RESET_TIME: &str = "tsreset";
pub(crate) const FILTER_ON: &str = "filteron";
pub(crate) const TRIGGER_ON: &str = "triggeron";

/// A server's settings, or a change to some of them. `None` is unknown or unchanged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// The rate of the bus.
    pub baud: Option<Baud>,
    /// Restart the time base.
    pub reset_time: Option<bool>,
    /// Whether the server applies its filter.
    pub filter_on: Option<bool>,
    /// Whether the server waits for its trigger.
    pub trigger_on: Option<bool>,
}

impl Settings {
    pub(crate) fn to_attributes(self) -> Attributes {
        let switches = [(RESET_TIME, self.reset_time), (FILTER_ON, self.filter_on), (TRIGGER_ON, self.trigger_on)];
        let switches = switches.into_iter().map(|(name, on)| (name, on.map(u32::from)));
        let stated = [(BAUD_RATE, self.baud.map(Baud::get))].into_iter().chain(switches);
        stated.filter_map(|(name, value)| Some((name.to_owned(), value?.to_string()))).collect()
    }

    /// Takes over the values that a message states.
    pub(crate) fn apply(&mut self, attributes: &Attributes) -> Result<(), Violation> {
        for (name, value) in attributes {
            let bad = || Violation::bad_value(name, value);
            let switch = || match value.trim().to_ascii_lowercase().as_str() {
                "0" | "false" => Ok(Some(false)),
                "1" | "true" => Ok(Some(true)),
                _ => Err(bad()),
            };
            match name.as_str() {
                BAUD_RATE if matches!(value.trim(), "" | "0") => self.baud = None,
                BAUD_RATE => self.baud = Some(value.parse().map_err(|_| bad())?),
                RESET_TIME => self.reset_time = switch()?,
                FILTER_ON => self.filter_on = switch()?,
                TRIGGER_ON => self.trigger_on = switch()?,
                _ => return Err(bad()),
            }
        }
        Ok(())
    }
}
