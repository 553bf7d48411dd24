//! The tree that explains the selected frame.

use std::collections::BTreeSet;

use egui::{Align, Color32, Panel, Rect, Role, ScrollArea, Sense, TextStyle, Ui, WidgetInfo, vec2};
use pbscope_decode::analysis::{Quantity, Signal};
use pbscope_decode::fields::{self, Field, FieldType, Node, Tone, Value};
use pbscope_decode::filter;
use pbscope_decode::protocol::{Frame, FrameNo};

use super::{Scene, paint};
use crate::actions::{self, Entry};
use crate::command::{FrameCommand, ViewCommand};
use crate::document::Document;
use crate::theme::{self, ROW_HEIGHT};

const INDENT: f32 = 14.0;
/// Their children mostly repeat what their own line says. Those that stand out show even when folded.
const FOLDED_AT_FIRST: [Field; 9] = [
    Field::PaStatus,
    Field::DiagStatus1,
    Field::DiagStatus2,
    Field::DiagStatus3,
    Field::Fc,
    Field::PrmUser,
    Field::PrmDpv1,
    Field::CfgModuleInputs,
    Field::CfgModuleOutputs,
];

/// The selected field, which the tree and the hex dump share.
#[derive(Debug)]
pub(crate) struct Inspection {
    /// A field and which of its occurrences, so that the choice carries over to the next frame.
    selected: Option<(Field, usize)>,
    folded: BTreeSet<Field>,
    reveal: bool,
}

impl Default for Inspection {
    fn default() -> Self {
        Self { selected: None, folded: FOLDED_AT_FIRST.into(), reveal: false }
    }
}

impl Inspection {
    pub(crate) fn selected(&self, nodes: &[Node<'_>]) -> Option<usize> {
        let (field, occurrence) = self.selected?;
        nodes.iter().enumerate().filter(|(_, node)| node.field == field).nth(occurrence).map(|(at, _)| at)
    }

    fn select(&mut self, nodes: &[Node<'_>], at: usize) {
        self.selected = nodes
            .get(at)
            .map(|node| (node.field, nodes.iter().take(at).filter(|other| other.field == node.field).count()));
    }

    /// Selects the field that says most about this byte, and unfolds the way to it.
    pub(super) fn select_byte(&mut self, nodes: &[Node<'_>], byte: usize) {
        let holders = nodes.iter().enumerate().filter(|(_, node)| node.bytes.contains(&byte));
        let fit =
            |node: &Node<'_>| (node.value == Value::None, node.bytes.len(), node.mask.is_some(), node.index.is_none());
        let Some((at, best)) = holders.min_by_key(|(_, node)| fit(node)) else { return };
        let mut depth = best.depth;
        for node in nodes.iter().take(at).rev() {
            if node.depth < depth {
                self.folded.remove(&node.field);
                depth = node.depth;
            }
        }
        self.select(nodes, at);
        self.reveal = true;
    }
}

pub(super) fn show(ui: &mut Ui, scene: &mut Scene<'_>, document: &Document, inspection: &mut Inspection) {
    let Some(stored) = &document.selected else { return super::placeholder(ui, scene.get("details-none")) };
    let nodes = fields::dissect(&stored.frame());
    let selected = inspection.selected(&nodes);
    // With no field selected, the explanation is that of the worst one.
    let explained = selected
        .and_then(|at| nodes.get(at))
        .or_else(|| nodes.iter().rev().max_by_key(|node| node.tone.max(Tone::Notable)));
    if let Some(node) = explained {
        Panel::bottom("explanation").frame(egui::Frame::new().inner_margin(4)).show(ui, |ui| {
            ui.set_min_height(34.0);
            ui.label(format!("{}: {}", scene.words.say(&node.field.label()), scene.words.say(&node.field.help())));
        });
    }
    ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut hidden_below = u8::MAX;
        for (at, node) in nodes.iter().enumerate() {
            let buried = node.depth > hidden_below;
            if buried && node.tone <= Tone::Normal {
                continue;
            }
            let folded = nodes
                .get(at + 1)
                .filter(|next| next.depth > node.depth)
                .map(|_| inspection.folded.contains(&node.field));
            if !buried {
                hidden_below = if folded == Some(true) { node.depth } else { u8::MAX };
            }
            let row = Row { node, bytes: stored.frame().bytes(), folded, selected: selected == Some(at) };
            let response = row.show(ui, scene, document);
            let on_arrow = response
                .interact_pointer_pos()
                .is_some_and(|at| at.x < response.rect.left() + INDENT * f32::from(node.depth + 1));
            if folded.is_some() && (response.double_clicked() && !on_arrow || response.clicked() && on_arrow) {
                inspection.folded = &inspection.folded ^ &BTreeSet::from([node.field]);
            } else if let (true, FieldType::FrameNo, Value::Number(no)) =
                (response.clicked(), node.field.value_type(), node.value)
            {
                scene.send(FrameCommand::GoTo(FrameNo(no)));
            } else if response.clicked() || response.secondary_clicked() {
                inspection.select(&nodes, at);
                ui.ctx().request_repaint();
            }
            if node.name.is_some() || node.meaning.is_some() {
                // A vendor's words are often longer than the row.
                response.clone().on_hover_ui(|ui| {
                    _ = ui.label(format!("{}: {}", scene.words.say(&node.label()), scene.words.value(&node.display())))
                });
            }
            response.context_menu(|ui| field_menu(ui, scene, node, &stored.frame()));
            if row.selected && std::mem::take(&mut inspection.reveal) {
                response.scroll_to_me(Some(Align::Center));
            }
        }
    });
}

fn field_menu(ui: &mut Ui, scene: &mut Scene<'_>, node: &Node<'_>, frame: &Frame<'_>) {
    let mut entries = super::filter_entries(&filter::term_for(node));
    if let (Field::DxInput | Field::DxOutput, Some(offset), Some(slave)) =
        (node.field, node.index, super::table::subject(frame))
    {
        let signal = Signal::byte(slave, node.field == Field::DxOutput, offset);
        entries.extend([Entry::Line, actions::action("action-plot-value", ViewCommand::Plot(Quantity::Value(signal)))]);
    }
    actions::show(ui, scene, &entries);
}

struct Row<'a> {
    node: &'a Node<'a>,
    bytes: &'a [u8],
    /// `None` for a field without children.
    folded: Option<bool>,
    selected: bool,
}

impl Row<'_> {
    fn show(&self, ui: &mut Ui, scene: &Scene<'_>, document: &Document) -> egui::Response {
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::click());
        if !ui.is_rect_visible(rect) {
            return response;
        }
        let (node, words, palette) = (self.node, scene.words, scene.palette);
        let (label, mut value) = (words.say(&node.label()), words.value(&node.display()));
        if let (FieldType::Address, Value::Number(address)) = (node.field.value_type(), node.value) {
            value.extend(document.name_of(address as u8).map(|name| format!("  {name}")));
        }
        response.widget_info(|| WidgetInfo::selected(Role::TreeItem, true, self.selected, format!("{label}: {value}")));
        if self.selected || response.hovered() || response.has_focus() {
            let visuals = ui.visuals();
            ui.painter().rect_filled(
                rect,
                2.0,
                if self.selected { visuals.selection.bg_fill } else { visuals.faint_bg_color },
            );
        }
        let colour =
            if node.field.value_type() == FieldType::FrameNo { palette.accent } else { palette.tone(node.tone) };
        let indent = INDENT * f32::from(node.depth);
        let write = |text: String, style: TextStyle, colour: Color32, from: f32, to: f32| {
            let room = Rect::from_x_y_ranges(rect.left() + from..=rect.left() + to, rect.y_range());
            if room.width() < 2.0 * INDENT {
                0.0
            } else {
                paint::line(ui, room, Align::LEFT, text, &style, colour).size().x
            }
        };
        let arrow = self.folded.map_or(theme::symbol(node.tone), |folded| if folded { "▸" } else { "▾" });
        write(
            arrow.to_owned(),
            TextStyle::Body,
            if self.folded.is_some() { palette.muted } else { colour },
            indent,
            indent + 2.0 * INDENT,
        );
        let value_at = (rect.width() * 0.42).min(if node.name.is_some() && label.len() > 24 { 420.0 } else { 220.0 });
        if node.value == Value::None {
            write(label, TextStyle::Body, ui.visuals().strong_text_color(), indent + INDENT, rect.width());
            return response;
        }
        write(label, TextStyle::Body, colour, indent + INDENT, value_at - 4.0);
        let mut at = value_at;
        if let Some(pattern) = node.bit_pattern(self.bytes) {
            at += write(pattern, TextStyle::Monospace, palette.muted, at, rect.width()) + 10.0;
        }
        let worded = matches!(node.field.value_type(), FieldType::Choice(_) | FieldType::Flag | FieldType::Words)
            || node.field == Field::PrmSetting;
        at += write(value, if worded { TextStyle::Body } else { TextStyle::Monospace }, colour, at, rect.width());
        // Once is enough for a run of bytes.
        if node.tone > Tone::Routine && node.index.unwrap_or(0) == 0 && node.name.is_none() {
            write(
                words.say(&node.field.help()),
                TextStyle::Body,
                palette.muted,
                (at + 16.0).max(value_at + 130.0),
                rect.width(),
            );
        }
        response
    }
}
