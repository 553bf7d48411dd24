//! The state of the window, and one redraw of it.

use std::path::{Path, PathBuf};

use pbscope_decode::fields::Tone;
use pbscope_decode::gsd::is_gsd_source;
use pbscope_decode::import;
use pbscope_decode::text::{Describe, Text};
use pbscope_i18n::{Language, Translator};

use crate::apply::{Devices, Imported, Outcome, Remote, Saving};
use crate::bench::Workbench;
use crate::command::{Command, Plan, Then};
use crate::dialogs::Dialogs;
use crate::document::Document;
use crate::job::Job;
use crate::link::Link;
use crate::query::Query;
use crate::settings::{Settings, SettingsFile};
use crate::views::bench::Share;
use crate::views::{self, Scene, Views};
use crate::working::{self, Leftover};
use crate::{actions, theme};

const MAX_MESSAGES: usize = 3;

/// What the window takes from the system that it runs on.
#[derive(Clone, Debug)]
pub(crate) struct Platform {
    pub(crate) settings_file: PathBuf,
    pub(crate) working_folder: PathBuf,
    pub(crate) language: Language,
    pub(crate) native_dialogs: bool,
}

impl Platform {
    pub(crate) fn of_user() -> Self {
        let folders = directories::ProjectDirs::from("", "", "pbscope");
        let fallback = std::env::temp_dir().join("pbscope");
        Self {
            settings_file: folders.as_ref().map_or(&*fallback, |folders| folders.config_dir()).join("settings.xml"),
            working_folder: folders.as_ref().map_or(&*fallback, |folders| folders.data_local_dir()).join("captures"),
            language: Language::of_system(),
            native_dialogs: true,
        }
    }
}

pub(crate) struct App {
    pub(crate) context: egui::Context,
    pub(crate) platform: Platform,
    pub(crate) words: Translator,
    /// From the command line. It holds until the user chooses another, and is not saved.
    pub(crate) language_flag: Option<Language>,
    pub(crate) settings: Settings,
    settings_file: SettingsFile,
    pub(crate) document: Option<Document>,
    pub(crate) query: Query,
    pub(crate) link: Option<Link>,
    pub(crate) bench: Option<Workbench>,
    /// What the last capture asked for, and the next one asks again.
    pub(crate) last_plan: Plan,
    pub(crate) remote: Remote,
    pub(crate) devices: Devices,
    pub(crate) importing: Option<Job<Imported>>,
    pub(crate) saving: Option<Saving>,
    /// A save that waits for the capture's last frames.
    pub(crate) queued_save: Option<(PathBuf, Then)>,
    /// A search, or the gathering of rows to copy.
    pub(crate) task: Option<Job<Outcome>>,
    pub(crate) leftovers: Vec<Leftover>,
    pub(crate) messages: Vec<(Tone, Text)>,
    /// The answer to the last command, for the status bar.
    pub(crate) hint: Option<Text>,
    pub(crate) dialogs: Dialogs,
    pub(crate) views: Views,
    pub(crate) quitting: bool,
    title: String,
}

impl App {
    pub(crate) fn new(
        context: &egui::Context,
        platform: Platform,
        mut settings_file: SettingsFile,
        language: Option<Language>,
    ) -> Self {
        theme::install(context);
        let settings = settings_file.stored.clone();
        let mut app = Self {
            context: context.clone(),
            words: Translator::new(language.or(settings.language.parse().ok()).unwrap_or(platform.language)),
            language_flag: language,
            document: None,
            query: Query::default(),
            link: None,
            bench: None,
            last_plan: Plan { count: settings.default_count(), ..Plan::default() },
            remote: Remote::default(),
            devices: Devices::default(),
            importing: None,
            saving: None,
            queued_save: None,
            task: None,
            leftovers: working::leftovers(&platform.working_folder),
            messages: settings_file.notice.take().map(|text| (Tone::Warning, text)).into_iter().collect(),
            hint: None,
            dialogs: Dialogs::default(),
            views: Views::new(&settings),
            quitting: false,
            title: String::new(),
            settings,
            settings_file,
            platform,
        };
        // The locks keep a capture from being listed twice when both paths lead to one folder.
        if app.working_folder() != app.platform.working_folder {
            app.leftovers.extend(working::leftovers(app.working_folder()));
        }
        app.obey_settings();
        if !std::mem::replace(&mut app.settings.knows_findings, true) {
            app.views.layout.show(views::Panel::Findings, context);
        }
        if !app.settings.gsd_sources.is_empty() {
            app.load_library();
        }
        app
    }

    pub(crate) fn working_folder(&self) -> &Path {
        Some(self.settings.working_folder.trim())
            .filter(|own| !own.is_empty())
            .map_or(&self.platform.working_folder, Path::new)
    }

    /// Makes the language, the colours and the zoom those of the settings.
    pub(crate) fn obey_settings(&mut self) {
        let language = self.language_flag.or(self.settings.language.parse().ok()).unwrap_or(self.platform.language);
        let words = if language == self.words.language() { self.words.clone() } else { Translator::new(language) };
        self.words = words.with_radix(self.settings.numbers.radix());
        theme::choose(&self.context, &self.settings);
    }

    pub(crate) fn tell(&mut self, tone: Tone, text: Text) {
        self.messages.retain(|(_, shown)| *shown != text);
        self.messages.push((tone, text));
        self.messages.drain(..self.messages.len().saturating_sub(MAX_MESSAGES));
    }

    pub(crate) fn is_capturing(&self) -> bool {
        self.link.as_ref().is_some_and(Link::is_fetching)
            || self.bench.as_ref().is_some_and(|bench| bench.run.is_some())
    }

    /// Takes in what the threads and the system have to say. It runs while the window is hidden too.
    pub(crate) fn poll(&mut self) {
        while let Some(update) = self.link.as_mut().and_then(Link::next_update) {
            self.take_update(update);
        }
        self.document.iter_mut().for_each(Document::refresh);
        if let Some((tone, text)) = self.document.as_mut().and_then(Document::watch_file) {
            self.tell(tone, text);
        }
        self.poll_bench();
        self.poll_saving();
        self.poll_task();
        self.poll_remote();
        self.poll_import();
        self.poll_devices();
        let capturing = self.is_capturing();
        if let Some(command) = self.document.as_mut().filter(|_| !capturing).and_then(Document::take_first_move) {
            self.apply(command.into());
        }
        if self.context.input(|input| input.viewport().close_requested()) && !self.quitting {
            self.apply(Command::Quit);
            if !self.quitting {
                self.context.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            }
        }
    }

    pub(crate) fn draw(&mut self, ui: &mut egui::Ui) {
        let dropped: Vec<_> =
            ui.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        let (described, captures): (Vec<_>, Vec<_>) = dropped.into_iter().partition(|path| is_gsd_source(path));
        let mut scene = Scene {
            words: &self.words,
            settings: &self.settings,
            query: &self.query,
            devices: &self.devices,
            link: self.link.as_ref(),
            bench: self.bench.as_ref(),
            last_plan: &self.last_plan,
            download: self.remote.download(),
            palette: theme::Palette::of(ui),
            keys_free: !self.dialogs.any_open()
                && !ui.ctx().egui_wants_keyboard_input()
                && !egui::Popup::is_any_open(ui.ctx()),
            commands: captures.into_iter().take(1).chain(described).map(Command::Open).collect(),
        };
        let pasted = ui.input(|input| {
            input
                .events
                .iter()
                .find_map(|event| if let egui::Event::Paste(text) = event { Some(text.as_str().into()) } else { None })
        });
        if let Some(text) = pasted.filter(|_| scene.keys_free) {
            scene.send(Command::OpenWith(import::Source::Pasted(text), import::Options::default()));
        }
        let menus = actions::menus(&scene, self.document.as_ref(), &self.views, self.saving.is_some());
        if !self.dialogs.any_open() {
            actions::read_shortcuts(ui, &mut scene, &menus);
        }
        views::bars::show(ui, &mut scene, &menus, self.document.as_ref(), &mut self.views.filter_bar);
        let work = views::status::Work {
            saving: self.saving.as_ref().map(|saving| &saving.job),
            task: self.task.as_ref(),
            importing: self.importing.as_ref(),
            hint: self.hint.as_ref(),
        };
        views::status::show(ui, &mut scene, self.document.as_ref(), &work);
        views::banners::show(ui, &mut scene, &self.messages, &self.leftovers, self.document.as_ref());
        if let Some(bench) = scene.bench {
            self.views.bench.show(ui, &mut scene, bench, self.document.is_some());
        }
        let shows_frames = scene.bench.is_none() || self.views.bench.share != Share::Bus;
        match self.document.as_mut().filter(|_| shows_frames) {
            Some(document) => self.views.show(ui, &mut scene, document),
            None if scene.bench.is_some() => {}
            None => views::start::show(ui, &mut scene),
        }
        self.dialogs.show(ui.ctx(), &mut scene);
        for command in scene.commands {
            self.apply(command);
            ui.ctx().request_repaint();
        }
        self.update_title();
        self.store_settings();
    }

    fn update_title(&mut self) {
        let named =
            |name: Text, is_changed| format!("{}{} – ", self.words.say(&name), if is_changed { " *" } else { "" });
        let document = self.document.iter().filter(|document| !document.is_simulated() || self.bench.is_none());
        let bench = self.bench.iter().map(|bench| named(bench.title(), bench.is_unsaved()));
        let title = bench.chain(document.map(|document| named(document.title(), document.edited))).collect::<String>()
            + "pbscope";
        if title != self.title {
            self.context.send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    fn store_settings(&mut self) {
        self.settings.layout = self.views.own_layout().to_panes();
        let size = self.context.content_rect().size() * self.context.zoom_factor();
        if self.context.input(|input| input.viewport().maximized != Some(true)) {
            (self.settings.window_width, self.settings.window_height) = (size.x.round() as u16, size.y.round() as u16);
        }
        if let Err(error) = self.settings_file.keep_up(&self.settings, &self.context) {
            self.tell(Tone::Warning, error.describe());
        }
    }
}

impl Drop for App {
    fn drop(&mut self) {
        // There is no window left in which to report a failure.
        let _ = self.settings_file.write(&self.settings);
    }
}

impl eframe::App for App {
    fn logic(&mut self, _context: &egui::Context, _frame: &mut eframe::Frame) {
        self.poll();
    }

    fn ui(&mut self, ui: &mut egui::Ui, _frame: &mut eframe::Frame) {
        self.draw(ui);
    }
}
