//! Any bytes as an `.rcd`. One that opens is saved, and opens again.
#![no_main]

use pbscope_decode::files::Recording;
use pbscope_decode::text::Describe;
use pbscope_fuzz::{RECORDING, analyse, file, say};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    file("fuzz.bin", &[]);
    let path = file("fuzz.rcd", input);
    match Recording::open(&path) {
        Ok(mut recording) => {
            analyse(&RECORDING[..600], &recording.description, Default::default());
            recording.save_description(Some(0)).expect("it is saved");
            Recording::open(&path).expect("it opens again");
            let _ = std::fs::remove_file(path.with_extension("rcd.1.bak"));
        }
        Err(error) => say(&error.describe()),
    }
});
