//! A frame in one line, and how much attention it deserves.

use super::diagnosis::{REJECTIONS, STATUS};
use super::{choices, services};
use crate::protocol::dp::{self, BlockKind, Diagnosis, Parameters};
use crate::protocol::fdl::Message;
use crate::protocol::{Frame, Kind, Service};
use crate::record::Flags;
use crate::text::{Arg, Describe, Text};

const PREVIEW_BYTES: usize = 32;

/// How much attention something deserves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tone {
    /// Keeps the bus going: tokens, GAP polls, clear flags.
    Routine,
    /// Carries data.
    Normal,
    /// Normal, but seldom: a start-up, a command.
    Notable,
    /// May be trouble.
    Warning,
    /// Trouble.
    Error,
}

/// How much attention a frame deserves.
pub fn tone(frame: &Frame<'_>) -> Tone {
    let own = match frame.kind() {
        Kind::Damaged => Tone::Error,
        _ if frame.shows_drop_out() => Tone::Error,
        Kind::Refusal => Tone::Warning,
        Kind::Response(Service::SlaveDiag) => match Diagnosis::parse(frame.data()) {
            Some(diagnosis) if diagnosis.has(REJECTIONS) && !frame.is_first_diagnosis() => Tone::Error,
            Some(diagnosis) if diagnosis.has(Diagnosis::EXT_DIAG) => Tone::Warning,
            _ => Tone::Notable,
        },
        Kind::Request(Service::GlobalControl) if matches!(frame.data(), [0, ..]) => Tone::Routine,
        _ => match frame.service() {
            None | Some(Service::FdlStatus) => Tone::Routine,
            Some(Service::DataExchange) if diagnosis_waits(frame) => Tone::Notable,
            Some(Service::DataExchange | Service::Other) => Tone::Normal,
            Some(_) => Tone::Notable,
        },
    };
    if frame.is_retry() || frame.is_still_silent() || frame.flags().has(Flags::LOST_BEFORE) {
        own.max(Tone::Warning)
    } else {
        own
    }
}

fn diagnosis_waits(frame: &Frame<'_>) -> bool {
    frame.control().is_some_and(|control| control.is_high_priority_reply())
}

/// What a kind of frame is called.
pub fn service_label(kind: Kind) -> Text {
    let name = Text::new(format!("kind-{}", kind.stem()));
    match kind {
        Kind::Request(_) => Text::new("kind-request").with("service", name),
        Kind::Response(_) => Text::new("kind-response").with("service", name),
        _ => name,
    }
}

/// What a frame says, most important first.
pub fn headline(frame: &Frame<'_>) -> Arg {
    let mut parts = Vec::new();
    let marks = [
        (frame.flags().has(Flags::LOST_BEFORE), "headline-lost-before"),
        (frame.is_retry(), "headline-retry"),
        (frame.shows_drop_out(), "headline-drop-out"),
        (frame.control().is_some_and(|control| control.is_first_contact()), "headline-first-contact"),
        (frame.is_still_silent(), "headline-still-silent"),
    ];
    parts.extend(marks.into_iter().filter(|(set, _)| *set).map(|(_, id)| Text::new(id)));
    parts.extend(frame.damage().map(|damage| damage.describe()));
    if let (Kind::Ack, Some(service)) = (frame.kind(), frame.service()) {
        parts.push(match service {
            Service::DataExchange => Text::new("headline-no-inputs"),
            _ => Text::new("headline-ack").with("service", Text::new(format!("kind-{}", service.code()))),
        });
    }
    if let Some(message) = frame.message() {
        content(frame, &message, &mut parts);
    }
    Arg::List(parts.into_iter().map(Arg::Text).collect())
}

fn content(frame: &Frame<'_>, message: &Message<'_>, parts: &mut Vec<Text>) {
    use Kind::{Refusal, Request, Response};
    use Service::*;
    let data = message.data;
    match (frame.kind(), data) {
        (Refusal, _) => parts.push(choices::STATUS.text((message.control.0 & 0x0F).into())),
        (Request(FdlStatus), _) if message.sa == message.da => parts.push("headline-own-poll".into()),
        (Request(FdlStatus), _) => parts.push(Text::new("headline-poll").with("address", Arg::Code(message.da.into()))),
        (Response(FdlStatus), _) => parts.push(choices::STATION_TYPE.text(message.control.station_type() as u64)),
        (Request(DataExchange), []) => parts.push("headline-no-outputs".into()),
        (Request(DataExchange) | Response(RdOutp), _) => parts.push(preview("headline-outputs", data)),
        (Response(DataExchange | RdInp), _) => {
            parts.extend(diagnosis_waits(frame).then(|| "headline-diag-waiting".into()));
            parts.push(if data.is_empty() { "headline-no-inputs".into() } else { preview("headline-inputs", data) });
        }
        (Request(Other) | Response(Other), _) => {
            parts.push(choices::FOREIGN.text(frame.foreign().map_or(0, |foreign| foreign as u64)));
            parts.extend((!data.is_empty()).then(|| preview("headline-bytes", data)));
        }
        (_, []) => {}
        (Response(SlaveDiag), _) if let Some(diagnosis) = Diagnosis::parse(data) => {
            diagnosis_parts(&diagnosis, frame.is_first_diagnosis(), parts);
        }
        (Request(SetPrm), _) if let Some(parameters) = Parameters::parse(data) => {
            parts.push(choices::ACCESS.text((parameters.status >> 6).into()));
            parts.push(ident(parameters.ident));
            parts.push(match parameters.watchdog_ms() {
                Some(ms) => Text::new("headline-watchdog").with("ms", u64::from(ms)),
                None => "headline-no-watchdog".into(),
            });
        }
        (Request(ChkCfg) | Response(GetCfg), _) => {
            let (inputs, outputs) = dp::io_bytes(data);
            let text = preview("headline-config", data).with("modules", dp::modules(data).count());
            parts.push(text.with("inputs", inputs).with("outputs", outputs));
        }
        (Request(GlobalControl), &[command, groups, ..]) => {
            let set = services::COMMANDS.into_iter().filter(|(_, mask, _)| command & mask != 0);
            parts.extend(set.map(|(field, ..)| field.label()));
            parts.extend((command == 0).then(|| "headline-operate".into()));
            parts.extend((groups != 0).then(|| Text::new("headline-groups").with("mask", Arg::Hex(groups.into(), 2))));
        }
        (Request(SetSlaveAdd), &[address, ..]) => {
            parts.push(Text::new("headline-address").with("address", Arg::Code(address.into())))
        }
        (Request(MasterMaster) | Response(MasterMaster), &[function, ..]) => {
            parts.push(choices::MASTER_FUNCTION.text(function.into()));
        }
        _ => parts.push(preview("headline-bytes", data)),
    }
}

fn diagnosis_parts(diagnosis: &Diagnosis<'_>, first: bool, parts: &mut Vec<Text>) {
    let bytes = diagnosis.status.to_le_bytes().into_iter().zip(STATUS);
    let mut set: Vec<_> = bytes
        .flat_map(|(byte, (_, flags))| {
            flags.iter().filter(move |(_, mask, tone)| byte & mask != 0 && *tone > Tone::Normal)
        })
        .collect();
    set.sort_by_key(|(_, _, tone)| std::cmp::Reverse(*tone));
    parts.extend(set.iter().map(|(field, _, tone)| match tone {
        Tone::Error if first => Text::new("headline-left-over").with("flag", field.label()),
        _ => field.label(),
    }));
    parts.extend(set.is_empty().then(|| "headline-ready".into()));
    for block in diagnosis.blocks().filter(|block| !block.malformed) {
        match (block.kind, diagnosis.extended.get(block.bytes)) {
            (BlockKind::Channel, Some(&[module, channel, error])) => parts.push(
                Text::new("headline-channel")
                    .with("module", module & 0x3F)
                    .with("channel", channel & 0x3F)
                    .with("error", choices::CHANNEL_ERROR.text((error & 0x1F).into())),
            ),
            (BlockKind::Device, Some([_, content @ ..])) if content.iter().any(|&byte| byte != 0) => {
                parts.push(preview("headline-device", content));
            }
            _ => {}
        }
    }
    parts.push(ident(diagnosis.ident));
}

fn ident(number: u16) -> Text {
    Text::new("headline-ident").with("ident", Arg::Hex(number.into(), 4))
}

fn preview(id: &'static str, data: &[u8]) -> Text {
    let hex: Arg = match data.split_at_checked(PREVIEW_BYTES) {
        Some((start, [_, ..])) => Text::new("value-and-more").with("start", Arg::Bytes(start.to_vec())).into(),
        _ => Arg::Bytes(data.to_vec()),
    };
    Text::new(id).with("count", data.len()).with("hex", hex)
}
