//! Any text as a scenario. One that is sound is run, saved, and read again.
#![no_main]

use pbscope_decode::text::Describe;
use pbscope_fuzz::{file, say};
use pbscope_sim::{Scenario, Simulation, Source};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let path = file("fuzz.toml", &[]);
    match Scenario::parse(&String::from_utf8_lossy(input), &path) {
        Ok(scenario) => {
            scenario.forecast();
            let mut bus = Simulation::new(&scenario);
            (0..400).map_while(|_| bus.next_record_before(bus.now_bits() + 100_000).map(drop)).count();
            bus.status();
            Source::default().save(&scenario, &path).expect("it is saved");
            Scenario::open(&path).expect("it opens again");
        }
        Err(error) => say(&error.describe()),
    }
});
