use std::collections::BTreeSet;

use pbscope_decode::fields::{Field, FieldType, Value, dissect};
use pbscope_decode::protocol::Decoder;
use pbscope_decode::record::Record;
use pbscope_decode::text::spaced_hex;
use proptest::prelude::*;

use crate::support::{any_frame, decode, seeded};

/// Checks lines of `name = value, value` against the last frame.
fn check(lines: &[&str], expected: &[&str]) {
    let nodes = dissect(decode(lines).last().unwrap());
    for line in expected {
        let (name, wanted) = line.split_once(" =").unwrap();
        let field = Field::named(name).unwrap();
        let values =
            nodes.iter().filter(|node| node.field == field).map(|node| match (node.value, field.value_type()) {
                (Value::Number(number), FieldType::Choice(choices)) => choices.name(number).unwrap_or("?").to_owned(),
                (Value::Number(number), _) => number.to_string(),
                (Value::Flag(set), _) => set.to_string(),
                (Value::Bytes(bytes), _) => spaced_hex(bytes),
                (other, _) => format!("{other:?}"),
            });
        assert_eq!(values.collect::<Vec<_>>().join(", "), wanted.trim(), "{name}");
    }
}

#[test]
fn the_envelope_is_decoded_to_the_bit() {
    check(
        &["=88 82 7D C5 3C 3E"],
        &[
            "da = 8",
            "sa = 2",
            "fc.fcb = true",
            "fc.fcv = true",
            "fc.function = srd_high",
            "fdl.da_segment = 5",
            "dsap = 60",
        ],
    );
    check(&["=02 03 20"], &["fc.request = false", "fc.station_type = master_ready", "fc.status = ok"]);
    check(&["=7F 01 C0 00"], &["fc.function = clock_value"]);
}

#[test]
fn a_field_knows_its_bytes_and_bits() {
    let frame = decode(&["=82 88 08 3E 3C 04 05 00 FF 47 11"])[0];
    let nodes = dissect(&frame);
    let node = |field| nodes.iter().find(|node| node.field == field).unwrap();
    assert_eq!(node(Field::DiagIdent).bytes, 13..15);
    assert_eq!(node(Field::DiagCfgFault).bytes, 9..10);
    assert_eq!(node(Field::DiagCfgFault).bit_pattern(frame.bytes()).unwrap(), ".... .1..");
}

#[test]
fn cyclic_data_shows_each_byte_and_a_waiting_diagnosis() {
    check(&["=08 02 7D 41 00"], &["dx.outputs = 2", "dx.output = 65, 0"]);
    check(&["=08 02 7D", "=02 08 0A FF"], &["dx.diag_waiting = true", "dx.input = 255", "request = 1"]);
    check(&["=08 02 7D", "=02 08 08 FF"], &["dx.diag_waiting = false"]);
    check(&["=82 88 08 3E 38 01 02"], &["dx.input = 1, 2"]);
    check(&["=82 88 08 3E 39 03"], &["dx.output = 3"]);
}

#[test]
fn a_diagnosis_has_all_four_block_types() {
    check(
        &["=82 88 08 3E 3C 08 0C 80 02 47 11  03 AA BB  43 05 80  82 45 A6  C3"],
        &[
            "diag.ext_diag = true",
            "diag.cfg_fault = false",
            "diag.wd_on = true",
            "diag.ext_diag_overflow = true",
            "diag.master = 2",
            "diag.ident = 18193",
            "diag.device.byte = 170, 187",
            "diag.module = 0, 2, 15",
            "diag.channel.module = 2",
            "diag.channel.direction = input",
            "diag.channel.number = 5",
            "diag.channel.width = word",
            "diag.channel.error = line_break",
            "diag.revision = 3",
            "malformed =",
        ],
    );
}

#[test]
fn a_block_that_does_not_fit_costs_only_itself() {
    check(&["=82 88 08 3E 3C 08 0C 00 02 47 11  42 01  09 01"], &["diag.module = 0", "malformed = 09 01"]);
    check(&["=82 88 08 3E 3C 08 0C 00 02 47 11  00 00"], &["diag.ident = 18193", "malformed = 00 00"]);
    check(&["=82 88 08 3E 3C 08 0C"], &["malformed = 08 0C"]);
}

#[test]
fn set_prm_works_out_the_watchdog() {
    check(
        &["=88 82 5D 3D 3E B8 1E 02 0B 47 11 81 AA"],
        &[
            "prm.access = lock",
            "prm.sync_req = true",
            "prm.watchdog_ms = 600",
            "prm.min_tsdr = 11",
            "prm.group = 1, 8",
            "prm.user = AA",
        ],
    );
    check(&["=88 82 5D 3D 3E F0 1E 02 0B 47 11 00"], &["prm.access = release_locked", "prm.watchdog_ms ="]);
    check(
        &["=88 82 5D 3D 3E 88 1E 02 0B 47 11 00 84 20 03"],
        &[
            "prm.watchdog_ms = 60",
            "prm.other_watchdog_ms = 600",
            "prm.dpv1.diagnostic_alarm = true",
            "prm.dpv1.alarm_mode = eight",
        ],
    );
    check(&["=88 82 5D 3D 3E 88 1E 02 0B 47 11 00 04"], &["prm.watchdog_ms = 600", "prm.other_watchdog_ms = 60"]);
}

#[test]
fn a_configuration_gives_modules_and_lengths() {
    let expected = [
        "cfg.modules = 5",
        "cfg.module = F3, C1 81 84 85, 00, 11, 8F 41",
        "cfg.module.inputs = 8, 5, 2",
        "cfg.module.outputs = 8, 2, 4",
        "cfg.module.vendor = 85",
        "cfg.module.unchecked = true",
        "cfg.inputs = 15",
        "cfg.outputs = 14",
    ];
    check(&["=88 82 7D 3E 3E F3 C1 81 84 85 00 11 8F 41"], &expected);
    check(&["=82 88 08 3E 3B F3 C1 81 84 85 00 11 8F 41"], &expected);
    check(&["=88 82 7D 3E 3E 10 C2 81"], &["cfg.module = 10", "malformed = C2 81"]);
}

#[test]
fn the_small_services_are_decoded() {
    check(
        &["=FF 82 46 3A 3E 22 06"],
        &["gc.clear_data = true", "gc.sync = true", "gc.freeze = false", "gc.group = 2, 3"],
    );
    check(
        &["=FE 82 6D 37 3E 09 47 11 01 AA"],
        &["ssa.new_address = 9", "ssa.ident = 18193", "ssa.no_add_chg = true", "ssa.vendor = AA"],
    );
    check(
        &["=81 82 6D 36 36 44 7F 01 00 20"],
        &["mm.function = upload", "mm.area = bus_parameters", "mm.offset = 256", "mm.length = 32"],
    );
    check(&["=82 81 08 36 36 41 7F 01 02"], &["mm.identifier = master_status", "mm.data = 01 02"]);
    check(&["=81 82 6D 36 36 47 80 C0"], &["mm.mode = operate"]);
    check(
        &["=08 02 4E", "=02 08 08 02 01 00 01 41 42 43 44"],
        &["ident.vendor = 41 42", "ident.controller = 43", "ident.software = 44"],
    );
}

#[test]
fn no_two_fields_share_a_name() {
    assert_eq!(Field::ALL.iter().map(|field| field.name()).collect::<BTreeSet<_>>().len(), Field::ALL.len());
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_traffic_gives_a_sound_tree(frames in prop::collection::vec(any_frame(), 1..40)) {
        let mut decoder = Decoder::new();
        for bytes in &frames {
            let nodes = dissect(&decoder.decode(Record::new(100, bytes)));
            let mut depth = 0;
            for node in &nodes {
                prop_assert!(node.bytes.end <= bytes.len() && node.depth <= depth, "{node:?}");
                prop_assert!(node.field.repeats() || nodes.iter().filter(|other| other.field == node.field).count() == 1, "{node:?}");
                depth = node.depth + 1;
            }
            prop_assert!((0..bytes.len()).all(|at| nodes.iter().any(|node| node.bytes.contains(&at))), "a byte has no field");
        }
    }
}
