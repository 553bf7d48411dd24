//! profirust's DP master, which shares no code with ours, starts a simulated slave.

use pbscope_sim::{Responder, StationState};
use profirust::phy::ProfibusPhy;
use profirust::time::{Duration, Instant};
use profirust::{Baudrate, dp, fdl};

use crate::simulated_bus::scenario;

const SLAVE: &str = "[[master]]\naddress = 1\n[[slave]]\naddress = 8\nident = 0x4711\nconfig = [0x13, 0x21]
inputs = [{ signal = 'echo' }, { signal = 'constant', value = 0xBEEF }]";

/// At 500 kbit/s a bit takes 2 µs.
struct Cable {
    slave: Responder,
    sent_until: u64,
    /// The bytes on their way to the master, each with the bit time at which it is there.
    coming: Vec<(u64, u8)>,
}

fn bits(now: Instant) -> u64 {
    now.total_micros() as u64 / 2
}

impl ProfibusPhy for Cable {
    fn poll_transmission(&mut self, now: Instant) -> bool {
        bits(now) < self.sent_until
    }

    fn transmit_data<F: FnOnce(&mut [u8]) -> (usize, R), R>(&mut self, now: Instant, fill: F) -> R {
        let mut buffer = [0; 256];
        let (length, result) = fill(&mut buffer);
        if length > 0 {
            self.sent_until = bits(now) + 11 * length as u64;
            if let Some((start, reply)) = self.slave.respond(&buffer[..length], self.sent_until) {
                self.coming.extend((1..).map(|count| start + 11 * count).zip(reply));
            }
        }
        result
    }

    fn receive_data<F: FnOnce(&[u8]) -> (usize, R), R>(&mut self, now: Instant, take: F) -> R {
        let arrived: Vec<_> = self.coming.iter().filter(|(at, _)| *at <= bits(now)).map(|(_, byte)| *byte).collect();
        let (taken, result) = take(&arrived);
        self.coming.drain(..taken);
        result
    }
}

/// Runs the master for 200 ms. Returns whether it exchanges data, the inputs that it has, and the cable.
fn start(ident: u16, config: &'static [u8], sync_mode: bool) -> (bool, Vec<u8>, Cable) {
    let slave = Responder::new(&scenario(500_000, SLAVE), 8).unwrap();
    let mut cable = Cable { slave, sent_until: 0, coming: Vec::new() };
    let options = dp::PeripheralOptions {
        ident_number: ident,
        max_tsdr: 100,
        user_parameters: Some(&[]),
        config: Some(config),
        sync_mode,
        ..Default::default()
    };
    let mut master = dp::DpMaster::new(Vec::new());
    let handle = master.add(dp::Peripheral::new(8, options, vec![0; 4], vec![0x12, 0x34]));
    let mut parameters = fdl::ParametersBuilder::new(2, Baudrate::B500000);
    parameters.highest_station_address(9).watchdog_timeout(Duration::from_millis(50));
    let mut station = fdl::FdlActiveStation::new(parameters.build_verified(&master));
    station.set_online();
    master.enter_operate();
    (0..200_000).step_by(10).for_each(|micros| station.poll(Instant::from_micros(micros), &mut cable, &mut master));
    let peripheral = master.get_mut(handle);
    (peripheral.is_running(), peripheral.pi_i().to_vec(), cable)
}

#[test]
fn it_reaches_data_exchange_and_the_watchdog_ends_that() {
    let (is_running, inputs, mut cable) = start(0x4711, &[0x13, 0x21], false);
    assert_eq!((is_running, inputs), (true, vec![0x12, 0x34, 0xBE, 0xEF]));
    let mut after_ms = |ms: u64| {
        let status = cable.slave.status((200 + ms) * 500);
        (status.state, status.outputs)
    };
    assert_eq!(after_ms(40), (StationState::DataExchange, vec![0x12, 0x34]));
    assert_eq!(after_ms(60), (StationState::WaitPrm, vec![]));
}

#[test]
fn a_wrong_project_never_does() {
    assert!(!start(0x4712, &[0x13, 0x21], false).0);
    assert!(!start(0x4711, &[0x13, 0x21, 0x00], false).0);
    assert!(!start(0x4711, &[0x13, 0x21], true).0, "it has no Sync");
}
