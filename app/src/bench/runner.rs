//! The thread that runs a simulated bus at its pace, and writes the frames to the working folder.

use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, bounded};
use parking_lot::Mutex;
use pbscope_decode::analysis::Indexing;
use pbscope_decode::files::{FileError, RecordingWriter};
use pbscope_decode::time::Baud;
use pbscope_sim::{Order, Primitive, Scenario, Simulation, Status};

use super::REMEMBERED_PRIMITIVES;

/// How often it makes the frames that are due, and the longest that it takes over them.
const TICK: Duration = Duration::from_millis(25);
/// A step gives up after so much silence.
const LONGEST_STEP_NS: u64 = 10_000_000_000;
/// It looks at the clock after so many bit times.
const SLICE_BITS: u64 = 20_000;

pub(crate) enum Wish {
    Update(Box<Scenario>),
    Obey(Box<Order>),
    /// Bus time over real time; 0 pauses.
    Pace(f64),
    Step,
}

/// What has happened since the window last asked.
#[derive(Default)]
pub(super) struct Report {
    pub(super) status: Option<Status>,
    pub(super) primitives: Vec<Primitive>,
    is_behind: bool,
    pub(super) end: Option<Result<(), FileError>>,
}

/// Dropping it ends the run.
pub(crate) struct Run {
    wishes: Option<Sender<Wish>>,
    report: Arc<Mutex<Report>>,
    thread: Option<JoinHandle<()>>,
    pub(crate) is_paused: bool,
    /// The machine is too slow for the pace.
    pub(crate) is_behind: bool,
}

struct Runner {
    simulation: Simulation,
    baud: Baud,
    writer: RecordingWriter,
    indexing: Indexing,
    /// The frames that are still to be made.
    left: u64,
    pace: f64,
    /// The bus time that is due, in bit times.
    target: f64,
    records: Vec<u8>,
    report: Arc<Mutex<Report>>,
    context: egui::Context,
}

impl Run {
    /// It starts paused, and ends by itself after `count` frames.
    pub(crate) fn start(
        scenario: &Scenario,
        writer: RecordingWriter,
        indexing: Indexing,
        count: Option<u64>,
        context: &egui::Context,
    ) -> std::io::Result<Self> {
        let ((wishes, inbox), report) = (bounded(256), Arc::default());
        let mut runner = Runner {
            simulation: Simulation::new(scenario),
            baud: scenario.baud(),
            writer,
            indexing,
            left: count.unwrap_or(u64::MAX),
            pace: 0.0,
            target: 0.0,
            records: Vec::new(),
            report: Arc::clone(&report),
            context: context.clone(),
        };
        let thread = thread::Builder::new().name("simulator".into()).spawn(move || {
            let end = runner.run(&inbox);
            runner.report.lock().end = Some(end);
            runner.context.request_repaint();
        })?;
        Ok(Self { wishes: Some(wishes), report, thread: Some(thread), is_paused: true, is_behind: false })
    }

    pub(crate) fn send(&self, wish: Wish) {
        // The report tells of a thread that has ended.
        if let Some(wishes) = &self.wishes {
            let _ = wishes.send(wish);
        }
    }

    pub(super) fn take_report(&mut self) -> Report {
        let report = std::mem::take(&mut *self.report.lock());
        if report.status.is_some() {
            self.is_behind = report.is_behind;
        }
        report
    }
}

/// It waits for at most one tick, so that a save that follows has every frame.
impl Drop for Run {
    fn drop(&mut self) {
        self.wishes = None;
        self.thread.take().map(JoinHandle::join);
    }
}

impl Runner {
    fn run(&mut self, wishes: &Receiver<Wish>) -> Result<(), FileError> {
        let mut last = Instant::now();
        while self.left > 0 {
            let first =
                if self.pace > 0.0 { wishes.recv_deadline(last + TICK) } else { wishes.recv().map_err(Into::into) };
            if matches!(first, Err(RecvTimeoutError::Disconnected)) {
                break;
            }
            // After the computer has slept, the bus does not make up for it.
            let passed = std::mem::replace(&mut last, Instant::now()).elapsed().min(10 * TICK);
            self.target += passed.as_secs_f64() * self.pace * f64::from(self.baud.get());
            let is_behind = !self.catch_up(last + TICK);
            first.into_iter().chain(wishes.try_iter()).for_each(|wish| self.grant(wish));
            self.publish(is_behind)?;
        }
        Ok(())
    }

    fn grant(&mut self, wish: Wish) {
        match wish {
            Wish::Update(scenario) => self.simulation.update(&scenario),
            Wish::Obey(order) => self.simulation.obey(*order),
            Wish::Pace(pace) => self.pace = pace,
            Wish::Step => {
                self.make_frame(self.simulation.now_bits() + self.baud.to_bits(LONGEST_STEP_NS));
                self.target = self.simulation.now_bits() as f64;
            }
        }
    }

    fn make_frame(&mut self, limit_bits: u64) -> bool {
        let record = (self.left > 0).then(|| self.simulation.next_record_before(limit_bits)).flatten();
        record.map(|record| record.encode(&mut self.records)).inspect(|()| self.left -= 1).is_some()
    }

    /// Returns false if the time ran out first. What is then still due is given up.
    fn catch_up(&mut self, deadline: Instant) -> bool {
        while self.left > 0 && self.simulation.now_bits() < self.target as u64 {
            let limit = (self.simulation.now_bits() + SLICE_BITS).min(self.target as u64);
            while self.make_frame(limit) {}
            if Instant::now() > deadline {
                self.target = self.simulation.now_bits() as f64;
                return false;
            }
        }
        true
    }

    fn publish(&mut self, is_behind: bool) -> Result<(), FileError> {
        if !self.records.is_empty() {
            self.writer.append(&std::mem::take(&mut self.records))?;
            self.indexing.file_grew();
        }
        let (status, primitives) = (self.simulation.status(), self.simulation.take_primitives());
        let mut report = self.report.lock();
        report.primitives.extend(primitives);
        let spare = report.primitives.len().saturating_sub(REMEMBERED_PRIMITIVES);
        report.primitives.drain(..spare);
        (report.status, report.is_behind) = (Some(status), is_behind);
        self.context.request_repaint();
        Ok(())
    }
}
