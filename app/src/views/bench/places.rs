//! Where the parts stand on the canvas. Those that have no place of their own get a free one.

use egui::{Pos2, Rangef, Rect, Vec2, pos2, vec2};
use pbscope_sim::draft::{Draft, Item, Position};

pub(super) const STATION: Vec2 = vec2(140.0, 44.0);
pub(super) const TAG: Vec2 = vec2(104.0, 24.0);
const MARGIN: f32 = 24.0;
const GAP: f32 = 8.0;
/// From a segment's line to its stations.
const STUB: f32 = 24.0;
const ROW: f32 = 2.0 * (STATION.y + STUB) + 14.0;
const SHORTEST_LINE: f32 = 260.0;
const FARTHEST: f32 = 20_000.0;

/// What a station has on the canvas.
pub(super) struct Fitting<'a> {
    pub(super) segment: &'a mut u8,
    pub(super) powered: &'a mut bool,
    pub(super) position: &'a mut Option<Position>,
}

pub(super) fn fitting(draft: &mut Draft, item: Item) -> Option<Fitting<'_>> {
    let (segment, powered, position) = match item {
        Item::Master(at) => {
            draft.masters.get_mut(at).map(|own| (&mut own.segment, &mut own.powered, &mut own.position))?
        }
        Item::Slave(at) => {
            draft.slaves.get_mut(at).map(|own| (&mut own.segment, &mut own.powered, &mut own.position))?
        }
        _ => return None,
    };
    Some(Fitting { segment, powered, position })
}

fn stated(draft: &Draft, item: Item) -> Option<Pos2> {
    let position = match item {
        Item::Master(at) => draft.masters.get(at)?.position,
        Item::Slave(at) => draft.slaves.get(at)?.position,
        Item::Segment(at) => draft.segments.get(at)?.position,
        _ => None,
    };
    position.map(|[x, y]| within_reach(pos2(x as f32, y as f32)))
}

fn within_reach(place: Pos2) -> Pos2 {
    place.clamp(pos2(GAP, GAP), pos2(FARTHEST, FARTHEST))
}

pub(super) fn put(draft: &mut Draft, item: Item, corner: Pos2) {
    let corner = within_reach(corner).round();
    let position = match item {
        Item::Segment(at) => draft.segments.get_mut(at).map(|segment| &mut segment.position),
        _ => fitting(draft, item).map(|fitting| fitting.position),
    };
    position.into_iter().for_each(|position| *position = Some([corner.x as i32, corner.y as i32]));
}

pub(super) struct Places {
    /// Each segment's tag, at the left end of its line.
    pub(super) tags: Vec<Rect>,
    pub(super) lines: Vec<Rangef>,
    pub(super) stations: Vec<(Item, Rect)>,
}

impl Places {
    pub(super) fn of(draft: &Draft) -> Self {
        let mut tags: Vec<Rect> = Vec::new();
        for at in 0..draft.segments.len() {
            let top = tags.iter().map(|tag| tag.top() + ROW).fold(GAP + STATION.y + STUB - TAG.y / 2.0, f32::max);
            tags.push(Rect::from_min_size(stated(draft, Item::Segment(at)).unwrap_or(pos2(MARGIN, top)), TAG));
        }
        let index_of = |item| draft.segment_of(item).and_then(|number| usize::from(number).checked_sub(1));
        let own = |item| Some((item, Rect::from_min_size(stated(draft, item)?, STATION)));
        let mut stations: Vec<_> = draft.stations().filter_map(own).collect();
        for item in draft.stations().filter(|&item| stated(draft, item).is_none()) {
            let Some(tag) = index_of(item).and_then(|at| tags.get(at)).or(tags.first()) else { continue };
            // Above and below the line in turn, from left to right.
            let spot = |number: usize| {
                let y = tag.center().y + if number.is_multiple_of(2) { -STUB - STATION.y } else { STUB };
                Rect::from_min_size(
                    within_reach(pos2(tag.right() - 50.0 + number as f32 * (STATION.x + GAP) / 2.0, y)),
                    STATION,
                )
            };
            let is_free = |spot: &Rect| stations.iter().all(|(_, taken)| !taken.intersects(*spot));
            stations.push((item, (0..1000).map(spot).find(is_free).unwrap_or(spot(0))));
        }
        let line = |(at, tag): (usize, &Rect)| {
            let taps =
                stations.iter().filter(|(item, _)| index_of(*item) == Some(at)).map(|(_, place)| place.center().x);
            taps.fold(Rangef::new(tag.left(), tag.right() + SHORTEST_LINE), |line, x| {
                Rangef::new(line.min.min(x - MARGIN), line.max.max(x + 2.0 * MARGIN))
            })
        };
        Self { lines: tags.iter().enumerate().map(line).collect(), tags, stations }
    }

    /// Gives each part its place for good, so that none moves when another one does.
    pub(super) fn pin(&self, draft: &mut Draft) {
        let segments = self.tags.iter().enumerate().map(|(at, tag)| (Item::Segment(at), *tag));
        segments.chain(self.stations.iter().copied()).for_each(|(item, place)| put(draft, item, place.min));
    }

    pub(super) fn forget(draft: &mut Draft) {
        draft.segments.iter_mut().for_each(|segment| segment.position = None);
        draft.stations().for_each(|item| fitting(draft, item).into_iter().for_each(|fitting| *fitting.position = None));
    }

    pub(super) fn size(&self) -> Vec2 {
        let ends = self.lines.iter().zip(&self.tags).map(|(line, tag)| pos2(line.max, tag.bottom()));
        let corner = self.stations.iter().map(|(_, place)| place.max).chain(ends).fold(Pos2::ZERO, Pos2::max);
        corner.to_vec2() + vec2(GAP, GAP)
    }

    /// The height of the line of the segment with this number.
    pub(super) fn level(&self, number: u8) -> Option<f32> {
        Some(self.tags.get(usize::from(number).checked_sub(1)?)?.center().y)
    }

    /// The number of the segment whose line is nearest, and how far away that is.
    pub(super) fn nearest(&self, point: Pos2) -> Option<(u8, f32)> {
        let lines = self.lines.iter().zip(&self.tags).map(|(line, tag)| Rect::from_x_y_ranges(*line, tag.y_range()));
        (1..=u8::MAX).zip(lines.map(|line| line.distance_to_pos(point))).min_by(|one, other| one.1.total_cmp(&other.1))
    }
}
