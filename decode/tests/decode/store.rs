use std::fs::{self, File, OpenOptions};
use std::io::{Read, Write};
use std::sync::Arc;
use std::time::Duration;

use pbscope_decode::analysis::{Indexing, Phase};
use pbscope_decode::protocol::FrameNo;
use pbscope_decode::record::{Record, RecordSource};
use pbscope_decode::store::{ByteOffset, Indexer, RecordReader, Store};
use pbscope_decode::time::Timebase;
use proptest::prelude::*;

use crate::support::{bytes, seeded};

/// Requests and acknowledges in turn, 100 bit times apart; the address goes round with the pair's number.
fn exchanges(pairs: u64) -> Vec<u8> {
    let mut out = Vec::new();
    for pair in 0..pairs {
        Record::new(100, &bytes(&format!("={:02X} 00 7D 01", 1 + pair % 100))).encode(&mut out);
        Record::new(100, &[0xE5]).encode(&mut out);
    }
    out
}

#[test]
fn every_frame_reads_back_with_its_context_across_pages() {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(&exchanges(40_000)).unwrap();
    let store = Arc::new(Store::new(file));
    let mut indexer = Indexer::new(Arc::clone(&store));
    assert!(indexer.advance(|_| {}).unwrap());
    assert!((1..80_000).contains(&store.frames()), "the first rows are there before the rest");
    while indexer.advance(|_| {}).unwrap() {}

    let all = store.read(FrameNo(1)..FrameNo(u64::MAX)).unwrap();
    assert_eq!(all.len(), 80_000);
    for (at, stored) in (0u64..).zip(&all).filter(|(at, _)| at % 2 == 1) {
        let frame = stored.frame();
        assert_eq!((frame.no().0, frame.time_bits(), frame.sa()), (at + 1, at * 100, Some((1 + at / 2 % 100) as u8)));
    }
    assert_eq!(store.read(FrameNo(50_000)..FrameNo(50_003)).unwrap(), all[49_999..50_002]);
    assert_eq!((store.frame(FrameNo(0)).unwrap(), store.frame(FrameNo(80_001)).unwrap()), (None, None));
}

#[test]
fn the_background_pass_follows_a_file_that_grows_in_mid_record() {
    let folder = tempfile::tempdir().unwrap();
    let (path, content) = (folder.path().join("live.bin"), exchanges(10));
    fs::write(&path, &content[..20]).unwrap();
    let (wake, woken) = std::sync::mpsc::channel();
    let store = Store::new(File::open(&path).unwrap());
    let indexing = Indexing::start(store, Timebase::default(), move || _ = wake.send(())).unwrap();
    let wait_for = |frames: u64| {
        while !matches!(indexing.snapshot().phase, Phase::Done(_)) || indexing.snapshot().statistics.frames() != frames
        {
            woken.recv_timeout(Duration::from_secs(60)).unwrap();
        }
        indexing.store().read(FrameNo(1)..FrameNo(99)).unwrap().len()
    };
    assert_eq!(wait_for(2), 2);
    OpenOptions::new().append(true).open(&path).unwrap().write_all(&content[20..]).unwrap();
    indexing.file_grew();
    assert_eq!(wait_for(20), 20);
}

#[test]
fn a_file_that_shrinks_gives_an_error() {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(&exchanges(10)).unwrap();
    let store = Arc::new(Store::new(file.try_clone().unwrap()));
    Indexer::new(Arc::clone(&store)).advance(|_| {}).unwrap();
    file.set_len(5).unwrap();
    assert!(store.frame(FrameNo(1)).is_err());
}

#[test]
fn zeros_and_a_cut_record_are_reported_with_their_place() {
    let content = [exchanges(1), vec![0; 6], exchanges(1), bytes("00 06 21 10")].concat();
    let (mut reader, mut frames) = (RecordReader::new(&content[..]), 0);
    while reader.read_chunk(|_| frames += 1).unwrap().is_some() {}
    let flaws = reader.flaws();
    assert_eq!((frames, flaws.empty_records, flaws.cut_short), (4, Some((2, ByteOffset(17))), Some(ByteOffset(40))));
}

struct Dribble<'a>(&'a [u8], usize);

impl Read for Dribble<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.by_ref().take(self.1 as u64).read(buffer)
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_bytes_give_the_same_records_however_they_arrive(content in prop::collection::vec(0u8..12, 0..600), size in 1usize..40) {
        let (mut whole, mut at_once) = (RecordReader::new(&content[..]), Vec::new());
        while whole.read_chunk(|record| at_once.push((record.gap_bits, record.bytes.to_vec()))).unwrap().is_some() {}
        let (mut pieces, mut one_by_one) = (RecordReader::new(Dribble(&content, size)), Vec::new());
        while let Some(record) = pieces.next_record().unwrap() {
            one_by_one.push((record.gap_bits, record.bytes.to_vec()));
        }
        prop_assert_eq!((at_once, whole.flaws()), (one_by_one, pieces.flaws()));
    }
}
