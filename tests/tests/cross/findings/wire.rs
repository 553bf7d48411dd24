//! Damage, the token, the masters and times.

use super::*;

#[test]
fn damage_is_told_with_its_owner_its_period_or_its_bursts() {
    raises(
        bus().running().times(4, |script| script.request(None, "01").raw("F3 B5 9E").again(2).reply("02")),
        DamagedFrames,
        Warning,
        Some(12),
        4,
        &["4 in place of a reply from 12", "no second device"],
    );
    // Twenty cycles and the damaged frame take 6,106 bit times.
    let regular =
        |script: &mut Script| _ = script.running().times(8, |script| script.cycles(20).pause(43_894).raw(BROKEN));
    let mut script = bus();
    regular(&mut script);
    raises(&script, DamagedFrames, Warning, None, 8, &["8 among the frames of master 1", "regular period of 100 ms"]);
    raises(
        bus().running().times(2, |script| script.cycles(30).times(4, |script| script.raw(BROKEN))),
        DamagedFrames,
        Warning,
        None,
        8,
        &["2 bursts of up to 4"],
    );
    let (mut estimated, mut uneven) = (bus(), bus());
    estimated.flags = Flags::ESTIMATED_TIME;
    regular(&mut estimated);
    [9, 31, 17, 50, 12, 77, 23, 41].into_iter().for_each(|count| _ = uneven.cycles(count).raw(BROKEN));
    [estimated, uneven].iter().for_each(|script| raises(script, DamagedFrames, Warning, None, 8, &["both ends"]));
}

#[test]
fn the_ends_of_a_capture_and_a_stray_byte_are_no_damage() {
    lacks(bus().raw("68 8C 81 6D 3C 3E F4 16").running(), DamagedFrames);
    raises(bus().raw("68 8C 81 6D 3C 3E F4 16"), DamagedFrames, Warning, None, 1, &[]);
    lacks(bus().raw("3C 3E F4 16").running().raw("68 05 05 68 8C"), DamagedFrames);
    is_quiet(bus().running().raw("FC").cycles(1));
}

fn two_masters(script: &mut Script, rounds: usize) -> &mut Script {
    script.times(rounds, |script| script.token(1, 2).token(2, 1))
}

#[test]
fn a_lost_token_is_claimed_after_a_silence_or_sent_again() {
    let mut script = bus();
    two_masters(&mut script, 4).token(1, 2).raw("10 05 02 49 50 16").pause(1600).token(1, 1).token(1, 1);
    raises(&script, LostToken, Warning, Some(2), 1, &["lost at master 2", "1 made a new one"]);
    // Tto of master 1 is eight slot times.
    let alone = |silence: u64| {
        let mut script = bus();
        script.running().times(3, |script| script.token(1, 1).cycles(1)).pause(silence).token(1, 1).token(1, 1);
        script.raw("10 02 01 49 4C 16").pause(160).raw("10 03 01 49 4D 16");
        script
    };
    raises(&alone(1560), LostToken, Warning, Some(1), 1, &[]);
    is_quiet(&alone(700));
    raises(&alone(5000), BusSilent, Warning, None, 1, &[]);
    raises(two_masters(two_masters(&mut bus(), 4).token(1, 2), 2), LostToken, Warning, Some(2), 1, &["sent again"]);
    is_quiet(bus().running().times(9, |script| script.token(1, 1)).token(1, 0x42).pause(700).token(1, 1).token(1, 1));
}

#[test]
fn masters_join_and_leave() {
    let alone = |script: &mut Script| _ = script.times(6, |script| script.token(1, 1).raw("10 05 01 49 4F 16"));
    let mut script = bus();
    alone(&mut script);
    raises(two_masters(&mut script, 3), MasterJoined, Info, Some(2), 1, &[]);
    alone(script.times(3, |script| script.token(1, 2)));
    raises(&script, MasterLeft, Info, Some(2), 1, &[]);
    is_quiet(&script);
    let mut controller = bus();
    alone(two_masters(controller.between(2, 12).running(), 3));
    raises(&controller, MasterLeft, Error, Some(2), 1, &[]);
    let three = |script: &mut Script| _ = script.times(4, |script| script.token(1, 2).token(2, 3).token(3, 1));
    let mut ring = bus();
    three(&mut ring);
    is_quiet(ring.times(3, |script| script.token(1, 2)).token(1, 3).times(4, |script| script.token(1, 3).token(3, 1)));
    assert_eq!(two_masters(&mut bus(), 9).findings(), []);
}

#[test]
fn clear_is_normal_only_at_the_start() {
    assert_eq!(
        bus()
            .start_as(LOCK, "10 20")
            .exchange("00", "02")
            .global_control("02 00")
            .global_control("00 00")
            .global_control("02 01")
            .findings(),
        []
    );
    raises(bus().running().global_control("02 00"), MasterClear, Warning, Some(1), 1, &["still in Clear"]);
    raises(
        bus().global_control("02 00").running().times(3, |script| script.global_control("02 00")),
        MasterClear,
        Warning,
        Some(1),
        3,
        &["stays in Clear"],
    );
    assert_eq!(bus().global_control("02 00").running().global_control("02 00").global_control("00 00").findings(), []);
}

#[test]
fn a_watchdog_is_off_or_close_to_the_cycle() {
    let off = "80 01 01 0B 47 11 00";
    raises(bus().start_as(off, "10 20").cycles(1), WatchdogOff, Info, Some(12), 1, &[]);
    lacks(bus().start_as(off, "10").exchange("", "02"), WatchdogOff);
    let paced = |flags, bits| {
        let mut script = bus();
        script.flags = flags;
        script.running().times(3, |script| script.pause(bits).cycles(1));
        script
    };
    raises(&paced(Flags::NONE, 124_700), WatchdogTight, Warning, Some(12), 3, &["watchdog of 300 ms", "up to 250 ms"]);
    is_quiet(&paced(Flags::NONE, 100_000));
    is_quiet(&paced(Flags::ESTIMATED_TIME, 124_700));
}

#[test]
fn replies_are_slow_against_the_gsd_or_the_usual_limit() {
    let slow = |script: &mut Script, bits| {
        _ = script.running().times(3, |script| script.request(None, "01").pause(bits).reply("02"))
    };
    let [mut usual, mut promised, mut just, mut estimated] = [bus(), bus(), bus(), bus()];
    slow(&mut usual, 110);
    raises(&usual, SlowReply, Info, Some(12), 3, &["up to 150 bit times", "100 is the usual"]);
    slow(promised.gsd("a.gsd", "500_supp = 1\nMaxTsdr_500 = 60"), 40);
    raises(&promised, SlowReply, Warning, Some(12), 3, &["promises 60"]);
    slow(&mut just, 60);
    estimated.flags = Flags::ESTIMATED_TIME;
    slow(&mut estimated, 5000);
    [just, estimated].iter().for_each(|script| lacks(script, SlowReply));
}

#[test]
fn a_silent_bus_is_one_that_had_a_token() {
    raises(bus().running().token(1, 1).pause(1_000_000).token(1, 1), BusSilent, Warning, None, 1, &["up to 2 s"]);
    lacks(bus().running().pause(1_000_000).cycles(1), BusSilent);
    lacks(bus().running().token(1, 1).pause(1_000_000).gap().token(1, 1), BusSilent);
}

#[test]
fn a_change_of_rate_is_told_and_its_noise_is_not() {
    let mut script = bus();
    lacks(script.running(), BaudChange);
    let end = script.records.iter().skip(1).map(|(gap, ..)| gap).sum::<u64>() + 120;
    assert!(script.description.timebase.change(end, Baud::new(1_500_000).unwrap()));
    raises(script.raw("F3 B5 9E").give_up().running(), BaudChange, Info, None, 1, &["500 kbit/s, 1.5 Mbit/s"]);
    assert_eq!(script.findings().len(), 1);
}

#[test]
fn a_slave_that_obeys_its_min_tsdr_is_not_slow() {
    let mut script = bus();
    script.gsd("a.gsd", "500_supp = 1\nMaxTsdr_500 = 20");
    script.try_start("88 1E 01 28 47 11 00", "10 20", READY).cycles(5);
    lacks(&script, SlowReply);
}

#[test]
fn the_reply_to_a_damaged_retry_belongs_to_that_retry() {
    let mut script = bus();
    script.running().request(None, "01").pause(160).again(1);
    script.records.last_mut().unwrap().2[7] ^= 0x10;
    script.reply("02");
    raises(&script, Retries, Warning, Some(12), 1, &[]);
    assert_eq!(script.matching("retry"), [14]);
    let examination = script.examine().0;
    let station = examination.statistics().station(12).unwrap();
    // Every reply of a script comes after 40 bit times, which are 80 µs.
    assert_eq!(station.reply_time().unwrap().max(), 80_000);
    assert_eq!((station.counters.retries, station.counters.damaged_replies), (1, 0));
}

#[test]
fn a_reply_after_unreadable_damage_has_no_reply_time() {
    let mut script = bus();
    script.running().request(None, "01").pause(160).raw("24 62 62 DB 01 5D 7A 31").reply("02");
    assert_eq!(script.examine().0.statistics().station(12).unwrap().reply_time().unwrap().max(), 80_000);
}
