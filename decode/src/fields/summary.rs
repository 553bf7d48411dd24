//! What the data of DP-V1, of the profiles and of named modules adds to a frame's headline.

use super::{Data, Field, Node, Value, choices, dissect_data};
use crate::device::{Content, Slave};
use crate::protocol::dpv1::{self, Pdu};
use crate::protocol::{Frame, Kind};
use crate::text::{Arg, Text};

const PREVIEW_BYTES: usize = 32;

pub(super) fn preview(id: &'static str, data: &[u8]) -> Text {
    let hex: Arg = match data.split_at_checked(PREVIEW_BYTES) {
        Some((start, [_, ..])) => Text::new("value-and-more").with("start", Arg::Bytes(start.to_vec())).into(),
        _ => Arg::Bytes(data.to_vec()),
    };
    Text::new(id).with("count", data.len()).with("hex", hex)
}

/// The values of a profile among these fields. With `bare`, a value does not repeat its parameter's name.
pub(crate) fn values(nodes: &[Node<'_>], bare: bool) -> Vec<Text> {
    let parameter = nodes.iter().find(|node| bare && node.field == Field::PaParameter).map(|node| &node.meaning);
    if parameter.is_some_and(|name| name.as_deref() == Some("BLOCK_OBJECT")) {
        return nodes
            .iter()
            .filter(|node| node.field == Field::PaBlock)
            .map(|node| Text::new("literal").with("text", node.display()))
            .collect();
    }
    let mut texts = Vec::new();
    for (at, node) in nodes.iter().enumerate() {
        let status =
            nodes.get(at + 1).filter(|next| next.field == Field::PaStatus && next.value != Value::Number(0x80));
        let plain = || Text::new("literal").with("text", node.display());
        let named = || {
            if parameter == Some(&node.name)
                || node.field == Field::PaMode
                    && nodes.get(at.wrapping_sub(1)).is_some_and(|before| before.name == node.name)
            {
                plain()
            } else {
                Text::new("headline-named").with("name", node.label()).with("value", node.display())
            }
        };
        texts.extend(match (node.field, status) {
            (Field::PaValue | Field::PaNumber, Some(status)) => {
                Some(Text::new("value-with-meaning").with("meaning", named()).with("value", status.display()))
            }
            (Field::PaValue | Field::PaNumber | Field::PaBytes | Field::PaText | Field::PaMode, _) => Some(named()),
            (Field::DriveControl | Field::DriveStatus | Field::DriveSpeed | Field::PkwParameter, _) => Some(named()),
            (Field::PaUnit | Field::PaDiagnosis | Field::ImOrder | Field::ImSerial, _) => Some(plain()),
            (Field::DriveState | Field::SafetyState, _) if node.tone > super::Tone::Normal => Some(plain()),
            _ => None,
        });
    }
    texts
}

pub(super) fn cyclic(slave: Option<&Slave>, data: &[u8], output: bool) -> Vec<Text> {
    let has_profile =
        |slave: &&Slave| slave.setup.parts_of(data.len(), output).iter().any(|part| part.content != Content::Plain);
    let what = if output { Data::Outputs } else { Data::Inputs };
    slave.filter(has_profile).map(|slave| values(&dissect_data(slave, what, data), false)).unwrap_or_default()
}

pub(super) fn module_names(slave: Option<&Slave>, config: &[u8]) -> Vec<Text> {
    let Some(slave) = slave.filter(|slave| slave.device().is_some()) else { return Vec::new() };
    slave
        .parts_in(config)
        .iter()
        .filter_map(|part| part.name(slave.device()))
        .take(8)
        .map(|name| Text::new("summary-quoted").with("name", &*name))
        .collect()
}

/// The function of a request or a response, its slot and index, and its parameter's name.
pub(crate) fn subject(frame: &Frame<'_>, pdu: &Pdu<'_>) -> Vec<Text> {
    let (function, slave) = (choices::DPV1_FUNCTION.text(pdu.function.into()), frame.slave());
    let place =
        pdu.record().map(|(place, _)| place).or_else(|| slave?.facts.exchange(frame)?.place.filter(|_| pdu.failed));
    let Some(place) = place else { return vec![function] };
    let parameter = slave.and_then(|slave| slave.facts.directory.block_at(place)?.parameter(place));
    let record = Text::new("headline-record").with("function", function).with("slot", place.0).with("index", place.1);
    std::iter::once(record).chain(parameter.map(|parameter| Text::literal(parameter.name))).collect()
}

/// Why a PDU is an error.
pub(crate) fn error(pdu: &Pdu<'_>) -> Text {
    match pdu.body {
        &[dpv1::DPV1_ERROR, code, ..] => choices::DPV1_ERROR.text(code.into()),
        other => preview("headline-bytes", other),
    }
}

pub(super) fn acyclic(frame: &Frame<'_>) -> Vec<Text> {
    let Some(pdu) = Pdu::parse(frame.data()) else {
        let asked = frame.slave().and_then(|slave| slave.facts.exchange(frame));
        return vec![match (frame.kind(), frame.data(), asked) {
            (Kind::Request(_), [], Some(asked)) => {
                Text::new("headline-polls-for").with("function", choices::DPV1_FUNCTION.text(asked.function.into()))
            }
            (Kind::Request(_), [], None) => "headline-acyclic-poll".into(),
            (_, [], _) => "headline-not-yet".into(),
            (_, data, _) => preview("headline-bytes", data),
        }];
    };
    let mut parts = subject(frame, &pdu);
    parts.extend(pdu.abort_reason().map(|reason| choices::ABORT.text(reason.into())));
    match (pdu.function, pdu.body, pdu.record()) {
        _ if pdu.failed => parts.push(Text::new("headline-refused").with("error", error(&pdu))),
        (dpv1::RESOURCE_MANAGER, &[sap, ..], _) => parts.push(Text::new("headline-server-sap").with("sap", sap)),
        (dpv1::ALARM_ACK, &[slot, alarm, ..], _) => {
            parts.push(Text::new("headline-alarm").with("alarm", choices::ALARM.text(alarm.into())).with("slot", slot));
        }
        (_, _, Some((place, data @ [_, ..]))) => {
            let nodes = frame.slave().map(|slave| dissect_data(slave, Data::Record(place), data)).unwrap_or_default();
            let mut known = values(&nodes, true);
            known.splice(
                ..0,
                dpv1::maintenance_record(place.1, data)
                    .map(|record| Text::new("headline-maintenance").with("record", record)),
            );
            known.extend(nodes.iter().find(|node| node.field == Field::PaEntry).map(|_| "headline-directory".into()));
            parts.extend(if known.is_empty() { vec![preview("headline-bytes", data)] } else { known });
        }
        _ => {}
    }
    parts
}
