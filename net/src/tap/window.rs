//! Keeps the frames before and after a trigger.

use std::collections::VecDeque;

use pbscope_decode::files::Trigger;
use pbscope_decode::record::{Flags, Record};

use super::outlet::Outlet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Armed,
    /// So many more frames are kept.
    Open(u64),
    Spent,
}

#[derive(Debug)]
pub(super) struct Window {
    trigger: Trigger,
    phase: Phase,
    /// The start, the flags and the size of the frames that wait. The last is the one that may fire.
    held: VecDeque<(u64, Flags, usize)>,
    held_bytes: VecDeque<u8>,
    /// Frames have been let go since the last window.
    skipped: bool,
    has_fired: bool,
}

impl Window {
    pub(super) fn new(trigger: Trigger) -> Self {
        let (held, held_bytes) = Default::default();
        Self { trigger, phase: Phase::Armed, held, held_bytes, skipped: false, has_fired: false }
    }

    pub(super) fn is_armed(&self) -> bool {
        self.phase == Phase::Armed
    }

    pub(super) fn is_spent(&self) -> bool {
        self.phase == Phase::Spent
    }

    /// Whether an event would count now. If the trigger re-arms, one within a window makes the window longer.
    pub(super) fn is_sensitive(&self) -> bool {
        self.is_armed() || self.trigger.rearm
    }

    /// The start of the last frame that waits.
    pub(super) fn last_held(&self) -> Option<u64> {
        self.held.back().map(|&(at_bits, ..)| at_bits)
    }

    /// Takes a frame that has passed the filter or fires the trigger.
    pub(super) fn take(&mut self, at_bits: u64, record: Record<'_>, fires: bool, outlet: &mut Outlet) {
        match self.phase {
            Phase::Armed => {
                if self.held.len() as u64 > self.trigger.before {
                    let size = self.held.pop_front().map_or(0, |(_, _, size)| size);
                    self.held_bytes.drain(..size);
                    self.skipped = true;
                }
                self.held.push_back((at_bits, record.flags, record.bytes.len()));
                self.held_bytes.extend(record.bytes);
                if fires {
                    self.fire(outlet);
                }
            }
            Phase::Open(left) => {
                outlet.keep(at_bits, if fires { record.with_flags(record.flags | Flags::TRIGGER) } else { record });
                self.keep_open(if fires { self.trigger.after } else { left - 1 }, outlet);
            }
            Phase::Spent => {}
        }
    }

    /// Fires on the last frame that was taken. Within a window that one has gone out, and cannot be marked.
    pub(super) fn fire(&mut self, outlet: &mut Outlet) {
        if self.held.is_empty() {
            if matches!(self.phase, Phase::Open(_)) && self.trigger.rearm {
                self.keep_open(self.trigger.after, outlet);
            }
            return;
        }
        if std::mem::take(&mut self.skipped) & std::mem::replace(&mut self.has_fired, true) {
            outlet.mark_gap();
        }
        let mut rest = &*self.held_bytes.make_contiguous();
        while let Some((at_bits, flags, size)) = self.held.pop_front() {
            let (bytes, after) = rest.split_at_checked(size).unwrap_or_default();
            let mark = if self.held.is_empty() { Flags::TRIGGER } else { Flags::NONE };
            outlet.keep(at_bits, Record::new(0, bytes).with_flags(flags | mark));
            rest = after;
        }
        self.held_bytes.clear();
        self.keep_open(self.trigger.after, outlet);
    }

    /// Lets go of the frames that wait, since their times are of another rate.
    pub(super) fn forget(&mut self) {
        self.skipped |= !self.held.is_empty();
        (self.held, self.held_bytes) = Default::default();
    }

    fn keep_open(&mut self, frames: u64, outlet: &mut Outlet) {
        self.phase = match frames {
            1.. => Phase::Open(frames),
            0 if self.trigger.rearm => {
                outlet.tell_armed();
                Phase::Armed
            }
            0 => Phase::Spent,
        };
    }
}
