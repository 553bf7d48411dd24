//! The fast passes agree with decoding one frame after another.

use std::io::{Cursor, Write};
use std::sync::Arc;

use pbscope_decode::analysis::{Examination, Statistics, Timeline};
use pbscope_decode::files::Description;
use pbscope_decode::filter::{Filter, Matches, Sieve};
use pbscope_decode::protocol::{Decoder, Echoes, Frame, Visitor};
use pbscope_decode::record::{Flags, Record, records};
use pbscope_decode::store::{Indexer, Scan, Store};
use pbscope_decode::time::Baud;
use proptest::prelude::*;

use crate::support::{any_frame, bytes, seeded};

const COMMON: [&str; 10] = [
    "10 02 02 49 4D 16",
    "10 02 02 49 4D 16",
    "10 03 03 49 4F 16",
    "10 03 02 49 4E 16",
    "DC 02 02",
    "E5",
    "=03 02 5D 01 02",
    "=03 02 7D 01 02",
    "=02 03 08 05",
    "10 03 02 7D 82 16",
];
const FILTERS: [&str; 5] = [
    "kind == fdl_status && addr == 2",
    "!(sa == 2) || kind == token",
    "service == data_exchange && da != 3",
    "addr != 2",
    "kind == fdl_status && no > 20 || retry",
];

/// Runs of like frames, with now and then a flag, a long pause or an empty record.
fn any_recording() -> impl Strategy<Value = Vec<u8>> {
    let frame = prop_oneof![9 => prop::sample::select(&COMMON[..]).prop_map(bytes), 1 => any_frame()];
    let gap = prop_oneof![8 => 60..256u64, 2 => 256..70_000u64, 1 => any::<u64>()];
    prop::collection::vec((frame, gap, 1..5, 0..40usize), 0..60).prop_map(|runs| {
        let mut out = Vec::new();
        for (frame, gap, count, oddity) in runs {
            let flags = [Flags::LOST_BEFORE, Flags::LINE_ERROR].get(oddity).copied().unwrap_or_default();
            (0..count).for_each(|_| Record::new(gap, &frame).with_flags(flags).encode(&mut out));
            out.extend(if oddity == 2 { &[0; 3][..] } else { &[] });
        }
        out
    })
}

fn one_by_one(recording: &[u8], mut visit: impl FnMut(Frame<'_>)) -> Decoder {
    let mut decoder = Decoder::new();
    records(recording).filter(|record| !record.bytes.is_empty()).for_each(|record| visit(decoder.decode(record)));
    decoder
}

struct Examiner(Examination);

impl Visitor for Examiner {
    fn frame(&mut self, frame: Frame<'_>) {
        self.0.observe(&frame);
    }

    fn echoes(&mut self, echoes: Echoes) -> bool {
        self.0.observe_echoes(echoes)
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_walk_gives_the_same_frames_and_findings(recording in any_recording(), change_at in 1..20_000u64) {
        let mut description = Description::new(Some(Baud::STANDARD[6]));
        description.timebase.change(change_at, Baud::STANDARD[2]);
        let examination = || Examination::new(description.timebase.clone(), Arc::default());
        let (mut wanted, mut frames, mut walked) = (examination(), Vec::new(), Vec::new());
        let end = one_by_one(&recording, |frame| {
            wanted.observe(&frame);
            frames.push(format!("{frame:?}"));
        });
        Decoder::new().walk(&recording, &mut |frame: Frame<'_>| walked.push(format!("{frame:?}")));
        prop_assert_eq!(walked, frames);
        let (mut decoder, mut examiner) = (Decoder::new(), Examiner(examination()));
        prop_assert_eq!(decoder.walk(&recording, &mut examiner), recording.len());
        prop_assert_eq!((decoder, examiner.0.statistics()), (end, wanted.statistics()));
        prop_assert_eq!(examiner.0.assessment(&description), wanted.assessment(&description));
    }

    #[test]
    fn the_sieve_and_the_tally_count_the_same_matches(recording in any_recording(), expression in prop::sample::select(&FILTERS[..])) {
        let filter = Filter::parse(expression, &Description::default()).unwrap();
        let (mut sieve, mut wanted) = (Sieve::new(filter.clone()), 0);
        one_by_one(&recording, |frame| {
            assert_eq!(sieve.matches(&frame), filter.matches(&frame));
            wanted += u64::from(filter.matches(&frame));
        });
        let file = tempfile::NamedTempFile::new().unwrap();
        let store = Arc::new(Store::new(file.reopen().unwrap()));
        let (mut indexer, mut statistics) = (Indexer::new(Arc::clone(&store)), Statistics::new(Default::default()));
        for piece in recording.chunks(300) {
            file.as_file().write_all(piece).unwrap();
            while indexer.walk(&mut statistics).unwrap() {}
        }
        let matches = Matches::start(&store, filter, || {});
        while matches.count().1.frames < store.frames() {
            std::thread::yield_now();
        }
        prop_assert_eq!(matches.count().0, wanted);
    }
}

#[test]
fn the_timeline_shows_the_load_of_echoes() {
    let mut file = tempfile::tempfile().unwrap();
    // Each poll takes 66 of its 132 bit times, and every fifth is for another address.
    let polls = [0, 0, 0, 0, 3].map(|at| [vec![0, 6, 132], bytes(COMMON[at])].concat());
    file.write_all(&polls.concat().repeat(20_000)).unwrap();
    let store = Arc::new(Store::new(file));
    let mut indexer = Indexer::new(Arc::clone(&store));
    while indexer.advance(|_| {}).unwrap() {}
    for during in [0..=u64::MAX, 1_000_000..=9_000_000] {
        let timeline = Timeline::start(&store, Default::default(), during, || {});
        while timeline.slices(10).1.frames < 100_000 {
            std::thread::yield_now();
        }
        let (slices, _) = timeline.slices(10);
        assert!(slices.len() > 5 && slices.iter().all(|slice| (slice.load - 0.5).abs() < 0.001), "{slices:?}");
    }
}

#[test]
fn a_scan_carries_records_and_echoes_across_its_batches_and_names_the_flaws() {
    let mut recording = Vec::new();
    for at in 0..200_000 {
        Record::new(104, &bytes(COMMON[if at % 70_000 == 0 { 6 } else { 0 }])).encode(&mut recording);
    }
    recording.extend([0, 0, 0, 0, 6]);
    let (mut wanted, mut scanned) = (Statistics::new(Default::default()), Statistics::new(Default::default()));
    one_by_one(&recording, |frame| wanted.observe(&frame));
    let mut scan = Scan::start(Cursor::new(recording.clone())).unwrap();
    while scan.advance(&mut scanned).unwrap() {}
    assert_eq!((scan.frames(), scanned), (200_000, wanted));
    let end = recording.len() as u64;
    assert_eq!((scan.flaws().empty_records.unwrap().1.0, scan.flaws().cut_short.unwrap().0), (end - 5, end - 2));
}
