//! PA devices, read and written over MS2.

use pbscope_sim::draft::FaultKind;

use crate::Bus;

/// The function block starts at slot 1, index 16.
const OUT: (u8, u8) = (1, 26);

fn analog(data: &[u8]) -> (f32, u8) {
    ((f32::from_be_bytes(data[..4].try_into().unwrap()) * 100.0).round() / 100.0, data[4])
}

fn device(transducer: &str, value: f32, functions: &str) -> Bus {
    let mut bus = Bus::new(
        "",
        &format!(
            "ident = 0x9700\nms2_connections = 1\nblocks = [{{ type = 'physical', slot = 1, index = 141 }}, {functions},
            {{ type = '{transducer}', slot = 1, index = 60, value = {{ signal = 'constant', value = {value} }} }}]"
        ),
    );
    bus.connect();
    bus
}

fn thermometer() -> Bus {
    device("temperature", 20.0, "{ type = 'ai', slot = 1, index = 16, tag = 'TI 101' }")
}

#[test]
fn the_directory_lists_the_blocks_as_the_scenario_places_them() {
    let mut bus = thermometer();
    assert_eq!(bus.read((1, 0)), [0, 0, 0, 1, 0, 1, 0, 6, 0, 1, 0, 3]);
    assert_eq!(bus.read((1, 1)), [1, 4, 0, 1, 1, 5, 0, 1, 1, 6, 0, 1, 1, 141, 0, 27, 1, 60, 0, 12, 1, 16, 0, 36]);
    assert_eq!([141, 60, 16].map(|index| bus.read((1, index))[1..3].to_vec()), [[1, 1], [3, 2], [2, 1]]);
    assert_eq!(bus.read((1, 18)), format!("{:32}", "TI 101").as_bytes());
}

#[test]
fn a_transmitter_converts_scales_warns_and_fails() {
    let mut bus = thermometer();
    let cyclic = |bus: &mut Bus| analog(&bus.station(8).inputs);
    assert_eq!((analog(&bus.read(OUT)), cyclic(&mut bus)), ((20.0, 0x80), (20.0, 0x80)));
    // The transducer's unit: °F, but not bar.
    assert_eq!([1002u16, 1137].map(|unit| bus.write((1, 69), &unit.to_be_bytes())), [0, 0xB7]);
    assert_eq!(cyclic(&mut bus), (68.0, 0x80));
    assert_eq!(bus.write((1, 27), &[200f32, 0.0].map(f32::to_be_bytes).concat()), 0);
    assert_eq!(cyclic(&mut bus), (34.0, 0x80));
    bus.write((1, 39), &30f32.to_be_bytes());
    assert_eq!((cyclic(&mut bus), bus.read((1, 17))), ((34.0, 0x8A), vec![0, 2]), "HI_LIM, and ST_REV");
    assert_eq!(cyclic(bus.fault(FaultKind::Diagnosis, 8).run(20)).1, 0x10);
    bus.write((1, 50), &[&[0x80][..], &10f32.to_be_bytes(), &[1]].concat());
    assert_eq!(cyclic(&mut bus), (5.0, 0x80), "SIMULATE");
}

#[test]
fn writes_are_checked_and_outlast_a_power_cut() {
    let (mut bus, seven) = (thermometer(), [&7f32.to_be_bytes()[..], &[0x80]].concat());
    let (target_mode, locking, reset) = ((1, 21), (1, 159), (1, 160));
    assert_eq!(
        [bus.write(OUT, &seven), bus.write((1, 17), &[0, 0]), bus.write(target_mode, &[0x04])],
        [0xB5, 0xBA, 0xB7]
    );
    assert_eq!([bus.write(target_mode, &[0x10]), bus.write(OUT, &seven), bus.write(locking, &[0, 0])], [0; 3]);
    assert_eq!(
        [bus.write(reset, &[0, 1]), bus.write(locking, &2457u16.to_be_bytes()), bus.write(reset, &[0, 1])],
        [0xB6, 0, 0]
    );
    assert_eq!(analog(&bus.read(OUT)), (20.0, 0x80));
    assert_eq!([bus.write(target_mode, &[0x10]), bus.write(OUT, &seven)], [0; 2]);
    bus.fault(FaultKind::Dropout, 8).run(50).mend(FaultKind::Dropout, 8).run(50);
    assert_eq!(bus.station(8).inputs, seven);
}

#[test]
fn a_totalizer_adds_up_its_flow() {
    // 3600 m³/h is one a second.
    let mut bus = device("flow", 3600.0, "{ type = 'tot', slot = 1, index = 16 }");
    let before = analog(&bus.station(8).inputs).0;
    assert!((analog(&bus.run(2000).station(8).inputs).0 - before - 2.0).abs() < 0.02);
    bus.write((1, 27), &1038u16.to_be_bytes());
    assert!((2100.0..2200.0).contains(&analog(&bus.read(OUT)).0), "in litres");
}

#[test]
fn a_valve_follows_its_setpoint_and_closes_without_one() {
    let setpoint = "outputs = [{ signal = 'constant', type = 'f32', value = 50 }, { signal = 'constant', type = 'u8', value = 0x80 }]";
    let mut bus = Bus::new("", &format!("pa = 'positioner'\n{setpoint}"));
    assert!((20.0..30.0).contains(&analog(&bus.run(900).station(8).inputs).0));
    assert_eq!(bus.run(2000).station(8).inputs, [&50f32.to_be_bytes()[..], &[0x80, 3, 0x80]].concat());
    bus.connect().fault(FaultKind::Dropout, 1).run(1900);
    assert_eq!(analog(&bus.read((1, 28))).0, 50.0, "the watchdog, and then FSAFE_TIME");
    assert_eq!(analog(&bus.run(2300).read((1, 28))).0, 0.0);
}

#[test]
fn a_class_2_master_reads_a_device_by_itself_and_comes_back_after_a_break() {
    let mut bus = Bus::new("reads = [8]\ninterval = '500ms'", "pa = 'flow'");
    let reads = |bus: &Bus, place: [u8; 2]| {
        bus.pdus(48).iter().filter(|(sender, pdu, _)| *sender == 8 && pdu.get(1..3) == Some(&place)).count()
    };
    bus.run(900).run(2000);
    assert_eq!([[2, 26], [2, 18]].map(|place| reads(&bus, place)), [4, 0], "TOTAL again and again, TAG_DESC not");
    bus.fault(FaultKind::Dropout, 8).run(1000).mend(FaultKind::Dropout, 8).run(2000);
    assert_eq!(reads(&bus, [2, 18]), 1);
}
