//! One bus: its causes with their findings, its stations and its live list.

use axum::extract::Path;
use maud::{Markup, html};
use pbscope_decode::analysis::Severity;
use pbscope_decode::text::Text;

use super::{Page, action, badge, look_of_severity, look_of_state, overview, page, table, time};
use crate::accounts::Role;
use crate::bus::{CauseView, StationView, View};
use crate::findings::Entry;
use crate::web::api::buses;
use crate::web::guard::Visit;
use crate::web::refusal::Answer;

const SHOWN_FINDINGS: usize = 100;

fn finding(visit: &Visit, view: &View, entry: &Entry) -> Markup {
    let (record, (summary, advice), (class, symbol)) =
        (&entry.record, entry.worded(visit.words), look_of_severity(entry.severity()));
    let name = view
        .stations
        .iter()
        .find(|own| Some(own.station.address) == record.station)
        .and_then(|own| own.name.as_deref());
    html! {
        article.finding.(class).seen[record.acknowledged.is_some()] {
            h3 {
                (symbol) " " (visit.words.say(&entry.title()))
                @if let Some(address) = record.station { " · " (address) " " (name.unwrap_or_default()) }
                span.muted { " " (visit.words.count(record.count)) "×" }
            }
            p { (summary) }
            p.muted { (advice) }
            div.foot {
                span.muted {
                    (time(record.first))
                    @if record.count > 1 { " – " (time(record.last)) }
                    @if !entry.is_current { " · " (visit.say("page-earlier")) }
                }
                @if let Some((user, at)) = &record.acknowledged {
                    span { "✓ " (visit.words.say(&Text::new("page-acknowledged").with("user", &**user).with("time", at.local("%F %T")))) }
                } @else if visit.may(Role::User) && entry.severity() > Severity::Info {
                    (action(visit, "POST", &format!("/api/findings/{}/acknowledge", record.id), "page-acknowledge", None))
                }
            }
        }
    }
}

/// `entries` are all findings of the bus.
fn cause(visit: &Visit, view: &View, own: &CauseView, entries: &[Entry]) -> Markup {
    let words = visit.words;
    let cause = &own.cause;
    let (class, symbol) = look_of_severity(cause.severity);
    let is_open = own.is_open(&visit.plant.findings);
    let findings = entries.iter().filter(|entry| own.findings.contains(&entry.record.id));
    let route = format!("/api/buses/{}/causes/{}/acknowledge", view.name, own.id());
    html! {
        article.cause.(class).seen[!is_open && !cause.is_standing] data-cause=(own.id()) {
            h3 { (symbol) " " (words.say(&cause.headline)) }
            p.muted {
                (words.say(&cause.code.label())) " · " (words.say(&cause.certainty.label())) " · " (time(own.first))
                @if !cause.is_standing { " · " (visit.say("cause-over")) }
            }
            p { (words.say(&cause.evidence_text())) }
            ol { @for step in &cause.steps { li { (words.say(step)) } } }
            @if let Some(doubt) = cause.doubt() { p.muted { (words.say(&doubt)) } }
            div.foot {
                @if !is_open {
                    span { "✓ " (visit.say("page-cause-acknowledged")) }
                } @else if visit.may(Role::User) {
                    (action(visit, "POST", &route, "page-acknowledge-cause", None))
                }
            }
            details data-fold=(own.id()) {
                summary { (words.say(&Text::new("cause-findings").with("count", own.findings.len()))) }
                @for entry in findings.take(SHOWN_FINDINGS) { (finding(visit, view, entry)) }
            }
        }
    }
}

fn station(visit: &Visit, bus: &str, StationView { station, name, cycle_ms }: &StationView) -> Markup {
    html! {
        tr {
            td.number { (station.address) }
            td { a href={ "/tags?text=" (bus) "/" (station.address) "/" } { (name.clone().unwrap_or_else(|| visit.words.say(&station.role.label()))) } }
            td { (badge(look_of_state(station.state), &visit.words.say(&station.state.label()))) }
            td.number { @if let Some(ms) = cycle_ms { (visit.words.decimal(*ms, 1)) } @else { "–" } }
            @for count in [station.counters.lost, station.counters.retries] { td.number.muted[count == 0] { (visit.words.count(count)) } }
        }
    }
}

pub(in crate::web) async fn bus(visit: Visit, Path(name): Path<String>) -> Answer<Page> {
    let view = buses::view(&visit, &name)?;
    let mut findings = visit.plant.findings.list(Some(&name));
    findings.sort_by_key(|finding| !finding.is_open());
    let causes = html! { @for own in &view.causes { (cause(&visit, &view, own, &findings)) } };
    findings.retain(|entry| view.causes.iter().all(|own| !own.findings.contains(&entry.record.id)));
    let title = if view.causes.is_empty() { "panel-findings" } else { "cause-others" };
    let rows = html! { @for own in &view.stations { (station(&visit, &name, own)) } };
    let content = html! {
        div #verdict data-live { (overview::verdict(&visit, &view)) }
        div #causes data-live { (causes) }
        div.columns {
            section #stations.stale[view.problem.is_some()] data-live {
                h2 { (visit.say("panel-stations")) }
                @if view.problem.is_some() && !view.stations.is_empty() { p { (visit.say("page-stale")) } }
                (table(&visit, &["#heading-address", "heading-name", "heading-state", "#heading-cycle", "#counter-lost", "#counter-retries"], rows))
                h2 { (visit.say("panel-live-list")) }
                div.cells.all {
                    @for address in 0..=126 {
                        @match view.stations.iter().find(|own| own.station.address == address) {
                            Some(own) => {
                                @let (class, symbol) = look_of_state(own.station.state);
                                a.(class) href={ "/tags?text=" (name) "/" (address) "/" } title=(visit.words.say(&own.station.state.label())) { (address) (symbol) }
                            },
                            None => span { (address) },
                        }
                    }
                }
            }
            section #findings data-live {
                h2 { (visit.say(title)) }
                @for entry in findings.iter().take(SHOWN_FINDINGS) { (finding(&visit, &view, entry)) }
                @if let Some(since) = view.since.filter(|_| !findings.is_empty() || !view.causes.is_empty()) {
                    p.muted { (visit.words.say(&Text::new("page-times-from").with("time", since.local("%F %T")))) }
                }
                @if findings.is_empty() && view.causes.is_empty() { p.muted { (visit.say("page-no-findings")) } }
                @if findings.len() > SHOWN_FINDINGS { p.muted { (visit.words.say(&Text::new("page-more").with("count", findings.len() - SHOWN_FINDINGS))) } }
            }
        }
    };
    Ok(page(&visit, "/", &name, content))
}
