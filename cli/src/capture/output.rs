//! Where a capture's frames go: one recording, or a ring of them.

use std::path::Path;
use std::time::Instant;

use pbscope_decode::files::{RecordingWriter, recording_paths};
use pbscope_decode::text::Text;
use pbscope_net::client::Event;
use pbscope_net::recorder::{Ledger, Ring, RingError};

use crate::arguments::RingLimits;
use crate::console::{Console, Outcome, Stop};

pub(super) enum Output<'a> {
    Single(&'a Path, Option<Box<(RecordingWriter, Ledger)>>),
    Ring(Box<Ring>),
}

pub(crate) fn ring_failure(error: RingError) -> Stop {
    match error {
        RingError::File(_) | RingError::Taken(_) => Stop::failed(error),
        _ => Stop::wrong_call(error),
    }
}

impl<'a> Output<'a> {
    pub(super) fn new(path: &'a Path, limits: &RingLimits) -> Result<Self, Stop> {
        if !limits.are_given() {
            return Ok(Self::Single(path, None));
        }
        let (rcd_path, _) = recording_paths(path);
        let folder = rcd_path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let plan = limits.plan(folder, &rcd_path.file_stem().unwrap_or_default().to_string_lossy());
        Ring::open(plan).map(|ring| Self::Ring(ring.into())).map_err(ring_failure)
    }

    /// `complete` tells that the capture has ended as it should.
    pub(super) fn finish(self, complete: bool, console: &Console) -> Outcome {
        match self {
            Self::Ring(mut ring) => {
                let finished = ring.finish();
                ring.take_notices().iter().for_each(|text| console.say(text));
                Ok(finished?)
            }
            Self::Single(_, Some(open)) if open.0.frames() > 0 => keep(open.0, complete, console),
            Self::Single(path, unused) => {
                unused.into_iter().for_each(|open| open.0.discard());
                if complete {
                    console.notice(Text::new("cli-nothing-captured").with("path", path));
                }
                Ok(())
            }
        }
    }
}

impl super::Sink for Output<'_> {
    fn take(&mut self, event: Option<&Event>, console: &Console) -> Outcome {
        match (self, event) {
            (Self::Ring(ring), _) => {
                match event {
                    Some(event) => ring.take(event, Instant::now()),
                    None => ring.tick(Instant::now()),
                }
                ring.take_notices().iter().for_each(|text| console.say(text));
            }
            (Self::Single(path, open), Some(Event::DataStarted(description))) => {
                let writer = RecordingWriter::live(path, (**description).clone())?;
                *open = Some(Box::new((writer, Ledger::new((**description).clone()))));
            }
            (Self::Single(_, Some(open)), _) => {
                let (writer, ledger) = &mut **open;
                if event.is_some_and(|event| ledger.note(event)) {
                    writer.describe(ledger.description())?;
                }
                writer.append(if let Some(Event::Records(records)) = event { records } else { &[] })?;
            }
            (Self::Single(_, None), _) => {}
        }
        Ok(())
    }
}

fn keep(writer: RecordingWriter, complete: bool, console: &Console) -> Outcome {
    let (count, interim) = (writer.frames(), writer.recording().path().to_owned());
    let old = if complete { Ok(None) } else { writer.set_old_aside() };
    if let Ok(Some(path)) = &old {
        console.notice(Text::new("cli-old-aside").with("path", &**path));
    }
    let finished = old.and_then(|_| writer.finish());
    let saved = finished.inspect_err(|_| console.notice(Text::new("cli-kept-in").with("path", &*interim)))?;
    console.say(&Text::new("cli-written").with("count", count).with("path", saved.path()));
    Ok(())
}
