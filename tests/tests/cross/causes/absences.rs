//! Stations that are silent, alone or together.

use super::*;

#[test]
fn stations_that_go_and_come_back_together_share_a_path() {
    let mut script = plant();
    script.times(2, |script| script.rounds(5, &[21, 22, 23]).rounds(10, &[]));
    let words = names(&script, &[(SharedPath, &[21, 22, 23], Likely)]);
    assert_says(&words, "together 2 times");
    assert_says(&words, "came back together");
}

#[test]
fn a_shared_path_needs_no_times() {
    names(plant().rounds(5, &[21, 22, 23]).without_times(), &[(SharedPath, &[21, 22, 23], Likely)]);
}

#[test]
fn two_stations_that_go_together_once_may_be_chance() {
    names(plant().rounds(5, &[7, 23]), &[(SharedPath, &[7, 23], Possible)]);
}

#[test]
fn stations_that_go_at_different_times_are_two_causes() {
    let mut script = plant();
    script.rounds(8, &[7]).rounds(8, &[7, 23]);
    names(&script, &[(StationFailed, &[7], Sure), (StationFailed, &[23], Sure)]);
}

#[test]
fn stations_that_never_answer_point_to_the_terminator_before_them() {
    let words = names(Script::new().rounds(5, &[21, 22, 23]), &[(SharedPath, &[21, 22, 23], Likely)]);
    assert_says(&words, "1. Look at the connector of the last station that works");
}

#[test]
fn a_cause_that_still_holds_comes_before_one_that_is_over() {
    let mut script = plant();
    script.rounds(5, &[21, 22, 23]).rounds(10, &[]).rounds(5, &[7]);
    names(&script, &[(StationFailed, &[7], Sure), (SharedPath, &[21, 22, 23], Likely)]);
}

fn noisy_while_23_is_away(script: &mut Script) -> &mut Script {
    script.rounds(1, &[23]).rounds_with(6, |script, slave| match slave {
        23 => Some(_ = script.silence()),
        4 | 21 => Some(_ = script.missed_request()),
        _ => None,
    })
}

#[test]
fn damage_only_while_a_station_is_away_shows_that_it_feeds_a_terminator() {
    let mut script = plant();
    noisy_while_23_is_away(&mut script).rounds(10, &[]);
    let words = names(&script, &[(UnpoweredTerminator, &[23], Likely)]);
    assert_says(&words, "12 of the 12 damaged frames");
}

#[test]
fn damage_that_goes_on_after_its_return_is_a_second_cause() {
    let mut script = plant();
    noisy_while_23_is_away(&mut script)
        .rounds_with(10, |script, slave| (slave == 7).then(|| _ = script.missed_reply()));
    let causes: Vec<_> = script.assessment().causes.iter().map(|cause| cause.code).collect();
    assert!(causes.contains(&StationFailed) && !causes.contains(&UnpoweredTerminator), "{causes:?}");
}

#[test]
fn a_silent_address_and_an_unused_one_are_one_device() {
    let mut script = Script::new();
    script.rounds(5, &[22]).answered_poll(12);
    let words = names(&script, &[(WrongAddress, &[22, 12], Likely)]);
    assert_says(&words, "The device for address 22 is set to 12");
}

#[test]
fn a_spare_device_alone_is_no_cause() {
    let mut script = plant();
    names(script.answered_poll(12), &[]);
    assert_eq!(script.findings()[0].code, Code::UnusedAddress);
}

#[test]
fn a_spare_that_was_there_before_does_not_explain_a_failure() {
    names(plant().answered_poll(12).rounds(5, &[22]), &[(StationFailed, &[22], Sure)]);
}

#[test]
fn an_address_that_appears_as_a_station_goes_is_that_station() {
    let mut script = plant();
    script.poll(12).rounds(5, &[22]).answered_poll(12);
    names(&script, &[(WrongAddress, &[22, 12], Likely)]);
}

#[test]
fn a_short_gap_poll_leaves_a_wrong_address_open() {
    let mut script = Script::new();
    script.rounds(5, &[22]).poll(30).poll(0);
    let words = names(&script, &[(StationFailed, &[22], Likely)]);
    assert_says(&words, "up to address 30");
    assert_eq!(script.assessment().causes[0].alternatives, [WrongAddress]);
}

#[test]
fn a_full_gap_poll_rules_a_wrong_address_out() {
    let mut script = Script::new();
    script.rounds(5, &[22]).poll(126).poll(0);
    assert_eq!(script.assessment().causes[0].alternatives, []);
}

#[test]
fn a_master_whose_only_partner_never_answers_has_a_fault() {
    names(Script::new().times(9, |script| script.poll(12)), &[(StationFailed, &[12], Possible)]);
}
