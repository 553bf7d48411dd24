//! The settings window. Each change applies at once.

use egui::{ComboBox, Grid, TextEdit, Ui};
use pbscope_decode::fields::Tone;
use pbscope_decode::text::Describe;
use pbscope_i18n::Language;
use pbscope_net::client::Endpoint;

use super::{Dialog, FIRST_FRAME_LIMIT, buttons, frame_limit, scrolling};
use crate::app::Platform;
use crate::command::{Command, ViewCommand};
use crate::settings::{Choice, SavedServer, Settings, Theme, ZOOMS};
use crate::views::Scene;

pub(crate) struct SettingsForm {
    default_folder: String,
}

impl SettingsForm {
    pub(crate) fn new(platform: &Platform) -> Self {
        Self { default_folder: platform.working_folder.display().to_string() }
    }

    fn general(&self, ui: &mut Ui, scene: &mut Scene<'_>, settings: &mut Settings) {
        ui.label(scene.get("settings-language"));
        ui.horizontal(|ui| {
            ui.radio_value(&mut settings.language, String::new(), scene.get("settings-system"));
            for language in Language::ALL {
                ui.radio_value(
                    &mut settings.language,
                    language.code().to_owned(),
                    scene.get(&format!("settings-language-{}", language.code())),
                );
            }
        });
        ui.end_row();

        ui.label(scene.get("settings-theme"));
        ui.horizontal(|ui| {
            Theme::ALL.iter().for_each(|&(theme, id)| _ = ui.radio_value(&mut settings.theme, theme, scene.get(id)))
        });
        ui.end_row();

        // A slider would move from under the pointer as it zooms.
        let label = ui.label(scene.get("settings-zoom"));
        let list = ComboBox::from_id_salt("zoom").selected_text(format!("{} %", settings.zoom)).show_ui(ui, |ui| {
            ZOOMS.step_by(10).for_each(|zoom| _ = ui.selectable_value(&mut settings.zoom, zoom, format!("{zoom} %")));
        });
        list.response.labelled_by(label.id);
        ui.end_row();

        let label =
            ui.label(scene.get("settings-working-folder")).on_hover_text(scene.get("settings-working-folder-help"));
        ui.horizontal(|ui| {
            ui.add_sized(
                [260.0, 20.0],
                TextEdit::singleline(&mut settings.working_folder).hint_text(&self.default_folder),
            )
            .labelled_by(label.id);
            scene.button(ui, "settings-browse", ViewCommand::ChooseWorkingFolder);
        });
        ui.end_row();

        let label = ui.label(scene.get("settings-frame-limit"));
        ui.horizontal(|ui| {
            let mut limited = settings.frame_limit > 0;
            if ui.checkbox(&mut limited, scene.get("connection-limited")).changed() {
                settings.frame_limit = if limited { FIRST_FRAME_LIMIT } else { 0 };
            }
            if limited {
                ui.add(frame_limit(&mut settings.frame_limit)).labelled_by(label.id);
            }
        });
        ui.end_row();

        ui.label(scene.get("settings-break"));
        ui.checkbox(&mut settings.reconnect, scene.get("settings-reconnect"));
        ui.end_row();

        ui.label(scene.get("settings-start-view"));
        ui.checkbox(&mut settings.start_view, scene.get("settings-start-view-on"));
        ui.end_row();
    }
}

fn servers(ui: &mut Ui, scene: &Scene<'_>, settings: &mut Settings) {
    ui.strong(scene.get("settings-servers"));
    settings.servers.retain_mut(|server| {
        let row = ui.horizontal(|ui| {
            for (id, text) in [("column-name", &mut server.name), ("settings-server-address", &mut server.address)] {
                let label = ui.label(scene.get(id));
                ui.add_sized([135.0, 20.0], TextEdit::singleline(text)).labelled_by(label.id);
            }
            ui.button(scene.get("settings-remove")).clicked()
        });
        if let Err(error) = server.address.parse::<Endpoint>() {
            scene.remark(ui, Tone::Warning, &error.describe());
        }
        !row.inner
    });
    if ui.button(scene.get("settings-add-server")).clicked() {
        settings.servers.push(SavedServer { address: settings.last_server.clone(), ..SavedServer::default() });
    }
}

impl Dialog for SettingsForm {
    const WIDTH: f32 = 540.0;

    fn title(&self) -> &'static str {
        "settings-title"
    }

    fn content(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        let mut edited = scene.settings.clone();
        scrolling(ui, 150.0, |ui| {
            Grid::new("general").spacing([14.0, 8.0]).show(ui, |ui| self.general(ui, scene, &mut edited));
            ui.separator();
            servers(ui, scene, &mut edited);
        });
        if edited != *scene.settings {
            scene.send(Command::adjust(move |settings| settings.clone_from(&edited)));
        }
        buttons(ui, scene, "dialog-close", |_, _| {});
    }
}
