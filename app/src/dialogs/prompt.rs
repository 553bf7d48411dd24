//! Asks for one line of text.

use egui::text::{CCursor, CCursorRange};
use egui::{TextEdit, Ui};
use pbscope_decode::fields::Tone;
use pbscope_decode::files::Description;
use pbscope_decode::filter::parse_time_bits;
use pbscope_decode::protocol::FrameNo;
use pbscope_decode::text::{Arg, Text};

use super::{Dialog, buttons, entered, primary};
use crate::command::{Command, FilterCommand, FrameCommand};
use crate::document::Document;
use crate::views::Scene;

const MAX_CHARACTERS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Frame,
    Time,
    Comment(FrameNo),
    StationName(u8),
    FilterName,
}

pub(crate) struct Prompt {
    subject: Subject,
    text: String,
    mistake: Option<Text>,
    recording: Description,
    frames: u64,
    /// The bit time that the table counts from.
    zero_bits: u64,
    fresh: bool,
}

impl Prompt {
    pub(crate) fn new(subject: Subject, document: &Document) -> Self {
        let recording = document.description().clone();
        let text = match subject {
            Subject::Comment(no) => recording.bookmarks.get(&no).cloned(),
            Subject::StationName(address) => recording.names.get(&address).cloned(),
            _ => None,
        };
        Self {
            subject,
            text: text.unwrap_or_default(),
            mistake: None,
            recording,
            frames: document.frames(),
            zero_bits: document.reference.map_or(0, |(_, bits)| bits),
            fresh: true,
        }
    }

    fn question(&self) -> Text {
        match self.subject {
            Subject::Frame => Text::new("prompt-frame").with("count", self.frames),
            Subject::Time if self.recording.timebase.baud().is_none() => Text::new("prompt-bit-time"),
            Subject::Time => Text::new("prompt-time"),
            Subject::Comment(no) => Text::new("prompt-comment").with("no", no.0),
            Subject::StationName(address) => Text::new("prompt-station").with("address", Arg::Code(address.into())),
            Subject::FilterName => Text::new("prompt-filter"),
        }
    }

    fn command(&self) -> Option<Command> {
        let text = self.text.replace(char::is_control, " ").trim().to_owned();
        Some(match self.subject {
            Subject::Frame => {
                let number: u64 = text.replace(|c: char| c.is_whitespace() || ",.'_#".contains(c), "").parse().ok()?;
                FrameCommand::GoTo(FrameNo(Some(number).filter(|number| (1..=self.frames).contains(number))?)).into()
            }
            Subject::Time => FrameCommand::GoToTime(self.time_of_day(&text).or_else(|| self.elapsed(&text))?).into(),
            Subject::Comment(no) => FrameCommand::Bookmark(no, Some(text)).into(),
            Subject::StationName(address) => FrameCommand::NameStation(address, text).into(),
            Subject::FilterName => FilterCommand::SaveAs(Some(text).filter(|name| !name.is_empty())?).into(),
        })
    }

    fn elapsed(&self, text: &str) -> Option<u64> {
        let timebase = &self.recording.timebase;
        let (zero, ticks) =
            (timebase.ticks(self.zero_bits), timebase.ticks(parse_time_bits(text.trim_start_matches('-'), timebase)?));
        Some(timebase.bits(if text.starts_with('-') { zero.saturating_sub(ticks) } else { zero.saturating_add(ticks) }))
    }

    /// `14:03:20` is the first such time after the start; a date may stand before it.
    fn time_of_day(&self, text: &str) -> Option<u64> {
        let (start, text) = (self.recording.start?.naive_local(), text.replace(',', "."));
        let dated = chrono::NaiveDateTime::parse_from_str(&text, "%Y-%m-%d %H:%M:%S%.f").ok();
        let elapsed = dated.map(|time| time - start).or_else(|| {
            let elapsed = text.parse::<chrono::NaiveTime>().ok()? - start.time();
            // The start is shown to the minute or the second, so a time just before it means the start.
            Some(if elapsed.num_minutes() < 0 { elapsed + chrono::TimeDelta::days(1) } else { elapsed })
        });
        let ns = u64::try_from(elapsed?.num_nanoseconds()?).unwrap_or(0);
        self.recording.timebase.knows_seconds().then(|| self.recording.timebase.bits(ns))
    }
}

impl Dialog for Prompt {
    const WIDTH: f32 = 400.0;

    fn title(&self) -> &'static str {
        match self.subject {
            Subject::Frame => "prompt-frame-title",
            Subject::Time => "prompt-time-title",
            Subject::Comment(_) => "prompt-comment-title",
            Subject::StationName(_) => "prompt-station-title",
            Subject::FilterName => "prompt-filter-title",
        }
    }

    fn content(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        let label = ui.label(scene.words.say(&self.question()));
        let field = ui
            .add(TextEdit::singleline(&mut self.text).char_limit(MAX_CHARACTERS).desired_width(f32::INFINITY))
            .labelled_by(label.id);
        if !ui.is_sizing_pass() && std::mem::take(&mut self.fresh) {
            crate::views::focus_with(
                &field,
                CCursorRange::two(CCursor::new(0), CCursor::new(self.text.chars().count())),
            );
        }
        if let Some(text) = &self.mistake {
            scene.remark(ui, Tone::Error, text);
        }
        buttons(ui, scene, "dialog-cancel", |ui, scene| {
            if primary(ui, scene.get("dialog-ok"), true) || entered(&field) {
                match self.command() {
                    Some(command) => {
                        scene.send(command);
                        ui.close();
                    }
                    None => {
                        (self.mistake, self.fresh) =
                            (Some(Text::new("prompt-mistake").with("text", self.text.trim())), true)
                    }
                }
            }
        });
    }
}
