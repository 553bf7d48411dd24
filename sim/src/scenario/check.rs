//! Reads a scenario's text and refuses a bus that could not run.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use pbscope_decode::protocol::dp::{self, MAX_DATA_BYTES, Parameters};
use pbscope_decode::text::Text;
use serde::Deserialize;

use super::error::Mistake;
use super::{Fault, FaultKind, ScenarioFile, Slave, Time};
use crate::signal::Signal;

const FORMAT_VERSION: u32 = 1;
const MAX_FAULTS: u64 = 1000;

pub(super) fn read(text: &str) -> Result<ScenarioFile, Mistake> {
    /// Read first, since a later version may have keys that this one refuses.
    #[derive(Deserialize)]
    struct Versioned {
        version: toml::Spanned<u32>,
    }
    let Versioned { version } = toml::from_str(text)?;
    if *version.get_ref() != FORMAT_VERSION {
        return Err(Mistake(
            version.span().start,
            Text::new("scenario-version").with("version", u64::from(*version.get_ref())),
        ));
    }
    let mut file: ScenarioFile = toml::from_str(text)?;
    let bus = &file.bus;
    stated_within("highest_address", Some(&bus.highest_address), 0..=126)?;
    stated_within("slot_bits", bus.slot_bits.as_ref(), 100..=16_383)?;
    stated_within("retries", bus.retries.as_ref(), 0..=15)?;
    within("[[fault]]", file.faults.len() as u64, 0..=MAX_FAULTS)
        .map_err(|cause| Mistake(file.faults.first().map_or(0, |fault| fault.span().start), cause))?;
    let mut taken = BTreeSet::new();
    for master in &file.masters {
        claim(master.get_ref().address, *bus.highest_address.get_ref(), &mut taken)
            .map_err(|cause| Mistake(master.span().start, cause))?;
    }
    let masters = taken.clone();
    let first = file.masters.first().ok_or_else(|| Mistake(0, Text::new("scenario-no-master")))?.get_ref().address;
    for slave in &mut file.slaves {
        let (at, slave) = (slave.span().start, slave.get_mut());
        let master = *slave.master.get_or_insert(first);
        let checked = claim(slave.address, 126, &mut taken).and(known(master, &masters, "scenario-unknown-master"));
        checked.and(check_slave(slave)).map_err(|cause| Mistake(at, cause))?;
    }
    let slaves = &taken - &masters;
    for fault in &file.faults {
        check_fault(fault.get_ref(), &taken, &slaves).map_err(|cause| Mistake(fault.span().start, cause))?;
    }
    Ok(file)
}

fn within(key: &str, value: u64, range: RangeInclusive<u64>) -> Result<(), Text> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(Text::new("scenario-range")
        .with("key", key)
        .with("value", value)
        .with("min", *range.start())
        .with("max", *range.end()))
}

fn stated_within(
    key: &str,
    value: Option<&toml::Spanned<impl Copy + Into<u64>>>,
    range: RangeInclusive<u64>,
) -> Result<(), Mistake> {
    let Some(value) = value else { return Ok(()) };
    within(key, (*value.get_ref()).into(), range).map_err(|cause| Mistake(value.span().start, cause))
}

fn claim(address: u8, highest: u8, taken: &mut BTreeSet<u8>) -> Result<(), Text> {
    within("address", address.into(), 0..=highest.into())?;
    if taken.insert(address) { Ok(()) } else { Err(Text::new("scenario-duplicate").with("address", address)) }
}

fn known(address: u8, stations: &BTreeSet<u8>, otherwise: &'static str) -> Result<(), Text> {
    if stations.contains(&address) { Ok(()) } else { Err(Text::new(otherwise).with("address", address)) }
}

fn fits(key: &str, bytes: usize, room: usize) -> Result<(), Text> {
    if bytes <= room {
        Ok(())
    } else {
        Err(Text::new("scenario-too-long").with("key", key).with("bytes", bytes).with("room", room))
    }
}

fn check_slave(slave: &Slave) -> Result<(), Text> {
    for config in [&slave.config].into_iter().chain(&slave.expected_config) {
        if config.is_empty() || dp::modules(config).any(|module| module.truncated) {
            return Err(Text::new("scenario-config"));
        }
        let (inputs, outputs) = dp::io_bytes(config);
        fits("config", config.len().max(inputs).max(outputs), MAX_DATA_BYTES)?;
    }
    let (inputs, outputs) = dp::io_bytes(&slave.config);
    fits("inputs", slave.inputs.iter().map(Signal::size).sum(), inputs)?;
    fits("outputs", slave.outputs.iter().map(Signal::size).sum(), outputs)?;
    fits("user_parameters", slave.user_parameters.len(), MAX_DATA_BYTES - Parameters::STANDARD_BYTES)?;
    within("watchdog (ms)", slave.watchdog.map_or(10, |time| time.ns() / 1_000_000), 10..=650_250)?;
    // Below the shortest slot time, so that a reply never collides with the retry.
    within("reply_bits", slave.reply_bits.unwrap_or(11).into(), 11..=85)
}

fn check_fault(fault: &Fault, stations: &BTreeSet<u8>, slaves: &BTreeSet<u8>) -> Result<(), Text> {
    let needs = |key: &str| Text::new("scenario-needs").with("key", key);
    match (fault.kind, fault.station) {
        (FaultKind::Dropout | FaultKind::Diagnosis, None) => return Err(needs("station")),
        (FaultKind::Diagnosis, Some(address)) => known(address, slaves, "scenario-unknown-slave")?,
        (_, Some(address)) => known(address, stations, "scenario-unknown-station")?,
        (_, None) => {}
    }
    if fault.kind == FaultKind::Noise && !fault.rate.is_some_and(|rate| (0.0..=1.0).contains(&rate)) {
        return Err(needs("rate (0 … 1)"));
    }
    if let Some(every) = fault.every.map(Time::ns) {
        let lasts = fault.duration.map(Time::ns).or((fault.kind == FaultKind::BitError).then_some(0));
        if every < 1_000_000 || lasts.ok_or_else(|| needs("duration"))? >= every {
            return Err(Text::new("scenario-every"));
        }
    }
    within("module", fault.module.into(), 0..=63)?;
    within("channel", fault.channel.into(), 0..=63)?;
    within("error", fault.error.unwrap_or(0).into(), 0..=31)
}
