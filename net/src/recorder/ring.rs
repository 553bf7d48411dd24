//! Records without end into files of which the oldest make room for the newest.

use std::collections::VecDeque;
use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::time::{Duration, Instant};

use pbscope_decode::files::{Description, FileError, RecordingWriter};
use pbscope_decode::record::{Flags, Record, records};
use pbscope_decode::text::{Describe, Text};

use super::keeper::Keeper;
use super::plan::DESCRIPTION_BYTES;
use super::{Ledger, RingError, RingPlan};
use crate::client::Event;

/// How long a disk that has failed is left alone.
const RETRY_INTERVAL: Duration = Duration::from_secs(2);
const AGE_CHECK_INTERVAL: Duration = Duration::from_secs(60);
/// What waits in memory for a disk that has failed: more than all frames before a trigger.
const MAX_BACKLOG_BYTES: usize = 32 << 20;

#[derive(Debug)]
struct Open {
    name: String,
    writer: RecordingWriter,
    since: Instant,
}

/// A ring of recordings. With a trigger, each time that it fires makes one.
///
/// It outlasts a disk that fails: it says so and keeps the newest frames in memory. Older ones are counted, and
/// their gap is marked.
#[derive(Debug)]
pub struct Ring {
    keeper: Keeper,
    _lock: File,
    ledger: Ledger,
    open: Option<Open>,
    age_checked: Instant,
    /// The events that are not written yet, and the memory that they take.
    backlog: (VecDeque<Event>, usize),
    /// Why nothing is written, and when to try again.
    trouble: Option<(FileError, Instant)>,
    /// The frames that have fallen out of the backlog.
    missed: u64,
}

impl Ring {
    /// Takes up a ring where it was left, or starts one.
    pub fn open(plan: RingPlan) -> Result<Self, RingError> {
        plan.check()?;
        let lock_path = plan.folder.join(format!(".{}.lock", plan.name));
        let lock = fs::create_dir_all(&plan.folder).and_then(|()| File::create(lock_path));
        let lock = lock.map_err(FileError::writing(&plan.folder))?;
        if matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) {
            return Err(RingError::Taken(plan.folder));
        }
        let mut keeper = Keeper::new(plan);
        keeper.prune(0, None)?;
        Ok(Self {
            keeper,
            _lock: lock,
            ledger: Ledger::new(Description::default()),
            open: None,
            age_checked: Instant::now(),
            backlog: Default::default(),
            trouble: None,
            missed: 0,
        })
    }

    /// Takes the next event of a fetch.
    pub fn take(&mut self, event: &Event, now: Instant) {
        let event = match *event {
            Event::Records(ref encoded) => Event::Records(encoded.clone()),
            Event::DataStarted(ref description) => Event::DataStarted(description.clone()),
            Event::Clock { baud, time } => Event::Clock { baud, time },
            Event::Dropped(count) => Event::Dropped(count),
            Event::Armed(_) | Event::DataEnded if !matches!(self.backlog.0.back(), Some(Event::DataEnded)) => {
                Event::DataEnded
            }
            _ => return,
        };
        self.backlog.1 += weight(&event);
        self.backlog.0.push_back(event);
        self.catch_up(now);
        while self.backlog.1 > MAX_BACKLOG_BYTES
            && let Some(oldest) = self.next_waiting()
        {
            if let Event::Records(encoded) = &oldest {
                self.missed += records(encoded).count() as u64;
            }
            self.ledger.note(&oldest);
            self.ledger.turn_page();
        }
    }

    /// Lets time pass, so that old recordings go and the open one reaches the disk even if no frame comes.
    pub fn tick(&mut self, now: Instant) {
        let file_time = self.keeper.plan.time_in_a_file();
        let done = match &mut self.open {
            Some(open) if now.saturating_duration_since(open.since) >= file_time => self.close(),
            Some(open) => open.writer.append(&[]),
            None => Ok(()),
        };
        done.unwrap_or_else(|error| self.fail(error, now));
        self.catch_up(now);
        let due = now.saturating_duration_since(self.age_checked) >= AGE_CHECK_INTERVAL.min(file_time);
        if due && self.keeper.plan.max_age.is_some() {
            self.age_checked = now;
            // A folder that cannot be read shows when the next recording starts.
            let _ = self.keeper.prune(0, self.open.as_ref().map(|open| open.name.as_str()));
        }
    }

    /// What has happened since this was last asked.
    pub fn take_notices(&mut self) -> Vec<Text> {
        std::mem::take(&mut self.keeper.notices)
    }

    /// Closes the open recording. Fails if the last frames could not be written.
    pub fn finish(&mut self) -> Result<(), FileError> {
        self.catch_up(self.trouble.as_ref().map_or_else(Instant::now, |(_, retry_at)| *retry_at));
        self.close().and(self.trouble.take().map_or(Ok(()), |(error, _)| Err(error)))
    }

    pub(crate) fn growing(&self) -> Option<&str> {
        self.open.as_ref().map(|open| open.name.as_str())
    }

    pub(crate) fn problem(&self) -> Option<&FileError> {
        self.trouble.as_ref().map(|(error, _)| error)
    }

    fn next_waiting(&mut self) -> Option<Event> {
        self.backlog.0.pop_front().inspect(|event| self.backlog.1 -= weight(event))
    }

    fn catch_up(&mut self, now: Instant) {
        while self.trouble.as_ref().is_none_or(|(_, retry_at)| now >= *retry_at)
            && let Some(event) = self.next_waiting()
        {
            let done = match event {
                Event::Records(encoded) => {
                    let mut rest = encoded.as_slice();
                    self.write(&mut rest, now).inspect_err(|_| {
                        let unwritten = Event::Records(rest.to_vec());
                        self.backlog.1 += weight(&unwritten);
                        self.backlog.0.push_front(unwritten);
                    })
                }
                Event::DataStarted(description) => {
                    let closed = self.close();
                    self.ledger = Ledger::new(*description);
                    closed
                }
                Event::DataEnded => self.close(),
                note => {
                    let changed = self.ledger.note(&note);
                    let open = self.open.as_mut().filter(|_| changed);
                    open.map_or(Ok(()), |open| open.writer.describe(self.ledger.description()))
                }
            };
            done.unwrap_or_else(|error| self.fail(error, now));
        }
    }

    /// Leaves what it could not write in `encoded`.
    fn write(&mut self, encoded: &mut &[u8], now: Instant) -> Result<(), FileError> {
        while Record::split(encoded).is_some() {
            let used = self.open.as_ref().map_or(0, |open| open.writer.bytes());
            let (part, rest) = split_at_most(encoded, self.keeper.plan.bytes_in_a_file().saturating_sub(used));
            match &mut self.open {
                Some(_) if part.is_empty() => self.close()?,
                Some(open) => open.writer.append(part).map(|()| _ = self.ledger.add(part))?,
                None => self.start_file(part, now)?,
            }
            *encoded = rest;
        }
        Ok(())
    }

    fn start_file(&mut self, part: &[u8], now: Instant) -> Result<(), FileError> {
        let Some((first, rest)) = Record::split(part) else { return Ok(()) };
        // The user may have cleared the folder away.
        fs::create_dir_all(&self.keeper.plan.folder).map_err(FileError::writing(&self.keeper.plan.folder))?;
        self.keeper.prune(self.keeper.plan.bytes_in_a_file().saturating_add(DESCRIPTION_BYTES), None)?;
        let (mut ledger, number) = (self.ledger.clone(), self.keeper.last_number.saturating_add(1));
        ledger.note(&Event::Dropped(self.missed));
        ledger.add(part);
        let name = self.keeper.plan.name_for(number, ledger.description().start);
        let mut writer = RecordingWriter::live(&self.keeper.plan.path_of(&name, "rcd"), ledger.description().clone())?;
        // The time between two of a trigger's recordings is no gap in either.
        let flags = match ledger.description().selection.trigger {
            _ if self.missed > 0 => first.flags | Flags::LOST_BEFORE,
            Some(_) => first.flags.without(Flags::LOST_BEFORE),
            None => first.flags,
        };
        if let Err(error) = writer.push(&first.with_flags(flags)).and_then(|()| writer.append(rest)) {
            writer.discard();
            return Err(error);
        }
        if self.trouble.take().is_some() {
            self.keeper.notices.push(Text::new("ring-resumed").with("count", std::mem::take(&mut self.missed)));
        }
        (self.ledger, self.keeper.last_number, self.open) = (ledger, number, Some(Open { name, writer, since: now }));
        Ok(())
    }

    fn close(&mut self) -> Result<(), FileError> {
        self.ledger.turn_page();
        let Some(Open { writer, .. }) = self.open.take() else { return Ok(()) };
        let written = Text::new("cli-written").with("count", writer.frames()).with("path", writer.recording().path());
        self.keeper.notices.push(written);
        writer.finish().map(drop)
    }

    fn fail(&mut self, error: FileError, now: Instant) {
        // Its frames are whole without the count that this would add.
        let _ = self.close();
        if self.trouble.is_none() {
            self.keeper.notices.push(Text::new("ring-failed").with("cause", error.describe()));
        }
        let full = matches!(&error, FileError::Write { source, .. } if matches!(source.kind(), ErrorKind::StorageFull | ErrorKind::QuotaExceeded));
        self.trouble = Some((error, if full && self.keeper.make_room() { now } else { now + RETRY_INTERVAL }));
    }
}

fn weight(event: &Event) -> usize {
    size_of::<Event>() + if let Event::Records(encoded) = event { encoded.len() } else { 0 }
}

/// The whole records that fit into so many bytes, and the rest.
fn split_at_most(encoded: &[u8], room: u64) -> (&[u8], &[u8]) {
    if encoded.len() as u64 <= room {
        return (encoded, &[]);
    }
    let mut rest = encoded;
    while let Some((_, after)) = Record::split(rest).filter(|(_, after)| (encoded.len() - after.len()) as u64 <= room) {
        rest = after;
    }
    encoded.split_at(encoded.len() - rest.len())
}
