//! Decides which of a ring's recordings go.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::ErrorKind;
use std::time::{Duration, Instant, SystemTime};

use pbscope_decode::files::FileError;
use pbscope_decode::text::{Describe, Text};

use super::RingPlan;
use super::folder::{Entry, MAX_FILES};

/// The start of 2020. A file from before it was written by a box that did not know the date.
const EARLIEST_DATE: Duration = Duration::from_secs(1_577_836_800);
/// A clock that jumps by more has been set.
const CLOCK_STEP: Duration = Duration::from_secs(60);

#[derive(Debug)]
pub(super) struct Keeper {
    pub(super) plan: RingPlan,
    pub(super) last_number: u64,
    /// The last recording from before this start.
    inherited: Option<u64>,
    checked: (Instant, SystemTime),
    /// What the ring keeps, however full the disk is: half of the most that it held when the disk was full.
    reserve_bytes: u64,
    /// The recordings that cannot be deleted, and have been reported.
    stuck: BTreeSet<u64>,
    pub(super) notices: Vec<Text>,
}

impl Keeper {
    pub(super) fn new(plan: RingPlan) -> Self {
        let (checked, stuck) = ((Instant::now(), SystemTime::now()), BTreeSet::new());
        Self { plan, last_number: 0, inherited: None, checked, reserve_bytes: 0, stuck, notices: Vec::new() }
    }

    /// Removes the recordings that are too old, and the oldest of the rest until so many more bytes fit.
    pub(super) fn prune(&mut self, wanted_bytes: u64, growing: Option<&str>) -> Result<(), FileError> {
        let mut entries = self.plan.entries().map_err(FileError::reading(&self.plan.folder))?;
        self.last_number = entries.last().map_or(0, |newest| newest.number).max(self.last_number);
        self.follow_clock(&mut entries, (Instant::now(), SystemTime::now()));
        let mut bytes = entries.iter().fold(wanted_bytes, |sum, entry| sum.saturating_add(entry.bytes));
        let mut files = entries.len() + usize::from(wanted_bytes > 0);
        for entry in entries.iter().filter(|entry| Some(&*entry.name) != growing) {
            let age = entry.modified.elapsed().ok().filter(|_| entry.modified > SystemTime::UNIX_EPOCH + EARLIEST_DATE);
            let old = self.plan.max_age.zip(age).is_some_and(|(most, age)| age > most);
            if (old || bytes > self.plan.total_bytes || files > MAX_FILES) && self.remove(entry) {
                (bytes, files) = (bytes.saturating_sub(entry.bytes), files - 1);
                self.notices.extend(old.then(|| Text::new("ring-aged").with("name", &*entry.name)));
            }
        }
        Ok(())
    }

    /// A ring that is larger than its disk must go on, but another program that fills the disk must not erase it.
    pub(super) fn make_room(&mut self) -> bool {
        let entries = self.plan.entries().unwrap_or_default();
        let held: u64 = entries.iter().map(|entry| entry.bytes).sum();
        self.reserve_bytes = self.reserve_bytes.max(held / 2).max(1);
        let oldest = entries.iter().find(|entry| !self.stuck.contains(&entry.number));
        let Some(oldest) = oldest.filter(|oldest| held - oldest.bytes >= self.reserve_bytes) else { return false };
        self.notices.push(Text::new("ring-made-room").with("name", &*oldest.name));
        self.remove(oldest)
    }

    /// When the clock is put forward, what was recorded since the start has not grown any older.
    fn follow_clock(&mut self, entries: &mut [Entry], now: (Instant, SystemTime)) {
        let (inherited, before) =
            (*self.inherited.get_or_insert(self.last_number), std::mem::replace(&mut self.checked, now));
        let by_date = now.1.duration_since(before.1).unwrap_or_default();
        let step = by_date.saturating_sub(now.0.saturating_duration_since(before.0));
        for entry in entries.iter_mut().filter(|entry| step > CLOCK_STEP && entry.number > inherited) {
            entry.modified = entry.modified.checked_add(step).map_or(now.1, |date| date.min(now.1));
            let file = File::options().append(true).open(self.plan.path_of(&entry.name, "bin"));
            let _ = file.and_then(|file| file.set_modified(entry.modified));
        }
    }

    /// One that will not go must not keep the others, or stop the recording.
    fn remove(&mut self, entry: &Entry) -> bool {
        let paths = ["bin", "rcd"].map(|extension| self.plan.path_of(&entry.name, extension));
        let removed = paths.iter().try_for_each(|path| match fs::remove_file(path) {
            Err(error) if error.kind() != ErrorKind::NotFound => Err(FileError::writing(path)(error)),
            _ => Ok(()),
        });
        let news = removed.as_ref().err().filter(|_| self.stuck.insert(entry.number));
        self.notices.extend(news.map(Describe::describe));
        removed.is_ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const DAY: Duration = Duration::from_secs(86_400);

    fn record(plan: &RingPlan, number: u64, written: SystemTime) {
        let file = File::create(plan.path_of(&plan.name_for(number, None), "bin")).unwrap();
        file.set_len(100).and_then(|()| file.set_modified(written)).unwrap();
    }

    fn numbers(keeper: &Keeper) -> Vec<u64> {
        keeper.plan.entries().unwrap().iter().map(|entry| entry.number).collect()
    }

    #[test]
    fn setting_the_clock_ages_only_what_is_from_before_the_start() {
        let folder = tempfile::tempdir().unwrap();
        let (mut keeper, wrong_date) =
            (Keeper::new(RingPlan::new(folder.path(), "bus")), SystemTime::now() - 100 * DAY);
        record(&keeper.plan, 1, SystemTime::UNIX_EPOCH + DAY);
        record(&keeper.plan, 2, wrong_date);
        keeper.prune(0, None).unwrap();
        record(&keeper.plan, 3, wrong_date);
        (keeper.checked.1, keeper.plan.max_age) = (wrong_date, Some(60 * DAY));
        (0..2).for_each(|_| keeper.prune(0, None).unwrap());
        assert_eq!(numbers(&keeper), [1, 3]);
    }

    #[test]
    fn a_full_disk_takes_at_most_half_of_the_ring_however_small_it_once_was() {
        let folder = tempfile::tempdir().unwrap();
        let mut keeper = Keeper::new(RingPlan::new(folder.path(), "bus"));
        assert!(!keeper.make_room());
        (1..=8).for_each(|number| record(&keeper.plan, number, SystemTime::now()));
        while keeper.make_room() {}
        assert_eq!(numbers(&keeper), [5, 6, 7, 8]);
    }
}
