//! Short questions before something is lost.

use std::path::PathBuf;

use egui::Ui;
use pbscope_decode::text::{Arg, Text};

use super::{Dialog, buttons, primary};
use crate::command::{BenchCommand, Command};
use crate::views::Scene;

pub(crate) enum Question {
    /// `next` would close a capture, or changes to a description, that are not saved.
    Unsaved {
        capture: bool,
        next: Command,
    },
    Replace {
        taken: Vec<PathBuf>,
        next: Command,
    },
    /// The command would close a scenario whose changes are not saved.
    Scenario(Command),
    /// The command would replace a file that another program has changed.
    ChangedOutside(PathBuf, Command),
    Discard(Command),
    About,
}

impl Dialog for Question {
    const WIDTH: f32 = 420.0;

    fn title(&self) -> &'static str {
        match self {
            Self::Unsaved { capture: true, .. } => "question-capture",
            Self::Unsaved { capture: false, .. } => "question-changes",
            Self::Replace { .. } | Self::ChangedOutside(..) => "question-replace",
            Self::Scenario(_) => "question-scenario",
            Self::Discard(_) => "question-delete",
            Self::About => "action-about",
        }
    }

    fn content(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        let (text, agreement) = match &*self {
            Self::Unsaved { capture: true, next } => {
                (Text::new("question-capture-text"), Some(("question-discard", next)))
            }
            Self::Unsaved { capture: false, next } => {
                (Text::new("question-changes-text"), Some(("question-discard", next)))
            }
            Self::Replace { taken, next } => {
                let files: Vec<Arg> = taken.iter().map(|path| path.as_path().into()).collect();
                (Text::new("question-replace-text").with("files", files), Some(("question-replace-yes", next)))
            }
            Self::ChangedOutside(path, next) => (
                Text::new("question-changed-outside").with("path", path.as_path()),
                Some(("question-replace-yes", next)),
            ),
            Self::Scenario(_) => (Text::new("question-scenario-text"), None),
            Self::Discard(next) => (Text::new("question-delete-text"), Some(("question-delete-yes", next))),
            Self::About => (Text::new("question-about-text").with("version", env!("CARGO_PKG_VERSION")), None),
        };
        ui.label(scene.words.say(&text));
        buttons(ui, scene, if matches!(self, Self::About) { "dialog-close" } else { "dialog-cancel" }, |ui, scene| {
            if agreement.is_some_and(|(label, next)| scene.button(ui, label, next.clone().confirmed())) {
                ui.close();
            }
            let save = match &*self {
                Self::Unsaved { next, .. } => Command::Save(Some(next.clone().into())),
                Self::Scenario(next) => {
                    if scene.button(ui, "question-discard", BenchCommand::Abandon(next.clone().into())) {
                        ui.close();
                    }
                    BenchCommand::Save(Some(next.clone().into())).into()
                }
                _ => return,
            };
            if primary(ui, scene.get("question-save"), true) {
                scene.send(save);
                ui.close();
            }
        });
    }
}
