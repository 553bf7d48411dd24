//! The workbench's entries in the menus.

use egui::Key;

use super::Entry::{self, Line, Menu};
use super::action;
use crate::bench::{Workbench, examples};
use crate::command::{BenchCommand as Bench, BenchSource, Command};
use crate::document::Document;
use crate::views::Scene;

/// Whether the key that saves means the scenario, and not the recording.
pub(super) fn saves_scenario(scene: &Scene<'_>, document: Option<&Document>) -> bool {
    scene.bench.is_some_and(|bench| bench.is_unsaved() || document.is_none_or(Document::is_simulated))
}

/// Whether the key that starts means the simulated bus, and not a capture.
pub(super) fn runs_bench(scene: &Scene<'_>) -> bool {
    scene.bench.is_some() && scene.link.is_none()
}

pub(super) fn undo_entries(scene: &Scene<'_>) -> Vec<Entry> {
    let entries = |bench: &Workbench| {
        vec![
            action("bench-undo", Bench::Undo).ctrl(Key::Z).when(bench.can_undo()),
            action("bench-redo", Bench::Redo).ctrl_shift(Key::Z).when(bench.can_redo()),
            Line,
        ]
    };
    scene.bench.map(entries).unwrap_or_default()
}

pub(super) fn entries(scene: &Scene<'_>, document: Option<&Document>) -> Vec<Entry> {
    let is_open = scene.bench.is_some();
    let examples =
        examples::ALL.iter().map(|example| action(example.title(), Bench::Open(BenchSource::Example(example))));
    let save = action("bench-save", Bench::Save(None)).when(is_open);
    let play = match scene.bench.is_some_and(Workbench::is_playing) {
        true => action("bench-pause", Bench::Pause),
        false => action("bench-run", Bench::Play).when(is_open),
    };
    vec![
        action("bench-new", Bench::Open(BenchSource::New)).ctrl(Key::N),
        action("bench-open", Bench::Choose),
        Menu("start-examples", examples.collect()),
        action("bench-from-recording", Bench::Open(BenchSource::Recording))
            .when(document.is_some_and(|document| document.insight.frames > 0)),
        Line,
        if saves_scenario(scene, document) { save.ctrl(Key::S) } else { save },
        action("bench-save-as", Bench::SaveAs(None)).when(is_open),
        Line,
        if runs_bench(scene) { play.key(Key::F5) } else { play },
        action("bench-step", Bench::Step).key(Key::F10).when(is_open),
        action("bench-stop", Command::Stop).when(scene.bench.is_some_and(|bench| bench.run.is_some())),
        Line,
        action("bench-close", Bench::Close).when(is_open),
    ]
}
