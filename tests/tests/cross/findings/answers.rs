//! Whether and how a station answers.

use super::*;

#[test]
fn a_lost_station_is_told_with_when_and_for_how_long() {
    let mut script = bus();
    script.running().request(None, "01").again(1).give_up().ask(60, "");
    raises(&script, StationLost, Error, Some(12), 1, &["still missing"]);
    // A second, and a few milliseconds of frames.
    script.pause(500_000).give_up().running();
    raises(
        &script,
        StationLost,
        Error,
        Some(12),
        1,
        &["The break lasted 1.00", "after its last reply at 3.", "Check its supply"],
    );
    raises(
        bus().running().raw(BROKEN).raw(BROKEN).give_up().running(),
        StationLost,
        Error,
        Some(12),
        1,
        &["Frames are damaged"],
    );
    lacks(bus().running().request(None, "01").again(1).reply("02"), StationLost);
}

#[test]
fn a_master_that_starts_afresh_loses_nobody() {
    lacks(bus().running().raw("FC").give_up().running(), StationLost);
    is_quiet(
        bus().running().ask(61, "40 01 01 0B 47 11 00").reply("").times(3, |script| script.raw("10 0C 01 49 56 16")),
    );
    lacks(bus().running().global_control("02 00").raw("FC").give_up().running(), StationLost);
    lacks(bus().running().request(None, "01").gap().request(None, "01").gap().cycles(1), StationLost);
}

#[test]
fn a_slave_that_never_answers_is_neither_lost_nor_retried() {
    let mut script = bus();
    script.times(3, |script| script.give_up().ask(60, ""));
    raises(&script, NoReply, Error, Some(12), 3, &["never answered"]);
    assert_eq!(script.findings().len(), 1);
    is_quiet(script.give_up().running());
    is_quiet(bus().times(9, |script| script.raw("10 0C 01 49 56 16").token(1, 1)));
    raises(bus().times(5, |script| script.request(None, "01")), NoReply, Info, Some(12), 5, &["as if it had them"]);
    raises(
        bus().raw("10 0C 01 49 56 16").raw("10 01 0C 00 0D 16").times(3, |script| script.give_up().ask(60, "")),
        NoReply,
        Error,
        Some(12),
        3,
        &["answers polls"],
    );
    raises(
        bus().times(3, |script| script.give_up().ask(60, "").raw("F3 B5 9E")),
        NoReply,
        Error,
        Some(12),
        3,
        &["only damaged replies"],
    );
}

#[test]
fn retries_say_whether_the_reply_was_heard_here() {
    raises(bus().running().request(None, "01").again(1).reply("02"), Retries, Warning, Some(12), 1, &["once"]);
    raises(bus().running().again(2).again(2), Retries, Warning, Some(12), 1, &["did not hear it"]);
    is_quiet(bus().cycles(2).times(9, |script| script.again(2).again(2)));
    raises(
        bus().running().request(None, "01").raw(BROKEN).again(2).reply("02"),
        Retries,
        Warning,
        Some(12),
        1,
        &["need not be the cause"],
    );
    lacks(bus().running().between(1, 13).running().between(1, 12).cycles(1), Retries);
}

#[test]
fn a_refusal_matters_when_it_is_of_dp() {
    raises(
        bus().running().request(None, "01").reply_with(0x03, ""),
        NegativeReply,
        Warning,
        Some(12),
        1,
        &["Data_Exchange with “RS", "watchdog"],
    );
    is_quiet(bus().running().between(0, 12).request(Some([49, 50]), "57").reply_with(0x03, ""));
    lacks(bus().running().request(None, "01").reply_with(0x0A, "02"), NegativeReply);
}

#[test]
fn an_extended_diagnosis_is_put_into_words_and_counted_when_it_changes() {
    let mut script = bus();
    script.running().times(3, |script| script.diagnosis("08 0C 00 01 47 11 02 01 81 42 26"));
    raises(
        &script,
        ExtDiag,
        Warning,
        Some(12),
        1,
        &["device data 01, module 1 channel 2: line break", "not been withdrawn", "Add its GSD"],
    );
    script.gsd("a.gsd", "Unit_Diag_Bit(0) = \"Fuse blown\"").diagnosis(READY);
    raises(&script, ExtDiag, Warning, Some(12), 1, &["“Fuse blown”", "It was withdrawn"]);
    is_quiet(bus().running().diagnosis("00 0C 00 01 47 11 05 82 00 00 0C"));
}

#[test]
fn an_alarm_without_ext_diag_is_only_told() {
    let alarm = "00 0C 00 01 47 11 05 02 03 09 01";
    raises(
        bus().start_as(&format!("{LOCK} 80 40 00"), "10").diagnosis(alarm),
        Alarm,
        Info,
        Some(12),
        1,
        &["process alarm in slot 3, coming"],
    );
    lacks(bus().running().diagnosis(alarm), Alarm);
}

#[test]
fn a_lock_matters_when_a_second_master_wants_the_slave() {
    raises(
        bus().running().between(2, 12).diagnosis(READY).try_start(LOCK, "10 20", READY),
        Locked,
        Warning,
        Some(12),
        2,
        &["master 2 that it belongs to master 1"],
    );
    raises(bus().between(2, 12).times(3, |script| script.diagnosis(READY)), Locked, Warning, Some(12), 3, &[]);
    is_quiet(bus().running().between(2, 12).times(5, |script| script.diagnosis(READY)));
    lacks(bus().diagnosis("02 05 00 00 47 11").running(), Locked);
    lacks(bus().try_start(LOCK, "10 20", "00 0C 00 00 47 11").cycles(2), Locked);
}

#[test]
fn two_devices_at_one_address_take_turns_or_both_answer() {
    let other = "02 05 00 FF 08 15";
    raises(
        bus().diagnosis(WAITING).diagnosis(other).diagnosis(WAITING),
        DuplicateAddress,
        Error,
        Some(12),
        1,
        &["0x0815 and 0x4711"],
    );
    raises(bus().diagnosis(WAITING).again(1), DuplicateAddress, Error, Some(12), 1, &["two stations answered"]);
    lacks(bus().diagnosis(WAITING).diagnosis(other).diagnosis(other), DuplicateAddress);
    raises(bus().ask(61, LOCK).reply("").reply(""), DuplicateAddress, Error, Some(12), 1, &[]);
    lacks(bus().running().raw("10 01 0C 00 0D 16"), DuplicateAddress);
    lacks(
        bus()
            .diagnosis(WAITING)
            .ask(55, "05 47 11 00")
            .reply("")
            .diagnosis(other)
            .ask(55, "06 08 15 00")
            .reply("")
            .diagnosis(WAITING),
        DuplicateAddress,
    );
    lacks(bus().diagnosis(WAITING).pause(200).again(1).gap().again(1), DuplicateAddress);
}
