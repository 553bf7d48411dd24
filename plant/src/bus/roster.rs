//! The stations of one bus that have tags, and which tags those are.

use std::collections::BTreeMap;
use std::sync::Arc;

use pbscope_decode::device::{Slave, SlaveTracker};
use pbscope_decode::protocol::pa;

use super::memory::Known;
use super::probe::Probe;
use super::station::StationTags;
use crate::config::Bus;
use crate::service::Plant;
use crate::settings::under;
use crate::time::Moment;

pub(super) struct Roster {
    pub(super) plant: Arc<Plant>,
    pub(super) bus: Bus,
    pub(super) stations: BTreeMap<u8, StationTags>,
    pub(super) known: BTreeMap<u8, Known>,
}

impl Roster {
    pub(super) fn new(plant: Arc<Plant>, bus: Bus) -> Self {
        let mut known = plant.memory.recall(&bus.name);
        for (&address, stated) in &bus.stations {
            let known = known.entry(address).or_default();
            known.ident = stated.ident.or(known.ident);
            if !stated.config.is_empty() {
                known.config.clone_from(&stated.config);
            }
        }
        Self { plant, bus, stations: BTreeMap::new(), known }
    }

    /// A tracker that knows all that is known here.
    pub(super) fn tracker(&self) -> SlaveTracker {
        let mut tracker = SlaveTracker::new(Arc::clone(&self.bus.catalog));
        for (&address, known) in
            self.known.iter().filter(|(_, known)| known.ident.is_some() || !known.config.is_empty())
        {
            tracker.assume(address, known.ident, &known.config);
        }
        tracker
    }

    /// Renews the tags of these stations, of those that have some, and of those that the user has named.
    pub(super) fn renew_all(&mut self, heard: impl Iterator<Item = u8>, slaves: &SlaveTracker, now: Moment) {
        let definitions = self.plant.settings.definitions();
        let defined = under(&definitions, &self.bus.name).filter_map(|(_, tag)| tag.value_type.and(tag.address()));
        let listed = self.stations.keys().chain(self.known.keys()).copied();
        let all: std::collections::BTreeSet<u8> = heard.chain(defined).chain(listed).collect();
        all.into_iter().for_each(|address| self.renew(address, slaves.slave(address), now));
    }

    pub(super) fn renew(&mut self, address: u8, slave: Option<&Slave>, now: Moment) {
        let (definitions, path) = (self.plant.settings.definitions(), format!("{}/{address}", self.bus.name));
        let mut probes: Vec<_> = under(&definitions, &path).filter_map(|(_, tag)| Probe::defined(tag, slave)).collect();
        if let Some((slave, config)) = slave.map(|slave| (slave, slave.config().unwrap_or_default())) {
            let known = self.known.entry(address).or_default();
            if (known.ident, &*known.config) != (slave.ident(), config) {
                *known = Known { ident: slave.ident(), config: config.to_vec(), units: BTreeMap::new() };
            }
            let with_modules = self.bus.stations.get(&address).is_some_and(|stated| stated.has_module_tags);
            for mut probe in Probe::found_in(slave, with_modules) {
                if probe.unit.is_empty() {
                    let remembered = known.units.get(&probe.name);
                    probe.unit = pa::units()
                        .map(|(_, unit)| unit)
                        .find(|unit| remembered.is_some_and(|own| own == unit))
                        .unwrap_or_default();
                } else {
                    known.units.insert(probe.name.clone(), probe.unit.to_owned());
                }
                if definitions.get(&format!("{path}/{}", probe.name)).is_none_or(|tag| !tag.has_source()) {
                    probes.push(probe);
                }
            }
        }
        let station = self
            .stations
            .entry(address)
            .or_insert_with(|| StationTags::new(&self.bus.name, address, &self.plant.tags, now));
        station.set_probes(probes, &self.plant.tags, now);
    }
}
