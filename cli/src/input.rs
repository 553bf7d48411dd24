//! Opens what a verb reads, and walks through a recording.

use std::io;
use std::path::Path;

use pbscope_decode::files::{FileError, Recording};
use pbscope_decode::protocol::{Decoder, Frame};
use pbscope_decode::store::RecordReader;
use pbscope_decode::text::Text;
use pbscope_decode::time::{Baud, Timebase};
use pbscope_sim::Scenario;

use crate::console::{Console, Outcome, Stop};

pub(crate) fn open_recording(path: &Path, baud: Option<Baud>, console: &Console) -> Result<Recording, Stop> {
    let mut recording = Recording::open(path)?;
    if baud.is_some() {
        recording.description.timebase = Timebase::new(baud);
    }
    recording.notices.drain(..).for_each(|notice| console.notice(notice));
    if recording.description.timebase.baud().is_none() {
        console.notice(Text::new("cli-no-baud"));
    }
    Ok(recording)
}

pub(crate) fn open_scenario(path: &Path, baud: Option<Baud>) -> Result<Scenario, Stop> {
    let built_in = path == Path::new("demo") && !path.is_file();
    let scenario = if built_in { Scenario::demo() } else { Scenario::open(path) }.map_err(Stop::failed)?;
    Ok(match baud {
        Some(baud) => scenario.with_baud(baud),
        None => scenario,
    })
}

/// Visits every frame, until Ctrl-C or until `visit` cannot write its output.
#[inline]
#[expect(clippy::redundant_closure, reason = "the closure carries the inlining attribute")]
pub(crate) fn scan(
    recording: &Recording,
    console: &Console,
    show_progress: bool,
    mut visit: impl FnMut(Frame<'_>) -> io::Result<()>,
) -> Outcome {
    let (file, failed) = (recording.open_data()?, FileError::reading(&recording.data_path));
    let size = file.metadata().map_err(&failed)?.len();
    let (mut reader, mut decoder, mut written) = (RecordReader::new(file), Decoder::new(), Ok(()));
    while !console.is_interrupted() {
        let chunk = reader.read_chunk(
            #[inline(always)]
            |record| {
                if let Err(error) = decoder.decode_with(
                    record,
                    #[inline(always)]
                    |frame| visit(frame),
                ) {
                    written = Err(error);
                }
            },
        );
        if chunk.map_err(&failed)?.is_none() {
            console.end_progress();
            recording
                .notices_at_end(decoder.frames(), reader.flaws())
                .into_iter()
                .for_each(|text| console.notice(text));
            return Ok(());
        }
        std::mem::replace(&mut written, Ok(())).map_err(Stop::output)?;
        if show_progress {
            console.progress(decoder.frames(), Some(reader.position().0 as f64 / size as f64));
        }
    }
    console.end_progress();
    Err(Stop::Interrupted(decoder.frames()))
}
