//! A frame in one line, and how much attention it deserves.

use super::diagnosis::{REJECTIONS, STATUS};
use super::summary::{self, preview};
use super::{choices, services};
use crate::device::Slave;
use crate::protocol::dp::{self, Diagnosis, Parameters};
use crate::protocol::dpv1::Pdu;
use crate::protocol::fdl::{BROADCAST, Message};
use crate::protocol::{Frame, Kind, Service};
use crate::record::Flags;
use crate::text::{Arg, Describe, Text};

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
        Kind::Request(Service::Ms1 | Service::Ms2) | Kind::Response(Service::Ms1 | Service::Ms2) => {
            match Pdu::parse(frame.data()) {
                Some(pdu) if pdu.is_trouble() => Tone::Warning,
                Some(pdu) if pdu.function != crate::protocol::dpv1::IDLE => Tone::Notable,
                _ => Tone::Routine,
            }
        }
        Kind::Response(Service::DataExchange) if has_bad_value(frame) => Tone::Warning,
        _ => match frame.service() {
            None | Some(Service::FdlStatus | Service::Ms1 | Service::Ms2) => Tone::Routine,
            Some(Service::DataExchange) if diagnosis_waits(frame) => Tone::Notable,
            Some(Service::DataExchange | Service::Other) => Tone::Normal,
            Some(_) => Tone::Notable,
        },
    };
    if frame.is_retry() || frame.is_still_silent() || frame.flags().has(Flags::LOST_BEFORE) {
        own.max(Tone::Warning)
    } else if frame.flags().has(Flags::TRIGGER) {
        own.max(Tone::Notable)
    } else {
        own
    }
}

fn has_bad_value(frame: &Frame<'_>) -> bool {
    let mut worst = Tone::Normal;
    if let Some(slave) = frame.slave() {
        super::pa_statuses(slave, frame.data(), |_, _, status| worst = worst.max(super::pa::status_tone(status)));
    }
    worst >= Tone::Warning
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
        (frame.flags().has(Flags::TRIGGER), "headline-trigger"),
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
            Service::Ms1 | Service::Ms2 => Text::new("headline-not-yet"),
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
    let (data, slave) = (message.data, frame.slave());
    match (frame.kind(), data) {
        (Refusal, _) => parts.push(choices::STATUS.text((message.control.0 & 0x0F).into())),
        (Request(FdlStatus), _) if message.sa == message.da => parts.push("headline-own-poll".into()),
        (Request(FdlStatus), _) => parts.push(Text::new("headline-poll").with("address", Arg::Code(message.da.into()))),
        (Response(FdlStatus), _) => parts.push(choices::STATION_TYPE.text(message.control.station_type() as u64)),
        (Request(DataExchange), []) => parts.push("headline-no-outputs".into()),
        (Request(DataExchange) | Response(RdOutp), _) => {
            parts.extend(summary::cyclic(slave, data, true));
            parts.push(preview("headline-outputs", data));
        }
        (Request(Ms1 | Ms2) | Response(Ms1 | Ms2), _) => parts.extend(summary::acyclic(frame)),
        (Response(DataExchange | RdInp), _) => {
            parts.extend(diagnosis_waits(frame).then(|| "headline-diag-waiting".into()));
            parts.extend((message.da == BROADCAST).then(|| "headline-published".into()));
            parts.extend(summary::cyclic(slave, data, false));
            parts.push(if data.is_empty() { "headline-no-inputs".into() } else { preview("headline-inputs", data) });
        }
        (Request(Other) | Response(Other), _) => {
            parts.push(choices::FOREIGN.text(frame.foreign().map_or(0, |foreign| foreign as u64)));
            parts.extend((!data.is_empty()).then(|| preview("headline-bytes", data)));
        }
        (_, []) => {}
        (Response(SlaveDiag), _) if let Some(diagnosis) = Diagnosis::parse(data) => {
            parts.extend(diagnosis_parts(&diagnosis, slave, frame.is_first_diagnosis()));
            parts.push(ident(diagnosis.ident));
        }
        (Request(SetPrm), _) if let Some(parameters) = Parameters::parse(data) => {
            parts.push(choices::ACCESS.text((parameters.status >> 6).into()));
            parts.push(ident(parameters.ident));
            parts.push(match super::watchdog_ms(&parameters, slave.and_then(Slave::device)) {
                Some(ms) => Text::new("headline-watchdog").with("ms", u64::from(ms)),
                None => "headline-no-watchdog".into(),
            });
        }
        (Request(ChkCfg) | Response(GetCfg), _) => {
            let (inputs, outputs) = dp::io_bytes(data);
            let text = preview("headline-config", data).with("modules", dp::modules(data).count());
            parts.push(text.with("inputs", inputs).with("outputs", outputs));
            parts.extend(summary::module_names(slave, data));
        }
        (Request(GlobalControl), &[command, groups, ..]) => {
            let set = services::COMMANDS.into_iter().filter(|(_, mask, _)| command & mask != 0);
            parts.extend(set.map(|(field, ..)| field.label()));
            parts.extend((command == 0).then(|| "headline-operate".into()));
            parts.extend((groups != 0).then(|| Text::new("headline-groups").with("mask", Arg::Hex(groups.into(), 2))));
            parts.extend((groups == services::ISOCHRONOUS_GROUP).then(|| super::Field::GcIsochronous.label()));
        }
        (Request(ClockValue), _)
            if let Some(time) = super::dissect(frame).into_iter().find_map(|node| node.meaning) =>
        {
            parts.push(Text::literal(time))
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

pub(crate) fn diagnosis_parts(diagnosis: &Diagnosis<'_>, slave: Option<&Slave>, first: bool) -> Vec<Text> {
    let mut parts = Vec::new();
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
    parts.extend(super::remarks(diagnosis, slave));
    parts
}

fn ident(number: u16) -> Text {
    Text::new("headline-ident").with("ident", Arg::Hex(number.into(), 4))
}
