//! The connection dialog's first page: a server and its settings, or an adapter and its rate.

use egui::{ComboBox, Grid, TextEdit, Ui};
use pbscope_decode::text::{Describe, Text};
use pbscope_decode::time::Baud;
use pbscope_net::client::{BadEndpoint, Endpoint};
use pbscope_net::serial::{self, Adapter, PortInfo, Rate};
use pbscope_net::{DEFAULT_PORT, Settings as ServerSettings};

use crate::dialogs::{FIRST_FRAME_LIMIT, entered, frame_limit};
use crate::link::{Link, LinkState, Source};
use crate::settings::Settings;
use crate::views::Scene;
use crate::views::recording::baud_choice;

pub(super) struct SourcePage {
    adapter: bool,
    host: String,
    port: String,
    wanted: ServerSettings,
    serial_port: String,
    rate: Rate,
    limited: bool,
    count: u64,
}

impl SourcePage {
    pub(super) fn new(settings: &Settings, link: Option<&Link>, count: Option<u64>) -> Self {
        let linked =
            link.and_then(|link| if let Source::Server(server) = &link.source { Some(server.clone()) } else { None });
        let adapter = linked.is_none() && !settings.last_port.is_empty();
        let server =
            linked.or_else(|| settings.last_server.parse().ok()).unwrap_or_else(|| Endpoint::new("", DEFAULT_PORT));
        Self {
            adapter,
            host: server.host().to_owned(),
            port: server.port().to_string(),
            wanted: link.and_then(|link| link.settings).unwrap_or_default(),
            serial_port: settings.last_port.clone(),
            rate: Baud::new(settings.last_port_baud).map_or(Rate::Auto, Rate::Fixed),
            limited: count.is_some(),
            count: count.unwrap_or(FIRST_FRAME_LIMIT),
        }
    }

    pub(super) fn show_settings(&mut self, settings: ServerSettings) {
        self.wanted = settings;
        self.wanted.reset_time = None;
    }

    pub(super) fn is_adapter(&self) -> bool {
        self.adapter
    }

    pub(super) fn count(&self) -> Option<u64> {
        self.limited.then_some(self.count)
    }

    pub(super) fn source(&self) -> Result<Source, Text> {
        match self.serial_port.trim() {
            _ if !self.adapter => self.server().map(Source::Server),
            "" => Err(Text::new("connection-no-port")),
            port => Ok(Source::Adapter(Adapter::new(port, self.rate))),
        }
    }

    /// A port that is pasted into the host field counts too.
    pub(super) fn server(&self) -> Result<Endpoint, Text> {
        let (host, port) = (self.host.trim(), self.port.trim());
        let text = match host.matches(':').count() {
            0 => format!("{host}:{port}"),
            2.. if !host.contains("]:") => format!("[{host}]:{port}"),
            _ => host.to_owned(),
        };
        text.parse().map_err(|error: BadEndpoint| error.describe())
    }

    /// Only what differs from the server's settings.
    pub(super) fn change(&self, present: Option<ServerSettings>) -> ServerSettings {
        let (mut change, Some(present), false) = (self.wanted, present, self.adapter) else {
            return ServerSettings::default();
        };
        change.baud.take_if(|baud| Some(*baud) == present.baud);
        change.filter_on.take_if(|on| Some(*on) == present.filter_on);
        change.trigger_on.take_if(|on| Some(*on) == present.trigger_on);
        change.reset_time.take_if(|reset| !*reset);
        change
    }

    /// Returns whether Enter was pressed in a field.
    pub(super) fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>, state: Option<LinkState>) -> bool {
        ui.horizontal(|ui| {
            ui.radio_value(&mut self.adapter, false, scene.get("connection-server"));
            if ui.radio_value(&mut self.adapter, true, scene.get("connection-adapter")).changed()
                && self.serial_port.is_empty()
            {
                self.serial_port = serial::ports().first().map(name_of).unwrap_or_default();
            }
        });
        ui.add_space(6.0);
        let fields = Grid::new(self.adapter).spacing([12.0, 6.0]).show(ui, |ui| {
            let enter = if self.adapter { self.adapter_fields(ui, scene) } else { self.server_fields(ui, scene) };
            let label = ui.label(scene.get("stats-frames"));
            ui.horizontal(|ui| {
                ui.radio_value(&mut self.limited, false, scene.get("connection-endless"));
                ui.radio_value(&mut self.limited, true, scene.get("connection-limited"));
                ui.add_enabled(self.limited, frame_limit(&mut self.count)).labelled_by(label.id);
            });
            ui.end_row();
            enter
        });
        ui.separator();
        if self.adapter {
            ui.weak(scene.get("connection-adapter-help"));
            return fields.inner;
        }
        ui.strong(scene.get("connection-settings"));
        match state {
            None => _ = ui.weak(scene.get("connection-unread")),
            Some(LinkState::Connecting) => _ = ui.weak(scene.get("connection-waiting")),
            Some(state) => _ = ui.add_enabled_ui(state == LinkState::Ready, |ui| self.server_settings(ui, scene)),
        }
        fields.inner
    }

    fn server_fields(&mut self, ui: &mut Ui, scene: &Scene<'_>) -> bool {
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
        for (id, text, width) in [("connection-host", &mut self.host, 280.0), ("connection-port", &mut self.port, 70.0)]
        {
            let label = ui.label(scene.get(id));
            let field = ui.add_sized([width, 20.0], TextEdit::singleline(text)).labelled_by(label.id);
            if id == "connection-host" && ui.is_sizing_pass() {
                field.request_focus();
            }
            enter |= entered(&field);
            ui.end_row();
        }
        enter
    }

    fn adapter_fields(&mut self, ui: &mut Ui, scene: &Scene<'_>) -> bool {
        let label = ui.label(scene.get("connection-serial-port"));
        let field = ui.horizontal(|ui| {
            let field = ui.add_sized([330.0, 20.0], TextEdit::singleline(&mut self.serial_port)).labelled_by(label.id);
            // Listed while it is open, so that an adapter shows as soon as it is plugged in.
            ui.menu_button(scene.get("connection-ports"), |ui| {
                let ports = serial::ports();
                if ports.is_empty() {
                    ui.weak(scene.get("serial-none"));
                }
                for name in ports.iter().map(name_of) {
                    if ui.button(&name).clicked() {
                        self.serial_port = name;
                    }
                }
                ui.ctx().request_repaint_after(std::time::Duration::from_secs(1));
            });
            field
        });
        ui.end_row();
        let label = ui.label(scene.get("stats-baud"));
        let name = |rate: Rate| rate.baud().map_or_else(|| scene.get("connection-auto"), |baud| scene.words.baud(baud));
        let list = ComboBox::from_id_salt("rate").selected_text(name(self.rate)).height(400.0).show_ui(ui, |ui| {
            for rate in [Rate::Auto].into_iter().chain(Baud::STANDARD.map(Rate::Fixed)) {
                ui.selectable_value(&mut self.rate, rate, name(rate));
            }
        });
        list.response.labelled_by(label.id);
        ui.end_row();
        entered(&field.inner)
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

/// The name that still holds when the adapter is plugged in again, if it has one.
fn name_of(port: &PortInfo) -> String {
    port.stable_path.as_ref().unwrap_or(&port.path).display().to_string()
}
