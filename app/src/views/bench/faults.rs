//! The faults of a station or of the bus: by a click, and on a schedule.

use std::time::Duration;

use egui::{Button, Ui};
use pbscope_decode::text::Text;
use pbscope_sim::Order;
use pbscope_sim::draft::{Alarm, Draft, Fault, FaultKind, Item};

use super::Scene;
use super::form::Form;
use crate::bench::Workbench;

const POWER_CYCLE: Duration = Duration::from_secs(1);
/// When a newly scheduled fault starts, and how long it lasts.
const USUAL_TIME: Duration = Duration::from_secs(2);

fn kinds(draft: &Draft, item: Item) -> Vec<FaultKind> {
    let suits = |&kind: &FaultKind| match item {
        Item::Master(at) => {
            kind.suits_master() && (kind != FaultKind::Clear || draft.masters.get(at).is_some_and(|own| own.class == 1))
        }
        Item::Slave(at) => {
            kind.suits_slave() && (kind != FaultKind::Alarm || draft.slaves.get(at).is_some_and(|own| own.ms1))
        }
        // A lone segment has no other to be cut off from.
        _ => kind.suits_bus() && (kind != FaultKind::SegmentCut || draft.segments.len() > 1),
    };
    FaultKind::ALL.iter().copied().filter(suits).collect()
}

/// At a station, a terminator fault only says that the station feeds one.
fn label(kind: FaultKind, station: Option<u8>) -> Text {
    if kind == FaultKind::Terminator && station.is_some() { Text::new("bench-feeds-terminator") } else { kind.label() }
}

/// A button for each fault that happens at a moment, and a switch for each that lasts.
pub(super) fn buttons(ui: &mut Ui, scene: &mut Scene<'_>, bench: &Workbench, draft: &Draft, item: Item) {
    let (station, is_running) = (draft.address_of(item), bench.run.is_some());
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    let (instant, lasting): (Vec<_>, Vec<_>) = kinds(draft, item).into_iter().partition(|kind| kind.is_instant());
    for kind in lasting {
        let mut is_on = bench.status.as_ref().is_some_and(|status| status.faults.contains(&(kind, station)));
        if ui.add_enabled(is_running, egui::Checkbox::new(&mut is_on, scene.words.say(&label(kind, station)))).changed()
        {
            scene.send(if is_on {
                Order::StartFault(Fault::new(kind, station))
            } else {
                Order::EndFault(kind, station)
            });
        }
    }
    let mut cycle = Fault::new(FaultKind::Dropout, station);
    cycle.duration = Some(POWER_CYCLE);
    let instant = instant.into_iter().map(|kind| (Fault::new(kind, station), kind.label()));
    for (fault, label) in station.map(|_| (cycle, "bench-power-cycle".into())).into_iter().chain(instant) {
        scene.on_click(&ui.add_enabled(is_running, Button::new(scene.words.say(&label))), Order::StartFault(fault));
    }
}

pub(super) fn page(form: &mut Form<'_, '_>, bench: &Workbench, draft: &mut Draft, item: Item) {
    let (station, words) = (draft.address_of(item), form.scene.words);
    form.ui.strong(words.get("bench-now"));
    if bench.run.is_none() {
        form.note(words.get("bench-run-first"));
    }
    form.ui.horizontal_wrapped(|ui| buttons(ui, form.scene, bench, draft, item));
    form.heading("bench-scheduled");
    let mut places = 0..;
    draft.faults.retain_mut(|fault| {
        let at = places.next().unwrap_or(0);
        fault.station != station
            || form.entry(at, &words.say(&label(fault.kind, station)), |form| properties(form, fault))
    });
    if let Some(kind) = form
        .offer("bench-add-fault", kinds(draft, item).into_iter().map(|kind| (kind, words.say(&label(kind, station)))))
    {
        let mut fault = Fault::new(kind, station);
        let now = bench.status.as_ref().map_or(0, |status| status.time.as_secs());
        (fault.at, fault.duration) =
            (Some(Duration::from_secs(now) + USUAL_TIME), (!kind.is_instant()).then_some(USUAL_TIME));
        draft.faults.push(fault);
    }
}

fn properties(form: &mut Form<'_, '_>, fault: &mut Fault) {
    let (words, usual) = (form.scene.words, form.scene.get("bench-usual"));
    form.typed("bench-at", &mut fault.at, "0s");
    if !fault.kind.is_instant() {
        form.typed("bench-duration", &mut fault.duration, &words.get("bench-for-ever"));
    }
    form.typed("bench-every", &mut fault.every, &words.get("bench-once"));
    match fault.kind {
        FaultKind::Noise => form.typed("bench-rate", &mut fault.rate, ""),
        FaultKind::SegmentCut => form.typed("bench-fault-segment", &mut fault.segment, &words.get("bench-last")),
        FaultKind::Terminator => {
            if fault.station.is_none() {
                form.typed("bench-fault-segment", &mut fault.segment, &words.get("bench-at-analyzer"));
            }
            form.typed("bench-rate", &mut fault.rate, &usual);
        }
        FaultKind::WrongIdent => form.ident("bench-ident", &mut fault.ident, &usual),
        FaultKind::WrongModules => form.typed("bench-config", &mut fault.config, &usual),
        FaultKind::SlowReply => form.typed("bench-reply-time", &mut fault.reply_bits, &usual),
        FaultKind::DuplicateAddress => {
            form.ident("bench-ident", &mut fault.ident, &usual);
            form.typed("bench-reply-time", &mut fault.reply_bits, &usual);
        }
        FaultKind::Diagnosis => {
            form.number("bench-module", &mut fault.module, 0..=63);
            form.number("bench-channel", &mut fault.channel, 0..=63);
            form.typed("bench-error", &mut fault.error, "6");
        }
        FaultKind::Alarm => {
            form.number("bench-module", &mut fault.module, 0..=63);
            form.choice(
                "bench-type",
                &mut fault.alarm,
                Alarm::ALL.iter().map(|&alarm| (alarm, words.say(&alarm.label()))),
            );
        }
        _ => {}
    }
}
