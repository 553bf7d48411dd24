//! Masters that stop, or get in each other's way.

use super::damage::BUS_PARAMETERS;
use super::*;

fn idle(script: &mut Script) -> &mut Script {
    script.times(300, |script| script.poll(3).token(1, 1))
}

#[test]
fn a_master_that_stops_polling_is_the_cause_and_its_slaves_leave_the_data_exchange() {
    let mut script = plant();
    names(idle(&mut script), &[(MasterStopped, &[1], Sure)]);
    assert_eq!(script.examine().0.statistics().station(7).unwrap().state, State::Idle);
    names(script.without_times(), &[(MasterStopped, &[1], Sure)]);
}

#[test]
fn a_master_that_always_polls_slowly_has_not_stopped() {
    let mut script = Script::new();
    script.running().times(6, |script| idle(script).cycles(1));
    names(idle(&mut script), &[]);
}

#[test]
fn a_slave_that_is_left_out_is_named_with_its_master() {
    let mut script = plant();
    script.rounds_with(60, |_, slave| (slave == 22).then_some(()));
    assert_says(&names(&script, &[(MasterStopped, &[1], Likely)]), "stopped polling slave 22");
}

#[test]
fn a_slave_that_is_released_and_left_out_is_switched_off_on_purpose() {
    let mut script = plant();
    script.between(1, 22).ask(61, "40 01 01 0B 47 11 00").reply("");
    names(script.rounds_with(60, |_, slave| (slave == 22).then_some(())), &[]);
}

#[test]
fn a_master_in_clear_stops_the_plant() {
    let mut script = plant();
    names(script.global_control("02 00").rounds(2, &[]), &[(MasterStopped, &[1], Sure)]);
    assert_eq!(script.assessment().verdict.severity, Severity::Error);
}

#[test]
fn clear_right_after_a_failure_follows_from_it() {
    let mut script = plant();
    script.rounds(2, &[7]).global_control("02 00").rounds(5, &[7]);
    assert_says(&names(&script, &[(StationFailed, &[7], Sure)]), "went into Clear right after");
}

#[test]
fn a_master_that_sends_without_the_token_has_brought_its_own() {
    let mut script = plant();
    script.raw("68 05 05 68 05 00 00 01 01 08").between(2, 4).poll(9).raw("98 5D 31").poll(10);
    names(script.rounds(3, &[]), &[(TokenConflict, &[1, 2], Likely)]);
}

#[test]
fn a_master_that_joins_in_the_regular_way_is_no_conflict() {
    let mut script = plant();
    script.poll(2).between(1, 2).reply_with(0x20, "");
    script.times(5, |script| script.token(1, 2).between(2, 4).poll(9).token(2, 1).between(1, 4).cycles(1));
    names(&script, &[]);
}

#[test]
fn damage_after_every_token_shows_masters_that_do_not_fit_together() {
    let mut script = Script::new();
    script.between(2, 7).times(10, |script| {
        script.token(1, 2).pause(60).raw("DC 02 00 05 68 84 82 6D 3C 3E ED 16").cycles(4).token(2, 1)
    });
    names(&script, &[(TokenConflict, &[1, 2], Likely)]);
}

#[test]
fn masters_that_announce_different_slot_times_are_named() {
    let mut script = plant();
    script.broadcast(0x44, Some([63, 62]), BUS_PARAMETERS).token(1, 2).between(2, 4);
    script.broadcast(0x44, Some([63, 62]), &BUS_PARAMETERS.replace("FF 01 04 01 2C", "FF 02 04 00 C8"));
    assert_says(&names(&script, &[(TokenConflict, &[1, 2], Sure)]), "300 and 200");
}

#[test]
fn the_broadcast_of_bus_parameters_is_decoded() {
    let mut script = Script::new();
    script.broadcast(0x44, Some([63, 62]), BUS_PARAMETERS);
    assert_eq!(script.matching("bus.slot_bits == 300 && bus.target_rotation_bits == 23861 && bus.retries == 2"), [1]);
    let examination = script.examine().0;
    let announced = examination.statistics().announced_parameters().next().unwrap();
    assert_eq!((announced.slot_bits, announced.max_tsdr_bits, announced.highest_address), (300, 150, 126));
}

#[test]
fn a_broadcast_that_names_another_sender_or_rate_is_not_believed() {
    for wrong in ["FF 02 04", "FF 01 06", "FF 01 05"] {
        let mut script = Script::new();
        script.broadcast(0x44, Some([63, 62]), &BUS_PARAMETERS.replace("FF 01 04", wrong));
        assert_eq!(script.examine().0.statistics().announced_parameters().count(), 0, "{wrong}");
    }
}

#[test]
fn the_announced_max_tsdr_replaces_the_usual_one() {
    let slow = |script: &mut Script| _ = script.times(3, |script| script.request(None, "01").pause(100).reply("02"));
    let mut script = plant();
    slow(script.broadcast(0x44, Some([63, 62]), BUS_PARAMETERS));
    assert_eq!(script.findings(), []);
}

#[test]
fn slaves_that_get_nothing_but_polls_point_to_their_controller() {
    let mut script = Script::new();
    script.answered_poll(4).token(1, 1).answered_poll(7).token(1, 1);
    names(&script, &[]);
    script.answered_poll(4).token(1, 1).answered_poll(7).token(1, 1);
    assert_says(&names(&script, &[(MasterStopped, &[1], Possible)]), "no master works with them");
}

#[test]
fn a_master_that_waits_after_a_drop_out_has_not_stopped() {
    let mut script = Script::new();
    script.running().times(10, |script| script.cycles(1).token(1, 1));
    script.silence().silence().times(400, |script| script.poll(50).token(1, 1));
    let causes = script.assessment().causes;
    assert_eq!(causes.iter().map(|cause| cause.code).collect::<Vec<_>>(), [StationFailed]);
}
