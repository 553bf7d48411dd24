//! The connection dialog: which server, how many frames, and the server's own settings.

use egui::{ComboBox, Grid, TextEdit, Ui};
use pbscope_decode::fields::Tone;
use pbscope_decode::text::{Describe, Text};
use pbscope_net::client::{BadEndpoint, Endpoint};
use pbscope_net::{DEFAULT_PORT, Settings as ServerSettings};

use super::{Dialog, FIRST_FRAME_LIMIT, buttons, entered, frame_limit, primary};
use crate::command::{Command, Plan};
use crate::link::{Link, LinkState};
use crate::settings::Settings;
use crate::views::Scene;
use crate::views::recording::baud_choice;

pub(crate) struct ConnectionForm {
    host: String,
    port: String,
    limited: bool,
    count: u64,
    wanted: ServerSettings,
    pub(crate) failure: Option<Text>,
}

impl ConnectionForm {
    pub(crate) fn new(settings: &Settings, link: Option<&Link>) -> Self {
        let server = link.map(|link| link.server.clone()).or_else(|| settings.last_server.parse().ok());
        let server = server.unwrap_or_else(|| Endpoint::new("", DEFAULT_PORT));
        let count = link.map_or(settings.default_count(), |link| link.count);
        Self {
            host: server.host().to_owned(),
            port: server.port().to_string(),
            limited: count.is_some(),
            count: count.unwrap_or(FIRST_FRAME_LIMIT),
            wanted: link.and_then(|link| link.settings).unwrap_or_default(),
            failure: None,
        }
    }

    pub(crate) fn show_settings(&mut self, settings: ServerSettings) {
        self.wanted = settings;
        self.wanted.reset_time = None;
    }

    /// A port that is pasted into the host field counts too.
    fn server(&self) -> Result<Endpoint, Text> {
        let (host, port) = (self.host.trim(), self.port.trim());
        let text = match host.matches(':').count() {
            0 => format!("{host}:{port}"),
            2.. if !host.contains("]:") => format!("[{host}]:{port}"),
            _ => host.to_owned(),
        };
        text.parse().map_err(|error: BadEndpoint| error.describe())
    }

    /// Only what differs from the server's settings.
    fn change(&self, present: Option<ServerSettings>) -> ServerSettings {
        let (mut change, Some(present)) = (self.wanted, present) else { return ServerSettings::default() };
        change.baud.take_if(|baud| Some(*baud) == present.baud);
        change.filter_on.take_if(|on| Some(*on) == present.filter_on);
        change.trigger_on.take_if(|on| Some(*on) == present.trigger_on);
        change.reset_time.take_if(|reset| !*reset);
        change
    }

    /// Returns whether Enter was pressed in a field.
    fn fields(&mut self, ui: &mut Ui, scene: &Scene<'_>) -> bool {
        let mut enter = false;
        if !scene.settings.servers.is_empty() {
            let label = ui.label(scene.get("settings-servers"));
            let list =
                ComboBox::from_id_salt("saved").selected_text(scene.get("connection-choose")).show_ui(ui, |ui| {
                    for saved in &scene.settings.servers {
                        if let Ok(server) = saved.address.parse::<Endpoint>()
                            && ui.selectable_label(false, format!("{} {server}", saved.name).trim()).clicked()
                        {
                            (self.host, self.port) = (server.host().to_owned(), server.port().to_string());
                        }
                    }
                });
            list.response.labelled_by(label.id);
            ui.end_row();
        }
        for (id, text, width) in [("connection-host", &mut self.host, 240.0), ("connection-port", &mut self.port, 70.0)]
        {
            let label = ui.label(scene.get(id));
            let field = ui.add_sized([width, 20.0], TextEdit::singleline(text)).labelled_by(label.id);
            if id == "connection-host" && ui.is_sizing_pass() {
                field.request_focus();
            }
            enter |= entered(&field);
            ui.end_row();
        }
        let label = ui.label(scene.get("stats-frames"));
        ui.horizontal(|ui| {
            ui.radio_value(&mut self.limited, false, scene.get("connection-endless"));
            ui.radio_value(&mut self.limited, true, scene.get("connection-limited"));
            ui.add_enabled(self.limited, frame_limit(&mut self.count)).labelled_by(label.id);
        });
        ui.end_row();
        enter
    }

    fn server_settings(&mut self, ui: &mut Ui, scene: &Scene<'_>) {
        ui.horizontal(|ui| {
            let label = ui.label(scene.get("stats-baud"));
            baud_choice(ui, scene, &mut self.wanted.baud).labelled_by(label.id);
        });
        let wanted = &mut self.wanted;
        let switches = [
            ("connection-filter", &mut wanted.filter_on),
            ("connection-trigger", &mut wanted.trigger_on),
            ("connection-reset-time", &mut wanted.reset_time),
        ];
        for (id, on) in switches {
            ui.checkbox(on.get_or_insert(false), scene.get(id));
        }
    }
}

impl Dialog for ConnectionForm {
    const WIDTH: f32 = 440.0;

    fn title(&self) -> &'static str {
        "connection-title"
    }

    fn content(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        let enter = Grid::new("fields").spacing([12.0, 6.0]).show(ui, |ui| self.fields(ui, scene)).inner;
        let unfocused =
            ui.memory(|memory| memory.focused().is_none() && memory.top_modal_layer() == Some(ui.layer_id()));
        let enter = enter || unfocused && ui.input(|input| input.key_pressed(egui::Key::Enter));
        let server = self.server();
        let link = scene.link.filter(|link| server.as_ref().is_ok_and(|server| *server == link.server));
        let (state, change) = (link.map(Link::state), self.change(link.and_then(|link| link.settings)));
        ui.separator();
        ui.strong(scene.get("connection-settings"));
        match state {
            None => _ = ui.weak(scene.get("connection-unread")),
            Some(LinkState::Connecting) => _ = ui.weak(scene.get("connection-waiting")),
            Some(state) => _ = ui.add_enabled_ui(state == LinkState::Ready, |ui| self.server_settings(ui, scene)),
        }
        if let Some(text) = &self.failure {
            ui.add_space(6.0);
            scene.remark(ui, Tone::Error, text);
        }
        buttons(ui, scene, "dialog-close", |ui, scene| {
            let (label, useful) = match state {
                None => ("connection-read", !scene.is_capturing()),
                Some(state) => ("connection-apply", state == LinkState::Ready && change != ServerSettings::default()),
            };
            let configure = ui.add_enabled(useful, egui::Button::new(scene.get(label))).clicked();
            let start = primary(ui, scene.get("connection-start"), state != Some(LinkState::Connecting))
                || enter && state != Some(LinkState::Connecting);
            if start || configure {
                self.failure = server.clone().err();
                let plan = Plan { change, count: self.limited.then_some(self.count) };
                let command = |server| {
                    if start { Command::Capture(Some(server), plan) } else { Command::Configure(server, change) }
                };
                scene.commands.extend(server.map(command));
            }
        });
    }
}
