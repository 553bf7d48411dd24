//! Reads an adapter on a thread of its own, and waits for it whenever it is gone.

use std::thread;
use std::time::{Duration, Instant};

use chrono::Utc;
use pbscope_decode::time::Baud;

use super::port::Port;
use super::receiver::Receiver;
use super::tuner::{Tuner, candidates};
use super::{Adapter, Cause, PortError, Rate};
use crate::BusStatus;
use crate::bus::{BATCH_INTERVAL, Batch, Bus, Publisher};

/// How often a missing adapter is looked for, and how often a bus without frames tells its status.
const IDLE_INTERVAL: Duration = Duration::from_millis(250);

/// Opens the adapter and publishes its frames for as long as somebody holds the bus.
pub(crate) fn listen(adapter: Adapter) -> Result<Bus, PortError> {
    let (port, started) = (adapter.port.clone(), Instant::now());
    let failed = |cause| PortError { port: port.clone(), cause };
    let mut opened = open(&adapter, None, Duration::ZERO);
    // A capture that has just been stopped may still be letting go of it.
    while matches!(opened, Err(Cause::Busy)) && started.elapsed() < 2 * IDLE_INTERVAL {
        thread::sleep(BATCH_INTERVAL);
        opened = open(&adapter, None, Duration::ZERO);
    }
    let opened = match opened {
        Err(cause) if !adapter.wait => return Err(failed(cause)),
        opened => opened,
    };
    let (bus, publisher) = Bus::new(adapter.rate.baud());
    let watch = Watch { adapter, publisher, started };
    thread::Builder::new()
        .name("serial".into())
        .spawn(move || watch.run(opened))
        .map_err(|error| failed(error.into()))?;
    Ok(bus)
}

fn open(adapter: &Adapter, known: Option<Baud>, now: Duration) -> Result<(Port, Tuner), Cause> {
    let mut port = Port::open(&adapter.port)?;
    let tuner = match adapter.rate {
        Rate::Fixed(baud) => Tuner::fixed(baud, now),
        Rate::Auto => {
            let rates: Vec<_> = candidates().filter(|&rate| port.tune(rate).is_ok()).collect();
            let first = known.filter(|known| rates.contains(known));
            Tuner::searching(first.or(rates.first().copied()).ok_or(Cause::NotAPort)?, rates, first, now)
        }
    };
    port.tune(tuner.current())?;
    Ok((port, tuner))
}

struct Watch {
    adapter: Adapter,
    publisher: Publisher,
    started: Instant,
}

impl Watch {
    fn run(mut self, mut opened: Result<(Port, Tuner), Cause>) {
        let mut receiver: Option<Receiver> = None;
        while self.publisher.is_wanted() {
            let outcome = opened.and_then(|(port, tuner)| match &mut receiver {
                Some(receiver) => {
                    receiver.restart(tuner);
                    self.read(port, receiver)
                }
                None => self.read(port, receiver.insert(Receiver::new(tuner))),
            });
            let Err(cause) = outcome else { return };
            let baud = receiver.as_ref().and_then(|receiver| receiver.tuner().known()).or(self.adapter.rate.baud());
            let status = BusStatus::Unplugged(format!("{}: {cause}", self.adapter.port.display()));
            self.publisher.publish(Batch { baud, status, ..Batch::default() });
            thread::sleep(IDLE_INTERVAL);
            opened = open(&self.adapter, baud, self.started.elapsed());
        }
    }

    /// Returns when nobody listens any more, or the adapter is gone.
    fn read(&mut self, mut port: Port, receiver: &mut Receiver) -> Result<(), Cause> {
        let (mut bytes, mut taken, mut published) = (Vec::new(), Duration::ZERO, Duration::ZERO);
        while self.publisher.is_wanted() {
            bytes.clear();
            let (read, now) = (port.read(&mut bytes), self.started.elapsed());
            receiver.hear(&bytes, now);
            let leaving = read.is_err() || receiver.tuner().is_due(now);
            if leaving {
                receiver.cut(true, now);
            }
            if leaving || now - taken >= BATCH_INTERVAL {
                let batch = receiver.take_batch(now, Utc::now());
                taken = now;
                if batch.frames > 0 || now - published >= IDLE_INTERVAL {
                    self.publisher.publish(batch);
                    published = now;
                }
            }
            read?;
            receiver.next_rate(now).map_or(Ok(()), |baud| port.tune(baud))?;
        }
        Ok(())
    }
}
