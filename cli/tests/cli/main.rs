//! The built program, run as a user's script would run it.
#![cfg(test)]

mod converting;
mod diagnosing;
mod listing;
mod network;
mod running;
#[cfg(target_os = "linux")]
mod serial;
#[cfg(unix)]
mod unattended;

use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

const PROGRAM: &str = env!("CARGO_BIN_EXE_pbscope-cli");
/// A request to slave 8, its acknowledge, and a token with a bad address.
const RECORDS: [u8; 23] =
    [0, 10, 9, 0x68, 4, 4, 0x68, 8, 2, 0x7D, 0x41, 0xC8, 0x16, 0, 1, 150, 0xE5, 0, 3, 48, 0xDC, 0x82, 2];

fn command(folder: &Path, words: &str) -> Command {
    prepared(Command::new(PROGRAM), folder, words)
}

/// The folder is the user's home too.
fn prepared(mut command: Command, folder: &Path, words: &str) -> Command {
    command
        .current_dir(folder)
        .env("HOME", folder)
        .env_remove("XDG_CONFIG_HOME")
        .env_remove("PBSCOPE_KEY")
        .stdin(Stdio::null())
        .args(["--lang", "en"])
        .args(words.split(' '))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

/// The exit status, standard output and standard error.
fn run(folder: &Path, words: &str) -> (i32, String, String) {
    let done = command(folder, words).output().unwrap();
    (done.status.code().unwrap(), String::from_utf8(done.stdout).unwrap(), String::from_utf8(done.stderr).unwrap())
}

fn stats(folder: &Path, file: &str) -> Value {
    serde_json::from_str(&run(folder, &format!("stats {file} --format json")).1).unwrap()
}

fn folder_with_records() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("three.bin"), RECORDS).unwrap();
    folder
}
