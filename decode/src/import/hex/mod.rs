//! Reads frames that are written as numbers in a text, with whatever stands around them.
//!
//! No shape of log is built in. The first lines are studied for the places where intact frames stand, and what
//! that shows of the notation and the prefix then serves for the lines whose frames are damaged or wrapped.

mod columns;
mod offsets;
mod row;
mod shape;
mod study;
mod times;
mod words;

use columns::Columns;
use offsets::Offsets;
use shape::Shape;
use times::Timeline;

use super::assembler::{Assembler, Mark};
use super::lines::Lines;
use super::sink::{Sink, Stamp};
use super::sniff::seems;
use super::{Input, Options, Problem, Report};
use crate::protocol::fdl::Format;
use crate::record::Flags;
use crate::text::Text;

/// The study ends after so many lines with a frame, or so many in all.
const STUDIED_LINES: (usize, usize) = (300, 20_000);

/// So many damaged frames without an intact one are still a question about the bus.
const FEW_DAMAGED: u64 = 20;

/// What one line holds.
#[derive(Debug, Default)]
struct Content {
    time: Option<times::Time>,
    /// The stretches of bytes on it.
    chunks: Vec<Vec<u8>>,
    /// The first one goes on from the line before, as in a hex dump.
    continues: bool,
}

/// What must be remembered from line to line.
#[derive(Default)]
struct Reader {
    columns: Columns,
    offsets: Offsets,
    /// The time on a line above that has no bytes.
    announced: Option<times::Time>,
}

impl Reader {
    /// The line's time, and the part of it that may hold bytes.
    fn split(&mut self, line: &str) -> (Option<times::Time>, String) {
        let line = words::without_decoration(line);
        let (time, rest) = self.columns.select(&line);
        let (written, rest) = times::take(rest);
        (time.or(written), rest)
    }

    /// `None` for a line that is skipped.
    fn read(&mut self, line: &str, shape: &Shape) -> Option<Content> {
        let (time, rest) = self.split(line);
        let row = self.offsets.read(&rest, shape.is_dump);
        let (chunks, continues) =
            row.map_or_else(|| (shape.chunks(&rest), false), |(bytes, continues)| (vec![bytes], continues));
        if chunks.is_empty() {
            self.announced = time.filter(|&time| times::is_heading(time, line)).or(self.announced);
            return None;
        }
        Some(Content { time: time.or(self.announced.take()), chunks, continues })
    }
}

pub(super) fn read(input: &Input<'_>, options: &Options, sink: &mut Sink, report: &mut Report) -> Result<(), Problem> {
    input.begin_pass(0.0, 0.0);
    let shape = study(input)?;
    let mut timeline = study_times(input, &shape, report)?;
    input.begin_pass(0.0, 1.0);
    let (mut lines, mut reader, mut plausible) = (Lines::new(input.open()?), Reader::default(), false);
    // A program stamps a line when it gets round to it.
    let mut assembler = Assembler::new(if timeline.is_some() { Flags::ESTIMATED_TIME } else { Flags::NONE });
    while let Some((number, line)) = lines.next()? {
        let Some(Content { time, chunks, continues }) = reader.read(line, &shape) else {
            report.skip(number, line);
            continue;
        };
        let stamp = Stamp { ns: timeline.as_mut().map(|timeline| timeline.advance(time)), baud: options.baud };
        for chunk in chunks {
            plausible |=
                !continues && chunk.len() >= 4 && chunk.first().copied().and_then(Format::starting_with).is_some();
            for (at, &byte) in chunk.iter().enumerate() {
                assembler.push(byte, Mark { stamp, after_pause: at == 0 && !continues, line_error: false }, sink)?;
            }
        }
    }
    assembler.finish(sink)?;
    // Any long text has an E5 somewhere, and any long dump a token.
    let (telegrams, damaged) = (assembler.intact - assembler.acks, assembler.damaged);
    let only_acks = assembler.acks > 0 && damaged == 0 && report.skipped <= assembler.acks;
    if !(telegrams > 0 && telegrams * 20 >= damaged || plausible && damaged <= FEW_DAMAGED || only_acks) {
        return Err(seems("seems-text"));
    }
    if let Some(timeline) = timeline {
        sink.epoch = timeline.epoch();
        report
            .notices
            .extend((timeline.jumps > 0).then(|| Text::new("import-time-jumps").with("count", timeline.jumps)));
    }
    Ok(())
}

fn study(input: &Input<'_>) -> Result<Shape, Problem> {
    let (mut lines, mut reader, mut study) = (Lines::new(input.open()?), Reader::default(), study::Study::default());
    let (mut count, mut continued, mut last_size) = (0, 0, 0);
    while let Some((_, line)) = lines.next()?.filter(|_| study.lines() < STUDIED_LINES.0 && count < STUDIED_LINES.1) {
        let (_, rest) = reader.split(line);
        if let Some((bytes, continues)) = reader.offsets.read(&rest, true) {
            // The number of a line goes up by one, as the offset after an acknowledge would.
            continued += usize::from(continues && last_size >= 4 && !bytes.is_empty());
            last_size = bytes.len();
        }
        study.take(&rest);
        count += 1;
    }
    Ok(study.conclude(continued))
}

/// `None` unless most lines with bytes have a time, and the times run forwards.
fn study_times(input: &Input<'_>, shape: &Shape, report: &mut Report) -> Result<Option<Timeline>, Problem> {
    let (mut lines, mut reader, mut times, mut starts) = (Lines::new(input.open()?), Reader::default(), Vec::new(), 0);
    while let Some((_, line)) = lines.next()?.filter(|_| starts < STUDIED_LINES.0) {
        let Some(content) = reader.read(line, shape).filter(|content| !content.continues) else { continue };
        // The further lines of a wrapped frame need no time.
        let starts_frame = content.chunks.first().and_then(|chunk| Format::starting_with(*chunk.first()?)).is_some();
        starts += usize::from(starts_frame || content.time.is_some());
        times.extend(content.time);
    }
    let Some(&first) = times.first().filter(|_| times.len() * 2 > starts) else { return Ok(None) };
    let fresh = || Timeline::new(first, &times);
    let mut trial = fresh();
    let last_ns = times.iter().map(|&time| trial.advance(Some(time))).last();
    if trial.jumps * 5 > times.len() as u64 && trial.jumps > 1 {
        report.notices.push(Text::new("import-times-unordered"));
        return Ok(None);
    }
    let constant = times.len() > 1 && last_ns == Some(fresh().advance(Some(first)));
    report.notices.extend((!constant && first.lacks_unit()).then(|| Text::new("import-seconds-assumed")));
    Ok((!constant).then(fresh))
}
