//! The verb `capture`.

use crossbeam_channel::select_biased;
use pbscope_decode::files::RecordingWriter;
use pbscope_decode::text::{Arg, Text};
use pbscope_net::Settings;
use pbscope_net::client::{Command, Connection, Event};

use crate::arguments::Capture;
use crate::console::{Console, Outcome, Stop};

pub(crate) fn run(options: &Capture, console: &Console) -> Outcome {
    let mut writer = None;
    let received = receive(options, console, &mut writer);
    console.end_progress();
    match writer {
        Some(writer) if writer.frames() > 0 => {
            let (count, interim) = (writer.frames(), writer.recording().path().to_owned());
            let old = if received.is_ok() { Ok(None) } else { writer.set_old_aside() };
            if let Ok(Some(path)) = &old {
                console.notice(Text::new("cli-old-aside").with("path", &**path));
            }
            let finished = old.and_then(|_| writer.finish());
            let saved = finished.inspect_err(|_| console.notice(Text::new("cli-kept-in").with("path", &*interim)))?;
            console.say(&Text::new("cli-written").with("count", count).with("path", saved.path()));
            if let Some(asked) =
                options.count.filter(|&asked| count < asked && received.is_ok() && !console.is_interrupted())
            {
                console.notice(Text::new("cli-fewer").with("count", asked));
            }
        }
        unused => {
            unused.into_iter().for_each(RecordingWriter::discard);
            if received.is_ok() {
                console.notice(Text::new("cli-nothing-captured").with("path", &*options.output));
            }
        }
    }
    received
}

fn receive(options: &Capture, console: &Console, writer: &mut Option<RecordingWriter>) -> Outcome {
    let connection = Connection::open(options.server.clone(), options.timeout);
    if options.baud.is_some() {
        let mut change = Settings::default();
        change.baud = options.baud;
        connection.send(Command::Configure(change));
    }
    connection.send(Command::Fetch(options.count));
    let mut complete = false;
    loop {
        let event = select_biased! {
            recv(console.interrupts) -> _ => match writer {
                Some(_) => {
                    connection.send(Command::Stop);
                    continue;
                }
                None => return Ok(()),
            },
            recv(connection.events()) -> event => event.unwrap_or(Event::Closed(None)),
        };
        match (event, writer.as_mut()) {
            (Event::DataStarted(description), _) => {
                let baud = description.timebase.baud().map_or_else(|| Text::new("value-unknown").into(), Arg::Baud);
                *writer = Some(RecordingWriter::live(&options.output, *description)?);
                console.say(&Text::new("cli-capturing").with("server", options.server.to_string()).with("baud", baud));
            }
            (Event::Records(records), Some(writer)) => {
                writer.append(&records)?;
                console.progress(writer.frames(), options.count.map(|count| writer.frames() as f64 / count as f64));
            }
            (Event::Quiet(time), _) => console.notice(Text::new("net-quiet").with("time", time)),
            (Event::Notice(text), _) => console.notice(text),
            (Event::DataEnded, _) => {
                complete = true;
                connection.send(Command::Disconnect);
            }
            (Event::Closed(Some(failure)), _) if !complete => {
                return Err(Stop::Failed(failure.describe_at(&options.server)));
            }
            (Event::Closed(_), _) => return Ok(()),
            _ => {}
        }
    }
}
