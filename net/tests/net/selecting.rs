use pbscope_decode::files::{Selection, Trigger};
use pbscope_decode::record::Flags;
use pbscope_net::client::{Command, Event};
use pbscope_net::server::Feed;
use pbscope_net::{Settings, check_selection};

use crate::support::*;

pub(crate) fn trigger(condition: &str, before: u64, after: u64, rearm: bool) -> Option<Trigger> {
    let mut trigger = Trigger::new(condition);
    (trigger.before, trigger.after, trigger.rearm) = (before, after, rearm);
    Some(trigger)
}

fn fetch(feed: Feed, count: Option<u64>, selection: Selection) -> Vec<Event> {
    let served = Served::start(feed, options(|_| {}));
    let connection = served.connect();
    connection.fetch(count, selection);
    block(&connection)
}

#[test]
fn each_client_has_its_own_filter_and_count_and_times_stay_true() {
    let served = Served::start(tokens(50), options(|_| {}));
    let clients: Vec<_> = (1..=10).map(|address| (address, served.connect())).collect();
    clients
        .iter()
        .for_each(|(address, client)| client.fetch(Some(*address), Selection::new(&format!("da == {address}"), None)));
    for (address, client) in &clients {
        let events = block(client);
        assert_eq!(outline(frames(&events)), vec![address.to_string(); *address as usize].join(" "));
        assert!(frames(&events).skip(1).all(|frame| frame.gap_bits == 100 * GAP_BITS));
        assert!(
            matches!(&events[1], Event::DataStarted(started) if started.selection.filter == format!("da == {address}"))
        );
    }
}

#[test]
fn a_trigger_keeps_the_frames_around_it() {
    for (filter, trigger, wanted) in [
        ("", trigger("da == 50", 2, 3, false), "48 49 50! 51 52 53"),
        ("", trigger("da == 2", 5, 0, false), "1 2!"),
        ("", trigger("da in {50, 51}", 0, 2, false), "50! 51 52"),
        ("", trigger("da == 50", 1, 1, true), "49 50! 51 ~49 50! 51"),
        ("", trigger("da in {50, 52, 55} && no < 100", 1, 2, true), "49 50! 51 52! 53 54 55! 56 57"),
        ("da in {10, 20, 60, 70}", trigger("da == 50", 1, 1, false), "20 50! 60"),
        ("", trigger("da == 120", 5, 5, true), ""),
    ] {
        let events = fetch(tokens(2), None, Selection::new(filter, trigger.clone()));
        assert_eq!(outline(frames(&events)), wanted, "{trigger:?}");
    }
}

#[test]
fn the_time_between_two_windows_is_kept() {
    let events = fetch(tokens(2), None, Selection::new("", trigger("da == 50", 0, 0, true)));
    assert_eq!(frames(&events).last().unwrap().gap_bits, 100 * GAP_BITS);
    let dates: Vec<_> = events
        .iter()
        .filter_map(|event| if let Event::Clock { time, .. } = event { Some(*time) } else { None })
        .collect();
    assert_eq!((dates[1] - dates[0]).num_milliseconds(), 100);
}

#[test]
fn a_stations_events_fire_a_trigger() {
    // Master 2 polls slaves 5 and 6; slave 5 misses rounds 3 to 6, and slave 6 later rejects its configuration.
    let frame = |body: &[u8]| {
        let sum = body.iter().fold(0u8, |sum, byte| sum.wrapping_add(*byte));
        [&[0x68, body.len() as u8, body.len() as u8, 0x68], body, &[sum, 0x16]].concat()
    };
    let mut bus = Vec::new();
    for round in 0..9u8 {
        for slave in [5, 6] {
            bus.push(frame(&[slave, 2, 0x5D | (round & 1) << 5, round]));
            bus.extend((slave == 6 || !(3..=6).contains(&round)).then(|| frame(&[2, slave, 0x08, round])));
        }
    }
    bus.extend([frame(&[0x86, 0x82, 0x7D, 60, 62]), frame(&[0x82, 0x86, 0x08, 62, 60, 0x06, 5, 0, 2, 0x12, 0x34])]);
    for (event, wanted) in [
        ("station lost", vec![frame(&[5, 2, 0x5D, 4])]),
        ("Station_Lost 5", vec![frame(&[5, 2, 0x5D, 4])]),
        ("station 6 lost", vec![]),
        ("station back 0x05", vec![frame(&[2, 5, 0x08, 7])]),
        ("station fault", vec![bus.last().unwrap().clone()]),
    ] {
        let events = fetch(feed(bus.clone().into_iter()), None, Selection::new("", trigger(event, 0, 0, true)));
        assert_eq!(frames(&events).map(|frame| frame.bytes.to_vec()).collect::<Vec<_>>(), wanted, "{event}");
        assert!(frames(&events).all(|frame| frame.flags.has(Flags::TRIGGER)));
    }
}

#[test]
fn the_switches_of_protocol_1_0_apply_the_servers_own_selection() {
    let own = Selection::new("da > 40", trigger("da == 50", 1, 1, false));
    let served = Served::start(tokens(1), options(|options| options.selection = own));
    let connection = pbscope_net::client::Connection::open(served.endpoint(), PATIENCE);
    for (filter_on, trigger_on, wanted) in
        [(false, false, "1 2 3"), (true, false, "41 42 43"), (true, true, "49 50 51")]
    {
        let mut change = Settings::default();
        (change.filter_on, change.trigger_on) = (Some(filter_on), Some(trigger_on));
        connection.send(Command::Configure(change));
        connection.send(Command::Fetch(Some(3)));
        assert_eq!(outline(frames(&block(&connection))), wanted);
    }
}

#[test]
fn a_wrong_selection_names_its_part() {
    for (selection, wanted) in [
        (Selection::new("dasp == 1", None), "in the filter"),
        (Selection::new("", trigger("station gone", 1, 1, false)), "in the trigger"),
        (Selection::new("", trigger("station lost 127", 1, 1, false)), "in the trigger"),
        (Selection::new("", trigger(" ", 1, 1, false)), "empty"),
        (Selection::new("", trigger("retry", 100_001, 1, false)), "more than 100000"),
        (Selection::new(&"retry || ".repeat(200), None), "longer than 1500"),
    ] {
        assert!(check_selection(&selection).unwrap_err().to_string().contains(wanted), "{selection:?}");
    }
}
