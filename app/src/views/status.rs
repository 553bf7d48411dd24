//! The status bar: the connection, the counts, and long work with a way to stop it.

use std::time::Duration;

use egui::{Align, Label, Layout, Panel, ProgressBar, RichText, Ui};
use pbscope_decode::analysis::Phase;
use pbscope_decode::fields::Tone;
use pbscope_decode::text::Text;

use super::Scene;
use crate::apply::{Imported, Outcome, Saved};
use crate::command::{Command, FilterCommand, FrameCommand};
use crate::document::Document;
use crate::job::Job;
use crate::link::LinkState;

/// A filter that is only this far behind is keeping up with a live capture.
const FRAMES_BEHIND: u64 = 200_000;

pub(crate) struct Work<'a> {
    pub(crate) saving: Option<&'a Job<Saved>>,
    pub(crate) task: Option<&'a Job<Outcome>>,
    pub(crate) importing: Option<&'a Job<Imported>>,
    pub(crate) hint: Option<&'a Text>,
}

pub(crate) fn show(ui: &mut Ui, scene: &mut Scene<'_>, document: Option<&Document>, work: &Work<'_>) {
    Panel::bottom("status").show(ui, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.set_height(22.0);
            jobs(ui, scene, work);
            document.into_iter().for_each(|document| passes(ui, scene, document));
            document.into_iter().for_each(|document| notices(ui, scene, document));
            if let Some(hint) = work.hint {
                ui.add(Label::new(RichText::new(scene.words.say(hint)).color(scene.palette.accent)).truncate());
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| facts(ui, scene, document));
        });
    });
}

fn facts(ui: &mut Ui, scene: &Scene<'_>, document: Option<&Document>) {
    let (words, palette) = (scene.words, scene.palette);
    let mut parts = Vec::new();
    if let Some(link) = scene.link {
        let (id, colour) = match link.state() {
            LinkState::Connecting => ("status-connecting", palette.warning),
            LinkState::Ready => ("status-connected", palette.text),
            LinkState::Capturing => ("status-capturing", palette.good),
            LinkState::Interrupted => ("status-reconnecting", palette.error),
        };
        let server = if link.is_demo() { scene.get("status-demo") } else { link.source.to_string() };
        ui.add(Label::new(RichText::new(words.say(&Text::new(id).with("server", server))).color(colour)).truncate());
        parts.push(String::new());
    }
    if let Some(document) = document {
        let (statistics, counted) =
            (&document.snapshot.statistics, |id, count: u64| words.say(&Text::new(id).with("count", count)));
        parts.extend(scene.link.is_none().then(|| words.say(&document.title())));
        parts.push(document.timebase().baud().map_or_else(|| scene.get("status-no-baud"), |baud| words.baud(baud)));
        parts.push(counted("status-frames", statistics.frames()));
        parts.extend(document.rows.shown().map(|shown| counted("status-shown", shown)));
        parts.push(counted("status-damaged", statistics.damaged()));
        parts.extend(document.reference.map(|(no, _)| words.say(&Text::new("status-reference").with("no", no.0))));
        parts.extend((statistics.gaps() > 0).then(|| counted("status-gaps", statistics.gaps())));
        let dropped = document.description().dropped_frames;
        parts.extend((dropped > 0).then(|| counted("status-dropped", dropped)));
    } else if scene.link.is_none() && scene.bench.is_none() {
        parts.push(scene.get("status-idle"));
    }
    ui.add(Label::new(parts.join("  ·  ").trim()).truncate());
}

/// The recording panel has them too, but it may be hidden or too small.
fn notices(ui: &mut Ui, scene: &Scene<'_>, document: &Document) {
    let notices = document.notices(scene.is_capturing());
    if !notices.is_empty() {
        let label = RichText::new(scene.words.say(&Text::new("status-notices").with("count", notices.len())));
        ui.menu_button(label.color(scene.palette.accent), |ui| {
            ui.set_width(420.0);
            notices.iter().for_each(|notice| _ = scene.remark(ui, Tone::Normal, notice));
        });
    }
}

fn jobs(ui: &mut Ui, scene: &mut Scene<'_>, work: &Work<'_>) {
    if work.saving.is_some() || work.task.is_some() || work.importing.is_some() || scene.download.is_some() {
        ui.ctx().request_repaint_after(Duration::from_millis(100));
    }
    if let Some(share) = work.saving.and_then(Job::share_done) {
        progress(ui, scene, "status-saving", share, "dialog-cancel", Command::CancelSave);
    }
    if let Some(share) = work.importing.and_then(Job::share_done) {
        progress(ui, scene, "status-reading", share, "dialog-cancel", Command::CancelImport);
    }
    if let Some((_, share)) = scene.download {
        progress(ui, scene, "status-downloading", share, "dialog-cancel", Command::CancelDownload);
    }
    if let Some(share) = work.task.and_then(Job::share_done) {
        progress(ui, scene, "status-searching", share, "dialog-cancel", FrameCommand::CancelTask);
    }
}

fn passes(ui: &mut Ui, scene: &mut Scene<'_>, document: &Document) {
    let read = document.snapshot.progress;
    match document.snapshot.phase {
        Phase::Paused => {
            progress(ui, scene, "status-paused", read, "status-resume", FrameCommand::PauseIndexing(false))
        }
        Phase::Reading if !scene.is_capturing() => {
            progress(ui, scene, "status-reading", read, "dialog-cancel", FrameCommand::PauseIndexing(true));
        }
        _ if scene.is_capturing() && !document.viewport.is_following() => {
            _ = scene.button(ui, "action-follow", FrameCommand::Follow)
        }
        _ => {}
    }
    match &document.rows.progress {
        Some(done) if let Some(error) = &done.failure => {
            _ = ui.colored_label(scene.palette.error, scene.words.say(&document.read_error(error)))
        }
        Some(done) if done.frames + FRAMES_BEHIND < document.frames() => {
            progress(
                ui,
                scene,
                "status-filtering",
                done.frames as f32 / document.frames() as f32,
                "dialog-cancel",
                FilterCommand::Clear,
            );
        }
        _ => {}
    }
}

fn progress(ui: &mut Ui, scene: &mut Scene<'_>, label: &str, share: f32, button: &str, command: impl Into<Command>) {
    scene.button(ui, button, command);
    ui.add(ProgressBar::new(share).desired_width(160.0).text(format!("{} {:.0} %", scene.get(label), share * 100.0)));
}
