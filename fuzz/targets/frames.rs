//! Intact frames with any content, through every decoder and rule.
#![no_main]

use pbscope_decode::files::Description;
use pbscope_decode::time::Baud;
use pbscope_fuzz::{analyse, with_envelopes};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    analyse(&with_envelopes(input), &Description::new(Baud::new(1_500_000)), Default::default());
});
