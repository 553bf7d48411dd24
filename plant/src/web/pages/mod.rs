//! The pages. maud escapes every value. `plant.js` renews the parts marked `data-live`, and sends the forms to the API.

mod account;
mod admin;
mod bus;
mod definitions;
mod device;
mod devices;
mod overview;
mod parameter;
mod requests;
mod tags;
mod trend;

use axum::response::Html;
use maud::{DOCTYPE, Markup, html};
use pbscope_decode::analysis::{Severity, State};
use pbscope_decode::text::Text;

pub(super) use account::{account, login, login_form, users};
pub(super) use admin::{clients, limits, log};
pub(super) use bus::bus;
pub(super) use definitions::definitions;
pub(super) use device::device;
pub(super) use devices::devices;
pub(super) use overview::overview;
pub(super) use parameter::parameter;
pub(super) use requests::audit;
pub(super) use tags::{tag, tags};

use super::guard::Visit;
use crate::accounts::Role;
use crate::time::Moment;

pub(super) type Page = Html<String>;

const SECTIONS: [(&str, &str, Role); 8] = [
    ("/", "page-buses", Role::Guest),
    ("/tags", "page-tags", Role::Guest),
    ("/devices", "page-devices", Role::Guest),
    ("/admin/tags", "page-definitions", Role::Admin),
    ("/admin/users", "page-users", Role::Admin),
    ("/admin/limits", "page-limits", Role::Admin),
    ("/admin/clients", "page-clients", Role::Admin),
    ("/admin/log", "page-log", Role::Admin),
];

/// `section` is the address of the entry in the menu that it belongs to.
fn page(visit: &Visit, section: &str, title: &str, content: Markup) -> Page {
    let markup = html! {
        (DOCTYPE)
        html lang=(visit.words.language().code()) {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta name="csrf-token" content=[visit.session.as_ref().map(|(_, csrf)| csrf)];
                title { (title) " · pbscope" }
                link rel="icon" href="/icon.svg";
                link rel="stylesheet" href="/plant.css";
                script src="/plant.js" defer {}
            }
            body {
                header {
                    a.brand href="/" { img src="/icon.svg" alt=""; "pbscope " span.muted { (&*visit.plant.config.name) } }
                    nav {
                        @for (path, id, role) in SECTIONS {
                            @if visit.may(role) { a href=(path) aria-current=[(path == section).then_some("page")] { (visit.say(id)) } }
                        }
                    }
                    @if visit.session.is_some() {
                        div.user {
                            a href="/account" { (visit.name) }
                            (action(visit, "POST", "/api/logout", "page-log-out", None))
                        }
                    }
                }
                p #offline.notice.error hidden { "✖ " (visit.say("page-offline")) }
                main { h1 { (title) } (content) }
            }
        }
    };
    Html(markup.into_string())
}

pub(super) fn refusal(visit: &Visit, cause: &Text) -> Page {
    page(visit, "", &visit.say("page-refused"), html! { p.notice.error { (visit.words.say(cause)) } })
}

/// A button that calls the API, after a question if there is one.
fn action(visit: &Visit, method: &str, path: &str, label: &str, question: Option<Text>) -> Markup {
    html! {
        form.action data-method=(method) action=(path) method="post" data-confirm=[question.map(|text| visit.words.say(&text))] {
            button { (visit.say(label)) }
            output {}
        }
    }
}

fn table(visit: &Visit, headings: &[&str], rows: Markup) -> Markup {
    html! {
        div.wide { table {
            thead { tr { @for heading in headings {
                // A number sign marks a column of numbers.
                @let id = heading.trim_start_matches('#');
                th.number[id != *heading] { @if !id.is_empty() { (visit.say(id)) } }
            } } }
            tbody { (rows) }
        } }
    }
}

fn time(moment: Moment) -> Markup {
    html! { time datetime=(moment.iso()) title=(moment.local("%F %T%.3f %:z")) { (moment.local("%F %T")) } }
}

/// The class and the symbol, so that nothing is told by colour alone.
fn look_of_state(state: State) -> (&'static str, &'static str) {
    let class = match state {
        State::InRing => "info",
        State::DataExchange => "good",
        _ if state.is_fault() => "error",
        _ => "plain",
    };
    (class, state.symbol())
}

fn look_of_severity(severity: Severity) -> (&'static str, &'static str) {
    (
        severity.code(),
        if severity == Severity::Error {
            "✖"
        } else if severity == Severity::Warning {
            "⚠"
        } else {
            "ℹ"
        },
    )
}

fn badge((class, symbol): (&str, &str), text: &str) -> Markup {
    html! { span.badge.(class) { (symbol) "\u{a0}" (text) } }
}
