//! Any text as a pasted hex log.
#![no_main]

use pbscope_decode::import::Source;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    pbscope_fuzz::import(&Source::Pasted(String::from_utf8_lossy(input).into()));
});
