//! What the fuzz targets share: whatever a parser accepts is then used as the programs would use it.

use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use pbscope_decode::analysis::{Examination, report, sheet};
use pbscope_decode::device::Catalog;
use pbscope_decode::fields;
use pbscope_decode::files::Description;
use pbscope_decode::import::{self, Options, Source};
use pbscope_decode::pipeline::Pipeline;
use pbscope_decode::protocol::Frame;
use pbscope_decode::text::{Describe, Text};
use pbscope_i18n::{Language, Translator};
use tempfile::TempDir;

/// A recording with a start-up, a rejected configuration and a drop-out.
pub const RECORDING: &[u8] = include_bytes!("../../examples/recordings/loose-plug.bin");

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| tempfile::tempdir().expect("a temporary folder"));
static WORDS: LazyLock<Translator> = LazyLock::new(|| Translator::new(Language::English));

pub fn say(text: &Text) {
    WORDS.say(text);
}

pub fn file(name: &str, content: &[u8]) -> PathBuf {
    let path = FOLDER.path().join(name);
    std::fs::write(&path, content).expect("a writable folder");
    path
}

/// Explains each frame of these records, and says what is wrong with them.
pub fn analyse(records: &[u8], description: &Description, catalog: Arc<Catalog>) {
    let mut examination = Examination::new(description.timebase.clone(), Arc::clone(&catalog));
    Pipeline::new(catalog).walk(records, &mut |frame: Frame<'_>| {
        examination.observe(&frame);
        WORDS.value(&fields::headline(&frame));
        for node in fields::dissect(&frame) {
            node.bit_pattern(frame.bytes());
        }
    });
    let assessment = examination.assessment(description);
    for finding in &assessment.findings {
        say(&finding.summary);
    }
    for cause in &assessment.causes {
        say(&cause.summary());
        say(&cause.advice());
    }
    report::tables(examination.statistics(), &description.names);
    examination.statistics().participants().for_each(|station| drop(sheet::sections(&examination, station.address)));
}

pub fn import(source: &Source) {
    let imported = import::recognise(source).and_then(|format| {
        let target = FOLDER.path().join("imported.rcd");
        format.map(|format| import::import(source, format, &Options::default(), &target, |_| true)).transpose()
    });
    match imported {
        Ok(Some(Some((recording, report)))) => say(&report.summary(&recording.description.timebase)),
        Ok(_) => {}
        Err(error) => say(&error.describe()),
    }
}

/// Records of frames with a right length and checksum. Each is its size, and then its addresses, control and data.
pub fn with_envelopes(mut input: &[u8]) -> Vec<u8> {
    let mut records = Vec::new();
    while let Some((body, rest)) =
        input.split_first().and_then(|(&size, rest)| rest.split_at_checked(size.min(249).into()))
    {
        let (size, sum) = (body.len() as u8, body.iter().fold(0u8, |sum, byte| sum.wrapping_add(*byte)));
        let frame = match body {
            [] | [_] => vec![0xE5],
            [_, _] => [&[0xDC], body].concat(),
            [_, _, _] => [&[0x10], body, &[sum, 0x16]].concat(),
            _ => [&[0x68, size, size, 0x68], body, &[sum, 0x16]].concat(),
        };
        pbscope_decode::record::Record::new(3000, &frame).encode(&mut records);
        input = rest;
    }
    records
}
