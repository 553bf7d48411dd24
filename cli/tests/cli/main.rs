//! The built program, run as a user's script would run it.
#![cfg(test)]

mod listing;
mod network;

use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

/// A request to slave 8, its acknowledge, and a token with a bad address.
const RECORDS: [u8; 23] =
    [0, 10, 9, 0x68, 4, 4, 0x68, 8, 2, 0x7D, 0x41, 0xC8, 0x16, 0, 1, 150, 0xE5, 0, 3, 48, 0xDC, 0x82, 2];

fn command(folder: &Path, words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pbscope-cli"));
    command
        .current_dir(folder)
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
