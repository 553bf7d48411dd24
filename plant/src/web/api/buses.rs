//! Buses, their findings, and the state of the service itself.

use std::sync::atomic::Ordering::Relaxed;

use axum::extract::Path;
use pbscope_decode::analysis::Severity;
use pbscope_decode::text::Text;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Json, array};
use crate::bus::{COUNTERS, StationView, View, counts};
use crate::findings::Findings;
use crate::log::Health;
use crate::time::Moment;
use crate::web::guard::Visit;
use crate::web::refusal::{Answer, Query, Refusal};

fn station(StationView { station, name, cycle_ms }: &StationView) -> Value {
    json!({
        "address": station.address,
        "name": name,
        "role": station.role.code(),
        "state": station.state.code(),
        "ident": station.ident,
        "inputs": station.inputs,
        "outputs": station.outputs,
        "cycle_ms": cycle_ms,
        "counters": COUNTERS.into_iter().zip(counts(&station.counters)).collect::<Value>(),
    })
}

/// How a bus is now: its worst severity, or `None` if it is seen to be in order, and one sentence.
pub(in crate::web) fn verdict(view: &View, findings: &Findings) -> (Option<Severity>, Text) {
    let faulty = view.stations.iter().filter(|own| own.station.state.is_fault()).count();
    if let Some(problem) = &view.problem {
        (Some(Severity::Error), problem.clone())
    } else if let Some(first) = view.first_cause(findings) {
        (Some(first.cause.severity), first.cause.verdict())
    } else if faulty > 0 {
        (Some(Severity::Error), Text::new("page-faulty").with("count", faulty))
    } else if view.stations.is_empty() {
        (Some(Severity::Info), Text::new("page-no-stations"))
    } else {
        (None, Text::new("page-healthy").with("count", view.stations.len()))
    }
}

fn bus(visit: &Visit, view: &View) -> Value {
    json!({
        "name": view.name,
        "server": view.server,
        "connected": view.is_connected,
        "problem": view.problem.as_ref().map(|problem| visit.words.say(problem)),
        "since": view.since.map(Moment::iso),
        "baud": view.baud.map(pbscope_decode::time::Baud::get),
        "frames": view.frames,
        "damaged": view.damaged,
        "load": view.load,
        "open_findings": visit.plant.findings.list(Some(&view.name)).iter().filter(|finding| finding.is_open()).count(),
        "verdict": visit.words.say(&verdict(view, &visit.plant.findings).1),
        "causes": view.causes_json(&visit.plant.findings, visit.words),
        "stations": view.stations.iter().map(station).collect::<Value>(),
    })
}

pub(in crate::web) fn view(visit: &Visit, name: &str) -> Answer<View> {
    visit.plant.buses.lock().get(name).cloned().ok_or_else(|| Refusal::unknown(name))
}

pub(in crate::web) async fn list(visit: Visit) -> Json {
    let views = visit.plant.buses.lock().clone();
    array(views.values().map(|view| bus(&visit, view)))
}

pub(in crate::web) async fn one(visit: Visit, Path(name): Path<String>) -> Answer<Json> {
    Ok(bus(&visit, &view(&visit, &name)?).into())
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::web) struct Choice {
    bus: Option<String>,
}

pub(in crate::web) async fn findings(visit: Visit, Query(choice): Query<Choice>) -> Json {
    array(visit.plant.findings.list(choice.bus.as_deref()).iter().map(|finding| finding.to_json(visit.words)))
}

pub(in crate::web) async fn acknowledge(visit: Visit, Path(id): Path<String>) -> Answer<Json> {
    let finding =
        visit.plant.findings.acknowledge(&id, &visit.name, Moment::now()).ok_or_else(|| Refusal::unknown(&id))?;
    // If the spool is full, the acknowledgement waits in memory.
    let _ = tokio::task::block_in_place(|| crate::history::spool_now(&visit.plant));
    visit.did("log-acknowledged", &id);
    Ok(finding.to_json(visit.words).into())
}

/// Acknowledges all findings that follow from a cause.
pub(in crate::web) async fn acknowledge_cause(visit: Visit, Path((name, id)): Path<(String, String)>) -> Answer<Json> {
    let view = view(&visit, &name)?;
    let cause = view.causes.iter().find(|cause| cause.id() == id).ok_or_else(|| Refusal::unknown(&id))?;
    let now = Moment::now();
    for finding in &cause.findings {
        visit.plant.findings.acknowledge(finding, &visit.name, now);
    }
    // If the spool is full, the acknowledgements wait in memory.
    let _ = tokio::task::block_in_place(|| crate::history::spool_now(&visit.plant));
    visit.did("log-acknowledged", &format!("{name}.{id}"));
    Ok(cause.to_json(&visit.plant.findings, visit.words).into())
}

pub(in crate::web) async fn status(visit: Visit) -> Json {
    let (plant, history) = (&visit.plant, &visit.plant.history);
    let health = |part: &Health| {
        let state = part.get();
        json!({ "works": state.as_ref().map(Result::is_ok), "problem": state.and_then(Result::err).map(|cause| visit.words.say(&cause)) })
    };
    Json::from(json!({
        "name": &*plant.config.name,
        "version": env!("CARGO_PKG_VERSION"),
        "database": health(&history.database_health),
        "spool": health(&history.spool_health),
        "broker": plant.config.mqtt.as_ref().map(|_| health(&plant.mqtt_health)),
        "waiting_bytes": history.waiting_bytes.load(Relaxed),
        "stored_rows": history.stored_rows.load(Relaxed),
        "dropped_rows": history.dropped_rows.load(Relaxed),
    }))
}
