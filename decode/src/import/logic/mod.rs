//! Logic-analyzer captures: finds the channel that carries the bus, and decodes it.

mod archive;
mod csv;
mod receiver;
mod saleae;
mod sigrok;
mod uart;
mod vcd;

use std::ops::ControlFlow;

use chrono::{DateTime, FixedOffset};

pub(super) use archive::archive_format;
pub(super) use csv::is_table_of_levels;
use receiver::Receiver;
use uart::Setting;

use super::assembler::{Assembler, Mark};
use super::sink::{Sink, Stamp};
use super::{Channel, Format, Input, Options, Problem, Report};
use crate::record::Flags;
use crate::text::{Arg, Text};
use crate::time::Baud;

const MAX_CHANNELS: usize = 64;
/// Below this, a sample in the middle of each bit is no longer certain.
const SAMPLES_A_BIT: f64 = 2.9;

/// What a file says before its first edge.
#[derive(Debug, Default)]
struct Header {
    /// Each channel's number and name.
    channels: Vec<(u32, String)>,
    sample_rate: Option<f64>,
    /// The date at time zero.
    epoch: Option<DateTime<FixedOffset>>,
}

/// Takes a channel's place in the header, a time in seconds, and the level from then on, which may be the old one.
type Levels<'a> = dyn FnMut(usize, f64, bool) -> ControlFlow<()> + 'a;

trait Capture {
    fn header(&self) -> &Header;

    /// Gives each channel's levels in order of time. It need give none but those of `only`.
    fn read(
        &self,
        input: &Input<'_>,
        only: Option<usize>,
        report: &mut Report,
        levels: &mut Levels<'_>,
    ) -> Result<(), Problem>;
}

pub(super) fn read(input: &Input<'_>, options: &Options, sink: &mut Sink, report: &mut Report) -> Result<(), Problem> {
    input.begin_pass(0.0, 0.0);
    let capture: Box<dyn Capture> = match report.format {
        Format::Saleae => Box::new(saleae::Session::open(input)?),
        Format::SaleaeBinary => Box::new(saleae::Export::open(input)?),
        Format::Sigrok => Box::new(sigrok::Session::open(input)?),
        Format::Vcd => Box::new(vcd::Dump::open(input)?),
        _ => Box::new(csv::Table::open(input)?),
    };
    let header = capture.header();
    if !(1..=MAX_CHANNELS).contains(&header.channels.len()) {
        return Err(Text::new("import-channels")
            .with("count", header.channels.len())
            .with("limit", MAX_CHANNELS)
            .into());
    }
    let channel = |(number, name): &(u32, String)| Channel {
        number: *number,
        name: name.chars().filter(|letter| !letter.is_control()).take(80).collect(),
        frames: None,
    };
    report.channels = header.channels.iter().map(channel).collect();
    (report.sample_rate, sink.epoch) = (header.sample_rate, header.epoch);
    let named = options.channel.as_deref().map(|name| find_channel(&report.channels, name)).transpose()?;
    input.begin_pass(0.0, 0.6);
    let (chosen, setting) =
        survey(&*capture, input, named.or((report.channels.len() == 1).then_some(0)), options, report)?;
    (report.channel, report.inverted) = (report.channels.get(chosen).cloned(), Some(setting.inverted));
    input.begin_pass(0.6, 1.0);
    decode(&*capture, input, chosen, Receiver::new(options, Some(setting)), sink, report)
}

fn find_channel(channels: &[Channel], wanted: &str) -> Result<usize, Problem> {
    let plain = |name: &str| name.to_lowercase().replace(char::is_whitespace, "");
    let number = plain(wanted).trim_start_matches(char::is_alphabetic).parse().ok();
    let by_name = channels.iter().position(|channel| plain(&channel.name) == plain(wanted));
    by_name.or_else(|| channels.iter().position(|channel| Some(channel.number) == number)).ok_or_else(|| {
        let names: Vec<Arg> =
            channels.iter().map(|channel| format!("{} ({})", channel.name, channel.number).into()).collect();
        Text::new("import-no-channel").with("name", wanted).with("channels", names).into()
    })
}

/// The channel with the most intact frames, and how its first frame is read.
fn survey(
    capture: &dyn Capture,
    input: &Input<'_>,
    only: Option<usize>,
    options: &Options,
    report: &mut Report,
) -> Result<(usize, Setting), Problem> {
    let mut receivers: Vec<_> = report.channels.iter().map(|_| Receiver::new(options, None)).collect();
    capture.read(input, only, &mut Report::new(report.format), &mut |at, seconds, level| {
        let Some(receiver) = receivers.get_mut(at).filter(|_| only.is_none_or(|only| only == at)) else {
            return ControlFlow::Continue(());
        };
        receiver.push(seconds, level, &mut |_, _| {});
        if only.is_some() && receiver.first.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    for (receiver, channel) in receivers.iter_mut().zip(&mut report.channels) {
        receiver.finish(&mut |_, _| {});
        channel.frames = only.is_none().then_some(receiver.frames);
    }
    let best = receivers.iter().enumerate().rev().max_by_key(|(_, receiver)| (receiver.frames, receiver.pulses.count));
    // With all three given, the user wants to see whatever is there.
    let dictated = only.zip(options.baud.zip(options.inverted).map(|(baud, inverted)| Setting { baud, inverted }));
    let found = best.and_then(|(at, receiver)| Some((at, receiver.first?))).or(dictated);
    found.ok_or_else(|| {
        best.map_or(Problem::Cancelled, |(_, busiest)| no_frames(busiest, report.sample_rate, options).into())
    })
}

fn no_frames(busiest: &Receiver, sample_rate: Option<f64>, options: &Options) -> Text {
    let pulses = &busiest.pulses;
    let rate = sample_rate.or(pulses.sample_rate());
    let too_low = |&rate: &f64| match options.baud {
        Some(baud) => rate < SAMPLES_A_BIT * f64::from(baud.get()),
        None => pulses.shortest * rate < SAMPLES_A_BIT - 0.5,
    };
    match rate.filter(too_low) {
        _ if pulses.count < 10 => Text::new("import-flat"),
        Some(rate) => Text::new("import-undersampled").with("rate", rate.round() as u64),
        None if *options == Options::default() => Text::new("import-no-frames"),
        None => Text::new("import-no-frames-so"),
    }
}

fn decode(
    capture: &dyn Capture,
    input: &Input<'_>,
    chosen: usize,
    mut receiver: Receiver,
    sink: &mut Sink,
    report: &mut Report,
) -> Result<(), Problem> {
    let (mut assembler, mut fastest, written) =
        (Assembler::new(Flags::NONE), None::<Baud>, std::cell::RefCell::new(Ok(())));
    let mut take = |baud: Baud, burst: &[uart::Character]| {
        fastest = fastest.max(Some(baud));
        let pushed = burst.iter().enumerate().try_for_each(|(at, character)| {
            let stamp = Stamp { ns: Some((character.start * 1e9).round() as i64), baud: Some(baud) };
            assembler.push(character.value, Mark { stamp, after_pause: at == 0, line_error: character.flawed }, sink)
        });
        if pushed.is_err() {
            *written.borrow_mut() = pushed;
        }
    };
    capture.read(input, Some(chosen), report, &mut |at, seconds, level| {
        if at == chosen {
            receiver.push(seconds, level, &mut take);
        }
        if written.borrow().is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    receiver.finish(&mut take);
    written.into_inner()?;
    assembler.finish(sink)?;
    // A file with exact edges looks sampled once a bit, so a guessed rate counts only if frames have suffered.
    let guessed = receiver.pulses.sample_rate().filter(|_| assembler.damaged * 20 > assembler.intact);
    if let Some((rate, baud)) =
        report.sample_rate.or(guessed).zip(fastest).filter(|(rate, baud)| *rate < SAMPLES_A_BIT * f64::from(baud.get()))
    {
        let notice = Text::new("import-sparse").with("rate", rate.round() as u64).with("baud", baud);
        report.notices.push(notice.with("needed", 4 * u64::from(baud.get())));
    }
    Ok(())
}
