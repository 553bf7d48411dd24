//! DP-V1: MS1 with its alarms, and MS2 with its pool and its five timers.

use std::time::Duration;

use pbscope_decode::protocol::ms2::{Event, Request, Timer};
use pbscope_sim::draft::FaultKind;
use pbscope_sim::{Order, StationState};

use crate::Bus;

const SLAVE: &str = "ident = 1\nconfig = [0x31]\nms1 = true\nms2_connections = 2
records = [{ slot = 1, index = 7, data = [1, 2] }, { slot = 1, index = 8, data = [9], read_only = true }]\n";
const SHORT: &str = "send_timeout = '200ms'";

impl Bus {
    fn timers(&mut self) -> (Option<Timer>, Option<Timer>) {
        let master = self.station(2).connections.first().and_then(|connection| connection.countdown);
        let slave = self.station(8).saps.iter().find(|sap| sap.number == Some(48)).unwrap().countdown;
        (master.map(|countdown| countdown.timer), slave.map(|countdown| countdown.timer))
    }
}

#[test]
fn a_connection_opens_reads_writes_and_closes_in_the_frames_of_the_standard() {
    let mut bus = Bus::new("", SLAVE);
    let manager: Vec<_> =
        bus.connect().pdus(49).into_iter().map(|(_, pdu, _)| pdu[..pdu.len().min(8)].to_vec()).collect();
    assert_eq!(manager, [vec![0x57, 0, 0, 0, 0, 100, 1, 0], vec![0x56, 48, 0, 10]]);
    assert_eq!(bus.pdus(48)[0].1[..4], [0x57, 240, 1, 0]);
    let data = |bus: &Bus| bus.pdus(48).into_iter().map(|(_, pdu, _)| pdu).collect::<Vec<_>>();
    assert_eq!(bus.write((1, 7), &[3, 4]), 0);
    assert_eq!(data(&bus), [vec![0x5F, 1, 7, 2, 3, 4], vec![0x5F, 1, 7, 2]]);
    bus.read((1, 7));
    assert_eq!(data(&bus), [vec![0x5E, 1, 7, 240], vec![0x5E, 1, 7, 2, 3, 4]]);
    bus.ask(Request::Read((1, 9)));
    assert_eq!(data(&bus)[1], [0xDE, 0x80, 0xB0, 0]);
    assert_eq!(
        [bus.write((2, 7), &[0]), bus.write((1, 7), &[0]), bus.write((1, 8), &[0]), bus.write((1, 7), &[0; 241])],
        [0xB2, 0xB1, 0xB6, 0xB1]
    );
    bus.order(Order::Abort { master: 2, connection: 1 }).run(20);
    assert_eq!((data(&bus), bus.timers()), (vec![vec![0x58, 0, 0x20, 0]], (None, None)));
}

#[test]
fn the_resource_manager_hands_out_its_pool_and_refuses_past_it() {
    let mut bus = Bus::new("", SLAVE);
    bus.connect().connect().connect().order(Order::Abort { master: 2, connection: 1 }).run(20).connect();
    use Event::*;
    assert_eq!(bus.events(2), [Opened(48), Opened(47), Closed(0x03), Closed(0x20), Opened(48)]);
    let saps = bus.station(8).saps.into_iter().filter(|sap| sap.number.is_some_and(|number| number < 50));
    let table: Vec<_> = saps.map(|sap| (sap.number.unwrap(), sap.is_open, sap.master)).collect();
    assert_eq!(table, [(49, false, None), (48, true, Some(2)), (47, true, Some(2))]);
    assert_eq!(Bus::new("send_timeout = '50ms'", SLAVE).connect().events(2), [Closed(0x16)]);
}

fn assert_spaced(times: &[Duration], ms: u128) {
    assert!(
        times.len() >= 3 && times.windows(2).all(|pair| (ms..ms + 10).contains(&(pair[1] - pair[0]).as_millis())),
        "{times:?}"
    );
}

#[test]
fn timer_s_makes_an_idle_master_keep_the_connection() {
    let mut bus = Bus::new(SHORT, SLAVE);
    assert_eq!(bus.connect().timers(), (Some(Timer::Send), Some(Timer::Indication)));
    let idles = bus.run(1000).pdus(48).into_iter().filter(|(sender, pdu, _)| *sender == 2 && pdu[0] == 0x48);
    assert_spaced(&idles.map(|(.., time)| time).collect::<Vec<_>>(), 200);
    assert_eq!(bus.events(2), [Event::Opened(48)]);
}

#[test]
fn timer_u_makes_a_slow_slave_send_idle_which_restarts_r() {
    let mut bus = Bus::new(SHORT, &format!("{SLAVE}response_time = '900ms'"));
    bus.connect().order(Order::Ms2 { master: 2, connection: 1, request: Request::Read((1, 7)) });
    assert_eq!(bus.run(50).timers(), (Some(Timer::Receive), Some(Timer::User)));
    let idles = bus.run(900).pdus(48).into_iter().filter(|(sender, pdu, _)| *sender == 8 && pdu[0] == 0x48);
    assert_spaced(&idles.map(|(.., time)| time).collect::<Vec<_>>(), 200);
    assert_eq!(bus.events(2), [Event::Opened(48), Event::Read((1, 7), vec![1, 2])]);
}

#[test]
fn timers_f_and_i_free_the_sap_of_a_master_that_has_gone() {
    let mut bus = Bus::new(SHORT, SLAVE);
    bus.connect().fault(FaultKind::Dropout, 2);
    assert_eq!([370, 50, 200].map(|ms| bus.run(ms).timers().1), [Some(Timer::Indication), Some(Timer::Fetch), None]);
    let mut bus = Bus::new(SHORT, &format!("{SLAVE}response_time = '50ms'"));
    bus.connect().order(Order::Ms2 { master: 2, connection: 1, request: Request::Read((1, 7)) }).run(10);
    bus.order(Order::Trace([8].into_iter().collect())).fault(FaultKind::Dropout, 2);
    assert_eq!([20, 200].map(|ms| bus.run(ms).timers().1), [Some(Timer::User), Some(Timer::Fetch)]);
    let has_aborted =
        |bus: &mut Bus| bus.simulation.take_primitives().iter().any(|one| one.name() == "MSAC2_Abort.ind");
    assert!(!has_aborted(&mut bus) && has_aborted(bus.run(40)));
}

#[test]
fn timer_r_ends_a_connection_whose_slave_only_acknowledges() {
    use pbscope_decode::protocol::fdl::{Control, Message, Telegram};
    let (mut client, ms) =
        (pbscope_decode::protocol::ms2::Client::new(Duration::from_millis(200)), Duration::from_millis);
    assert_eq!(client.next_pdu(ms(0)).unwrap().0, 49);
    client.take_reply(Some(&Telegram::Message(Message::new(8, 2, Control(0x08), &[0x56, 47, 0, 1]))), ms(1));
    assert_eq!(client.next_pdu(ms(399)), Some((47, vec![])));
    client.take_reply(Some(&Telegram::Ack), ms(399));
    assert_eq!(client.next_pdu(ms(400)), Some((47, vec![0x58, 0, 0x13, 0])));
    assert_eq!(client.next_event(), Some(Event::Closed(0x13)));
}

#[test]
fn ms1_reads_beside_the_cyclic_data_and_its_timeout_restarts_the_slave() {
    let read = || Order::Ms1 { master: 1, slave: 8, request: Request::Read((1, 8)) };
    assert_eq!(Bus::new("", SLAVE).order(read()).run(20).events(1), [Event::Read((1, 8), vec![9])]);
    assert_eq!(Bus::new("", "ident = 1\nconfig = [0x31]").order(read()).events(1), [Event::Closed(0x03)]);
    let mut bus = Bus::new("", &format!("{SLAVE}response_time = '10s'"));
    assert_eq!(bus.order(read()).run(3100).events(1), [Event::Closed(0x13)]);
    assert_eq!((bus.pdus(61).len(), bus.station(8).state), (1, StationState::DataExchange));
}

#[test]
fn alarms_are_reported_and_acknowledged_one_after_another() {
    let mut bus = Bus::new("", SLAVE);
    bus.fault(FaultKind::Alarm, 8).fault(FaultKind::Alarm, 8).run(50);
    let blocks: Vec<_> = bus.pdus(60).into_iter().map(|(_, diagnosis, _)| diagnosis[6..].to_vec()).collect();
    assert_eq!(blocks, [[4, 2, 1, 0], [4, 2, 1, 8]]);
    let acknowledged: Vec<_> = bus.pdus(50).into_iter().map(|(sender, pdu, _)| (sender, pdu)).collect();
    let (first, second) = (vec![0x5C, 1, 2, 0], vec![0x5C, 1, 2, 8]);
    assert_eq!(acknowledged, [(1, first.clone()), (8, first), (1, second.clone()), (8, second)]);
}

#[test]
fn a_read_passes_through_the_layers_of_both_stations() {
    let mut bus = Bus::new("", &format!("{SLAVE}cyclic = false"));
    bus.connect().order(Order::Trace([2, 8].into_iter().collect())).read((1, 7));
    let primitives = bus.simulation.take_primitives();
    let upper: Vec<_> =
        primitives.iter().filter(|one| !one.is_of_link_layer()).map(|one| (one.station, one.name())).collect();
    let named = |station, step: &str| (station, format!("MSAC2_Read.{step}"));
    assert_eq!(upper, [named(2, "req"), named(8, "ind"), named(8, "res"), named(2, "con")]);
    let first = bus.simulation.status().frames - bus.frames.len() as u64 + 1;
    assert!(bus.frames[(primitives[0].frame.unwrap().0 - first) as usize].1.contains(&0x5E));
}
