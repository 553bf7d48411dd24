//! The commands that concern a capture server.

use pbscope_decode::protocol::fdl::BROADCAST;
use pbscope_net::client::Endpoint;

use super::{Applied, Refusal};
use crate::app::App;
use crate::command::Plan;
use crate::document::Document;
use crate::link::{Link, LinkState};
use crate::working;

impl App {
    /// The link to this server: the present one, or a new one in its place.
    pub(super) fn link_to(&mut self, server: Endpoint) -> Result<&mut Link, Refusal> {
        let link = match self.link.take().filter(|link| link.server == server) {
            Some(link) => link,
            None => {
                self.settings.last_server = server.to_string();
                Link::open(server, self.working_folder(), &self.context).map_err(Refusal)?
            }
        };
        Ok(self.link.insert(link))
    }

    pub(super) fn capture(&mut self, server: Option<Endpoint>, plan: Plan) -> Applied {
        self.messages.clear();
        self.document.iter_mut().for_each(|document| document.given_up = true);
        if let Some(server) = server.or_else(|| self.link.as_ref().map(|link| link.server.clone())) {
            self.link_to(server)?.capture(plan);
        }
        Ok(())
    }

    pub(super) fn demo(&mut self, plan: Plan) -> Applied {
        self.link = Some(Link::demo(self.working_folder(), &self.context).map_err(Refusal)?);
        self.capture(None, plan)
    }

    /// Frames have begun to arrive. What the user has added to the old recording while waiting is not lost.
    pub(crate) fn show_capture(&mut self, mut capture: Document) {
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
        self.dialogs.connection = None;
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
