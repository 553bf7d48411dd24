//! One listener's share of a bus: its filter, its trigger and its count. It does no I/O.

mod check;
mod condition;
mod outlet;
mod window;

use std::time::{Duration, Instant};

use pbscope_decode::files::Selection;
use pbscope_decode::filter::Filter;
use pbscope_decode::pipeline::Pipeline;
use pbscope_decode::record::{Flags, Record, records};
use pbscope_decode::time::Baud;

pub use check::{MAX_FRAMES_BEFORE, SelectionError, check_selection};
pub use condition::TRIGGER_EVENTS;
use condition::{Cause, Condition};
use outlet::Outlet;
use window::Window;

use crate::BusStatus;
use crate::bus::{Batch, Missed};
use crate::client::Event;

const PROGRESS_INTERVAL: Duration = Duration::from_secs(1);

#[derive(Debug)]
pub(crate) struct Tap {
    selection: Selection,
    filter: Filter,
    trigger: Option<(Condition, Window)>,
    pipeline: Pipeline,
    outlet: Outlet,
    status: BusStatus,
    /// Frames were dropped before the next one.
    lost: bool,
    /// A frame that the filter has left out had a gap before it, which the next one that passes must show.
    gap_behind: bool,
    told_armed: Option<Instant>,
}

impl Tap {
    pub(crate) fn new(selection: Selection, baud: Option<Baud>, count: Option<u64>) -> Result<Self, SelectionError> {
        let (filter, condition) = check::compile(&selection, baud)?;
        Ok(Self {
            trigger: condition.zip(selection.trigger.clone().map(Window::new)),
            selection,
            filter,
            pipeline: Pipeline::default(),
            outlet: Outlet::new(baud, count),
            status: BusStatus::Fine,
            lost: false,
            gap_behind: false,
            told_armed: None,
        })
    }

    /// Whether the count is reached or the trigger is spent.
    pub(crate) fn is_done(&self) -> bool {
        self.outlet.is_full() || self.trigger.as_ref().is_some_and(|(_, window)| window.is_spent())
    }

    pub(crate) fn take(&mut self, missed: Missed, batch: &Batch, now: Instant) -> Vec<Event> {
        if missed.frames > 0 {
            self.outlet.tell(Event::Dropped(missed.frames));
        }
        if batch.baud != self.outlet.baud() {
            self.follow_rate(batch.baud);
        }
        if batch.status != self.status {
            self.outlet.tell(Event::Bus(batch.status.clone()));
        }
        self.lost |= missed.frames > 0;
        let mut at_bits = self.outlet.advance(batch, missed.bits);
        let plain = self.selection.is_empty();
        if batch.frames > 0 && !(plain && !self.lost && self.outlet.keep_whole(batch)) {
            for mut record in records(&batch.records) {
                at_bits = at_bits.saturating_add(record.gap_bits);
                if std::mem::take(&mut self.lost) {
                    record.flags = record.flags | Flags::LOST_BEFORE;
                }
                if plain { self.outlet.keep(at_bits, record) } else { self.select(at_bits, record) }
            }
        }
        self.watch(batch, now);
        self.status.clone_from(&batch.status);
        self.outlet.take_events()
    }

    /// The times in an expression are held as bit times.
    fn follow_rate(&mut self, baud: Option<Baud>) {
        let Ok((filter, new)) = check::compile(&self.selection, baud) else { return };
        self.filter = filter;
        if let Some((condition, window)) = &mut self.trigger {
            window.forget();
            if let Some(new @ Condition::Matches(_)) = new {
                *condition = new;
            }
        }
    }

    fn select(&mut self, at_bits: u64, record: Record<'_>) {
        let frame = self.pipeline.decode(record);
        let fires = self.trigger.as_mut().is_some_and(|(condition, window)| match condition.fires(&frame) {
            Some(Cause::FrameBefore) if window.last_held() == Some(at_bits.saturating_sub(record.gap_bits)) => {
                window.fire(&mut self.outlet);
                false
            }
            cause => cause.is_some() && window.is_sensitive(),
        });
        self.gap_behind |= record.flags.has(Flags::LOST_BEFORE);
        if !fires && !self.filter.matches(&frame) {
            return;
        }
        let gap = if std::mem::take(&mut self.gap_behind) { Flags::LOST_BEFORE } else { Flags::NONE };
        let record = record.with_flags(record.flags | gap);
        match &mut self.trigger {
            Some((_, window)) => window.take(at_bits, record, fires, &mut self.outlet),
            None => self.outlet.keep(at_bits, record),
        }
    }

    fn watch(&mut self, batch: &Batch, now: Instant) {
        let Some((condition, window)) = &mut self.trigger else { return };
        if matches!(condition, Condition::Silence)
            && batch.status == BusStatus::Silent
            && self.status != BusStatus::Silent
        {
            window.fire(&mut self.outlet);
        }
        if window.is_armed() && self.told_armed.is_none_or(|told| now >= told + PROGRESS_INTERVAL) {
            self.outlet.tell_armed();
            self.told_armed = Some(now);
        }
    }
}
