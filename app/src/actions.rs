//! The entries of the menus, with their shortcuts and when they apply.

use egui::{Key, KeyboardShortcut, Modifiers, Ui};

use crate::command::{Command, Plan};
use crate::link::LinkState;
use crate::views::Scene;

pub(crate) struct Action {
    pub(crate) label: &'static str,
    pub(crate) command: Command,
    pub(crate) enabled: bool,
    pub(crate) shortcut: Option<KeyboardShortcut>,
}

pub(crate) struct Menu {
    pub(crate) label: &'static str,
    /// Lines separate the groups.
    pub(crate) groups: Vec<Vec<Action>>,
}

fn action(label: &'static str, command: Command, enabled: bool) -> Action {
    Action { label, command, enabled, shortcut: None }
}

impl Action {
    fn key(self, modifiers: Modifiers, key: Key) -> Self {
        Self { shortcut: Some(KeyboardShortcut::new(modifiers, key)), ..self }
    }

    fn ctrl(self, key: Key) -> Self {
        self.key(Modifiers::COMMAND, key)
    }

    fn ctrl_shift(self, key: Key) -> Self {
        self.key(Modifiers::COMMAND | Modifiers::SHIFT, key)
    }
}

pub(crate) fn menus(scene: &Scene<'_>) -> Vec<Menu> {
    let (open, state) = (scene.has_document, scene.link.map(|link| link.state()));
    let can_save = open && scene.saving.is_none();
    let start = match scene.link {
        Some(link) => Command::Capture(None, Plan { count: link.count, ..Plan::default() }),
        None => Command::ShowConnection,
    };
    let file = vec![
        vec![action("action-open", Command::ChooseFile, true).ctrl(Key::O)],
        vec![
            action("action-save", Command::Save(None), can_save).ctrl(Key::S),
            action("action-save-as", Command::SaveAs(None), can_save).ctrl_shift(Key::S),
        ],
        vec![
            action("action-close", Command::Close, open).ctrl(Key::W),
            action("action-quit", Command::Quit, true).ctrl(Key::Q),
        ],
    ];
    let capture = vec![
        vec![
            action("action-connect", Command::ShowConnection, true).ctrl(Key::K),
            action("action-demo", Command::Demo(Plan::default()), true),
        ],
        vec![
            action("action-start", start, !scene.is_capturing()).key(Modifiers::NONE, Key::F5),
            action("action-stop", Command::Stop, scene.is_capturing()).key(Modifiers::NONE, Key::F6),
            action("action-disconnect", Command::Disconnect, state.is_some()),
        ],
    ];
    let view = vec![vec![action("action-follow", Command::Follow, state == Some(LinkState::Capturing))]];
    let analyse = vec![vec![action("action-statistics", Command::ToggleStatistics, open).ctrl(Key::I)]];
    let help = vec![vec![action("action-about", Command::ShowAbout, true)]];
    [
        ("menu-file", file),
        ("menu-capture", capture),
        ("menu-view", view),
        ("menu-analyse", analyse),
        ("menu-help", help),
    ]
    .map(|(label, groups)| Menu { label, groups })
    .into()
}

pub(crate) fn all(scene: &Scene<'_>) -> impl Iterator<Item = Action> + use<> {
    menus(scene).into_iter().flat_map(|menu| menu.groups).flatten()
}

pub(crate) fn read_shortcuts(ui: &Ui, scene: &mut Scene<'_>) {
    if scene.modal || ui.input(|input| input.events.is_empty()) {
        return;
    }
    let mut keyed: Vec<_> = all(scene).filter_map(|action| Some((action.shortcut?, action))).collect();
    // egui lets a shortcut match with more modifiers held than it names, so the longer ones go first.
    keyed.sort_by_key(|(shortcut, _)| !shortcut.modifiers.shift);
    for (shortcut, action) in keyed {
        if ui.input_mut(|input| input.consume_shortcut(&shortcut)) && action.enabled {
            scene.send(action.command);
        }
    }
}
