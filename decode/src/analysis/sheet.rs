//! All that is known of one station, as sections of rows.

use super::dossier::{Dossier, Event, Seen};
use super::{Examination, State};
use crate::device::Slave;
use crate::fields::{self, Data, Field, Node, Tone, Value, dissect_data, summary};
use crate::protocol::FrameNo;
use crate::protocol::dp::Diagnosis;
use crate::text::{Arg, Text};

/// One line of a section.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// 0 unless it belongs to a row above.
    pub depth: u8,
    /// What it is.
    pub label: Arg,
    /// Its value.
    pub value: Arg,
    /// How much attention it deserves.
    pub tone: Tone,
    /// The frame that it comes from.
    pub frame: Option<FrameNo>,
}

impl Row {
    fn new(label: impl Into<Arg>, value: impl Into<Arg>) -> Self {
        Self { depth: 0, label: label.into(), value: value.into(), tone: Tone::Normal, frame: None }
    }

    fn from(self, no: FrameNo) -> Self {
        Self { frame: Some(no).filter(|no| no.0 > 0), ..self }
    }
}

/// What a section is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Topic {
    /// Its ident number, its GSD file's names and its I&M records.
    Identity,
    /// A row for each of [`Slave::parts`].
    Modules,
    /// Its latest Set_Prm.
    Parameters,
    /// Its latest inputs.
    Inputs,
    /// Its latest outputs.
    Outputs,
    /// Its PA blocks and the other records that were read or written.
    Records,
    /// Its states and diagnoses, the latest first.
    History,
}

impl Topic {
    /// What people call it.
    pub fn label(self) -> Text {
        Text::new(match self {
            Self::Identity => "sheet-identity",
            Self::Modules => "sheet-modules",
            Self::Parameters => "sheet-parameters",
            Self::Inputs => "sheet-inputs",
            Self::Outputs => "sheet-outputs",
            Self::Records => "sheet-records",
            Self::History => "sheet-history",
        })
    }
}

/// The sections of this station that have something to show.
pub fn sections(examination: &Examination, address: u8) -> Vec<(Topic, Vec<Row>)> {
    let Some(dossier) = examination.dossier(address) else { return Vec::new() };
    let mut all = dossier.slave.as_ref().map_or_else(Vec::new, |slave| {
        vec![
            (Topic::Identity, identity(slave, dossier)),
            (Topic::Modules, modules(slave, dossier.config)),
            (Topic::Parameters, parameters(slave, &dossier.parameters)),
            (Topic::Inputs, cyclic(slave, Data::Inputs, &dossier.inputs)),
            (Topic::Outputs, cyclic(slave, Data::Outputs, &dossier.outputs)),
            (Topic::Records, records(slave, dossier)),
        ]
    });
    all.push((Topic::History, history(examination, dossier)));
    all.retain(|(_, rows)| !rows.is_empty());
    all
}

/// The wanted nodes as rows, each below the nearest wanted one that holds it.
fn rows(nodes: &[Node<'_>], no: FrameNo, wanted: impl Fn(&Node<'_>) -> bool) -> Vec<Row> {
    let mut above: Vec<u8> = Vec::new();
    let row = |node: &Node<'_>| {
        above.retain(|&depth| depth < node.depth);
        let depth = above.len() as u8;
        wanted(node).then(|| {
            above.push(node.depth);
            Row { depth, tone: node.tone.max(Tone::Normal), ..Row::new(node.label(), node.display()) }
        })
    };
    let mut rows: Vec<_> = nodes.iter().filter_map(row).collect();
    rows.first_mut().into_iter().for_each(|first| first.frame = Some(no));
    rows
}

fn identity(slave: &Slave, dossier: &Dossier) -> Vec<Row> {
    let mut all: Vec<_> =
        slave.ident().map(|ident| Row::new(Field::DiagIdent.label(), Arg::Hex(ident.into(), 4))).into_iter().collect();
    all.extend(slave.device().into_iter().flat_map(device_rows));
    for ((place, _), seen) in dossier.records.iter().filter(|((_, maintenance), _)| maintenance.is_some()) {
        let nodes = dissect_data(slave, Data::Record(*place), &seen.data);
        all.extend(rows(&nodes, seen.no, |node| {
            !matches!(node.field, Field::Im | Field::ImRecord) && node.value != Value::Bytes(&[])
        }));
    }
    all
}

/// What a GSD file says of a device's identity.
pub fn device_rows(device: &crate::gsd::Device) -> Vec<Row> {
    let texts = [
        (Field::DeviceModel.label(), &device.model),
        (Field::DeviceVendor.label(), &device.vendor),
        (Field::ImOrder.label(), &device.order_number),
        ("sheet-revision".into(), &device.revision),
    ];
    texts.into_iter().filter(|(_, text)| !text.is_empty()).map(|(label, text)| Row::new(label, text.as_str())).collect()
}

fn modules(slave: &Slave, no: FrameNo) -> Vec<Row> {
    let config = slave.facts.identity.config.as_deref().unwrap_or_default();
    let row = |part: &crate::device::Part| {
        let indexed = Text::new("field-with-index");
        let label = match part.name(slave.device()) {
            Some(name) => indexed.with("field", part.number).with("index", &*name),
            None => indexed.with("field", Field::DxModule.label()).with("index", part.number),
        };
        let sizes = Text::new("sheet-module").with("inputs", part.inputs.len()).with("outputs", part.outputs.len());
        let bytes = Arg::Bytes(config.get(part.config.clone()).unwrap_or_default().to_vec());
        Row::new(label, sizes.with("bytes", bytes)).from(no)
    };
    slave.parts().iter().map(row).collect()
}

fn parameters(slave: &Slave, seen: &Seen) -> Vec<Row> {
    let nodes = dissect_data(slave, Data::Parameters, &seen.data);
    let are_named = nodes.iter().any(|node| node.field == Field::PrmSetting);
    rows(&nodes, seen.no, |node| match node.field {
        Field::PrmWdOn => node.value == Value::Flag(false),
        Field::PrmSync | Field::PrmFreeze => node.value == Value::Flag(true),
        Field::PrmUser => !are_named,
        Field::PrmWatchdog | Field::PrmMinTsdr | Field::PrmGroup | Field::PrmModule | Field::PrmSetting => true,
        other => ["prm.block", "prm.link", "prm.iso", "prm.safety"].iter().any(|start| other.name().starts_with(start)),
    })
}

fn cyclic(slave: &Slave, what: Data, seen: &Seen) -> Vec<Row> {
    use Field::*;
    let nodes = dissect_data(slave, what, &seen.data);
    let is_detail =
        |field| matches!(field, DxInput | DxOutput | DxInputs | DxOutputs | Pa | Drive | Safety | PaQuality | PaLimit);
    let mut rows = rows(&nodes, seen.no, |node| !is_detail(node.field));
    if rows.is_empty() && !seen.data.is_empty() {
        rows.push(Row::new(Field::Data.label(), Arg::Bytes(seen.data.clone())).from(seen.no));
    }
    rows
}

fn records(slave: &Slave, dossier: &Dossier) -> Vec<Row> {
    let (directory, mut all) = (&slave.facts.directory, Vec::new());
    let plain = || {
        dossier
            .records
            .iter()
            .filter(|((_, maintenance), _)| maintenance.is_none())
            .map(|((place, _), seen)| (*place, seen))
    };
    let placed = |(slot, index): (u8, u8)| Text::new("sheet-place").with("slot", slot).with("index", index);
    let row = |label: Text, place, seen: &Seen| {
        let nodes = dissect_data(slave, Data::Record(place), &seen.data);
        let values = summary::values(&nodes, true);
        let tone = nodes.iter().map(|node| node.tone).fold(Tone::Normal, Tone::max);
        let value = if values.is_empty() {
            Arg::Bytes(seen.data.clone())
        } else {
            Arg::List(values.into_iter().map(Arg::Text).collect())
        };
        Row { tone, ..Row::new(label, value).from(seen.no) }
    };
    for block in &directory.blocks {
        let object = dossier.records.get(&(block.start, None)).map_or(FrameNo(0), |seen| seen.no);
        all.push(Row::new(Text::new(format!("pa-block.{}", block.type_name())), placed(block.start)).from(object));
        for (place, seen) in plain().filter(|(place, _)| block.relative_index(*place) > Some(0)) {
            let label = block.parameter(place).map_or_else(|| placed(place), |parameter| Text::literal(parameter.name));
            all.push(Row { depth: 1, ..row(label, place, seen) });
        }
    }
    let is_directory = |place: (u8, u8), seen: &Seen| {
        !directory.blocks.is_empty() && (place == (1, 0) || directory.holds(place, &seen.data))
    };
    let others = plain().filter(|(place, seen)| directory.block_at(*place).is_none() && !is_directory(*place, seen));
    all.extend(others.map(|(place, seen)| row(placed(place), place, seen)));
    all
}

fn history(examination: &Examination, dossier: &Dossier) -> Vec<Row> {
    let timebase = examination.statistics().timebase();
    let row = |(mark, event): &(super::Mark, Event)| {
        let (value, tone) = match event {
            Event::State(state) => {
                (state.label().into(), if *state <= State::PrmFault { Tone::Error } else { Tone::Normal })
            }
            Event::Diagnosis(data) => {
                let diagnosis = Diagnosis::parse(data)?;
                let parts =
                    fields::diagnosis_parts(&diagnosis, dossier.slave.as_ref(), false).into_iter().map(Arg::Text);
                let is_trouble = diagnosis.has(Diagnosis::EXT_DIAG | Diagnosis::CFG_FAULT | Diagnosis::PRM_FAULT);
                let value = Text::new("sheet-diagnosis").with("parts", parts.collect::<Vec<_>>());
                (Arg::Text(value), if is_trouble { Tone::Warning } else { Tone::Routine })
            }
        };
        let label =
            timebase.time(mark.time_bits).map_or(Text::new("sheet-frame").with("frame", mark.no.0).into(), Arg::Span);
        Some(Row { tone, ..Row::new(label, value).from(mark.no) })
    };
    let forgotten = Some(dossier.forgotten_events).filter(|&count| count > 0);
    let forgotten = forgotten
        .map(|count| Row { tone: Tone::Routine, ..Row::new("…", Text::new("sheet-forgotten").with("count", count)) });
    dossier.history.iter().rev().filter_map(row).chain(forgotten).collect()
}
