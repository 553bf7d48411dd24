//! DP-V0: the slave's state machine, Sync, Freeze and Clear.

use pbscope_decode::protocol::fdl::{Control, Message};
use pbscope_sim::StationState::*;
use pbscope_sim::draft::{FaultKind, GlobalCommand};
use pbscope_sim::{Order, Responder};

use crate::Bus;

const MOVING: &str = "ident = 1\nconfig = [0x31]\nwatchdog = '100ms'\nsync = true\nfreeze = true\ngroups = 2
inputs = [{ signal = 'ramp', max = 10000 }]\noutputs = [{ signal = 'ramp', max = 10000 }]";

/// The ramps count milliseconds.
fn data(bus: &mut Bus) -> [u16; 2] {
    let slave = bus.station(8);
    [slave.inputs, slave.outputs].map(|data| (u16::from_be_bytes(data.try_into().unwrap()) + 50) / 100 * 100)
}

#[test]
fn sync_holds_the_outputs_and_freeze_the_inputs_of_their_groups() {
    let mut bus = Bus::new("", MOVING);
    let mut after = |command, groups| data(bus.order(Order::Control { master: 1, command, groups }).run(100));
    assert_eq!(after(GlobalCommand::Sync, 1), [200, 200]);
    assert_eq!(after(GlobalCommand::Sync, 2), [300, 200]);
    assert_eq!(after(GlobalCommand::Freeze, 0), [300, 200]);
    assert_eq!(after(GlobalCommand::Sync, 6), [300, 400]);
    assert_eq!(after(GlobalCommand::Unsync, 0), [300, 600]);
    assert_eq!(after(GlobalCommand::Unfreeze, 2), [700, 700]);
}

#[test]
fn a_schedule_of_commands_keeps_its_times_and_leaves_room_for_the_slaves() {
    let with = |every: &str| {
        let master =
            format!("[[master]]\naddress = 3\ncontrols = [{{ command = 'sync', at = '150ms', every = '{every}' }}]");
        Bus::new(&master, &format!("{MOVING}\nmaster = 3"))
    };
    let syncs = with("200ms").run(500).pdus(58).into_iter().filter(|(_, data, _)| *data == [0x20, 0]);
    assert_eq!(syncs.map(|(.., time)| time.as_millis() / 10).collect::<Vec<_>>(), [15, 35, 55]);
    assert_eq!(data(with("1ms").run(400)), [500, 500]);
}

#[test]
fn clear_zeroes_the_outputs_and_the_inputs_go_on() {
    let mut bus = Bus::new("", MOVING);
    assert_eq!(data(bus.fault(FaultKind::Clear, 1).run(100)), [200, 0]);
    assert_eq!((bus.pdus(58).remove(0).1, bus.station(1).state), (vec![0x02, 0], Clear));
    assert_eq!(data(bus.mend(FaultKind::Clear, 1).run(100)), [300, 300]);
}

#[test]
fn each_fault_leads_to_its_state_and_its_end_back_to_data_exchange() {
    use FaultKind::*;
    let mut bus = Bus::new("", MOVING);
    assert_eq!(bus.fault(Unplug, 8).run(90).station(8).state, DataExchange, "its watchdog still runs");
    for (kind, state) in [(Unplug, WaitPrm), (Dropout, Off), (WrongIdent, PrmFault)] {
        assert_eq!(bus.fault(kind, 8).run(200).station(8).state, state, "{kind:?}");
        assert_eq!(bus.mend(kind, 8).run(50).station(8).state, DataExchange, "{kind:?}");
    }
    bus.fault(WrongModules, 8).run(50);
    assert!(bus.pdus(60).iter().any(|(_, diagnosis, _)| diagnosis[0] & 0x04 != 0));
}

#[test]
fn a_slave_is_locked_to_its_master_and_takes_an_address_only_before_that() {
    let mut slave = Responder::new(&Bus::new("", MOVING).scenario, 8).unwrap();
    let mut ask = |master, address, sap, data: &[u8]| {
        let request = Message::new(master, address, Control(0x6D), data).with_saps(Some(62), Some(sap));
        slave.respond(&request.to_bytes(), 0)
    };
    assert_eq!(ask(1, 8, 55, &[9, 0, 1, 0]), Some((11, vec![0xE5])));
    assert_eq!(ask(1, 8, 60, &[]), None);
    assert_eq!(ask(1, 9, 61, &[0x80, 1, 1, 40, 0, 1, 0]).unwrap().0, 40, "it takes min Tsdr");
    assert_eq!(ask(1, 9, 55, &[7, 0, 1, 0]).unwrap().1[3], 0x03, "RS");
    ask(5, 9, 61, &[0x80, 1, 1, 0, 0, 1, 0]);
    assert_eq!(ask(5, 9, 60, &[]).unwrap().1[6..10], [0x02, 0x04, 0, 1]);
    ask(1, 9, 61, &[0x40, 1, 1, 0, 0, 1, 0]);
    assert_eq!(ask(5, 9, 60, &[]).unwrap().1[6..10], [0x02, 0x05, 0, 0xFF]);
}
