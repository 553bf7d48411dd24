//! Runs the programs that are measured.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

const CLI: &str = env!("CARGO_BIN_EXE_pbscope-cli");

pub(crate) fn cli(arguments: &[&str]) -> Command {
    let mut command = Command::new(CLI);
    command.args(arguments).stdout(Stdio::null()).stderr(Stdio::null());
    command
}

/// Builds the window as its users do.
pub(crate) fn window() -> Result<PathBuf> {
    ensure!(Command::new(env!("CARGO")).args(["build", "--release", "--package", "pbscope"]).status()?.success());
    Ok(Path::new(CLI).with_file_name("pbscope").with_extension(std::env::consts::EXE_EXTENSION))
}

pub(crate) fn time(mut command: Command) -> Result<Duration> {
    let start = Instant::now();
    ensure!(command.status()?.success(), "{command:?} has failed");
    Ok(start.elapsed())
}

/// The last high-water mark that Linux shows before the process ends, in MiB; 0 on other systems.
pub(crate) fn peak_memory(child: &mut Child) -> Result<f64> {
    let mut peak_kib = 0.0;
    while child.try_wait()?.is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse().ok());
        peak_kib = line.unwrap_or(peak_kib);
        std::thread::sleep(Duration::from_millis(2));
    }
    Ok(peak_kib / 1024.0)
}

/// A capture server on loopback, which ends with this.
pub(crate) struct Server {
    child: Child,
    pub(crate) address: String,
}

impl Server {
    pub(crate) fn start(source: &[&str]) -> Result<Self> {
        let mut child = cli(&["serve", "--listen", "127.0.0.1:0"]).args(source).stdout(Stdio::piped()).spawn()?;
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().context("no output")?).read_line(&mut line)?;
        let address = line.split_whitespace().find(|word| word.starts_with("127.")).context("no address")?.to_owned();
        Ok(Self { child, address })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
