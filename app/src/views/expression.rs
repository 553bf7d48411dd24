//! A text field for a filter expression. It completes names and marks a mistake where it is.

use std::ops::Range;

use egui::text::{CCursor, CCursorRange, LayoutJob};
use egui::{Area, Button, Frame, Id, Key, Modifiers, Order, Response, RichText, TextEdit, TextFormat, TextStyle, Ui};
use pbscope_decode::fields::Tone;
use pbscope_decode::files::Description;
use pbscope_decode::filter::{self, Completion, Filter, FilterError};
use pbscope_decode::text::{Describe, Text};

use super::Scene;

const SHOWN_SUGGESTIONS: usize = 10;

#[derive(Default)]
pub(crate) struct ExpressionField {
    pub(crate) text: String,
    completion: Completion,
    highlighted: Option<usize>,
    /// Where the cursor goes, in characters, when the field next takes the focus.
    pub(crate) focus: Option<Range<usize>>,
    /// The user is typing at the end, where every expression is wrong until it is finished.
    unfinished: bool,
}

/// Gives a text field the focus, with this selection.
pub(crate) fn focus_with(field: &Response, selection: CCursorRange) {
    let mut state = TextEdit::load_state(&field.ctx, field.id).unwrap_or_default();
    state.cursor.set_char_range(Some(selection));
    state.store(&field.ctx, field.id);
    field.request_focus();
}

impl ExpressionField {
    pub(crate) fn set_text(&mut self, text: &str) {
        *self = Self { text: text.to_owned(), ..Self::default() };
    }

    pub(crate) fn select_all(&mut self) {
        self.focus = Some(0..self.text.chars().count());
    }

    /// Shows a mistake that kept the text from being used, and puts the cursor on it.
    pub(crate) fn point_at(&mut self, error: &FilterError) {
        let characters = |bytes: usize| self.text.get(..bytes).map_or(0, |before| before.chars().count());
        (self.focus, self.unfinished) = (Some(characters(error.place().start)..characters(error.place().end)), false);
    }

    fn mistake(&self, recording: &Description) -> Option<FilterError> {
        Filter::parse(&self.text, recording)
            .err()
            .filter(|error| !self.unfinished || error.place().end < self.text.trim_end().len())
    }

    /// `recording` is `None` while the text is no expression. Returns true when Enter asks to use the text.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        scene: &Scene<'_>,
        (name, hint): (&str, &str),
        width: f32,
        recording: Option<&Description>,
    ) -> bool {
        let id = Id::unique(name);
        if ui.memory(|memory| memory.has_focus(id)) {
            self.completion_keys(ui);
        }
        let wrong = recording.and_then(|recording| self.mistake(recording)).map(|error| error.place());
        let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, _: f32| {
            ui.painter().layout_job(marked(ui, text.as_str(), wrong.clone(), scene))
        };
        let suggesting = !self.completion.suggestions.is_empty();
        let edit = TextEdit::singleline(&mut self.text)
            .id(id)
            .font(TextStyle::Monospace)
            .hint_text(RichText::new(scene.get(hint)).color(scene.palette.muted))
            .lock_focus(suggesting);
        let output = edit.margin(egui::Margin::symmetric(5, 4)).desired_width(width).layouter(&mut layouter).show(ui);
        let (field, cursor): (&Response, _) = (&output.response, output.cursor_range.map(|range| range.primary.index));
        ui.ctx().accesskit_node_builder(id, |node| node.set_label(scene.get(name)));
        if field.changed() {
            let cursor =
                cursor.and_then(|at| self.text.char_indices().nth(at.into())).map_or(self.text.len(), |(at, _)| at);
            self.completion =
                recording.map(|recording| filter::complete(&self.text, cursor, recording)).unwrap_or_default();
            self.completion.suggestions.truncate(SHOWN_SUGGESTIONS);
            (self.highlighted, self.unfinished) = (None, true);
        }
        let over_list = self.suggestions(ui, scene, field);
        if let Some(selection) = self.focus.take() {
            focus_with(field, CCursorRange::two(CCursor::new(selection.start), CCursor::new(selection.end)));
        } else if !field.has_focus() && !over_list {
            (self.completion, self.unfinished) = (Completion::default(), false);
        }
        field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
    }

    fn completion_keys(&mut self, ui: &Ui) {
        let Some(last) = self.completion.suggestions.len().checked_sub(1) else { return };
        let pressed = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        if pressed(Key::ArrowDown) {
            self.highlighted = Some(self.highlighted.map_or(0, |at| (at + 1).min(last)));
        } else if pressed(Key::ArrowUp) {
            self.highlighted = self.highlighted.and_then(|at| at.checked_sub(1));
        } else if pressed(Key::Tab) || self.highlighted.is_some() && pressed(Key::Enter) {
            self.accept(self.highlighted.unwrap_or(0));
        }
    }

    fn accept(&mut self, at: usize) {
        let completion = std::mem::take(&mut self.completion);
        if let Some(suggestion) = completion.suggestions.get(at) {
            self.replace(completion.place, &suggestion.text);
        }
    }

    fn replace(&mut self, place: Range<usize>, with: &str) {
        if let Some((before, after)) = self.text.get(..place.start).zip(self.text.get(place.end..)) {
            let cursor = before.chars().count() + with.chars().count();
            (self.text, self.focus, self.highlighted) = (format!("{before}{with}{after}"), Some(cursor..cursor), None);
        }
    }

    /// Returns whether the pointer is over the list, where a click takes the focus from the field.
    fn suggestions(&mut self, ui: &Ui, scene: &Scene<'_>, field: &Response) -> bool {
        if self.completion.suggestions.is_empty() {
            return false;
        }
        let mut clicked = None;
        let list = Area::new(field.id.with("list")).order(Order::Foreground).fixed_pos(field.rect.left_bottom()).show(
            ui.ctx(),
            |ui| {
                Frame::popup(ui.style()).show(ui, |ui| {
                    ui.set_width(440.0);
                    ui.spacing_mut().item_spacing.y = 0.0;
                    for (at, suggestion) in self.completion.suggestions.iter().enumerate() {
                        let meaning = suggestion.meaning.as_ref().map(|text| scene.words.say(text)).unwrap_or_default();
                        let row = Button::selectable(
                            self.highlighted == Some(at),
                            RichText::new(&suggestion.text).monospace(),
                        );
                        if ui.add(row.shortcut_text(meaning).truncate().min_size(egui::vec2(440.0, 0.0))).clicked() {
                            clicked = Some(at);
                        }
                    }
                });
            },
        );
        clicked.into_iter().for_each(|at| self.accept(at));
        list.response.contains_pointer()
    }

    /// What is wrong, with a button that takes the suggested name.
    pub(crate) fn show_mistake(&mut self, ui: &mut Ui, scene: &Scene<'_>, recording: &Description) {
        let Some(error) = self.mistake(recording) else { return };
        ui.horizontal_wrapped(|ui| {
            scene.remark(ui, Tone::Error, &error.describe());
            if let Some(name) = error.suggestion()
                && ui.small_button(scene.words.say(&Text::new("search-use").with("name", name))).clicked()
            {
                self.replace(error.place(), name);
            }
        });
    }
}

fn marked(ui: &Ui, text: &str, wrong: Option<Range<usize>>, scene: &Scene<'_>) -> LayoutJob {
    let plain = TextFormat::simple(TextStyle::Monospace.resolve(ui.style()), scene.palette.text);
    let error = scene.palette.error;
    let flagged = TextFormat {
        color: error,
        background: error.gamma_multiply(0.15),
        underline: (1.5, error).into(),
        ..plain.clone()
    };
    // Where something is missing, the mark goes on the last character before the place.
    let wrong = wrong
        .map_or(0..0, |place| text.floor_char_boundary(place.start.saturating_sub(place.is_empty().into()))..place.end);
    let mut job = LayoutJob::default();
    match (text.get(..wrong.start), text.get(wrong.clone()), text.get(wrong.end..)) {
        (Some(before), Some(within), Some(after)) => {
            [(before, &plain), (within, &flagged), (after, &plain)]
                .into_iter()
                .for_each(|(part, format)| job.append(part, 0.0, format.clone()));
        }
        _ => job.append(text, 0.0, plain),
    }
    job
}
