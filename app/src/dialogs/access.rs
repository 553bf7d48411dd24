//! Has the user confirm a server's certificate and give its access key.

use egui::{Label, RichText, TextEdit, Ui};
use pbscope_decode::fields::Tone;
use pbscope_decode::text::{Describe, Text};
use pbscope_net::Reason;
use pbscope_net::client::{Endpoint, Failure};
use pbscope_net::security::{BadKey, Fingerprint};

use super::{Dialog, buttons, entered, primary, scrolling};
use crate::command::{Command, Grant};
use crate::views::Scene;

#[derive(Clone, Copy, PartialEq)]
enum Need {
    Confirmation(Fingerprint),
    /// The server shows this certificate in place of the confirmed one.
    Replacement(Fingerprint),
    Key,
    OtherKey,
    /// A server that had a certificate has none now.
    Downgrade,
}

pub(crate) struct AccessForm {
    server: Endpoint,
    need: Need,
    attempt: Command,
    /// The user has said that the change is expected.
    expected: bool,
    key: String,
    keep_key: bool,
    mistake: Option<BadKey>,
}

impl AccessForm {
    /// `None` if no certificate or key would mend the failure.
    pub(crate) fn new(server: &Endpoint, failure: &Failure, attempt: Command) -> Option<Self> {
        let need = match *failure {
            Failure::Unconfirmed(shown) => Need::Confirmation(shown),
            Failure::OtherCertificate(shown) => Need::Replacement(shown),
            Failure::Told(Reason::NeedsKey) => Need::Key,
            Failure::Told(Reason::WrongKey) => Need::OtherKey,
            Failure::NoTls => Need::Downgrade,
            _ => return None,
        };
        Some(Self {
            server: server.clone(),
            need,
            attempt,
            expected: false,
            key: String::new(),
            keep_key: false,
            mistake: None,
        })
    }

    fn fingerprint(&self) -> Option<Fingerprint> {
        if let Need::Confirmation(shown) | Need::Replacement(shown) = self.need { Some(shown) } else { None }
    }

    fn is_suspect(&self) -> bool {
        matches!(self.need, Need::Replacement(_) | Need::Downgrade)
    }

    /// Returns whether Enter was pressed in the key's field.
    fn fields(&mut self, ui: &mut Ui, scene: &Scene<'_>) -> bool {
        let (tone, id) = match self.need {
            Need::Confirmation(_) => (Tone::Normal, "access-confirm"),
            Need::Replacement(_) => (Tone::Error, "access-changed"),
            Need::Key => (Tone::Normal, "access-needs-key"),
            Need::OtherKey => (Tone::Error, "access-wrong-key"),
            Need::Downgrade => (Tone::Error, "access-no-tls"),
        };
        scene.remark(ui, tone, &Text::new(id).with("server", self.server.to_string()));
        if let Some(shown) = self.fingerprint().map(|shown| shown.to_string()) {
            let (upper, lower) = shown.split_at_checked(shown.len().div_ceil(2)).unwrap_or_default();
            ui.add_space(6.0);
            egui::Frame::group(ui.style()).fill(ui.visuals().extreme_bg_color).show(ui, |ui| {
                ui.add(Label::new(RichText::new(format!("{upper}\n{lower}")).monospace().size(14.0)).selectable(true));
            });
        }
        ui.add_space(6.0);
        if self.is_suspect() {
            ui.checkbox(&mut self.expected, scene.get("access-expected"));
        }
        if self.need == Need::Downgrade {
            return false;
        }
        let field = ui.horizontal(|ui| {
            let label = ui.label(scene.get("access-key"));
            ui.add(TextEdit::singleline(&mut self.key).password(true).desired_width(f32::INFINITY))
                .labelled_by(label.id)
        });
        if ui.is_sizing_pass() {
            field.inner.request_focus();
        }
        ui.weak(scene.get("access-key-help"));
        ui.checkbox(&mut self.keep_key, scene.get("access-keep-key"));
        self.mistake.iter().for_each(|error| _ = scene.remark(ui, Tone::Error, &error.describe()));
        entered(&field.inner)
    }

    fn command(&self) -> Result<Command, BadKey> {
        let (server, next) = (self.server.clone(), Box::new(self.attempt.clone()));
        if self.need == Need::Downgrade {
            return Ok(Command::Forget(server, next));
        }
        let key = self.key.parse()?;
        Ok(Command::Grant(Grant { server, fingerprint: self.fingerprint(), key, keep_key: self.keep_key }, next))
    }
}

impl Dialog for AccessForm {
    const WIDTH: f32 = 460.0;

    fn title(&self) -> &'static str {
        if matches!(self.need, Need::Key | Need::OtherKey) { "access-key-title" } else { "access-title" }
    }

    fn content(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        let mut enter = false;
        scrolling(ui, 150.0, |ui| enter = self.fields(ui, scene));
        let label = match self.need {
            Need::Confirmation(_) | Need::Replacement(_) => "access-trust",
            Need::Key | Need::OtherKey => "tool-connect",
            Need::Downgrade => "access-unencrypted",
        };
        let allowed = self.expected || !self.is_suspect();
        buttons(ui, scene, "dialog-cancel", |ui, scene| {
            if primary(ui, scene.get(label), allowed) || enter && allowed {
                self.mistake = self.command().map(|command| scene.send(command)).err();
                if self.mistake.is_none() {
                    ui.close();
                }
            }
        });
    }
}
