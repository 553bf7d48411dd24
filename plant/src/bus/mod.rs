//! Listens to a capture server on a thread of its own, and connects again for as long as the service runs.

mod causes;
mod clock;
mod fetch;
mod memory;
mod probe;
mod roster;
mod station;
#[cfg(test)]
mod tests;
mod watch;

use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossbeam_channel::RecvTimeoutError;
use pbscope_decode::text::{Describe, Text};
use pbscope_net::client::{Command, Connection, Endpoint, Event, Options};
use pbscope_net::server::{Feed, Server, Speed};
use pbscope_sim::Simulation;

pub(crate) use causes::CauseView;
pub(crate) use memory::Memory;
pub(crate) use station::{COUNTERS, counts, is_built_in};
use watch::Watch;
pub(crate) use watch::{StationView, View};

use crate::config::{Bus, Source};
use crate::service::Plant;
use crate::time::Moment;

const TICK: Duration = Duration::from_secs(1);
const RETRY_PAUSE: Duration = Duration::from_secs(2);
/// So soon the thread sees that the service stops.
const LONGEST_WAIT: Duration = Duration::from_millis(100);

/// `None` for a bus that has only a master.
pub(crate) fn start(plant: &Arc<Plant>, bus: &Bus) -> Result<Option<JoinHandle<()>>, Text> {
    let (endpoint, options, simulator) = match bus.source.clone() {
        None => return Ok(None),
        Some(Source::Server(endpoint, options)) => (endpoint, options, None),
        Some(Source::Simulated(scenario, address)) => {
            let private =
                || Ok(Feed::tunable(scenario.baud(), move |baud| Simulation::new(&scenario.clone().with_baud(baud))));
            let server = plant
                .devices
                .feed(&bus.name)
                .unwrap_or_else(private)
                .and_then(|feed| Server::start(address, feed, Speed::BUS, |_, _| {}));
            let server = server.map_err(|error| crate::service::cannot_listen(address, &error))?;
            (Endpoint::new(&address.ip().to_string(), server.address().port()), Options::default(), Some(server))
        }
    };
    let (watch, plant) =
        (Watch::new(Arc::clone(plant), bus.clone(), endpoint.to_string(), Moment::now()), Arc::clone(plant));
    let run = move || {
        listen(&plant, watch, &endpoint, &options);
        drop(simulator);
    };
    thread::Builder::new().name("bus".into()).spawn(run).map(Some).map_err(|error| error.describe())
}

fn listen(plant: &Plant, mut watch: Watch, endpoint: &Endpoint, options: &Options) {
    let (mut connection, mut next_try, mut next_tick) = (None, Instant::now(), Instant::now() + TICK);
    while !plant.stopping.is_cancelled() {
        if connection.is_none() && Instant::now() >= next_try {
            connection.insert(Connection::open_with(endpoint.clone(), options.clone())).send(Command::Fetch(None));
        }
        if Instant::now() >= next_tick {
            next_tick = Instant::now() + TICK;
            watch.tick(Moment::now());
        }
        let Some(open) = &connection else {
            thread::sleep(LONGEST_WAIT);
            continue;
        };
        let event = match open.events().recv_timeout(LONGEST_WAIT) {
            Ok(event) => event,
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => Event::Closed(None),
        };
        watch.take(&event, Moment::now());
        match event {
            Event::DataEnded => open.send(Command::Disconnect),
            Event::Closed(_) => (connection, next_try) = (None, Instant::now() + RETRY_PAUSE),
            _ => {}
        }
    }
    watch.tick(Moment::now());
}
