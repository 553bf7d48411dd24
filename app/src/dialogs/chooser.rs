//! Chooses a file: with the system's dialog, or with one of our own where the system has none.

use std::fs;
use std::path::PathBuf;
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, TryRecvError, bounded};
use egui::{ScrollArea, TextEdit, Ui};
use pbscope_decode::fields::Tone;
use pbscope_decode::files::FileError;
use pbscope_decode::text::{Describe, Text};
use pbscope_i18n::Translator;
use pbscope_net::client::Endpoint;

use super::{Dialog, buttons, entered, primary};
use crate::command::{BenchCommand, BenchSource, Command, DeviceCommand, Output, Then};
use crate::views::Scene;

/// Without a desktop portal or zenity, rfd returns nothing at once. Nobody cancels that fast.
const FASTEST_CANCEL: Duration = Duration::from_millis(500);
const MAX_ENTRIES: usize = 20_000;

#[derive(Clone)]
pub(crate) enum Purpose {
    Open,
    Save(Output),
    /// This recording of a server.
    Download(Endpoint, String),
    OpenScenario,
    SaveScenario(Then),
    WorkingFolder,
    GsdFile,
    GsdFolder,
}

impl Purpose {
    fn extensions(&self) -> &'static [&'static str] {
        match self {
            // A capture is known by its content, whatever its name.
            Self::Open | Self::WorkingFolder | Self::GsdFolder => &[],
            Self::GsdFile => &["gsd", "gse", "gsg", "gsf", "gsi", "gss", "gsp", "zip"],
            Self::OpenScenario | Self::SaveScenario(_) => &["toml"],
            Self::Save(Output::Report) => &["html", "htm"],
            Self::Save(Output::Frames(export)) => export.format.extensions(),
            Self::Save(Output::Table(_)) => &["csv"],
            Self::Save(_) | Self::Download(..) => &["rcd", "bin"],
        }
    }

    fn writes(&self) -> bool {
        matches!(self, Self::Save(_) | Self::SaveScenario(_) | Self::Download(..))
    }

    fn wants_folder(&self) -> bool {
        matches!(self, Self::WorkingFolder | Self::GsdFolder)
    }

    /// The ids of the dialog's title and of its button.
    fn labels(&self) -> (&'static str, &'static str) {
        match self {
            Self::Open => ("chooser-open", "chooser-open-yes"),
            Self::Save(_) | Self::Download(..) => ("chooser-save", "chooser-save-yes"),
            Self::OpenScenario => ("bench-open-title", "chooser-open-yes"),
            Self::SaveScenario(_) => ("bench-save-title", "chooser-save-yes"),
            Self::GsdFile => ("gsd-title", "chooser-open-yes"),
            Self::GsdFolder => ("gsd-title", "chooser-folder-yes"),
            Self::WorkingFolder => ("settings-working-folder", "chooser-folder-yes"),
        }
    }

    fn command(&self, path: PathBuf) -> Command {
        match self {
            Self::Open => Command::Open(path),
            Self::GsdFile | Self::GsdFolder => DeviceCommand::Add(path).into(),
            Self::OpenScenario => BenchCommand::Open(BenchSource::File(path, None)).into(),
            Self::SaveScenario(then) => BenchCommand::SaveTo(path, then.clone()).into(),
            Self::Save(output) => Command::SaveTo(path, output.clone()),
            Self::Download(server, name) => Command::DownloadTo(server.clone(), name.clone(), path),
            Self::WorkingFolder => {
                Command::adjust(move |settings| settings.working_folder = path.display().to_string())
            }
        }
    }
}

enum SystemAnswer {
    Chosen(PathBuf),
    Cancelled,
    Unavailable,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    is_file: bool,
    lower_case: String,
    name: String,
}

pub(crate) struct Chooser {
    purpose: Purpose,
    folder: PathBuf,
    name: String,
    /// Read when it is first shown.
    entries: Option<Result<Vec<Entry>, Text>>,
    system: Option<Receiver<SystemAnswer>>,
}

impl Chooser {
    pub(crate) fn new(purpose: Purpose, folder: PathBuf, name: String) -> Self {
        Self { purpose, folder, name, entries: None, system: None }
    }

    pub(crate) fn ask_system(&mut self, words: &Translator, context: &egui::Context) {
        let extensions =
            self.purpose.extensions().iter().flat_map(|ending| [(*ending).to_owned(), ending.to_uppercase()]);
        let mut dialog = rfd::FileDialog::new().set_title(words.get(self.title())).set_directory(&self.folder);
        if !self.purpose.extensions().is_empty() {
            dialog = dialog.add_filter(self.purpose.extensions().join(", "), &extensions.collect::<Vec<_>>());
            dialog = dialog.add_filter(words.get("chooser-all-files"), &["*"]);
        }
        let (name, purpose, context, (sender, answer)) =
            (self.name.clone(), self.purpose.clone(), context.clone(), bounded(1));
        let ask = move || {
            let start = Instant::now();
            let chosen = match purpose {
                _ if purpose.writes() => dialog.set_file_name(name).save_file(),
                _ if purpose.wants_folder() => dialog.pick_folder(),
                _ => dialog.pick_file(),
            };
            let _ = sender.send(match chosen {
                Some(path) => SystemAnswer::Chosen(path),
                None if start.elapsed() < FASTEST_CANCEL => SystemAnswer::Unavailable,
                None => SystemAnswer::Cancelled,
            });
            context.request_repaint();
        };
        self.system = thread::Builder::new().name("chooser".into()).spawn(ask).ok().map(|_| answer);
    }

    fn wait_for_system(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, answer: Result<SystemAnswer, TryRecvError>) {
        match answer {
            Ok(SystemAnswer::Chosen(path)) => {
                // The system has asked about replacing the file that the user named, but not one that we complete.
                let complete = path
                    .extension()
                    .and_then(|ending| ending.to_str())
                    .is_some_and(|ending| self.purpose.extensions().contains(&ending));
                let (asked, command) = (self.purpose.writes() && complete && path.exists(), self.purpose.command(path));
                scene.send(if asked { command.confirmed() } else { command });
                ui.close();
            }
            Ok(SystemAnswer::Cancelled) => ui.close(),
            Ok(SystemAnswer::Unavailable) | Err(TryRecvError::Disconnected) => self.system = None,
            Err(TryRecvError::Empty) => {}
        }
        ui.label(scene.get("chooser-waiting"));
        buttons(ui, scene, "dialog-cancel", |ui, scene| {
            if ui.button(scene.get("chooser-built-in")).clicked() {
                self.system = None;
            }
        });
        if self.system.is_none() {
            ui.ctx().request_repaint();
        }
    }

    fn list(&self) -> Result<Vec<Entry>, Text> {
        let found = fs::read_dir(&self.folder).map_err(|error| FileError::reading(&self.folder)(error).describe())?;
        let entry = |found: fs::DirEntry| {
            let (name, is_file) = (found.file_name().into_string().ok()?, !found.path().is_dir());
            let lower_case = name.to_lowercase();
            let fits = !is_file
                || matches!(self.purpose, Purpose::Open)
                || lower_case.rsplit_once('.').is_some_and(|(_, ending)| self.purpose.extensions().contains(&ending));
            (fits && !name.starts_with('.')).then_some(Entry { is_file, lower_case, name })
        };
        let mut entries: Vec<_> = found.flatten().filter_map(entry).take(MAX_ENTRIES).collect();
        entries.sort();
        Ok(entries)
    }

    /// Returns the name that was chosen outright, by a double click or a click on a folder.
    fn listing(&mut self, ui: &mut Ui, scene: &Scene<'_>) -> Option<String> {
        let (entries, mut chosen) = (self.entries.take().unwrap_or_else(|| self.list()), None);
        let height = (ui.ctx().content_rect().height() - 240.0).clamp(60.0, 320.0);
        egui::Frame::group(ui.style()).show(ui, |ui| {
            ui.set_min_size(egui::vec2(ui.available_width(), height));
            let Ok(entries) = entries.as_ref().inspect_err(|text| _ = scene.remark(ui, Tone::Error, text)) else {
                return;
            };
            ScrollArea::vertical().id_salt(&self.folder).max_height(height).auto_shrink(false).show_rows(
                ui,
                21.0,
                entries.len(),
                |ui, rows| {
                    for entry in entries.get(rows).unwrap_or_default() {
                        let text = format!("{} {}", if entry.is_file { "🗋" } else { "🗀" }, entry.name);
                        let row = ui.add(egui::Button::selectable(entry.name == self.name, text).truncate());
                        if row.clicked() && entry.is_file {
                            self.name.clone_from(&entry.name);
                        }
                        chosen = chosen
                            .take()
                            .or((row.double_clicked() || row.clicked() && !entry.is_file).then(|| entry.name.clone()));
                    }
                },
            );
        });
        self.entries = Some(entries);
        chosen
    }

    /// A folder is entered; anything else ends the dialog.
    fn take(&mut self, ui: &Ui, scene: &mut Scene<'_>, name: &str) {
        let name = name.trim().trim_matches('"');
        let path = match (name.strip_prefix("~/"), std::env::home_dir()) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => self.folder.join(name),
        };
        if path.is_dir() && !(name.is_empty() && self.purpose.wants_folder()) {
            if name == self.name.trim() {
                self.name.clear();
            }
            (self.folder, self.entries) = (path, None);
        } else {
            scene.send(self.purpose.command(path));
            ui.close();
        }
    }
}

impl Dialog for Chooser {
    const WIDTH: f32 = 520.0;

    fn title(&self) -> &'static str {
        self.purpose.labels().0
    }

    fn content(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        if let Some(answer) = self.system.as_ref().map(Receiver::try_recv) {
            return self.wait_for_system(ui, scene, answer);
        }
        let fresh = self.entries.is_none();
        ui.horizontal(|ui| {
            if ui.button(scene.get("chooser-up")).clicked() && self.folder.pop() {
                self.entries = None;
            }
            ui.add(egui::Label::new(self.folder.display().to_string()).truncate());
        });
        let mut chosen = self.listing(ui, scene);
        ui.horizontal(|ui| {
            let label = ui.label(scene.get("chooser-name"));
            let field = ui.add(TextEdit::singleline(&mut self.name).desired_width(f32::INFINITY)).labelled_by(label.id);
            if fresh || ui.is_sizing_pass() {
                field.request_focus();
            }
            chosen = chosen.take().or(entered(&field).then(|| self.name.clone()));
        });
        let label = scene.get(self.purpose.labels().1);
        let ready = !self.name.trim().is_empty() || self.purpose.wants_folder();
        buttons(ui, scene, "dialog-cancel", |ui, _| {
            chosen = chosen.take().or(primary(ui, label, ready).then(|| self.name.clone()));
        });
        if let Some(name) = chosen {
            self.take(ui, scene, &name);
        }
    }
}
