//! A frame as `frames --format json` prints it. Programs rely on these keys.

use std::fmt::Write;

use pbscope_decode::fields::{self, FieldType, Node, Value};
use pbscope_decode::protocol::Frame;
use pbscope_decode::time::{Clock, Timebase};
use serde::Serialize;
use serde_json::{Map, Value as Json};

#[derive(Debug, Serialize)]
pub(crate) struct FrameJson {
    no: u64,
    time_ns: Option<u64>,
    time_bits: Option<u64>,
    pub(crate) hex: String,
    format: Option<&'static str>,
    sa: Option<u8>,
    da: Option<u8>,
    ssap: Option<u8>,
    dsap: Option<u8>,
    fc: Option<u8>,
    kind: String,
    error: Option<&'static str>,
    retry: bool,
    request: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fields: Option<Map<String, Json>>,
}

impl FrameJson {
    pub(crate) fn new(frame: &Frame<'_>, timebase: &Timebase, details: bool) -> Self {
        Self {
            no: frame.no().0,
            time_ns: timebase.at(frame.time_bits()).ns(),
            time_bits: (timebase.clock() == Clock::BitTimes).then(|| frame.time_bits()),
            hex: hex(frame.bytes()),
            format: frame.format().map(|format| format.code()),
            sa: frame.sa(),
            da: frame.da(),
            ssap: frame.ssap(),
            dsap: frame.dsap(),
            fc: frame.control().map(|control| control.0),
            kind: frame.kind().to_string(),
            error: frame.damage().map(|damage| damage.reason().code()),
            retry: frame.is_retry(),
            request: frame.request().map(|no| no.0),
            fields: details.then(|| decoded_fields(frame)),
        }
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::with_capacity(2 * bytes.len()), |mut text, byte| {
        let _ = write!(text, "{byte:02x}");
        text
    })
}

/// A field that can repeat is always a list, so that its type does not depend on the frame.
fn decoded_fields(frame: &Frame<'_>) -> Map<String, Json> {
    let mut all = Map::new();
    for node in fields::dissect(frame) {
        let Some(value) = value(&node) else { continue };
        match all.entry(node.field.name()).or_insert_with(|| Json::Array(Vec::new())) {
            Json::Array(list) if node.field.repeats() => list.push(value),
            single => *single = value,
        }
    }
    all
}

fn value(node: &Node<'_>) -> Option<Json> {
    if node.field.value_type() == FieldType::Named {
        return Some(serde_json::json!({ "name": node.name, "value": plain_value(node), "text": node.meaning }));
    }
    plain_value(node)
}

fn plain_value(node: &Node<'_>) -> Option<Json> {
    Some(match (node.value, node.field.value_type()) {
        (Value::Words, _) => node.meaning.as_deref()?.into(),
        (Value::Signed(number), _) => number.into(),
        // By way of its digits, so that 0.1 does not become 0.10000000149.
        (Value::Float(bits), _) => f32::from_bits(bits).to_string().parse::<f64>().ok().into(),
        (Value::Flag(set), _) => set.into(),
        (Value::Number(number), FieldType::Choice(choices)) => {
            choices.name(number).map_or_else(|| number.to_string(), str::to_owned).into()
        }
        (Value::Number(number), _) => number.into(),
        (Value::Bytes(bytes), FieldType::Text) => String::from_utf8_lossy(bytes).into(),
        (Value::Bytes(bytes), _) => hex(bytes).into(),
        (Value::Damage(damage), _) => damage.reason().code().into(),
        _ => return None,
    })
}
