use pbscope_decode::protocol::fdl::{Control, Function, Message, Status, Telegram};
use pbscope_decode::record::{Flags, Record};
use proptest::prelude::*;

use crate::support::{bytes, seeded};

fn header(text: &str) -> (u8, u8, u8, Option<u8>, Option<u8>, Vec<u8>) {
    let frame = bytes(text);
    let Ok(Telegram::Message(m)) = Telegram::parse(&frame) else { panic!("{text} is no message") };
    (m.sa, m.da, m.control.0, m.ssap, m.dsap, m.data.to_vec())
}

#[test]
fn all_five_formats_parse() {
    assert_eq!(header("10 22 02 49 6D 16"), (2, 34, 0x49, None, None, vec![]));
    assert_eq!(header("68 05 05 68 88 82 6D 3C 3E F1 16"), (2, 8, 0x6D, Some(62), Some(60), vec![]));
    assert_eq!(
        header("A2 82 88 08 3E 3C 00 04 00 FF 00 00 8F 16"),
        (8, 2, 8, Some(60), Some(62), vec![0, 4, 0, 0xFF, 0, 0])
    );
    assert_eq!(Telegram::parse(&[0xDC, 3, 2]), Ok(Telegram::Token { da: 3, sa: 2 }));
    assert_eq!(Telegram::parse(&[0xE5]), Ok(Telegram::Ack));
}

#[test]
fn sd2_without_data_is_intact() {
    assert_eq!(header("68 03 03 68 01 07 08 10 16"), (7, 1, 8, None, None, vec![]));
}

#[test]
fn extensions_hold_segments_and_saps_on_either_side() {
    assert_eq!(header("=88 82 6D C5 3C C7 3E AA"), (2, 8, 0x6D, Some(62), Some(60), vec![0xAA]));
    assert_eq!(header("=88 02 6D 00 AA"), (2, 8, 0x6D, None, Some(0), vec![0xAA]));
    assert_eq!(header("=08 82 6D 45 AA"), (2, 8, 0x6D, None, None, vec![0xAA]));
}

#[test]
fn damage_names_its_reason_and_its_bytes() {
    for (frame, code, range) in [
        ("F3 B5 9E", "start_delimiter", 0..1),
        ("10 22 02 49", "truncated", 0..4),
        ("68 05", "truncated", 0..2),
        ("DC 02", "truncated", 0..2),
        ("10 22 02 49 6D 16 00 00", "trailing_bytes", 6..8),
        ("E5 E5", "trailing_bytes", 1..2),
        ("68 05 06 68 88 82 6D 3C 3E F1 16", "length_mismatch", 1..3),
        ("68 02 02 68 0C 01 0D 16", "length_range", 1..3),
        ("68 FF FF 68 0C 01 7D 16", "length_range", 1..3),
        ("68 05 05 69 88 82 6D 3C 3E F1 16", "second_delimiter", 3..4),
        ("10 22 02 49 6C 16", "checksum", 4..5),
        ("10 22 02 49 6D 17", "end_delimiter", 5..6),
        ("DC 7F 02", "token_address", 1..2),
        ("DC 02 82", "token_address", 2..3),
        ("=88 82 6D 3C", "address_extension", 5..6),
    ] {
        let damage = Telegram::parse(&bytes(frame)).unwrap_err();
        assert_eq!((damage.reason().code(), damage.bytes()), (code, range), "{frame}");
    }
}

#[test]
fn every_function_code_is_known_or_reserved() {
    let functions: Vec<u8> = (0x40..=0x4F).chain(0xC0..=0xCF).filter(|&fc| Control(fc).function().is_some()).collect();
    assert_eq!(functions, [0x40, 0x43, 0x44, 0x45, 0x46, 0x47, 0x49, 0x4C, 0x4D, 0x4E, 0x4F, 0xC0]);
    let unanswered: Vec<u8> = functions.into_iter().filter(|&fc| !Control(fc).expects_reply()).collect();
    assert_eq!(unanswered, [0x40, 0x44, 0x46, 0xC0]);
    let statuses: Vec<u8> = (0..=0x0F).filter(|&fc| Control(fc).status().is_some()).collect();
    assert_eq!(statuses, [0, 1, 2, 3, 8, 9, 0xA, 0xC, 0xD]);
    assert_eq!((Control(0x7D).function(), Control(0x3A).status()), (Some(Function::SrdHigh), Some(Status::DataHigh)));
}

#[test]
fn a_record_has_the_documented_layout() {
    let mut out = Vec::new();
    Record::new(0x0102, &[0xE5]).with_flags(Flags::LOST_BEFORE).encode(&mut out);
    Record::new(1 << 32, &[0xE5]).encode(&mut out);
    assert_eq!(out, bytes("11 01 02 01 E5  03 01 00 00 00 00 01 00 00 00 E5"));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_built_frame_parses_back_and_no_flipped_bit_passes(
        (sa, da, fc) in (0u8..128, 0u8..128, any::<u8>()),
        (ssap, dsap) in (prop::option::of(0u8..64), prop::option::of(0u8..64)),
        data in prop::collection::vec(any::<u8>(), 0..245),
        bit: prop::sample::Index,
    ) {
        let message = Message::new(sa, da, Control(fc), &data).with_saps(ssap, dsap);
        let mut frame = message.to_bytes();
        prop_assert_eq!(Telegram::parse(&frame), Ok(Telegram::Message(message)));
        let bit = bit.index(8 * frame.len());
        frame[bit / 8] ^= 1 << (bit % 8);
        let damage = Telegram::parse(&frame).unwrap_err();
        prop_assert!(!damage.bytes().is_empty() && damage.bytes().end <= frame.len());
    }

    #[test]
    fn a_record_reads_back_whole_or_not_at_all(gap: u64, shift in 0u32..64, data in prop::collection::vec(any::<u8>(), 1..256)) {
        let (record, mut out) = (Record::new(gap >> shift, &data), Vec::new());
        record.encode(&mut out);
        prop_assert_eq!(Record::split(&out), Some((record, &[][..])));
        prop_assert_eq!(Record::split(&out[..out.len() - 1]), None);
    }
}
