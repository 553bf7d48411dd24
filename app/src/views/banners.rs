//! Strips below the tool bar: messages, and captures that were left behind.

use egui::{Align, Frame, Layout, Panel, Ui};
use pbscope_decode::fields::Tone;
use pbscope_decode::text::Text;

use super::Scene;
use crate::command::{Command, ViewCommand};
use crate::document::Document;
use crate::link::Link;
use crate::working::Leftover;

/// Further ones move up as these are dealt with.
const SHOWN_LEFTOVERS: usize = 2;

pub(crate) fn show(
    ui: &mut Ui,
    scene: &mut Scene<'_>,
    messages: &[(Tone, Text)],
    leftovers: &[Leftover],
    document: Option<&Document>,
) {
    for (at, leftover) in leftovers.iter().enumerate().take(SHOWN_LEFTOVERS) {
        let start = leftover.recording.description.start.map(|start| start.format("%Y-%m-%d %H:%M").to_string());
        let text = Text::new("message-leftover").with("time", start.unwrap_or_else(|| scene.get("value-unknown")));
        let buttons = [("message-recover", Command::Recover(at)), ("message-delete", Command::DiscardLeftover(at))];
        banner(ui, scene, Tone::Warning, &text.with("size", leftover.bytes.div_ceil(1000)), &buttons);
    }
    if let Some((document, origin)) = document.and_then(|document| Some((document, document.origin.as_ref()?)))
        && origin.announced
    {
        let summary = origin.report.summary(document.timebase());
        let text = origin
            .report
            .notices
            .iter()
            .fold(summary, |text, more| Text::new("message-both").with("first", text).with("second", more.clone()));
        let buttons =
            [("origin-details", ViewCommand::Origin.into()), ("message-dismiss", ViewCommand::DismissOrigin.into())];
        banner(ui, scene, if origin.report.notices.is_empty() { Tone::Normal } else { Tone::Warning }, &text, &buttons);
    }
    for (at, (tone, text)) in messages.iter().enumerate() {
        banner(ui, scene, *tone, text, &[("message-dismiss", ViewCommand::Dismiss(at).into())]);
    }
    for (tone, text) in scene.link.into_iter().flat_map(Link::remarks) {
        banner(ui, scene, tone, &text, &[]);
    }
}

fn banner(ui: &mut Ui, scene: &mut Scene<'_>, tone: Tone, text: &Text, buttons: &[(&str, Command)]) {
    let fill = ui.visuals().panel_fill.lerp_to_gamma(scene.palette.tone(tone), 0.1);
    let frame = Frame::new().fill(fill).inner_margin(egui::Margin::symmetric(8, 5));
    Panel::top(ui.next_auto_id()).frame(frame).show(ui, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
            for (label, command) in buttons.iter().rev() {
                scene.button(ui, label, command.clone());
            }
            ui.vertical(|ui| {
                ui.add_space(2.0);
                scene.remark(ui, tone, text);
            });
        });
    });
}
