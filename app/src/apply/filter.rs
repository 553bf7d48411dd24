//! The commands that change which frames are shown.

use pbscope_decode::fields::Tone;
use pbscope_decode::text::{Describe, Text};

use super::{Applied, Refusal};
use crate::app::App;
use crate::command::{FilterCommand, FrameCommand};
use crate::query::{Named, Query, joined};
use crate::settings::SavedFilter;

impl App {
    pub(super) fn change_filter(&mut self, command: FilterCommand) -> Applied {
        let mut query = self.query.clone();
        match command {
            FilterCommand::Set(expression) => query.expression = expression.trim().to_owned(),
            FilterCommand::Choose(choice) => {
                (query.expression, self.views.filter_choice) = (choice.expression(), *choice)
            }
            FilterCommand::Narrow(term) => query.expression = joined(&[&query.expression, &term], "&&"),
            FilterCommand::Toggle(named) if query.named.contains(&named) => {
                query.named.retain(|active| *active != named)
            }
            FilterCommand::Toggle(named) => query.named.push(named),
            FilterCommand::MatchAny(any) => query.any = any,
            FilterCommand::Clear => {
                query = Query { any: query.any, ..Query::default() };
                self.change_frames(FrameCommand::LimitToZoom(false))?;
            }
            FilterCommand::SaveAs(name) => {
                let saved = SavedFilter { name, expression: query.text() };
                query = Query {
                    named: vec![Named::own(&saved.name, &saved.expression)],
                    any: query.any,
                    ..Query::default()
                };
                self.settings.filters.retain(|known| known.name != saved.name);
                self.settings.filters.push(saved);
            }
            FilterCommand::Forget(name) => {
                query.named.retain(|active| active.label != Text::literal(&name));
                self.settings.filters.retain(|known| known.name != name);
            }
        }
        self.views.filter_bar.show_text(&query.expression);
        if let Some(document) = self.document.as_mut().filter(|_| query.text() != self.query.text()) {
            document.set_filter(query.filter(document.description()).map_err(|error| Refusal(error.describe()))?);
        }
        self.settings.remember_filter(&query.expression);
        self.query = query;
        Ok(())
    }

    /// For a new recording, a new rate or a new range. A filter that no longer fits is taken off, with a word.
    pub(super) fn refilter(&mut self) {
        let Some(document) = &mut self.document else { return };
        let filter = self.query.filter(document.description());
        document.set_filter(filter.clone().unwrap_or_default());
        if let Err(error) = filter {
            self.query = Query::default();
            self.tell(Tone::Warning, Text::new("message-filter-off").with("cause", error.describe()));
        }
    }
}
