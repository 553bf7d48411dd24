//! The server's configuration file. Its keys are the flags of `serve`, so the two cannot drift apart.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::Path;

use clap::{Arg, Args, Command, Parser, ValueHint};
use pbscope_decode::files::{line_at, read_text};
use pbscope_decode::text::{self, Text};
use toml::{Spanned, Value};

use crate::arguments::{Arguments, Serve, Verb};
use crate::console::Stop;

const FORMAT_VERSION: i64 = 1;
const MAX_FILE_BYTES: u64 = 64 << 10;
const SOURCES: [&str; 3] = ["serial", "simulate", "replay"];

/// The flags of the command line on top of those in the file.
pub(super) fn merged(path: &Path, flags: &Serve) -> Result<Serve, Stop> {
    let text = read_text(path, MAX_FILE_BYTES).map_err(Stop::wrong_call)?;
    let mistake = |offset: usize, cause: Text| {
        Stop::WrongCall(
            Text::new("error-at-line").with("path", path).with("line", line_at(&text, offset)).with("cause", cause),
        )
    };
    let table: BTreeMap<Spanned<String>, Value> = toml::from_str(&text)
        .map_err(|error| mistake(error.span().map_or(0, |span| span.start), Text::literal(error.message())))?;
    let mut known = Serve::augment_args(Command::new("serve").no_binary_name(true).disable_help_flag(true));
    known.build();
    let mut from_file = Vec::new();
    for (key, value) in &table {
        let name = key.get_ref().to_lowercase().replace('_', "-");
        if !(flags.source.is_given() && SOURCES.contains(&&*name)) {
            from_file.extend(flag(&known, &name, value, path).map_err(|cause| mistake(key.span().start, cause))?);
        }
    }
    let mut words: Vec<_> = std::env::args_os().collect();
    let after_verb = words.iter().position(|word| word == "serve").map_or(words.len(), |at| at + 1);
    words.splice(after_verb..after_verb, from_file);
    match Arguments::try_parse_from(words).map(|arguments| arguments.verb) {
        Ok(Verb::Serve(serve)) => Ok(serve),
        other => {
            let cause = other.err().as_ref().map_or_else(|| Text::new("cli-needs-source"), complaint);
            Err(Stop::WrongCall(Text::new("cli-unusable").with("place", path).with("cause", cause)))
        }
    }
}

/// The flag that one line of the file stands for.
fn flag(known: &Command, name: &str, value: &Value, file: &Path) -> Result<Option<OsString>, Text> {
    let keys = || known.get_arguments().filter(|arg| arg.get_long() != Some("config"));
    if name == "version" {
        let readable = value.as_integer() == Some(FORMAT_VERSION);
        return if readable { Ok(None) } else { Err(Text::new("config-version").with("version", value.to_string())) };
    }
    // The value of an unknown key is not repeated: somebody may have tried to put the access key here.
    let Some(arg) = keys().find(|arg| arg.get_long() == Some(name)) else {
        let names: Vec<text::Arg> = keys().filter_map(Arg::get_long).map(Into::into).collect();
        return Err(Text::new("config-unknown").with("key", name).with("keys", names));
    };
    let mut word = OsString::from(format!("--{name}"));
    match (value, arg.get_action().takes_values()) {
        (Value::Boolean(on), false) => return Ok(on.then_some(word)),
        (_, false) => return Err(Text::new("config-switch").with("key", name)),
        (Value::String(text), true) => {
            // COM3 and demo are names, not files beside this one.
            let is_path = arg.get_value_hint() == ValueHint::AnyPath && name != "serial" && text != "demo";
            word.push("=");
            word.push(if is_path { file.with_file_name("").join(text).into_os_string() } else { text.into() });
        }
        (Value::Integer(_) | Value::Float(_), true) => word.push(format!("={value}")),
        _ => return Err(Text::new("config-value").with("key", name)),
    }
    known.clone().try_get_matches_from([&word]).map(|_| Some(word)).map_err(|error| complaint(&error))
}

/// What the parser of flags says, without its usage and on one line.
fn complaint(error: &clap::Error) -> Text {
    let text = error.to_string();
    let lines = text.lines().take_while(|line| !line.is_empty()).map(|line| line.trim_start_matches("error: ").trim());
    Text::literal(lines.collect::<Vec<_>>().join(" "))
}
