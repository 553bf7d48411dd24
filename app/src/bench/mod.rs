//! The workbench: the scenario that is being edited, and the bus that runs it.

pub(crate) mod examples;
mod runner;

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use pbscope_decode::files::FileError;
use pbscope_decode::protocol::AddressSet;
use pbscope_decode::text::Text;
use pbscope_sim::draft::Draft;
use pbscope_sim::{Forecast, Mistake, Primitive, Scenario, Source, Status};

pub(crate) use runner::{Run, Wish};

const UNDO_STEPS: usize = 200;
const REMEMBERED_PRIMITIVES: usize = 10_000;

/// Edits with the same one are undone together, as those of one drag are.
pub(crate) type Gesture = u64;

pub(crate) struct Workbench {
    draft: Draft,
    pub(crate) checked: Result<(Scenario, Forecast), Mistake>,
    /// The text that it came from, and what that said.
    pub(crate) source: Source,
    saved: Draft,
    pub(crate) path: Option<PathBuf>,
    pub(crate) example: Option<&'static examples::Example>,
    undo: VecDeque<Draft>,
    redo: Vec<Draft>,
    last_gesture: Option<Gesture>,
    pub(crate) run: Option<Run>,
    /// Bus time over real time.
    pub(crate) pace: f64,
    /// Of the running bus.
    pub(crate) status: Option<Status>,
    pub(crate) traced: AddressSet,
    pub(crate) primitives: VecDeque<Primitive>,
    /// While the user steps, the last frame that has been shown to them.
    pub(crate) stepped_to: Option<u64>,
}

fn check(draft: &Draft) -> Result<(Scenario, Forecast), Mistake> {
    let scenario = Scenario::new(draft.clone())?;
    let forecast = scenario.forecast();
    Ok((scenario, forecast))
}

/// Whether a file is taken for a scenario.
pub(crate) fn is_scenario(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"))
}

impl Workbench {
    pub(crate) fn new(draft: Draft, source: Source) -> Self {
        Self {
            checked: check(&draft),
            saved: draft.clone(),
            draft,
            source,
            path: None,
            example: None,
            undo: VecDeque::new(),
            redo: Vec::new(),
            last_gesture: None,
            run: None,
            pace: 1.0,
            status: None,
            traced: AddressSet::default(),
            primitives: VecDeque::new(),
            stepped_to: None,
        }
    }

    pub(crate) fn draft(&self) -> &Draft {
        &self.draft
    }

    pub(crate) fn title(&self) -> Text {
        match (self.path.as_ref().and_then(|path| path.file_name()), self.example) {
            (Some(name), _) => Text::literal(name.display()),
            (None, Some(example)) => example.title(),
            (None, None) => Text::new("bench-untitled"),
        }
    }

    pub(crate) fn is_unsaved(&self) -> bool {
        self.saved != self.draft
    }

    pub(crate) fn is_playing(&self) -> bool {
        self.run.as_ref().is_some_and(|run| !run.is_paused)
    }

    pub(crate) fn mark_saved(&mut self, source: Source, path: PathBuf) {
        (self.source, self.path, self.saved) = (source, Some(path), self.draft.clone());
    }

    pub(crate) fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub(crate) fn edit(&mut self, draft: Draft, gesture: Option<Gesture>) {
        let old = self.replace(draft);
        if std::mem::replace(&mut self.last_gesture, gesture).is_none_or(|last| Some(last) != gesture) {
            self.undo.push_back(old);
            self.undo.drain(..self.undo.len().saturating_sub(UNDO_STEPS));
        }
        self.redo.clear();
    }

    pub(crate) fn undo(&mut self) {
        let undone = self.undo.pop_back().map(|draft| self.replace(draft));
        self.redo.extend(undone);
        self.last_gesture = None;
    }

    pub(crate) fn redo(&mut self) {
        let redone = self.redo.pop().map(|draft| self.replace(draft));
        self.undo.extend(redone);
        self.last_gesture = None;
    }

    /// A running bus goes on as it was while the draft has a mistake. A recording has one rate and one seed.
    fn replace(&mut self, draft: Draft) -> Draft {
        if (draft.baud, draft.seed) != (self.draft.baud, self.draft.seed) {
            self.stop();
        }
        self.checked = check(&draft);
        if let (Some(run), Ok((scenario, _))) = (&self.run, &self.checked) {
            run.send(Wish::Update(scenario.clone().into()));
        }
        std::mem::replace(&mut self.draft, draft)
    }

    pub(crate) fn stop(&mut self) {
        (self.run, self.status, self.stepped_to) = (None, None, None);
    }

    /// Takes in what the running bus has to say. Returns why it has ended, if it has.
    pub(crate) fn poll(&mut self) -> Option<Result<(), FileError>> {
        let report = self.run.as_mut()?.take_report();
        self.status = report.status.or(self.status.take());
        self.primitives.extend(report.primitives);
        self.primitives.drain(..self.primitives.len().saturating_sub(REMEMBERED_PRIMITIVES));
        report.end.inspect(|_| self.stop())
    }
}
