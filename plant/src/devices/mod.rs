//! Reads and sets the parameters of PA devices, as a class 2 master. It is off unless the configuration asks for it.

mod calendar;
mod change;
mod directory;
pub(crate) mod eddl;
mod journal;
pub(crate) mod json;
mod layout;
mod library;
mod line;
mod master;
mod model;
mod port;
mod profile;
mod refusals;
pub(crate) mod scan;
mod sentry;
mod simulation;
pub(crate) mod snapshot;
mod tags;
#[cfg(test)]
mod tests;
mod tool;
mod value;
mod visit;

use std::collections::BTreeMap;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use pbscope_decode::text::Text;
use pbscope_i18n::Translator;
use pbscope_net::server::Feed;
use serde::{Deserialize, Serialize};

pub(crate) use change::{Change, Difference, add_unlocking, differences, seal};
pub(crate) use journal::{Journal, REMEMBERED as REMEMBERED_REQUESTS, Request, Stage};
pub(crate) use layout::{Element, Format};
pub(crate) use library::{Library, Tie};
pub(crate) use line::{Line, Standing};
pub(crate) use model::{Block, Device, Entry};
use simulation::{Controls, SimulatedBus};
pub(crate) use value::{parse_hex, unsigned};

use crate::config::{Config, Source};
use crate::log::about;
use crate::service::Plant;
use crate::time::Moment;

const HOUSEKEEPING: Duration = Duration::from_millis(500);
/// So often a model is stored whose settings have not changed, for its values and its time.
const STORE_INTERVAL: Duration = Duration::from_secs(600);
/// For closing the connections and passing on the token.
const LEAVING: Duration = Duration::from_secs(3);

/// A device's last known model, as the spool and the database hold it. The order of the fields is part of the spool's format.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub(crate) struct StoredModel {
    pub(crate) bus: String,
    pub(crate) address: u8,
    /// As in a saved file. `None` removes it.
    pub(crate) parameters: Option<String>,
}

pub(crate) struct Devices {
    pub(crate) lines: BTreeMap<String, Arc<Line>>,
    /// Of the simulated buses.
    pub(crate) controls: BTreeMap<String, Arc<Controls>>,
    pub(crate) journal: Arc<Journal>,
    /// Held from the check of a seal until its requests are in the journal.
    pub(crate) confirming: Mutex<()>,
    unstored: Mutex<BTreeMap<(String, u8), Option<String>>>,
}

impl Devices {
    pub(crate) fn new(config: &Config, words: &'static Translator) -> Self {
        let (journal, mut lines, mut controls) = (Arc::new(Journal::new(words)), BTreeMap::new(), BTreeMap::new());
        for (bus, setup) in config.buses.iter().filter_map(|bus| Some((bus, bus.master.clone()?))) {
            lines.insert(
                bus.name.to_string(),
                Line::new(&bus.name, setup, Arc::clone(&config.descriptions), Arc::clone(&journal)),
            );
            if let Some(Source::Simulated(scenario, _)) = &bus.source {
                controls.insert(bus.name.to_string(), Controls::new((**scenario).clone()));
            }
        }
        Self { lines, controls, journal, confirming: Mutex::default(), unstored: Mutex::default() }
    }

    /// Starts a simulated bus with the master on it, if this bus has one.
    pub(crate) fn feed(&self, bus: &str) -> Option<io::Result<Feed>> {
        let (line, controls) = (Arc::clone(self.lines.get(bus)?), Arc::clone(self.controls.get(bus)?));
        Some(Feed::shared(line.setup.baud, move || SimulatedBus::new(line, controls)))
    }

    pub(crate) fn forget(&self, line: &Line, address: u8) {
        let mut state = line.state();
        line.drop_writes(&mut state, Some(address), &Text::new("device-removed"));
        self.unstored.lock().insert((line.bus.clone(), address), None);
        state.devices.remove(&address);
    }

    /// Adds the models of earlier runs, which are stale until their devices answer.
    pub(crate) fn restore(&self, models: Vec<StoredModel>) -> Vec<Text> {
        let restore = |StoredModel { bus, address, parameters }: StoredModel| {
            let line = self.lines.get(&bus).filter(|_| !self.unstored.lock().contains_key(&(bus.clone(), address)))?;
            let stored = match snapshot::read(parameters?.as_bytes(), &line.library) {
                Ok(stored) => Device { address, problem: Some(Text::new("device-not-yet")), ..stored },
                Err(cause) => return Some(about(&format!("{bus}/{address}"), cause)),
            };
            let mut state = line.state();
            let device = state.devices.entry(address).or_default();
            if device.blocks.is_empty() {
                *device = Device { problem: device.problem.take().or(stored.problem.clone()), ..stored };
            }
            None
        };
        models.into_iter().filter_map(restore).collect()
    }

    pub(crate) fn take_unstored(&self) -> Vec<StoredModel> {
        let all = std::mem::take(&mut *self.unstored.lock());
        all.into_iter().map(|((bus, address), parameters)| StoredModel { bus, address, parameters }).collect()
    }

    /// The spool had no room for these. They are tried again.
    pub(crate) fn put_back(&self, models: Vec<StoredModel>) {
        let mut unstored = self.unstored.lock();
        models.into_iter().for_each(|model| _ = unstored.entry((model.bus, model.address)).or_insert(model.parameters));
    }

    /// Those whose settings have changed, or `all`. One that is being read waits until it is whole.
    fn store_models(&self, line: &Line, all: bool) {
        let addresses: Vec<_> = line.state().devices.keys().copied().collect();
        for address in addresses {
            let mut state = line.state();
            let is_whole =
                state.devices.get(&address).is_some_and(|device| device.unread == 0 && !device.blocks.is_empty());
            let device =
                (is_whole && (state.unstored.remove(&address) || all)).then(|| state.devices.get(&address).cloned());
            drop(state);
            if let Some(text) = device.flatten().as_ref().map(snapshot::write)
                && line.state().devices.contains_key(&address)
            {
                self.unstored.lock().insert((line.bus.clone(), address), Some(text));
            }
        }
    }
}

/// Runs a master's port, if it has one, and does all for it that must not hold up its turn. Ends with the service.
pub(crate) async fn attend(plant: Arc<Plant>, line: Arc<Line>) {
    let ending = tokio_util::sync::CancellationToken::new();
    let port = line.setup.port.clone().map(|path| {
        let (line, ending) = (Arc::clone(&line), ending.clone());
        tokio::task::spawn_blocking(move || port::run(&line, &path, || ending.is_cancelled()))
    });
    let (mut tags, mut told, mut problems, mut stored) =
        (tags::ParameterTags::default(), None, BTreeMap::new(), Moment::now());
    loop {
        let standing = line.state().standing.clone();
        if port.as_ref().is_some_and(|port| port.is_finished()) && !matches!(standing, Standing::Refused(_)) {
            line.set_standing(Standing::Refused(Text::new("master-crashed")));
        } else if told.replace(standing.clone()) != Some(standing.clone()) {
            plant.log.write(&about(&line.bus, standing.describe()));
        }
        let is_tried =
            |device: &&Device| device.problem.as_ref().is_none_or(|problem| problem.id() != "device-not-yet");
        let now: Vec<_> = line
            .state()
            .devices
            .values()
            .filter(is_tried)
            .map(|device| (device.address, device.problem.clone()))
            .collect();
        for (address, problem) in now.into_iter().filter(|_| standing == Standing::InRing) {
            if problems.insert(address, problem.clone()).flatten() != problem {
                plant
                    .log
                    .write(&about(&format!("{}/{address}", line.bus), problem.unwrap_or(Text::new("device-back"))));
            }
        }
        let is_due = Moment::now().since(stored) >= STORE_INTERVAL;
        stored = if is_due { Moment::now() } else { stored };
        tokio::task::block_in_place(|| {
            tags.follow(&plant, &line);
            plant.devices.store_models(&line, is_due);
        });
        if plant.stopping.run_until_cancelled(tokio::time::sleep(HOUSEKEEPING)).await.is_none() {
            break;
        }
    }
    line.state().is_leaving = true;
    line.drop_writes(&mut line.state(), None, &Text::new("write-stopping"));
    let start = Moment::now();
    let is_in_ring = || matches!(&*line.state(), state if matches!(state.standing, Standing::InRing | Standing::Late) && !state.has_left);
    while port.is_some() && is_in_ring() && Moment::now().since(start) < LEAVING {
        tokio::time::sleep(Duration::from_millis(10)).await;
    }
    ending.cancel();
    plant.devices.store_models(&line, true);
}
