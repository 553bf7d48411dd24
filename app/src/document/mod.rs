//! The open recording, and where the user is in it.

mod insight;
mod rows;
mod selection;
mod viewport;
mod watch;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

use pbscope_decode::analysis::{Indexing, Phase, Quantity, Snapshot, Timeline, Trend};
use pbscope_decode::device::Catalog;
use pbscope_decode::files::{Description, FileError, Recording};
use pbscope_decode::filter::Filter;
use pbscope_decode::gsd::Library;
use pbscope_decode::import;
use pbscope_decode::protocol::FrameNo;
use pbscope_decode::store::{Store, StoredFrame};
use pbscope_decode::text::Text;
use pbscope_decode::time::{Baud, Clock, Timebase};

use crate::command::FrameCommand;
use crate::working::Claim;
use insight::Insight;
pub(crate) use insight::Sheet;
use rows::Rows;
pub(crate) use selection::Gesture;
use selection::Selection;
pub(crate) use viewport::Viewport;

/// How a capture of another program has been read.
#[derive(Clone)]
pub(crate) struct Origin {
    pub(crate) source: import::Source,
    pub(crate) options: import::Options,
    pub(crate) report: import::Report,
    /// Its banner is still up.
    pub(crate) announced: bool,
}

pub(crate) struct Document {
    context: egui::Context,
    pub(crate) recording: Recording,
    pub(crate) indexing: Indexing,
    /// Taken once a redraw, so that all panels agree.
    pub(crate) snapshot: Arc<Snapshot>,
    /// Held while the frames are only in the working folder.
    pub(crate) claim: Option<Claim>,
    /// For an import that has not been saved, where it comes from.
    pub(crate) origin: Option<Origin>,
    /// For a capture, what the names of its stations are remembered under.
    pub(crate) bus: Option<String>,
    /// The workbench has made its frames.
    pub(crate) is_from_bench: bool,
    /// The description has changed since it was saved.
    pub(crate) edited: bool,
    /// The user has agreed that the next capture replaces it as it is now.
    pub(crate) given_up: bool,
    /// The user has not been taken to its most telling frame yet.
    unvisited: bool,
    watch: watch::Watch,
    pub(crate) insight: Insight,
    pub(crate) rows: Rows,
    pub(crate) viewport: Viewport,
    /// The frame that is explained. It is one of the selection, unless a click has just taken it out.
    pub(crate) selected: Option<StoredFrame>,
    selected_row: u64,
    pub(crate) selection: Selection,
    /// The frame from which times count, with its bit time.
    pub(crate) reference: Option<(FrameNo, u64)>,
    /// The bit times of the rows in view, for the timeline.
    pub(crate) shown_bits: Option<RangeInclusive<u64>>,
    /// A bookmark that is set again gets its comment back.
    pub(crate) removed_comments: BTreeMap<FrameNo, String>,
    bookmark_times: BTreeMap<FrameNo, u64>,
    zoom: Option<RangeInclusive<u64>>,
    /// The table shows only the time that is zoomed in on.
    pub(crate) limited: bool,
    timeline: Option<Timeline>,
    trend: Option<(Quantity, Trend)>,
}

fn repainter(context: &egui::Context) -> impl Fn() + Send + 'static {
    let context = context.clone();
    move || context.request_repaint()
}

fn index(recording: &Recording, context: &egui::Context) -> Result<Indexing, FileError> {
    Indexing::start(Store::new(recording.open_data()?), recording.description.timebase.clone(), repainter(context))
        .map_err(FileError::reading(&recording.data_path))
}

impl Document {
    pub(crate) fn open(recording: Recording, claim: Option<Claim>, context: &egui::Context) -> Result<Self, FileError> {
        let indexing = index(&recording, context)?;
        Ok(Self {
            context: context.clone(),
            snapshot: indexing.snapshot(),
            rows: Rows::new(indexing.store(), Filter::default(), || {}),
            insight: Insight::new(indexing.store(), &recording.description, repainter(context)),
            unvisited: true,
            watch: watch::Watch::new(indexing.store().file_bytes().unwrap_or(0)),
            recording,
            indexing,
            claim,
            origin: None,
            bus: None,
            is_from_bench: false,
            edited: false,
            given_up: false,
            viewport: Viewport::default(),
            selected: None,
            selected_row: 0,
            selection: Selection::default(),
            reference: None,
            shown_bits: None,
            bookmark_times: BTreeMap::new(),
            removed_comments: BTreeMap::new(),
            zoom: None,
            limited: false,
            timeline: None,
            trend: None,
        })
    }

    pub(crate) fn refresh(&mut self) {
        self.snapshot = self.indexing.snapshot();
        self.insight.refresh(&self.recording.description, &self.context);
        self.rows.refresh(self.frames());
        if let Some((_, row)) = self.rows.pinned() {
            self.viewport.track(row);
        }
    }

    pub(crate) fn store(&self) -> &Arc<Store> {
        self.indexing.store()
    }

    pub(crate) fn frames(&self) -> u64 {
        self.snapshot.statistics.frames()
    }

    pub(crate) fn description(&self) -> &Description {
        &self.recording.description
    }

    pub(crate) fn timebase(&self) -> &Timebase {
        &self.description().timebase
    }

    pub(crate) fn name_of(&self, address: u8) -> Option<&str> {
        self.insight.names.get(&address).map(String::as_str)
    }

    pub(crate) fn is_unsaved(&self) -> bool {
        self.edited || self.is_capture() && !self.is_from_bench && !matches!(self.store().file_bytes(), Ok(0))
    }

    /// Whether its frames are nowhere but in the working folder.
    pub(crate) fn is_capture(&self) -> bool {
        self.claim.is_some() && self.origin.is_none()
    }

    /// Whether it is a run of the workbench that has not been saved.
    pub(crate) fn is_simulated(&self) -> bool {
        self.is_capture() && self.is_from_bench
    }

    pub(crate) fn is_pasted(&self) -> bool {
        matches!(self.origin, Some(Origin { source: import::Source::Pasted(_), .. }))
    }

    pub(crate) fn has_times(&self) -> bool {
        self.timebase().clock() != Clock::Absent
    }

    /// The file that the user knows it by.
    pub(crate) fn path(&self) -> &Path {
        match &self.origin {
            Some(Origin { source: import::Source::File(path), .. }) => path,
            _ => self.recording.path(),
        }
    }

    pub(crate) fn title(&self) -> Text {
        match () {
            () if self.is_simulated() => Text::new("bench-recording"),
            () if self.is_capture() => Text::new("recording-unsaved"),
            () if self.is_pasted() => Text::new("origin-pasted"),
            () => Text::literal(self.path().file_name().unwrap_or_default().display()),
        }
    }

    /// `growing` tells that frames still arrive, so that the end of the file is no flaw.
    pub(crate) fn notices(&self, growing: bool) -> Vec<Text> {
        let mut notices = self.recording.notices.clone();
        notices.extend(self.origin.iter().flat_map(|origin| origin.report.notices.clone()));
        match &self.snapshot.phase {
            Phase::Done(flaws) if !growing => notices.extend(self.recording.notices_at_end(self.frames(), *flaws)),
            Phase::Failed(error) => notices.push(self.read_error(error)),
            _ => {}
        }
        notices.extend(self.description().capture_notices().chain(self.snapshot.statistics.notices()));
        notices
    }

    pub(crate) fn read_error(&self, error: &std::io::Error) -> Text {
        Text::new("error-read").with("path", &*self.recording.data_path).with("cause", error)
    }

    /// Changes the description. That of a capture in the working folder is written at once, to outlive a crash.
    pub(crate) fn edit(&mut self, change: impl FnOnce(&mut Description)) -> Result<(), FileError> {
        let before = self.description().clone();
        change(&mut self.recording.description);
        self.edited |= before != *self.description();
        self.given_up = false;
        self.insight.outdate();
        if self.claim.is_some() { self.recording.save_description(None) } else { Ok(()) }
    }

    /// Takes over what a running capture has learnt of itself. Returns whether its clock has changed.
    pub(crate) fn follow_capture(&mut self, learnt: Description) -> Result<bool, FileError> {
        let own = &mut self.recording.description;
        let retimed = own.timebase != learnt.timebase;
        (own.start, own.timebase, own.dropped_frames) = (learnt.start, learnt.timebase, learnt.dropped_frames);
        self.insight.outdate();
        if retimed {
            self.examine();
            self.set_zoom(self.zoom.clone());
        }
        self.recording.save_description(None).map(|()| retimed)
    }

    /// Once it is read, and unless the user has chosen a frame: the way to its trigger, or to what was pasted.
    pub(crate) fn take_first_move(&mut self) -> Option<FrameCommand> {
        let command = match () {
            () if !matches!(self.snapshot.phase, Phase::Done(_)) => return None,
            () if self.snapshot.statistics.has_trigger() => FrameCommand::FindTrigger,
            () if self.is_pasted() => FrameCommand::GoTo(FrameNo(1)),
            () => return None,
        };
        (std::mem::take(&mut self.unvisited) && self.selected.is_none()).then_some(command)
    }

    /// The statistics are in the old rate's time, so the file is read again. The filter must be set anew.
    pub(crate) fn set_baud(&mut self, baud: Baud) -> Result<(), FileError> {
        if self.timebase().baud() != Some(baud) {
            self.edit(|description| description.timebase = description.timebase.with_baud(Some(baud)))?;
            let catalog = self.store().catalog();
            self.indexing = index(&self.recording, &self.context)?;
            self.store().set_catalog(catalog);
            self.examine();
            self.set_zoom(self.zoom.clone());
        }
        Ok(())
    }

    fn examine(&mut self) {
        self.insight = Insight::new(self.indexing.store(), &self.recording.description, repainter(&self.context));
    }

    /// Reads the frames with these GSD files and the recording's choices. Returns whether the filter must be set anew.
    pub(crate) fn use_library(&mut self, library: &Arc<Library>, language: &str) -> bool {
        let (old, choices) = (self.store().catalog(), &self.recording.description.devices);
        let is_same =
            Arc::ptr_eq(old.library(), library) || old.library().entries().is_empty() && library.entries().is_empty();
        if is_same && old.choices() == choices {
            return false;
        }
        self.store().set_catalog(Arc::new(Catalog::new(Arc::clone(library), language, choices.clone())));
        self.selected = self.selected_no().and_then(|no| self.store().frame(no).ok().flatten());
        self.examine();
        true
    }

    /// Goes on with a saved copy of the same frames.
    pub(crate) fn adopt(&mut self, saved: Recording) -> Result<(), FileError> {
        self.store().replace_file(saved.open_data()?);
        self.edited = self.recording.description != saved.description;
        let description = std::mem::replace(&mut self.recording, saved).description;
        self.recording.description = description;
        self.claim.take().into_iter().for_each(Claim::discard);
        (self.origin, self.watch) = (None, watch::Watch::new(self.store().file_bytes().unwrap_or(0)));
        Ok(())
    }

    /// The selected frame keeps its place on the screen.
    pub(crate) fn set_filter(&mut self, filter: Filter) {
        let limit = self.zoom.clone().filter(|_| self.limited).map(Filter::during);
        let row = self.selected_row();
        self.rows = Rows::new(self.store(), limit.unwrap_or_default().and(filter), repainter(&self.context));
        match self.selected.clone() {
            Some(frame) => {
                self.rows.pin(frame);
                self.viewport.hold(row);
            }
            None if self.viewport.is_following() => {}
            None => self.viewport = Viewport::default(),
        }
        self.refresh();
    }

    pub(crate) fn selected_no(&self) -> Option<FrameNo> {
        self.selected.as_ref().map(StoredFrame::no)
    }

    pub(crate) fn selected_row(&self) -> Option<u64> {
        let no = self.selected_no()?;
        Some(self.rows.pinned().filter(|(pinned, _)| *pinned == no).map_or(self.selected_row, |(_, row)| row))
    }

    pub(crate) fn select_row(&mut self, row: u64, gesture: Gesture) {
        if let Some(frame) = self.rows.fetch(row..row + 1).ok().and_then(|mut frames| frames.pop()) {
            self.selection.choose(frame.no(), gesture);
            (self.selected, self.selected_row) = (Some(frame), row);
            self.viewport.keep_in_view(row);
        }
    }

    /// Selects a frame and shows it, whether or not it passes the filter.
    pub(crate) fn go_to(&mut self, no: FrameNo) -> std::io::Result<()> {
        if let Some(frame) = self.store().frame(no)? {
            self.selection.choose(no, Gesture::Only);
            self.selected = Some(frame.clone());
            self.rows.pin(frame);
            self.rows.refresh(self.frames());
            self.viewport.hold(self.selected_row());
            self.refresh();
        }
        Ok(())
    }

    /// Following leaves the selected frame behind, so it is let go.
    pub(crate) fn follow(&mut self) {
        (self.selected, self.selection) = (None, Selection::default());
        self.viewport.follow();
    }

    /// The selected frames that have a row.
    pub(crate) fn selected_frames(&self) -> Filter {
        let shown = self
            .rows
            .hidden()
            .map_or_else(|| self.rows.filter(), |no| self.rows.filter().or(Filter::frames([no..=no])));
        self.selection.filter().and(shown)
    }

    /// The bit times of the bookmarks. Each costs a page, so a redraw looks up only one more.
    pub(crate) fn bookmark_times(&mut self) -> Vec<u64> {
        let marked = || self.recording.description.bookmarks.keys();
        let next = marked().find(|no| no.0 <= self.frames() && !self.bookmark_times.contains_key(no));
        if let Some(stored) = next.and_then(|no| self.store().frame(*no).ok().flatten()) {
            self.bookmark_times.insert(stored.no(), stored.frame().time_bits());
            self.context.request_repaint();
        }
        marked().filter_map(|no| self.bookmark_times.get(no)).copied().collect()
    }

    pub(crate) fn zoom(&self) -> Option<&RangeInclusive<u64>> {
        self.zoom.as_ref()
    }

    pub(crate) fn set_zoom(&mut self, time_bits: Option<RangeInclusive<u64>>) {
        (self.zoom, self.timeline, self.trend) = (time_bits, None, None);
    }

    /// Gathered only once somebody looks.
    pub(crate) fn timeline(&mut self) -> &Timeline {
        let (store, timebase, during) =
            (self.indexing.store(), &self.recording.description.timebase, self.zoom.clone());
        self.timeline.get_or_insert_with(|| {
            Timeline::start(store, timebase.clone(), during.unwrap_or(0..=u64::MAX), repainter(&self.context))
        })
    }

    pub(crate) fn trend(&mut self, quantity: Quantity) -> &Trend {
        self.trend.take_if(|(gathered, _)| *gathered != quantity);
        let (store, timebase, during) =
            (self.indexing.store(), &self.recording.description.timebase, self.zoom.clone());
        let start = || {
            Trend::start(store, quantity, timebase.clone(), during.unwrap_or(0..=u64::MAX), repainter(&self.context))
        };
        &self.trend.get_or_insert_with(|| (quantity, start())).1
    }
}
