//! What the blocks do as time passes: measure, scale, count, and move a valve.

use rand_pcg::Pcg32;

use super::block::{Analog, Block, GOOD, MANUAL, OUT_OF_SERVICE};
use super::units;
use crate::draft::BlockType;

/// The codes of a status.
const NOT_CONNECTED: u8 = 0x08;
const SENSOR_FAILURE: u8 = 0x10;
const NOT_IN_SERVICE: u8 = 0x1F;
const UNCERTAIN: u8 = 0x40;
const LAST_USABLE_VALUE: u8 = 0x44;
const SUBSTITUTE: u8 = 0x4B;
const INITIATE_FAIL_SAFE: u8 = 0xA0;
/// The share of its stroke that a valve travels in a second.
const VALVE_SPEED: f64 = 0.25;
/// Of water, in tonnes a cubic metre.
const DENSITY: f64 = 0.998;

/// A transducer's measured values, each with the parameter that names its unit.
const MEASURED: [(&str, &str); 7] = [
    ("PRIMARY_VALUE", "PRIMARY_VALUE_UNIT"),
    ("SECONDARY_VALUE_1", "PRIMARY_VALUE_UNIT"),
    ("TRIMMED_VALUE", "SENSOR_UNIT"),
    ("SENSOR_VALUE", "SENSOR_UNIT"),
    ("LEVEL", "LEVEL_UNIT"),
    ("VOLUME_FLOW", "VOLUME_FLOW_UNITS"),
    ("MASS_FLOW", "MASS_FLOW_UNITS"),
];

pub(super) fn main_value(kind: BlockType) -> &'static str {
    if kind == BlockType::Flow { "VOLUME_FLOW" } else { "PRIMARY_VALUE" }
}

pub(super) fn measure(block: &mut Block, now_ns: u64, is_broken: bool, random: &mut Pcg32) {
    if !block.plan.kind.measures() {
        return;
    }
    let (value, unit) =
        (block.plan.value.as_ref().map_or(0.0, |signal| signal.value(now_ns, random)), units::of(&block.plan));
    for (name, unit_name) in MEASURED {
        if block.get(name).is_empty() {
            continue;
        }
        let (value, unit) = match name {
            "MASS_FLOW" if let Some(flow) = units::convert(value, unit, units::code("m³/h")) => {
                (flow * DENSITY, units::code("t/h"))
            }
            _ => (value, unit),
        };
        let value = units::convert(value, unit, block.number(unit_name)).unwrap_or(value);
        block.set_analog(name, if is_broken { (block.float(name), SENSOR_FAILURE) } else { (value, GOOD) });
    }
    block.set_analog("SECONDARY_VALUE_2", (0.0, NOT_CONNECTED));
}

/// The value that a CHANNEL names, and its unit. The physical block is the first of `blocks`.
pub(super) fn channel(blocks: &[Block], channel: &[u8]) -> Option<(Analog, u16)> {
    let &[number, index] = channel else { return None };
    let transducer = blocks.get(usize::from(number)).filter(|block| block.plan.kind.measures())?;
    let name = transducer.parameter(index.into()).filter(|parameter| parameter.is_process_value())?.name;
    let (_, unit_name) = MEASURED.iter().find(|(known, _)| *known == name)?;
    Some((transducer.analog(name), transducer.number(unit_name)))
}

/// Runs a function block for so many seconds.
pub(super) fn execute(block: &mut Block, others: &[Block], seconds: f64) {
    let (input, unit) = channel(others, block.get("CHANNEL")).unwrap_or(((0.0, NOT_CONNECTED), units::PERCENT));
    let result = if block.plan.kind == BlockType::Tot { "TOTAL" } else { "OUT" };
    match (block.mode(), block.plan.kind) {
        (OUT_OF_SERVICE, _) => {
            [result, "READBACK"]
                .into_iter()
                .for_each(|name| block.set_analog(name, (block.float(name), NOT_IN_SERVICE)));
        }
        (_, BlockType::Ao) => position_valve(block, seconds),
        (MANUAL, _) => {}
        (_, BlockType::Tot) => count(block, input, unit, seconds),
        _ => scale_input(block, block.simulated().unwrap_or(input), seconds),
    }
}

/// A good status gains the alarm of the limit that the value is past.
fn with_alarms(block: &Block, (value, status): Analog) -> Analog {
    let status = match () {
        () if status != GOOD => status,
        () if value >= block.float("HI_HI_LIM") => 0x8E,
        () if value <= block.float("LO_LO_LIM") => 0x8D,
        () if value >= block.float("HI_LIM") => 0x8A,
        () if value <= block.float("LO_LIM") => 0x89,
        () => GOOD,
    };
    (value, status)
}

fn scale_input(block: &mut Block, (value, status): Analog, seconds: f64) {
    let ((zero, span), (out_zero, out_span)) = (block.scale("PV_SCALE"), block.scale("OUT_SCALE"));
    let (scaled, filter_time) = (out_zero + (value - zero) / span * out_span, block.float("PV_FTIME"));
    let out = match block.number("FSAFE_TYPE") {
        _ if status >= UNCERTAIN => {
            let last = block.level.filter(|last| filter_time > 0.0 && last.is_finite());
            let filtered = last.map_or(scaled, |last| scaled + (last - scaled) * libm::exp(-seconds / filter_time));
            block.level = Some(filtered);
            with_alarms(block, (filtered, status))
        }
        0 => (block.float("FSAFE_VALUE"), SUBSTITUTE),
        1 => (block.float("OUT"), LAST_USABLE_VALUE),
        _ => (scaled, status),
    };
    block.set_analog("OUT", out);
}

fn count(block: &mut Block, (flow, status): Analog, flow_unit: u16, seconds: f64) {
    let flow = match block.number("MODE_TOT") {
        _ if status < UNCERTAIN => 0.0,
        0 => flow,
        1 => flow.max(0.0),
        2 => flow.min(0.0),
        _ => 0.0,
    };
    let total = match block.number("SET_TOT") {
        1 => 0.0,
        2 => block.float("PRESET_TOT"),
        _ => block.level.unwrap_or(0.0) + units::per_second(flow, flow_unit, block.number("UNIT_TOT")) * seconds,
    };
    block.level = Some(total);
    block.set_analog("TOTAL", with_alarms(block, (total, status.max(UNCERTAIN))));
}

fn position_valve(block: &mut Block, seconds: f64) {
    let ((zero, span), (out_zero, out_span)) = (block.scale("PV_SCALE"), block.scale("OUT_SCALE"));
    let ((setpoint, status), position) = (block.analog("SP"), block.level.unwrap_or(0.0));
    let is_usable = status >= UNCERTAIN && status & 0xFC != INITIATE_FAIL_SAFE && !setpoint.is_nan();
    block.bad_for = if is_usable { 0.0 } else { block.bad_for + seconds };
    let last_target = (block.float("OUT") - out_zero) / out_span;
    let target = match block.number("FSAFE_TYPE") {
        _ if block.mode() == MANUAL => last_target,
        _ if is_usable => (setpoint - zero) / span,
        _ if block.bad_for < block.float("FSAFE_TIME") => last_target,
        0 => (block.float("FSAFE_VALUE") - zero) / span,
        1 => last_target,
        _ => 0.0,
    };
    let (target, reach) = (target.clamp(0.0, 1.0), VALVE_SPEED * seconds);
    let position = *block.level.insert(position + (target - position).clamp(-reach, reach));
    let readback = block.simulated().unwrap_or((zero + position * span, GOOD));
    block.set_analog("OUT", (out_zero + target * out_span, GOOD));
    block.set_analog("READBACK", readback);
    block.set_analog("RCAS_OUT", (setpoint, status));
    block.set_floats("SETP_DEVIATION", &[(target - position) * 100.0]);
    // Closed, open, or between.
    block.set(
        "POS_D",
        &[
            if position <= 0.0 {
                1
            } else if position >= 1.0 {
                2
            } else {
                3
            },
            GOOD,
        ],
    );
}
