//! Opens the window, or says what is missing for one.

use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

use pbscope_decode::text::Text;
use pbscope_i18n::{Language, Translator};

use crate::app::{App, Platform};
use crate::command::Command;
use crate::settings::SettingsFile;

const SMALLEST: egui::Vec2 = egui::vec2(720.0, 480.0);
const HAS_DISPLAY_SERVER: bool = cfg!(all(unix, not(target_os = "macos")));

static IS_OPEN: AtomicBool = AtomicBool::new(false);

/// On Windows the program has no console to write to.
fn tell(text: &str) {
    if cfg!(windows) {
        rfd::MessageDialog::new().set_title("pbscope").set_description(text).show();
    }
}

/// Shows the help, the version or a wrong call.
pub(crate) fn end_with(error: &clap::Error) -> ! {
    tell(&error.to_string());
    error.exit()
}

/// `commands` gets the frame limit of the settings.
pub(crate) fn open_window(language: Option<Language>, commands: impl FnOnce(Option<u64>) -> Vec<Command>) -> ExitCode {
    let platform = Platform::of_user();
    let settings = SettingsFile::load(&platform.settings_file);
    let spoken = language.or(settings.stored.language.parse().ok()).unwrap_or(platform.language);
    let size = egui::vec2(settings.stored.window_width.into(), settings.stored.window_height.into());
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("pbscope")
        .with_icon(eframe::icon_data::from_png_bytes(include_bytes!("../../assets/pbscope.png")).unwrap_or_default())
        .with_inner_size(size.max(SMALLEST))
        .with_min_inner_size(SMALLEST);
    let start = |creation: &eframe::CreationContext<'_>| {
        IS_OPEN.store(true, Ordering::Relaxed);
        let mut app = App::new(&creation.egui_ctx, platform, settings, language);
        commands(app.settings.default_count()).into_iter().for_each(|command| app.apply(command));
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let Err(cause) = without_early_panics(|| eframe::run_native("pbscope", options, Box::new(start))) else {
        return ExitCode::SUCCESS;
    };
    let has_display =
        ["DISPLAY", "WAYLAND_DISPLAY"].iter().any(|name| std::env::var_os(name).is_some_and(|value| !value.is_empty()));
    let text = Translator::new(spoken).say(&explain(&cause, has_display || !HAS_DISPLAY_SERVER));
    eprintln!("{text}");
    tell(&text);
    ExitCode::FAILURE
}

/// The libraries that open a window panic where one of the system's is missing.
fn without_early_panics(run: impl FnOnce() -> eframe::Result) -> Result<(), String> {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if IS_OPEN.load(Ordering::Relaxed) {
            usual(info);
        }
    }));
    match panic::catch_unwind(AssertUnwindSafe(run)) {
        Ok(result) => result.map_err(|error| error.to_string()),
        Err(payload) if IS_OPEN.load(Ordering::Relaxed) => panic::resume_unwind(payload),
        Err(payload) => Err(payload
            .downcast_ref::<String>()
            .cloned()
            .or(payload.downcast_ref::<&str>().map(|text| (*text).into()))
            .unwrap_or_default()),
    }
}

fn explain(cause: &str, has_display: bool) -> Text {
    // Their messages name the line of their own source, and list all that they have asked for.
    let cause = cause.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": ")).map_or(cause, |(_, rest)| rest);
    let cause = cause.split_once(": ConfigTemplate").map_or(cause, |(start, _)| start);
    let mentions = |words: &[&str]| words.iter().any(|word| cause.to_lowercase().contains(word));
    let what = match () {
        () if !has_display => "start-failed.display",
        () if mentions(&["glutin", "opengl", "glx", "egl"]) => "start-failed.graphics",
        () if mentions(&["librar", ".so"]) => "start-failed.library",
        () => "start-failed.other",
    };
    Text::new("start-failed").with("what", Text::new(what)).with("cause", cause)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_failure_names_what_is_missing_and_the_command_line() {
        for (cause, has_display, wanted) in [
            (
                "winit EventLoopError: os error at /a/mod.rs:765: neither WAYLAND_DISPLAY nor DISPLAY is set.",
                false,
                "no display",
            ),
            ("Library libxkbcommon-x11.so could not be loaded.", true, "libxkbcommon-x11-0"),
            ("Found no glutin configs matching the template", true, "OpenGL"),
        ] {
            let text = Translator::new(Language::English).say(&explain(cause, has_display));
            assert!(text.contains(wanted) && text.contains("pbscope-cli") && !text.contains("mod.rs"), "{text}");
        }
    }
}
