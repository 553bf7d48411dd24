//! The workbench's views. They change a copy of the draft, which comes back as one command.

mod adding;
mod blocks;
mod canvas;
mod console;
mod controls;
mod faults;
mod forecast;
mod form;
mod inspector;
mod places;
mod primitives;
mod properties;
mod signals;
mod slave;

use egui::{CentralPanel, Frame, Id, Key, Margin, Panel, Ui};
use pbscope_decode::text::{Arg, Text};
use pbscope_sim::Mistake;
use pbscope_sim::draft::{Draft, Item};

pub(crate) use primitives::PrimitivesPanel;

use super::Scene;
use crate::bench::{Gesture, Workbench};
use crate::command::BenchCommand;

/// In a lower window the bus and the frames take turns.
const HEIGHT_FOR_BOTH: f32 = 640.0;

/// How the window is shared between the workbench and the analyzer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Share {
    #[default]
    Bus,
    Both,
    Frames,
}

#[derive(Default)]
pub(crate) struct BenchView {
    pub(crate) share: Share,
    pub(crate) selected: Item,
    inspector: inspector::Inspector,
    /// The widget that is being dragged or typed in, and the number of that gesture.
    gesture: (Option<Id>, Gesture),
}

/// A station's address and name, a segment's name, or the bus.
fn title(item: Item, draft: &Draft) -> Text {
    let named = |unnamed: &'static str, address: u8, name: &str| {
        let text = if name.is_empty() { Text::new(unnamed) } else { Text::new("bench-station").with("name", name) };
        text.with("address", Arg::Code(address.into()))
    };
    match item {
        Item::Master(at) if let Some(master) = draft.masters.get(at) => {
            named("bench-station.master", master.address, &master.name)
        }
        Item::Slave(at) if let Some(slave) = draft.slaves.get(at) => {
            named("bench-station.slave", slave.address, &slave.name)
        }
        Item::Segment(at) => match draft.segments.get(at).filter(|segment| !segment.name.is_empty()) {
            Some(segment) => Text::literal(&segment.name),
            None => Text::new("bench-segment-number").with("number", at + 1),
        },
        Item::Fault(at) if let Some(fault) = draft.faults.get(at) => fault.kind.label(),
        _ => Text::new("bench-bus"),
    }
}

/// The part that has a mistake, or the one whose fault has it.
fn culprit(mistake: &Mistake, draft: &Draft) -> Item {
    let Item::Fault(at) = mistake.item else { return mistake.item };
    draft.faults.get(at).and_then(|fault| draft.station_at(fault.station?)).unwrap_or_default()
}

pub(crate) fn describe(mistake: &Mistake, draft: &Draft) -> Text {
    Text::new("bench-mistake").with("place", title(mistake.item, draft)).with("cause", mistake.cause.clone())
}

impl Scene<'_> {
    fn title_of(&self, item: Item, draft: &Draft) -> String {
        self.words.say(&title(item, draft))
    }
}

impl BenchView {
    /// Brings the analyzer into view, if it is hidden. Where there is no room for both, only if it `must`.
    pub(crate) fn show_frames(&mut self, context: &egui::Context, must: bool) {
        let has_room = context.content_rect().height() >= HEIGHT_FOR_BOTH;
        if self.share == Share::Bus && (has_room || must) {
            self.share = if has_room { Share::Both } else { Share::Frames };
        }
    }

    /// Takes the room that is its share. With no recording open, that is all.
    pub(crate) fn show(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, bench: &Workbench, has_frames: bool) {
        let has_room = ui.ctx().content_rect().height() >= HEIGHT_FOR_BOTH;
        if self.share == Share::Both && !has_room {
            self.share = Share::Bus;
        }
        let share = if has_frames { self.share } else { Share::Bus };
        Panel::top("bench controls")
            .show(ui, |ui| controls::show(ui, scene, bench, has_frames.then_some(share), has_room));
        let (frame, height) = (Frame::new().fill(ui.visuals().panel_fill), ui.available_height());
        match share {
            Share::Bus => _ = CentralPanel::default().frame(frame).show(ui, |ui| self.editor(ui, scene, bench)),
            Share::Both => {
                let panel = Panel::top("bench").frame(frame).resizable(true).default_size(height * 0.56);
                panel.size_range(120.0..=(height - 110.0).max(120.0)).show(ui, |ui| self.editor(ui, scene, bench));
            }
            Share::Frames => {}
        }
    }

    fn editor(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, bench: &Workbench) {
        super::dividers::name(ui.ctx(), scene.get("panel-divider"));
        let mut draft = bench.draft().clone();
        let exists = matches!(self.selected, Item::Segment(at) if at < draft.segments.len());
        if !exists && draft.address_of(self.selected).is_none() {
            self.selected = Item::Bus;
        }
        let widest = (ui.available_width() * 0.6).max(320.0);
        Panel::right("inspector").resizable(true).default_size(350.0).size_range(320.0..=widest).show(ui, |ui| {
            self.inspector.show(ui, scene, bench, &mut draft, self.selected);
        });
        let bar = Frame::new().inner_margin(Margin::symmetric(8, 4));
        Panel::top("adding").frame(bar).show(ui, |ui| adding::show(ui, scene, bench, &mut draft, &mut self.selected));
        Panel::bottom("forecast").frame(bar).show(ui, |ui| forecast::summary(ui, scene, bench, &mut self.selected));
        CentralPanel::default().frame(Frame::new().fill(ui.visuals().extreme_bg_color)).show(ui, |ui| {
            canvas::show(ui, scene, bench, &mut draft, &mut self.selected);
        });
        if scene.keys_free && ui.input(|input| input.key_pressed(Key::Delete)) {
            adding::remove(&mut draft, &mut self.selected);
        }
        let owner =
            ui.ctx().dragged_id().or(ui.memory(|memory| memory.focused()).filter(|_| ui.ctx().text_edit_focused()));
        self.gesture = (owner, self.gesture.1 + u64::from(owner != self.gesture.0));
        if draft != *bench.draft() {
            scene.send(BenchCommand::Edit(draft.into(), owner.map(|_| self.gesture.1)));
        }
    }
}
