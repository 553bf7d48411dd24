//! Chooses the GSD file for each slave of a recording.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use parking_lot::Mutex;

use super::facts::Identity;
use super::{Choice, Setup};
use crate::gsd::{Entry, Library, fit};

/// A slave with ever new parameters must not fill the memory.
const MAX_REMEMBERED: usize = 2048;
/// So many files with one ident number are compared.
const MAX_CANDIDATES: usize = 64;

/// A library of GSD files, with the user's language and choices for one recording.
#[derive(Debug, Default)]
pub struct Catalog {
    library: Arc<Library>,
    /// The last letters of the extensions, the best first.
    languages: Vec<char>,
    choices: BTreeMap<u8, Choice>,
    setups: Mutex<HashMap<(u8, Identity), Arc<Setup>>>,
}

impl Catalog {
    /// `language` is an ISO 639-1 code. Files in it are preferred, then English ones, then those in the default one.
    pub fn new(library: Arc<Library>, language: &str, choices: BTreeMap<u8, Choice>) -> Self {
        let letters = [("de", 'g'), ("fr", 'f'), ("it", 'i'), ("es", 's'), ("pt", 'p'), ("cs", 'c')];
        let own = letters.into_iter().filter(|(code, _)| *code == language).map(|(_, letter)| letter);
        Self { library, languages: own.chain(['e', 'd']).collect(), choices, setups: Mutex::default() }
    }

    /// Its files.
    pub fn library(&self) -> &Arc<Library> {
        &self.library
    }

    /// The user's choices, by address.
    pub fn choices(&self) -> &BTreeMap<u8, Choice> {
        &self.choices
    }

    /// The name of the model with this ident number.
    pub(crate) fn model(&self, ident: u16) -> Option<&str> {
        let fitting = self.library.entries().iter().filter(|entry| entry.ident == ident && !entry.model.is_empty());
        fitting.min_by_key(|entry| self.language_rank(entry)).map(|entry| entry.model.as_str())
    }

    fn language_rank(&self, entry: &Entry) -> usize {
        self.languages.iter().position(|&letter| Some(letter) == entry.language_letter()).unwrap_or(usize::MAX)
    }

    pub(super) fn setup(&self, address: u8, identity: &Identity) -> Arc<Setup> {
        let key = (address, identity.clone());
        if let Some(known) = self.setups.lock().get(&key) {
            return Arc::clone(known);
        }
        let (choice, ranked) = (self.choices.get(&address).cloned().unwrap_or_default(), self.ranked(identity));
        let is_chosen = |entry: &&Arc<Entry>| choice.file.as_ref().is_some_and(|name| entry.is_named(name));
        let chosen = ranked.iter().copied().chain(self.library.entries()).find(is_chosen).or(ranked.first().copied());
        let mut setup = Setup::new(identity, chosen.and_then(|entry| entry.device().ok().cloned()), &choice);
        setup.file = chosen.filter(|_| setup.device.is_some()).map(|entry| entry.name.clone());
        setup.candidates = ranked.iter().map(|entry| entry.name.clone()).collect();
        let mut setups = self.setups.lock();
        if setups.len() >= MAX_REMEMBERED {
            setups.clear();
        }
        Arc::clone(setups.entry(key).or_insert(Arc::new(setup)))
    }

    /// Fitting modules count most, then fitting parameters, then the language; the newest file decides a tie.
    fn ranked(&self, identity: &Identity) -> Vec<&Arc<Entry>> {
        let fitting =
            self.library.entries().iter().filter(|entry| Some(entry.ident) == identity.ident).take(MAX_CANDIDATES);
        let mut ranked: Vec<_> = fitting
            .filter_map(|entry| {
                let device = entry.device().ok()?;
                let flaws =
                    identity.config.as_ref().map(|config| fit(device, config, identity.parameters.as_deref()).flaws);
                let newest = Reverse((device.number("GSD_Revision"), device.modules.len()));
                Some(((flaws, self.language_rank(entry), newest), entry))
            })
            .collect();
        ranked.sort_by_key(|(rank, _)| *rank);
        ranked.into_iter().map(|(_, entry)| entry).collect()
    }
}
