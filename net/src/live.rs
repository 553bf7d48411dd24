//! Joins the events of a live capture to whatever works on its frames.

use pbscope_decode::files::Description;
use pbscope_decode::time::Timebase;

use crate::client::Event;
use crate::recorder::Ledger;

/// Takes the frames of a live capture, with the clock that they are counted in.
pub trait LiveSink {
    /// Why it cannot take frames. [`std::convert::Infallible`] if it always can.
    type Error;

    /// Takes over a clock that differs only for frames to come, as when the bus changes its rate.
    fn set_timebase(&mut self, timebase: &Timebase);

    /// Takes the next records, encoded as in a `.bin` file.
    fn push_records(&mut self, encoded: &[u8]) -> Result<(), Self::Error>;
}

/// Follows one live capture. It keeps the description true, and tells a [`LiveSink`] of a new clock before the first
/// frame that is counted in it.
#[derive(Clone, Debug)]
pub struct LiveAdapter {
    ledger: Ledger,
}

impl LiveAdapter {
    /// For a capture that has started with this description, which [`Event::DataStarted`] brings.
    pub fn new(description: Description) -> Self {
        Self { ledger: Ledger::new(description) }
    }

    /// The description so far: the start, the rates and the dropped frames.
    pub fn description(&self) -> &Description {
        self.ledger.description()
    }

    /// Takes the next event of any kind. Returns whether the description has changed.
    pub fn handle_event<S: LiveSink>(&mut self, event: &Event, sink: &mut S) -> Result<bool, S::Error> {
        let has_changed = self.ledger.note(event);
        if has_changed {
            sink.set_timebase(&self.description().timebase);
        }
        if let Event::Records(encoded) = event {
            sink.push_records(encoded)?;
        }
        Ok(has_changed)
    }
}
