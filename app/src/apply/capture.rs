//! The commands that concern a live capture, and what its link reports.

use pbscope_decode::fields::Tone;
use pbscope_decode::protocol::fdl::BROADCAST;
use pbscope_decode::text::{Describe, Text};
use pbscope_net::client::{Endpoint, Event, Failure, Options};

use super::{Applied, Refusal};
use crate::app::App;
use crate::bench::Workbench;
use crate::command::{Command, Plan};
use crate::document::Document;
use crate::link::{Link, LinkState, Source, Update};
use crate::working;

impl App {
    /// The link to this source: the present one, or a new one in its place.
    fn link_to(&mut self, source: Source) -> Result<&mut Link, Refusal> {
        let link = match self.link.take().filter(|link| link.source == source && link.state() != LinkState::Interrupted)
        {
            Some(link) => link,
            None => {
                self.settings.remember_source(&source);
                let options =
                    if let Source::Server(server) = &source { self.options_for(server)? } else { Options::default() };
                Link::open(source, options, self.working_folder(), &self.context).map_err(Refusal)?
            }
        };
        Ok(self.link.insert(link))
    }

    pub(super) fn configure(&mut self, server: Endpoint, change: pbscope_net::Settings) -> Applied {
        self.link_to(Source::Server(server.clone()))?.configure(change);
        self.remote.attempt = Some(Command::Configure(server, change));
        Ok(())
    }

    pub(super) fn capture(&mut self, source: Option<Source>, plan: Plan) -> Applied {
        self.messages.clear();
        self.document.iter_mut().for_each(|document| document.given_up = true);
        if let Some(source) = source.or_else(|| self.link.as_ref().map(|link| link.source.clone())) {
            self.last_plan = Plan { change: pbscope_net::Settings::default(), ..plan.clone() };
            self.remote.attempt = Some(Command::Capture(Some(source.clone()), plan.clone()).confirmed());
            self.link_to(source)?.capture(plan);
        }
        Ok(())
    }

    pub(super) fn demo(&mut self, plan: Plan) -> Applied {
        self.link = Some(Link::demo(self.working_folder(), &self.context).map_err(Refusal)?);
        self.capture(None, plan)
    }

    pub(crate) fn take_update(&mut self, update: Update) {
        match update {
            Update::Started(document) => self.show_capture(*document),
            Update::Described(learnt) => {
                match self.document.as_mut().map(|document| document.follow_capture(*learnt)) {
                    Some(Ok(true)) => self.refilter(),
                    Some(Err(error)) => self.tell(Tone::Error, error.describe()),
                    _ => {}
                }
            }
            Update::Event(Event::Settings(settings)) => {
                self.dialogs.connection.iter_mut().for_each(|form| form.show_settings(settings))
            }
            Update::Event(Event::Notice(text)) => self.tell(Tone::Warning, text),
            Update::Event(Event::Resumed) => self.tell(Tone::Warning, Text::new("net-resumed")),
            Update::Event(Event::Dropped(_)) => self.tell(Tone::Warning, Text::new("message-dropped")),
            Update::Closed(failure, kept) => {
                if let Some((link, failure)) = self.link.take().zip(failure) {
                    self.link_failed(&link.source, &failure, kept);
                }
            }
            Update::Unwritable(error) => {
                self.link = None;
                self.show_failure(error.describe());
            }
            Update::Flowing | Update::Event(_) => {}
        }
    }

    fn link_failed(&mut self, source: &Source, failure: &Failure, kept: Option<u64>) {
        let text = failure.describe_for(&source.to_string());
        match (source, kept, self.remote.attempt.take()) {
            (_, Some(count), _) => {
                let kept = Text::new("net-frames-kept").with("count", count);
                self.show_failure(Text::new("message-both").with("first", text).with("second", kept));
            }
            (Source::Server(server), None, Some(attempt)) => self.ask_for_access(server, failure, attempt),
            _ => self.show_failure(text),
        }
    }

    /// In the connection dialog, if that is open.
    pub(super) fn show_failure(&mut self, text: Text) {
        match &mut self.dialogs.connection {
            Some(form) => form.failure = Some(text),
            None => self.tell(Tone::Error, text),
        }
    }

    /// Frames have begun to arrive. What the user has added to the old recording while waiting is not lost.
    fn show_capture(&mut self, mut capture: Document) {
        capture.bus = self.link.as_ref().map(Link::bus_name);
        let known = self
            .settings
            .stations
            .iter()
            .filter(|known| Some(&known.server) == capture.bus.as_ref() && known.address < BROADCAST);
        let names: Vec<_> = known.map(|known| (known.address, known.name.clone())).collect();
        if !names.is_empty() {
            let named = capture.edit(|recording| recording.names.extend(names));
            self.report(named.map_err(Refusal::from));
        }
        (self.dialogs.connection, self.remote.attempt) = (None, None);
        if let Some(old) = self.document.as_mut().filter(|old| old.is_unsaved() && !old.given_up) {
            if old.claim.take().is_some() {
                self.leftovers.extend(working::leftovers(self.working_folder()));
            } else {
                let saved = self.save_description(None);
                self.report(saved);
            }
        }
        self.replace_document(Some(capture));
    }

    pub(super) fn stop(&mut self) {
        self.bench.iter_mut().for_each(Workbench::stop);
        self.drop_unless_connected();
        self.link.iter().for_each(Link::stop);
    }

    pub(super) fn disconnect(&mut self) {
        self.drop_unless_connected();
        self.link.iter().for_each(Link::disconnect);
    }

    /// A connection that is still being made has nothing to finish, and the user need not wait for its time-out.
    fn drop_unless_connected(&mut self) {
        self.link.take_if(|link| link.state() == LinkState::Connecting);
    }
}
