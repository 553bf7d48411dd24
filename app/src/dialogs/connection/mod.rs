//! The connection dialog: where the frames come from, which of them to keep, and what a server has recorded.

mod selection;
mod source;
mod stored;

use egui::Ui;
use pbscope_decode::fields::Tone;
use pbscope_decode::text::{Describe, Text};
use pbscope_net::client::Endpoint;
use pbscope_net::recorder::Listing;
use pbscope_net::{Settings as ServerSettings, check_selection};

use selection::SelectionPages;
use source::SourcePage;
use stored::StoredPage;

use super::{Dialog, buttons, primary};
use crate::command::{Command, Plan};
use crate::link::{Link, LinkState, Source};
use crate::settings::Settings;
use crate::views::Scene;

/// The same for every page, so that the tabs and the buttons stay under the pointer.
const PAGE_HEIGHT: f32 = 290.0;
/// For the heading, the tabs and the buttons.
const FRAME_HEIGHT: f32 = 190.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Page {
    Source,
    Filter,
    Trigger,
    Stored,
}

pub(crate) struct ConnectionForm {
    page: Page,
    source: SourcePage,
    selection: SelectionPages,
    stored: StoredPage,
    pub(crate) failure: Option<Text>,
}

impl ConnectionForm {
    pub(crate) fn new(settings: &Settings, link: Option<&Link>, last_plan: &Plan) -> Self {
        Self {
            page: Page::Source,
            source: SourcePage::new(settings, link, link.map_or(settings.default_count(), |_| last_plan.count)),
            selection: SelectionPages::new(&last_plan.selection),
            stored: StoredPage::default(),
            failure: None,
        }
    }

    pub(crate) fn show_settings(&mut self, settings: ServerSettings) {
        self.source.show_settings(settings);
    }

    pub(crate) fn await_recordings(&mut self) {
        (self.stored.waiting, self.failure) = (true, None);
    }

    /// `None` if the list did not arrive.
    pub(crate) fn show_recordings(&mut self, server: &Endpoint, listing: Option<Listing>) {
        self.stored.show_list(server, listing);
    }

    fn tabs(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        let chosen = self.selection.selection();
        let tabs = [
            (Page::Source, "connection-page-source", false),
            (Page::Filter, "connection-page-filter", !chosen.filter.is_empty()),
            (Page::Trigger, "stats-trigger", chosen.trigger.is_some()),
            (Page::Stored, "connection-page-stored", false),
        ];
        ui.horizontal(|ui| {
            for (page, id, active) in tabs {
                let label = if active { format!("{} ●", scene.get(id)) } else { scene.get(id) };
                if ui.selectable_value(&mut self.page, page, label).changed() {
                    self.failure = None;
                    if let (Page::Stored, Ok(Source::Server(server))) = (page, self.source.source()) {
                        scene.send(Command::ListRecordings(server));
                    }
                }
            }
        });
        ui.separator();
    }

    /// Returns whether Enter was pressed in a field.
    fn page(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, state: Option<LinkState>) -> bool {
        match self.page {
            Page::Source => self.source.show(ui, scene, state),
            Page::Filter => self.selection.filter_page(ui, scene),
            Page::Trigger => self.selection.trigger_page(ui, scene),
            Page::Stored => {
                self.stored.show(ui, scene, self.source.source());
                false
            }
        }
    }

    fn start(&mut self, change: ServerSettings) -> Result<Command, Text> {
        let source = self.source.source().inspect_err(|_| self.page = Page::Source)?;
        let selection = self.selection.selection();
        check_selection(&selection).map_err(|error| error.describe())?;
        Ok(Command::Capture(Some(source), Plan { change, count: self.source.count(), selection }))
    }
}

impl Dialog for ConnectionForm {
    const WIDTH: f32 = 630.0;

    fn title(&self) -> &'static str {
        "connection-title"
    }

    fn content(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        self.tabs(ui, scene);
        let source = self.source.source();
        let link = scene.link.filter(|link| source.as_ref().is_ok_and(|source| *source == link.source));
        let (state, change) = (link.map(Link::state), self.source.change(link.and_then(|link| link.settings)));
        let spare = ui.ctx().content_rect().height() - FRAME_HEIGHT - if self.failure.is_some() { 50.0 } else { 0.0 };
        let height = PAGE_HEIGHT.min(spare).max(80.0);
        let area = egui::ScrollArea::vertical().id_salt(self.page as u8).max_height(height).min_scrolled_height(height);
        let enter = area.auto_shrink(false).show(ui, |ui| self.page(ui, scene, state)).inner;
        let unfocused =
            ui.memory(|memory| memory.focused().is_none() && memory.top_modal_layer() == Some(ui.layer_id()));
        let enter = enter || unfocused && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if let Some(text) = &self.failure {
            ui.add_space(6.0);
            scene.remark(ui, Tone::Error, text);
        }
        buttons(ui, scene, "dialog-close", |ui, scene| {
            if self.page == Page::Stored {
                return;
            }
            let possible = state != Some(LinkState::Connecting);
            let mut command =
                (primary(ui, scene.get("connection-start"), possible) || enter && possible).then(|| self.start(change));
            let (label, useful) = match state {
                None => ("connection-read", !scene.is_capturing()),
                Some(state) => ("connection-apply", state == LinkState::Ready && change != ServerSettings::default()),
            };
            if self.page == Page::Source
                && !self.source.is_adapter()
                && ui.add_enabled(useful, egui::Button::new(scene.get(label))).clicked()
            {
                command = Some(self.source.server().map(|server| Command::Configure(server, change)));
            }
            if let Some(command) = command {
                self.failure = command.map(|command| scene.send(command)).err();
            }
        });
    }
}
