//! The findings of all buses, with their times and who has acknowledged them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use parking_lot::Mutex;
use pbscope_decode::analysis::{Code, Finding, Severity};
use pbscope_decode::text::Text;
use pbscope_i18n::Translator;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::time::Moment;
use crate::words::tidy;

/// Beyond so many, the oldest of those that are over are left to the database.
pub(crate) const REMEMBERED: usize = 2000;
/// A finding that comes again after so long needs a new acknowledgement. One that simply goes on does not.
const QUIET: Duration = Duration::from_secs(60);

/// A finding as the spool and the database hold it. Its fields and their order are part of the spool's format.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub(crate) struct Record {
    pub(crate) id: String,
    pub(crate) bus: String,
    pub(crate) station: Option<u8>,
    pub(crate) code: String,
    pub(crate) severity: String,
    pub(crate) count: u64,
    pub(crate) first: Moment,
    pub(crate) last: Moment,
    pub(crate) summary: String,
    pub(crate) advice: String,
    pub(crate) acknowledged: Option<(String, Moment)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) record: Record,
    /// The summary and the advice for any language. Those of an earlier run have only the stored words.
    texts: Option<(Text, Text)>,
    /// Whether it stands for the present connection to its bus.
    pub(crate) is_current: bool,
    changed: u64,
}

impl Entry {
    pub(crate) fn severity(&self) -> Severity {
        let known = [Severity::Error, Severity::Warning].into_iter().find(|known| known.code() == self.record.severity);
        known.unwrap_or(Severity::Info)
    }

    fn code(&self) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.code() == self.record.code)
    }

    pub(crate) fn title(&self) -> Text {
        self.code().map_or_else(|| Text::literal(&self.record.code), Code::label)
    }

    /// Whether somebody has yet to look at it.
    pub(crate) fn is_open(&self) -> bool {
        self.record.acknowledged.is_none() && self.severity() > Severity::Info
    }

    /// The summary and the advice.
    pub(crate) fn worded(&self, words: &Translator) -> (String, String) {
        match &self.texts {
            Some((summary, advice)) => (words.say(summary), words.say(advice)),
            None => (self.record.summary.clone(), self.record.advice.clone()),
        }
    }

    /// Programs rely on these keys, over HTTP and MQTT.
    pub(crate) fn to_json(&self, words: &Translator) -> Value {
        let (record, (summary, advice)) = (&self.record, self.worded(words));
        json!({
            "id": record.id,
            "bus": record.bus,
            "station": record.station,
            "code": record.code,
            "severity": record.severity,
            "count": record.count,
            "first": record.first.iso(),
            "last": record.last.iso(),
            "current": self.is_current,
            "summary": summary,
            "advice": advice,
            "acknowledged_by": record.acknowledged.as_ref().map(|(name, _)| name),
            "acknowledged_at": record.acknowledged.as_ref().map(|(_, time)| time.iso()),
        })
    }
}

#[derive(Default)]
struct State {
    entries: BTreeMap<String, Entry>,
    unstored: BTreeSet<String>,
    clock: u64,
}

/// A finding of the analysis, with the times of its first and its last frame.
pub(crate) struct Dated {
    pub(crate) finding: Finding,
    pub(crate) first: Moment,
    pub(crate) last: Moment,
}

/// The entries of one connection to a bus, by kind, station and place among those alike.
#[derive(Default)]
pub(crate) struct Run(BTreeMap<(Code, Option<u8>, usize), String>);

pub(crate) struct Findings {
    state: Mutex<State>,
    words: &'static Translator,
}

impl Findings {
    pub(crate) fn new(words: &'static Translator) -> Self {
        Self { state: Mutex::default(), words }
    }

    /// Takes all that the analysis has to say now. What it no longer says is over. Returns the findings' ids.
    pub(crate) fn report(&self, bus: &str, run: &mut Run, findings: Vec<Dated>) -> Vec<String> {
        let mut ids = Vec::new();
        let (state, mut standing) = (&mut *self.state.lock(), BTreeSet::new());
        state.clock += 1;
        for Dated { finding, first, last } in findings {
            let keys = (0..).map(|nth| (finding.code, finding.station, nth));
            let Some(key) = keys.into_iter().find(|key| standing.insert(*key)) else { continue };
            let id = run.0.entry(key).or_insert_with(|| {
                let station = finding.station.map_or("bus".to_owned(), |address| address.to_string());
                format!("{bus}.{station}.{}.{}.{}", finding.code.code(), key.2, first.0)
            });
            ids.push(id.clone());
            let (old, texts) = (state.entries.get(id), Some((finding.summary.clone(), finding.advice.clone())));
            let has_recurred = old.is_none_or(|old| old.record.count != finding.count);
            if old.is_some_and(|old| {
                old.is_current && !has_recurred && old.texts == texts && old.severity() == finding.severity
            }) {
                continue;
            }
            let last = old.filter(|_| !has_recurred).map_or(last, |old| old.record.last);
            let stays_seen = |old: &&Entry| old.severity() >= finding.severity && last.since(old.record.last) < QUIET;
            let record = Record {
                id: id.clone(),
                bus: bus.to_owned(),
                station: finding.station,
                code: finding.code.code().to_owned(),
                severity: finding.severity.code().to_owned(),
                count: finding.count,
                first: old.map_or(first, |old| old.record.first),
                last,
                summary: tidy(&self.words.say(&finding.summary), 4000),
                advice: tidy(&self.words.say(&finding.advice), 4000),
                acknowledged: old.filter(stays_seen).and_then(|old| old.record.acknowledged.clone()),
            };
            state.entries.insert(id.clone(), Entry { record, texts, is_current: true, changed: state.clock });
            state.unstored.insert(id.clone());
        }
        for (_, id) in run.0.iter().filter(|(key, _)| !standing.contains(key)) {
            if let Some(entry) = state.entries.get_mut(id).filter(|entry| entry.is_current) {
                (entry.is_current, entry.changed) = (false, state.clock);
            }
        }
        if state.entries.len() > REMEMBERED {
            let over = state.entries.values().filter(|entry| !entry.is_current);
            let mut over: Vec<_> = over.map(|entry| (entry.record.last, entry.record.id.clone())).collect();
            over.sort();
            over.iter().take(state.entries.len() - REMEMBERED).for_each(|(_, id)| _ = state.entries.remove(id));
        }
        ids
    }

    /// Whether somebody has yet to look at the finding with this id.
    pub(crate) fn is_open(&self, id: &str) -> bool {
        self.state.lock().entries.get(id).is_some_and(Entry::is_open)
    }

    /// Adds those of earlier runs.
    pub(crate) fn restore(&self, records: Vec<Record>) {
        let state = &mut *self.state.lock();
        state.clock += 1;
        for record in records {
            let entry = Entry { record, texts: None, is_current: false, changed: state.clock };
            state.entries.entry(entry.record.id.clone()).or_insert(entry);
        }
    }

    pub(crate) fn expire(&self, before: Moment) {
        self.state.lock().entries.retain(|_, entry| entry.is_current || entry.record.last >= before);
    }

    /// The first acknowledgement stands.
    pub(crate) fn acknowledge(&self, id: &str, user: &str, time: Moment) -> Option<Entry> {
        let state = &mut *self.state.lock();
        let entry = state.entries.get_mut(id)?;
        state.clock += 1;
        entry.record.acknowledged.get_or_insert((user.to_owned(), time));
        entry.changed = state.clock;
        state.unstored.insert(id.to_owned());
        Some(entry.clone())
    }

    /// The current ones first; within those the open ones, then the worst.
    pub(crate) fn list(&self, bus: Option<&str>) -> Vec<Entry> {
        let is_wanted = |entry: &&Entry| bus.is_none_or(|bus| entry.record.bus == bus);
        let mut entries: Vec<_> = self.state.lock().entries.values().filter(is_wanted).cloned().collect();
        entries.sort_by_key(|entry| {
            let urgency = Reverse((entry.is_current, entry.is_open(), entry.severity()));
            (urgency, entry.code().filter(|_| entry.is_current), Reverse(entry.record.first))
        });
        entries
    }

    /// For each bus, station and kind the latest finding, if it has changed since `seen`.
    pub(crate) fn latest_changed(&self, seen: &mut u64) -> Vec<Entry> {
        let state = self.state.lock();
        let mut entries: Vec<_> = state.entries.values().collect();
        entries.sort_by_key(|entry| (entry.is_current, entry.record.last));
        let latest: BTreeMap<_, _> = entries
            .into_iter()
            .map(|entry| ((&entry.record.bus, entry.record.station, &entry.record.code), entry))
            .collect();
        let seen = std::mem::replace(seen, state.clock);
        latest.into_values().filter(|entry| entry.changed > seen).cloned().collect()
    }

    pub(crate) fn take_unstored(&self) -> Vec<Record> {
        let state = &mut *self.state.lock();
        std::mem::take(&mut state.unstored)
            .iter()
            .filter_map(|id| Some(state.entries.get(id)?.record.clone()))
            .collect()
    }

    /// The spool had no room for these. They are tried again.
    pub(crate) fn put_back(&self, records: Vec<Record>) {
        self.state.lock().unstored.extend(records.into_iter().map(|record| record.id));
    }
}
