use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

/// Generous, since it only ends a test that has failed.
const PATIENCE: Duration = Duration::from_secs(60);

/// Dropping it kills the program.
pub(crate) struct Running {
    child: Child,
    lines: Receiver<String>,
    /// Its standard error, as far as it has been waited for.
    pub(crate) log: String,
}

impl Running {
    pub(crate) fn start(folder: &Path, words: &str) -> Self {
        Self::spawn(crate::command(folder, words))
    }

    pub(crate) fn spawn(mut command: Command) -> Self {
        let (mut child, (sender, lines)) = (command.spawn().unwrap(), channel());
        let errors = BufReader::new(child.stderr.take().unwrap());
        std::thread::spawn(move || errors.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        Self { child, lines, log: String::new() }
    }

    pub(crate) fn address(&mut self) -> String {
        let line = BufReader::new(self.child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
        line.rsplit(' ').next().unwrap().replace("0.0.0.0", "127.0.0.1")
    }

    /// The next line on standard error that holds this.
    #[track_caller]
    pub(crate) fn said(&mut self, wanted: &str) -> String {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let line = self.lines.recv_timeout(deadline.saturating_duration_since(Instant::now()));
            let Ok(line) = line else { panic!("“{wanted}” is not in:\n{}", self.log) };
            self.log += &format!("{line}\n");
            if line.contains(wanted) {
                return line;
            }
        }
    }

    #[track_caller]
    pub(crate) fn status(&mut self) -> i32 {
        wait_until(|| self.child.try_wait().unwrap().is_some());
        self.child.wait().unwrap().code().unwrap()
    }

    #[cfg(unix)]
    pub(crate) fn stop(&mut self, signal: &str) -> i32 {
        Command::new("sh").args(["-c", &format!("kill -{signal} {}", self.child.id())]).status().unwrap();
        self.status()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = (self.child.kill(), self.child.wait());
    }
}

pub(crate) fn serve(folder: &Path, source: &str) -> (Running, String) {
    let mut server = Running::start(folder, &format!("serve --listen 127.0.0.1:0 {source}"));
    let address = server.address();
    (server, address)
}

#[track_caller]
pub(crate) fn wait_until(mut done: impl FnMut() -> bool) {
    let deadline = Instant::now() + PATIENCE;
    while !done() {
        assert!(Instant::now() < deadline, "it never happened");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// Until some `.bin` in the folder is larger than this.
#[track_caller]
pub(crate) fn wait_for_bytes(folder: &Path, bytes: u64) {
    wait_until(|| {
        let mut files = fs::read_dir(folder).into_iter().flatten().flatten();
        files.any(|file| {
            file.path().extension().is_some_and(|ending| ending == "bin")
                && file.metadata().is_ok_and(|file| file.len() > bytes)
        })
    });
}
