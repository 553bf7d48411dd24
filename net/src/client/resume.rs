//! Takes a fetch up again on a new connection, so that its user sees one fetch with a marked gap.

use std::collections::VecDeque;
use std::time::Instant;

use chrono::{DateTime, FixedOffset, Local};
use pbscope_decode::files::Selection;
use pbscope_decode::record::{Flags, Record, records};
use pbscope_decode::time::Baud;

use super::{Event, Order};
use crate::recorder::Ledger;
use crate::{BusStatus, Settings};

#[derive(Debug)]
enum Phase {
    Running,
    Interrupted,
    /// Connected again, with the server's rate and, if it has told that, the start of the next frame.
    Rejoining(Option<Baud>, Option<DateTime<FixedOffset>>),
}

#[derive(Debug)]
struct Running {
    ledger: Ledger,
    last_arrival: Instant,
    phase: Phase,
}

#[derive(Debug, Default)]
pub(super) struct Resume {
    /// All that the user has set.
    change: Settings,
    /// What is left of each fetch that has not ended, the running one first.
    fetches: VecDeque<(Option<u64>, Selection)>,
    /// How many of those the user has stopped.
    stopped: usize,
    running: Option<Running>,
}

impl Resume {
    pub(super) fn note(&mut self, order: &Order) {
        match order {
            Order::Configure(change) => {
                self.change.baud = change.baud.or(self.change.baud);
                self.change.filter_on = change.filter_on.or(self.change.filter_on);
                self.change.trigger_on = change.trigger_on.or(self.change.trigger_on);
            }
            Order::Fetch(count, selection) => self.fetches.push_back((*count, selection.clone())),
            Order::Stop | Order::Disconnect => self.stopped = self.fetches.len(),
            Order::List | Order::Load(..) => {}
        }
    }

    pub(super) fn is_fetching(&self) -> bool {
        self.running.is_some() && self.stopped == 0
    }

    /// Returns whether that is news.
    pub(super) fn interrupt(&mut self) -> bool {
        let before = self.running.as_mut().map(|running| std::mem::replace(&mut running.phase, Phase::Interrupted));
        !matches!(before, Some(Phase::Interrupted))
    }

    /// What to ask of a new connection.
    pub(super) fn orders(&self) -> impl Iterator<Item = Order> {
        let change = Some(self.change).filter(|change| *change != Settings::default()).map(Order::Configure);
        change.into_iter().chain(self.fetches.iter().cloned().map(|(count, selection)| Order::Fetch(count, selection)))
    }

    /// The events that the user gets for this one.
    pub(super) fn pass(&mut self, event: Event, now: Instant) -> Vec<Event> {
        let Some(running) = &mut self.running else {
            match &event {
                Event::DataStarted(description) => {
                    let ledger = Ledger::new((**description).clone());
                    self.running = Some(Running { ledger, last_arrival: now, phase: Phase::Running });
                }
                Event::DataEnded => self.end_fetch(),
                _ => {}
            }
            return vec![event];
        };
        let events = match (event, &mut running.phase) {
            (Event::DataStarted(description), phase) => {
                *phase = Phase::Rejoining(description.timebase.baud(), None);
                // A new fetch starts from a bus that is fine, and tells only what differs.
                vec![Event::Resumed, Event::Bus(BusStatus::Fine)]
            }
            (Event::Clock { baud, time }, phase @ Phase::Rejoining(..)) => {
                *phase = Phase::Rejoining(baud, Some(time));
                Vec::new()
            }
            (Event::Records(encoded), &mut Phase::Rejoining(baud, time)) => running.bridge(&encoded, baud, time, now),
            (event, _) => vec![event],
        };
        for event in &events {
            running.ledger.note(event);
            if let (Event::Records(encoded), Some(fetch)) = (event, self.fetches.front_mut()) {
                running.last_arrival = now;
                count_off(fetch, encoded);
            }
        }
        if matches!(events.last(), Some(Event::DataEnded)) {
            self.end_fetch();
        }
        events
    }

    fn end_fetch(&mut self) {
        self.fetches.pop_front();
        (self.running, self.stopped) = (None, self.stopped.saturating_sub(1));
    }
}

impl Running {
    /// Gives the first frame after a break its mark and its true distance from the last one before it.
    fn bridge(
        &mut self,
        encoded: &[u8],
        baud: Option<Baud>,
        time: Option<DateTime<FixedOffset>>,
        now: Instant,
    ) -> Vec<Event> {
        self.phase = Phase::Running;
        let Some((mut first, rest)) = Record::split(encoded) else { return Vec::new() };
        if self.ledger.frames() > 0 {
            // A server without dates, or one whose clock has been set back, leaves only our own.
            let by_server = time.zip(self.ledger.last_start()).and_then(|(time, last)| (time - last).to_std().ok());
            let pause = by_server.unwrap_or(now.saturating_duration_since(self.last_arrival));
            first.gap_bits = baud.map_or(0, |baud| baud.to_bits(u64::try_from(pause.as_nanos()).unwrap_or(u64::MAX)));
            first.flags = first.flags | Flags::LOST_BEFORE;
        }
        let mut bridged = Vec::new();
        first.encode(&mut bridged);
        bridged.extend_from_slice(rest);
        vec![Event::Clock { baud, time: time.unwrap_or_else(|| Local::now().fixed_offset()) }, Event::Records(bridged)]
    }
}

/// A trigger that was to fire once and has fired leaves only the frames after it to fetch.
fn count_off((left, selection): &mut (Option<u64>, Selection), encoded: &[u8]) {
    for record in records(encoded) {
        *left = left.map(|left| left.saturating_sub(1));
        if let Some(spent) = selection.trigger.take_if(|trigger| !trigger.rearm && record.flags.has(Flags::TRIGGER)) {
            *left = Some(left.unwrap_or(u64::MAX).min(spent.after));
        }
    }
}
