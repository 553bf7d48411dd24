//! The analyzer measures the published figures of the timing model on simulated traffic, and the forecast names them.
//!
//! They hold for Tsdr = 11 and Tid = 37, with no GAP polls.

use pbscope_decode::analysis::Statistics;
use pbscope_decode::time::Baud;
use pbscope_sim::Scenario;
use pbscope_sim::draft::{Draft, Master, Slave};

use crate::simulated_bus::watch;

/// Each master has so many slaves with these identifiers. The masters fill all addresses up to HSA.
fn bus(baud: u32, masters: u8, slaves_each: u8, config: &[u8]) -> Scenario {
    let mut draft = Draft::empty(Baud::new(baud).unwrap());
    (draft.bus.highest_address, draft.bus.idle_bits) = (masters - 1, Some(37));
    draft.masters.extend((0..masters).map(Master::new));
    for at in 0..masters * slaves_each {
        let mut slave = Slave::default();
        (slave.address, slave.master, slave.config) = (50 + at, Some(at % masters), config.to_vec());
        draft.slaves.push(slave);
    }
    Scenario::new(draft).unwrap()
}

/// The analyzer joins when the start-up is over.
fn measured(scenario: &Scenario) -> Statistics {
    let mut statistics = Statistics::new(scenario.description().timebase);
    watch(scenario, scenario.baud().to_ns(3_000_000) / 1_000_000, |frame| {
        if frame.time_bits() > 2_000_000 {
            statistics.observe(frame);
        }
    });
    statistics
}

/// The cycle time of the first slave, less the rotation of a token that has nothing to do.
fn without_token_ms(baud: u32, slaves: u8, config: &[u8]) -> f64 {
    let (busy, idle) = (measured(&bus(baud, 1, slaves, config)), measured(&bus(baud, 1, 0, config)));
    let bits = |ticks| busy.timebase().bits(ticks);
    let (cycle, token) = (busy.station(50).unwrap().cycle().unwrap(), idle.station(0).unwrap().rotation().unwrap());
    assert_eq!(bits(token.min()), 33 + 37);
    let exchanges = bits(cycle.min()) - bits(token.min());
    assert_eq!(bus(baud, 1, slaves, config).forecast().cycle_bits, exchanges);
    exchanges as f64 * 1000.0 / f64::from(baud)
}

#[test]
fn message_cycles() {
    let table: [(&[u8], _); 4] = [
        (&[0x11], "235 24.48 0.157 51064 4.7"),
        (&[0x31], "290 30.21 0.193 41379 5.8"),
        (&[0x19], "323 33.65 0.215 37152 6.5"),
        (&[0x40, 49], "763 79.48 0.509 15727 15.3"),
    ];
    for (config, published) in table {
        let [slow, usual, fast] = [9_600, 1_500_000, 12_000_000].map(|baud| without_token_ms(baud, 1, config));
        let (bits, a_second, thirty) = (slow * 9.6, 1000.0 / fast, without_token_ms(1_500_000, 30, config));
        assert_eq!(format!("{bits:.0} {slow:.2} {usual:.3} {a_second:.0} {thirty:.1}"), published);
    }
}

#[test]
fn token_rotations() {
    for (baud, masters, published_ns) in [(9_600, 2, 75_000_000), (1_500_000, 10, 2_400_000), (12_000_000, 30, 900_000)]
    {
        let scenario = bus(baud, masters, 1, &[0x31]);
        assert_eq!(scenario.forecast().rotation_bits, u64::from(masters) * 360);
        let statistics = measured(&scenario);
        let rotation = statistics.station(masters - 1).unwrap().rotation().unwrap();
        assert_eq!(rotation.min(), published_ns);
    }
}

#[test]
fn the_most_frames_a_bus_can_carry() {
    let statistics = watch(&bus(12_000_000, 1, 0, &[]), 100, |_| {});
    let a_second = statistics.frames() as f64 * 1e9 / statistics.duration().ns().unwrap() as f64;
    assert_eq!((a_second / 1000.0).round(), 171.0);
}

#[test]
fn the_longest_rotation_is_the_one_with_a_gap_poll_and_a_short_ttr_stretches_the_cycle() {
    let mut draft = bus(500_000, 1, 4, &[0x31]).draft().clone();
    draft.bus.highest_address = 20;
    let forecast = Scenario::new(draft.clone()).unwrap().forecast();
    assert_eq!((forecast.rotation_bits, forecast.longest_rotation_bits), (4 * 290 + 70, 4 * 290 + 70 + 66 + 200));
    let mut cycle_with = |target: u64| {
        (draft.bus.target_rotation_bits, draft.bus.highest_address) = (Some(target as u32), 0);
        let statistics = measured(&Scenario::new(draft.clone()).unwrap());
        statistics.timebase().bits(statistics.station(50).unwrap().cycle().unwrap().mean())
    };
    assert!(cycle_with(forecast.least_target_bits).abs_diff(forecast.rotation_bits) < 5);
    // One message a turn.
    assert!(cycle_with(100) >= 4 * (290 + 70));
}
