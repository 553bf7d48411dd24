//! The commands of the workbench.

use std::path::{Path, PathBuf};

use pbscope_decode::fields::Tone;
use pbscope_decode::files::{FileError, RecordingWriter};
use pbscope_decode::protocol::FrameNo;
use pbscope_decode::text::{Describe, Text};
use pbscope_sim::draft::Draft;
use pbscope_sim::{Order, Scenario, ScenarioError, Source};

use super::{Applied, Refusal};
use crate::app::App;
use crate::bench::{Run, Wish, Workbench};
use crate::command::{BenchCommand, BenchSource, Command, FrameCommand, Then};
use crate::dialogs::{Purpose, Question};
use crate::document::Document;
use crate::views::Panel;
use crate::views::bench::{BenchView, Share};
use crate::working::Claim;

impl From<ScenarioError> for Refusal {
    fn from(error: ScenarioError) -> Self {
        Self(error.describe())
    }
}

fn not_saved(Refusal(cause): Refusal) -> Refusal {
    Refusal(Text::new("bench-not-saved").with("cause", cause))
}

fn read(source: Source) -> Result<Workbench, Refusal> {
    Ok(Workbench::new(source.scenario()?.draft().clone(), source))
}

impl App {
    /// Asks if this command would lose a changed scenario. Returns whether it has.
    pub(super) fn ask_about_scenario(&mut self, command: &Command) -> Result<bool, Refusal> {
        let is_at_stake = self.bench.as_ref().is_some_and(Workbench::is_unsaved)
            && matches!(command, Command::Quit | Command::Bench(BenchCommand::Open(_) | BenchCommand::Close));
        if is_at_stake {
            // A file that will not open is no reason to ask.
            if let Command::Bench(BenchCommand::Open(source)) = command {
                self.bench_from(source)?;
            }
            self.dialogs.question = Some(Question::Scenario(command.clone()));
        }
        Ok(is_at_stake)
    }

    fn bench_from(&self, source: &BenchSource) -> Result<Workbench, Refusal> {
        let mut bench = match (source, &self.document) {
            (BenchSource::File(path, _), _) => read(Source::open(path)?)?,
            (BenchSource::Example(example), _) => read(Source::new(example.text, Path::new(example.name)))?,
            (BenchSource::Recording, Some(document)) => {
                Workbench::new(document.insight.draft(document.description()), Source::default())
            }
            (BenchSource::New | BenchSource::Recording, _) => Workbench::new(Draft::default(), Source::default()),
        };
        match source {
            BenchSource::File(path, baud) => {
                let mut draft = bench.draft().clone();
                bench.path = Some(path.clone());
                if let Some(baud) = baud.filter(|&baud| baud != draft.baud) {
                    draft.baud = baud;
                    bench.edit(draft, None);
                }
            }
            BenchSource::Example(example) => bench.example = Some(example),
            BenchSource::New | BenchSource::Recording => {}
        }
        Ok(bench)
    }

    pub(super) fn change_bench(&mut self, command: BenchCommand, confirmed: bool) -> Applied {
        match (command, &mut self.bench) {
            (BenchCommand::Open(source), _) => self.open_bench(&source)?,
            (BenchCommand::Choose, _) => self.choose(Purpose::OpenScenario),
            (_, None) => {}
            (BenchCommand::Close, _) => self.close_bench(),
            (BenchCommand::Abandon(next), _) => {
                self.close_bench();
                self.apply(*next);
            }
            (BenchCommand::Save(then), Some(Workbench { path: Some(path), .. })) => {
                let path = path.clone();
                self.save_scenario(path, then, false)?;
            }
            (BenchCommand::Save(then) | BenchCommand::SaveAs(then), _) => {
                self.sound_scenario().map_err(not_saved)?;
                self.choose(Purpose::SaveScenario(then));
            }
            (BenchCommand::SaveTo(path, then), _) => self.save_scenario(path, then, confirmed)?,
            (BenchCommand::Edit(draft, gesture), Some(bench)) => bench.edit(*draft, gesture),
            (BenchCommand::Refuse(why), _) => self.tell(Tone::Warning, why),
            (BenchCommand::Undo, Some(bench)) => bench.undo(),
            (BenchCommand::Redo, Some(bench)) => bench.redo(),
            (BenchCommand::PowerOn(then), _) => {
                self.power_on()?;
                self.change_bench(*then, false)?;
            }
            (command @ (BenchCommand::Play | BenchCommand::Step), Some(Workbench { run: None, .. })) => {
                self.sound_scenario()?;
                self.apply(BenchCommand::PowerOn(command.into()).into());
            }
            (BenchCommand::Play, _) => self.play(true),
            (BenchCommand::Pause, _) => self.play(false),
            (BenchCommand::Step, Some(bench)) => {
                bench.stepped_to = bench.stepped_to.or(Some(0));
                self.play(false);
                self.tell_run(Wish::Step);
            }
            (BenchCommand::Pace(pace), Some(bench)) => {
                bench.pace = pace;
                let pace = if bench.is_playing() { pace } else { 0.0 };
                self.tell_run(Wish::Pace(pace));
            }
            (BenchCommand::Order(order), _) => self.tell_run(Wish::Obey(order)),
            (BenchCommand::Trace(address, is_on), Some(bench)) => {
                bench.traced.set(address, is_on);
                let order = Order::Trace(bench.traced);
                self.tell_run(Wish::Obey(order.into()));
                if is_on {
                    self.views.layout.show(Panel::Primitives, &self.context);
                }
            }
            (BenchCommand::Share(share), _) => self.views.bench.share = share,
        }
        self.name_simulated_stations();
        self.arrange_views();
        Ok(())
    }

    fn open_bench(&mut self, source: &BenchSource) -> Applied {
        let bench = self.bench_from(source)?;
        self.close_bench();
        self.messages.clear();
        bench.path.iter().for_each(|path| self.settings.remember_file(path));
        self.views.bench = BenchView::default();
        if self.bench.insert(bench).example.is_some() {
            self.apply(BenchCommand::Play.into());
        }
        Ok(())
    }

    /// Frames that can be made again go with it.
    fn close_bench(&mut self) {
        self.bench = None;
        if self.saving.is_none() && self.document.as_ref().is_some_and(|open| open.is_simulated() && !open.edited) {
            self.replace_document(None);
        }
    }

    fn sound_scenario(&self) -> Result<&Scenario, Refusal> {
        let bench = self.bench.as_ref().ok_or(Refusal(Text::new("bench-untitled")))?;
        match &bench.checked {
            Ok((scenario, _)) => Ok(scenario),
            Err(mistake) => Err(Refusal(crate::views::bench::describe(mistake, bench.draft()))),
        }
    }

    fn save_scenario(&mut self, path: PathBuf, then: Then, confirmed: bool) -> Applied {
        if !crate::bench::is_scenario(&path) {
            return self.save_scenario(path.with_added_extension("toml"), then, false);
        }
        let (scenario, Some(bench)) = (self.sound_scenario().map_err(not_saved)?.clone(), &mut self.bench) else {
            return Ok(());
        };
        if path.exists() && !confirmed && Source::open(&path).ok().as_ref() != Some(&bench.source) {
            let (is_own, next) = (bench.path.as_ref() == Some(&path), BenchCommand::SaveTo(path.clone(), then).into());
            let question = if is_own {
                Question::ChangedOutside(path, next)
            } else {
                Question::Replace { taken: vec![path], next }
            };
            self.dialogs.question = Some(question);
            return Ok(());
        }
        let source = bench.source.save(&scenario, &path)?;
        self.hint = Some(Text::new("hint-saved").with("path", &*path));
        self.settings.remember_file(&path);
        bench.mark_saved(source, path);
        then.into_iter().for_each(|next| self.apply(*next));
        Ok(())
    }

    /// Starts the bus, paused, with a new recording.
    fn power_on(&mut self) -> Applied {
        let (scenario, claim) = (self.sound_scenario()?.clone(), Claim::new(self.working_folder())?);
        let writer = RecordingWriter::live(&claim.rcd_path(), scenario.description())?;
        let mut document = Document::open(writer.recording().clone(), Some(claim), &self.context)?;
        let run =
            Run::start(&scenario, writer, document.indexing.clone(), self.settings.default_count(), &self.context)
                .map_err(FileError::writing(document.recording.path()))?;
        document.is_from_bench = true;
        self.close();
        self.replace_document(Some(document));
        if let Some(bench) = &mut self.bench {
            run.send(Wish::Obey(Order::Trace(bench.traced).into()));
            bench.run = Some(run);
        }
        self.views.bench.show_frames(&self.context, false);
        Ok(())
    }

    fn play(&mut self, is_on: bool) {
        let Some(Workbench { run: Some(run), pace, stepped_to, .. }) = &mut self.bench else { return };
        run.is_paused = !is_on;
        run.send(Wish::Pace(if is_on { *pace } else { 0.0 }));
        if is_on {
            *stepped_to = None;
            self.document.iter_mut().for_each(Document::follow);
        }
    }

    fn tell_run(&self, wish: Wish) {
        if let Some(Workbench { run: Some(run), .. }) = &self.bench {
            run.send(wish);
        }
    }

    fn name_simulated_stations(&mut self) {
        let Some((Workbench { run: Some(_), checked: Ok((scenario, _)), .. }, document)) =
            self.bench.as_ref().zip(self.document.as_mut())
        else {
            return;
        };
        let names = scenario.description().names;
        // Names that the user has given in the analyzer are theirs to keep.
        if !document.edited && document.description().names != names {
            let named = document.edit(|description| description.names = names);
            document.edited = false;
            self.report(named.map_err(Refusal::from));
        }
    }

    /// Below the workbench the analyzer has a layout of its own, with fewer panels.
    pub(crate) fn arrange_views(&mut self) {
        self.views.use_spare_layout(self.bench.is_some() && self.views.bench.share != Share::Frames);
    }

    pub(crate) fn poll_bench(&mut self) {
        let Some(bench) = &mut self.bench else { return };
        let end = bench.poll();
        let made = bench.status.as_ref().map_or(0, |status| status.frames);
        let is_there = self.document.as_ref().is_some_and(|document| document.frames() >= made);
        if bench.stepped_to.is_some_and(|shown| shown < made) && is_there {
            bench.stepped_to = Some(made);
            let shown = self.change_frames(FrameCommand::GoTo(FrameNo(made)));
            self.report(shown);
        }
        match end {
            Some(Ok(())) => self.tell(Tone::Normal, Text::new("bench-limit")),
            Some(Err(error)) => self.tell(Tone::Error, error.describe()),
            None => {}
        }
    }
}
