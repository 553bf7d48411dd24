//! The bus parameters that a Siemens master broadcasts.

use pbscope_decode::protocol::BusParameters;
use pbscope_decode::protocol::fdl::Telegram;
use proptest::prelude::*;

use crate::support::{seeded, wrap};

/// What master 2 broadcasts with this data.
fn parse(data: &[u8]) -> Option<BusParameters> {
    let frame = wrap([&[0xFF, 0x82, 0x44, 63, 62], data].concat());
    let Ok(Telegram::Message(message)) = Telegram::parse(&frame) else { panic!("{frame:02X?}") };
    BusParameters::parse(&message)
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn each_value_is_read_from_its_place(head: [u8; 10], slot in 1u16.., ttr: u32, hsa in 0u8..127, retries: u8) {
        let tsdr_tqui_tset = [0, 11, 0, 150, 0, 1];
        let data = [&head[..], &[2, 6], &slot.to_be_bytes(), &tsdr_tqui_tset, &ttr.to_be_bytes(), &[10, hsa, retries]];
        let data = data.concat();
        let found = parse(&data).unwrap();
        prop_assert_eq!((found.baud.get(), found.min_tsdr_bits, found.max_tsdr_bits), (1_500_000, 11, 150));
        prop_assert_eq!((found.slot_bits, found.target_rotation_bits), (slot, ttr));
        prop_assert_eq!((found.gap_factor, found.highest_address, found.retries), (10, hsa, retries));
        prop_assert_eq!(parse(&data[..data.len() - 1]), None);
    }

    #[test]
    fn other_data_is_believed_only_if_it_names_its_sender(data in prop::collection::vec(0u8..4, 0..40)) {
        prop_assert!(parse(&data).is_none() || data[10] == 2);
    }
}
