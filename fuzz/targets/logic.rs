//! Any bytes as a file to import: from a logic analyzer, a pcap file, a dump or a log.
#![no_main]

use pbscope_decode::import::Source;
use pbscope_fuzz::{file, import};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    import(&Source::File(file("capture", input)));
});
