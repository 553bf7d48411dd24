use pbscope_decode::protocol::fdl::{Control, Framer, Message};
use proptest::prelude::*;

const POLL: &str = "100502495016";
const DATA: &str = "6805056808025de5dc2816";

fn bytes(hex: &str) -> Vec<u8> {
    let digits = hex.replace(' ', "").into_bytes();
    digits.chunks(2).map(|pair| u8::from_str_radix(str::from_utf8(pair).unwrap(), 16).unwrap()).collect()
}

/// The pieces, each with whether it is intact.
fn cut(stream: &[u8], batch: usize) -> Vec<(Vec<u8>, bool)> {
    let (mut framer, mut pieces) = (Framer::default(), Vec::new());
    for part in stream.chunks(batch).chain([&[][..]]) {
        framer.push(part, false);
        while let Some(piece) = framer.next_piece(part.is_empty()) {
            pieces.push((piece.bytes.to_vec(), piece.intact));
        }
    }
    pieces
}

/// `!` marks the pieces that are damaged.
#[track_caller]
fn assert_cut(pieces: &str) {
    let wanted: Vec<_> =
        pieces.split(' ').map(|piece| (bytes(&piece.replace('!', "")), !piece.contains('!'))).collect();
    for batch in [1, 5, 1000] {
        assert_eq!(cut(&bytes(&pieces.replace('!', "")), batch), wanted, "{pieces}");
    }
}

#[test]
fn clean_frames_are_cut_at_their_ends() {
    assert_cut(&format!("dc0202 {POLL} {DATA} e5 dc0202"));
    assert_cut("dc0102 dc0201 dc0102 dc0201");
}

#[test]
fn the_next_good_frame_survives_any_damage() {
    for damage in ["ff00", "68", "68f0f068", "6805056808", "dc02", "dc", "10", "a2", "100502495116", "dc8202"] {
        assert_cut(&format!("{POLL} !{damage} {POLL} dc0202"));
        assert_cut(&format!("dc0202 {POLL} !{damage} dc0202 !ff"));
    }
}

#[test]
fn a_delimiter_within_damage_is_not_taken_for_a_frame() {
    assert_cut(&format!("!e500dc010200e5ff {POLL}"));
    assert_cut(&format!("{POLL} !6805056808025de5dc2916 {POLL}"));
    assert_cut(&format!("{POLL} !6805056808025d0102dce5 {POLL}"));
    assert_cut(&format!("{POLL} !6905056808025d01dc2916 {POLL}"));
}

#[test]
fn damaged_frames_keep_their_bounds() {
    assert_cut(&format!("{POLL} !6805056808025d01022916 e5 !100502495116 !100502495216 {POLL}"));
}

#[test]
fn a_frame_that_is_cut_short_waits_until_the_line_rests() {
    let mut framer = Framer::default();
    framer.push(&bytes("68050568"), false);
    assert_eq!(framer.next_piece(false), None);
    assert_eq!(framer.next_piece(true).map(|piece| (piece.bytes.len(), piece.intact)), Some((4, false)));
}

#[test]
fn a_line_error_marks_its_frame_unless_the_adapter_has_marked_everything() {
    let (mut framer, poll) = (Framer::default(), bytes(POLL));
    for (part, error) in
        [(&poll[..], false), (&poll[..2], false), (&poll[2..3], true), (&poll[3..], false), (&poll, true)]
    {
        framer.push(part, error);
    }
    let marks = std::iter::from_fn(|| framer.next_piece(true).map(|piece| (piece.offset, piece.line_error)));
    assert_eq!(marks.collect::<Vec<_>>(), [(0, false), (6, true), (12, false)]);
}

proptest! {
    #![proptest_config(crate::support::seeded())]

    #[test]
    fn no_byte_and_no_good_frame_is_lost_in_noise(
        parts in prop::collection::vec((
            prop::collection::vec(prop_oneof![any::<u8>(), prop::sample::select(vec![0x10, 0x68, 0xDC, 0xE5, 0x16, 5])], 0..300),
            prop::collection::vec(any::<u8>(), 0..40),
        ), 1..6),
        batch in 1usize..70,
    ) {
        let frames: Vec<_> = parts.iter().map(|(_, data)| Message::new(2, 8, Control(0x5D), data).to_bytes()).collect();
        let stream: Vec<u8> = parts.iter().zip(&frames).flat_map(|((noise, _), frame)| [&noise[..], frame].concat()).collect();
        let pieces = cut(&stream, batch);
        prop_assert_eq!(&pieces, &cut(&stream, stream.len()));
        prop_assert_eq!(pieces.iter().flat_map(|(bytes, _)| bytes.clone()).collect::<Vec<_>>(), stream);
        prop_assert!(pieces.iter().all(|(bytes, _)| (1..=255).contains(&bytes.len())));
        let mut found = pieces.iter();
        prop_assert!(frames.iter().all(|frame| found.any(|(bytes, intact)| *intact && bytes == frame)));
    }
}
