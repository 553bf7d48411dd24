//! The bars and panels. They draw from a snapshot and return commands.

pub(crate) mod banners;
pub(crate) mod bars;
pub(crate) mod bench;
mod bookmarks;
mod causes;
mod details;
mod dividers;
mod dock;
mod expression;
mod filter_bar;
mod find_bar;
mod findings;
mod hex;
mod layout;
mod live_list;
pub(crate) mod paint;
pub(crate) mod recording;
mod sheet;
pub(crate) mod start;
mod stations;
pub(crate) mod statistics;
pub(crate) mod status;
pub(crate) mod table;
mod timeline;

use egui::{Response, RichText, Ui};
use pbscope_decode::fields::Tone;
use pbscope_decode::text::Text;
use pbscope_i18n::Translator;

pub(crate) use expression::{ExpressionField, focus_with};
pub(crate) use layout::{Layout, Panel};

use crate::actions::{Entry, action, shortened};
use crate::apply::Devices;
use crate::bench::Workbench;
use crate::command::{Command, FilterCommand, Plan};
use crate::dialogs::FilterChoice;
use crate::document::Document;
use crate::link::Link;
use crate::query::Query;
use crate::settings::Settings;
use crate::theme::{self, Palette};

/// What every view may read during one redraw, and where it leaves its commands.
pub(crate) struct Scene<'a> {
    pub(crate) words: &'a Translator,
    pub(crate) settings: &'a Settings,
    pub(crate) query: &'a Query,
    pub(crate) devices: &'a Devices,
    pub(crate) link: Option<&'a Link>,
    pub(crate) bench: Option<&'a Workbench>,
    pub(crate) last_plan: &'a Plan,
    /// The name of the recording that is being fetched, and the share that is here.
    pub(crate) download: Option<(&'a str, f32)>,
    pub(crate) palette: Palette,
    /// No dialog, menu or text field has the keyboard.
    pub(crate) keys_free: bool,
    pub(crate) commands: Vec<Command>,
}

impl Scene<'_> {
    pub(crate) fn send(&mut self, command: impl Into<Command>) {
        self.commands.push(command.into());
    }

    pub(crate) fn is_capturing(&self) -> bool {
        self.link.is_some_and(Link::is_fetching) || self.bench.is_some_and(|bench| bench.run.is_some())
    }

    pub(crate) fn get(&self, id: &str) -> String {
        self.words.get(id)
    }

    /// Sends the command if the widget was clicked.
    pub(crate) fn on_click(&mut self, widget: &Response, command: impl Into<Command>) -> bool {
        self.commands.extend(widget.clicked().then(|| command.into()));
        widget.clicked()
    }

    pub(crate) fn button(&mut self, ui: &mut Ui, id: &str, command: impl Into<Command>) -> bool {
        self.on_click(&ui.button(self.get(id)), command)
    }

    /// A button that shows only a symbol, and tells its name on hover and to a screen reader.
    pub(crate) fn symbol_button(&self, ui: &mut Ui, symbol: &str, id: &str) -> Response {
        named(ui.button(symbol), &self.get(id))
    }

    /// A message in the colour of its tone, behind its symbol.
    pub(crate) fn remark(&self, ui: &mut Ui, tone: Tone, text: &Text) -> Response {
        let line = format!("{} {}", theme::symbol(tone), self.words.say(text));
        ui.add(egui::Label::new(RichText::new(line.trim()).color(self.palette.tone(tone))).wrap())
    }

    /// A station's address, and its name if it has one.
    pub(crate) fn station_label(&self, document: &Document, address: u8) -> String {
        format!("{} {}", self.words.code(address.into()), document.name_of(address).unwrap_or_default())
            .trim_end()
            .to_owned()
    }
}

fn named(button: Response, name: &str) -> Response {
    button.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, button.enabled(), name));
    button.on_hover_text(name)
}

/// What the panels remember between redraws.
#[derive(Default)]
pub(crate) struct Panels {
    pub(crate) statistics: statistics::StatisticsPanel,
    pub(crate) stations: stations::StationsPanel,
    pub(crate) sheet: sheet::SheetPanel,
    findings: causes::CausesPanel,
    inspection: details::Inspection,
    primitives: bench::PrimitivesPanel,
}

pub(crate) struct Views {
    pub(crate) layout: Layout,
    /// The one that is not in use: the user's own, or the spare one for the room below the workbench.
    other_layout: Layout,
    uses_spare_layout: bool,
    pub(crate) bench: bench::BenchView,
    pub(crate) panels: Panels,
    pub(crate) filter_bar: filter_bar::FilterBar,
    pub(crate) find_bar: find_bar::FindBar,
    /// The filter dialog's boxes, as they were last applied.
    pub(crate) filter_choice: FilterChoice,
}

impl Views {
    pub(crate) fn new(settings: &Settings) -> Self {
        Self {
            layout: Layout::from_panes(&settings.layout).unwrap_or_default(),
            other_layout: Layout::spare(),
            uses_spare_layout: false,
            bench: bench::BenchView::default(),
            panels: Panels::default(),
            filter_bar: filter_bar::FilterBar::default(),
            find_bar: find_bar::FindBar::default(),
            filter_choice: FilterChoice::default(),
        }
    }

    pub(crate) fn use_spare_layout(&mut self, is_wanted: bool) {
        if std::mem::replace(&mut self.uses_spare_layout, is_wanted) != is_wanted {
            std::mem::swap(&mut self.layout, &mut self.other_layout);
        }
    }

    /// The one that the settings keep.
    pub(crate) fn own_layout(&self) -> &Layout {
        if self.uses_spare_layout { &self.other_layout } else { &self.layout }
    }

    pub(crate) fn reset_layout(&mut self) {
        self.layout = if self.uses_spare_layout { Layout::spare() } else { Layout::default() };
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, document: &mut Document) {
        self.find_bar.show(ui, scene, document);
        self.layout.fit(ui.ctx().content_rect().size());
        dock::show(ui, scene, document, &mut self.layout, &mut self.panels);
    }
}

/// The ways to filter by a term, for a right click.
fn filter_entries(term: &str) -> Vec<Entry> {
    let shown = shortened(term, 50);
    let entry = |id: &'static str, command| action(Text::new(id).with("term", &*shown), command);
    vec![
        entry("action-filter-by", FilterCommand::Set(term.to_owned())),
        entry("action-filter-and", FilterCommand::Narrow(term.to_owned())),
        entry("action-filter-out", FilterCommand::Narrow(format!("!({term})"))),
    ]
}

/// A quiet line in the middle of a panel that has nothing to show.
fn placeholder(ui: &mut Ui, text: String) {
    ui.centered_and_justified(|ui| ui.add(egui::Label::new(RichText::new(text).weak()).wrap()));
}
