//! The bar that runs the simulated bus.

use egui::{Align, Button, Label, Layout, RichText, Ui};
use pbscope_decode::fields::Tone;
use pbscope_decode::text::Text;

use super::{Scene, Share, form};
use crate::bench::Workbench;
use crate::command::{BenchCommand, Command};

const PACES: [(f64, &str); 6] =
    [(0.001, "1/1000"), (0.01, "1/100"), (0.1, "1/10"), (0.5, "1/2"), (1.0, "1"), (10.0, "10")];
const SHARES: [(Share, &str); 3] =
    [(Share::Frames, "bench-share-frames"), (Share::Both, "bench-share-both"), (Share::Bus, "bench-share-bus")];

/// `share` is `None` while there are no frames to share the window with.
pub(super) fn show(ui: &mut Ui, scene: &mut Scene<'_>, bench: &Workbench, share: Option<Share>, has_room: bool) {
    ui.add_space(2.0);
    ui.horizontal(|ui| {
        buttons(ui, scene, bench);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let close = scene.symbol_button(ui, "✖", "bench-close");
            scene.on_click(&close, BenchCommand::Close);
            for (choice, id) in
                SHARES.into_iter().filter(|(choice, _)| share.is_some() && (has_room || *choice != Share::Both))
            {
                scene.on_click(&ui.selectable_label(share == Some(choice), scene.get(id)), BenchCommand::Share(choice));
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| clock(ui, scene, bench));
        });
    });
    if let Some(example) = bench.example {
        ui.add(Label::new(RichText::new(scene.words.say(&example.hint())).color(scene.palette.accent)).wrap());
    }
    ui.add_space(2.0);
}

fn buttons(ui: &mut Ui, scene: &mut Scene<'_>, bench: &Workbench) {
    let can_run = bench.run.is_some() || bench.checked.is_ok();
    let (symbol, id, play) = if bench.is_playing() {
        ("⏸", "bench-pause", BenchCommand::Pause)
    } else {
        ("▶", "bench-run", BenchCommand::Play)
    };
    for (symbol, id, command, is_enabled) in [
        (symbol, id, play.into(), can_run),
        ("⏭", "bench-step", BenchCommand::Step.into(), can_run),
        ("■", "bench-stop", Command::Stop, bench.run.is_some()),
    ] {
        let button = Button::new(format!("{symbol} {}", scene.get(id))).min_size(egui::vec2(72.0, 0.0));
        scene.on_click(&ui.add_enabled(is_enabled, button), command);
    }
    let (mut pace, name) = (bench.pace, scene.get("bench-pace"));
    let paces = PACES.map(|(pace, factor)| (pace, format!("{factor} ×")));
    form::choice(ui, &name, &mut pace, paces, 80.0).on_hover_text(&name);
    if pace != bench.pace {
        scene.send(BenchCommand::Pace(pace));
    }
}

fn clock(ui: &mut Ui, scene: &Scene<'_>, bench: &Workbench) {
    let Some(status) = &bench.status else { return };
    let time = format!(
        "{} s",
        scene.words.decimal(status.time.as_secs_f64(), if bench.is_playing() && bench.pace >= 1.0 { 1 } else { 6 })
    );
    ui.add(Label::new(RichText::new(time).monospace()).truncate());
    if bench.run.as_ref().is_some_and(|run| run.is_behind) {
        let text = RichText::new(scene.words.say(&Text::new("bench-behind"))).color(scene.palette.tone(Tone::Warning));
        ui.add(Label::new(text).truncate());
    }
}
