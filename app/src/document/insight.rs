//! What is wrong with the open recording, kept ready for the views.

use std::sync::Arc;
use std::time::{Duration, Instant};

use pbscope_decode::analysis::report::Names;
use pbscope_decode::analysis::sheet::{self, Row, Topic};
use pbscope_decode::analysis::{Assessment, Examining, Finding};
use pbscope_decode::device::Slave;
use pbscope_decode::files::Description;
use pbscope_decode::store::Store;
use pbscope_sim::draft::Draft;

/// Sentences that change faster than this cannot be read.
const INTERVAL: Duration = Duration::from_millis(250);

/// All that is known of one station.
pub(crate) struct Sheet {
    pub(crate) address: u8,
    pub(crate) slave: Option<Slave>,
    pub(crate) sections: Vec<(Topic, Vec<Row>)>,
}

pub(crate) struct Insight {
    examining: Examining,
    /// `None` when what follows must be worked out anew at once.
    refreshed: Option<Instant>,
    /// The frames that the assessment covers.
    pub(crate) frames: u64,
    pub(crate) assessment: Option<Assessment>,
    /// The user's, or else the models'.
    pub(crate) names: Names,
    sheet: Option<Arc<Sheet>>,
}

impl Insight {
    pub(super) fn new(store: &Arc<Store>, description: &Description, changed: impl Fn() + Send + 'static) -> Self {
        Self {
            examining: Examining::start(store, description.timebase.clone(), changed),
            refreshed: None,
            frames: 0,
            assessment: None,
            names: description.names.clone(),
            sheet: None,
        }
    }

    pub(crate) fn findings(&self) -> &[Finding] {
        self.assessment.as_ref().map_or(&[], |assessment| &assessment.findings)
    }

    pub(super) fn outdate(&mut self) {
        self.refreshed = None;
    }

    pub(super) fn refresh(&mut self, description: &Description, context: &egui::Context) {
        self.examining.read(|examination, progress| {
            let wait = self.refreshed.map(|at| INTERVAL.saturating_sub(at.elapsed()));
            match wait {
                Some(_) if progress.frames == self.frames => {}
                Some(wait) if !wait.is_zero() && self.frames > 0 => context.request_repaint_after(wait),
                _ => {
                    self.assessment = Some(examination.assessment(description));
                    self.names = examination.names(description);
                    (self.frames, self.refreshed, self.sheet) = (progress.frames, Some(Instant::now()), None);
                }
            }
        });
    }

    /// A bus with the stations that have been seen so far.
    pub(crate) fn draft(&self, description: &Description) -> Draft {
        self.examining.read(|examination, _| Draft::of_recording(examination, description))
    }

    pub(crate) fn sheet(&mut self, address: u8) -> Arc<Sheet> {
        self.sheet.take_if(|sheet| sheet.address != address);
        let make = || {
            self.examining.read(|examination, _| {
                Arc::new(Sheet {
                    address,
                    slave: examination.slave(address).cloned(),
                    sections: sheet::sections(examination, address),
                })
            })
        };
        Arc::clone(self.sheet.get_or_insert_with(make))
    }
}
