//! The verb `scan`: reads every device of a bus once, without the service.

use std::fmt::Write as _;
use std::io::{self, IsTerminal, Write as _};
use std::sync::Arc;
use std::time::Duration;

use pbscope_decode::record::RecordSource;
use pbscope_decode::text::Text;
use pbscope_i18n::Translator;
use serde_json::{Value, json};

use super::journal::Journal;
use super::line::{Line, Standing};
use super::model::Device;
use super::simulation::{Controls, SimulatedBus};
use crate::config::{Bus, Config, Source};

/// For a master that is never let into the ring.
const PATIENCE: Duration = Duration::from_secs(180);

/// Shows the progress on a terminal, and lets the master leave once it is done. Returns whether it has left.
fn is_over(line: &Line, waited: Duration, words: &Translator, shown: &mut String) -> bool {
    let mut state = line.state();
    state.is_leaving = state.scan.as_ref().is_some_and(|scan| scan.is_done());
    let (standing, scan, has_left) = (state.standing.clone(), state.scan.clone(), state.has_left);
    drop(state);
    let progress = scan.filter(|_| standing == Standing::InRing).map_or(standing.describe(), |scan| scan.describe());
    if io::stderr().is_terminal() && std::mem::replace(shown, words.say(&progress)) != *shown {
        let _ = write!(io::stderr(), "\r\x1b[K{shown}");
    }
    has_left || standing.is_fault() || standing != Standing::InRing && waited > PATIENCE
}

fn read_bus(config: &Config, bus: &Bus, range: (u8, u8), words: &'static Translator) -> Result<Vec<Device>, Text> {
    let Some(mut setup) = bus.master.clone() else { return Ok(Vec::new()) };
    (setup.scan, setup.refresh) = (Some(range), Duration::from_secs(u32::MAX.into()));
    let (line, mut shown) =
        (Line::new(&bus.name, setup, Arc::clone(&config.descriptions), Arc::new(Journal::new(words))), String::new());
    match (&line.setup.port, &bus.source) {
        (Some(port), _) => std::thread::scope(|scope| {
            let (start, ending) = (std::time::Instant::now(), tokio_util::sync::CancellationToken::new());
            let (line, is_ended) = (&line, ending.clone());
            scope.spawn(move || super::port::run(line, port, || is_ended.is_cancelled()));
            while !is_over(line, start.elapsed(), words, &mut shown) {
                std::thread::sleep(Duration::from_millis(100));
            }
            ending.cancel();
        }),
        (None, Some(Source::Simulated(scenario, _))) => {
            let mut simulated = SimulatedBus::new(Arc::clone(&line), Controls::new((**scenario).clone()));
            while !is_over(&line, simulated.time(), words, &mut shown)
                && (0..100).all(|_| matches!(simulated.next_record(), Ok(Some(_))))
            {}
        }
        (None, _) => {}
    }
    let _ = write!(io::stderr(), "{}", if shown.is_empty() { "" } else { "\r\x1b[K" });
    let state = line.state();
    match state.scan.as_ref().is_some_and(|scan| scan.is_done()) {
        true => Ok(state.devices.values().cloned().collect()),
        false => Err(crate::log::about(&bus.name, state.standing.describe())),
    }
}

fn to_text(bus: &str, device: &Device, words: &Translator) -> String {
    let mut text = format!("{bus}/{} {}\n", device.address, device.names().join("  ").trim());
    device.problem.iter().for_each(|problem| _ = writeln!(text, "  {}", words.say(problem)));
    for block in &device.blocks {
        let _ = writeln!(text, "  {}: {}", block.name, words.say(&block.label()));
        for entry in block.entries() {
            let values = entry
                .data()
                .into_iter()
                .flat_map(|data| entry.parameter.elements.iter().map(move |element| (element, element.of(data))));
            let shown = values.map(|(element, bytes)| {
                let note = element
                    .meaning(bytes)
                    .map_or(block.unit_of(element), |meaning| format!("({})", words.value(&meaning)));
                format!("{} {note}", element.text(bytes)).trim_end().to_owned()
            });
            let shown: Vec<_> = shown.chain(entry.problem().map(|problem| words.say(&problem))).collect();
            let _ = writeln!(text, "{}", format!("    {:<26}{}", entry.parameter.name, shown.join(", ")).trim_end());
        }
    }
    text
}

/// `only` names one bus. Without it, each bus that has a master is read.
pub(crate) fn run(
    config: &Config,
    only: Option<&str>,
    range: (u8, u8),
    as_json: bool,
    words: &'static Translator,
) -> Result<String, Text> {
    let buses: Vec<_> =
        config.buses.iter().filter(|bus| bus.master.is_some() && only.is_none_or(|name| *bus.name == *name)).collect();
    let mut found = Vec::new();
    for bus in Some(buses).filter(|buses| !buses.is_empty()).ok_or(Text::new("master-none"))? {
        found.extend(read_bus(config, bus, range, words)?.into_iter().map(|device| (&*bus.name, device)));
    }
    let listed = |has_blocks: bool| {
        let chosen = found.iter().filter(|(_, device)| device.blocks.is_empty() != has_blocks);
        chosen.map(|(bus, device)| super::json::device(bus, device, true, words)).collect::<Value>()
    };
    Ok(match as_json {
        true => format!("{:#}\n", json!({ "devices": listed(true), "others": listed(false) })),
        false if found.is_empty() => words.get("page-no-devices") + "\n",
        false => found.iter().map(|(bus, device)| to_text(bus, device, words)).collect(),
    })
}
