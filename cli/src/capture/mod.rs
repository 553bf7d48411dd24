//! The verb `capture`.

mod output;
mod receiver;

use pbscope_decode::text::Text;

use output::Output;
pub(crate) use output::ring_failure;
pub(crate) use receiver::{Receiver, Sink, Source};

use crate::arguments::Capture;
use crate::console::{Console, Outcome};

pub(crate) fn run(options: &Capture, console: &Console) -> Outcome {
    let selection = options.choice.selection(options.ring.are_given())?;
    let (has_trigger, Capture { server, serial, baud, count, duration, access, .. }) =
        (selection.trigger.is_some(), options);
    let source = Source {
        server: server.as_ref(),
        serial: serial.as_deref(),
        baud: *baud,
        count: *count,
        duration: *duration,
        access,
        selection,
    };
    let mut receiver = Receiver::new(source, console)?;
    let mut output = Output::new(&options.output, &options.ring)?;
    let received = receiver.receive(&mut output);
    console.end_progress();
    output.finish(received.is_ok(), console)?;
    let short = |&asked: &u64| (1..asked).contains(&receiver.frames) && !has_trigger;
    if let Some(asked) = count.filter(short).filter(|_| received.is_ok() && !receiver.stopped) {
        console.notice(Text::new("cli-fewer").with("count", asked));
    }
    received
}
