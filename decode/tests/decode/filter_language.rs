use pbscope_decode::fields::dissect;
use pbscope_decode::files::Description;
use pbscope_decode::filter::{Filter, complete, parse_bytes, parse_time_bits, term_for};
use pbscope_decode::protocol::{ChangeTracker, Decoder};
use pbscope_decode::record::Record;
use pbscope_decode::text::Describe;
use pbscope_decode::time::{Baud, Timebase};
use proptest::prelude::*;

use crate::support::{any_frame, decode, seeded};

/// They start 2 ms apart.
const FRAMES: [&str; 10] = [
    "DC 02 02",
    "=9A 82 6D 3C 3E",
    "=82 9A 08 3E 3C 04 05 00 FF 0B 0D 03 82 3D",
    "=9A 82 5D 3D 3E B8 1E 01 0B 0B 0D 00",
    "E5",
    "=0C 02 49",
    "=1A 02 7D 01 80",
    "=1A 02 7D 01 80",
    "10 02 1A 08 00 16",
    "=1A 02 5D 01 81",
];

fn recording() -> Description {
    let mut description = Description::new(Baud::new(500_000));
    description.names.insert(26, "Pump 1".to_owned());
    description
}

fn matching(text: &str) -> Vec<u64> {
    let (filter, mut changes) =
        (Filter::parse(text, &recording()).unwrap_or_else(|error| panic!("{text}: {error}")), ChangeTracker::default());
    decode(&FRAMES)
        .into_iter()
        .map(|frame| changes.mark(frame))
        .filter(|frame| filter.matches(frame))
        .map(|frame| frame.no().0)
        .collect()
}

#[test]
fn expressions_find_their_frames() {
    let cases: &[(&str, &[u64])] = &[
        ("  ", &[1, 2, 3, 4, 5, 6, 7, 8, 9, 10]),
        ("kind == slave_diag && addr == 26", &[2, 3]),
        ("KIND = Slave_Diag.res", &[3]),
        ("service == set_prm", &[4, 5]),
        ("not error and (dsap == 61 or fc == 0x49)", &[4, 6]),
        ("no == 1 || no == 2 && no == 3", &[1]),
        ("da in {3, 10..19} && time > 1.5ms", &[6]),
        ("time in {4ms..0.006}", &[3, 4]),
        ("time >= 8000bit", &[9, 10]),
        ("delta < 2ms", &[1]),
        ("kind == set_prm && data[0] == 0xB8", &[4]),
        ("data[1] & 0x81 == 0x80", &[7, 8]),
        ("data[0] & 0b100", &[3]),
        ("data[4..5] == 0b:0d", &[3, 4]),
        ("data contains 82:3d || retry", &[3, 8]),
        ("hex == e5 || len > 19", &[3, 5]),
        ("diag.cfg_fault", &[3]),
        ("diag.prm_fault", &[]),
        ("diag.prm_fault == false", &[3]),
        ("prm.watchdog_ms == 0.3s", &[4]),
        ("dx.output[1] == 129", &[10]),
        ("error == checksum && format == sd1", &[9]),
        ("fc.function in {fdl_status sdn_high}", &[6]),
        ("sa == „pump 1“", &[3, 5]),
        ("first_contact == false && no < 4", &[1, 3]),
        ("changed", &[7, 10]),
        ("problem", &[8, 9]),
    ];
    for (text, wanted) in cases {
        assert_eq!(matching(text), *wanted, "{text}");
    }
}

#[test]
fn a_comparison_with_a_missing_field_is_false_even_when_it_is_not_equal() {
    assert_eq!(matching("dsap != 60"), [3, 4]);
    assert_eq!(matching("!(dsap == 60)"), [1, 3, 4, 5, 6, 7, 8, 9, 10]);
    assert_eq!(matching("addr != 26"), [1, 6]);
    assert_eq!(matching("addr not in {26, 12}"), [1]);
    assert_eq!(matching("data[2] != 0"), [4]);
}

#[test]
fn a_mistake_has_its_place_and_the_nearest_name() {
    for (text, place, id, suggestion) in [
        ("dasp == 61", 0..4, "filter-unknown-field", Some("dsap")),
        ("retry || cfg_fault", 9..18, "filter-unknown-field", Some("diag.cfg_fault")),
        ("token", 0..5, "filter-unknown-field", Some("kind == token")),
        ("xylophone", 0..9, "filter-unknown-field", None),
        ("kind == slave_daig", 8..18, "filter-bad-name", Some("slave_diag")),
        ("fc == 7D", 6..8, "filter-bad-number", Some("0x7D")),
        ("sa == \"Pump\"", 6..12, "filter-bad-address", Some("\"Pump 1\"")),
        ("time > soon", 7..11, "filter-bad-time", None),
        ("data contains 823", 14..17, "filter-bad-bytes", None),
        ("da in {9..3}", 7..11, "filter-backwards", None),
        ("da in {3", 8..8, "filter-wants-set", None),
        ("sa contains 3", 3..11, "filter-misfit", None),
        ("kind > token", 5..6, "filter-misfit", None),
        ("(retry || error", 0..1, "filter-unclosed", None),
        ("retry error", 6..11, "filter-wants-operator", None),
        ("retry && ", 8..8, "filter-wants-field", None),
        ("sa ==", 5..5, "filter-wants-value", None),
        (&"(".repeat(10_000), 64..65, "filter-too-deep", None),
        (&"!".repeat(20_000), 0..0, "filter-too-long", None),
    ] {
        let error = Filter::parse(text, &recording()).unwrap_err();
        assert_eq!((error.place(), error.suggestion()), (place, suggestion), "{text}");
        assert!(format!("{:?}", error.describe()).contains(id), "{text}: {error}");
    }
}

#[test]
fn without_a_baud_rate_only_bit_times_compare() {
    assert_eq!(Filter::parse("time > 1s", &Description::default()).unwrap_err().describe().id(), "filter-no-baud");
    let filter = Filter::parse("time == 1000bit", &Description::default()).unwrap();
    assert!(filter.matches(&decode(&FRAMES)[1]));
}

#[test]
fn names_and_values_are_completed() {
    let first_two = |text: &str| {
        let completion = complete(text, text.find('|').unwrap_or(text.len()), &recording());
        (
            completion.place,
            completion.suggestions.into_iter().take(2).map(|found| found.text).collect::<Vec<_>>().join(" "),
        )
    };
    assert_eq!(first_two("retry && diag.c"), (9..15, "diag.cfg_fault diag.channel".to_owned()));
    assert_eq!(first_two("not_rea"), (0..7, "diag.station_not_ready".to_owned()));
    assert_eq!(first_two("kind == sla"), (8..11, "slave_diag slave_diag.req".to_owned()));
    assert_eq!(first_two("fc.status in {rs, r|}"), (18..19, "rr rs".to_owned()));
    assert_eq!(first_two("sa == "), (6..6, "26".to_owned()));
    assert_eq!(first_two("retry").1, "");
}

#[test]
fn bytes_and_times_are_read_as_people_type_them() {
    for text in ["82:3d", "82 3D", "823d", "0x82, 0x3d", " 82-3D "] {
        assert_eq!(parse_bytes(text), Some(vec![0x82, 0x3D]), "{text}");
    }
    let clock = Timebase::new(Baud::new(9600));
    assert_eq!(["1,5", "1500 ms", "14400 bit"].map(|text| parse_time_bits(text, &clock)), [Some(14_400); 3]);
    assert_eq!(["70", "1 s"].map(|text| parse_time_bits(text, &Timebase::default())), [Some(70), None]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_term_for_a_field_finds_the_frame_that_it_came_from(frames in prop::collection::vec(any_frame(), 1..12)) {
        let mut decoder = Decoder::new();
        for bytes in &frames {
            let frame = decoder.decode(Record::new(400, bytes));
            for term in dissect(&frame).iter().map(term_for) {
                prop_assert!(Filter::parse(&term, &recording()).unwrap().matches(&frame), "{term} on {bytes:02X?}");
            }
        }
    }

    #[test]
    fn any_text_parses_or_has_a_mistake_within_it(
        text in "(sa|data|kind|time|in|not| |==|<|&|&&|\\.\\.|[(){}\\[\\],\"“é]|1|99999999999999999999|1e999s|token){0,9}",
        cursor in 0usize..40,
    ) {
        if let Err(error) = Filter::parse(&text, &recording()) {
            prop_assert!(text.get(error.place()).is_some());
        }
        let completion = complete(&text, cursor, &recording());
        prop_assert!(completion.suggestions.is_empty() || cursor > text.len() || text.get(completion.place).is_some());
    }
}

#[test]
fn a_shared_name_is_refused_and_bit_times_follow_a_change_of_rate() {
    let mut recording = recording();
    recording.names.insert(27, "pump 1".to_owned());
    assert_eq!(Filter::parse("addr == 'Pump 1'", &recording).unwrap_err().describe().id(), "filter-shared-name");
    recording.timebase.change(1000, Baud::STANDARD[9]);
    assert!(Filter::parse("time == 5000bit", &recording).unwrap().matches(&decode(&FRAMES)[5]));
}
