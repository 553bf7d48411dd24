//! Measures each speed goal beside its peer. `docs/performance.md` has the method.
//!
//! `cargo bench -p pbscope-cli --bench goals -- [FILE.bin [REPEATS]] [--no-window] [--billion]`

mod peer;
mod process;

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use pbscope_decode::record::records;
use process::{Server, cli, peak_memory, time};

const ROUNDS: usize = 7;
const FILTER: &str = "kind == slave_diag && addr == 3";
/// One that the index cannot answer.
const DATA_FILTER: &str = "kind == data_exchange && data[0] == 0xA5";
const VERBS: [&[&str]; 3] = [&["stats"], &["frames", "--filter", FILTER], &["diagnose"]];
/// Tokens alone at 12 Mbit/s, and how many that is in a second.
const BUSIEST_BUS: &str =
    "version = 1\nbaud = '12M'\n[bus]\nhighest_address = 0\nidle_bits = 37\n[[master]]\naddress = 0";
const BUSIEST_RATE: f64 = 12e6 / 70.0;

fn main() -> Result<()> {
    let (flags, arguments): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|argument| argument.starts_with("--"));
    let has = |flag: &str| flags.iter().any(|given| given == flag);
    let window = (!has("--no-window")).then(process::window).transpose()?;
    let folder = tempfile::tempdir()?;
    let path = |name: &str| folder.path().join(name).display().to_string();
    let (file, tenfold) = (path("frames.bin"), path("tenfold.bin"));
    if let [source, repeats @ ..] = arguments.as_slice() {
        // Cargo runs a benchmark in its package's folder.
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(source);
        repeat(&source, repeats.first().map_or(Ok(1), |count| count.parse())?, &file)?;
    } else {
        time(cli(&["simulate", "demo", "--frames", "10000000", "-o", &file]))?;
    }
    repeat(Path::new(&file), 10, &tenfold)?;

    let (frames, times) = command_line(&file)?;
    let (_, longer) = command_line(&tenfold)?;
    let growth: Vec<_> =
        times.iter().zip(longer).map(|(one, ten)| format!("{:.1}", ten.div_duration_f64(*one))).collect();
    println!("Ten times the frames take {} times as long.", growth.join(", "));
    loopback(&file, frames, &path("fetched.rcd"))?;
    if let Some((window, stats)) = window.zip(times.first()) {
        let open = |name: &str, source: &[&str], stats| in_window(&window, &path("home"), name, source, stats);
        open("the file", &[&file], Some(*stats))?;
        open("ten times the file", &[&tenfold], Some(*stats * 10))?;
        if has("--billion") {
            repeat(Path::new(&file), 1_000_000_000u64.div_ceil(frames.max(1)), &tenfold)?;
            open("a billion frames", &[&tenfold], None)?;
        }
        fs::write(path("busiest.toml"), BUSIEST_BUS)?;
        let server = Server::start(&["--simulate", &path("busiest.toml")])?;
        open("a capture of the busiest bus", &["--connect", &server.address], None)?;
    }
    Ok(())
}

fn repeat(source: &Path, times: u64, target: &str) -> Result<()> {
    let mut out = File::create(target)?;
    for _ in 0..times {
        io::copy(&mut File::open(source).with_context(|| source.display().to_string())?, &mut out)?;
    }
    Ok(out.sync_all()?)
}

/// Returns the number of frames, and the best time of each verb.
fn command_line(file: &str) -> Result<(u64, [Duration; 3])> {
    let command = |verb: &[&str]| cli(&[verb, &["--format", "json", "--baud", "1.5M", file]].concat());
    let (mut ours, mut peer, mut frames) = ([Duration::MAX; 3], Duration::MAX, 0);
    for _ in 0..ROUNDS {
        let start = Instant::now();
        frames = peer::parse(Path::new(file))?;
        peer = peer.min(start.elapsed());
        for (verb, best) in VERBS.iter().zip(&mut ours) {
            *best = time(command(verb))?.min(*best);
        }
    }
    println!("\n{frames} frames, best of {ROUNDS}\n  profirust {peer:>10.1?}");
    let [stats, ..] = ours;
    for (verb, best) in VERBS.iter().zip(ours) {
        let (to_peer, to_stats, mib) =
            (best.div_duration_f64(peer), best.div_duration_f64(stats), peak_memory(&mut command(verb).spawn()?)?);
        println!(
            "  {:<9} {best:>10.1?}  {to_peer:.2} x profirust  {to_stats:.2} x stats  {mib:.0} MiB",
            verb.first().unwrap_or(&"")
        );
    }
    Ok((frames, ours))
}

fn loopback(file: &str, frames: u64, target: &str) -> Result<()> {
    let mut best = Duration::MAX;
    for _ in 0..3 {
        let server = Server::start(&["--replay", file, "--baud", "1.5M", "--speed", "max"])?;
        best = best.min(time(cli(&["capture", &server.address, "-o", target, "--count", &frames.to_string()]))?);
    }
    let (sent, fetched) = (fs::read(file)?, fs::read(Path::new(target).with_extension("bin"))?);
    // A recording's first time counts for nothing.
    ensure!(records(&sent).skip(1).eq(records(&fetched).skip(1)), "the frames differ");
    let rate = frames as f64 / best.as_secs_f64();
    let sameness = if sent == fetched { "the same bytes" } else { "the same frames" };
    println!(
        "\nServer to disk: {:.1} million frames a second, {:.0} x the busiest bus, {sameness}",
        rate / 1e6,
        rate / BUSIEST_RATE
    );
    Ok(())
}

fn in_window(window: &Path, home: &str, name: &str, source: &[&str], stats: Option<Duration>) -> Result<()> {
    let mut command = Command::new(window);
    command.args(source).args(["--measure", home, FILTER, DATA_FILTER]).stdout(Stdio::piped());
    let mut child = command.spawn()?;
    let (mib, output) = (peak_memory(&mut child)?, child.wait_with_output()?);
    ensure!(output.status.success(), "{command:?} has failed");
    println!("\nThe window on {name}: {mib:.0} MiB");
    for (what, seconds) in str::from_utf8(&output.stdout)?.lines().filter_map(|line| line.split_once('\t')) {
        let time = Duration::try_from_secs_f64(seconds.parse()?)?;
        let ratio = stats
            .filter(|_| what.starts_with("filter"))
            .map(|stats| format!("  {:.2} x stats", time.div_duration_f64(stats)));
        println!("  {what:<52} {time:>10.1?}{}", ratio.unwrap_or_default());
    }
    Ok(())
}
