//! Fonts and colours: muted for routine, strong only for trouble.

use egui::{Color32, FontFamily, FontId, TextStyle, Theme, Ui};
use pbscope_decode::analysis::{State, Station};
use pbscope_decode::fields::Tone;

use crate::settings::{self, Settings};

pub(crate) const ROW_HEIGHT: f32 = 19.0;

const fn rgb(code: u32) -> Color32 {
    Color32::from_rgb((code >> 16) as u8, (code >> 8) as u8, code as u8)
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Palette {
    pub(crate) text: Color32,
    pub(crate) muted: Color32,
    pub(crate) accent: Color32,
    pub(crate) good: Color32,
    pub(crate) warning: Color32,
    pub(crate) error: Color32,
    selection: Color32,
    panel: Color32,
    /// Behind text fields, plots and the timeline.
    well: Color32,
}

const DARK: Palette = Palette {
    text: rgb(0xDCDFE4),
    muted: rgb(0x8F96A1),
    accent: rgb(0x7DB8F7),
    good: rgb(0x6CC78A),
    warning: rgb(0xF0B849),
    error: rgb(0xFF8078),
    selection: rgb(0x27456B),
    panel: rgb(0x1B1D22),
    well: rgb(0x0E0F12),
};

const LIGHT: Palette = Palette {
    text: rgb(0x14171C),
    muted: rgb(0x5F6671),
    accent: rgb(0x0B57B0),
    good: rgb(0x16733A),
    warning: rgb(0x8F5400),
    error: rgb(0xBE1A1A),
    selection: rgb(0xC9E0FA),
    panel: rgb(0xFAFAFB),
    well: rgb(0xEAEDF1),
};

impl Palette {
    pub(crate) fn of(ui: &Ui) -> Self {
        if ui.visuals().dark_mode { DARK } else { LIGHT }
    }

    pub(crate) fn tone(&self, tone: Tone) -> Color32 {
        match tone {
            Tone::Routine => self.muted,
            Tone::Normal => self.text,
            Tone::Notable => self.accent,
            Tone::Warning => self.warning,
            Tone::Error => self.error,
        }
    }

    /// A station's symbol and colour.
    pub(crate) fn station(&self, station: &Station) -> (&'static str, Color32) {
        if station.diagnosis_waiting { ("!", self.warning) } else { self.state(station.state) }
    }

    /// A state's symbol and colour.
    pub(crate) fn state(&self, state: State) -> (&'static str, Color32) {
        let colour = match state {
            State::InRing => self.accent,
            State::DataExchange => self.good,
            State::NoReply => self.warning,
            _ if state.is_fault() => self.error,
            _ => self.muted,
        };
        (state.symbol(), colour)
    }
}

/// Stands beside a frame that has fired the trigger.
pub(crate) const TRIGGER_MARK: &str = "⚡";

/// Trouble is never shown by colour alone.
pub(crate) fn symbol(tone: Tone) -> &'static str {
    match tone {
        Tone::Error => "✖",
        Tone::Warning => "⚠",
        _ => "",
    }
}

/// Applies the user's colours and zoom.
pub(crate) fn choose(context: &egui::Context, settings: &Settings) {
    context.set_theme(match settings.theme {
        settings::Theme::System => egui::ThemePreference::System,
        settings::Theme::Light => egui::ThemePreference::Light,
        settings::Theme::Dark => egui::ThemePreference::Dark,
    });
    context.set_zoom_factor(settings.zoom as f32 / 100.0);
}

pub(crate) fn install(context: &egui::Context) {
    // The zoom keys are actions of ours, so that the zoom is saved.
    context.options_mut(|options| options.zoom_with_keyboard = false);
    let mut fonts = egui::FontDefinitions::default();
    // The proportional font has no arrows or shapes.
    let family = fonts.families.entry(FontFamily::Proportional).or_default();
    family.insert(family.len().min(1), "Hack".to_owned());
    context.set_fonts(fonts);
    for (theme, palette) in [(Theme::Dark, DARK), (Theme::Light, LIGHT)] {
        context.style_mut_of(theme, |style| {
            style.text_styles.insert(TextStyle::Body, FontId::proportional(13.5));
            style.text_styles.insert(TextStyle::Button, FontId::proportional(13.5));
            style.text_styles.insert(TextStyle::Small, FontId::proportional(11.0));
            style.text_styles.insert(TextStyle::Monospace, FontId::monospace(12.0));
            style.interaction.selectable_labels = false;
            style.spacing.button_padding = egui::vec2(7.0, 3.0);
            style.spacing.scroll = egui::style::ScrollStyle::solid();
            let visuals = &mut style.visuals;
            visuals.widgets.noninteractive.fg_stroke.color = palette.text;
            visuals.widgets.inactive.fg_stroke.color = palette.text;
            visuals.extreme_bg_color = palette.well;
            visuals.faint_bg_color = palette.panel.lerp_to_gamma(palette.muted, 0.07);
            visuals.weak_text_color = Some(palette.muted);
            (visuals.panel_fill, visuals.window_fill) = (palette.panel, palette.panel);
            (visuals.selection.bg_fill, visuals.selection.stroke.color) = (palette.selection, palette.text);
            (visuals.hyperlink_color, visuals.warn_fg_color, visuals.error_fg_color) =
                (palette.accent, palette.warning, palette.error);
        });
    }
}
