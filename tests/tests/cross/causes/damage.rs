//! Damaged frames that are no collisions.

use super::*;

/// Master 1 at 500 kbit/s: Tsl 300, max Tsdr 150, Ttr 23861, HSA 126, retry limit 2.
pub(super) const BUS_PARAMETERS: &str =
    "01 02 00 01 1E 01 00 01 00 FF 01 04 01 2C 00 0B 00 96 00 01 00 00 5D 35 0A 7E 02";

/// Twelve times a cycle with this turn for the slaves `hit`, and three healthy ones.
fn with_turns(hit: &[u8], turn: impl Fn(&mut Script) -> &mut Script) -> Script {
    let mut script = plant();
    for _ in 0..12 {
        script.rounds_with(1, |script, slave| hit.contains(&slave).then(|| _ = turn(script))).rounds(3, &[]);
    }
    script
}

#[test]
fn damage_that_keeps_to_one_station_names_it() {
    let words = names(&with_turns(&[21], Script::missed_reply), &[(LocalDamage, &[21], Likely)]);
    assert_says(&words, "against 0 of the");
}

#[test]
fn one_stray_error_elsewhere_adds_no_station_and_no_cause() {
    let mut script = with_turns(&[21, 22], Script::missed_reply);
    script.between(1, 4).missed_reply();
    names(&script, &[(LocalDamage, &[21, 22], Likely)]);
}

#[test]
fn damage_to_all_stations_is_the_lines() {
    let script = with_turns(&SLAVES, |script| script.missed_reply().missed_request().cycles(2));
    names(&script, &[(LineDamage, &[], Likely)]);
}

#[test]
fn one_damaged_frame_proves_little() {
    names(plant().between(1, 4).missed_reply(), &[(LineDamage, &[], Possible)]);
}

#[test]
fn damage_that_the_master_does_not_notice_is_the_analyzers() {
    let words = names(&with_turns(&[21], |script| script.cycles(1).spoil()), &[(AnalyzerConnection, &[], Likely)]);
    assert_says(&words, "12 of the 12");
}

#[test]
fn a_request_that_is_answered_was_whole_at_the_slave() {
    let script = with_turns(&[21], |script| script.request(None, "01").spoil().reply("02"));
    names(&script, &[(AnalyzerConnection, &[], Likely)]);
}

#[test]
fn a_slave_that_misses_what_the_master_hears_shares_the_analyzers_disturbance() {
    let script = with_turns(&[21], |script| script.cycles(1).spoil().missed_request());
    let words = names(&script, &[(LocalDamage, &[21], Likely)]);
    assert_says(&words, "The master heard 12 of the 12 replies");
    assert_says(&words, "0 of the 12 requests");
}

#[test]
fn retries_without_visible_damage_point_away_from_the_analyzer() {
    let script = with_turns(&[21], |script| script.cycles(1).again(2).reply("02"));
    names(&script, &[(LocalDamage, &[21], Possible)]);
}

/// Damaged polls after these multiples of a period, at 500 kbit/s.
fn damaged_every(period_bits: u64) -> String {
    let mut script = plant();
    for multiple in [1, 2, 1, 4, 1, 3, 2, 1, 6, 1] {
        let start = script.records.len();
        script.rounds(1, &[]).poll(3).spoil();
        let taken: u64 = script.records[start..].iter().map(|(gap, ..)| gap).sum();
        script.records.last_mut().unwrap().0 += multiple * period_bits - taken;
    }
    names(&script, &[(LocalDamage, &[1], Likely)])
}

#[test]
fn the_periods_of_the_mains_are_named() {
    for (period_bits, wanted) in [(5_000, "10.0 ms"), (10_000, "20.0 ms"), (4_167, "8.3 ms"), (8_333, "16.7 ms")] {
        let words = damaged_every(period_bits);
        assert_says(&words, wanted);
        assert_says(&words, if period_bits % 1000 == 0 { "50 Hz" } else { "60 Hz" });
    }
}

#[test]
fn another_period_is_not_the_mains() {
    let words = damaged_every(6_500);
    assert!(words.contains("regular period of 13 ms") && !words.contains("Hz"), "{words}");
}

#[test]
fn the_announced_retry_limit_explains_the_drop_outs() {
    let mut script = with_turns(&SLAVES, |script| script.missed_reply().missed_request().cycles(2));
    script.broadcast(0x44, Some([63, 62]), BUS_PARAMETERS);
    script.between(1, 7).cycles(1).spoil().again(2).again(2).again(2).again(2).give_up().running();
    assert_says(&names(&script, &[(LineDamage, &[], Likely)]), "after 3 failed attempts");
}

#[test]
fn a_request_in_pieces_that_the_slave_answers_is_the_analyzers_fault() {
    let mut script = plant();
    for _ in 0..10 {
        script.between(1, 7).request(None, "01");
        let request = script.records.last_mut().unwrap();
        request.2.truncate(7);
        script.raw("A8 16").reply("02").rounds(1, &[]);
    }
    names(&script, &[(AnalyzerConnection, &[], Likely)]);
}
