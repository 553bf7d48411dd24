//! The verb `serve`.

mod config;
mod log;
mod secrets;

use pbscope_decode::files::Recording;
use pbscope_decode::text::Text;
use pbscope_net::serial::Adapter;
use pbscope_net::server::{Feed, Options, Server, Speed, StartError};
use pbscope_sim::Simulation;

use log::Log;

use crate::arguments::Serve;
use crate::capture::ring_failure;
use crate::console::{Console, Outcome, Stop, print};
use crate::input;

pub(crate) fn run(flags: &Serve, console: &Console) -> Outcome {
    let configured = flags.config.as_deref().map(|path| config::merged(path, flags)).transpose()?;
    let serve = configured.as_ref().unwrap_or(flags);
    let (mut options, mut remarks) = (Options::default(), Vec::new());
    (options.speed, options.insecure) = (serve.speed, serve.insecure);
    options.selection = serve.choice.selection(serve.record.is_some())?;
    options.ring = serve.record.as_deref().map(|folder| serve.ring.plan(folder, &serve.name));
    if options.ring.is_none() && serve.ring.are_given() {
        return Err(Stop::WrongCall(Text::new("cli-ring-needs-record")));
    } else if options.ring.is_none() && !options.selection.is_empty() {
        remarks.push(Text::new("server-selection-unused"));
    }
    let replayed = serve
        .source
        .replay
        .as_deref()
        .map(|path| input::open_capture(path, serve.baud.baud(), &serve.reading, console))
        .transpose()?;
    let feed = feed(serve, replayed.as_ref().map(|opened| &opened.recording))?;
    let exposed = !serve.listen.ip().to_canonical().is_loopback();
    if serve.tls || !serve.insecure && (exposed || serve.key_file.is_some()) {
        options.security = Some(secrets::load(serve, &mut remarks)?);
    }
    remarks.extend((exposed && serve.insecure).then(|| Text::new("server-insecure")));
    remarks.extend(serve.record.as_deref().map(|folder| Text::new("server-recording").with("path", folder)));
    let log = Log::open(serve.log.as_deref(), console)?;
    let server = Server::start_with(serve.listen, feed, options, log.for_server()).map_err(|error| match error {
        StartError::Ring(error) => ring_failure(error),
        error => Stop::failed(error),
    })?;
    let listening = Text::new("cli-listening").with("address", server.address().to_string());
    // The clients need no standard output, so a closed one is no reason to stop.
    let _ = print(&format!("{}\n", console.words.say(&listening)));
    let started = Text::new("server-started").with("version", env!("CARGO_PKG_VERSION"));
    log.write(started.with("address", server.address().to_string()));
    remarks.into_iter().for_each(|text| log.write(text));
    let _ = console.interrupts.recv();
    drop(server);
    log.write(Text::new("server-stopped"));
    log.close();
    Ok(())
}

fn feed(serve: &Serve, replayed: Option<&Recording>) -> Result<Feed, Stop> {
    if let Some(port) = &serve.source.serial {
        let mut adapter = Adapter::new(port, serve.baud);
        adapter.wait = serve.wait_for_adapter;
        Feed::serial(adapter).map_err(Stop::failed)
    } else if let Some(recording) = replayed {
        if recording.description.timebase.baud().is_none() && serve.speed != Speed::MAX {
            return Err(Stop::WrongCall(Text::new("cli-replay-needs-baud")));
        }
        Ok(Feed::replay(recording.clone()))
    } else if let Some(path) = &serve.source.simulate {
        let scenario = input::open_scenario(path, serve.baud.baud())?;
        Ok(Feed::tunable(scenario.baud(), move |baud| Simulation::new(&scenario.clone().with_baud(baud))))
    } else {
        Err(Stop::WrongCall(Text::new("cli-needs-source")))
    }
}
