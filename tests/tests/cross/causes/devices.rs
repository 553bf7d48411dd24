//! Devices that are not what the master expects, or that report a fault.

use super::*;

const CFG_FAULT: &str = "06 05 00 FF 47 11";

#[test]
fn another_ident_number_is_the_wrong_device() {
    let mut script = plant();
    script.between(1, 9).times(5, |script| script.try_start(LOCK, "10 20", "42 05 00 FF 08 15"));
    assert_says(&names(&script, &[(WrongDevice, &[9], Sure)]), "0x0815");
}

#[test]
fn two_devices_with_each_others_ident_number_are_swapped() {
    let mut script = plant();
    script.between(1, 9).try_start(LOCK, "10 20", "42 05 00 FF 08 15");
    script.between(1, 10).try_start("88 1E 01 0B 08 15 00", "10 20", "42 05 00 FF 47 11");
    names(&script, &[(WrongAddress, &[9, 10], Likely)]);
}

#[test]
fn a_master_that_answers_for_a_slave_is_the_wrong_device() {
    let mut script = plant();
    script.between(1, 7).times(4, |script| script.ask(60, "").reply_with(0x23, ""));
    names(&script, &[(WrongDevice, &[7], Likely)]);
}

#[test]
fn a_rejected_configuration_and_a_lost_station_stay_two_causes() {
    let mut script = plant();
    script.between(1, 9).times(5, |script| script.try_start(LOCK, "10 21", CFG_FAULT)).rounds(5, &[7]);
    names(&script, &[(WrongModules, &[9], Sure), (StationFailed, &[7], Sure)]);
}

#[test]
fn an_empty_configuration_is_called_so() {
    let words = names(Script::new().try_start(LOCK, "", CFG_FAULT), &[(WrongModules, &[12], Sure)]);
    assert_says(&words, "an empty configuration");
}

#[test]
fn a_pasted_diagnosis_with_a_fault_is_not_healthy() {
    names(Script::new().raw("68 0B 0B 68 82 88 08 3E 3C 06 05 00 FF 47 11 EE 16"), &[(WrongModules, &[8], Likely)]);
    names(Script::new().diagnosis("42 05 00 FF 47 11"), &[(WrongParameters, &[12], Likely)]);
}

#[test]
fn outputs_of_the_wrong_length_are_an_error_once_the_slave_refuses_them() {
    let mut script = Script::new();
    script.running().exchange("01 02 03", "02");
    assert_eq!(script.assessment().verdict.severity, Severity::Warning);
    script.request(None, "01 02 03").reply_with(0x03, "");
    let words = names(&script, &[(DataLength, &[12], Sure)]);
    assert_says(&words, "3 B of outputs where 1 are configured");
    assert_eq!(script.assessment().verdict.severity, Severity::Error);
}

#[test]
fn a_slave_of_another_master_is_named() {
    let mut script = Script::new();
    script.running().between(2, 12).diagnosis(READY).try_start(LOCK, "10 20", READY);
    names(&script, &[(SlaveLocked, &[12], Sure)]);
}

#[test]
fn a_diagnosis_is_the_devices_own_fault() {
    let mut script = plant();
    script.between(1, 7).diagnosis("08 0C 00 01 47 11 81 42 26");
    assert_says(&names(&script, &[(DeviceFault, &[7], Sure)]), "line break");
}

/// Two slaves with a watchdog of 10 ms wait 30 ms for each request.
fn starving() -> Script {
    let mut script = Script::new();
    for slave in [4, 7, 4, 7, 4, 7, 4, 7] {
        script.between(1, slave).ask(61, "88 01 01 0B 47 11 00").reply("");
        script.pause(14_700).ask(62, "10 20").reply("").diagnosis(WAITING);
    }
    script
}

#[test]
fn a_watchdog_that_runs_out_is_told_with_both_figures() {
    let words = names(&starving(), &[(Watchdog, &[4, 7], Sure)]);
    assert_says(&words, "a watchdog of 10 ms, but waited 29.9");
    assert_says(&words, "at least 90 ms");
}

#[test]
fn without_times_a_short_watchdog_is_only_possible() {
    names(starving().without_times(), &[(Watchdog, &[4, 7], Possible)]);
}

#[test]
fn a_fault_from_before_stands_if_the_master_sends_another_ident_number() {
    let mut script = plant();
    script.between(1, 30).diagnosis("42 05 00 FF 12 34").ask(61, LOCK).raw("E5");
    assert_says(&names(&script, &[(WrongDevice, &[30], Sure)]), "0x1234");
}
