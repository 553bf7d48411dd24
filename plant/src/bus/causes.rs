//! The causes of one bus, tied to the stored findings that they explain.

use pbscope_decode::analysis::Cause;
use pbscope_i18n::Translator;
use serde_json::Value;

use crate::findings::Findings;
use crate::time::Moment;

#[derive(Clone, Debug)]
pub(crate) struct CauseView {
    pub(crate) cause: Cause,
    /// The time of its first frame.
    pub(crate) first: Moment,
    /// The ids of its findings.
    pub(crate) findings: Vec<String>,
}

impl CauseView {
    /// Its name in a route: its code and its first station, such as `station_failed.8`.
    pub(crate) fn id(&self) -> String {
        let station = self.cause.stations.first().map_or("bus".to_owned(), u8::to_string);
        format!("{}.{station}", self.cause.code.code())
    }

    /// Whether somebody has yet to look at one of its findings.
    pub(crate) fn is_open(&self, findings: &Findings) -> bool {
        self.findings.iter().any(|id| findings.is_open(id))
    }

    /// Programs rely on these keys, over HTTP and MQTT.
    pub(crate) fn to_json(&self, findings: &Findings, words: &Translator) -> Value {
        let mut keys = pbscope_export::cause_json(&self.cause, words);
        keys.insert("id".into(), self.id().into());
        keys.insert("first".into(), self.first.iso().into());
        keys.insert("open".into(), self.is_open(findings).into());
        keys.insert("findings".into(), self.findings.clone().into());
        keys.into()
    }
}
