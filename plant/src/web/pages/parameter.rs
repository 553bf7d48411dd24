//! One parameter, and the form that changes it.

use axum::extract::Path;
use maud::{Markup, html};
use pbscope_decode::protocol::pa;
use pbscope_decode::text::Text;

use super::device::{title, value, values};
use super::{Page, devices, page, requests, time};
use crate::accounts::Role;
use crate::devices::{Block, Element, Format, unsigned};
use crate::web::api::devices::find;
use crate::web::guard::Visit;
use crate::web::refusal::{Answer, Refusal};

fn input(visit: &Visit, block: &Block, element: &Element, bytes: Option<&[u8]>) -> Markup {
    let (shown, name) = (bytes.map(|bytes| element.text_in(visit.words, bytes)).unwrap_or_default(), &element.name);
    let modes = block.find("MODE_BLK").filter(|_| name == "TARGET_MODE");
    let permitted = modes.and_then(|modes| modes.data()?.get(1).copied()).filter(|modes| *modes != 0);
    let offered = element.choices.iter().filter(|(code, _)| permitted.is_none_or(|modes| code & u64::from(modes) != 0));
    let listed = offered.map(|(code, text)| (code.to_string(), visit.words.say(text)));
    let choices: Vec<_> = match element.format {
        Format::Unit => pa::units().map(|(code, symbol)| (code.to_string(), symbol.to_owned())).collect(),
        _ => listed.collect(),
    };
    let code = unsigned(bytes.unwrap_or_default());
    html! {
        @match element.format {
            Format::Enumerated | Format::Unit if !choices.is_empty() => select id=(name) data-element=(name) {
                @if choices.iter().all(|(code, _)| *code != shown) { option { (shown) } }
                @for (code, label) in &choices { option value=(code) selected[*code == shown] { (label) " (" (code) ")" } }
            },
            Format::BitEnumerated if !choices.is_empty() => div.bits {
                input type="hidden" data-element=(name) value=(if bytes.is_some() { &shown } else { "0" });
                @for (bits, label) in &element.choices { label { input type="checkbox" value=(bits) checked[code & bits == *bits]; " " (visit.words.say(label)) } }
            },
            Format::Password => input id=(name) type="password" data-element=(name) maxlength=(element.bytes.len()) autocomplete="new-password";,
            format => input id=(name) data-element=(name) value=(shown) maxlength=[(format == Format::Ascii).then(|| element.bytes.len())];,
        }
    }
}

fn field(visit: &Visit, block: &Block, element: &Element, bytes: Option<&[u8]>) -> Markup {
    let unit = block.unit_of(element);
    html! {
        div.field {
            label for=(element.name) { (element.label) @if !unit.is_empty() { " [" (unit) "]" } }
            (input(visit, block, element, bytes))
            small {
                @if let Some(help) = &element.help { (visit.words.say(help)) " " }
                @if let Some(range) = element.range() { (visit.words.say(&range)) " " }
                @if element.format == Format::Unsigned { @for (code, meaning) in &element.choices { (code) ": " (visit.words.say(meaning)) ". " } }
                @if let Some(default) = &element.default { (visit.say("heading-default")) ": " (value(visit, block, element, default)) }
            }
        }
    }
}

pub(in crate::web) async fn parameter(
    visit: Visit,
    Path((bus, address, block, name)): Path<(String, String, String, String)>,
) -> Answer<Page> {
    let (_, device) = find(&visit, &bus, &address)?;
    let block = device.block(&block).ok_or_else(|| Refusal::unknown(&block))?;
    let entry = block.find(&name).ok_or_else(|| Refusal::unknown(&name))?;
    let (path, parameter, title) =
        (format!("/devices/{bus}/{}", device.address), &entry.parameter, title(&bus, &device));
    let place = block
        .listed
        .place_of(entry.index)
        .map(|(slot, index)| Text::new("page-place").with("slot", slot).with("index", index));
    let content = html! {
        p.muted {
            a href={ (path) "?block=" (block.name) } { (title) " · " (visit.words.say(&block.label())) " " (block.name) }
            @if let Some(place) = place { " · " (visit.words.say(&place)) }
            @if visit.may(Role::Admin) && parameter.elements.iter().any(Element::is_number) {
                " · " a href={ "/admin/tags?name=" (bus) "/" (device.address) "/" (block.name) "_" (name) "&parameter=" (block.name) "/" (name) } { (visit.say("page-add-tag")) }
            }
        }
        @if let Some(help) = &parameter.help { p { (visit.words.say(help)) } }
        div #present.notice data-live {
            (values(&visit, block, &entry, |element| Some(element.of(entry.data()?))))
            @if let Some(problem) = entry.problem() { p { (visit.words.say(&problem)) } }
            @if let Some(record) = entry.record { p.muted { (visit.say("heading-read")) " " (time(record.time)) } }
            p { (devices::condition(&visit, &device)) }
        }
        @if !parameter.is_writable() {
            p.muted { (visit.say(if parameter.is_undescribed { "page-bytes-only" } else { "page-read-only" })) }
        } @else if !visit.may(Role::User) {
            p.muted { (visit.say("page-guest-cannot-write")) }
        } @else {
            form.fields data-method="POST" action={ "/api" (path) "/write" } method="post" autocomplete="off" data-done {
                input type="hidden" name="block" value=(block.name);
                input type="hidden" name="parameter" value=(name);
                @for element in parameter.elements.iter().filter(|element| element.is_writable) {
                    (field(&visit, block, element, entry.data().map(|data| element.of(data))))
                }
                button.primary { (visit.say("page-change")) }
                output {}
            }
            (requests::question(&visit, &title, "heading-new"))
        }
        (requests::listed(&visit, false, |request| (&request.bus, request.address, &request.block, &request.parameter) == (&bus, device.address, &block.name, &name)))
    };
    Ok(page(&visit, "/devices", &parameter.label, content))
}
