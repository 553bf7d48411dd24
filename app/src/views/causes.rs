//! The verdict and the causes, each with its findings folded beneath it.

use egui::{Color32, Label, RichText, ScrollArea, Ui};
use pbscope_decode::analysis::{Cause, CauseCode, Severity, Verdict};
use pbscope_decode::fields::Tone;
use pbscope_decode::text::Text;

use super::Scene;
use super::findings::{self, FindingList, Heading};
use crate::command::{Command, DeviceCommand, FrameCommand, Output, ViewCommand};
use crate::document::Document;
use crate::link::Link;
use crate::theme::ROW_HEIGHT;

/// A cause with more stations than this gets no button for each.
const STATION_BUTTONS: usize = 4;

/// What a cause is known by while a live capture changes its figures.
type Key = (CauseCode, Option<u8>);

fn key(cause: &Cause) -> Key {
    (cause.code, cause.stations.first().copied())
}

#[derive(Default)]
pub(super) struct CausesPanel {
    /// The cause that the user has clicked, and whether that has opened it.
    chosen: Option<(Key, bool)>,
    /// The cause whose findings are unfolded.
    unfolded: Option<Key>,
    findings: FindingList,
}

impl CausesPanel {
    pub(super) fn show(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, document: &Document) {
        let insight = &document.insight;
        let Some(assessment) = &insight.assessment else { return };
        self.chosen.take_if(|(chosen, _)| assessment.causes.iter().all(|cause| key(cause) != *chosen));
        let open = match self.chosen {
            Some((chosen, is_open)) => is_open.then_some(chosen),
            None if assessment.causes.len() == 1 => assessment.causes.first().map(key),
            // Several causes start folded, so that a small panel shows the sentence of each.
            None => None,
        };
        ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
            let is_reading = insight.frames < document.frames() && !scene.is_capturing();
            if is_reading {
                ui.weak(scene.words.say(&Text::new("findings-so-far").with("count", insight.frames)));
            }
            // With a cause, that one's own sentence is the verdict.
            if assessment.causes.is_empty() {
                let colour = verdict_colour(scene, &assessment.verdict, is_reading);
                ui.add(Label::new(RichText::new(scene.words.say(&assessment.verdict.text)).color(colour)).wrap());
            }
            for (index, cause) in assessment.causes.iter().enumerate() {
                ui.push_id((index, key(cause)), |ui| self.cause(ui, scene, document, cause, open == Some(key(cause))));
            }
            if open.is_none() && !assessment.causes.is_empty() {
                ui.weak(scene.get("cause-hint"));
            }
            let mut others = assessment.other_findings().peekable();
            if others.peek().is_some() && !assessment.causes.is_empty() {
                ui.weak(scene.get("cause-others"));
            }
            self.findings.show(ui, scene, document, others);
            if insight.frames > 0 {
                ui.add_space(4.0);
                scene.button(ui, "action-report", Command::SaveAs(Output::Report));
            }
        });
    }

    fn cause(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, document: &Document, cause: &Cause, is_open: bool) {
        let words = scene.words;
        ui.spacing_mut().item_spacing.y = 2.0;
        let heading = Heading {
            severity: cause.severity,
            title: words.say(&cause.code.label()),
            remark: words.say(&cause.certainty.label()),
            is_open,
        };
        if heading.show(ui, scene).clicked() {
            self.chosen = Some((key(cause), !is_open));
            if !is_open {
                scene.commands.push(FrameCommand::GoTo(cause.first.no).into());
            }
        }
        findings::indented(ui, |ui| {
            ui.add(Label::new(RichText::new(words.say(&cause.headline)).strong()).wrap());
            if is_open {
                explanation(ui, scene, cause);
                ui.horizontal_wrapped(|ui| self.buttons(ui, scene, document, cause));
            }
        });
        if is_open
            && self.unfolded == Some(key(cause))
            && let Some(assessment) = &document.insight.assessment
        {
            findings::indented(ui, |ui| self.findings.show(ui, scene, document, assessment.findings_of(cause)));
        }
    }

    fn buttons(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, document: &Document, cause: &Cause) {
        ui.spacing_mut().interact_size.y = ROW_HEIGHT;
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        let is_unfolded = self.unfolded == Some(key(cause));
        let count = scene.words.say(&Text::new("cause-findings").with("count", cause.findings.len()));
        let toggle = ui.add(egui::Button::new(count).selected(is_unfolded));
        if toggle.clicked() {
            self.unfolded = (!is_unfolded).then_some(key(cause));
        }
        findings::raise_when_opened(ui, &toggle, is_unfolded);
        scene.button(ui, "cause-first-frame", FrameCommand::GoTo(cause.first.no));
        if cause.stations.len() <= STATION_BUTTONS {
            for &address in &cause.stations {
                let label = Text::new("cause-open-station").with("station", scene.station_label(document, address));
                scene.on_click(&ui.button(scene.words.say(&label)), ViewCommand::Sheet(address));
            }
        }
        if cause.steps.iter().any(findings::asks_for_gsd) {
            scene.button(ui, "findings-add-gsd", DeviceCommand::ChooseFile);
        }
    }
}

/// The evidence, the steps and the doubt.
fn explanation(ui: &mut Ui, scene: &Scene<'_>, cause: &Cause) {
    let words = scene.words;
    ui.add(Label::new(words.say(&cause.evidence_text())).wrap());
    ui.add_space(2.0);
    ui.weak(words.get("cause-what-to-do"));
    for step in cause.numbered_steps() {
        ui.add(Label::new(words.say(&step)).wrap());
    }
    if let Some(doubt) = cause.doubt() {
        ui.add_space(2.0);
        ui.add(Label::new(RichText::new(words.say(&doubt)).color(scene.palette.muted)).wrap());
    }
}

/// Green only for a bus that is seen to work, to the end of the file or up to now.
fn verdict_colour(scene: &Scene<'_>, verdict: &Verdict, is_reading: bool) -> Color32 {
    let is_in_trouble = scene.link.into_iter().flat_map(Link::remarks).any(|(tone, _)| tone > Tone::Normal);
    if verdict.is_healthy && !is_reading && !is_in_trouble {
        scene.palette.good
    } else {
        findings::look(scene, Severity::Info).1
    }
}
