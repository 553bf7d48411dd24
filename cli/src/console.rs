//! Standard error and Ctrl-C: notices, errors, progress and the wish to stop.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crossbeam_channel::{Receiver, bounded};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use pbscope_decode::text::{Describe, Text};
use pbscope_i18n::{Language, Translator};

/// Work that is over sooner shows no progress.
const PROGRESS_DELAY: Duration = Duration::from_millis(400);

/// Why a verb ended early.
#[derive(Debug)]
pub(crate) enum Stop {
    Failed(Text),
    WrongCall(Text),
    /// Ctrl-C came after so many frames.
    Interrupted(u64),
    /// Whoever read our output has gone, as `head` does.
    PipeClosed,
}

pub(crate) type Outcome = Result<(), Stop>;

impl Stop {
    pub(crate) fn failed(error: impl Describe) -> Self {
        Self::Failed(error.describe())
    }

    pub(crate) fn wrong_call(error: impl Describe) -> Self {
        Self::WrongCall(error.describe())
    }

    pub(crate) fn output(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::PipeClosed,
            _ => Self::Failed(Text::new("cli-output").with("cause", &error)),
        }
    }
}

impl From<pbscope_decode::files::FileError> for Stop {
    fn from(error: pbscope_decode::files::FileError) -> Self {
        Self::failed(error)
    }
}

#[cfg(unix)]
fn on_interrupt(mut handle: impl FnMut() + Send + 'static) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    // Under nohup, which takes the terminal away, a hang-up must stay ignored.
    let hang_up = io::stderr().is_terminal().then_some(SIGHUP);
    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM].into_iter().chain(hang_up))?;
    std::thread::Builder::new().name("signals".into()).spawn(move || signals.forever().for_each(|_| handle())).map(drop)
}

#[cfg(not(unix))]
fn on_interrupt(handle: impl FnMut() + Send + 'static) -> io::Result<()> {
    ctrlc::set_handler(handle).map_err(io::Error::other)
}

/// Writes a verb's result.
pub(crate) fn print(text: &str) -> Outcome {
    io::stdout().write_all(text.as_bytes()).map_err(Stop::output)
}

#[derive(Clone)]
pub(crate) struct Console {
    pub(crate) words: Arc<Translator>,
    /// Gets one message on Ctrl-C or SIGTERM.
    pub(crate) interrupts: Receiver<()>,
    interrupted: Arc<AtomicBool>,
    bar: ProgressBar,
}

impl Console {
    pub(crate) fn new(language: Language) -> Self {
        let (interrupted, (sender, interrupts)) = (Arc::new(AtomicBool::new(false)), bounded(1));
        let seen = Arc::clone(&interrupted);
        let installed = on_interrupt(move || {
            // The second one means now.
            if seen.swap(true, Ordering::Relaxed) {
                std::process::exit(1);
            }
            let _ = sender.try_send(());
        });
        Self {
            words: Arc::new(Translator::new(language)),
            interrupts: if installed.is_ok() { interrupts } else { crossbeam_channel::never() },
            interrupted,
            bar: ProgressBar::hidden().with_finish(ProgressFinish::AndClear),
        }
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    /// Shows the frames so far, and the share of the work if it is known. Only a terminal gets this.
    pub(crate) fn progress(&self, frames: u64, share: Option<f64>) {
        self.progress_of(share, || format!("{} {}", self.words.count(frames), self.words.get("cli-progress-frames")));
    }

    pub(crate) fn progress_of(&self, share: Option<f64>, message: impl FnOnce() -> String) {
        if self.bar.is_hidden() {
            if self.bar.elapsed() < PROGRESS_DELAY || !io::stderr().is_terminal() {
                return;
            }
            let template =
                if share.is_some() { "{wide_bar} {percent:>3} %  {msg}" } else { "{elapsed_precise}  {msg}" };
            self.bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()));
            self.bar.set_length(1000);
            self.bar.set_draw_target(ProgressDrawTarget::stderr_with_hz(10));
        }
        self.bar.set_position((share.unwrap_or(0.0) * 1000.0) as u64);
        self.bar.set_message(message());
    }

    /// Takes the progress off the screen until there is more.
    pub(crate) fn clear_progress(&self) {
        self.bar.finish_and_clear();
        self.bar.set_draw_target(ProgressDrawTarget::hidden());
        self.bar.reset();
    }

    pub(crate) fn end_progress(&self) {
        self.bar.finish_and_clear();
    }

    pub(crate) fn line(&self, line: &str) {
        // With standard error gone there is nobody left to tell.
        let _ = self.bar.suspend(|| writeln!(io::stderr(), "{line}"));
    }

    pub(crate) fn say(&self, text: &Text) {
        self.line(&self.words.say(text));
    }

    pub(crate) fn notice(&self, text: Text) {
        self.say(&Text::new("cli-notice").with("text", text));
    }

    /// Asks for a yes. Without a terminal, or after Ctrl-C, the answer is no.
    pub(crate) fn confirms(&self, question: &Text) -> bool {
        if !io::stdin().is_terminal() || !io::stderr().is_terminal() {
            return false;
        }
        self.say(question);
        let (sender, answer) = bounded(1);
        // Ctrl-C does not end a read.
        let _ = std::thread::Builder::new().spawn(move || sender.send(io::stdin().lines().next()));
        crossbeam_channel::select! {
            recv(self.interrupts) -> _ => false,
            recv(answer) -> line => line.ok().flatten().and_then(Result::ok).is_some_and(|line| {
                matches!(line.trim().to_lowercase().as_str(), "y" | "yes" | "a" | "ano")
            }),
        }
    }

    pub(crate) fn finish(&self, outcome: Outcome) -> ExitCode {
        self.end_progress();
        let (text, status) = match outcome {
            Ok(()) | Err(Stop::PipeClosed) => return ExitCode::SUCCESS,
            Err(Stop::Failed(text)) => (text, 1),
            Err(Stop::Interrupted(frames)) => (Text::new("cli-interrupted").with("count", frames), 1),
            Err(Stop::WrongCall(text)) => (text, 2),
        };
        self.say(&Text::new("cli-error").with("text", text));
        ExitCode::from(status)
    }
}
