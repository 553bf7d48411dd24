//! The verbs `recordings` and `download`.

use std::fs;

use chrono::{DateTime, FixedOffset, Local};
use pbscope_decode::files::{FileError, recording_paths};
use pbscope_decode::text::Text;
use pbscope_i18n::Translator;
use pbscope_net::client::{self, DownloadError};
use pbscope_net::recorder::{Listing, StoredRecording};
use serde_json::{Value, json};

use crate::access::Pass;
use crate::arguments::{Download, Recordings, ReportFormat};
use crate::console::{Console, Outcome, Stop, print};
use crate::table;

pub(crate) fn list(options: &Recordings, console: &Console) -> Outcome {
    let listing = fetch_list(&mut Pass::new(&options.server, &options.access, console)?, console)?;
    print(&match options.format {
        ReportFormat::Text if listing.recordings.is_empty() => format!("{}\n", console.words.get("stored-none")),
        ReportFormat::Text => text(&listing.recordings, &console.words),
        ReportFormat::Json => {
            let recordings: Value = listing.recordings.iter().map(object).collect();
            format!("{:#}\n", json!({ "recordings": recordings, "problem": listing.problem }))
        }
    })
}

pub(crate) fn download(options: &Download, console: &Console) -> Outcome {
    let single = options.output.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("rcd"));
    if single && options.names.len() != 1 {
        return Err(Stop::WrongCall(Text::new("cli-one-name")));
    }
    let mut pass = Pass::new(&options.server, &options.access, console)?;
    let listing = fetch_list(&mut pass, console)?;
    let path_of = |name: &str| if single { options.output.clone() } else { options.output.join(format!("{name}.rcd")) };
    let is_here = |stored: &StoredRecording| {
        fs::metadata(recording_paths(&path_of(&stored.name)).1).is_ok_and(|file| file.len() == stored.bytes)
    };
    let missing =
        listing.recordings.iter().filter(|stored| options.all && !is_here(stored)).map(|stored| &*stored.name);
    let names: Vec<_> = options.names.iter().map(|name| name.trim_end_matches(".rcd")).chain(missing).collect();
    if names.is_empty() {
        console.notice(Text::new("cli-all-here"));
    } else if !single {
        fs::create_dir_all(&options.output).map_err(FileError::writing(&options.output))?;
    }
    for name in names {
        let go_on = |done: u64, size: u64| {
            console.progress_of(Some(done as f64 / size.max(1) as f64), || {
                format!("{name}  {}", console.words.size(done))
            });
            !console.is_interrupted()
        };
        match client::download(pass.server, &pass.options, name, &path_of(name), go_on) {
            Ok((recording, count)) => {
                console.say(&Text::new("cli-written").with("count", count).with("path", recording.path()))
            }
            Err(error @ DownloadError::NotListed(_)) if options.all => console.notice(error.describe_at(pass.server)),
            Err(error) => return Err(Stop::Failed(error.describe_at(pass.server))),
        }
    }
    Ok(())
}

fn fetch_list(pass: &mut Pass<'_>, console: &Console) -> Result<Listing, Stop> {
    loop {
        match client::list_recordings(pass.server, &pass.options, || !console.is_interrupted()) {
            Ok(listing) => {
                pass.remember();
                listing
                    .problem
                    .iter()
                    .for_each(|cause| console.notice(Text::new("stored-problem").with("cause", &**cause)));
                return Ok(listing);
            }
            Err(DownloadError::Connection(failure)) => pass.recover(&failure)?,
            Err(error) => return Err(Stop::Failed(error.describe_at(pass.server))),
        }
    }
}

fn text(recordings: &[StoredRecording], words: &Translator) -> String {
    let date = |time: Option<DateTime<FixedOffset>>| {
        time.map(|time| time.with_timezone(&Local).format("%Y-%m-%d %H:%M:%S").to_string()).unwrap_or_default()
    };
    let heading = ["column-name", "recording-start", "stored-end", "stats-frames", "stored-size", "stats-trigger"];
    let rows = recordings.iter().map(|stored| {
        let end = if stored.growing { words.get("stored-growing") } else { date(stored.end) };
        let frames = stored.frames.map(|frames| words.count(frames)).unwrap_or_default();
        vec![stored.name.clone(), date(stored.start), end, frames, words.size(stored.bytes), stored.trigger.clone()]
    });
    let rows: Vec<_> = std::iter::once(heading.map(|id| words.get(id)).to_vec()).chain(rows).collect();
    table::aligned(&rows, &[false, false, false, true, true, false])
}

fn object(stored: &StoredRecording) -> Value {
    json!({
        "name": stored.name,
        "bytes": stored.bytes,
        "frames": stored.frames,
        "start": stored.start.map(|time| time.to_rfc3339()),
        "end": stored.end.map(|time| time.to_rfc3339()),
        "trigger": Some(&stored.trigger).filter(|condition| !condition.is_empty()),
        "growing": stored.growing,
    })
}
