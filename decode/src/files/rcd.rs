//! Reads and writes the `.rcd` file. Other writers' element names are not known, so reading goes by likeness.

use std::path::Path;

use chrono::SecondsFormat;

use super::xml::{Element, plain_name};
use super::{Description, FileError, Selection, Server, Trigger, decode_text, parse_time};
use crate::device::{Choice, Profile};
use crate::protocol::FrameNo;
use crate::protocol::fdl::BROADCAST;
use crate::text::Text;
use crate::time::{Baud, Clock, Timebase};

/// Version 2 adds `Clock`. A recording that needs none is written as version 1.
const FORMAT_VERSION: u64 = 2;
const CLOCKS: [(Clock, &str); 2] = [(Clock::TenNanoseconds, "10ns"), (Clock::Absent, "none")];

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
    let named_clock =
        |text: &str| CLOCKS.iter().find(|(_, name)| name.eq_ignore_ascii_case(text)).map(|(clock, _)| *clock);
    let clock = take_stated(&mut data, |name| name == "clock" && version > Some(1), named_clock, &mut notices);
    let dropped = take_stated(&mut data, |name| name == "droppedframes", parse_count, &mut notices);
    let frames = take_stated(&mut data, |name| name.contains("count"), parse_count, &mut notices);
    let names_start =
        |name: &str| ["time", "date", "start"].iter().any(|word| name.contains(word)) && !name.contains("end");
    let start = take_stated(&mut data, names_start, parse_time, &mut notices);

    let mut server = root.take_child("PB_Server").unwrap_or_else(|| Element::new("PB_Server"));
    let mut description = Description { start, server: take_server(&mut server), ..Description::default() };
    let [mut filter, mut trigger] =
        ["PB_Filter", "PB_Trigger"].map(|name| root.take_child(name).unwrap_or_else(|| Element::new(name)));
    description.selection = take_selection(&mut filter, &mut trigger, &mut notices);
    description.timebase = Timebase::counting(clock.unwrap_or_default(), baud);
    description.dropped_frames = dropped.unwrap_or(0);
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
    for device in root.take_child("PB_Devices").map(|list| list.children).unwrap_or_default() {
        match read_device(&device) {
            Some((address, choice)) => drop(description.devices.insert(address, choice)),
            None => notices.push(unreadable(&device.name, device.attribute("Address").unwrap_or_default())),
        }
    }
    let lossy = !notices.is_empty();
    description.excerpt = root.take_child("PB_Excerpt").is_some();
    notices.extend(description.excerpt.then(|| Text::new("notice-excerpt")));
    root.children.extend([data, server, filter, trigger]);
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

/// The original's own filter and trigger are not known, so only our names are read; the rest is kept as it is.
fn take_selection(filter: &mut Element, trigger: &mut Element, notices: &mut Vec<Text>) -> Selection {
    let expression = filter.take_child("CaptureFilter").map(|element| element.text);
    let trigger = trigger.take_child("FiresOn").map(|condition| {
        let mut count = |wanted: &str| take_stated(trigger, |name| name == wanted, parse_count, notices).unwrap_or(0);
        let (before, after) = (count("framesbefore"), count("framesafter"));
        let switch = |text: &str| text.to_lowercase().parse().ok();
        let rearm = take_stated(trigger, |name| name == "rearm", switch, notices).unwrap_or(false);
        Trigger { condition: condition.text, before, after, rearm }
    });
    Selection::new(&expression.unwrap_or_default(), trigger)
}

fn read_device(device: &Element) -> Option<(u8, Choice)> {
    let address = device.attribute("Address")?.parse().ok().filter(|&address| address < BROADCAST)?;
    let profile = |module: &Element| Some((module.attribute("Number")?.parse().ok()?, Profile::named(&module.text)?));
    let profiles = device.children.iter().map(profile).collect::<Option<_>>()?;
    Some((address, Choice { file: device.attribute("Gsd").map(str::to_owned), profiles }))
}

fn write_device((address, choice): (&u8, &Choice)) -> Element {
    let modules = choice
        .profiles
        .iter()
        .map(|(number, profile)| Element::leaf("Module", profile.code()).with_attribute("Number", number));
    let device = Element { children: modules.collect(), ..Element::new("Device") }.with_attribute("Address", address);
    choice.file.iter().fold(device, |device, file| device.with_attribute("Gsd", file))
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
    let [mut data, mut server, mut filter, mut trigger] =
        OURS.map(|name| Element { name: name.to_owned(), ..root.take_child(name).unwrap_or_default() });
    let start = description.start.map(|start| start.to_rfc3339_opts(SecondsFormat::AutoSi, false));
    let clock = CLOCKS.iter().find(|(clock, _)| *clock == description.timebase.clock());
    let known = [
        frames.map(|frames| Element::leaf("FrameCount", frames)),
        start.map(|start| Element::leaf("StartTime", start)),
        description.timebase.baud().map(|baud| Element::leaf("BaudRate", baud.get())),
        clock.map(|(_, name)| Element::leaf("Clock", name)),
        Some(Element::leaf("BinFile", data_name)),
        (description.dropped_frames > 0).then(|| Element::leaf("DroppedFrames", description.dropped_frames)),
    ];
    data.children.splice(..0, known.into_iter().flatten());
    if let Some(Server { host, port, version }) = &description.server {
        let port = port.map(|port| Element::leaf("ServerPort", port));
        let known = [Some(Element::leaf("ServerAddress", host)), port, Some(Element::leaf("Version", version))];
        server.children.splice(..0, known.into_iter().flatten());
    }
    let expression = Some(&description.selection.filter).filter(|expression| !expression.is_empty());
    filter.children.splice(..0, expression.map(|expression| Element::leaf("CaptureFilter", expression)));
    if let Some(Trigger { condition, before, after, rearm }) = &description.selection.trigger {
        let counts = [Element::leaf("FramesBefore", before), Element::leaf("FramesAfter", after)];
        let known = [Element::leaf("FiresOn", condition)].into_iter().chain(counts);
        trigger.children.splice(..0, known.chain([Element::leaf("Rearm", rearm)]));
    }
    let changes = description.timebase.changes();
    let changes = changes.map(|(at_bits, baud)| Element::leaf("Rate", baud.get()).with_attribute("AtBit", at_bits));
    let names = description.names.iter();
    let names = names.map(|(address, name)| Element::leaf("Station", name).with_attribute("Address", address));
    let bookmarks =
        description.bookmarks.iter().map(|(no, text)| Element::leaf("Bookmark", text).with_attribute("Frame", no));
    let excerpt = description.excerpt.then(|| Element::new("PB_Excerpt"));
    let lists = [
        list("PB_RateChanges", changes),
        list("PB_Stations", names),
        list("PB_Devices", description.devices.iter().map(write_device)),
        list("PB_Bookmarks", bookmarks),
        excerpt,
    ];
    root.children.splice(..0, [data, server, filter, trigger].into_iter().chain(lists.into_iter().flatten()));
    root.with_attribute("FormatVersion", if clock.is_some() { FORMAT_VERSION } else { 1 }).to_document()
}

fn list(name: &str, items: impl Iterator<Item = Element>) -> Option<Element> {
    Some(Element { children: items.collect(), ..Element::new(name) }).filter(|list| !list.children.is_empty())
}
