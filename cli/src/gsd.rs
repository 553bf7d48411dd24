//! The verb `gsd`.

use pbscope_decode::analysis::sheet::device_rows;
use pbscope_decode::fields::Field;
use pbscope_decode::gsd::{Device, DiagnosisTexts, Library, ParameterPart};
use pbscope_decode::protocol::dp::io_bytes;
use pbscope_decode::text::{Describe, spaced_hex};
use pbscope_decode::time::Span;
use pbscope_i18n::Translator;
use serde_json::{Value, json};

use crate::arguments::{Gsd, ReportFormat};
use crate::console::{Console, Outcome, Stop, print};
use crate::{devices, table};

const FEATURES: [&str; 10] = [
    "Modular_Station",
    "Sync_Mode_supp",
    "Freeze_Mode_supp",
    "Fail_Safe",
    "Set_Slave_Add_supp",
    "DPV1_Slave",
    "C1_Read_Write_supp",
    "C2_Read_Write_supp",
    "Publisher_supp",
    "Isochron_Mode_supp",
];

pub(crate) fn run(options: &Gsd, console: &Console) -> Outcome {
    let (library, words) = (devices::library(std::slice::from_ref(&options.file), console)?, &*console.words);
    let [only] = library.entries() else { return print(&list(&library, options.format, words)) };
    let device = only.device().map_err(|error| Stop::Failed(error.describe()))?;
    device.warnings.iter().for_each(|warning| console.notice(warning.describe()));
    print(&match options.format {
        ReportFormat::Text => text(device, words),
        ReportFormat::Json => format!("{:#}\n", to_json(device, words)),
    })
}

fn list(library: &Library, format: ReportFormat, words: &Translator) -> String {
    let entries = library.entries().iter();
    if format == ReportFormat::Json {
        let files = entries.map(
            |entry| json!({ "name": entry.name, "ident": entry.ident, "vendor": entry.vendor, "model": entry.model }),
        );
        return format!("{:#}\n", json!({ "files": files.collect::<Value>() }));
    }
    let heading = vec![
        words.get("column-ident"),
        words.get("gsd-file"),
        words.say(&Field::DeviceVendor.label()),
        words.say(&Field::DeviceModel.label()),
    ];
    let rows = entries.map(|entry| {
        vec![words.hex(entry.ident.into(), 4), entry.name.clone(), entry.vendor.clone(), entry.model.clone()]
    });
    table::aligned(&std::iter::once(heading).chain(rows).collect::<Vec<_>>(), &[false; 4])
}

fn features(device: &Device) -> Vec<&'static str> {
    FEATURES.into_iter().filter(|keyword| device.has(keyword)).collect()
}

fn ranges(allowed: &[std::ops::RangeInclusive<i64>]) -> String {
    let range = |range: &std::ops::RangeInclusive<i64>| {
        if range.start() == range.end() {
            range.start().to_string()
        } else {
            format!("{}..{}", range.start(), range.end())
        }
    };
    allowed.iter().map(range).collect::<Vec<_>>().join(", ")
}

fn text(device: &Device, words: &Translator) -> String {
    let mut rows = vec![vec![words.say(&Field::DiagIdent.label()), words.hex(device.ident.into(), 4)]];
    rows.extend(device_rows(device).iter().map(|row| vec![words.value(&row.label), words.value(&row.value)]));
    let rates = device
        .rates()
        .map(|(baud, reply)| words.baud(baud) + &reply.map(|bits| format!(" ({bits})")).unwrap_or_default());
    let texts = device.modules.iter().map(|module| module.diagnosis.count()).sum::<usize>() + device.diagnosis.count();
    let further = [
        ("gsd-rates", rates.collect::<Vec<_>>().join(", ")),
        (
            "gsd-interval",
            device
                .number("Min_Slave_Intervall")
                .map(|steps| words.value(&Span::Ns(u64::from(steps) * 100_000).into()))
                .unwrap_or_default(),
        ),
        ("gsd-features", features(device).join(", ")),
        ("gsd-texts", words.count(texts as u64)),
    ];
    rows.extend(
        further.into_iter().filter(|(_, value)| !value.is_empty()).map(|(id, value)| vec![words.get(id), value]),
    );
    let section = |title: &str, heading: &[&str], right: &[bool], rows: Vec<Vec<String>>| {
        let all: Vec<_> = std::iter::once(heading.iter().map(|id| words.get(id)).collect()).chain(rows).collect();
        if all.len() == 1 { String::new() } else { format!("\n{}\n{}", words.get(title), table::aligned(&all, right)) }
    };
    let modules = device.modules.iter().map(|module| {
        let (inputs, outputs) = io_bytes(&module.config);
        vec![module.name.clone(), inputs.to_string(), outputs.to_string(), spaced_hex(&module.config)]
    });
    let parameters =
        device.parameters.settings.iter().filter_map(|(_, reference)| device.settings.get(reference)).map(|setting| {
            let default = setting
                .texts
                .get(&setting.default)
                .map_or(setting.default.to_string(), |text| format!("{text} ({})", setting.default));
            vec![setting.name.clone(), default, ranges(&setting.allowed)]
        });
    let slots = device
        .slots
        .iter()
        .map(|slot| vec![format!("{} {}", slot.number, slot.name), slot.default.to_string(), ranges(&slot.allowed)]);
    let named = ["column-name", "gsd-default", "gsd-allowed"];
    [
        table::aligned(&rows, &[false; 2]),
        section(
            "sheet-modules",
            &["column-name", "column-inputs", "column-outputs", "gsd-config"],
            &[false, true, true, false],
            modules.collect(),
        ),
        section("gsd-slots", &named, &[false; 3], slots.collect()),
        section("sheet-parameters", &named, &[false; 3], parameters.collect()),
    ]
    .concat()
}

/// Programs rely on these keys.
fn to_json(device: &Device, words: &Translator) -> Value {
    let pairs = |allowed: &[std::ops::RangeInclusive<i64>]| {
        allowed.iter().map(|range| json!([range.start(), range.end()])).collect::<Value>()
    };
    // Many modules share a setting and many settings their texts, so each stands once.
    let references = |part: &ParameterPart| {
        part.settings
            .iter()
            .map(|(offset, reference)| json!({ "offset": offset, "setting": reference }))
            .collect::<Vec<_>>()
    };
    let settings = device.settings.iter().map(|(reference, setting)| {
 let entry = json!({ "name": setting.name, "default": setting.default, "allowed": pairs(&setting.allowed), "texts": setting.text_list });
 (reference.to_string(), entry)
});
    let texts: std::collections::BTreeMap<_, _> =
        device.settings.values().filter_map(|setting| Some((setting.text_list?, &*setting.texts))).collect();
    let modules = device.modules.iter().map(|module| {
        let (inputs, outputs) = io_bytes(&module.config);
        json!({
            "name": module.name,
            "config": spaced_hex(&module.config).replace(' ', "").to_lowercase(),
            "reference": module.reference,
            "inputs": inputs,
            "outputs": outputs,
            "info": module.info,
            "safety": module.safety_parameters.is_some(),
            "parameters": module.parameter_parts().flat_map(references).collect::<Value>(),
            "diagnosis": diagnosis(&module.diagnosis),
        })
    });
    let slots = device.slots.iter().map(|slot| json!({ "number": slot.number, "name": slot.name, "default": slot.default, "allowed": pairs(&slot.allowed) }));
    json!({
        "vendor": device.vendor,
        "model": device.model,
        "ident": device.ident,
        "revision": device.revision,
        "order_number": device.order_number,
        "hardware_release": device.hardware_release,
        "software_release": device.software_release,
        "rates": device.rates().map(|(baud, reply)| json!({ "baud": baud.get(), "max_tsdr": reply })).collect::<Value>(),
        "min_slave_interval_us": device.number("Min_Slave_Intervall").map(|steps| u64::from(steps) * 100),
        "features": features(device),
        "modules": modules.collect::<Value>(),
        "slots": slots.collect::<Value>(),
        "parameters": references(&device.parameters),
        "settings": settings.collect::<serde_json::Map<_, _>>(),
        "texts": texts,
        "diagnosis": diagnosis(&device.diagnosis),
        "warnings": device.warnings.iter().map(|warning| words.say(&warning.describe())).collect::<Value>(),
    })
}

fn diagnosis(texts: &DiagnosisTexts) -> Value {
    let areas = texts.areas.iter().flat_map(|(block, areas)| areas.iter().map(move |area| (block, area)));
    let bits = areas.flat_map(|(block, area)| {
        area.values.iter().map(move |(value, words)| {
            json!({ "block_type": block, "bits": [area.bits.start(), area.bits.end()], "value": value, "text": words.text, "help": words.help })
        })
    });
    let channels = texts
        .channels
        .iter()
        .map(|(error, words)| json!({ "channel_error": error, "text": words.text, "help": words.help }));
    bits.chain(channels).collect()
}
