//! What a slave says of itself.

use super::*;

#[test]
fn acyclic_errors_and_aborts_are_told_unless_they_are_routine() {
    let answered = |request: &str, response: &str| {
        let mut script = bus();
        script.request(MS2, request).reply("").request(MS2, "").reply(response);
        script
    };
    raises(
        &answered("5F 01 27 01 05", "DF 80 B7 00"),
        Dpv1Error,
        Warning,
        Some(12),
        1,
        &["Write slot 1 index 39, value out of range"],
    );
    is_quiet(&answered("5E 01 27 F0", "DE 80 B0 00"));
    lacks(&answered("5E 01 27 F0", "5E 01 27 01 DE"), Dpv1Error);
    raises(&answered("5E 01 27 F0", "58 00 13"), Dpv1Abort, Warning, Some(12), 1, &["by the slave (timeout)"]);
    lacks(bus().request(MS2, "58 00 20").reply(""), Dpv1Abort);
}

#[test]
fn a_bad_pa_status_counts_when_the_device_is_surely_pa() {
    let with = |config: &str, statuses: &[&str]| {
        let mut script = bus();
        script.start_as(LOCK, config);
        statuses.iter().for_each(|status| _ = script.exchange("", &format!("40 20 00 00 {status}")));
        script
    };
    raises(
        &with("42 84 08 05", &["80", "10", "11", "80"]),
        PaStatus,
        Warning,
        Some(12),
        1,
        &["OUT of module 0 is bad: sensor failure"],
    );
    raises(&with("42 84 08 05", &["1C"]), PaStatus, Warning, Some(12), 1, &["still bad"]);
    is_quiet(&with("42 84 08 05", &["00", "4F", "80", "8A"]));
    lacks(&with("94", &["80", "00"]), PaStatus);
}

#[test]
fn frames_outside_the_standard_are_noted_once() {
    let mut script = bus();
    script
        .running()
        .times(3, |script| script.request(None, "01").raw("68 03 03 68 01 0C 08 15 16"))
        .exchange("01", "02 03");
    raises(&script, Nonstandard, Info, Some(12), 3, &["SD2 without data"]);
    raises(&script, DataLength, Warning, Some(12), 1, &["2 B of inputs where 1 are configured"]);
    assert_eq!(bus().running().exchange("", "02").broadcast(0x46, Some([63, 62]), "01 02").findings(), []);
}
