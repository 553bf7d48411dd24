//! Where a server's frames come from.

use std::io;

use pbscope_decode::files::Recording;
use pbscope_decode::record::{Record, RecordSource};
use pbscope_decode::store::RecordReader;
use pbscope_decode::time::{Baud, Timebase};

pub(super) type Source = Box<dyn RecordSource>;

/// Gives each data block its own frames, from the start.
pub struct Feed {
    pub(super) baud: Option<Baud>,
    pub(super) tunable: bool,
    pub(super) open: Box<dyn Fn(Option<Baud>) -> io::Result<Source> + Send + Sync>,
}

impl Feed {
    /// The frames of a recording, at its own baud rate.
    pub fn replay(recording: Recording) -> Self {
        let baud = recording.description.timebase.baud();
        let open = move |_| {
            let reader = RecordReader::new(std::fs::File::open(&recording.data_path)?);
            let timebase = recording.description.timebase.clone();
            Ok(match baud.filter(|_| timebase.changes().next().is_some()) {
                Some(baud) => Box::new(OneRate { source: reader, timebase, baud, clocks: None }) as Source,
                None => Box::new(reader),
            })
        };
        Self { baud, tunable: false, open: Box::new(open) }
    }

    /// Frames that can be made at any standard rate that a client sets, such as those of a simulated bus.
    pub fn tunable<S: RecordSource + 'static>(baud: Baud, open: impl Fn(Baud) -> S + Send + Sync + 'static) -> Self {
        let open = move |set: Option<Baud>| Ok(Box::new(open(set.unwrap_or(baud))) as Source);
        Self { baud: Some(baud), tunable: true, open: Box::new(open) }
    }
}

/// Protocol 1.0 has one rate for a data block, so the gaps after a change are counted in the first rate.
struct OneRate<S> {
    source: S,
    timebase: Timebase,
    baud: Baud,
    /// The last frame's start, as recorded and as sent.
    clocks: Option<(u64, u64)>,
}

impl<S: RecordSource> RecordSource for OneRate<S> {
    fn next_record(&mut self) -> io::Result<Option<Record<'_>>> {
        let Some(mut record) = self.source.next_record()? else { return Ok(None) };
        let recorded = self.clocks.map_or(0, |(recorded, _)| recorded.saturating_add(record.gap_bits));
        let sent = self.baud.to_bits(self.timebase.ticks(recorded));
        record.gap_bits = self.clocks.replace((recorded, sent)).map_or(0, |(_, before)| sent.saturating_sub(before));
        Ok(Some(record))
    }
}
