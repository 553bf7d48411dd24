//! Any bytes from the peer of a client, and from that of a server.
#![no_main]

use std::time::{Duration, Instant};

use pbscope_net::client::{Client, Command};
use pbscope_net::server::Session;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (now, mut session) = (Instant::now(), Session::new(None, true));
    let mut client = Client::new(now, Duration::from_secs(5));
    client.command(Command::Fetch(None), now);
    for piece in input.chunks(1 + input.len() % 61) {
        client.receive(piece, now);
        while client.next_event().is_some() {}
        if session.receive(piece, 0).is_ok() && session.take_request().is_some() {
            session.send_records(vec![0, 1, 0, 0xE5]);
        }
    }
});
