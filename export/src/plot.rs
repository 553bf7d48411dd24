//! One station's times over a recording, as SVG.

use pbscope_decode::analysis::{Course, Finding, Severity, Statistics};
use pbscope_decode::text::Arg;
use pbscope_i18n::Translator;

/// The stretches of a plot: one for each two units of its width.
pub(crate) const STRETCHES: usize = 180;
const LEFT: f64 = 76.0;
const WIDTH: f64 = 360.0;
const TOP: f64 = 14.0;
const HEIGHT: f64 = 86.0;

/// A stroke from the least to the greatest time of each stretch, and above them the station's findings.
pub(crate) fn svg(course: &Course, findings: &[Finding], statistics: &Statistics, words: &Translator) -> String {
    let timebase = statistics.timebase();
    let end = timebase.ticks(statistics.end_bits()).max(1);
    let greatest = course.points.iter().map(|(_, _, greatest)| *greatest).max().unwrap_or(0).max(1);
    let x = |ticks: u64| LEFT + WIDTH * ticks as f64 / end as f64;
    let y = |ticks: u64| TOP + HEIGHT * (1.0 - ticks as f64 / greatest as f64);
    let strokes: String = course
        .points
        .iter()
        .map(|&(start, least, greatest)| format!("M{:.1} {:.1}V{:.1}", x(start), y(least), y(greatest)))
        .collect();
    let own = findings
        .iter()
        .rev()
        .filter(|finding| finding.station == Some(course.address) && finding.severity > Severity::Info);
    let marks: String = own
        .map(|finding| {
            let triangle = |bits| format!("M{:.1} 9l-4 -8h8z", x(timebase.ticks(bits)));
            let path: String = finding.frames.iter().map(|mark| triangle(mark.time_bits)).collect();
            format!(r#"<path class="mark {}" d="{path}"/>"#, finding.severity.code())
        })
        .collect();
    let (time, bottom, right) = (|ticks| words.value(&Arg::Span(timebase.span(ticks))), TOP + HEIGHT, LEFT + WIDTH);
    let label = |x: f64, y: f64, text: String| format!(r#"<text x="{x}" y="{y}" text-anchor="end">{text}</text>"#);
    let labels = [
        label(LEFT - 5.0, TOP + 4.0, time(greatest)),
        label(LEFT - 5.0, bottom + 4.0, "0".into()),
        label(right, bottom + 14.0, time(end)),
    ];
    format!(
        r#"<svg viewBox="0 0 442 120" role="img"><path class="axis" d="M{LEFT} {TOP}V{bottom}H{right}"/><path class="times" d="{strokes}"/>{marks}{}</svg>"#,
        labels.concat()
    )
}
