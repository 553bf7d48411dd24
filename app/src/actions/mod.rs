//! Actions: commands with a label, a shortcut and a condition. Menus, the tool bar and the keys share them.

mod bench;
mod menus;

use egui::{Event, Key, KeyboardShortcut, Modifiers, Ui};
use pbscope_decode::text::Text;

pub(crate) use menus::{column_entries, frame_entries, menus, named_filter_entries};

use crate::command::Command;
use crate::views::Scene;

#[derive(Clone)]
pub(crate) struct Action {
    pub(crate) label: Text,
    pub(crate) command: Command,
    pub(crate) enabled: bool,
    /// Whether it is on, if it is a switch or one of several choices.
    pub(crate) checked: Option<bool>,
    pub(crate) shortcut: Option<KeyboardShortcut>,
}

#[derive(Clone)]
pub(crate) enum Entry {
    Action(Box<Action>),
    Menu(&'static str, Vec<Entry>),
    Line,
}

pub(crate) fn action(label: impl Into<Text>, command: impl Into<Command>) -> Entry {
    Entry::Action(
        Action { label: label.into(), command: command.into(), enabled: true, checked: None, shortcut: None }.into(),
    )
}

impl Entry {
    fn changed(mut self, change: &dyn Fn(&mut Action)) -> Self {
        match &mut self {
            Self::Action(action) => change(action),
            Self::Menu(_, entries) => *entries = entries.drain(..).map(|entry| entry.changed(change)).collect(),
            Self::Line => {}
        }
        self
    }

    pub(crate) fn when(self, enabled: bool) -> Self {
        self.changed(&|action| action.enabled &= enabled)
    }

    fn checked(self, on: bool) -> Self {
        self.changed(&|action| action.checked = Some(on))
    }

    fn keys(self, modifiers: Modifiers, key: Key) -> Self {
        self.changed(&|action| action.shortcut = Some(KeyboardShortcut::new(modifiers, key)))
    }

    fn key(self, key: Key) -> Self {
        self.keys(Modifiers::NONE, key)
    }

    fn shift(self, key: Key) -> Self {
        self.keys(Modifiers::SHIFT, key)
    }

    fn ctrl(self, key: Key) -> Self {
        self.keys(Modifiers::COMMAND, key)
    }

    fn ctrl_shift(self, key: Key) -> Self {
        self.keys(Modifiers::COMMAND | Modifiers::SHIFT, key)
    }
}

/// Every action among these entries and in their menus.
pub(crate) fn all<'a>(entries: &'a [Entry]) -> Vec<&'a Action> {
    let within = |entry: &'a Entry| match entry {
        Entry::Action(action) => vec![&**action],
        Entry::Menu(_, entries) => all(entries),
        Entry::Line => Vec::new(),
    };
    entries.iter().flat_map(within).collect()
}

/// The entries of the menu with this label, wherever it stands.
pub(crate) fn menu<'a>(entries: &'a [Entry], wanted: &str) -> &'a [Entry] {
    let within = |entry: &'a Entry| match entry {
        Entry::Menu(label, entries) if *label == wanted => entries,
        Entry::Menu(_, entries) => menu(entries, wanted),
        _ => &[],
    };
    entries.iter().map(within).find(|found| !found.is_empty()).unwrap_or_default()
}

pub(crate) fn read_shortcuts(ui: &Ui, scene: &mut Scene<'_>, menus: &[Entry]) {
    let mut keyed: Vec<_> = all(menus).into_iter().filter_map(|action| Some((action.shortcut?, action))).collect();
    // A text field has its own use for these.
    keyed.retain(|(shortcut, _)| scene.keys_free || !matches!(shortcut.logical_key, Key::A | Key::C | Key::Z));
    // egui lets a shortcut match with more modifiers held than it names, so the longer ones go first.
    keyed.sort_by_key(|(shortcut, _)| !shortcut.modifiers.shift);
    for (shortcut, action) in keyed {
        let pressed = ui.input_mut(|input| {
            // The system's copy keys arrive as an event of their own.
            let copy = shortcut.logical_key == Key::C && input.modifiers.shift == shortcut.modifiers.shift;
            input.consume_shortcut(&shortcut) || copy && input.events.contains(&Event::Copy)
        });
        if pressed && action.enabled {
            scene.send(action.command.clone());
        }
    }
}

/// Draws the entries of an open menu.
pub(crate) fn show(ui: &mut Ui, scene: &mut Scene<'_>, entries: &[Entry]) {
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    for entry in entries {
        match entry {
            Entry::Line => _ = ui.separator(),
            Entry::Menu(label, entries) => {
                let usable = all(entries).iter().any(|action| action.enabled);
                ui.add_enabled_ui(usable, |ui| ui.menu_button(scene.get(label), |ui| show(ui, scene, entries)));
            }
            Entry::Action(action) => {
                let keys = action.shortcut.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
                let label = scene.words.say(&action.label);
                let response = match action.checked {
                    None if keys.is_empty() => ui.add_enabled(action.enabled, egui::Button::new(label)),
                    Some(mut on) if keys.is_empty() => {
                        ui.add_enabled(action.enabled, egui::Checkbox::new(&mut on, label))
                    }
                    on => ui.add_enabled(
                        action.enabled,
                        egui::Button::new(label).selected(on == Some(true)).shortcut_text(keys),
                    ),
                };
                if response.clicked() {
                    scene.send(action.command.clone());
                }
            }
        }
    }
}

/// The first `longest` characters of a user's text, so that it fits a menu.
pub(crate) fn shortened(text: &str, longest: usize) -> String {
    text.chars().take(longest).chain(text.chars().nth(longest).map(|_| '…')).collect()
}
