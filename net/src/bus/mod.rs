//! Hands one source's frames to any number of listeners, none of which can hold up a live one.

mod pacer;
mod status;

use std::io;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Weak};

use chrono::{DateTime, TimeDelta, Utc};
use crossbeam_channel::{Receiver, Sender, TrySendError, bounded};
use parking_lot::Mutex;
use pbscope_decode::time::Baud;

pub use pacer::{BadSpeed, Speed};
pub(crate) use pacer::{Source, play};
pub use status::BusStatus;

/// A batch is full at this size.
pub(crate) const BATCH_BYTES: usize = 48 * 1024;
/// Frames that arrive within this time travel together.
pub(crate) const BATCH_INTERVAL: std::time::Duration = std::time::Duration::from_millis(10);

/// Frames that travel together. One without frames only tells the status.
#[derive(Debug, Default)]
pub(crate) struct Batch {
    pub(crate) records: Vec<u8>,
    pub(crate) frames: u64,
    /// The sum of the gaps.
    pub(crate) bits: u64,
    /// The rate that the gaps count in.
    pub(crate) baud: Option<Baud>,
    /// When the last frame started.
    pub(crate) time: DateTime<Utc>,
    pub(crate) status: BusStatus,
}

/// The frames for which a listener had no room.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Missed {
    pub(crate) frames: u64,
    /// The time that they took, in the rate of the batch that follows them.
    pub(crate) bits: u64,
}

pub(crate) type Delivery = io::Result<(Missed, Arc<Batch>)>;

/// How much may wait for a listener, and what happens beyond that.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Queue {
    /// The source waits. Only a file or a simulation can.
    Patient,
    /// So many batches wait, and further ones are dropped and counted.
    Dropping(usize),
}

impl Queue {
    /// Five seconds of a busy bus.
    pub(crate) const CLIENT: Self = Self::Dropping(512);
    /// A memory card can take many seconds over one write.
    pub(crate) const RECORDER: Self = Self::Dropping(4096);
}

#[derive(Debug)]
struct Shared {
    /// `None` once the source has ended.
    joining: Mutex<Option<Vec<Listener>>>,
    baud: Mutex<Option<Baud>>,
}

/// The source runs for as long as a clone of this or a [`Subscription`] exists.
#[derive(Clone, Debug)]
pub(crate) struct Bus(Arc<Shared>);

#[derive(Debug)]
pub(crate) struct Subscription {
    /// Disconnects after the source's last frame.
    pub(crate) deliveries: Receiver<Delivery>,
    /// The frames that have been dropped since the last delivery that was queued.
    overflow: Arc<AtomicU64>,
    _bus: Bus,
}

impl Subscription {
    /// Ends it. If the listener had fallen so far behind that frames were dropped, counts all that it will not get.
    pub(crate) fn abandon(self) -> u64 {
        let (mut dropped, mut waiting) = (self.overflow.load(Ordering::Relaxed), 0);
        for (missed, batch) in self.deliveries.try_iter().take(self.deliveries.len()).flatten() {
            (dropped, waiting) = (dropped + missed.frames, waiting + batch.frames);
        }
        if dropped > 0 { dropped + waiting } else { 0 }
    }
}

impl Bus {
    pub(crate) fn new(baud: Option<Baud>) -> (Self, Publisher) {
        let shared = Arc::new(Shared { joining: Mutex::new(Some(Vec::new())), baud: Mutex::new(baud) });
        let publisher = Publisher { shared: Arc::downgrade(&shared), listeners: Vec::new(), baud };
        (Self(shared), publisher)
    }

    pub(crate) fn baud(&self) -> Option<Baud> {
        *self.0.baud.lock()
    }

    pub(crate) fn subscribe(&self, queue: Queue) -> Subscription {
        let (sender, deliveries) = bounded(match queue {
            Queue::Patient => 8,
            Queue::Dropping(batches) => batches,
        });
        let overflow = Arc::default();
        if let Some(joining) = self.0.joining.lock().as_mut() {
            joining.push(Listener { sender, queue, missed: Missed::default(), overflow: Arc::clone(&overflow) });
        }
        Subscription { deliveries, overflow, _bus: self.clone() }
    }
}

#[derive(Debug)]
struct Listener {
    sender: Sender<Delivery>,
    queue: Queue,
    missed: Missed,
    overflow: Arc<AtomicU64>,
}

impl Listener {
    /// Returns false once it has gone.
    fn deliver(&mut self, batch: &Arc<Batch>) -> bool {
        let delivery = Ok((self.missed, Arc::clone(batch)));
        let sent = match self.queue {
            Queue::Patient => return self.sender.send(delivery).is_ok(),
            // One long gap is of more use than many short ones.
            Queue::Dropping(batches) if self.missed.frames > 0 && self.sender.len() > batches / 2 => {
                Err(TrySendError::Full(delivery))
            }
            Queue::Dropping(_) => self.sender.try_send(delivery),
        };
        self.missed = match sent {
            Ok(()) => Missed::default(),
            Err(TrySendError::Disconnected(_)) => return false,
            Err(TrySendError::Full(_)) => {
                Missed { frames: self.missed.frames + batch.frames, bits: self.missed.bits.saturating_add(batch.bits) }
            }
        };
        self.overflow.store(self.missed.frames, Ordering::Relaxed);
        true
    }
}

/// The source's end of a bus.
#[derive(Debug)]
pub(crate) struct Publisher {
    shared: Weak<Shared>,
    listeners: Vec<Listener>,
    baud: Option<Baud>,
}

impl Publisher {
    pub(crate) fn is_wanted(&self) -> bool {
        self.shared.strong_count() > 0
    }

    pub(crate) fn publish(&mut self, batch: Batch) {
        self.admit();
        if batch.baud != self.baud {
            for listener in &mut self.listeners {
                listener.missed.bits = recount(listener.missed.bits, self.baud, batch.baud);
            }
            self.baud = batch.baud;
            self.shared.upgrade().into_iter().for_each(|shared| *shared.baud.lock() = batch.baud);
        }
        let batch = Arc::new(batch);
        self.listeners.retain_mut(|listener| listener.deliver(&batch));
    }

    /// Ends the bus so that no listener takes a part for the whole.
    pub(crate) fn fail(mut self, error: &io::Error) {
        self.admit();
        for listener in &self.listeners {
            let _ = listener.sender.send(Err(io::Error::new(error.kind(), error.to_string())));
        }
    }

    fn admit(&mut self) {
        if let Some(shared) = self.shared.upgrade() {
            self.listeners.extend(shared.joining.lock().iter_mut().flat_map(std::mem::take));
        }
    }
}

impl Drop for Publisher {
    fn drop(&mut self) {
        self.shared.upgrade().into_iter().for_each(|shared| *shared.joining.lock() = None);
    }
}

/// The same time in another rate's bit times. Without both rates it stays as it is.
pub(crate) fn recount(bits: u64, from: Option<Baud>, to: Option<Baud>) -> u64 {
    from.zip(to).map_or(bits, |(from, to)| from.recount(bits, to))
}

/// How long so many bit times last; without a rate, no time at all.
pub(crate) fn time_of(bits: u64, baud: Option<Baud>) -> TimeDelta {
    TimeDelta::nanoseconds(baud.map_or(0, |baud| i64::try_from(baud.to_ns(bits)).unwrap_or(i64::MAX)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stalled_listener_loses_only_its_own_frames_and_they_are_counted() {
        let (bus, mut publisher) = Bus::new(None);
        let (stalled, brisk) = (bus.subscribe(Queue::Dropping(4)), bus.subscribe(Queue::Dropping(4)));
        let mut publish = || {
            publisher.publish(Batch { frames: 3, bits: 100, ..Batch::default() });
            assert_eq!(brisk.deliveries.try_recv().unwrap().unwrap().0.frames, 0);
        };
        (0..10).for_each(|_| publish());
        assert_eq!(stalled.deliveries.try_iter().count(), 4);
        publish();
        let (missed, _) = stalled.deliveries.try_recv().unwrap().unwrap();
        assert_eq!((missed.frames, missed.bits), (18, 600));
        (0..10).for_each(|_| publish());
        assert_eq!((stalled.abandon(), brisk.abandon()), (30, 0));
    }
}
