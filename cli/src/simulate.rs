//! The verb `simulate`.

use pbscope_decode::files::{FileError, RecordingWriter, recording_paths};
use pbscope_decode::record::RecordSource;
use pbscope_decode::text::Text;
use pbscope_sim::Simulation;

use crate::arguments::Simulate;
use crate::console::{Console, Outcome, Stop};
use crate::input;

const FRAMES_BETWEEN_PROGRESS: u64 = 16_384;

pub(crate) fn run(options: &Simulate, console: &Console) -> Outcome {
    let mut scenario = input::open_scenario(&options.scenario, options.baud)?;
    if let Some(seed) = options.seed {
        scenario = scenario.with_seed(seed);
    }
    let frames = options.length.frames.unwrap_or(u64::MAX);
    let end_ns = options.length.duration.map(|time| u64::try_from(time.as_nanos()).unwrap_or(u64::MAX));
    let end_bits = end_ns.map_or(u64::MAX, |ns| scenario.baud().to_bits(ns));
    let (mut bus, mut clock_bits) = (Simulation::new(&scenario), 0u64);
    let mut writer = RecordingWriter::staged(&options.output, scenario.description())?;
    while writer.frames() < frames && !console.is_interrupted() {
        let Some(record) = bus.next_record().map_err(FileError::reading(&options.scenario))? else {
            console.notice(Text::new("cli-bus-silent"));
            break;
        };
        clock_bits = clock_bits.saturating_add(record.gap_bits);
        if clock_bits >= end_bits {
            break;
        }
        writer.push(&record)?;
        if writer.frames().is_multiple_of(FRAMES_BETWEEN_PROGRESS) {
            let share = (writer.frames() as f64 / frames as f64).max(clock_bits as f64 / end_bits as f64);
            console.progress(writer.frames(), Some(share));
        }
    }
    console.end_progress();
    let (rcd_path, data_path) = recording_paths(&options.output);
    if console.is_interrupted() && data_path.exists() {
        return Err(Stop::Failed(Text::new("cli-interrupted-kept").with("path", &*rcd_path)));
    }
    let count = writer.frames();
    console.say(&Text::new("cli-written").with("count", count).with("path", writer.finish()?.path()));
    Ok(())
}
