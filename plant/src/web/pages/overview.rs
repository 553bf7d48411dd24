//! All buses at a glance, and the state of the service.

use std::sync::atomic::Ordering::Relaxed;

use maud::{Markup, html};
use pbscope_decode::analysis::Severity;
use pbscope_decode::text::{Arg, Text};

use super::devices::state_of_master;
use super::{Page, badge, look_of_severity, look_of_state, page};
use crate::bus::View;
use crate::log::Health;
use crate::web::api::buses;
use crate::web::guard::Visit;

/// How the bus is now, and its figures.
pub(super) fn verdict(visit: &Visit, view: &View) -> Markup {
    let words = visit.words;
    let (severity, text) = buses::verdict(view, &visit.plant.findings);
    let look = match severity {
        None => ("good", "●"),
        Some(Severity::Info) => ("plain", "□"),
        Some(severity) => look_of_severity(severity),
    };
    html! {
        p.verdict { (badge(look, &words.say(&text))) }
        p.muted {
            (view.server)
            @if let Some(baud) = view.baud { " · " (words.baud(baud)) }
            @if let Some(load) = view.load { " · " (words.say(&Text::new("page-load").with("load", Arg::Share(load / 100.0)))) }
            " · " (words.say(&Text::new("page-frames").with("count", view.frames).with("damaged", view.damaged)))
        }
    }
}

fn card(visit: &Visit, view: &View) -> Markup {
    let open: Vec<_> =
        visit.plant.findings.list(Some(&view.name)).into_iter().filter(|finding| finding.is_open()).collect();
    let worst = open.iter().map(|finding| finding.severity()).max().unwrap_or(Severity::Info);
    html! {
        a.card href={ "/buses/" (view.name) } {
            h2 { (view.name) }
            (verdict(visit, view))
            div.cells.stale[view.problem.is_some()] {
                @for own in &view.stations {
                    @let (class, symbol) = look_of_state(own.station.state);
                    span.(class) title={ (own.name.as_deref().unwrap_or_default()) " " (visit.words.say(&own.station.state.label())) } { (own.station.address) (symbol) }
                }
            }
            @if let Some(line) = visit.plant.devices.lines.get(&view.name) { p { (state_of_master(visit, &line.progress().0)) } }
            @if !open.is_empty() {
                p { (badge(look_of_severity(worst), &visit.words.say(&Text::new("page-open").with("count", open.len())))) }
            }
        }
    }
}

fn part(visit: &Visit, title: &str, health: &Health, detail: &str) -> Markup {
    html! {
        dt { (visit.say(title)) }
        dd {
            @match health.get() {
                Some(Ok(())) => (badge(("good", "●"), detail)),
                Some(Err(cause)) => (badge(("error", "✖"), &visit.words.say(&cause))),
                None => (badge(("plain", "□"), detail)),
            }
        }
    }
}

pub(in crate::web) async fn overview(visit: Visit) -> Page {
    let (plant, history, words) = (&visit.plant, &visit.plant.history, visit.words);
    let (views, dropped) = (plant.buses.lock().clone(), history.dropped_rows.load(Relaxed));
    let stored =
        Text::new("page-stored").with("kind", history.database.kind()).with("count", history.stored_rows.load(Relaxed));
    let waiting = Text::new("page-waiting").with("size", Arg::Size(history.waiting_bytes.load(Relaxed)));
    let opcua_clients = plant.clients.list().iter().filter(|client| client.user().is_none()).count();
    let content = html! {
        div #buses.cards data-live {
            @for view in views.values() { (card(&visit, view)) }
            @for line in plant.devices.lines.values().filter(|line| !views.contains_key(&line.bus)) {
                a.card href="/devices" { h2 { (line.bus) } p.verdict { (state_of_master(&visit, &line.progress().0)) } }
            }
            @if plant.config.buses.is_empty() { p.muted { (visit.say("page-no-buses")) } }
        }
        h2 { (visit.say("page-service")) }
        dl #service data-live {
            (part(&visit, "part-database", &history.database_health, &words.say(&stored)))
            (part(&visit, "part-spool", &history.spool_health, &words.say(&waiting)))
            @if dropped > 0 { dt {} dd { (badge(("warning", "⚠"), &words.say(&Text::new("page-dropped").with("count", dropped)))) } }
            @if let Some(mqtt) = &plant.config.mqtt { (part(&visit, "part-broker", &plant.mqtt_health, &mqtt.broker.to_string())) }
            @if plant.config.opcua.enabled {
                dt { "OPC UA" }
                dd { (words.say(&Text::new("page-opcua-clients").with("count", opcua_clients))) }
            }
        }
    };
    page(&visit, "/", &visit.say("page-buses"), content)
}
