//! The tags and limits that are in force: the file's, with what administrators have changed laid over them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;
use pbscope_decode::text::Text;
use serde::{Deserialize, Serialize};

use crate::config::{Config, Definition, Limits};
use crate::stored;

pub(crate) type Definitions = Arc<BTreeMap<String, Definition>>;

/// Those of a bus or a station, whose `path` is such as `line1` or `line1/3`.
pub(crate) fn under<'a>(
    definitions: &'a Definitions,
    path: &str,
) -> impl Iterator<Item = (&'a String, &'a Definition)> + use<'a> {
    let prefix = format!("{path}/");
    definitions.range(prefix.clone()..).take_while(move |(name, _)| name.starts_with(&prefix))
}

#[derive(Clone, Default, Deserialize, Serialize)]
pub(crate) struct Changes {
    pub(crate) limits: Option<Limits>,
    pub(crate) tags: Vec<Definition>,
}

pub(crate) struct Settings {
    config: Arc<Config>,
    path: PathBuf,
    state: Mutex<(Changes, Definitions)>,
}

/// A change for a bus that has left the file is kept, but has no effect.
fn merged(config: &Config, changes: &Changes) -> Definitions {
    let changed = changes.tags.iter().filter(|tag| config.check_tag(tag, 0).is_ok());
    Arc::new(config.tags.values().chain(changed).map(|tag| (tag.name.to_string(), tag.clone())).collect())
}

impl Settings {
    pub(crate) fn open(config: Arc<Config>, folder: &Path) -> Result<Self, Text> {
        let path = folder.join("changes.json");
        let changes: Changes = stored::load(&path)?;
        changes.limits.iter().try_for_each(Limits::check).map_err(|cause| crate::config::at_line(&path, 1, cause))?;
        let definitions = merged(&config, &changes);
        Ok(Self { config, path, state: Mutex::new((changes, definitions)) })
    }

    pub(crate) fn limits(&self) -> Limits {
        self.state.lock().0.limits.unwrap_or(self.config.limits)
    }

    /// It is another `Arc` after each change.
    pub(crate) fn definitions(&self) -> Definitions {
        Arc::clone(&self.state.lock().1)
    }

    pub(crate) fn changes(&self) -> Changes {
        self.state.lock().0.clone()
    }

    /// A change that cannot be saved is not made.
    pub(crate) fn change(&self, change: impl FnOnce(&mut Changes)) -> Result<(), Text> {
        let mut state = self.state.lock();
        let mut changes = state.0.clone();
        change(&mut changes);
        stored::save(&self.path, &changes)?;
        state.1 = merged(&self.config, &changes);
        state.0 = changes;
        Ok(())
    }
}
