//! What keeps a slave from starting.

use super::*;

#[test]
fn a_configuration_fault_names_the_module_where_the_frames_or_the_gsd_do() {
    let rejected = |script: &mut Script| {
        _ = script.diagnosis(WAITING).times(2, |script| script.try_start(LOCK, "10 21", CFG_FAULT))
    };
    let mut script = bus();
    rejected(&mut script);
    raises(&script, CfgFault, Error, Some(12), 2, &["(10 21)", "their number and their order"]);
    assert_eq!(script.findings()[0].frames.iter().map(|mark| mark.no.0).collect::<Vec<_>>(), [8, 14]);
    script.gsd("a.gsd", "Module = \"8 DI\" 0x10\nEndModule\nModule = \"8 DO\" 0x20\nEndModule");
    raises(&script, CfgFault, Error, Some(12), 2, &["Module 1, counted from 0, is 21"]);
    script.ask(59, "").reply("10 20");
    raises(
        &script,
        CfgFault,
        Error,
        Some(12),
        2,
        &["module 1", "expects 21 (0 B in, 2 B out), but the slave has “8 DO” (20)"],
    );
    script.running();
    raises(&script, CfgFault, Warning, Some(12), 2, &["It started later."]);
    let mut changed = bus();
    rejected(changed.running());
    raises(&changed, CfgFault, Error, Some(12), 2, &["one that the slave accepted has 20"]);
}

#[test]
fn an_answered_exchange_does_not_undo_a_rejection_but_a_clean_diagnosis_does() {
    raises(
        bus().times(4, |script| script.try_start(LOCK, "10 20", CFG_FAULT).cycles(1)),
        CfgFault,
        Error,
        Some(12),
        4,
        &[],
    );
    is_quiet(bus().try_start(LOCK, "10 20", CFG_FAULT).diagnosis(READY).cycles(2));
}

#[test]
fn a_fault_whose_request_was_not_seen_blames_nobody() {
    let mut script = bus();
    script
        .diagnosis(CFG_FAULT)
        .ask(61, LOCK)
        .reply("")
        .diagnosis(CFG_FAULT)
        .ask(62, "10 20")
        .reply("")
        .diagnosis(READY)
        .cycles(2);
    raises(&script, EarlierFault, Info, Some(12), 2, &[]);
    is_quiet(&script);
    lacks(bus().running(), EarlierFault);
    lacks(bus().ask(62, "10 20").reply("").gap().diagnosis(CFG_FAULT), CfgFault);
    raises(bus().diagnosis(CFG_FAULT), EarlierFault, Warning, Some(12), 1, &["rejected its configuration"]);
    raises(bus().running().diagnosis(CFG_FAULT), CfgFault, Error, Some(12), 1, &["left the data exchange"]);
}

#[test]
fn a_parameter_fault_gives_both_ident_numbers_or_the_wrong_setting() {
    let mut script = bus();
    script.diagnosis(WAITING).try_start("88 1E 01 0B 47 12 00", "10 20", "46 05 00 FF 47 11");
    raises(&script, PrmFault, Error, Some(12), 1, &["expects ident number 0x4712, but the slave has 0x4711"]);
    lacks(&script, CfgFault);
    let setting = "ExtUserPrmData = 1 \"Range\"\nUnsigned8 1 1-3\nEndExtUserPrmData\nExt_User_Prm_Data_Ref(0) = 1";
    raises(
        bus().gsd("a.gsd", setting).try_start(&format!("{LOCK} 09"), "10", PRM_FAULT),
        PrmFault,
        Error,
        Some(12),
        1,
        &["9 for “Range”"],
    );
    raises(
        bus().try_start("A8 1E 01 0B 47 11 00", "10", "12 05 00 FF 47 11"),
        PrmFault,
        Error,
        Some(12),
        1,
        &["Sync or Freeze"],
    );
    raises(
        bus().ask(61, "08 1E 01 0B 47 12 00").reply("").diagnosis(WAITING),
        PrmFault,
        Error,
        Some(12),
        1,
        &["0x4712"],
    );
    is_quiet(bus().diagnosis(PRM_FAULT).running());
}

#[test]
fn a_slave_that_asks_for_parameters_again_has_restarted_unless_its_master_has() {
    let mut script = bus();
    raises(script.running().diagnosis(WAITING), SlaveRestart, Error, Some(12), 1, &["no data since"]);
    raises(script.running(), SlaveRestart, Warning, Some(12), 1, &[]);
    is_quiet(bus().running().give_up().running());
}

#[test]
fn a_start_up_loop_takes_four_starts() {
    let starts =
        |count| move |script: &mut Script| _ = script.times(count, |script| script.try_start(LOCK, "10 20", WAITING));
    let [mut looping, mut slow] = [bus(), bus()];
    starts(4)(&mut looping);
    raises(&looping, StartupLoop, Error, Some(12), 4, &["names no fault"]);
    starts(2)(slow.ask(61, "F8 1E 01 0B 47 11 00").reply(""));
    is_quiet(slow.running());
}

#[test]
fn a_slave_may_take_its_time_but_not_for_ever() {
    let waiting = |script: &mut Script| {
        _ = script.running().times(60, |script| script.pause(50_000).diagnosis("00 0E 00 01 47 11"))
    };
    let mut script = bus();
    waiting(&mut script);
    raises(&script, NotReady, Warning, Some(12), 60, &[]);
    is_quiet(script.diagnosis(READY).cycles(1));
}
