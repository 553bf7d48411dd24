//! What every import shares, and the files that have no structure of their own.

use std::fs;

use pbscope_decode::analysis::Statistics;
use pbscope_decode::files::Recording;
use pbscope_decode::import::{self, Format, Options, Report, Source};
use pbscope_decode::record::{Flags, Record, RecordSource};
use pbscope_decode::text::Describe;
use pbscope_i18n::{Language, Translator};
use pbscope_sim::{Scenario, Simulation};
use proptest::prelude::*;

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// The demo's first frames, all intact, each with its start in bit times.
pub(crate) fn traffic(frames: usize) -> Vec<(u64, Vec<u8>)> {
    let (mut bus, mut bits) = (Simulation::new(&Scenario::demo().unwrap()), None);
    let mut next = || {
        let record = bus.next_record().unwrap().unwrap();
        (*bits.insert(bits.map_or(0, |bits| bits + record.gap_bits)), record.bytes.to_vec())
    };
    (0..frames).map(|_| next()).collect()
}

pub(crate) fn bytes_of(traffic: &[(u64, Vec<u8>)]) -> Vec<Vec<u8>> {
    traffic.iter().map(|(_, bytes)| bytes.clone()).collect()
}

#[derive(Debug)]
pub(crate) struct Imported {
    pub(crate) frames: Vec<Vec<u8>>,
    pub(crate) times_ns: Vec<Option<u64>>,
    pub(crate) flags: Vec<Flags>,
    pub(crate) statistics: Statistics,
    pub(crate) recording: Recording,
    pub(crate) report: Report,
}

/// A file of this content under a name that says nothing, read back from the `.rcd`; or the message.
pub(crate) fn open_with(content: &[u8], options: &Options) -> Result<Imported, String> {
    let folder = tempfile::tempdir().unwrap();
    let (source, target) = (Source::File(folder.path().join("capture.bin")), folder.path().join("out.rcd"));
    fs::write(folder.path().join("capture.bin"), content).unwrap();
    let worded = |error: import::ImportError| Translator::new(Language::English).say(&error.describe());
    let format = import::recognise(&source).map_err(worded)?.ok_or("a recording")?;
    let (_, report) = import::import(&source, format, options, &target, |_| true).map_err(worded)?.unwrap();
    let recording = Recording::open(&target).unwrap();
    let timebase = recording.description.timebase.clone();
    let (frames, times_ns, flags) = Default::default();
    let mut imported = Imported {
        frames,
        times_ns,
        flags,
        statistics: Statistics::new(timebase.clone()),
        recording: recording.clone(),
        report,
    };
    let notices = recording.for_each_frame(|frame| {
        imported.frames.push(frame.bytes().to_vec());
        imported.times_ns.push(timebase.at(frame.time_bits()).ns());
        imported.flags.push(frame.flags());
        imported.statistics.observe(frame);
    });
    assert!(notices.unwrap().is_empty());
    Ok(imported)
}

pub(crate) fn open(content: impl AsRef<[u8]>) -> Result<Imported, String> {
    open_with(content.as_ref(), &Options::default())
}

#[test]
fn a_serial_dump_gives_frames_and_states_and_no_timing() {
    let sent = bytes_of(&traffic(3000));
    let imported = open([vec![0x42, 0x16], sent.concat()].concat()).unwrap();
    assert_eq!((imported.report.format, &imported.frames[1..]), (Format::SerialDump, &sent[..]));
    let (statistics, slave) = (&imported.statistics, imported.statistics.station(4).unwrap());
    assert_eq!(
        (slave.state.code(), slave.cycle(), slave.reply_time(), statistics.load()),
        ("data_exchange", None, None, None)
    );
    assert!(imported.times_ns.iter().all(Option::is_none) && statistics.station(1).unwrap().rotation().is_none());
}

#[test]
fn records_are_not_taken_for_a_dump_nor_a_dump_for_records() {
    for count in [1, 2, 5, 40, 3000] {
        let (frames, mut records) = (bytes_of(&traffic(count + 7)).split_off(7), Vec::new());
        frames.iter().for_each(|frame| Record::new(300, frame).encode(&mut records));
        assert_eq!(open(records).unwrap_err(), "a recording");
        assert_eq!(open(frames.concat()).unwrap().frames, frames);
    }
}

#[test]
fn a_file_that_is_no_capture_is_told_what_it_seems_to_be() {
    for (content, wanted) in [
        (&b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"[..], "a picture"),
        (b"\x1f\x8b\x08\0\0\0\0\0", "unpack it first"),
        (b"%PDF-1.7\n", "a document"),
        (b"; device\n#Profibus_DP\nModule = \"x\" 0x10, 0x20\n", "a GSD file"),
        (b"Dear all,\nline 26 stopped at 10:15 on 2026-03-01.\n", "no PROFIBUS frame"),
        (&[0xF0, 0x80, 0xFE, 0, 0xF8].repeat(200), "the baud rate or the parity"),
    ] {
        let message = open(content).unwrap_err();
        assert!(message.contains(wanted) && message.contains("pbscope opens"), "{message}");
    }
}

#[test]
fn a_cancelled_import_leaves_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let source = Source::Pasted("10 05 02 49 50 16\n".repeat(10_000).into());
    let imported =
        import::import(&source, Format::HexLog, &Options::default(), &folder.path().join("x.rcd"), |share| share < 0.5);
    assert!(imported.unwrap().is_none() && fs::read_dir(folder.path()).unwrap().count() == 0);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_spoilt_file_of_any_kind_gives_frames_or_a_message(kind in 0usize..8, flips in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..6), cut in any::<prop::sample::Index>(), cuts in any::<bool>()) {
        let mut content = if kind < 7 { crate::logic::small_files().swap_remove(kind).1 } else { crate::exports::small_pcapng() };
        for (at, byte) in flips {
            *at.get_mut(&mut content) = byte;
        }
        content.truncate(if cuts { cut.index(content.len()) } else { content.len() });
        match open(content) {
            Ok(imported) => prop_assert!(imported.times_ns.is_sorted()),
            Err(message) => prop_assert!(message.starts_with("Cannot ") || message == "a recording", "{}", message),
        }
    }
}
