//! Exports, and pcap as other programs write it.

use std::fs;
use std::sync::Arc;

use pbscope_decode::files::{Description, RecordingWriter, parse_time};
use pbscope_decode::filter::Filter;
use pbscope_decode::protocol::FrameNo;
use pbscope_decode::record::{Flags, Record};
use pbscope_decode::store::{Indexer, Store};
use pbscope_decode::time::{Baud, Clock, Timebase};
use pbscope_export::{Export, Format};
use pbscope_i18n::{Language, Translator};

use crate::importing::open;

const FRAMES: [(Flags, &[u8]); 4] = [
    (Flags::NONE, &[0x10, 5, 2, 0x49, 0x50, 0x16]),
    (Flags::LINE_ERROR, &[0xE5]),
    (Flags::LOST_BEFORE, &[0xDC, 2, 2]),
    (Flags::TRIGGER, &[0x10, 5, 2, 0x49, 0x51, 0x16]),
];

/// Four frames, 960 bit times apart, of which the last is at twice the rate.
fn described() -> Description {
    let mut description = Description::new(Baud::new(9600));
    description.timebase.change(1920 + 33, Baud::new(19_200).unwrap());
    description.start = parse_time("2026-03-01T08:00:00Z");
    description.names.insert(5, "=1+1; \"Čerpadlo\"".to_owned());
    description.bookmarks.insert(FrameNo(3), "@here".to_owned());
    description
}

fn exported(description: Description, filter: &str, format: Format, language: Language) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let mut writer = RecordingWriter::staged(&folder.path().join("in.rcd"), description).unwrap();
    FRAMES.iter().for_each(|(flags, bytes)| writer.push(&Record::new(960, bytes).with_flags(*flags)).unwrap());
    let recording = writer.finish().unwrap();
    let store = Arc::new(Store::new(recording.open_data().unwrap()));
    assert!(Indexer::new(Arc::clone(&store)).advance(|_| {}).unwrap());
    let (filter, words, path) =
        (Filter::parse(filter, &recording.description).unwrap(), Translator::new(language), folder.path().join("out"));
    let export = Export::new(&recording, &store, &filter, &words);
    assert!(
        export.write(&path, format, |_| false).unwrap().is_none() && fs::read_dir(folder.path()).unwrap().count() == 2
    );
    fs::read(export.write(&path, format, |_| true).unwrap().unwrap().0).unwrap()
}

pub(crate) fn small_pcapng() -> Vec<u8> {
    exported(described(), "", Format::Pcapng, Language::English)
}

#[test]
fn pcapng_keeps_times_rates_flags_and_bookmarks() {
    let (imported, original) = (open(small_pcapng()).unwrap(), described());
    assert_eq!(
        (imported.frames, imported.flags),
        (FRAMES.map(|frame| frame.1.to_vec()).into(), FRAMES.map(|frame| frame.0).into())
    );
    assert_eq!(imported.times_ns, [0, 100_000_000, 200_000_000, 251_718_750].map(Some));
    let description = imported.recording.description;
    assert_eq!(
        (description.timebase, description.start, description.bookmarks),
        (original.timebase, original.start, original.bookmarks)
    );

    let mut untimed = Description::default();
    untimed.timebase = Timebase::counting(Clock::Absent, None);
    assert_eq!(open(exported(untimed, "", Format::Pcapng, Language::English)).unwrap().times_ns, [None; 4]);
}

#[test]
fn csv_opens_in_a_spreadsheet_of_each_language_and_no_name_is_a_formula() {
    let csv = |language| String::from_utf8(exported(described(), "no in {1, 3}", Format::Csv, language)).unwrap();
    let (english, czech) = (csv(Language::English), csv(Language::Czech));
    assert!(english.starts_with("\u{feff}no,time_ns,") && english.lines().count() == 3, "{english}");
    assert!(
        english.contains(",0.0000000,,\"'=1+1; \"\"Čerpadlo\"\"\",") && english.ends_with(",'@here\r\n"),
        "{english}"
    );
    assert!(czech.contains("\r\n3;200000000;1920;DC 02 02;token;2;2;") && czech.contains(";0,2000000;"), "{czech}");
}

#[test]
fn our_csv_and_json_lines_open_again() {
    for (format, language) in
        [(Format::Csv, Language::English), (Format::Csv, Language::Czech), (Format::JsonLines, Language::English)]
    {
        let imported = open(exported(described(), "", format, language)).unwrap();
        assert_eq!(
            (imported.frames, imported.times_ns[3]),
            (FRAMES.map(|frame| frame.1.to_vec()).into(), Some(251_718_750)),
            "{format:?}"
        );
    }
}

#[test]
fn classic_pcap_is_read_in_either_byte_order_and_as_far_as_it_goes() {
    let pcap = |word: fn(u32) -> [u8; 4], magic, link, half_second| {
        let version = if word(1)[0] == 1 { 0x0004_0002 } else { 0x0002_0004 };
        let packet = |fraction| [[1_772_352_000, fraction, 3, 3].map(word).concat(), vec![0xDC, 2, 2]].concat();
        [[magic, version, 0, 0, 256, link].map(word).concat(), packet(0), packet(half_second)].concat()
    };
    for file in
        [pcap(u32::to_le_bytes, 0xA1B2_C3D4, 257, 500_000), pcap(u32::to_be_bytes, 0xA1B2_3C4D, 147, 500_000_000)]
    {
        let imported = open(&file).unwrap();
        assert_eq!(
            (imported.times_ns, imported.recording.description.start),
            (vec![Some(0), Some(500_000_000)], described().start)
        );
        assert_eq!((imported.recording.description.timebase.baud(), imported.statistics.load()), (None, None));
        let cut = open(&file[..file.len() - 1]).unwrap();
        assert_eq!((cut.frames.len(), cut.report.notices[0].id()), (1, "import-pcap-damaged"));
    }
    assert!(open(pcap(u32::to_le_bytes, 0xA1B2_C3D4, 1, 0)).unwrap_err().contains("link type 1 (ETHERNET)"));
}
