//! The state of the window, and one redraw of it.

use std::path::PathBuf;

use pbscope_decode::fields::Tone;
use pbscope_decode::text::{Describe, Text};
use pbscope_i18n::{Language, Translator};

use crate::command::{Command, Then};
use crate::dialogs::Dialogs;
use crate::document::Document;
use crate::link::{Link, Update};
use crate::saving::Saving;
use crate::settings::Settings;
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
    pub(crate) settings: Settings,
    stored_settings: Settings,
    pub(crate) document: Option<Document>,
    pub(crate) link: Option<Link>,
    pub(crate) saving: Option<Saving>,
    /// A save that waits for the capture's last frames.
    pub(crate) queued_save: Option<(PathBuf, Then)>,
    pub(crate) leftovers: Vec<Leftover>,
    pub(crate) messages: Vec<(Tone, Text)>,
    pub(crate) dialogs: Dialogs,
    pub(crate) views: Views,
    pub(crate) quitting: bool,
    title: String,
}

impl App {
    pub(crate) fn new(context: &egui::Context, platform: Platform, language: Option<Language>) -> Self {
        theme::install(context);
        let (settings, notice) = Settings::load(&platform.settings_file);
        Self {
            context: context.clone(),
            words: Translator::new(language.unwrap_or(platform.language)),
            stored_settings: settings.clone(),
            document: None,
            link: None,
            saving: None,
            queued_save: None,
            leftovers: working::leftovers(&platform.working_folder),
            messages: notice.map(|text| (Tone::Warning, text)).into_iter().collect(),
            dialogs: Dialogs::default(),
            views: Views::default(),
            quitting: false,
            title: String::new(),
            settings,
            platform,
        }
    }

    pub(crate) fn tell(&mut self, tone: Tone, text: Text) {
        self.messages.retain(|(_, shown)| *shown != text);
        self.messages.push((tone, text));
        self.messages.drain(..self.messages.len().saturating_sub(MAX_MESSAGES));
    }

    pub(crate) fn is_capturing(&self) -> bool {
        self.link.as_ref().is_some_and(Link::is_fetching)
    }

    /// Takes in what the threads and the system have to say. It runs while the window is hidden too.
    pub(crate) fn poll(&mut self) {
        while let Some(update) = self.link.as_mut().and_then(Link::next_update) {
            self.take_update(update);
        }
        self.document.iter_mut().for_each(Document::refresh);
        self.poll_saving();
        if self.context.input(|input| input.viewport().close_requested()) && !self.quitting {
            self.apply(Command::Quit);
            if !self.quitting {
                self.context.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            }
        }
    }

    fn take_update(&mut self, update: Update) {
        match update {
            Update::Started(document) => {
                self.dialogs.connection = None;
                self.replace_document(Some(*document));
            }
            Update::Settings(settings) => {
                self.dialogs.connection.iter_mut().for_each(|form| form.show_settings(settings))
            }
            Update::Notice(text) => self.tell(Tone::Warning, text),
            Update::Closed(failure) => {
                self.link = None;
                match (failure, &mut self.dialogs.connection) {
                    (Some(text), Some(form)) => form.failure = Some(text),
                    (Some(text), None) => self.tell(Tone::Error, text),
                    (None, _) => {}
                }
            }
            Update::Quiet(_) | Update::Ended => {}
        }
    }

    pub(crate) fn draw(&mut self, ui: &mut egui::Ui) {
        let dropped = ui.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()));
        let mut scene = Scene {
            words: &self.words,
            settings: &self.settings,
            link: self.link.as_ref(),
            saving: self.saving.as_ref(),
            palette: theme::Palette::of(ui),
            has_document: self.document.is_some(),
            modal: self.dialogs.any_open(),
            commands: dropped.map(Command::Open).into_iter().collect(),
        };
        actions::read_shortcuts(ui, &mut scene);
        views::bars::show(ui, &mut scene, self.document.as_ref());
        views::banners::show(ui, &mut scene, &self.messages, &self.leftovers);
        match &mut self.document {
            Some(document) => self.views.show(ui, &mut scene, document),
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
        let title = self.document.as_ref().map_or_else(
            || "pbscope".to_owned(),
            |document| {
                format!("{}{} – pbscope", self.words.say(&document.title()), if document.edited { " *" } else { "" })
            },
        );
        if title != self.title {
            self.context.send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    /// Not in the middle of a drag, which changes a setting with every redraw.
    fn store_settings(&mut self) {
        if self.settings != self.stored_settings && !self.context.input(|input| input.pointer.any_down()) {
            self.stored_settings = self.settings.clone();
            if let Err(error) = self.settings.save(&self.platform.settings_file) {
                self.tell(Tone::Warning, error.describe());
            }
        }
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
