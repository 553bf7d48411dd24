//! The timeline above the table: load, damaged frames, retries and findings. A click jumps; a drag zooms.

use std::ops::RangeInclusive;

use egui::{
    Align, Color32, Layout, Mesh, Rangef, Rect, Response, RichText, Role, Sense, TextStyle, Ui, WidgetInfo, pos2, vec2,
};
use pbscope_decode::analysis::{Code, Finding, Severity, Slice};
use pbscope_decode::protocol::FrameNo;
use pbscope_decode::text::{Arg, Text};
use pbscope_decode::time::Clock;

use super::{Scene, paint};
use crate::command::FrameCommand;
use crate::document::Document;

const HEIGHT: f32 = 46.0;
/// The height of the lane for damaged frames at the top, and of that for retries below it.
const LANE: f32 = 8.0;
const SLICE_WIDTH: f32 = 2.0;
/// A click this near to a mark means the mark.
const REACH: f32 = 4.0;

/// Between ticks and the screen.
struct Scale {
    ticks: RangeInclusive<u64>,
    area: Rect,
}

impl Scale {
    fn length(&self) -> f64 {
        self.ticks.end().saturating_sub(*self.ticks.start()).max(1) as f64
    }

    fn x(&self, ticks: u64) -> f32 {
        self.area.left() + ((ticks as f64 - *self.ticks.start() as f64) / self.length()) as f32 * self.area.width()
    }

    fn ticks(&self, x: f32) -> u64 {
        let share = f64::from((x - self.area.left()) / self.area.width()).clamp(0.0, 1.0);
        self.ticks.start().saturating_add((share * self.length()) as u64)
    }

    fn span(&self, slice: &Slice) -> Rangef {
        Rangef::new(self.x(*slice.ticks.start()), self.x(slice.ticks.end().saturating_add(1)))
    }
}

pub(super) fn show(ui: &mut Ui, scene: &mut Scene<'_>, document: &mut Document) {
    let height = HEIGHT.min(ui.available_height() * 0.15).max(2.0 * LANE + 10.0);
    let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Figure, true, scene.get("panel-timeline")));
    let (slices, _) = document.timeline().slices((area.width() / SLICE_WIDTH) as usize);
    let bookmarks = document.bookmark_times();
    let bits = document.zoom().cloned().unwrap_or(0..=document.snapshot.statistics.end_bits());
    let timebase = document.timebase();
    let scale = Scale { ticks: timebase.ticks(*bits.start())..=timebase.ticks(*bits.end()), area };
    let painter = ui.painter_at(area);
    painter.rect_filled(area, 2.0, ui.visuals().extreme_bg_color);
    painter.add(bars(&slices, &scale, scene));

    let x_of = |bits: u64| scale.x(timebase.ticks(bits));
    for bits in bookmarks {
        painter.text(
            pos2(x_of(bits), area.bottom()),
            egui::Align2::CENTER_BOTTOM,
            "★",
            TextStyle::Small.resolve(ui.style()),
            scene.palette.text,
        );
    }
    if let Some(shown) = &document.shown_bits {
        let span = Rangef::new(x_of(*shown.start()), x_of(*shown.end())).expand(1.0);
        painter.rect_filled(Rect::from_x_y_ranges(span, area.y_range()), 0.0, scene.palette.text.gamma_multiply(0.18));
    }
    if let Some(selected) = &document.selected {
        painter.vline(x_of(selected.frame().time_bits()), area.y_range(), (1.5, scene.palette.text));
    }
    let marks = findings(document, &scale);
    for (x, finding, _) in &marks {
        let (centre, colour) =
            (pos2(*x, area.top() + 2.5 * LANE + 1.0), super::findings::look(scene, finding.severity).1);
        // A lost station has the shape of the drop-outs, which it mostly covers.
        let upper = if finding.code == Code::StationLost { -4.0 } else { 0.0 };
        let corners =
            [vec2(0.0, -4.0), vec2(4.5, upper), vec2(0.0, 4.5), vec2(-4.5, upper)].map(|corner| centre + corner);
        painter.add(egui::Shape::convex_polygon(corners.into(), colour, (1.0, ui.visuals().extreme_bg_color)));
    }
    let lane = Rangef::new(area.top() + 2.0 * LANE, area.top() + 3.0 * LANE + 2.0);
    let pointer = response
        .interact_pointer_pos()
        .or(response.hover_pos())
        .filter(|at| lane.contains(at.y) && !response.dragged() && !response.drag_stopped());
    let near = pointer.into_iter().flat_map(|at| marks.iter().rev().map(move |mark| ((mark.0 - at.x).abs(), mark)));
    match near.filter(|(distance, _)| *distance <= REACH).min_by(|one, other| one.0.total_cmp(&other.0)) {
        Some((_, (_, finding, no))) => {
            scene.on_click(&response, FrameCommand::GoTo(*no));
            response.on_hover_ui_at_pointer(|ui| {
                ui.strong(super::findings::title(scene, document, finding));
                ui.label(scene.words.say(&finding.summary));
            });
        }
        None => interact(ui, scene, document, response, &slices, &scale),
    }
    caption(ui, scene, document, &scale);
}

/// Where the warnings and errors in view stand, the worst last. Damaged frames and retries have their own lanes.
fn findings<'a>(document: &'a Document, scale: &Scale) -> Vec<(f32, &'a Finding, FrameNo)> {
    let shown = |finding: &&Finding| {
        finding.severity > Severity::Info && !matches!(finding.code, Code::DamagedFrames | Code::Retries)
    };
    let marks = document.insight.findings().iter().filter(shown).flat_map(|finding| {
        finding.frames.iter().map(move |mark| (scale.x(document.timebase().ticks(mark.time_bits)), finding, mark.no))
    });
    // One for each few pixels is all that can be seen.
    let mut taken = std::collections::HashSet::new();
    let mut marks: Vec<_> =
        marks.filter(|(x, ..)| scale.area.x_range().contains(*x) && taken.insert((x / 3.0) as i32)).collect();
    marks.reverse();
    marks
}

fn bars(slices: &[Slice], scale: &Scale, scene: &Scene<'_>) -> Mesh {
    let (mut mesh, area, palette) = (Mesh::default(), scale.area, scene.palette);
    let most = |count: fn(&Slice) -> u64| slices.iter().map(count).max().unwrap_or(0).max(1);
    let (most_damaged, most_retries) = (most(|slice| slice.damaged), most(|slice| slice.retries));
    // Drawn last, above the load.
    let mut peaks = Mesh::default();
    for slice in slices {
        let span = scale.span(slice);
        let top = area.bottom() - slice.load as f32 * (area.height() - 2.0 * LANE - 1.0);
        mesh.add_colored_rect(Rect::from_x_y_ranges(span, top..=area.bottom()), palette.accent.gamma_multiply(0.45));
        if slice.drop_outs > 0 {
            let foot = pos2(span.center(), area.top() + 3.0 * LANE);
            let first = peaks.vertices.len() as u32;
            [vec2(-4.0, 1.0 - LANE), vec2(4.0, 1.0 - LANE), vec2(0.0, 0.0)]
                .into_iter()
                .for_each(|corner| peaks.colored_vertex(foot + corner, palette.error));
            peaks.add_triangle(first, first + 1, first + 2);
        }
        for (lane, count, most, colour) in
            [(0.0, slice.damaged, most_damaged, palette.error), (1.0, slice.retries, most_retries, palette.warning)]
        {
            if count > 0 {
                let mark = Rect::from_min_size(
                    pos2(span.min, area.top() + lane * LANE + 1.0),
                    vec2(span.span().max(2.0), LANE - 1.0),
                );
                // On a bus that is never clean, the bursts still stand out.
                mesh.add_colored_rect(mark, colour.gamma_multiply(0.45 + 0.55 * count as f32 / most as f32));
            }
        }
    }
    mesh.append(peaks);
    mesh
}

fn interact(ui: &Ui, scene: &mut Scene<'_>, document: &Document, response: Response, slices: &[Slice], scale: &Scale) {
    let (timebase, origin_id) = (document.timebase(), response.id.with("origin"));
    if response.drag_started()
        && let Some(origin) = ui.input(|input| input.pointer.press_origin())
    {
        // As a time, since a live timeline moves under the pointer.
        ui.data_mut(|data| data.insert_temp(origin_id, scale.ticks(origin.x)));
    }
    let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) else { return };
    let here = scale.ticks(pointer.x);
    if let Some(origin) =
        ui.data(|data| data.get_temp::<u64>(origin_id)).filter(|_| response.dragged() || response.drag_stopped())
    {
        let (from, to) = (origin.min(here), origin.max(here));
        let band = Rect::from_x_y_ranges(scale.x(from)..=scale.x(to), scale.area.y_range());
        ui.painter().rect_filled(band, 0.0, scene.palette.accent.gamma_multiply(0.3));
        if response.drag_stopped() && timebase.bits(from) < timebase.bits(to) {
            scene.send(FrameCommand::Zoom(Some(timebase.bits(from)..=timebase.bits(to))));
            scene
                .commands
                .extend(ui.input(|input| input.modifiers.shift).then(|| FrameCommand::LimitToZoom(true).into()));
        }
        return;
    }
    let distance = |slice: &&Slice| (scale.span(slice).clamp(pointer.x) - pointer.x).abs();
    let marks = slices.iter().filter(|slice| slice.first_trouble.is_some() && distance(slice) <= REACH);
    let mark = marks
        .min_by(|one, other| distance(one).total_cmp(&distance(other)))
        .filter(|_| pointer.y <= scale.area.top() + 3.0 * LANE);
    scene.on_click(
        &response,
        mark.and_then(|slice| slice.first_trouble)
            .map_or(FrameCommand::GoToTime(timebase.bits(here)), FrameCommand::GoTo),
    );
    if let Some(slice) = mark.or_else(|| slices.iter().find(|slice| slice.ticks.contains(&here))) {
        let has_load = timebase.clock() == Clock::BitTimes;
        let facts = Text::new(if has_load { "timeline-slice" } else { "timeline-slice-no-load" })
            .with("time", timebase.span(here))
            .with("load", Arg::Share(slice.load));
        let facts = scene.words.say(&facts.with("damaged", slice.damaged).with("retries", slice.retries));
        response.on_hover_ui_at_pointer(|ui| {
            ui.label(facts);
            ui.weak(scene.get("timeline-help"));
        });
    }
}

/// The two ends of the scale, and between them the legend or the ways out of a zoom.
fn caption(ui: &mut Ui, scene: &mut Scene<'_>, document: &Document, scale: &Scale) {
    let (words, palette) = (scene.words, scene.palette);
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 16.0), Layout::left_to_right(Align::Center), |ui| {
        let small = |text: String, colour: Color32| RichText::new(text).small().color(colour);
        let time = |ticks: &u64| words.value(&Arg::Span(document.timebase().span(*ticks)));
        ui.spacing_mut().interact_size.y = 16.0;
        paint::line(ui, ui.max_rect(), Align::RIGHT, time(scale.ticks.end()), &TextStyle::Small, palette.muted);
        ui.label(small(
            if *scale.ticks.start() == 0 { "0".to_owned() } else { time(scale.ticks.start()) },
            palette.muted,
        ));
        ui.add_space(12.0);
        if document.zoom().is_some() {
            scene.on_click(&ui.link(small(words.get("action-whole"), palette.accent)), FrameCommand::Zoom(None));
            let mut limited = document.limited;
            scene.on_click(
                &ui.checkbox(&mut limited, small(words.get("action-limit"), palette.text)),
                FrameCommand::LimitToZoom(!document.limited),
            );
        }
        if ui.available_width() > 480.0 {
            let legend = [
                ('■', "stats-damaged", palette.error),
                ('■', "stats-retries", palette.warning),
                ('▼', "timeline-drop-outs", palette.error),
                ('◆', "panel-findings", palette.warning),
                ('■', "stats-load", palette.accent),
            ];
            let has_load = document.timebase().clock() == Clock::BitTimes;
            for (symbol, id, colour) in legend.into_iter().filter(|(_, id, _)| has_load || *id != "stats-load") {
                ui.label(small(format!("{symbol} {}", words.get(id)), colour));
            }
        }
    });
}

/// The range that is zoomed in on, in words.
pub(super) fn zoomed_range(document: &Document) -> Option<Text> {
    let [from, to] = document.zoom().map(|bits| [bits.start(), bits.end()])?.map(|bits| document.timebase().at(*bits));
    Some(Text::new("timeline-range").with("from", from).with("to", to))
}
