//! Conversations that a test writes out, at 500 kbit/s. Master 1 talks to slave 12 unless it says otherwise.

use std::collections::BTreeMap;
use std::sync::Arc;

use pbscope_decode::analysis::{Courses, Examination, Finding};
use pbscope_decode::device::Catalog;
use pbscope_decode::fields::{self, Value};
use pbscope_decode::files::Description;
use pbscope_decode::filter::{Filter, parse_bytes};
use pbscope_decode::gsd::Library;
use pbscope_decode::pipeline::Pipeline;
use pbscope_decode::protocol::Frame;
use pbscope_decode::record::{Flags, Record};
use pbscope_decode::time::Baud;
use pbscope_i18n::{Language, Translator};

pub(crate) const READY: &str = "00 0C 00 01 47 11";
pub(crate) const WAITING: &str = "02 05 00 FF 47 11";
/// Locks the slave, with a watchdog of 300 ms.
pub(crate) const LOCK: &str = "88 1E 01 0B 47 11 00";

pub(crate) fn hex(text: &str) -> Vec<u8> {
    if text.is_empty() { Vec::new() } else { parse_bytes(text).unwrap() }
}

pub(crate) struct Script {
    pub(crate) description: Description,
    pub(crate) flags: Flags,
    pub(crate) master: u8,
    pub(crate) slave: u8,
    pub(crate) library: Library,
    pub(crate) records: Vec<(u64, Flags, Vec<u8>)>,
    pub(crate) folder: tempfile::TempDir,
    pause_bits: u64,
    counts: BTreeMap<(u8, u8), u8>,
    saps: Option<[u8; 2]>,
}

impl Script {
    pub(crate) fn new() -> Self {
        let (description, folder) = (Description::new(Baud::new(500_000)), tempfile::tempdir().unwrap());
        let (library, records, counts) = Default::default();
        Self {
            description,
            flags: Flags::NONE,
            master: 1,
            slave: 12,
            library,
            records,
            folder,
            pause_bits: 0,
            counts,
            saps: None,
        }
    }

    /// Adds a GSD file with ident number 0x4711.
    pub(crate) fn gsd(&mut self, name: &str, text: &str) -> &mut Self {
        let path = self.folder.path().join(name);
        std::fs::write(&path, format!("#Profibus_DP\nIdent_Number = 0x4711\n{text}")).unwrap();
        self.library.add(&path, || true).unwrap();
        self
    }

    fn push(&mut self, bytes: Vec<u8>) -> &mut Self {
        let busy = self.records.last().map_or(0, |(_, _, last)| 11 * last.len() as u64);
        self.records.push((busy + 40 + std::mem::take(&mut self.pause_bits), self.flags, bytes));
        self.flags = self.flags.without(Flags::LOST_BEFORE);
        self
    }

    pub(crate) fn raw(&mut self, bytes: &str) -> &mut Self {
        self.push(hex(bytes))
    }

    fn message(&mut self, [da, sa, fc]: [u8; 3], saps: Option<[u8; 2]>, data: &str) -> &mut Self {
        let head = saps.map_or(vec![da, sa, fc], |[dsap, ssap]| vec![da | 0x80, sa | 0x80, fc, dsap, ssap]);
        let body = [head, hex(data)].concat();
        let (size, sum) = (body.len() as u8, body.iter().fold(0u8, |sum, byte| sum.wrapping_add(*byte)));
        self.push([if size == 3 { vec![0x10] } else { vec![0x68, size, size, 0x68] }, body, vec![sum, 0x16]].concat())
    }

    pub(crate) fn pause(&mut self, bits: u64) -> &mut Self {
        self.pause_bits += bits;
        self
    }

    pub(crate) fn gap(&mut self) -> &mut Self {
        self.flags = self.flags | Flags::LOST_BEFORE;
        self
    }

    pub(crate) fn between(&mut self, master: u8, slave: u8) -> &mut Self {
        (self.master, self.slave) = (master, slave);
        self
    }

    /// The next request is a first contact.
    pub(crate) fn give_up(&mut self) -> &mut Self {
        self.counts.remove(&(self.master, self.slave));
        self
    }

    pub(crate) fn request(&mut self, saps: Option<[u8; 2]>, data: &str) -> &mut Self {
        let fc = self.counts.entry((self.master, self.slave)).and_modify(|fc| *fc = *fc ^ 0x20 | 0x10).or_insert(0x6D);
        let head = [self.slave, self.master, *fc];
        self.saps = saps;
        self.message(head, saps, data)
    }

    pub(crate) fn ask(&mut self, sap: u8, data: &str) -> &mut Self {
        self.request(Some([sap, 62]), data)
    }

    /// Sends the frame again that stands so many before the end.
    pub(crate) fn again(&mut self, back: usize) -> &mut Self {
        self.push(self.records[self.records.len() - back].2.clone())
    }

    pub(crate) fn reply_with(&mut self, fc: u8, data: &str) -> &mut Self {
        let saps = self.saps.filter(|_| !data.is_empty()).map(|[dsap, ssap]| [ssap, dsap]);
        self.message([self.master, self.slave, fc], saps, data)
    }

    pub(crate) fn reply(&mut self, data: &str) -> &mut Self {
        if data.is_empty() { self.raw("E5") } else { self.reply_with(0x08, data) }
    }

    pub(crate) fn diagnosis(&mut self, data: &str) -> &mut Self {
        self.ask(60, "").reply(data)
    }

    pub(crate) fn try_start(&mut self, parameters: &str, config: &str, verdict: &str) -> &mut Self {
        self.ask(61, parameters).reply("").ask(62, config).reply("").diagnosis(verdict)
    }

    pub(crate) fn start_as(&mut self, parameters: &str, config: &str) -> &mut Self {
        self.diagnosis(WAITING).try_start(parameters, config, READY)
    }

    pub(crate) fn exchange(&mut self, outputs: &str, inputs: &str) -> &mut Self {
        self.request(None, outputs).reply(inputs)
    }

    /// A start-up with one byte each way, and two cycles: 12 frames.
    pub(crate) fn running(&mut self) -> &mut Self {
        self.start_as(LOCK, "10 20").cycles(2)
    }

    pub(crate) fn cycles(&mut self, count: usize) -> &mut Self {
        self.times(count, |script| script.exchange("01", "02"))
    }

    pub(crate) fn times(&mut self, count: usize, step: impl Fn(&mut Self) -> &mut Self) -> &mut Self {
        (0..count).fold(self, |script, _| step(script))
    }

    pub(crate) fn token(&mut self, from: u8, to: u8) -> &mut Self {
        self.push(vec![0xDC, to, from])
    }

    pub(crate) fn broadcast(&mut self, fc: u8, saps: Option<[u8; 2]>, data: &str) -> &mut Self {
        self.message([127, self.master, fc], saps, data)
    }

    pub(crate) fn global_control(&mut self, data: &str) -> &mut Self {
        self.broadcast(0x46, Some([58, 62]), data)
    }

    pub(crate) fn catalog(&self) -> Arc<Catalog> {
        Arc::new(Catalog::new(Arc::new(self.library.clone()), "en", self.description.devices.clone()))
    }

    pub(crate) fn each(&self, mut visit: impl FnMut(&Frame<'_>)) {
        let mut pipeline = Pipeline::new(self.catalog());
        for (gap, flags, bytes) in &self.records {
            visit(&pipeline.decode(Record::new(*gap, bytes).with_flags(*flags)));
        }
    }

    pub(crate) fn examine(&self) -> (Examination, Courses) {
        let (mut examination, mut courses) =
            (Examination::new(self.description.timebase.clone(), self.catalog()), Courses::default());
        self.each(|frame| {
            examination.observe(frame);
            courses.observe(frame, examination.statistics());
        });
        (examination, courses)
    }

    pub(crate) fn findings(&self) -> Vec<Finding> {
        self.examine().0.findings(&self.description)
    }

    /// The numbers of the frames that match.
    pub(crate) fn matching(&self, expression: &str) -> Vec<u64> {
        let (filter, mut numbers) = (Filter::parse(expression, &self.description).unwrap(), Vec::new());
        self.each(|frame| numbers.extend(filter.matches(frame).then_some(frame.no().0)));
        numbers
    }

    /// Each field of the last frame as `label: value`, after its headline.
    #[track_caller]
    pub(crate) fn assert_shows(&mut self, wanted: &[&str]) -> &mut Self {
        let (words, mut lines) = (Translator::new(Language::English), Vec::new());
        self.each(|frame| {
            let nodes = fields::dissect(frame).into_iter().filter(|node| node.value != Value::None);
            lines = vec![words.value(&fields::headline(frame))];
            lines.extend(nodes.map(|node| format!("{}: {}", words.say(&node.label()), words.value(&node.display()))));
        });
        for line in wanted {
            match line.strip_prefix('!') {
                Some(absent) => assert!(lines.iter().all(|own| !own.starts_with(absent)), "{absent} is in {lines:#?}"),
                None => assert!(lines.iter().any(|own| own == line), "{line} is not in {lines:#?}"),
            }
        }
        self
    }
}
