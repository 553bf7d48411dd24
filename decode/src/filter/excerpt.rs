//! Saves the frames that match as a recording of their own.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::path::Path;

use chrono::TimeDelta;

use super::Filter;
use crate::files::{FileError, Recording, RecordingWriter};
use crate::protocol::FrameNo;
use crate::store::Store;
use crate::time::Timebase;

/// Writes the matching frames of `source` with their times, names and bookmarks, and returns the new recording
/// and its frame count. `go_on` is told the share that is done; when it says no, nothing is written.
pub fn write_excerpt(
    source: &Recording,
    store: &Store,
    filter: &Filter,
    path: &Path,
    go_on: impl FnMut(f32) -> bool,
) -> Result<Option<(Recording, u64)>, FileError> {
    let whole = &source.description;
    let mut writer = RecordingWriter::staged(path, whole.clone())?;
    let (mut first_bits, mut last, mut bookmarks, mut written) =
        (None, None::<(FrameNo, u64)>, BTreeMap::new(), Ok(()));
    let completed = filter.for_each(store, go_on, |stored| {
        let frame = stored.frame();
        let (mut record, before) = (frame.record(), last.replace((frame.no(), frame.time_bits())));
        first_bits.get_or_insert(frame.time_bits());
        record.gap_bits = before.map_or(0, |(_, bits)| frame.time_bits() - bits);
        writer.description_mut().excerpt |= before.is_some_and(|(no, _)| no.0 + 1 < frame.no().0);
        written = writer.push(&record);
        bookmarks.extend(whole.bookmarks.get(&frame.no()).map(|comment| (FrameNo(writer.frames()), comment.clone())));
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    written?;
    if !completed.map_err(FileError::reading(&source.data_path))? {
        return Ok(None);
    }
    let (first_bits, frames, part) = (first_bits.unwrap_or(0), writer.frames(), writer.description_mut());
    let skipped = whole.timebase.at(first_bits).ns().and_then(|ns| i64::try_from(ns).ok());
    part.start = whole.start.zip(skipped).and_then(|(start, ns)| start.checked_add_signed(TimeDelta::nanoseconds(ns)));
    (part.timebase, part.bookmarks) = (starting_at(&whole.timebase, first_bits), bookmarks);
    Ok(Some((writer.finish()?, frames)))
}

fn starting_at(whole: &Timebase, first_bits: u64) -> Timebase {
    let mut part = whole.with_baud(whole.baud_at(first_bits));
    for (at_bits, baud) in whole.changes().filter(|(at_bits, _)| *at_bits > first_bits) {
        part.change(at_bits - first_bits, baud);
    }
    part
}
