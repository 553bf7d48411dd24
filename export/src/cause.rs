//! A cause as JSON, for the command line and the plant service alike.

use pbscope_decode::analysis::Cause;
use pbscope_i18n::Translator;
use serde_json::{Map, Value};

/// The keys of a cause that do not depend on where its frames and its findings are kept. Programs rely on them.
pub fn cause_json(cause: &Cause, words: &Translator) -> Map<String, Value> {
    let entries = [
        ("code", cause.code.code().into()),
        ("severity", cause.severity.code().into()),
        ("certainty", cause.certainty.code().into()),
        ("stations", cause.stations.clone().into()),
        ("standing", cause.is_standing.into()),
        ("headline", words.say(&cause.headline).into()),
        ("summary", words.say(&cause.summary()).into()),
        ("advice", words.say(&cause.advice()).into()),
        ("steps", cause.steps.iter().map(|step| words.say(step)).collect()),
        ("alternatives", cause.alternatives.iter().map(|code| code.code()).collect()),
        ("test", cause.test.as_ref().map(|test| words.say(test)).into()),
    ];
    entries.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}
