//! The verb `serve`.

use std::io::{self, Write};

use pbscope_decode::text::{Describe, Text};
use pbscope_net::server::{Feed, Server, Speed};
use pbscope_sim::Simulation;

use crate::arguments::Serve;
use crate::console::{Console, Outcome, Stop};
use crate::input;

pub(crate) fn run(options: &Serve, console: &Console) -> Outcome {
    let address = options.listen.to_string();
    if !options.listen.ip().is_loopback() && !options.insecure {
        return Err(Stop::WrongCall(Text::new("cli-needs-insecure").with("address", address)));
    }
    let logger = console.clone();
    let log = move |peer, incident: pbscope_net::server::Incident| {
        let time = chrono::Local::now().format("%Y-%m-%d %H:%M:%S");
        logger.line(&format!("{time} {peer} {}", logger.words.say(&incident.describe())));
    };
    let server = Server::start(options.listen, feed(options, console)?, options.speed, log)
        .map_err(|error| Stop::Failed(Text::new("cli-cannot-listen").with("address", address).with("cause", &error)))?;
    let line = console.words.say(&Text::new("cli-listening").with("address", server.address().to_string()));
    // The clients need no standard output, so a closed one is no reason to stop.
    let _ = writeln!(io::stdout(), "{line}");
    let _ = console.interrupts.recv();
    Ok(())
}

fn feed(options: &Serve, console: &Console) -> Result<Feed, Stop> {
    if let Some(path) = &options.source.replay {
        let recording = input::open_recording(path, options.baud, console)?;
        if recording.description.timebase.baud().is_none() && options.speed != Speed::MAX {
            return Err(Stop::WrongCall(Text::new("cli-replay-needs-baud")));
        }
        return Ok(Feed::replay(recording));
    }
    let scenario = input::open_scenario(&options.source.simulate.clone().unwrap_or_default(), options.baud)?;
    Ok(Feed::tunable(scenario.baud(), move |baud| Simulation::new(&scenario.clone().with_baud(baud))))
}
