use pbscope_decode::fields::{Tone, tone};
use pbscope_decode::protocol::{Decoder, Foreign, Frame, FrameNo};
use pbscope_decode::record::{Flags, Record};

use proptest::prelude::*;

use crate::support::{any_frame, bytes, decode, seeded, wrap};

fn kinds(lines: &[&str]) -> Vec<String> {
    decode(lines).iter().map(|frame| frame.kind().to_string()).collect()
}

fn retries(lines: &[&str]) -> Vec<u64> {
    decode(lines).iter().filter(|frame| frame.is_retry()).map(|frame| frame.no().0).collect()
}

#[test]
fn the_sap_names_the_service_in_both_directions() {
    for (sap, service) in [
        (53, "set_ext_prm"),
        (54, "master_master"),
        (55, "set_slave_add"),
        (56, "rd_inp"),
        (57, "rd_outp"),
        (59, "get_cfg"),
        (60, "slave_diag"),
        (61, "set_prm"),
        (62, "chk_cfg"),
        (20, "other"),
    ] {
        let (request, response) = (format!("=88 82 6D {sap:02X} 3E"), format!("=82 88 08 3E {sap:02X} 00"));
        assert_eq!(kinds(&[&request, &response]), [format!("{service}.req"), format!("{service}.res")]);
        assert_eq!(kinds(&[&response]), [format!("{service}.res")], "without its request");
    }
}

#[test]
fn a_reply_without_saps_takes_the_service_of_its_request() {
    assert_eq!(kinds(&["=08 02 49", "=02 08 00"])[1], "fdl_status.res");
    assert_eq!(kinds(&["=08 02 7D", "=02 08 0A"]), ["data_exchange.req", "data_exchange.res"]);
    assert_eq!(kinds(&["=88 82 6D 3C 3E", "=02 08 09"])[1], "slave_diag.res");
    assert_eq!(kinds(&["=08 02 4E", "=02 08 08 00 00 00 00"])[1], "ident.res");
    assert_eq!(kinds(&["=08 02 7D", "=02 08 01", "=02 08 02", "=02 08 03"])[1..], ["refusal"; 3]);
}

#[test]
fn a_reply_is_paired_only_with_a_request_to_its_sender() {
    let frames = decode(&["=08 02 7D", "=02 08 08 01", "=09 02 7D", "=02 08 08 01", "=08 02 47", "=7F 08 08 01"]);
    let requests: Vec<_> = frames.iter().map(|frame| frame.request()).collect();
    assert_eq!(requests, [None, Some(FrameNo(1)), None, None, None, Some(FrameNo(5))]);
    assert_eq!(frames[1].reply_bits(), Some(1000 - 66));
}

#[test]
fn an_acknowledge_belongs_to_the_target_of_the_request() {
    let acknowledge = |lines: &[&str]| decode(lines).last().unwrap().addresses();
    assert_eq!(acknowledge(&["=08 02 7D 01", "E5"]), Some((8, 2)));
    assert_eq!(acknowledge(&["=08 02 7D 01", "FF", "E5"]), Some((8, 2)), "a glitch is no request");
    assert_eq!(acknowledge(&["=08 02 7D 01", "10 09 02 7D 00 16", "E5"]), None, "the damaged frame may be one");
    assert_eq!(acknowledge(&["=08 02 7D 01", "E5", "E5"]), None);
    assert_eq!(acknowledge(&["=08 02 7D 01", "DC 02 02", "E5"]), None);
    assert_eq!(acknowledge(&["=FF 82 46 3A 3E 00 00", "E5"]), None);
}

#[test]
fn a_retry_repeats_the_frame_count_bit() {
    assert_eq!(retries(&["=08 02 7D", "=08 02 7D", "=08 02 7D", "E5", "=08 02 5D"]), [2, 3]);
    assert_eq!(retries(&["=08 02 7D", "10 02 08 08 00 16", "=08 02 7D"]), [3], "after a damaged reply");
    assert_eq!(retries(&["=08 02 7D", "E5", "=08 02 7D"]), [3], "the master may have misheard the reply");
    assert_eq!(retries(&["=08 02 7D", "DC 02 02", "=08 02 7D"]), [3], "in the next turn");
}

#[test]
fn a_retry_of_a_damaged_request_is_known_by_its_likeness() {
    assert_eq!(retries(&["10 08 02 7D 87 17", "=08 02 7D"]), [2]);
    assert_eq!(retries(&["10 09 02 7D 88 17", "=08 02 7D"]), [0; 0], "that one was for another slave");
}

#[test]
fn polling_a_silent_station_is_not_a_retry() {
    assert_eq!(retries(&["=88 82 6D 3C 3E", "=88 82 6D 3C 3E", "=08 02 49", "=08 02 49", "=08 02 5D"]), [0; 0]);
}

#[test]
fn a_cycle_that_noise_hid_does_not_make_the_next_one_a_retry() {
    assert_eq!(retries(&["=08 02 7D", "E5", "DC 02 02", "00 00 00 00 00 00", "00", "DC 02 02", "=08 02 7D"]), [0; 0]);
    assert_eq!(retries(&["=08 02 7D", "E5", "00 00 00 00 00 00", "=02 08 08 01", "=08 02 7D"]), [0; 0]);
}

#[test]
fn siemens_traffic_is_valid_but_not_dp() {
    let read = "=02 00 6C 32 01 00 00 00 00 00 0E 00 00 04 01";
    let frames = decode(&["=FF 82 44 3F 3E 01 02", read, "E5", "=02 00 5C", "=00 02 08 32 03 00 00 00 00 00 02 00 05"]);
    let foreign: Vec<_> = frames.iter().map(|frame| frame.foreign()).collect();
    assert_eq!(
        foreign,
        [Some(Foreign::BusParameters), Some(Foreign::S7), None, Some(Foreign::Unknown), Some(Foreign::S7)]
    );
}

#[test]
fn process_data_may_start_with_32() {
    assert_eq!(kinds(&["=08 02 7C 31", "E5", "=08 02 5C 32"])[2], "data_exchange.req", "with low priority too");
    let s7_like = "=08 02 5D 32 01 00 00 00 00 00 0E 00 00";
    assert_eq!(
        kinds(&["=08 02 7D 32 00", "=02 08 08 32 03", s7_like]),
        ["data_exchange.req", "data_exchange.res", "data_exchange.req"]
    );
}

#[test]
fn what_real_buses_do_raises_no_alarm() {
    let normal = [
        "=02 02 49",
        "=09 02 49",
        "=FF 82 44 3F 3E 01 02",
        "=FF 82 46 3A 3E 02 00",
        "=88 82 6D 3C 3E",
        "=82 88 08 3E 3C 06 05 00 FF 47 11",
        "=88 82 5D 3D 3E F8 01 01 0B 47 11 00",
        "E5",
        "=88 82 7D 3C 3E",
        "=82 88 08 3E 3C 02 0E 00 02 47 11 03 01 02",
        "=08 02 5D",
        "68 03 03 68 02 08 08 12 16",
    ];
    for frame in decode(&normal) {
        assert!(tone(&frame) < Tone::Warning, "frame {}", frame.no());
    }
    let rejected = decode(&["=88 82 7D 3E 3E 10", "E5", "=88 82 5D 3C 3E", "=82 88 08 3E 3C 06 05 00 FF 47 11"]);
    assert_eq!(tone(&rejected[3]), Tone::Error);
}

#[test]
fn capture_flags_damage_a_frame_and_break_the_pairing() {
    let (mut decoder, request) = (Decoder::new(), bytes("=08 02 7D"));
    let flagged = decoder.decode(Record::new(5, &[0xDC, 2, 2]).with_flags(Flags::LINE_ERROR));
    assert_eq!((flagged.damage().unwrap().reason().code(), flagged.time_bits()), ("parity", 0));
    decoder.decode(Record::new(70, &request));
    assert_eq!(decoder.decode(Record::new(77, &[0xE5]).with_flags(Flags::LOST_BEFORE)).request(), None);
}

#[test]
fn a_second_first_contact_without_a_reply_between_is_marked() {
    let contact = "=88 82 6D 3C 3E";
    let frames = decode(&[contact, "DC 02 02", contact, "=02 08 03", contact]);
    assert_eq!(
        frames.iter().map(|frame| frame.is_still_silent()).collect::<Vec<_>>(),
        [false, false, true, false, false]
    );
}

#[test]
fn a_slave_that_its_master_has_released_does_not_drop_out() {
    let (contact, release) = ("=88 82 6D 3C 3E", "=88 82 5D 3D 3E F8 01 01 0B 47 11 00");
    assert!(decode(&["=08 02 7D", "E5", "10 08 02 5D 67 17", contact])[3].shows_drop_out());
    assert!(!decode(&["=08 02 7D", "E5", "FC", contact])[3].shows_drop_out());
    assert!(!decode(&["=08 02 7D", "E5", release, "E5", "FC", contact])[5].shows_drop_out());
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_shortcuts_for_common_frames_decode_alike(frames in prop::collection::vec((any_frame(), 0u8..9, any::<u8>()), 1..60)) {
        let (mut plain, mut quick, mut walker) = (Decoder::new(), Decoder::new(), Decoder::new());
        for (mut bytes, variation, noise) in frames {
            match (variation, bytes.len()) {
                (0, size) => bytes[usize::from(noise) % size] ^= 1 << (noise % 8),
                (1 | 2, _) => bytes = wrap(vec![noise, 2, 0x49]),
                _ => {}
            }
            let record = Record::new(100, &bytes).with_flags(if variation == 3 { Flags::LINE_ERROR } else { Flags::NONE });
            let (wanted, mut encoded, mut walked) = (format!("{:?}", plain.decode(record)), Vec::new(), Vec::new());
            prop_assert_eq!(&quick.decode_with(record, |frame| format!("{frame:?}")), &wanted);
            record.encode(&mut encoded);
            walker.walk(&encoded, &mut |frame: Frame<'_>| walked.push(format!("{frame:?}")));
            prop_assert_eq!(walked, [wanted]);
        }
    }
}
