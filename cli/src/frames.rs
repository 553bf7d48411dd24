//! The verb `frames`.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

use pbscope_decode::filter::Sieve;
use pbscope_decode::pipeline::Pipeline;
use pbscope_decode::protocol::{Echoes, Frame, Visitor};
use pbscope_export::{Layout, Listing};

use crate::arguments::{FrameFormat, Frames};
use crate::console::{Console, Outcome, Stop};
use crate::input::ScanError;
use crate::{devices, input};

struct Lines<'a> {
    listing: Listing<'a>,
    out: BufWriter<StdoutLock<'static>>,
    written: io::Result<()>,
}

impl Lines<'_> {
    #[inline(never)]
    fn write(&mut self, frame: Frame<'_>) {
        if self.written.is_ok() {
            self.written = self.listing.write(&frame, &mut self.out);
        }
    }
}

struct Selection<'a> {
    sieve: Sieve,
    lines: Lines<'a>,
}

impl Visitor for Selection<'_> {
    #[inline(always)]
    fn frame(&mut self, frame: Frame<'_>) {
        if self.sieve.matches(&frame) {
            self.lines.write(frame);
        }
    }

    #[inline(always)]
    fn echoes(&mut self, echoes: Echoes) -> bool {
        self.sieve.matches_all(echoes) == Some(false)
    }
}

pub(crate) fn run(options: &Frames, console: &Console) -> Outcome {
    let mut opened = input::open(&options.input, console)?;
    let catalog = devices::catalog(&options.input.devices, &mut opened.recording.description, console)?;
    let filter = input::filter(options.filter.as_deref(), &opened.recording)?;
    let layout = match options.format {
        FrameFormat::Text => Layout::Text,
        FrameFormat::Csv => Layout::Csv,
        FrameFormat::Json => Layout::JsonLines,
    };
    let listing = Listing::new(layout, &console.words, &opened.recording.description, options.details);
    let mut out = BufWriter::with_capacity(64 * 1024, io::stdout().lock());
    listing.begin(&mut out).map_err(Stop::output)?;
    let lines = Lines { listing, out, written: Ok(()) };
    let mut selection = Selection { sieve: Sieve::new(filter), lines };
    let mut pipeline = Pipeline::new(catalog);
    // On a terminal the lines themselves show the progress.
    let scanned = input::scan(&opened.recording, console, !io::stdout().is_terminal(), |scan| {
        let has_more = scan.advance_through(&mut pipeline, &mut selection).map_err(ScanError::Reading)?;
        std::mem::replace(&mut selection.lines.written, Ok(())).map_err(ScanError::Writing)?;
        Ok(has_more)
    });
    scanned.and(selection.lines.out.flush().map_err(Stop::output))
}
