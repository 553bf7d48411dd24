//! The verb `diagnose`.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::path::Path;
use std::sync::Arc;

use pbscope_decode::analysis::{CauseCode, Courses, Examination, Severity};
use pbscope_decode::device::Catalog;
use pbscope_decode::files::{Description, Selection};
use pbscope_decode::pipeline::Pipeline;
use pbscope_decode::protocol::{Frame, Visitor};
use pbscope_decode::text::Text;
use pbscope_decode::time::Timebase;
use pbscope_export::Report;
use pbscope_net::client::Event;
use pbscope_net::{LiveAdapter, LiveSink};

use crate::arguments::{Diagnose, DiagnosisFormat};
use crate::capture::{Receiver, Sink, Source};
use crate::console::{Console, Outcome, Stop, print};
use crate::input::ScanError;
use crate::{devices, diagnose_json, input};

/// The frames on their way to a verdict.
struct Study {
    pipeline: Pipeline,
    examination: Examination,
    /// Only for a report with plots.
    courses: Option<Courses>,
}

impl LiveSink for Study {
    type Error = Infallible;

    fn set_timebase(&mut self, timebase: &Timebase) {
        self.examination.set_timebase(timebase.clone());
    }

    fn push_records(&mut self, encoded: &[u8]) -> Result<(), Infallible> {
        match &mut self.courses {
            Some(courses) => self.pipeline.walk(encoded, &mut Plotting { examination: &mut self.examination, courses }),
            None => self.pipeline.walk(encoded, &mut self.examination),
        };
        Ok(())
    }
}

/// An examination with plots. It is a visitor of its own, so that a pass without plots pays nothing for them.
struct Plotting<'a> {
    examination: &'a mut Examination,
    courses: &'a mut Courses,
}

impl Visitor for Plotting<'_> {
    #[inline(never)]
    fn frame(&mut self, frame: Frame<'_>) {
        self.examination.observe(&frame);
        self.courses.observe(&frame, self.examination.statistics());
    }
}

impl Study {
    fn new(timebase: &Timebase, catalog: &Arc<Catalog>, options: &Diagnose) -> Self {
        Self {
            pipeline: Pipeline::new(Arc::clone(catalog)),
            examination: Examination::new(timebase.clone(), Arc::clone(catalog)),
            courses: (options.format == DiagnosisFormat::Html).then(Courses::default),
        }
    }

    /// Prints the result, and fails if `--fail-on` asks for that.
    fn conclude(self, description: &Description, source: &str, options: &Diagnose, console: &Console) -> Outcome {
        devices::tell_choices(self.pipeline.slaves(), description, console);
        let examination = &self.examination;
        let report = Report::new(examination, description, &console.words);
        let printed = print(&match options.format {
            DiagnosisFormat::Text if options.findings => report.to_full_text(),
            DiagnosisFormat::Text => report.to_text(),
            DiagnosisFormat::Json => {
                let json = diagnose_json::report(report.assessment(), examination, description, &console.words);
                format!("{json:#}\n")
            }
            DiagnosisFormat::Html => report.to_html(source, &self.courses.clone().unwrap_or_default()),
        });
        let Some(level) = options.fail_on else { return printed };
        let findings = report.findings().iter().filter(|finding| finding.severity >= level.severity()).count();
        let causes = report.assessment().causes.iter().filter(|cause| cause.severity >= level.severity()).count();
        if examination.statistics().frames() == 0 {
            Err(Stop::Failed(Text::new("cli-no-frames")))
        } else if findings > 0 {
            Err(Stop::Failed(Text::new("cli-findings").with("count", findings)))
        } else if causes > 0 {
            Err(Stop::Failed(Text::new("cli-causes").with("count", causes)))
        } else {
            printed
        }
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
    let description = &opened.recording.description;
    let mut study = Study::new(&description.timebase, &catalog, options);
    let scanned = input::scan(&opened.recording, console, true, |scan| {
        let Study { pipeline, examination, courses } = &mut study;
        let advanced = match courses {
            Some(courses) => scan.advance_through(pipeline, &mut Plotting { examination, courses }),
            None => scan.advance_through(pipeline, examination),
        };
        advanced.map_err(ScanError::Reading)
    });
    if matches!(scanned, Ok(()) | Err(Stop::Interrupted(_))) {
        let source = path.file_name().unwrap_or_default().to_string_lossy();
        study.conclude(description, &source, options, console)?;
    }
    scanned
}

struct Watch<'a> {
    options: &'a Diagnose,
    catalog: Arc<Catalog>,
    /// From the start of the data on.
    running: Option<(LiveAdapter, Study)>,
    told: BTreeSet<(CauseCode, Vec<u8>, Severity)>,
}

impl Sink for Watch<'_> {
    fn take(&mut self, event: Option<&Event>, console: &Console) -> Outcome {
        match (event, &mut self.running) {
            (Some(Event::DataStarted(description)), _) => {
                let study = Study::new(&description.timebase, &self.catalog, self.options);
                self.running = Some((LiveAdapter::new((**description).clone()), study));
            }
            (Some(event), Some((adapter, study))) => {
                let Ok(_) = adapter.handle_event(event, study);
            }
            (None, Some((adapter, study))) => {
                let assessment = study.examination.assessment(adapter.description());
                for cause in assessment.causes {
                    let is_new = self.told.insert((cause.code, cause.stations.clone(), cause.severity));
                    if is_new {
                        let time = chrono::Local::now().format("%F %T");
                        let severity = console.words.say(&cause.severity.label());
                        console.line(&format!("{time} {severity}: {}", console.words.say(&cause.verdict())));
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
    let (mut description, study) = match watch.running {
        Some((adapter, study)) => (adapter.description().clone(), study),
        None if received.is_err() => return received,
        None => (Description::default(), Study::new(&Timebase::default(), &watch.catalog, options)),
    };
    description.devices = chosen.devices;
    received.and(study.conclude(&description, &receiver.source(), options, console))
}
