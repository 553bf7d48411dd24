//! The canvas: segments as lines, and stations as boxes that are wired to them.

use egui::style::ScrollAnimation;
use egui::{
    Align, Align2, Color32, FontId, Pos2, Rect, Response, Role, ScrollArea, Sense, Shape, Stroke, StrokeKind,
    TextStyle, Ui, Vec2,
};
use egui::{WidgetInfo, pos2, vec2};
use pbscope_decode::text::Text;
use pbscope_sim::draft::{Draft, FaultKind, Item, UNWIRED};
use pbscope_sim::{StationState, StationStatus};

use super::places::{Places, fitting, put};
use super::{Scene, adding, culprit, faults};
use crate::bench::Workbench;
use crate::views::paint;

const PLUG_RADIUS: f32 = 5.0;
/// A plug that is dropped this near a line is wired to it.
const SNAP: f32 = 14.0;
/// At a faster pace the token's mark would only flicker.
const PACE_FOR_THE_TOKEN: f64 = 0.1;

struct Canvas<'a, 's> {
    ui: &'a mut Ui,
    scene: &'a mut Scene<'s>,
    bench: &'a Workbench,
    draft: &'a mut Draft,
    selected: &'a mut Item,
    places: &'a Places,
    /// From the draft's coordinates to the screen's.
    origin: Vec2,
}

pub(super) fn show(ui: &mut Ui, scene: &mut Scene<'_>, bench: &Workbench, draft: &mut Draft, selected: &mut Item) {
    let places = &Places::of(draft);
    ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        let (room, ground) = ui.allocate_exact_size(places.size().max(ui.available_size()), Sense::click_and_drag());
        ui.scroll_with_delta_animation(ground.drag_delta(), ScrollAnimation::none());
        ground.widget_info(|| WidgetInfo::labeled(Role::Button, true, scene.get("bench-canvas")));
        if ground.clicked() {
            *selected = Item::Bus;
        }
        let mut canvas = Canvas { ui, scene, bench, draft, selected, places, origin: room.min.to_vec2() };
        places.stations.iter().for_each(|&(item, place)| canvas.wire(item, place));
        (0..places.tags.len()).for_each(|at| canvas.cable(at));
        places.tags.iter().enumerate().for_each(|(at, &tag)| canvas.tag(at, tag));
        places.stations.iter().for_each(|&(item, place)| canvas.station(item, place));
        reveal(ui, places, *selected, room.min.to_vec2());
        ground.context_menu(|ui| {
            let (before, corner) = (*selected, ui.min_rect().min - room.min.to_vec2());
            adding::menu(ui, scene, draft, selected);
            if *selected != before {
                places.pin(draft);
                put(draft, *selected, corner);
            }
        });
    });
}

/// Scrolls to a part when it becomes the selected one, as a new one does.
fn reveal(ui: &Ui, places: &Places, selected: Item, origin: Vec2) {
    let place = match selected {
        Item::Segment(at) => places.tags.get(at),
        _ => places.stations.iter().find(|(item, _)| *item == selected).map(|(_, place)| place),
    };
    let id = ui.scope_id().with("revealed");
    if ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(id), selected)) != selected {
        place.into_iter().for_each(|place| ui.scroll_to_rect(place.translate(origin), None));
    }
}

/// A master's class, or the size of a slave's data.
fn sort(item: Item, draft: &Draft) -> Text {
    match item {
        Item::Slave(at) if let Some(slave) = draft.slaves.get(at) => super::slave::sizes(slave),
        Item::Master(at) if draft.masters.get(at).is_some_and(|master| master.class == 2) => "bench-class-2".into(),
        _ => "bench-class-1".into(),
    }
}

impl Canvas<'_, '_> {
    fn has_fault(&self, item: Item, kind: Option<FaultKind>) -> bool {
        let (address, mut lasting) =
            (self.draft.address_of(item), self.bench.status.iter().flat_map(|status| &status.faults));
        lasting.any(|&(own, station)| station == address && kind.is_none_or(|kind| kind == own))
    }

    fn line(&self, points: Vec<Pos2>, width: f32, colour: Color32) {
        self.ui
            .painter()
            .line(points.into_iter().map(|point| point + self.origin).collect(), Stroke::new(width, colour));
    }

    /// The segment that a station's plug was pulled from, or else the nearest.
    fn home(&self, item: Item, place: Rect) -> Option<u8> {
        let last = self.ui.data(|data| data.get_temp(self.ui.scope_id().with(("home", item))));
        last.filter(|&number| self.places.level(number).is_some()).or(Some(self.places.nearest(place.center())?.0))
    }

    /// Where a station's wire leaves it, and where it meets its segment.
    fn ends(&self, item: Item, place: Rect) -> (Pos2, Option<Pos2>) {
        let level = self.draft.segment_of(item).and_then(|number| self.places.level(number));
        let towards = level.or_else(|| self.places.level(self.home(item, place)?));
        let plug =
            if towards.is_some_and(|y| y < place.center().y) { place.center_top() } else { place.center_bottom() };
        (plug, level.map(|y| pos2(plug.x, y)))
    }

    fn wire(&mut self, item: Item, place: Rect) {
        let (plug, Some(tap)) = self.ends(item, place) else { return };
        if self.has_fault(item, Some(FaultKind::Unplug)) {
            let points = [plug, tap].map(|point| point + self.origin);
            self.ui.painter().extend(Shape::dashed_line(&points, Stroke::new(1.5, self.scene.palette.error), 3.0, 4.0));
        } else {
            self.line(vec![plug, tap], 1.5, self.scene.palette.muted);
            self.ui.painter().circle_filled(tap + self.origin, 3.5, self.scene.palette.muted);
        }
    }

    fn cable(&mut self, at: usize) {
        let Some((line, tag)) = self.places.lines.get(at).zip(self.places.tags.get(at)) else { return };
        let (y, palette) = (tag.center().y, self.scene.palette);
        let colour = if *self.selected == Item::Segment(at) { palette.accent } else { palette.muted };
        self.line(vec![pos2(line.min, y), pos2(line.max, y)], 3.0, colour);
        self.line(vec![pos2(line.max, y - 6.0), pos2(line.max, y + 6.0)], 3.0, colour);
        let other = self.draft.segments.get(at).and_then(|segment| usize::from(segment.repeater_to?).checked_sub(1));
        if let Some(other) = other.filter(|&other| other != at).and_then(|other| self.places.tags.get(other)) {
            let (x, middle) = (tag.left().min(other.left()) - 12.0, y.midpoint(other.center().y));
            let corners = vec![tag.left_center(), pos2(x, y), pos2(x, other.center().y), other.left_center()];
            self.line(corners, 1.5, palette.muted);
            let name = self.scene.get("bench-repeater");
            self.ui.painter().text(
                pos2(x + 5.0, middle) + self.origin,
                Align2::LEFT_CENTER,
                name,
                FontId::proportional(11.0),
                palette.muted,
            );
        }
    }

    /// Draws a box, which a click selects and a drag moves.
    fn part(&mut self, item: Item, place: Rect, name: &str, border: Color32) -> Response {
        let (shown, is_selected) = (place.translate(self.origin), *self.selected == item);
        let response = self.ui.interact(shown, self.ui.scope_id().with(item), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_selected, name));
        if response.clicked() || response.secondary_clicked() || response.drag_started() {
            *self.selected = item;
        }
        if response.dragged() && response.drag_delta() != Vec2::ZERO {
            self.places.pin(self.draft);
            put(self.draft, item, place.min + response.drag_delta());
        }
        let is_wrong = self.bench.checked.as_ref().is_err_and(|mistake| culprit(mistake, self.draft) == item);
        let (visuals, palette) = (self.ui.visuals(), self.scene.palette);
        let fill = if is_selected { visuals.selection.bg_fill } else { visuals.panel_fill };
        let stroke = match () {
            () if is_wrong => Stroke::new(2.0, palette.error),
            () if response.has_focus() => Stroke::new(2.0, palette.text),
            () => Stroke::new(if border == palette.muted { 1.0 } else { 2.0 }, border),
        };
        self.ui.painter().rect(shown, 4, fill, stroke, StrokeKind::Inside);
        response
    }

    fn text(&self, room: Rect, text: &str, style: TextStyle, colour: Color32) {
        paint::line(self.ui, room.translate(self.origin), Align::LEFT, text.to_owned(), &style, colour);
    }

    fn tag(&mut self, at: usize, tag: Rect) {
        let (item, palette) = (Item::Segment(at), self.scene.palette);
        let name = self.scene.title_of(item, self.draft);
        self.part(item, tag, &name, palette.muted);
        self.text(tag.shrink2(vec2(7.0, 0.0)), &name, TextStyle::Body, palette.text);
        if usize::from(self.draft.bus.analyzer_segment) == at + 1 {
            let below = Rect::from_min_size(tag.left_bottom() + vec2(0.0, 2.0), vec2(tag.width(), 14.0));
            self.text(below, &self.scene.get("bench-analyzer-here"), TextStyle::Small, palette.accent);
        }
    }

    /// Its state while the bus runs, and else what it is.
    fn caption(&self, item: Item, status: Option<&StationStatus>) -> (String, Color32) {
        let (scene, palette) = (&self.scene, self.scene.palette);
        let Some(status) = status else {
            return (scene.words.say(&sort(item, self.draft)), palette.muted);
        };
        let shows_token = status.has_token && (!self.bench.is_playing() || self.bench.pace <= PACE_FOR_THE_TOKEN);
        let (symbol, colour) = match status.state {
            StationState::InRing if shows_token => {
                return (format!("★ {}", scene.get("bench-has-token")), palette.accent);
            }
            StationState::InRing => ("◆", palette.accent),
            StationState::DataExchange => ("●", palette.good),
            StationState::Clear => ("◆", palette.warning),
            StationState::CfgFault => ("▲", palette.error),
            StationState::PrmFault => ("▼", palette.error),
            StationState::Off => ("✖", palette.muted),
            _ => ("□", palette.warning),
        };
        (format!("{symbol} {}", scene.words.say(&status.state.label())), colour)
    }

    fn station(&mut self, item: Item, place: Rect) {
        let (Some(address), palette) = (self.draft.address_of(item), self.scene.palette) else { return };
        let (name, is_faulty) = (self.scene.title_of(item, self.draft), self.has_fault(item, None));
        let (caption, colour) =
            self.caption(item, self.bench.status.as_ref().and_then(|status| status.station(address)));
        let whole = format!("{name}: {caption}");
        let response = self.part(item, place, &whole, if is_faulty { palette.warning } else { palette.muted });
        let (upper, lower) = place.shrink2(vec2(7.0, 4.0)).split_top_bottom_at_fraction(0.52);
        let marked = if is_faulty { format!("⚡{name}") } else { name.clone() };
        self.text(upper.with_max_x(upper.right() - 18.0), &marked, TextStyle::Body, palette.text);
        self.text(lower, &caption, TextStyle::Small, colour);
        self.switch(item, upper.right_center() - vec2(6.0, 0.0), &name);
        self.plug(item, place, &name);
        response.on_hover_text(whole).context_menu(|ui| {
            faults::buttons(ui, self.scene, self.bench, self.draft, item);
            ui.separator();
            if ui.button(self.scene.get("bench-delete")).clicked() {
                *self.selected = item;
                adding::remove(self.draft, self.selected);
            }
        });
    }

    fn knob(&self, centre: Pos2, id: (&'static str, Item), name: &str, is_on: bool, sense: Sense) -> Response {
        let label = self.scene.words.say(&Text::new(id.0).with("station", name));
        let response =
            self.ui.interact(Rect::from_center_size(centre, Vec2::splat(18.0)), self.ui.scope_id().with(id), sense);
        response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, is_on, &label));
        response.on_hover_text(label).on_hover_cursor(egui::CursorIcon::PointingHand)
    }

    fn switch(&mut self, item: Item, centre: Pos2, name: &str) {
        let Some(is_on) = fitting(self.draft, item).map(|fitting| *fitting.powered) else { return };
        let (centre, palette) = (centre + self.origin, self.scene.palette);
        let response = self.knob(centre, ("bench-power-of", item), name, is_on, Sense::click());
        if response.clicked() {
            fitting(self.draft, item).into_iter().for_each(|fitting| *fitting.powered ^= true);
        }
        let stroke = Stroke::new(
            if response.hovered() || response.has_focus() { 2.2 } else { 1.5 },
            if is_on { palette.good } else { palette.error },
        );
        // A ring, which a bar breaks while the power is on.
        let angle = |step: u8| -1.0 + f32::from(step) * if is_on { 5.14 } else { std::f32::consts::TAU } / 16.0;
        self.ui.painter().line((0..=16).map(|step| centre + 5.5 * Vec2::angled(angle(step))).collect(), stroke);
        if is_on {
            self.ui.painter().line_segment([centre - vec2(0.0, 7.0), centre], stroke);
        }
    }

    /// A click pulls the plug or puts it back; a drag takes it to another one.
    fn plug(&mut self, item: Item, place: Rect, name: &str) {
        let ((plug, tap), palette) = (self.ends(item, place), self.scene.palette);
        let response =
            self.knob(plug + self.origin, ("bench-plug-of", item), name, tap.is_some(), Sense::click_and_drag());
        let pointer = response.interact_pointer_pos().map(|pointer| pointer - self.origin);
        let target = pointer.and_then(|pointer| self.places.nearest(pointer)).filter(|(_, distance)| *distance <= SNAP);
        if let Some(pointer) = pointer.filter(|_| response.dragged()) {
            self.line(vec![plug, pointer], 2.0, if target.is_some() { palette.good } else { palette.accent });
        }
        let wired = match () {
            () if response.drag_stopped() => Some(target.map(|(number, _)| number)),
            () if response.clicked() => Some(self.home(item, place).filter(|_| tap.is_none())),
            () => None,
        };
        if let Some(segment) = wired.map(|target| target.unwrap_or(UNWIRED)) {
            let (key, old) = (self.ui.scope_id().with(("home", item)), self.draft.segment_of(item).unwrap_or(UNWIRED));
            self.ui.data_mut(|data| data.insert_temp(key, old));
            self.places.pin(self.draft);
            fitting(self.draft, item).into_iter().for_each(|fitting| *fitting.segment = segment);
        }
        let radius = PLUG_RADIUS + f32::from(response.hovered() || response.has_focus());
        let (fill, ring) =
            if tap.is_some() { (palette.muted, palette.muted) } else { (self.ui.visuals().panel_fill, palette.error) };
        self.ui.painter().circle(plug + self.origin, radius, fill, Stroke::new(1.5, ring));
    }
}
