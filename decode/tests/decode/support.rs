use std::io::Write;
use std::sync::Arc;

use pbscope_decode::analysis::Statistics;
use pbscope_decode::protocol::{Decoder, Frame};
use pbscope_decode::record::Record;
use pbscope_decode::store::{Indexer, Progress, Store};
use pbscope_decode::time::{Baud, Timebase};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub(crate) fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

/// Hex bytes as they are; after `=`, the bytes from DA to the end of the data, to be wrapped in SD1 or SD2.
pub(crate) fn bytes(text: &str) -> Vec<u8> {
    let plain =
        text.trim_start_matches('=').split_whitespace().map(|pair| u8::from_str_radix(pair, 16).unwrap()).collect();
    if text.starts_with('=') { wrap(plain) } else { plain }
}

pub(crate) fn wrap(body: Vec<u8>) -> Vec<u8> {
    let sum = body.iter().map(|&byte| u32::from(byte)).sum::<u32>() as u8;
    let length = body.len() as u8;
    [if length == 3 { vec![0x10] } else { vec![0x68, length, length, 0x68] }, body, vec![sum, 0x16]].concat()
}

/// Frames that start 1,000 bit times apart.
pub(crate) fn decode(lines: &[&str]) -> Vec<Frame<'static>> {
    let mut decoder = Decoder::new();
    lines.iter().map(|line| decoder.decode(Record::new(1000, bytes(line).leak()))).collect()
}

/// At 500 kbit/s, where the frames start 2 ms apart.
pub(crate) fn statistics(lines: &[&str]) -> Statistics {
    let mut statistics = Statistics::new(Timebase::new(Baud::new(500_000)));
    decode(lines).iter().for_each(|frame| statistics.observe(frame));
    statistics
}

/// Frames among a few addresses: mostly intact, of every service, with any data.
pub(crate) fn any_frame() -> impl Strategy<Value = Vec<u8>> {
    let address = || prop::sample::select(vec![0u8, 1, 2, 3, 126, 127]);
    let control = prop_oneof![3 => prop::sample::select(vec![0x49u8, 0x5D, 0x7D, 0x6D, 0x46, 0x08, 0x0A, 0, 3, 0x4E]), 1 => any::<u8>()];
    let data = prop::collection::vec(any::<u8>(), 0..20);
    let message = (address(), address(), control, prop::option::of((48u8..64, 48u8..64)), data);
    prop_oneof![
        8 => message.prop_map(|(da, sa, fc, saps, data)| match saps {
            Some((dsap, ssap)) => wrap([vec![da | 0x80, sa | 0x80, fc, dsap, ssap], data].concat()),
            None => wrap([vec![da, sa, fc], data].concat()),
        }),
        1 => prop::collection::vec(any::<u8>(), 3..30).prop_map(wrap),
        2 => (address(), address()).prop_map(|(da, sa)| vec![0xDC, da, sa]),
        1 => Just(vec![0xE5]),
        1 => prop::collection::vec(prop::sample::select(vec![0x68u8, 0x10, 0xA2, 0xDC, 3, 4, 0x16, 0xFF]), 1..12),
    ]
}

/// An indexed store of these records.
pub(crate) fn store_of(records: &[u8]) -> Arc<Store> {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(records).unwrap();
    let store = Arc::new(Store::new(file));
    let mut indexer = Indexer::new(Arc::clone(&store));
    while indexer.advance(|_| {}).unwrap() {}
    store
}

/// Asks a background pass for its result until it has dealt with every frame.
pub(crate) fn finished<T>(store: &Store, result: impl Fn() -> (T, Progress)) -> T {
    for _ in 0..60_000 {
        let (found, progress) = result();
        if progress.frames == store.frames() {
            return found;
        }
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    panic!("the pass never ended");
}
