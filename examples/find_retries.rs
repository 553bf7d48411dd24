//! Lists a recording's retries, then each station's state.
//!
//! `cargo run -p pbscope-examples --example find_retries -- examples/recordings/loose-plug.rcd`

use std::path::PathBuf;

use anyhow::Context;
use pbscope_decode::analysis::Statistics;
use pbscope_decode::files::Recording;

fn main() -> anyhow::Result<()> {
    let path: PathBuf = std::env::args_os().nth(1).context("name an .rcd or .bin file")?.into();
    let recording = Recording::open(&path)?;
    let mut statistics = Statistics::new(recording.description.timebase.clone());
    recording.for_each_frame(|frame| {
        statistics.observe(frame);
        if let Some((master, slave)) = frame.addresses().filter(|_| frame.is_retry()) {
            println!("frame {}: master {master} repeats {} to {slave}", frame.no(), frame.kind());
        }
    })?;
    for station in statistics.stations() {
        println!(
            "{} {}: {}, lost {} times",
            station.role.code(),
            station.address,
            station.state.code(),
            station.counters.lost
        );
    }
    Ok(())
}
