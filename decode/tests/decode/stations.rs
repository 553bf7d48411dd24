use pbscope_decode::analysis::{Role, State, Station, Statistics};
use pbscope_decode::protocol::fdl::Format;
use pbscope_decode::protocol::{Decoder, FrameNo};
use pbscope_decode::record::Record;
use pbscope_decode::time::{Baud, Timebase};
use proptest::prelude::*;

use crate::support::{any_frame, seeded, statistics};

const TOKEN: &str = "DC 02 02";
const DIAG: &str = "=88 82 6D 3C 3E";
const EXCHANGE: [&str; 2] = ["=08 02 7D 01 02", "=02 08 08 01 02 03"];

fn slave(lines: &[&[&str]]) -> Station {
    statistics(&lines.concat()).participants().find(|station| station.address == 8).unwrap().clone()
}

fn addresses(lines: &[&str]) -> Vec<u8> {
    statistics(lines).stations().map(|station| station.address).collect()
}

#[test]
fn a_corrupted_token_makes_no_station() {
    assert_eq!(addresses(&[TOKEN, TOKEN, "DC 42 02", TOKEN, "DC 02 0A", TOKEN, "DC 42 02", "DC 02 42", TOKEN]), [2]);
    assert_eq!(slave(&[&EXCHANGE, &[TOKEN, "DC 02 08", TOKEN, "DC 08 02", TOKEN]]).role, Role::Slave);
}

#[test]
fn masters_that_only_pass_the_token_are_stations() {
    assert_eq!(addresses(&["DC 05 02", "DC 02 05"].repeat(3)), [2, 5]);
}

#[test]
fn cycle_time_leaves_retries_out() {
    let found = slave(&[&["=08 02 7D", "=08 02 7D", "E5", "=08 02 5D", "E5", "=08 02 7D", "=02 08 08 01"]]);
    let cycle = found.cycle().unwrap();
    assert_eq!((cycle.count(), cycle.min(), cycle.mean(), cycle.max()), (2, 4_000_000, 5_000_000, 6_000_000));
    assert_eq!((cycle.max_frame(), found.outputs, found.inputs), (FrameNo(4), Some(0), Some(1)));
}

#[test]
fn a_retry_stands_in_for_a_damaged_request_in_the_cycle_time() {
    let found = slave(&[&["=08 02 5D", "E5", "10 08 02 7D 87 17", "=08 02 7D", "E5"]]);
    assert_eq!((found.cycle().unwrap().count(), found.counters.retries), (1, 1));
}

#[test]
fn rotation_leaves_repeated_tokens_out() {
    let all = statistics(&["=09 05 49", "DC 05 02", "DC 05 02", "DC 02 05", "DC 05 02"]);
    let rotation = all.stations().find(|station| station.address == 5).unwrap().rotation().unwrap();
    assert_eq!((rotation.count(), rotation.max()), (1, 6_000_000));
}

#[test]
fn the_diagnosis_gives_the_verdict_on_a_start_up() {
    let after = |diagnosis| slave(&[&["=88 82 7D 3E 3E 10", "E5", DIAG, diagnosis]]).state;
    assert_eq!(after("=82 88 08 3E 3C 06 05 00 FF 47 11"), State::CfgFault);
    assert_eq!(after("=82 88 08 3E 3C 42 05 00 FF 47 11"), State::PrmFault);
    assert_eq!(after("=82 88 08 3E 3C 02 0C 00 02 47 11"), State::Idle);
}

#[test]
fn a_fault_in_the_first_diagnosis_is_left_from_before() {
    let found = slave(&[&[DIAG, "=82 88 08 3E 3C 06 05 00 FF 47 11"]]);
    assert_eq!((found.state, found.ident), (State::Idle, Some(0x4711)));
}

#[test]
fn a_slave_leaves_data_exchange_by_refusal_or_release_but_not_by_a_diagnosis() {
    assert_eq!(slave(&[&EXCHANGE, &["=08 02 5D", "=02 08 03"]]).state, State::Idle);
    assert_eq!(slave(&[&EXCHANGE, &["=88 82 5D 3D 3E F8 01 01 0B 47 11 00", "E5"]]).state, State::Idle);
    let diagnosed = slave(&[&EXCHANGE, &["=88 82 5D 3C 3E", "=82 88 08 3E 3C 08 0C 00 02 47 11 02 01"]]);
    assert_eq!(diagnosed.state, State::DataExchange);
}

#[test]
fn a_slave_is_lost_when_its_retries_run_out() {
    let silence = ["=08 02 5D", "=08 02 5D", TOKEN, DIAG, TOKEN, DIAG, TOKEN];
    let lost = slave(&[&EXCHANGE, &silence]);
    assert_eq!((lost.state, lost.counters.lost, lost.losses()), (State::Lost, 1, &[FrameNo(4)][..]));
    let recovered = slave(&[&EXCHANGE, &["=08 02 5D", "=08 02 5D", "=08 02 5D", "E5", TOKEN]]);
    assert_eq!(
        (recovered.state, recovered.counters.lost, recovered.counters.most_retries),
        (State::DataExchange, 0, 2)
    );
    assert_eq!(slave(&[&EXCHANGE, &["=08 02 5D"]]).state, State::DataExchange, "the recording just ends");
}

#[test]
fn first_contact_shows_a_drop_out_that_noise_hid_but_not_a_restarted_master() {
    assert_eq!(slave(&[&EXCHANGE, &["00 00 00 00 00 00", "00 00 00 00 00 00", TOKEN, DIAG]]).counters.lost, 1);
    assert_eq!(slave(&[&EXCHANGE, &[TOKEN, DIAG]]).counters.lost, 0);
}

#[test]
fn an_address_that_never_answers_is_neither_a_station_nor_lost() {
    let lines = [DIAG, TOKEN, DIAG, TOKEN, DIAG, "=09 02 49", TOKEN];
    assert_eq!(addresses(&lines), [2]);
    let addressed: Vec<_> = statistics(&lines).addressed().map(|station| (station.address, station.state)).collect();
    assert_eq!(addressed, [(8, State::NoReply)]);
}

#[test]
fn a_master_that_the_token_passes_over_is_lost() {
    let state_of_5 = |tail: &[&str]| {
        let all = statistics(&[&["DC 05 02", "DC 02 05"].repeat(3), tail].concat());
        all.stations().find(|station| station.address == 5).unwrap().state
    };
    assert_eq!(state_of_5(&["DC 05 02", "DC 05 02", "DC 05 02", TOKEN, TOKEN, TOKEN]), State::Lost);
    assert_eq!(state_of_5(&[TOKEN, TOKEN, "DC 05 02"]), State::InRing, "a claim");
}

#[test]
fn load_and_shares_follow_from_the_bytes() {
    let all = statistics(&["=08 02 7D", "E5", TOKEN, "68 03 03 68 02 08 00 0A 16", "FF"]);
    assert_eq!((all.frames(), all.damaged(), all.of_format(Format::Sd2)), (5, 1, 1));
    assert_eq!(all.load(), Some(20.0 * 11.0 / 4011.0));
    assert_eq!((all.cyclic_share(), all.cyclic_byte_share()), (Some(0.4), Some(0.35)));
    assert_eq!(all.notices().map(|text| text.id().to_owned()).collect::<Vec<_>>(), ["notice-empty-sd2"]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_frame_is_counted_once_whatever_its_time(frames in prop::collection::vec((any_frame(), any::<u64>(), 0u32..64), 0..200)) {
        let (mut decoder, mut all) = (Decoder::new(), Statistics::new(Timebase::new(Baud::new(9600))));
        for (bytes, gap, shift) in &frames {
            all.observe(&decoder.decode(Record::new(gap >> shift, bytes)));
        }
        prop_assert_eq!(Format::ALL.map(|format| all.of_format(format)).iter().sum::<u64>() + all.damaged(), frames.len() as u64);
    }
}

#[test]
fn a_fault_after_cyclic_data_is_not_left_from_before() {
    assert_eq!(slave(&[&EXCHANGE, &["=88 82 5D 3C 3E", "=82 88 08 3E 3C 06 05 00 FF 47 11"]]).state, State::CfgFault);
}
