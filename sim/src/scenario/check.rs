//! Refuses a bus that could not run.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::time::Duration;

use pbscope_decode::protocol::dp::{self, MAX_DATA_BYTES, Parameters};
use pbscope_decode::protocol::dpv1::MAX_RECORD_BYTES;
use pbscope_decode::protocol::pa;
use pbscope_decode::text::Text;

use super::Mistake;
use crate::draft::{Block, BlockType, Draft, Fault, FaultKind, Item, MAX_CONNECTIONS, Master, Signal, Slave};
use crate::parameters::MIN_TSDR;
use crate::slave::cyclic_layouts;

const MAX_FAULTS: u64 = 1000;
const MAX_SEGMENTS: u64 = 32;
const MAX_CONTROLS: u64 = 100;
const MAX_RECORDS: u64 = 1000;
/// So many fit into one directory object.
const MAX_BLOCKS: u64 = 57;
const MAX_SLOT_BITS: u64 = 16_383;
const TAG_BYTES: usize = 32;
const SHORTEST_REPEAT: Duration = Duration::from_millis(1);

type Checked = Result<(), Text>;

pub(super) fn check(draft: &Draft) -> Result<(), Mistake> {
    let (bus, segments) = (&draft.bus, draft.segments.len() as u64);
    within("[[segment]]", segments, 1..=MAX_SEGMENTS).map_err(Mistake::at(Item::Segment(0)))?;
    within("[[fault]]", draft.faults.len() as u64, 0..=MAX_FAULTS).map_err(Mistake::at(Item::Fault(0)))?;
    for (key, value, range) in [
        ("highest_address", Some(bus.highest_address.into()), 0..=126),
        ("slot_bits", bus.slot_bits, 100..=MAX_SLOT_BITS),
        ("idle_bits", bus.idle_bits, 33..=99),
        ("retries", bus.retries.map(u16::from), 0..=15),
        ("analyzer_segment", Some(bus.analyzer_segment.into()), 1..=segments),
    ] {
        stated_within(key, value, range).map_err(|cause| Mistake { item: Item::Bus, cause, key: Some(key) })?;
    }
    for (at, segment) in draft.segments.iter().enumerate() {
        stated_within("repeater_to", segment.repeater_to, 1..=segments).map_err(Mistake::at(Item::Segment(at)))?;
    }
    if draft.masters.is_empty() {
        return Err(Mistake::at(Item::Bus)(Text::new("scenario-no-master")));
    }
    let mut taken = BTreeSet::new();
    let mut place = |address: u8, highest: u8, segment: u8| {
        within("address", address, 0..=highest.into())?;
        within("segment", segment, 0..=segments)?;
        require(taken.insert(address), Text::new("scenario-duplicate").with("address", address))
    };
    for (at, master) in draft.masters.iter().enumerate() {
        place(master.address, bus.highest_address, master.segment)
            .and_then(|()| check_master(master, draft))
            .map_err(Mistake::at(Item::Master(at)))?;
    }
    for (at, slave) in draft.slaves.iter().enumerate() {
        place(slave.address, 126, slave.segment)
            .and_then(|()| check_slave(slave, draft))
            .map_err(Mistake::at(Item::Slave(at)))?;
    }
    let mut faults = draft.faults.iter().enumerate();
    faults.try_for_each(|(at, fault)| check_fault(fault, draft).map_err(Mistake::at(Item::Fault(at))))
}

fn require(holds: bool, otherwise: Text) -> Checked {
    if holds { Ok(()) } else { Err(otherwise) }
}

fn within(key: &str, value: impl Into<u64>, range: RangeInclusive<u64>) -> Checked {
    let value = value.into();
    let cause = Text::new("scenario-range").with("key", key).with("value", value);
    require(range.contains(&value), cause.with("min", *range.start()).with("max", *range.end()))
}

fn stated_within(key: &str, value: Option<impl Into<u64>>, range: RangeInclusive<u64>) -> Checked {
    value.map_or(Ok(()), |value| within(key, value, range))
}

fn ms_within(key: &str, time: Option<Duration>, range: RangeInclusive<u64>) -> Checked {
    stated_within(&format!("{key} (ms)"), time.map(|time| u64::try_from(time.as_millis()).unwrap_or(u64::MAX)), range)
}

fn fits(key: &str, bytes: usize, room: usize) -> Checked {
    require(bytes <= room, Text::new("scenario-too-long").with("key", key).with("bytes", bytes).with("room", room))
}

fn unknown(id: &'static str, address: u8) -> Text {
    Text::new(id).with("address", address)
}

fn slave_at(draft: &Draft, address: u8) -> Result<&Slave, Text> {
    draft.slaves.iter().find(|slave| slave.address == address).ok_or_else(|| unknown("scenario-unknown-slave", address))
}

fn class_1_at(draft: &Draft, address: u8) -> Checked {
    let master = draft.masters.iter().find(|master| master.address == address);
    let master = master.ok_or_else(|| unknown("scenario-unknown-master", address))?;
    require(master.class == 1, unknown("scenario-not-class-1", address))
}

fn check_master(master: &Master, draft: &Draft) -> Checked {
    within("class", master.class, 1..=2)?;
    let only_for = |key: &str, class: u8| Text::new("scenario-only-class").with("key", key).with("class", class);
    require(master.class == 1 || master.controls.is_empty(), only_for("controls", 1))?;
    require(master.class == 2 || master.reads.is_empty(), only_for("reads", 2))?;
    within("controls", master.controls.len() as u64, 0..=MAX_CONTROLS)?;
    within("reads", master.reads.len() as u64, 0..=126)?;
    master.controls.iter().try_for_each(|control| ms_within("every", control.every, 1..=u32::MAX.into()))?;
    master.reads.iter().try_for_each(|&address| slave_at(draft, address).map(drop))?;
    ms_within("interval", master.interval, 1..=u32::MAX.into())?;
    ms_within("send_timeout", master.send_timeout, 10..=655_350)
}

fn check_config(config: &[u8]) -> Checked {
    require(!config.is_empty() && !dp::modules(config).any(|module| module.truncated), Text::new("scenario-config"))?;
    let (inputs, outputs) = dp::io_bytes(config);
    fits("config", config.len().max(inputs).max(outputs), MAX_DATA_BYTES)
}

fn check_slave(slave: &Slave, draft: &Draft) -> Checked {
    slave.master.map_or(Ok(()), |address| class_1_at(draft, address))?;
    [&slave.config].into_iter().chain(&slave.expected_config).try_for_each(|config| check_config(config))?;
    let (inputs, outputs) = dp::io_bytes(&slave.config);
    fits("inputs", slave.inputs.iter().map(Signal::size).sum(), inputs)?;
    fits("outputs", slave.outputs.iter().map(Signal::size).sum(), outputs)?;
    fits("user_parameters", slave.user_parameters.len(), MAX_DATA_BYTES - Parameters::STANDARD_BYTES)?;
    ms_within("watchdog", slave.watchdog, 10..=650_250)?;
    ms_within("response_time", slave.response_time, 0..=3_600_000)?;
    stated_within("reply_bits", slave.reply_bits, MIN_TSDR..=MAX_SLOT_BITS)?;
    within("ms2_connections", slave.ms2_connections, 0..=MAX_CONNECTIONS.into())?;
    within("records", slave.records.len() as u64, 0..=MAX_RECORDS)?;
    slave.records.iter().try_for_each(|record| fits("data", record.data.len(), MAX_RECORD_BYTES))?;
    if slave.blocks.is_empty() { Ok(()) } else { check_blocks(slave) }
}

fn check_blocks(slave: &Slave) -> Checked {
    within("blocks", slave.blocks.len() as u64, 1..=MAX_BLOCKS)?;
    let physical = slave.blocks.iter().filter(|block| block.kind == BlockType::Physical).count();
    require(physical == 1, Text::new("scenario-physical"))?;
    require(slave.inputs.is_empty(), Text::new("scenario-block-inputs"))?;
    let directory = Block::position(1, 0)..Block::position(1, 2);
    let mut taken = vec![directory, Block::position(u8::MAX, 0)..u32::MAX];
    for block in &slave.blocks {
        within("index", block.index, 0..=254)?;
        stated_within("indices", block.indices, 1..=1000)?;
        fits("tag", block.tag.len(), TAG_BYTES)?;
        if let Some(unit) = block.unit.as_deref() {
            require(pa::units().any(|(_, known)| known == unit), Text::new("scenario-unit").with("unit", unit))?;
        }
        let own = block.positions();
        let overlap = Text::new("scenario-overlap").with("slot", block.slot).with("index", block.index);
        require(taken.iter().all(|other| own.end <= other.start || other.end <= own.start), overlap)?;
        taken.push(own);
    }
    require(cyclic_layouts(&slave.blocks, &slave.config).is_some(), Text::new("scenario-block-config"))
}

pub(crate) fn check_fault(fault: &Fault, draft: &Draft) -> Checked {
    let (kind, needs) = (fault.kind, |key: &str| Text::new("scenario-needs").with("key", key));
    let takes_segment = kind == FaultKind::SegmentCut || kind == FaultKind::Terminator && fault.station.is_none();
    let misplaced = |key: &str| Text::new("scenario-not-here").with("key", key);
    require(takes_segment || fault.segment.is_none(), misplaced("segment"))?;
    require(kind != FaultKind::SegmentCut || fault.station.is_none(), misplaced("station"))?;
    stated_within("segment", fault.segment, 1..=draft.segments.len() as u64)?;
    match fault.station {
        None => require(kind.suits_bus(), needs("station"))?,
        Some(address) if kind == FaultKind::Clear => class_1_at(draft, address)?,
        Some(address) if !kind.suits_slave() => {
            require(
                matches!(draft.station_at(address), Some(Item::Master(_))),
                unknown("scenario-unknown-master", address),
            )?;
        }
        Some(address) if !kind.suits_master() => {
            require(slave_at(draft, address)?.ms1 || kind != FaultKind::Alarm, unknown("scenario-no-ms1", address))?;
        }
        Some(address) => require(draft.station_at(address).is_some(), unknown("scenario-unknown-station", address))?,
    }
    if kind == FaultKind::Noise || kind == FaultKind::Terminator && fault.rate.is_some() {
        require(fault.rate.is_some_and(|rate| (0.0..=1.0).contains(&rate)), needs("rate (0 … 1)"))?;
    }
    if let Some(every) = fault.every {
        let lasts = fault.duration.or(kind.is_instant().then_some(Duration::ZERO)).ok_or_else(|| needs("duration"))?;
        require(every >= SHORTEST_REPEAT && lasts < every, Text::new("scenario-every"))?;
    }
    fault.config.as_deref().map_or(Ok(()), check_config)?;
    stated_within("reply_bits", fault.reply_bits, MIN_TSDR..=MAX_SLOT_BITS)?;
    within("module", fault.module, 0..=63)?;
    within("channel", fault.channel, 0..=63)?;
    stated_within("error", fault.error, 0..=31)
}
