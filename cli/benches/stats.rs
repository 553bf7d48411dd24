//! Times `pbscope-cli stats` and `diagnose` beside profirust's bare frame parser on the same file, and takes their peak memory.
//!
//! `cargo bench -p pbscope-cli -- [FILE.bin [REPEATS]]`; without a file, 10 million simulated frames.

use std::fs::{self, File};
use std::hint::black_box;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use profirust::fdl::Telegram;

const CLI: &str = env!("CARGO_BIN_EXE_pbscope-cli");
const ROUNDS: usize = 7;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("frames.bin");
    if let [source, repeats @ ..] = arguments.as_slice() {
        // Cargo runs a benchmark in its package's folder.
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(source);
        let mut out = File::create(&file)?;
        for _ in 0..repeats.first().map_or(Ok(1), |count| count.parse::<u32>())? {
            io::copy(&mut File::open(&source)?, &mut out)?;
        }
        out.sync_all()?;
    } else {
        ensure!(
            Command::new(CLI).args(["simulate", "demo", "--frames", "10000000", "-o"]).arg(&file).status()?.success()
        );
    }

    let (mut ours, mut peer, mut frames) = ([("stats", Duration::MAX), ("diagnose", Duration::MAX)], Duration::MAX, 0);
    for _ in 0..ROUNDS {
        let start = Instant::now();
        frames = parse_with_profirust(&file)?;
        peer = peer.min(start.elapsed());
        for (verb, best) in &mut ours {
            let start = Instant::now();
            ensure!(command(verb, &file).status()?.success());
            *best = start.elapsed().min(*best);
        }
    }
    println!("{frames} frames, best of {ROUNDS}");
    println!("profirust Telegram::deserialize  {peer:>10.1?}");
    for (verb, best) in ours {
        let peak = peak_memory(command(verb, &file))?.unwrap_or_default();
        println!("pbscope-cli {verb:<20} {best:>10.1?}  {:.2} times  {peak}", best.as_secs_f64() / peer.as_secs_f64());
    }
    Ok(())
}

fn command(verb: &str, file: &Path) -> Command {
    let mut command = Command::new(CLI);
    command.args([verb, "--format", "json", "--baud", "1.5M"]).arg(file).stdout(Stdio::null()).stderr(Stdio::null());
    command
}

/// Only what the peer needs: it steps over each record's header and does not add up the times.
fn parse_with_profirust(path: &Path) -> io::Result<u64> {
    let (mut file, mut buffer, mut kept, mut frames) = (File::open(path)?, vec![0; 128 * 1024], 0, 0);
    loop {
        let end = match file.read(buffer.get_mut(kept..).unwrap_or_default())? {
            0 => return Ok(frames),
            count => kept + count,
        };
        let mut rest = buffer.get(..end).unwrap_or_default();
        while let [control, length, tail @ ..] = rest
            && let Some((frame, after)) =
                tail.get(1 << (control & 3)..).and_then(|tail| tail.split_at_checked((*length).into()))
        {
            black_box(matches!(Telegram::deserialize(frame), Some(Ok(_))));
            (rest, frames) = (after, frames + 1);
        }
        kept = rest.len();
        buffer.copy_within(end - kept..end, 0);
    }
}

/// The last high-water mark that Linux shows before the process ends.
fn peak_memory(mut command: Command) -> io::Result<Option<String>> {
    let (mut child, mut peak) = (command.spawn()?, None);
    while child.try_wait()?.is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        peak = status.lines().find_map(|line| Some(line.strip_prefix("VmHWM:")?.trim().to_owned())).or(peak);
        std::thread::sleep(Duration::from_millis(1));
    }
    Ok(peak)
}
