//! Lets several windows share one settings file: each writes only what has changed in it.

use super::Settings;

/// Their list without what we have removed. What we have added keeps its place in ours.
fn list<T: Clone + PartialEq>(before: &[T], ours: &[T], theirs: &[T]) -> Vec<T> {
    let kept = ours.iter().filter(|item| theirs.contains(item) || !before.contains(item));
    kept.chain(theirs.iter().filter(|item| !before.contains(item) && !ours.contains(item))).cloned().collect()
}

impl Settings {
    /// These settings, with what another window has made of them since they were `before`.
    pub(super) fn merged(&self, before: &Self, theirs: &Self) -> Self {
        let mut merged = self.clone();
        macro_rules! values {
            ($($key:ident),*) => {$(
                if self.$key == before.$key {
                    merged.$key.clone_from(&theirs.$key);
                }
            )*};
        }
        macro_rules! lists {
            ($($key:ident),*) => {$(merged.$key = list(&before.$key, &self.$key, &theirs.$key);)*};
        }
        values!(language, theme, zoom, working_folder, frame_limit, start_view, timeline, time_mode, time_unit);
        values!(numbers, last_server, last_port, last_port_baud, reconnect, columns, layout);
        lists!(servers, stations, filters, recent_filters, recent_files, gsd_sources);
        merged
    }
}
