//! The elements that the extensions add, and the attributes that they add to `<pbdata>`.

use std::str::FromStr;

use chrono::{DateTime, FixedOffset, SecondsFormat};
use pbscope_decode::files::{Selection, Trigger, parse_time};
use pbscope_decode::time::Baud;

use super::{Attributes, Features, Message, Reason, Violation, attribute, attributes, harmless};
use crate::BusStatus;
use crate::client::Event;
use crate::recorder::StoredRecording;

/// An element of an extension. None holds another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    Alive,
    Close,
    Login,
    Clock,
    Lost,
    Bus,
    Armed,
    List,
    File,
    Listed,
    Load,
}

impl Tag {
    const ALL: [(Self, &str, Features); 11] = [
        (Self::Alive, "pbalive", Features::ALIVE),
        (Self::Close, "pbclose", Features::REASON),
        (Self::Login, "pblogin", Features::LOGIN),
        (Self::Clock, "pbclock", Features::MARKS),
        (Self::Lost, "pblost", Features::MARKS),
        (Self::Bus, "pbbus", Features::MARKS),
        (Self::Armed, "pbarmed", Features::TRIGGER),
        (Self::List, "pblist", Features::FILES),
        (Self::File, "pbfile", Features::FILES),
        (Self::Listed, "pblisted", Features::FILES),
        (Self::Load, "pbload", Features::FILES),
    ];

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|(_, known, _)| *known == name).map(|(tag, ..)| tag)
    }

    pub(super) fn name(self) -> &'static str {
        Self::ALL.get(self as usize).map_or("", |(_, name, _)| name)
    }

    /// Whether two peers that share these extensions may send it.
    pub(crate) fn is_in(self, shared: Features) -> bool {
        Self::ALL.get(self as usize).is_some_and(|(.., feature)| shared.has(*feature))
    }

    /// The element with those of these attributes that have a value.
    pub(crate) fn with<const N: usize>(self, pairs: [(&str, &str); N]) -> Message {
        Message::Extension(self, stated(pairs))
    }
}

fn stated<const N: usize>(pairs: [(&str, &str); N]) -> Attributes {
    attributes(pairs).into_iter().filter(|(_, value)| !value.is_empty()).collect()
}

pub(crate) fn parsed<T: FromStr>(attributes: &Attributes, name: &str) -> Result<Option<T>, Violation> {
    attribute(attributes, name).map(|text| text.parse().map_err(|_| Violation::bad_value(name, text))).transpose()
}

fn text_of(attributes: &Attributes, name: &str) -> String {
    harmless(attribute(attributes, name).unwrap_or_default())
}

fn or_empty(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

fn date(time: DateTime<FixedOffset>) -> String {
    time.to_rfc3339_opts(SecondsFormat::Micros, false)
}

pub(crate) fn write_reason(reason: &Reason) -> Message {
    Tag::Close.with([("reason", reason.code()), ("detail", &harmless(reason.detail()))])
}

pub(crate) fn read_reason(attributes: &Attributes) -> Reason {
    Reason::from_code(attribute(attributes, "reason").unwrap_or_default(), &text_of(attributes, "detail"))
}

/// The part of a selection that peers with these extensions can speak of.
pub(crate) fn write_selection(selection: &Selection, shared: Features) -> Attributes {
    let mut all = stated([("filter", if shared.has(Features::FILTER) { &selection.filter } else { "" })]);
    if let Some(Trigger { condition, before, after, rearm, .. }) =
        selection.trigger.as_ref().filter(|_| shared.has(Features::TRIGGER))
    {
        let [before, after, rearm] = [*before, *after, u64::from(*rearm)].map(|number| number.to_string());
        all.extend(attributes([("trigger", condition), ("before", &before), ("after", &after), ("rearm", &rearm)]));
    }
    all
}

pub(crate) fn read_selection(attributes: &Attributes, shared: Features) -> Result<Selection, Violation> {
    let mut trigger = attribute(attributes, "trigger").filter(|_| shared.has(Features::TRIGGER)).map(Trigger::new);
    if let Some(trigger) = &mut trigger {
        trigger.before = parsed(attributes, "before")?.unwrap_or(trigger.before);
        trigger.after = parsed(attributes, "after")?.unwrap_or(trigger.after);
        trigger.rearm = parsed::<u8>(attributes, "rearm")?.is_some_and(|rearm| rearm != 0);
    }
    Ok(Selection::new(
        attribute(attributes, "filter").filter(|_| shared.has(Features::FILTER)).unwrap_or_default(),
        trigger,
    ))
}

/// The element for an event between the frames of a data block.
pub(crate) fn write_mark(event: &Event) -> Option<Message> {
    Some(match event {
        Event::Clock { baud, time } => {
            Tag::Clock.with([("time", &date(*time)), ("baudrate", &or_empty(baud.map(Baud::get)))])
        }
        Event::Dropped(count) => Tag::Lost.with([("count", &count.to_string())]),
        Event::Bus(status) => Tag::Bus.with([("state", status.code()), ("detail", &harmless(status.detail()))]),
        Event::Armed(seen) => Tag::Armed.with([("seen", &seen.to_string())]),
        _ => return None,
    })
}

/// `None` for a state of the bus that a later release has added.
pub(crate) fn read_mark(tag: Tag, attributes: &Attributes) -> Result<Option<Event>, Violation> {
    Ok(match tag {
        Tag::Clock => {
            let text = attribute(attributes, "time").unwrap_or_default();
            let time = parse_time(text).ok_or_else(|| Violation::bad_value("time", text))?;
            Some(Event::Clock { baud: parsed(attributes, "baudrate")?, time })
        }
        Tag::Lost => parsed(attributes, "count")?.map(Event::Dropped),
        Tag::Bus => BusStatus::from_code(&text_of(attributes, "state"), text_of(attributes, "detail")).map(Event::Bus),
        Tag::Armed => Some(Event::Armed(parsed(attributes, "seen")?.unwrap_or(0))),
        _ => return Err(tag.with([]).out_of_order()),
    })
}

pub(crate) fn write_file(file: &StoredRecording) -> Message {
    Tag::File.with([
        ("name", &file.name),
        ("size", &file.bytes.to_string()),
        ("frames", &or_empty(file.frames)),
        ("start", &or_empty(file.start.map(date))),
        ("end", &or_empty(file.end.map(date))),
        ("trigger", &harmless(&file.trigger)),
        ("growing", if file.growing { "1" } else { "" }),
    ])
}

pub(crate) fn read_file(attributes: &Attributes) -> Result<StoredRecording, Violation> {
    let name = attribute(attributes, "name").unwrap_or_default();
    // It becomes the name of a file on this side.
    if !StoredRecording::is_plain_name(name) {
        return Err(Violation::bad_value("name", name));
    }
    Ok(StoredRecording {
        name: name.to_owned(),
        bytes: parsed(attributes, "size")?.unwrap_or(0),
        frames: parsed(attributes, "frames")?,
        start: attribute(attributes, "start").and_then(parse_time),
        end: attribute(attributes, "end").and_then(parse_time),
        trigger: text_of(attributes, "trigger"),
        growing: attribute(attributes, "growing") == Some("1"),
    })
}
