//! The verb `diagnose`.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use pbscope_decode::analysis::{Code, Courses, Examination, Finding, Severity, verdict};
use pbscope_decode::device::{Catalog, SlaveTracker};
use pbscope_decode::files::{Description, Selection};
use pbscope_decode::protocol::{Decoder, Echoes, Frame, Visitor};
use pbscope_decode::text::Text;
use pbscope_export::Report;
use pbscope_net::client::Event;
use pbscope_net::recorder::Ledger;
use serde_json::{Value, json};

use crate::arguments::{Diagnose, DiagnosisFormat};
use crate::capture::{Receiver, Sink, Source};
use crate::console::{Console, Outcome, Stop, print};
use crate::{devices, input};

/// What is gathered from the frames.
struct Study {
    description: Description,
    slaves: SlaveTracker,
    examination: Examination,
    /// Only for a report with plots.
    courses: Option<Courses>,
}

impl Visitor for Study {
    #[inline(always)]
    fn frame(&mut self, frame: Frame<'_>) {
        let frame = self.slaves.follow(frame);
        self.examination.observe(&frame);
        if let Some(courses) = &mut self.courses {
            plot(courses, frame, &self.examination);
        }
    }

    #[inline(always)]
    fn echoes(&mut self, echoes: Echoes) -> bool {
        self.courses.is_none() && self.examination.observe_echoes(echoes)
    }
}

#[cold]
fn plot(courses: &mut Courses, frame: Frame<'_>, examination: &Examination) {
    courses.observe(&frame, examination.statistics());
}

impl Study {
    fn new(description: Description, catalog: &Arc<Catalog>, options: &Diagnose) -> Self {
        Self {
            slaves: SlaveTracker::new(Arc::clone(catalog)),
            examination: Examination::new(description.timebase.clone(), Arc::clone(catalog)),
            courses: (options.format == DiagnosisFormat::Html).then(Courses::default),
            description,
        }
    }

    fn conclude(self, source: &str, options: &Diagnose, console: &Console) -> Outcome {
        devices::tell_choices(&self.slaves, &self.description, console);
        let report = Report::new(&self.examination, &self.description, &console.words);
        let printed = print(&match options.format {
            DiagnosisFormat::Text => report.to_text(),
            DiagnosisFormat::Json => format!("{:#}\n", self.to_json(report.findings(), console)),
            DiagnosisFormat::Html => report.to_html(source, &self.courses.clone().unwrap_or_default()),
        });
        let Some(level) = options.fail_on else { return printed };
        match report.findings().iter().filter(|finding| finding.severity >= level.severity()).count() {
            0 if self.examination.statistics().frames() == 0 => Err(Stop::Failed(Text::new("cli-no-frames"))),
            0 => printed,
            count => Err(Stop::Failed(Text::new("cli-findings").with("count", count))),
        }
    }

    /// Programs rely on these keys.
    fn to_json(&self, findings: &[Finding], console: &Console) -> Value {
        let (words, statistics, names) =
            (&console.words, self.examination.statistics(), self.examination.names(&self.description));
        let finding = |finding: &Finding| {
            let first = finding.frames.first();
            json!({
                "code": finding.code.code(),
                "severity": finding.severity.code(),
                "station": finding.station,
                "name": finding.station.and_then(|address| names.get(&address)),
                "count": finding.count,
                "first_frame": first.map(|mark| mark.no.0),
                "first_time_ns": first.and_then(|mark| statistics.timebase().at(mark.time_bits).ns()),
                "summary": words.say(&finding.summary),
                "advice": words.say(&finding.advice),
                "frames": finding.frames.iter().map(|mark| mark.no.0).collect::<Value>(),
            })
        };
        let (severity, verdict) = verdict(findings, statistics);
        json!({
            "severity": severity.code(),
            "verdict": words.say(&verdict),
            "frames": statistics.frames(),
            "findings": findings.iter().map(finding).collect::<Value>(),
        })
    }
}

pub(crate) fn run(options: &Diagnose, console: &Console) -> Outcome {
    match &options.file {
        Some(path) => of_file(path, options, console),
        None => of_bus(options, console),
    }
}

fn of_file(path: &Path, options: &Diagnose, console: &Console) -> Outcome {
    let mut opened = input::open_capture(path, options.baud.baud(), &options.reading, console)?;
    let catalog = devices::catalog(&options.devices, &mut opened.recording.description, console)?;
    let mut study = Study::new(opened.recording.description.clone(), &catalog, options);
    let scanned = input::scan(&opened.recording, console, true, &mut study, |_| Ok(()));
    if matches!(scanned, Ok(()) | Err(Stop::Interrupted(_))) {
        study.conclude(&path.file_name().unwrap_or_default().to_string_lossy(), options, console)?;
    }
    scanned
}

struct Watch<'a> {
    options: &'a Diagnose,
    catalog: Arc<Catalog>,
    /// From the start of the data on.
    running: Option<(Study, Ledger, Decoder)>,
    told: BTreeSet<(Code, Option<u8>, Severity)>,
}

impl Sink for Watch<'_> {
    fn take(&mut self, event: Option<&Event>, console: &Console) -> Outcome {
        match (event, &mut self.running) {
            (Some(Event::DataStarted(description)), _) => {
                let study = Study::new((**description).clone(), &self.catalog, self.options);
                self.running = Some((study, Ledger::new((**description).clone()), Decoder::new()));
            }
            (Some(event), Some((study, ledger, decoder))) => {
                if ledger.note(event) {
                    study.description.clone_from(ledger.description());
                    study.examination.set_timebase(study.description.timebase.clone());
                }
                if let Event::Records(encoded) = event {
                    decoder.walk(encoded, study);
                }
            }
            (None, Some((study, ..))) => {
                let report = Report::new(&study.examination, &study.description, &console.words);
                for finding in report.findings().iter().filter(|finding| finding.severity > Severity::Info) {
                    if self.told.insert((finding.code, finding.station, finding.severity)) {
                        let (time, severity) =
                            (chrono::Local::now().format("%F %T"), console.words.say(&finding.severity.label()));
                        console.line(&format!("{time} {severity}: {}", console.words.say(&finding.summary)));
                    }
                }
            }
            (_, None) => {}
        }
        Ok(())
    }
}

fn of_bus(options: &Diagnose, console: &Console) -> Outcome {
    let (mut chosen, Diagnose { connect, serial, baud, count, duration, access, .. }) =
        (Description::default(), options);
    let catalog = devices::catalog(&options.devices, &mut chosen, console)?;
    let selection = Selection::default();
    let source = Source {
        server: connect.as_ref(),
        serial: serial.as_deref(),
        baud: *baud,
        count: *count,
        duration: *duration,
        access,
        selection,
    };
    let (mut receiver, mut watch) =
        (Receiver::new(source, console)?, Watch { options, catalog, running: None, told: BTreeSet::new() });
    let received = receiver.receive(&mut watch);
    console.end_progress();
    // What came before a broken connection is still worth its verdict.
    let mut study = match watch.running {
        Some((study, ..)) => study,
        None if received.is_err() => return received,
        None => Study::new(Description::default(), &watch.catalog, options),
    };
    study.description.devices = chosen.devices;
    received.and(study.conclude(&receiver.source(), options, console))
}
