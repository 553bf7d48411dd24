//! Times the window's own work with no display, for the benchmark. Each result is a line: what, a tab, and seconds.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use pbscope_decode::analysis::Phase;
use pbscope_decode::protocol::FrameNo;

use crate::app::{App, Platform};
use crate::command::{Command, FilterCommand, FrameCommand};
use crate::document::Document;
use crate::settings::SettingsFile;

const REDRAW_INTERVAL: Duration = Duration::from_millis(16);
const CAPTURE_TIME: Duration = Duration::from_secs(5);
const MAX_SECONDS_TO_REST: u32 = 60;
const JUMPS: u64 = 200;

struct Window {
    app: App,
    start: Instant,
    redraws: Vec<Duration>,
    /// The processor time before the first of them.
    spent: Option<Duration>,
}

fn report(what: &str, time: Duration) {
    let _ = writeln!(std::io::stdout(), "{what}\t{}", time.as_secs_f64());
}

/// How long this thread has had a core, where Linux tells that.
fn processor_time() -> Option<Duration> {
    std::fs::read_to_string("/proc/thread-self/schedstat")
        .ok()?
        .split(' ')
        .next()?
        .parse()
        .ok()
        .map(Duration::from_nanos)
}

impl Window {
    /// Lays out and tessellates, which is all but the painting.
    fn redraw(&mut self) {
        let (context, start) = (self.app.context.clone(), Instant::now());
        let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1360.0, 860.0)));
        let input =
            egui::RawInput { screen_rect, time: Some(self.start.elapsed().as_secs_f64()), ..Default::default() };
        let mut output = context.run_ui(input, |ui| {
            self.app.poll();
            self.app.draw(ui);
        });
        output.textures_delta.clear();
        std::hint::black_box(context.tessellate(output.shapes, output.pixels_per_point));
        self.redraws.push(start.elapsed());
    }

    fn redraw_until(&mut self, is_done: impl Fn(&Document) -> bool) -> Result<()> {
        while !self.app.document.as_ref().is_some_and(&is_done) {
            ensure!(self.app.document.is_some() || self.app.messages.is_empty(), "{:?}", self.app.messages);
            thread::sleep(REDRAW_INTERVAL);
            self.redraw();
        }
        Ok(())
    }

    fn report_redraws(&mut self, during: &str) {
        self.redraws.sort();
        for (name, per_cent) in [("median", 50), ("99th percentile", 99)] {
            let time = self.redraws.get(self.redraws.len() * per_cent / 100).copied().unwrap_or_default();
            report(&format!("redraw while {during}, {name}"), time);
        }
        let mean = processor_time()
            .zip(self.spent)
            .and_then(|(now, before)| now.checked_sub(before)?.checked_div(self.redraws.len() as u32));
        mean.into_iter().for_each(|mean| report(&format!("redraw while {during}, mean processor time"), mean));
        self.forget_redraws();
    }

    fn forget_redraws(&mut self) {
        (self.redraws, self.spent) = (Vec::new(), processor_time());
    }

    fn document(&mut self) -> Result<&mut Document> {
        self.app.document.as_mut().context("nothing is open")
    }

    /// From the command until its matches are counted.
    fn filter(&mut self, expression: &str) -> Result<()> {
        let start = Instant::now();
        self.app.apply(FilterCommand::Set(expression.to_owned()).into());
        let document = self.document()?;
        while document.rows.progress.as_ref().context("no filter")?.frames < document.frames() {
            thread::sleep(Duration::from_micros(500));
            document.refresh();
        }
        report(&format!("filter {expression}"), start.elapsed());
        Ok(())
    }

    /// The time that it spends on the redraws that it asks for, in a second after it has come to rest.
    fn idle(&mut self) {
        let wishes = Arc::new(AtomicU32::new(1));
        let counter = Arc::clone(&wishes);
        self.app.context.set_request_repaint_callback(move |_| _ = counter.fetch_add(1, Ordering::Relaxed));
        self.redraw();
        // The timeline may still be gathering.
        for _ in 0..MAX_SECONDS_TO_REST {
            self.redraws.clear();
            let end = Instant::now() + Duration::from_secs(1);
            while Instant::now() < end {
                thread::sleep(REDRAW_INTERVAL);
                if wishes.swap(0, Ordering::Relaxed) > 0 {
                    self.redraw();
                }
            }
            if self.redraws.is_empty() {
                break;
            }
        }
        report("redraws in an idle second", self.redraws.iter().sum());
    }
}

/// Runs the commands with its settings and captures in `home`, and then tries the filters.
pub(crate) fn run(home: &Path, filters: &[String], commands: Vec<Command>) -> Result<()> {
    let platform =
        Platform { settings_file: home.join("settings.xml"), working_folder: home.into(), ..Platform::of_user() };
    let settings = SettingsFile::load(&platform.settings_file);
    let app = App::new(&egui::Context::default(), platform, settings, None);
    let mut window = Window { app, start: Instant::now(), redraws: Vec::new(), spent: None };
    window.redraw();
    let start = Instant::now();
    commands.into_iter().for_each(|command| window.app.apply(command));
    window.redraw_until(|document| document.frames() > 0)?;
    report("first rows", start.elapsed());
    window.forget_redraws();
    if window.app.is_capturing() {
        window.redraw_until(|_| start.elapsed() > CAPTURE_TIME)?;
        window.report_redraws("capturing");
    } else {
        window.redraw_until(|document| !matches!(document.snapshot.phase, Phase::Reading))?;
        report("indexed", start.elapsed());
        window.redraw_until(|document| document.insight.frames >= document.frames())?;
        report("findings complete", start.elapsed());
        window.report_redraws("reading");
        let frames = window.document()?.frames();
        for jump in 0..JUMPS {
            window.app.apply(FrameCommand::GoTo(FrameNo(1 + frames / JUMPS * jump)).into());
            window.redraw();
        }
        window.report_redraws("jumping about");
        window.idle();
        filters.iter().try_for_each(|filter| window.filter(filter))?;
    }
    window.app.apply(Command::Close.confirmed());
    Ok(())
}
