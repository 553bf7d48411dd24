//! Reads and writes the `.rcd` file. Other writers' element names are not known, so reading goes by likeness.

use std::path::Path;

use chrono::SecondsFormat;

use super::xml::{Element, plain_name};
use super::{Description, FileError, Server, decode_text, parse_time};
use crate::protocol::FrameNo;
use crate::protocol::fdl::BROADCAST;
use crate::text::Text;
use crate::time::{Baud, Timebase};

const FORMAT_VERSION: u64 = 1;

/// An `.rcd` file as read.
pub(super) struct Rcd {
    pub(super) description: Description,
    pub(super) frames: Option<u64>,
    /// The last part of the data file's name.
    pub(super) data_name: Option<String>,
    pub(super) notices: Vec<Text>,
    /// Writing it back would lose something.
    pub(super) lossy: bool,
}

pub(super) fn parse(bytes: &[u8], path: &Path) -> Result<Rcd, FileError> {
    let mut notices = Vec::new();
    let text = decode_text(bytes).unwrap_or_else(|flawed| {
        notices.push(Text::new("notice-encoding").with("line", flawed.line));
        flawed.lossy
    });
    let root = Element::parse(&text, path)?;
    let root = root.filter(|root| root.is("Record") || root.children.iter().any(|child| child.is("PB_Data")));
    let mut root = root.ok_or_else(|| FileError::NotARecording { path: path.to_owned() })?;
    let version = root.take_value(|name, text| text.parse::<u64>().ok().filter(|_| name == "formatversion"));
    if let Some(version) = version.filter(|&version| version > FORMAT_VERSION) {
        notices.push(Text::new("notice-newer-format").with("version", version));
    }

    let mut data = root.take_child("PB_Data").unwrap_or_else(|| Element::new("PB_Data"));
    let data_name = data.take_value(|_, text| bin_name(text)).or_else(|| root.take_value(|_, text| bin_name(text)));
    let baud = take_stated(&mut data, |name| name.contains("baud"), |text| text.parse().ok(), &mut notices);
    let frames = take_stated(&mut data, |name| name.contains("count"), parse_count, &mut notices);
    let names_start =
        |name: &str| ["time", "date", "start"].iter().any(|word| name.contains(word)) && !name.contains("end");
    let start = take_stated(&mut data, names_start, parse_time, &mut notices);

    let mut server = root.take_child("PB_Server").unwrap_or_else(|| Element::new("PB_Server"));
    let mut description = Description { start, server: take_server(&mut server), ..Description::new(baud) };
    read_rate_changes(root.take_child("PB_RateChanges"), &mut description.timebase, &mut notices);
    for station in root.take_child("PB_Stations").map(|list| list.children).unwrap_or_default() {
        match station.attribute("Address").and_then(|text| text.parse().ok()).filter(|&address| address < BROADCAST) {
            Some(address) => drop(description.names.insert(address, station.text.replace(char::is_control, " "))),
            None => notices.push(unreadable(&station.name, station.attribute("Address").unwrap_or_default())),
        }
    }
    for bookmark in root.take_child("PB_Bookmarks").map(|list| list.children).unwrap_or_default() {
        match bookmark.attribute("Frame").and_then(|text| text.parse().ok()) {
            Some(no) => drop(description.bookmarks.insert(FrameNo(no), bookmark.text)),
            None => notices.push(unreadable(&bookmark.name, bookmark.attribute("Frame").unwrap_or_default())),
        }
    }
    let lossy = !notices.is_empty();
    description.excerpt = root.take_child("PB_Excerpt").is_some();
    notices.extend(description.excerpt.then(|| Text::new("notice-excerpt")));
    root.children.extend([data, server]);
    root.children.retain(|child| *child != Element::new(&child.name) || !OURS.iter().any(|name| child.is(name)));
    description.foreign = Element { name: String::new(), ..root };
    Ok(Rcd { description, frames, data_name, notices, lossy })
}

/// The elements that every file of ours has.
const OURS: [&str; 4] = ["PB_Data", "PB_Server", "PB_Filter", "PB_Trigger"];

fn bin_name(text: &str) -> Option<String> {
    // On Windows a colon leads to another drive; elsewhere it is part of the name.
    let name = text.trim_matches('"').rsplit(|c| c == '/' || c == '\\' || cfg!(windows) && c == ':').next()?;
    name.to_lowercase().ends_with(".bin").then(|| name.to_owned())
}

fn parse_count(text: &str) -> Option<u64> {
    text.replace(|c: char| c.is_whitespace() || ",.'".contains(c), "").parse().ok()
}

/// Takes the first readable value with such a name. If there is only an unreadable one, says so.
fn take_stated<T>(
    parent: &mut Element,
    has_name: impl Fn(&str) -> bool,
    read: impl Fn(&str) -> Option<T>,
    notices: &mut Vec<Text>,
) -> Option<T> {
    let value = parent.take_value(|name, text| read(text).filter(|_| has_name(name)));
    let stated = parent.children.iter().find(|child| has_name(&plain_name(&child.name)) && !child.text.is_empty());
    notices.extend(stated.filter(|_| value.is_none()).map(|child| unreadable(&child.name, &child.text)));
    value
}

fn unreadable(name: &str, text: &str) -> Text {
    Text::new("notice-unreadable").with("name", name).with("text", text.chars().take(40).collect::<String>())
}

fn take_server(element: &mut Element) -> Option<Server> {
    let mut take = |word: &str| element.take_value(|name, text| name.contains(word).then(|| text.to_owned()));
    let host = take("address").filter(|host| !host.is_empty())?;
    let port = take("port").and_then(|text| text.parse().ok());
    Some(Server { host, port, version: take("version").unwrap_or_default() })
}

fn read_rate_changes(list: Option<Element>, timebase: &mut Timebase, notices: &mut Vec<Text>) {
    for change in list.map(|list| list.children).unwrap_or_default() {
        let at_bits = change.attribute("AtBit").and_then(|text| text.parse().ok());
        let both = at_bits.zip(change.text.parse::<Baud>().ok());
        if !both.is_some_and(|(at_bits, baud)| timebase.change(at_bits, baud)) {
            notices.push(unreadable(&change.name, &change.text));
        }
    }
}

/// The file's text. Without a frame count it stays true while the `.bin` grows.
pub(super) fn write(description: &Description, frames: Option<u64>, data_name: &str) -> String {
    let mut root = Element { name: "Record".to_owned(), ..description.foreign.clone() };
    let [mut data, mut server, filter, trigger] =
        OURS.map(|name| Element { name: name.to_owned(), ..root.take_child(name).unwrap_or_default() });
    let start = description.start.map(|start| start.to_rfc3339_opts(SecondsFormat::AutoSi, false));
    let known = [
        frames.map(|frames| Element::leaf("FrameCount", frames)),
        start.map(|start| Element::leaf("StartTime", start)),
        description.timebase.baud().map(|baud| Element::leaf("BaudRate", baud.get())),
        Some(Element::leaf("BinFile", data_name)),
    ];
    data.children.splice(..0, known.into_iter().flatten());
    if let Some(Server { host, port, version }) = &description.server {
        let port = port.map(|port| Element::leaf("ServerPort", port));
        let known = [Some(Element::leaf("ServerAddress", host)), port, Some(Element::leaf("Version", version))];
        server.children.splice(..0, known.into_iter().flatten());
    }
    let changes = description.timebase.changes();
    let changes = changes.map(|(at_bits, baud)| Element::leaf("Rate", baud.get()).with_attribute("AtBit", at_bits));
    let names = description.names.iter();
    let names = names.map(|(address, name)| Element::leaf("Station", name).with_attribute("Address", address));
    let bookmarks =
        description.bookmarks.iter().map(|(no, text)| Element::leaf("Bookmark", text).with_attribute("Frame", no));
    let excerpt = description.excerpt.then(|| Element::new("PB_Excerpt"));
    let lists = [list("PB_RateChanges", changes), list("PB_Stations", names), list("PB_Bookmarks", bookmarks), excerpt];
    root.children.splice(..0, [data, server, filter, trigger].into_iter().chain(lists.into_iter().flatten()));
    root.with_attribute("FormatVersion", FORMAT_VERSION).to_document()
}

fn list(name: &str, items: impl Iterator<Item = Element>) -> Option<Element> {
    Some(Element { children: items.collect(), ..Element::new(name) }).filter(|list| !list.children.is_empty())
}
