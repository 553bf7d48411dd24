//! Slaves that send at the wrong moment.

use pbscope_decode::record::Flags;

use super::*;

/// The start of a poll by master 1, and then the late diagnosis that has run into it.
const OVERRUN_POLL: &str = "10 03 01 D2 02 9B 45 08 3E 3C 02 05 00 FF 47 11 16 16";

fn with_slave_22(turn: impl Fn(&mut Script) -> &mut Script) -> Script {
    let mut script = Script::new();
    script.rounds_with(10, |script, slave| (slave == 22).then(|| _ = turn(script)));
    script
}

#[test]
fn the_start_of_the_masters_frame_tells_a_late_reply_even_without_times() {
    let mut script = with_slave_22(|script| script.silence().raw(OVERRUN_POLL));
    names(&script, &[(SlotTime, &[22], Likely)]);
    names(script.without_times(), &[(SlotTime, &[22], Likely)]);
    assert!(script.findings().iter().all(|finding| finding.code != Code::DuplicateAddress));
}

#[test]
fn the_time_tells_a_late_reply_where_nothing_is_readable() {
    let late = with_slave_22(|script| script.silence().raw("08 42 08 08").raw("97 42 08"));
    names(&late, &[(SlotTime, &[22], Likely)]);
}

#[test]
fn the_time_stamps_of_a_log_tell_a_late_reply() {
    let mut late = with_slave_22(|script| script.silence().raw("08 42 08 08"));
    late.description.timebase = Timebase::counting(Clock::TenNanoseconds, None);
    for (gap, flags, _) in &mut late.records {
        *gap *= 200;
        *flags = Flags::ESTIMATED_TIME;
    }
    names(&late, &[(SlotTime, &[22], Likely)]);
}

#[test]
fn whole_replies_after_the_master_has_gone_on_prove_a_short_slot_time() {
    let script = with_slave_22(|script| script.silence().poll(3).reply(WAITING));
    names(&script, &[(SlotTime, &[22], Sure)]);
}

#[test]
fn prompt_replies_that_fall_into_pieces_come_from_two_devices() {
    let script = with_slave_22(|script| script.give_up().ask(60, "").raw("08 42 08 08").raw("97 42 08").raw("FC"));
    names(&script, &[(DuplicateAddress, &[22], Likely)]);
}

#[test]
fn without_times_pieces_leave_the_slot_time_open() {
    let mut script = with_slave_22(|script| script.give_up().ask(60, "").raw("08 42 08 08"));
    names(script.without_times(), &[(DuplicateAddress, &[22], Possible)]);
    assert!(script.assessment().causes[0].alternatives.contains(&SlotTime));
}

#[test]
fn twins_in_step_spoil_only_their_inputs_and_explain_the_silent_address() {
    let mut script = Script::new();
    script.rounds_with(5, |script, slave| match slave {
        7 => Some(_ = script.give_up().start_as(LOCK, "10 20").cycles(1).spoil().again(2).again(2)),
        23 => Some(_ = script.silence()),
        _ => None,
    });
    let words = names(&script, &[(DuplicateAddress, &[7], Likely)]);
    assert_says(&words, "Address 23 never answers");
}

#[test]
fn a_collision_that_starts_at_once_is_no_late_reply_whatever_its_header_says() {
    let mut script = plant();
    // The overlap of two replies has left the master's address as the source.
    let garbled = |script: &mut Script| _ = script.give_up().ask(60, "").raw("68 0B 0B 68 80 01 00 10 04");
    script.rounds_with(10, |script, slave| (slave == 7).then(|| garbled(script)));
    let causes = script.assessment().causes;
    assert_eq!(causes.iter().map(|cause| cause.code).collect::<Vec<_>>(), [DuplicateAddress]);
}
