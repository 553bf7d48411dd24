//! The commands that show panels and dialogs, and change settings.

use pbscope_decode::analysis::Quantity;

use crate::app::App;
use crate::command::ViewCommand;
use crate::dialogs::{
    ExportForm, FilterChoice, FilterForm, OriginForm, Prompt, Purpose, Question, Reference, SettingsForm,
};
use crate::settings::Settings;
use crate::views::Panel;
use crate::views::statistics::Page;
use crate::views::table::Column;

impl App {
    pub(super) fn change_view(&mut self, command: ViewCommand) {
        let (views, context) = (&mut self.views, &self.context);
        match command {
            ViewCommand::Toggle(panel) => views.layout.toggle(panel, context),
            ViewCommand::ResetLayout => {
                views.reset_layout();
                (self.settings.columns, self.settings.timeline) = (Column::defaults().collect(), true);
            }
            ViewCommand::Statistics(page) => {
                views.panels.statistics.page = page;
                views.layout.show(Panel::Statistics, context);
            }
            ViewCommand::Plot(quantity) => {
                views.panels.statistics.plot(quantity);
                self.change_view(ViewCommand::Statistics(if matches!(quantity, Quantity::Value(_)) {
                    Page::Values
                } else {
                    Page::Plots
                }));
            }
            ViewCommand::Station(address) => {
                views.panels.sheet.address = Some(address);
                views.panels.stations.open(address);
                views.layout.show(Panel::Stations, context);
            }
            ViewCommand::Sheet(address) => {
                views.panels.sheet.address = Some(address);
                views.layout.show(Panel::Station, context);
            }
            ViewCommand::Show(panel) => views.layout.show(panel, context),
            ViewCommand::FocusFilter => views.filter_bar.focus(),
            ViewCommand::FindBar => views.find_bar.open(),
            ViewCommand::FilterDialog => {
                if views.filter_choice.expression() != self.query.expression {
                    views.filter_choice = FilterChoice::default();
                }
                self.dialogs.filter =
                    self.document.as_ref().map(|document| FilterForm::new(&views.filter_choice, document))
            }
            ViewCommand::Ask(subject) => {
                self.dialogs.prompt = self.document.as_ref().map(|document| Prompt::new(subject, document))
            }
            ViewCommand::Export => self.dialogs.export = self.document.as_ref().map(ExportForm::new),
            ViewCommand::Origin => self.dialogs.origin = self.document.as_ref().and_then(OriginForm::new),
            ViewCommand::DismissOrigin => self
                .document
                .iter_mut()
                .flat_map(|document| &mut document.origin)
                .for_each(|origin| origin.announced = false),
            ViewCommand::Settings => self.dialogs.settings = Some(SettingsForm::new(&self.platform)),
            ViewCommand::ChooseWorkingFolder => self.choose(Purpose::WorkingFolder),
            ViewCommand::FilterHelp => self.dialogs.reference = Some(Reference::default()),
            ViewCommand::About => self.dialogs.question = Some(Question::About),
            ViewCommand::Dismiss(at) if at < self.messages.len() => _ = self.messages.remove(at),
            ViewCommand::Dismiss(_) => {}
        }
    }

    pub(super) fn adjust(&mut self, change: &dyn Fn(&mut Settings)) {
        let language = self.settings.language.clone();
        change(&mut self.settings);
        self.settings.mend();
        self.language_flag.take_if(|_| language != self.settings.language);
        self.obey_settings();
    }
}
