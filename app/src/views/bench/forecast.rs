//! The predicted times, or the mistake that keeps the bus from running.

use egui::{Label, Sense, Ui};
use pbscope_decode::fields::Tone;
use pbscope_decode::text::{Arg, Text};
use pbscope_decode::time::Span;
use pbscope_sim::Forecast;
use pbscope_sim::draft::{Draft, Item};

use super::{Scene, culprit, describe};
use crate::bench::Workbench;

fn time(draft: &Draft, bits: u64) -> Span {
    Span::Ns(draft.baud.to_ns(bits))
}

pub(super) fn summary(ui: &mut Ui, scene: &Scene<'_>, bench: &Workbench, selected: &mut Item) {
    let draft = bench.draft();
    let forecast = match &bench.checked {
        Ok((_, forecast)) => forecast,
        Err(mistake) => {
            if scene.remark(ui, Tone::Error, &describe(mistake, draft)).interact(Sense::click()).clicked() {
                *selected = culprit(mistake, draft);
            }
            if bench.run.is_some() {
                ui.add(Label::new(scene.get("bench-runs-on")).wrap());
            }
            return;
        }
    };
    if forecast.rotation_bits == 0 {
        scene.remark(ui, Tone::Warning, &Text::new("bench-no-master-heard"));
        return;
    }
    let times = Text::new("bench-forecast")
        .with("cycle", time(draft, forecast.cycle_bits))
        .with("rotation", time(draft, forecast.rotation_bits))
        .with("longest", time(draft, forecast.longest_rotation_bits));
    ui.add(Label::new(scene.words.say(&times)).wrap()).on_hover_text(scene.get("bench-forecast.help"));
    if forecast.target_rotation_bits < forecast.least_target_bits {
        scene.remark(ui, Tone::Warning, &Text::new("bench-short-target").with("bits", forecast.least_target_bits));
    }
    if !forecast.tight_watchdogs.is_empty() {
        let slaves: Vec<_> = forecast.tight_watchdogs.iter().take(12).map(|&slave| Arg::Code(slave.into())).collect();
        scene.remark(ui, Tone::Warning, &Text::new("bench-tight-watchdogs").with("slaves", slaves));
    }
}

/// Each slave's share of the cycle.
pub(super) fn exchanges(ui: &mut Ui, scene: &Scene<'_>, draft: &Draft, forecast: &Forecast) {
    egui::Grid::new("exchanges").striped(true).show(ui, |ui| {
        for exchange in &forecast.exchanges {
            ui.label(crate::actions::shortened(
                &scene.title_of(draft.station_at(exchange.slave).unwrap_or_default(), draft),
                18,
            ));
            ui.monospace(format!("{:>10}", scene.words.span(Span::Bits(exchange.bits))));
            ui.monospace(format!("{:>10}", scene.words.span(time(draft, exchange.bits))));
            ui.end_row();
        }
    });
}
