//! The commands that move around in the open recording and annotate it.

use std::ops::ControlFlow;
use std::sync::Arc;

use pbscope_decode::files::Description;
use pbscope_decode::filter::{Direction, Filter};
use pbscope_decode::protocol::FrameNo;
use pbscope_decode::store::StoredFrame;
use pbscope_decode::text::{Describe, Text, spaced_hex};

use super::{Applied, Refusal};
use crate::app::App;
use crate::command::{Command, FrameCommand, ViewCommand};
use crate::document::{Document, Origin};
use crate::job::Job;
use crate::views::Panel;
use crate::views::table::Cells;

const MAX_COPIED_ROWS: usize = 10_000;

/// What a task in the background comes back with.
pub(crate) enum Outcome {
    Found { frame: Option<FrameNo>, wrapped: bool },
    Gathered { frames: Vec<StoredFrame>, complete: bool, as_bytes: bool },
}

/// The next of these frames, going round at the end.
fn nearest(
    mut frames: impl DoubleEndedIterator<Item = FrameNo> + Clone,
    from: Option<FrameNo>,
    direction: Direction,
) -> Option<FrameNo> {
    match direction {
        Direction::Next => frames.clone().find(|no| Some(*no) > from).or(frames.next()),
        Direction::Previous => frames.clone().rfind(|no| Some(*no) < from).or(frames.next_back()),
    }
}

impl App {
    pub(super) fn change_frames(&mut self, command: FrameCommand) -> Applied {
        let Some(document) = &mut self.document else { return Ok(()) };
        let selected = document.selected_no();
        match command {
            FrameCommand::SetBaud(baud) if let Some(Origin { source, mut options, .. }) = document.origin.clone() => {
                options.baud = Some(baud);
                self.apply(Command::OpenWith(source, options));
            }
            FrameCommand::SetBaud(baud) => {
                document.set_baud(baud)?;
                self.refilter();
            }
            FrameCommand::PauseIndexing(paused) => document.indexing.set_paused(paused),
            FrameCommand::Select(row, gesture) => document.select_row(row, gesture),
            FrameCommand::SelectAll => document.selection.cover(document.frames()),
            FrameCommand::GoTo(no) => self.go_to(Ok(Some(no)), "hint-nothing")?,
            FrameCommand::GoToTime(bits) => {
                let found = document.store().frame_at(bits);
                self.go_to(found, "table-empty")?;
            }
            FrameCommand::Counterpart => {
                let found =
                    document.selected.as_ref().map_or(Ok(None), |stored| document.store().counterpart(&stored.frame()));
                self.go_to(found, "hint-no-counterpart")?;
            }
            FrameCommand::Find(direction) => match self.views.find_bar.filter(document.description()) {
                Some(filter) => self.search(filter, direction),
                None => self.change_view(ViewCommand::FindBar),
            },
            FrameCommand::FindProblem(direction) => self.search_for("problem", direction)?,
            FrameCommand::FindTrigger => self.search_for("capture.trigger", Direction::Next)?,
            FrameCommand::FindLoss(address) => {
                let station = document.snapshot.statistics.station(address);
                let found =
                    station.and_then(|station| nearest(station.losses().iter().copied(), selected, Direction::Next));
                self.go_to(Ok(found), "hint-nothing")?;
            }
            FrameCommand::FindBookmark(direction) => {
                let found = nearest(document.description().bookmarks.keys().copied(), selected, direction);
                self.go_to(Ok(found), "hint-no-bookmarks")?;
            }
            FrameCommand::CancelTask => self.task = None,
            FrameCommand::Follow => document.follow(),
            FrameCommand::ToggleBookmark => {
                if let Some(no) = selected {
                    let unmarked = !document.description().bookmarks.contains_key(&no);
                    let comment = unmarked.then(|| document.removed_comments.remove(&no).unwrap_or_default());
                    self.change_frames(FrameCommand::Bookmark(no, comment))?;
                }
            }
            FrameCommand::Bookmark(no, Some(comment)) => {
                document.edit(|recording| _ = recording.bookmarks.insert(no, comment))?
            }
            FrameCommand::Bookmark(no, None) => {
                document
                    .removed_comments
                    .extend(document.recording.description.bookmarks.get(&no).map(|comment| (no, comment.clone())));
                document.edit(|recording| _ = recording.bookmarks.remove(&no))?;
            }
            FrameCommand::ToggleTimeReference => {
                let here = document.selected.as_ref().map(|stored| (stored.no(), stored.frame().time_bits()));
                document.reference = here.filter(|_| here != document.reference);
            }
            FrameCommand::NameStation(address, name) => {
                document.bus.iter().for_each(|bus| self.settings.remember_name(bus.clone(), address, &name));
                document.edit(|recording| match name.is_empty() {
                    true => _ = recording.names.remove(&address),
                    false => _ = recording.names.insert(address, name),
                })?;
            }
            FrameCommand::CopyRows => self.task = Some(gather(document, false, &self.context)),
            FrameCommand::CopyBytes => self.task = Some(gather(document, true, &self.context)),
            FrameCommand::Zoom(time_bits) => {
                let was_limited = document.limited;
                document.limited &= time_bits.is_some();
                document.set_zoom(time_bits);
                if was_limited {
                    self.refilter();
                }
            }
            FrameCommand::LimitToZoom(limited) => {
                if std::mem::replace(&mut document.limited, limited) != limited {
                    self.refilter();
                }
            }
        }
        Ok(())
    }

    /// Shows the frame that was found, or says that there is none.
    fn go_to(&mut self, found: std::io::Result<Option<FrameNo>>, otherwise: &'static str) -> Applied {
        let Some(document) = &mut self.document else { return Ok(()) };
        let shown = found.and_then(|found| found.map(|no| document.go_to(no)).transpose());
        match shown.map_err(|error| Refusal(document.read_error(&error)))? {
            Some(()) => self.views.layout.show(Panel::Frames, &self.context),
            None => self.hint = Some(Text::new(otherwise)),
        }
        Ok(())
    }

    fn search_for(&mut self, flag: &str, direction: Direction) -> Applied {
        let filter = Filter::parse(flag, &Description::default()).map_err(|error| Refusal(error.describe()))?;
        self.search(filter, direction);
        Ok(())
    }

    /// Among the frames that are shown, from the selected one on.
    fn search(&mut self, wanted: Filter, direction: Direction) {
        let Some(document) = &self.document else { return };
        let (filter, store, path) =
            (wanted.and(document.rows.filter()), Arc::clone(document.store()), document.recording.data_path.clone());
        let from = document.selected_no().unwrap_or(FrameNo(if direction == Direction::Next { 0 } else { u64::MAX }));
        self.task = Some(Job::start(&self.context, move |progress| {
            let frame = filter.find(&store, from, direction, |share| progress.report(share));
            let frame = frame.map_err(|error| pbscope_decode::files::FileError::reading(&path)(error).describe())?;
            Ok(Outcome::Found {
                frame,
                wrapped: frame.is_some_and(|no| if direction == Direction::Next { no <= from } else { no >= from }),
            })
        }));
    }

    pub(crate) fn poll_task(&mut self) {
        let Some(result) = self.task.as_ref().and_then(Job::result) else { return };
        self.task = None;
        let taken = result.map_err(Refusal).and_then(|outcome| match outcome {
            Outcome::Found { frame, wrapped } => {
                self.hint = wrapped.then(|| Text::new("hint-wrapped"));
                self.go_to(Ok(frame), "hint-nothing")
            }
            Outcome::Gathered { frames, complete, as_bytes } => {
                self.copy(&frames, as_bytes);
                self.hint = Some(
                    Text::new(if complete { "hint-copied" } else { "hint-copied-first" }).with("count", frames.len()),
                );
                Ok(())
            }
        });
        self.report(taken);
    }

    fn copy(&self, frames: &[StoredFrame], as_bytes: bool) {
        let Some(document) = &self.document else { return };
        self.context.copy_text(match as_bytes {
            true => frames.iter().map(|stored| spaced_hex(stored.frame().bytes())).collect::<Vec<_>>().join("\n"),
            false => Cells { words: &self.words, settings: &self.settings, document }.as_lines(frames),
        });
    }
}

fn gather(document: &Document, as_bytes: bool, context: &egui::Context) -> Job<Outcome> {
    let (filter, store) = (document.selected_frames(), Arc::clone(document.store()));
    Job::start(context, move |progress| {
        let mut frames = Vec::new();
        let take = |frame| {
            if frames.len() == MAX_COPIED_ROWS {
                return ControlFlow::Break(());
            }
            frames.push(frame);
            ControlFlow::Continue(())
        };
        let complete =
            filter.for_each(&store, |share| progress.report(share), take).map_err(|error| error.describe())?;
        Ok(Outcome::Gathered { frames, complete, as_bytes })
    })
}
