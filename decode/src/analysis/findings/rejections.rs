//! Why a slave rejects its parameters or its configuration, as far as the frames and its GSD file tell.

use super::Detail;
use crate::device::{Catalog, Part, Slave};
use crate::fields::{Data, Field, Tone, dissect_data};
use crate::gsd::Device;
use crate::protocol::dp::{self, Parameters};
use crate::text::{Arg, Text};

/// Why a request was rejected.
pub(super) struct Reason {
    pub(super) sentence: Option<Text>,
    /// The case of the finding's advice.
    pub(super) advice: &'static str,
    pub(super) detail: Detail,
}

impl Reason {
    fn new(sentence: impl Into<Text>, advice: &'static str) -> Self {
        Self { sentence: Some(sentence.into()), advice, detail: Detail::None }
    }

    /// One that leads to no advice of its own.
    pub(super) fn unknown(sentence: Option<Text>) -> Self {
        Self { sentence, advice: "unknown", detail: Detail::None }
    }
}

/// Why these parameters were rejected. `unsupported` says that the diagnosis had Not_Supported, and no Prm_Fault.
pub(super) fn of_parameters(sent: &[u8], unsupported: bool, slave: Option<&Slave>, catalog: &Catalog) -> Reason {
    let Some(parameters) = Parameters::parse(sent) else { return Reason::new("summary-prm-short", "unknown") };
    let label = |ident: u16| -> Arg {
        let number = Arg::Hex(ident.into(), 4);
        catalog.model(ident).map_or(number.clone(), |model| {
            Text::new("headline-numbered").with("number", number).with("name", model).into()
        })
    };
    if let Some(own) = slave.and_then(Slave::ident).filter(|&own| own != parameters.ident) {
        let expected = parameters.ident;
        let sentence = Text::new("summary-prm-ident").with("expected", label(expected)).with("own", label(own));
        return Reason { detail: Detail::Idents { expected, own }, ..Reason::new(sentence, "ident") };
    }
    let described = slave.and_then(|slave| Some((slave, slave.device()?)));
    let lacks = |&(bit, keyword): &(u8, &str)| {
        parameters.status & bit != 0 && described.is_some_and(|(_, device)| !device.has(keyword))
    };
    let lacking = [(0x20, "Sync_Mode_supp"), (0x10, "Freeze_Mode_supp")].into_iter().find(lacks);
    if lacking.is_some() || unsupported {
        return Reason::new("summary-prm-unsupported", "unsupported");
    }
    let detail = described.and_then(|(slave, device)| {
        let nodes = dissect_data(slave, Data::Parameters, sent);
        let wrong = nodes.iter().find(|node| node.field == Field::PrmSetting && node.tone > Tone::Normal);
        let setting =
            wrong.map(|node| Text::new("summary-prm-setting").with("name", node.label()).with("value", node.display()));
        let misfits = !slave.parts().is_empty()
            && slave.parts().iter().all(|part| part.parameters.is_none() && part.module(Some(device)).is_some());
        setting.or_else(|| misfits.then(|| Text::new("summary-prm-length").with("size", parameters.user.len())))
    });
    Reason::unknown(detail)
}

/// The same for a configuration. `real` is the reply to Get_Cfg, and `accepted` one that worked before.
pub(super) fn of_config(sent: &[u8], real: Option<&[u8]>, accepted: Option<&[u8]>, slave: Option<&Slave>) -> Reason {
    if sent.is_empty() {
        return Reason { detail: Detail::EmptyConfiguration, ..Reason::new("summary-cfg-empty", "empty") };
    }
    let differing = |other: Option<&[u8]>, id: &'static str| difference(sent, other?, slave, id);
    if let Some(detail) = differing(real, "summary-cfg-differs") {
        return Reason::new(detail, "module");
    }
    let by_gsd = slave.and_then(|slave| against_gsd(sent, &slave.parts_in(sent), slave.device()?));
    match by_gsd {
        Some(detail) => Reason::new(detail, "gsd"),
        None => Reason::unknown(differing(accepted, "summary-cfg-changed")),
    }
}

/// The first module in which two configurations differ.
fn difference(sent: &[u8], other: &[u8], slave: Option<&Slave>, id: &'static str) -> Option<Text> {
    let (mut one, mut two) = (dp::modules(sent), dp::modules(other));
    // A master may leave the vendor's bytes out, and tell the slave not to check them.
    let same = |one: &dp::Module, two: &dp::Module| {
        let compared = if one.unchecked { one.bytes.start + 1..one.bytes.end } else { one.bytes.clone() };
        let skipped = compared.start - one.bytes.start;
        other.get(two.bytes.start + skipped..).zip(sent.get(compared)).is_some_and(|(rest, own)| rest.starts_with(own))
    };
    let pairs = std::iter::from_fn(|| Some((one.next(), two.next())).filter(|pair| *pair != (None, None)));
    let (number, (expected, real)) =
        pairs.enumerate().find(|(_, pair)| !matches!(pair, (Some(one), Some(two)) if same(one, two)))?;
    let describe = |config: &[u8], module: Option<dp::Module>| -> Arg {
        let Some(module) = module else { return Text::new("summary-no-module").into() };
        let bytes = Arg::Bytes(config.get(module.bytes.clone()).unwrap_or_default().to_vec());
        let name = slave.and_then(|slave| {
            slave.parts_in(config).iter().find(|part| part.config.contains(&module.bytes.start))?.name(slave.device())
        });
        match name {
            Some(name) => Text::new("value-with-meaning")
                .with("meaning", Text::new("summary-quoted").with("name", &*name))
                .with("value", bytes),
            None => {
                let size = |length: Option<dp::Length>| length.map_or(0, |length| length.bytes());
                Text::new("summary-module")
                    .with("bytes", bytes)
                    .with("inputs", size(module.input))
                    .with("outputs", size(module.output))
            }
        }
        .into()
    };
    Some(
        Text::new(id)
            .with("module", number)
            .with("expected", describe(sent, expected))
            .with("real", describe(other, real)),
    )
}

fn against_gsd(sent: &[u8], parts: &[Part], device: &Device) -> Option<Text> {
    if let Some(unknown) = parts.iter().find(|part| part.modules.is_empty() && !device.modules.is_empty()) {
        let bytes = Arg::Bytes(sent.get(unknown.config.clone())?.to_vec());
        return Some(Text::new("summary-cfg-unknown").with("module", unknown.number).with("bytes", bytes));
    }
    let (inputs, outputs) = dp::io_bytes(sent);
    let limits = [
        ("Max_Module", parts.len()),
        ("Max_Input_Len", inputs),
        ("Max_Output_Len", outputs),
        ("Max_Data_Len", inputs + outputs),
    ];
    limits.into_iter().find_map(|(keyword, value)| {
        let limit = device.number(keyword).map(u64::from).filter(|&limit| value as u64 > limit)?;
        Some(Text::new("summary-cfg-limit").with("keyword", keyword).with("limit", limit).with("value", value))
    })
}
