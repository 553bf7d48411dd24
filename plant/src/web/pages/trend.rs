//! Draws a tag's history.

use std::fmt::Write;
use std::ops::RangeInclusive;

use maud::{Markup, html};
use pbscope_decode::text::Text;

use crate::history::{Bucket, Row};
use crate::tags::{Kind, STATES, Tag};
use crate::time::Moment;
use crate::web::guard::Visit;
use crate::words::{number, rounded};

/// The width and the height of the drawing, which the page stretches.
const SIZE: f64 = 1000.0;
const BUCKETS: i64 = 600;

pub(super) async fn load(visit: &Visit, tag: &Tag, time: RangeInclusive<Moment>) -> Result<Markup, Text> {
    let (history, name) = (&visit.plant.history, &tag.info.name);
    if let Some(Err(cause)) = history.database_health.get() {
        return Err(cause);
    }
    let lone = |last: Row| Bucket {
        start: last.time,
        extremes: last.value.map(|value| (value, value)),
        has_bad: last.value.is_none(),
        last,
    };
    let mut buckets: Vec<_> = history.database.row_before(name, *time.start()).await?.map(lone).into_iter().collect();
    buckets.extend(history.database.buckets(name, time.clone(), BUCKETS).await?);
    let units = history.database.units(name).await?;
    let (change, unit) = (units.change_within(*time.start(), *time.end()), units.at(*time.end()));
    Ok(html! {
        @if let Some(at) = change {
            @let text = Text::new("page-unit-changed").with("time", at.local("%F %T")).with("old", units.at(Moment(at.0 - 1))).with("new", unit);
            p.notice.warning { (visit.words.say(&text)) }
        }
        (draw(visit, tag, if change.is_some() { "" } else { unit }, &buckets, time))
    })
}

/// Round values that enclose these.
fn value_marks(low: f64, high: f64, least_step: f64) -> Vec<f64> {
    let range = if high > low { (high - low).max(high.abs() * 1e-9) } else { (low.abs() / 10.0).max(1.0) };
    let rough = (range / 5.0).max(least_step);
    let decade = 10_f64.powf(rough.log10().floor());
    let step =
        [1.0, 2.0, 5.0].map(|digit| digit * decade).into_iter().find(|step| *step >= rough).unwrap_or(10.0 * decade);
    let (first, last) = ((low / step).floor(), (high / step).ceil());
    let margin = f64::from(first == last);
    (0..=(last - first + 2.0 * margin).min(12.0) as u32)
        .map(|at| (first - margin + f64::from(at)) * step + 0.0)
        .collect()
}

/// Round times of day, with the format that tells them apart.
fn time_marks(start: Moment, end: Moment) -> (Vec<Moment>, &'static str) {
    const STEPS: [i64; 16] =
        [1, 5, 15, 30, 60, 300, 900, 1800, 3600, 7200, 21_600, 43_200, 86_400, 172_800, 604_800, 2_419_200];
    let rough = (end.0 - start.0) / 5_500_000;
    let step = STEPS.into_iter().find(|step| *step > rough).unwrap_or(rough);
    let zone = i64::from(start.utc().with_timezone(&chrono::Local).offset().local_minus_utc());
    let first = ((start.0 / 1_000_000 + zone).div_euclid(step) + 1) * step - zone;
    let marks =
        (0..7).map(|at| Moment((first + at * step).saturating_mul(1_000_000))).take_while(|mark| *mark < end).collect();
    (
        marks,
        if step < 60 {
            "%T"
        } else if step < 86_400 {
            "%R"
        } else {
            "%F"
        },
    )
}

/// A value holds until the next row. Returns the line, and the stretches in which the quality is bad.
fn paths(buckets: &[Bucket], end: f64, x: impl Fn(Moment) -> f64, y: impl Fn(f64) -> f64) -> (String, String) {
    let (mut line, mut bad, mut is_drawing) = (String::new(), String::new(), false);
    for (at, bucket) in buckets.iter().enumerate() {
        let (left, next) = (x(bucket.start), buckets.get(at + 1).map_or(end, |next| x(next.start)));
        if let Some((low, high)) = bucket.extremes {
            let _ = write!(line, "{}{left:.1} {:.1}V{:.1}", if is_drawing { 'L' } else { 'M' }, y(low), y(high));
        }
        is_drawing = bucket.last.value.inspect(|value| _ = write!(line, "V{:.1}H{next:.1}", y(*value))).is_some();
        if bucket.has_bad {
            let _ = write!(
                bad,
                "M{left:.1} 0H{:.1}V{SIZE}H{left:.1}Z",
                (if is_drawing { left } else { next }).max(left + 1.5)
            );
        }
    }
    (line, bad)
}

fn draw(visit: &Visit, tag: &Tag, unit: &str, buckets: &[Bucket], time: RangeInclusive<Moment>) -> Markup {
    let (start, end, kind) = (*time.start(), *time.end(), tag.info.kind);
    let extremes = buckets
        .iter()
        .filter_map(|bucket| bucket.extremes)
        .reduce(|one, other| (one.0.min(other.0), one.1.max(other.1)));
    let marks = match (kind, extremes) {
        _ if buckets.is_empty() => return html! { p.notice { (visit.say("page-no-history")) } },
        (Kind::State, _) => (0..STATES.len()).map(|at| at as f64).collect(),
        (Kind::Bit, _) | (_, None) => vec![0.0, 1.0],
        (_, Some((low, high))) => value_marks(low, high, (kind == Kind::Integer).into()),
    };
    let (bottom, top) = marks.first().copied().zip(marks.last().copied()).unwrap_or((0.0, 1.0));
    let x = |time: Moment| (time.0.max(start.0) - start.0) as f64 / (end.0 - start.0).max(1) as f64 * SIZE;
    let y = |value: f64| (0.97 - (value - bottom) / (top - bottom) * 0.94) * SIZE;
    let (line, bad) = paths(buckets, x(end.min(Moment::now())), x, y);
    let label = |value: f64| match kind.state(Some(value)) {
        Some(state) => visit.words.say(&state.label()),
        None => number(visit.words, rounded(value)),
    };
    let ((times, format), percent) = (time_marks(start, end), |place: f64| format!("{:.2}%", place / SIZE * 100.0));
    let widest = marks.iter().map(|mark| label(*mark).chars().count()).max().unwrap_or(0);
    html! {
        div.trend {
            svg width=(widest * 7 + 12) aria-hidden="true" {
                @for &mark in &marks { text x="100%" dx="-6" y=(percent(y(mark))) dy="4" text-anchor="end" { (label(mark)) } }
            }
            svg.plot role="img" aria-label=(visit.say("page-trend")) {
                svg viewBox="0 0 1000 1000" preserveAspectRatio="none" {
                    path.bad d=(bad) {}
                    @for &mark in &marks { path.grid d=(format!("M0 {:.1}H{SIZE}", y(mark))) {} }
                    @for &mark in &times { path.grid d=(format!("M{:.1} 0V{SIZE}", x(mark))) {} }
                    path.line d=(line) {}
                }
                @for &mark in times.iter().filter(|mark| x(**mark) < 0.96 * SIZE) {
                    text x=(percent(x(mark))) y="100%" dy="16" text-anchor="middle" { (mark.local(format)) }
                }
            }
        }
        p.muted {
            @if let Some((low, high)) = extremes.filter(|_| matches!(kind, Kind::Integer | Kind::Float)) {
                (visit.say("column-min")) " " (number(visit.words, low)) " · " (visit.say("column-max")) " " (number(visit.words, high)) " " (unit) " · "
            }
            @if !bad.is_empty() { (visit.say("page-shaded")) " · " }
            "UTC" (end.local("%:z"))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tags::Quality;

    #[test]
    fn the_marks_are_round_and_enclose_the_values() {
        assert_eq!(value_marks(3.0, 97.0, 0.0), [0.0, 20.0, 40.0, 60.0, 80.0, 100.0]);
        assert_eq!(value_marks(0.0, 0.0, 1.0), [-1.0, 0.0, 1.0]);
    }

    #[test]
    fn the_line_holds_each_value_and_breaks_where_it_is_bad() {
        let bucket = |time, value: Option<f64>| {
            let last = Row { time: Moment(time), until: Moment(time), value, quality: Quality::Good };
            Bucket { start: last.time, extremes: value.zip(value), has_bad: value.is_none(), last }
        };
        let (line, bad) = paths(
            &[bucket(0, Some(5.0)), bucket(10, None), bucket(30, Some(7.0))],
            40.0,
            |time| time.0 as f64,
            |value| value,
        );
        assert_eq!((&*line, &*bad), ("M0.0 5.0V5.0V5.0H10.0M30.0 7.0V7.0V7.0H40.0", "M10.0 0H30.0V1000H10.0Z"));
    }
}
