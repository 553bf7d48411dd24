//! The verb `frames`.

use std::io::{self, BufWriter, IsTerminal, Write};

use pbscope_decode::device::SlaveTracker;
use pbscope_decode::protocol::ChangeTracker;
use pbscope_export::{Layout, Listing};

use crate::arguments::{FrameFormat, Frames};
use crate::console::{Console, Outcome, Stop};
use crate::{devices, input};

pub(crate) fn run(options: &Frames, console: &Console) -> Outcome {
    let mut opened = input::open(&options.input, console)?;
    let mut slaves =
        SlaveTracker::new(devices::catalog(&options.input.devices, &mut opened.recording.description, console)?);
    let filter = input::filter(options.filter.as_deref(), &opened.recording)?;
    let layout = match options.format {
        FrameFormat::Text => Layout::Text,
        FrameFormat::Csv => Layout::Csv,
        FrameFormat::Json => Layout::JsonLines,
    };
    let listing = Listing::new(layout, &console.words, &opened.recording.description, options.details);
    let (mut changes, mut out) = (ChangeTracker::default(), BufWriter::with_capacity(64 * 1024, io::stdout().lock()));
    listing.begin(&mut out).map_err(Stop::output)?;
    // On a terminal the lines themselves show the progress.
    let scanned = input::scan(&opened.recording, console, !io::stdout().is_terminal(), |frame| {
        let frame = slaves.follow(changes.mark(frame));
        if filter.matches(&frame) { listing.write(&frame, &mut out) } else { Ok(()) }
    });
    scanned.and(out.flush().map_err(Stop::output))
}
