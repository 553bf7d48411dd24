//! Keeps one bus's tags, findings and view true to what its server tells. It is given the events and the time.

use std::sync::Arc;
use std::time::Duration;

use pbscope_decode::analysis::Station;
use pbscope_decode::text::{Describe, Text};
use pbscope_decode::time::{Baud, CHARACTER_BITS};
use pbscope_i18n::Translator;
use pbscope_net::BusStatus;
use pbscope_net::client::{Event, Failure};
use serde_json::Value;

use super::causes::CauseView;
use super::fetch::Fetch;
use super::roster::Roster;
use super::station::Readings;
use crate::config::Bus;
use crate::findings::Findings;
use crate::log::about;
use crate::service::Plant;
use crate::tags::{Info, Kind, Quality, Reading, TagId};
use crate::time::Moment;

/// Without data for so long, and for three of its cycles, a station's values are bad.
const SILENCE: Duration = Duration::from_secs(3);
const BUS_TAGS: [(&str, Kind, &str); 4] = [
    ("load", Kind::Float, "%"),
    ("damaged", Kind::Integer, ""),
    ("retries", Kind::Integer, ""),
    ("gaps", Kind::Integer, ""),
];

#[derive(Clone, Debug)]
pub(crate) struct StationView {
    pub(crate) station: Station,
    pub(crate) name: Option<String>,
    pub(crate) cycle_ms: Option<f64>,
}

/// A bus as it was at most a second ago.
#[derive(Clone, Debug, Default)]
pub(crate) struct View {
    pub(crate) name: String,
    pub(crate) server: String,
    pub(crate) is_connected: bool,
    /// Why there are no frames. The stations are then those of the last frame.
    pub(crate) problem: Option<Text>,
    /// When its counters and findings started.
    pub(crate) since: Option<Moment>,
    pub(crate) baud: Option<Baud>,
    pub(crate) frames: u64,
    pub(crate) damaged: u64,
    /// In per cent.
    pub(crate) load: Option<f64>,
    pub(crate) stations: Vec<StationView>,
    /// Those of the present connection, the most important first.
    pub(crate) causes: Vec<CauseView>,
}

impl View {
    /// The cause to lead with: one that still holds, or else one that nobody has acknowledged.
    pub(crate) fn first_cause(&self, findings: &Findings) -> Option<&CauseView> {
        let standing = self.causes.iter().find(|view| view.cause.is_standing);
        standing.or_else(|| self.causes.iter().find(|view| view.is_open(findings)))
    }

    /// Its causes as a JSON list.
    pub(crate) fn causes_json(&self, findings: &Findings, words: &Translator) -> Value {
        self.causes.iter().map(|view| view.to_json(findings, words)).collect()
    }
}

pub(super) struct Watch {
    roster: Roster,
    fetch: Option<Fetch>,
    view: View,
    connected: Option<TagId>,
    bus_tags: [Option<TagId>; BUS_TAGS.len()],
    status: BusStatus,
    /// When the last frame arrived.
    heard: Moment,
    /// The frames, bytes and bit times up to the last tick.
    told: (u64, u64, u64),
    readings: Readings,
}

impl Watch {
    pub(super) fn new(plant: Arc<Plant>, bus: Bus, server: String, now: Moment) -> Self {
        let declare =
            |(name, kind, unit)| plant.tags.declare(Info::new(format!("{}/bus/{name}", bus.name), kind, unit));
        let mut watch = Self {
            connected: declare(("connected", Kind::Bit, "")),
            bus_tags: BUS_TAGS.map(declare),
            view: View {
                name: bus.name.to_string(),
                server,
                problem: Some(Text::new("link-connecting")),
                ..View::default()
            },
            roster: Roster::new(plant, bus),
            fetch: None,
            status: BusStatus::Fine,
            heard: now,
            told: (0, 0, 0),
            readings: Vec::new(),
        };
        watch.tick(now);
        watch
    }

    pub(super) fn take(&mut self, event: &Event, now: Moment) {
        match event {
            Event::DataStarted(description) => {
                self.fetch = Some(Fetch::new((**description).clone(), &self.roster));
                (self.told, self.status, self.view.since) = ((0, 0, 0), BusStatus::Fine, Some(now));
                self.view.causes.clear();
                self.connect(now);
            }
            Event::Resumed => self.connect(now),
            Event::Interrupted(failure) => self.lose(self.worded(failure), now),
            Event::Closed(failure) => {
                self.lose(failure.as_ref().map_or(Text::new("link-ended"), |failure| self.worded(failure)), now);
                if let Some(mut fetch) = self.fetch.take() {
                    self.view.causes.clear();
                    self.roster.plant.findings.report(&self.view.name, &mut fetch.findings, Vec::new());
                }
            }
            Event::Bus(status) => self.status = status.clone(),
            Event::Records(_) => self.heard = now,
            _ => {}
        }
        if let Some(fetch) = &mut self.fetch {
            fetch.take(event, &mut self.roster, now, &mut self.readings);
        }
        self.roster.plant.tags.update(self.readings.drain(..));
    }

    fn worded(&self, failure: &Failure) -> Text {
        let text = failure.describe_for(&self.view.server);
        if matches!(failure, Failure::Unconfirmed(_)) { Text::new("link-confirm").with("cause", text) } else { text }
    }

    fn connect(&mut self, now: Moment) {
        (self.view.is_connected, self.heard) = (true, now);
        self.roster.stations.values_mut().for_each(|station| station.heard = now);
        self.set_problem(None);
        self.tick(now);
    }

    fn lose(&mut self, cause: Text, now: Moment) {
        // What the last frames have shown must not go with the connection.
        self.tick(now);
        self.view.is_connected = false;
        self.set_problem(Some(cause));
        self.tick(now);
    }

    fn set_problem(&mut self, problem: Option<Text>) {
        if std::mem::replace(&mut self.view.problem, problem.clone()) != problem {
            let news = problem.unwrap_or(Text::new("link-connected").with("server", &*self.view.server));
            self.roster.plant.log.write(&about(&self.view.name, news));
        }
    }

    /// Once a second.
    pub(super) fn tick(&mut self, now: Moment) {
        let is_silent = now.since(self.heard) >= SILENCE;
        match &self.fetch {
            Some(fetch) => {
                let heard = fetch.examination().statistics().participants().map(|station| station.address);
                self.roster.renew_all(heard, fetch.pipeline.slaves(), now);
            }
            None => self.roster.renew_all(std::iter::empty(), &self.roster.tracker(), now),
        }
        if self.view.is_connected {
            let cause =
                if self.status == BusStatus::Fine { BusStatus::Silent.describe() } else { self.status.describe() };
            self.set_problem(is_silent.then_some(cause));
            self.tell(now);
        }
        let is_tried = self.view.problem != Some(Text::new("link-connecting"));
        if self.view.problem.is_some() && is_tried {
            let quality = if self.view.is_connected { Quality::StationLost } else { Quality::ServerLost };
            self.roster.stations.values_mut().for_each(|station| station.spoil_all(quality, now, &mut self.readings));
            self.readings.extend(self.bus_tags.into_iter().flatten().map(|id| (id, Reading::bad(now, quality))));
            self.view.load = None;
        }
        self.readings.extend(
            self.connected.filter(|_| is_tried).map(|id| (id, Reading::good(now, self.view.is_connected.into()))),
        );
        let plant = &self.roster.plant;
        plant.tags.update(self.readings.drain(..));
        plant.buses.lock().insert(self.view.name.clone(), self.view.clone());
        if let Err(cause) = plant.memory.keep(&self.view.name, &self.roster.known) {
            plant.log.write(&cause);
        }
    }

    /// Passes on what the frames since the last tick add up to.
    fn tell(&mut self, now: Moment) {
        let Some(fetch) = &mut self.fetch else { return };
        let (description, time) = (fetch.description(&self.roster), fetch.time());
        let (statistics, names) = (fetch.examination().statistics(), fetch.examination().names(&description));
        let (frames, bytes, bits) =
            std::mem::replace(&mut self.told, (statistics.frames(), fetch.frames.bytes, statistics.end_bits()));
        if frames == statistics.frames() {
            return;
        }
        let busy = (fetch.frames.bytes - bytes) as f64 * CHARACTER_BITS as f64
            / statistics.end_bits().saturating_sub(bits).max(1) as f64;
        self.view.load = statistics.load().map(|_| (busy.min(1.0) * 1000.0).round() / 10.0);
        let values = [
            self.view.load,
            Some(statistics.damaged() as f64),
            Some(statistics.retries() as f64),
            Some(statistics.gaps() as f64),
        ];
        self.readings.extend(
            self.bus_tags.into_iter().zip(values).filter_map(|(id, value)| Some((id?, Reading::good(time, value?)))),
        );
        self.view.stations.clear();
        for (&address, tags) in &mut self.roster.stations {
            let Some(station) = statistics.station(address) else { continue };
            let patience = SILENCE.max(Duration::from_millis(3 * tags.cycle_ms.unwrap_or(0.0) as u64));
            // A slave whose master has fallen silent keeps its state, since nobody asks it any more.
            if now.since(tags.heard) >= patience {
                tags.spoil_values(Quality::StationLost, time, &mut self.readings);
            }
            tags.tell(station, time, &mut self.readings);
            let is_expected = self.roster.bus.stations.contains_key(&address)
                || statistics.participants().any(|met| met.address == address);
            let view =
                StationView { station: station.clone(), name: names.get(&address).cloned(), cycle_ms: tags.cycle_ms };
            self.view.stations.extend(is_expected.then_some(view));
        }
        (self.view.frames, self.view.damaged) = (statistics.frames(), statistics.damaged());
        self.view.baud = statistics.timebase().baud_at(statistics.end_bits());
        self.view.causes = fetch.report(&self.view.name, &description, &self.roster.plant.findings);
        // A service runs for months, so what holds now comes before a worse fault that is over.
        self.view.causes.sort_by_key(|view| !view.cause.is_standing);
    }
}
