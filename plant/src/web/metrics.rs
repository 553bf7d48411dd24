//! `/metrics`, in the text format of Prometheus. A name cannot hold a character that a label would have to escape.

use std::fmt::Write;
use std::sync::atomic::Ordering::Relaxed;

use axum::http::header;
use axum::response::IntoResponse;

use super::guard::Visit;
use crate::bus::{COUNTERS, StationView, counts};
use crate::log::Health;

struct Metrics(String);

impl Metrics {
    /// Each sample has its labels, without the braces.
    fn add(&mut self, name: &str, help: &str, samples: impl IntoIterator<Item = (String, f64)>) {
        let kind = if name.ends_with("_total") { "counter" } else { "gauge" };
        let _ = writeln!(self.0, "# HELP pbscope_{name} {help}\n# TYPE pbscope_{name} {kind}");
        for (labels, value) in samples {
            let labels = if labels.is_empty() { labels } else { format!("{{{labels}}}") };
            let _ = writeln!(self.0, "pbscope_{name}{labels} {value}");
        }
    }
}

pub(super) async fn all(visit: Visit) -> impl IntoResponse {
    let (plant, history, mut out) = (&visit.plant, &visit.plant.history, Metrics(String::new()));
    let (lone, works) =
        (|value: f64| Some((String::new(), value)), |part: &Health| f64::from(part.get() == Some(Ok(()))));
    out.add("database_up", "Whether the database takes rows.", lone(works(&history.database_health)));
    out.add(
        "broker_up",
        "Whether the MQTT broker is connected.",
        plant.config.mqtt.as_ref().and(lone(works(&plant.mqtt_health))),
    );
    out.add(
        "spool_bytes",
        "What waits on the disk for the database.",
        lone(history.waiting_bytes.load(Relaxed) as f64),
    );
    out.add("stored_rows_total", "Rows written to the database.", lone(history.stored_rows.load(Relaxed) as f64));
    out.add(
        "dropped_rows_total",
        "Rows for which the spool had no room.",
        lone(history.dropped_rows.load(Relaxed) as f64),
    );
    let views: Vec<_> =
        plant.buses.lock().values().map(|view| (format!("bus=\"{}\"", view.name), view.clone())).collect();
    let buses = || views.iter().map(|(labels, view)| (labels.clone(), view));
    out.add("bus_up", "Whether frames arrive.", buses().map(|(labels, view)| (labels, view.problem.is_none().into())));
    out.add("bus_frames_total", "Frames since connecting.", buses().map(|(labels, view)| (labels, view.frames as f64)));
    out.add(
        "bus_damaged_frames_total",
        "Damaged frames since connecting.",
        buses().map(|(labels, view)| (labels, view.damaged as f64)),
    );
    out.add(
        "bus_load_ratio",
        "The share of time in which a frame is on the wire.",
        buses().filter_map(|(labels, view)| Some((labels, view.load? / 100.0))),
    );
    let open = |bus: &str| plant.findings.list(Some(bus)).iter().filter(|finding| finding.is_open()).count() as f64;
    out.add(
        "bus_open_findings",
        "Warnings and errors that nobody has acknowledged.",
        buses().map(|(labels, view)| (labels, open(&view.name))),
    );
    let heard = buses().filter(|(_, view)| view.problem.is_none());
    let stations: Vec<(String, &StationView)> = heard
        .flat_map(|(labels, view)| {
            view.stations.iter().map(move |own| (format!("{labels},station=\"{}\"", own.station.address), own))
        })
        .collect();
    let stations = || stations.iter().cloned();
    out.add(
        "station_up",
        "Whether it answers and has accepted its set-up.",
        stations().map(|(labels, view)| (labels, (!view.station.state.is_fault()).into())),
    );
    out.add(
        "station_cycle_seconds",
        "Its cycle, or a master's token rotation.",
        stations().filter_map(|(labels, view)| Some((labels, view.cycle_ms? / 1e3))),
    );
    for (at, name) in COUNTERS.iter().enumerate() {
        let count =
            |(labels, view): (String, &StationView)| Some((labels, *counts(&view.station.counters).get(at)? as f64));
        out.add(&format!("station_{name}_total"), "Since connecting.", stations().filter_map(count));
    }
    let tags = plant.tags.list(|info| !crate::bus::is_built_in(info.parts()[2]) && info.parts()[1] != "bus");
    let value = |tag: &crate::tags::Tag| {
        let [bus, station, name] = tag.info.parts();
        Some((format!("bus=\"{bus}\",station=\"{station}\",tag=\"{name}\""), tag.reading.value?))
    };
    out.add("tag_value", "A process value, unless it is bad.", tags.iter().filter_map(value));
    ([(header::CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")], out.0)
}
