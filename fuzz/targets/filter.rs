//! Any text as a filter expression, and as one to complete.
#![no_main]

use pbscope_decode::files::Description;
use pbscope_decode::filter::{Filter, Sieve, complete};
use pbscope_decode::protocol::{Decoder, Frame};
use pbscope_decode::text::Describe;
use pbscope_decode::time::Baud;
use pbscope_fuzz::{RECORDING, say};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (text, description) = (String::from_utf8_lossy(input), Description::new(Baud::new(187_500)));
    complete(&text, input.len() / 2, &description);
    match Filter::parse(&text, &description) {
        Ok(filter) => {
            let mut sieve = Sieve::new(filter.clone());
            let mut agree = |frame: Frame<'_>| assert_eq!(sieve.matches(&frame), filter.matches(&frame));
            Decoder::new().walk(&RECORDING[..800], &mut agree);
        }
        Err(error) => say(&error.describe()),
    }
});
