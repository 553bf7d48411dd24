//! The user's GSD files, which are read in the background, and the choices for single stations.

use std::path::PathBuf;
use std::sync::Arc;

use pbscope_decode::device::Choice;
use pbscope_decode::fields::Tone;
use pbscope_decode::gsd::Library;
use pbscope_decode::text::{Describe, Text};

use super::Applied;
use crate::app::App;
use crate::command::DeviceCommand;
use crate::dialogs::{LibraryForm, Purpose};
use crate::job::Job;

struct Loaded {
    library: Library,
    passed_over: Vec<Text>,
    /// The sources that gave no file at all.
    failed: Vec<(PathBuf, Text)>,
}

#[derive(Default)]
pub(crate) struct Devices {
    pub(crate) library: Arc<Library>,
    pub(crate) problems: Vec<Text>,
    /// From the command line; they are not saved.
    pub(crate) lent: Vec<PathBuf>,
    /// They are saved once they have been read.
    added: Vec<PathBuf>,
    loading: Option<Job<Loaded>>,
}

impl Devices {
    pub(crate) fn is_loading(&self) -> bool {
        self.loading.is_some()
    }
}

impl App {
    pub(super) fn change_devices(&mut self, command: DeviceCommand) -> Applied {
        match command {
            DeviceCommand::ShowLibrary => self.dialogs.library = Some(LibraryForm::default()),
            DeviceCommand::ChooseFile => self.choose(Purpose::GsdFile),
            DeviceCommand::ChooseFolder => self.choose(Purpose::GsdFolder),
            DeviceCommand::Add(path) => {
                self.devices.added.push(std::path::absolute(&path).unwrap_or(path));
                self.load_library();
            }
            DeviceCommand::Lend(path) => {
                self.devices.lent.push(path);
                self.load_library();
            }
            DeviceCommand::Remove(path) => {
                [&mut self.settings.gsd_sources, &mut self.devices.lent]
                    .into_iter()
                    .for_each(|paths| paths.retain(|own| *own != path));
                self.load_library();
            }
            DeviceCommand::UseFile(address, name) => self.choose_for(address, |choice| choice.file = name)?,
            DeviceCommand::UseProfile(address, module, profile) => self.choose_for(address, |choice| {
                choice.profiles.remove(&module);
                choice.profiles.extend(profile.map(|profile| (module, profile)));
            })?,
        }
        Ok(())
    }

    fn choose_for(&mut self, address: u8, change: impl FnOnce(&mut Choice)) -> Applied {
        let Some(document) = &mut self.document else { return Ok(()) };
        Ok(document.edit(|description| {
            change(description.devices.entry(address).or_default());
            description.devices.retain(|_, choice| *choice != Choice::default());
        })?)
    }

    /// Reads all sources anew, which also takes in files that have changed.
    pub(crate) fn load_library(&mut self) {
        let sources =
            [&self.devices.lent, &self.settings.gsd_sources, &self.devices.added].into_iter().flatten().cloned();
        let sources: Vec<_> = sources.collect();
        self.devices.loading = Some(Job::start(&self.context, move |progress| {
            let mut loaded = Loaded { library: Library::default(), passed_over: Vec::new(), failed: Vec::new() };
            for path in sources {
                match loaded.library.add(&path, || progress.report(0.0)) {
                    Ok(passed_over) => loaded.passed_over.extend(passed_over.iter().map(Describe::describe)),
                    Err(error) => loaded.failed.push((path, error.describe())),
                }
            }
            Ok(loaded)
        }));
    }

    pub(crate) fn poll_devices(&mut self) {
        if let Some(result) = self.devices.loading.as_ref().and_then(Job::result) {
            self.devices.loading = None;
            match result {
                Ok(loaded) => self.take_library(loaded),
                Err(text) => self.tell(Tone::Error, text),
            }
        }
        let language = self.words.language().code();
        if self.document.as_mut().is_some_and(|document| document.use_library(&self.devices.library, language)) {
            self.refilter();
        }
    }

    fn take_library(&mut self, Loaded { library, passed_over, failed }: Loaded) {
        for path in std::mem::take(&mut self.devices.added)
            .into_iter()
            .filter(|path| failed.iter().all(|(other, _)| other != path))
        {
            self.hint = Some(Text::new("gsd-added").with("count", library.entries().len()));
            // XML can hold only a name that is text.
            let list = if path.to_str().is_some() { &mut self.settings.gsd_sources } else { &mut self.devices.lent };
            list.extend(Some(path).filter(|path| !list.contains(path)));
        }
        failed.iter().for_each(|(_, text)| self.tell(Tone::Warning, text.clone()));
        self.devices.problems = failed.into_iter().map(|(_, text)| text).chain(passed_over).collect();
        self.devices.library = Arc::new(library);
    }
}
