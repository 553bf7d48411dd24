//! Statistics as `stats --format json` prints them. Programs rely on these keys.

use pbscope_decode::analysis::{Spread, Station, Statistics};
use pbscope_decode::files::{Description, Trigger};
use pbscope_decode::import::Report;
use pbscope_decode::protocol::Kind;
use pbscope_decode::protocol::fdl::Format;
use pbscope_decode::time::Baud;
use serde_json::{Map, Value, json};

pub(crate) fn report(statistics: &Statistics, description: &Description, import: Option<&Report>) -> Value {
    let (names, selection) = (&description.names, &description.selection);
    let baud = statistics.timebase().baud();
    let formats: Map<_, _> =
        Format::ALL.map(|format| (format.code().into(), statistics.of_format(format).into())).into_iter().collect();
    let intact = Kind::all().filter(|&kind| kind != Kind::Damaged && statistics.of_kind(kind) > 0);
    let kinds: Map<_, _> = intact.map(|kind| (kind.to_string(), statistics.of_kind(kind).into())).collect();
    let changes = statistics.timebase().changes();
    let changes =
        changes.map(|(bits, baud)| json!({ "time_ns": statistics.timebase().at(bits).ns(), "baud": baud.get() }));
    let station =
        |station: &Station| self::station(station, names.get(&station.address), statistics.timebase().knows_seconds());
    json!({
        "frames": statistics.frames(),
        "errors": statistics.damaged(),
        "retries": statistics.retries(),
        "gaps": statistics.gaps(),
        "dropped_frames": description.dropped_frames,
        "frames_left_out": description.leaves_frames_out(),
        "capture_filter": Some(&selection.filter).filter(|filter| !filter.is_empty()),
        "trigger": selection.trigger.as_ref().map(trigger),
        "estimated_times": statistics.has_estimated_times(),
        "baud": baud.map(Baud::get),
        "baud_changes": changes.collect::<Value>(),
        "duration_ns": statistics.duration().ns(),
        "load": statistics.load(),
        "cyclic_share": statistics.cyclic_share(),
        "cyclic_byte_share": statistics.cyclic_byte_share(),
        "bus_parameters": bus_parameters(statistics),
        "source": import.map(source),
        "formats": formats,
        "kinds": kinds,
        "stations": statistics.stations().map(station).collect::<Value>(),
        "addressed": statistics.addressed().map(station).collect::<Value>(),
    })
}

/// Those of the first master that announces them. Each is null if it is unknown.
fn bus_parameters(statistics: &Statistics) -> Value {
    let announced = statistics.announced_parameters().next();
    json!({
        "master": announced.map(|parameters| parameters.master),
        "slot_bits": announced.map(|parameters| parameters.slot_bits),
        "min_tsdr_bits": announced.map(|parameters| parameters.min_tsdr_bits),
        "max_tsdr_bits": announced.map(|parameters| parameters.max_tsdr_bits),
        "quiet_bits": announced.map(|parameters| parameters.quiet_bits),
        "setup_bits": announced.map(|parameters| parameters.setup_bits),
        "target_rotation_bits": announced.map(|parameters| parameters.target_rotation_bits),
        "gap_factor": announced.map(|parameters| parameters.gap_factor),
        "highest_address": statistics.highest_address(),
        "retries": announced.map(|parameters| parameters.retries),
    })
}

fn source(report: &Report) -> Value {
    json!({
        "format": report.format.code(),
        "channel": report.channel.as_ref().map(|channel| &channel.name),
        "inverted": report.inverted,
        "sample_rate": report.sample_rate,
        "skipped_lines": report.skipped,
    })
}

fn trigger(trigger: &Trigger) -> Value {
    json!({ "condition": trigger.condition, "before": trigger.before, "after": trigger.after, "rearm": trigger.rearm })
}

fn station(station: &Station, name: Option<&String>, timed: bool) -> Value {
    let spread = |times: Option<&Spread>, wanted: bool| {
        times.filter(|_| wanted).map(
            |times| json!({ "min": times.min(), "mean": times.mean(), "max": times.max(), "count": times.count() }),
        )
    };
    json!({
        "address": station.address,
        "name": name,
        "role": station.role.code(),
        "state": station.state.code(),
        "diagnosis_waiting": station.diagnosis_waiting,
        "unpolled": station.is_unpolled(),
        "ident": station.ident,
        "inputs": station.inputs,
        "outputs": station.outputs,
        "cycle_ns": spread(station.cycle(), timed),
        "rotation_ns": spread(station.rotation(), timed),
        "reply_ns": spread(station.reply_time(), timed),
        "cycle_bits": spread(station.cycle(), !timed),
        "rotation_bits": spread(station.rotation(), !timed),
        "reply_bits": spread(station.reply_time(), !timed),
        "counters": {
            "lost": station.counters.lost,
            "first_contacts": station.counters.first_contacts,
            "retries": station.counters.retries,
            "most_retries": station.counters.most_retries,
            "damaged_replies": station.counters.damaged_replies,
            "negative_replies": station.counters.negative_replies,
            "diagnoses": station.counters.diagnoses,
        },
    })
}
