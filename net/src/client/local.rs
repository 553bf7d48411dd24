//! Fetches from an adapter on this computer, and tells of it as a server's client would.

use std::sync::Arc;
use std::time::Instant;

use crossbeam_channel::{Receiver, Sender, never, select_biased};
use pbscope_decode::files::{Description, Selection};

use super::{Event, Failure, Order};
use crate::bus::{Batch, Bus, Missed, Queue, Subscription};
use crate::serial::{self, Adapter};
use crate::tap::Tap;
use crate::{Reason, Settings};

pub(super) fn run(adapter: Adapter, orders: &Receiver<Order>, reports: &Sender<Event>) -> Result<(), Failure> {
    let mut local = Local { bus: serial::listen(adapter)?, reports, fetch: None };
    local.tell_settings();
    loop {
        let deliveries = local.fetch.as_ref().map_or_else(never, |(bus, _)| bus.deliveries.clone());
        select_biased! {
            recv(orders) -> order => match order.unwrap_or(Order::Disconnect) {
                Order::Configure(_) => local.tell_settings(),
                Order::Fetch(count, selection) => local.start(count, selection)?,
                Order::List | Order::Load(..) => return Err(Failure::NoRecordings),
                Order::Stop => local.stop(),
                Order::Disconnect => {
                    local.stop();
                    return Ok(());
                }
            },
            recv(deliveries) -> delivery => match delivery {
                Ok(delivery) => local.take(&delivery?),
                Err(_) => local.end(),
            },
        }
    }
}

struct Local<'a> {
    bus: Bus,
    reports: &'a Sender<Event>,
    fetch: Option<(Subscription, Tap)>,
}

impl Local<'_> {
    fn tell_settings(&self) {
        let _ = self.reports.send(Event::Settings(Settings { baud: self.bus.baud(), ..Settings::default() }));
    }

    fn start(&mut self, count: Option<u64>, selection: Selection) -> Result<(), Failure> {
        self.stop();
        let baud = self.bus.baud();
        let mut description = Description::new(baud);
        (description.start, description.selection) = (Some(chrono::Local::now().fixed_offset()), selection.clone());
        let tap =
            Tap::new(selection, baud, count).map_err(|error| Failure::Told(Reason::Selection(error.to_string())))?;
        self.fetch = Some((self.bus.subscribe(Queue::RECORDER), tap));
        let _ = self.reports.send(Event::DataStarted(description.into()));
        Ok(())
    }

    fn take(&mut self, (missed, batch): &(Missed, Arc<Batch>)) {
        let Some((_, tap)) = &mut self.fetch else { return };
        tap.take(*missed, batch, Instant::now()).into_iter().for_each(|event| drop(self.reports.send(event)));
        if tap.is_done() {
            self.end();
        }
    }

    /// The frames that wait were on the bus before the stop.
    fn stop(&mut self) {
        let waiting = self.fetch.iter().flat_map(|(bus, _)| bus.deliveries.try_iter().take(bus.deliveries.len()));
        waiting.flatten().collect::<Vec<_>>().iter().for_each(|delivery| self.take(delivery));
        if let Some((bus, _)) = self.fetch.take() {
            let dropped = Some(bus.abandon()).filter(|&frames| frames > 0).map(Event::Dropped);
            dropped.into_iter().chain([Event::DataEnded]).for_each(|event| drop(self.reports.send(event)));
        }
    }

    fn end(&mut self) {
        if self.fetch.take().is_some() {
            let _ = self.reports.send(Event::DataEnded);
        }
    }
}
