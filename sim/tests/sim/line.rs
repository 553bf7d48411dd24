//! Faults of the line: collisions, a segment that is cut off, and a terminator.

use pbscope_decode::protocol::fdl::Telegram;
use pbscope_sim::Simulation;

use crate::reading::parse;

/// At 500 kbit/s.
const BITS_IN_A_MS: u64 = 500;
const TWIN: &str = "kind = 'duplicate_address'\nstation = 3\nreply_bits = 40";

struct Heard {
    ms: u64,
    bytes: Vec<u8>,
}

impl Heard {
    fn is_damaged(&self) -> bool {
        Telegram::parse(&self.bytes).is_err()
    }

    fn is_from(&self, address: u8) -> bool {
        matches!(Telegram::parse(&self.bytes), Ok(Telegram::Message(message)) if message.sa == address)
    }
}

/// The first 300 ms of a bus with slave 3 beside the master, and slaves 4 and 5 behind a repeater. The last fault
/// lasts from 100 to 200 ms.
fn run(bus_keys: &str, faults: &str) -> Vec<Heard> {
    let mut text = format!("version = 1\nbaud = 500000\n[bus]\nhighest_address = 6\n{bus_keys}\n");
    text += "[[segment]]\n[[segment]]\nrepeater_to = 1\n[[master]]\naddress = 1\n";
    for (address, segment) in [(3, 1), (4, 2), (5, 2)] {
        text += &format!("[[slave]]\naddress = {address}\nsegment = {segment}\nident = 1\nconfig = [0x33]\n");
    }
    text += &format!("[[fault]]\n{faults}\nat = '100ms'\nduration = '100ms'\n");
    let mut simulation = Simulation::new(&parse(&text).unwrap());
    let mut heard = Vec::new();
    while let Some(bytes) = simulation.next_record_before(300 * BITS_IN_A_MS).map(|record| record.bytes.to_vec()) {
        heard.push(Heard { ms: simulation.now_bits() / BITS_IN_A_MS, bytes });
    }
    heard
}

/// The slaves that send something in the middle of the fault, or well after it.
fn senders(heard: &[Heard], from_ms: u64) -> Vec<u8> {
    let is_in_time = |frame: &&Heard| (from_ms..from_ms + 50).contains(&frame.ms);
    (3..=5).filter(|&address| heard.iter().filter(is_in_time).any(|frame| frame.is_from(address))).collect()
}

fn damaged_times(heard: &[Heard]) -> Vec<u64> {
    heard.iter().filter(|frame| frame.is_damaged()).map(|frame| frame.ms).collect()
}

#[test]
fn a_cut_segment_takes_its_stations_and_brings_them_back() {
    let heard = run("", "kind = 'segment_cut'\nsegment = 2");
    assert_eq!(senders(&heard, 125), [3]);
    assert_eq!(senders(&heard, 240), [3, 4, 5]);
    assert_eq!(damaged_times(&heard), [0; 0]);
}

#[test]
fn a_missing_terminator_damages_frames_only_while_it_lasts() {
    let times = damaged_times(&run("", "kind = 'terminator'\nrate = 0.2"));
    assert!(times.len() > 10, "{times:?}");
    assert!(times.iter().all(|ms| (100..=200).contains(ms)), "{times:?}");
}

#[test]
fn a_terminator_that_a_station_feeds_fails_only_while_that_is_off() {
    let terminator = "kind = 'terminator'\nstation = 5\nrate = 0.2\n[[fault]]";
    let times = damaged_times(&run("", &format!("{terminator}\nkind = 'dropout'\nstation = 5")));
    assert!(times.len() > 10, "{times:?}");
    assert!(times.iter().all(|ms| (100..=200).contains(ms)), "{times:?}");

    let times = damaged_times(&run("", &format!("{terminator}\nkind = 'dropout'\nstation = 4")));
    assert_eq!(times, [0; 0]);
}

#[test]
fn overlapping_bits_leave_the_start_of_the_first_reply_readable() {
    let heard = run("collisions = 'bits'", TWIN);
    let first = heard.iter().find(|frame| frame.is_damaged()).unwrap();
    // The twin starts 29 bit times later, in the third character. Four input bytes make a length of seven.
    assert_eq!(first.bytes[..2], [0x68, 0x07]);
}

#[test]
fn a_scenario_that_does_not_choose_keeps_its_collisions() {
    let bytes = |bus_keys: &str| run(bus_keys, TWIN).into_iter().map(|frame| frame.bytes).collect::<Vec<_>>();
    assert_eq!(bytes(""), bytes("collisions = 'frames'"));
    assert_ne!(bytes(""), bytes("collisions = 'bits'"));
}
