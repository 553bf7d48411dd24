//! Tells what a file is from its first bytes.

use std::path::Path;

use super::lines::Lines;
use super::{Format, ImportError, Input, Problem, Source, logic};
use crate::files::{Recording, read_start};
use crate::protocol::fdl::{Framer, Telegram};
use crate::record::records;
use crate::text::Text;

const SNIFFED_BYTES: u64 = 256 << 10;
const SNIFFED_LINES: usize = 400;

/// The files that people mistake for a capture: their first bytes, and the id of what they are.
const OTHERS: [(&[u8], &str); 12] = [
    (b"\x1f\x8b", "seems-packed"),
    (b"7z\xbc\xaf", "seems-packed"),
    (b"Rar!", "seems-packed"),
    (b"\xfd7zXZ", "seems-packed"),
    (b"\x28\xb5\x2f\xfd", "seems-packed"),
    (b"\x89PNG", "seems-picture"),
    (b"\xff\xd8\xff", "seems-picture"),
    (b"GIF8", "seems-picture"),
    (b"%PDF", "seems-document"),
    (b"\xd0\xcf\x11\xe0", "seems-document"),
    (b"\x7fELF", "seems-program"),
    (b"MZ\x90", "seems-program"),
];

/// The format to import the source in, or `None` if it is a recording, which [`Recording::open`] takes as it is.
/// Only its start is read.
pub fn recognise(source: &Source) -> Result<Option<Format>, ImportError> {
    let recognised = match source {
        Source::File(path) => file(source, path, &read_start(path, SNIFFED_BYTES)?),
        Source::Pasted(text) => first_lines(text.as_bytes()).and_then(|lines| text_format(&lines)).map(Some),
    };
    recognised.map_err(|problem| ImportError::new(source, problem))
}

pub(super) fn seems(what: &'static str) -> Problem {
    Text::new("import-unknown").with("what", Text::new(what)).into()
}

fn file(source: &Source, path: &Path, start: &[u8]) -> Result<Option<Format>, Problem> {
    match start {
        [b'P', b'K', 3 | 5, 4 | 6, ..] => return logic::archive_format(&Input::new(source, &mut |_| true)).map(Some),
        [0xD4, 0xC3, 0xB2, 0xA1, ..] | [0x34, 0xCD, 0xB2, 0xA1, ..] | [0x4D, 0x3C, 0xB2, 0xA1, ..] => {
            return Ok(Some(Format::Pcap));
        }
        [0xA1, 0xB2, 0xC3, 0xD4, ..] | [0xA1, 0xB2, 0x3C, 0x4D, ..] => return Ok(Some(Format::Pcap)),
        [0x0A, 0x0D, 0x0D, 0x0A, _, _, _, _, 0x4D | 0x1A, 0x3C | 0x2B, ..] => return Ok(Some(Format::Pcapng)),
        _ if start.starts_with(b"<SALEAE>") => return Ok(Some(Format::SaleaeBinary)),
        _ => {}
    }
    let has_extension = |wanted: &str| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(wanted));
    let (opened, named_rcd) = (Recording::open(path), has_extension("rcd"));
    let in_records: usize =
        records(start).filter(|record| Telegram::parse(record.bytes).is_ok()).map(|record| record.bytes.len()).sum();
    // No dump could hold twice as much, which spares a sound recording the slow search for frames.
    if opened.is_ok() && in_records > 0 && in_records * 2 >= start.len() {
        return Ok(None);
    }
    let (frames, in_stream) = framed(start);
    // Records hold the same frames as a dump does, with their headers between them.
    if in_records > 0 && in_records * 2 >= in_stream && (opened.is_ok() || named_rcd && in_records * 8 >= start.len()) {
        return Ok(opened.is_err().then_some(Format::Records));
    }
    let is_dump = frames > 0 && in_stream * 2 >= start.len() || frames >= 10 && in_stream * 20 >= start.len();
    let described = opened.as_ref().is_ok_and(|recording| recording.rcd_path.is_some());
    if is_dump {
        return Ok(Some(Format::SerialDump));
    } else if let Some((_, what)) = OTHERS.iter().find(|(magic, _)| start.starts_with(magic) && !described) {
        return Err(seems(what));
    }
    let lines = first_lines(start)?;
    let head = lines.iter().take(20).map(|line| line.to_lowercase()).collect::<String>();
    let is_rcd =
        head.trim_start().starts_with('<') && (named_rcd || head.contains("<record") || head.contains("pb_data"));
    if is_rcd || start.is_empty() && has_extension("bin") {
        Ok(None)
    } else if start.is_empty() {
        Err(seems("seems-empty"))
    } else if is_text(&lines) {
        text_format(&lines).map(Some)
    } else {
        opened.map(|_| None).map_err(|_| seems("seems-binary"))
    }
}

/// The frames that a serial port's bytes would give, acknowledges aside, and the bytes of all.
fn framed(bytes: &[u8]) -> (usize, usize) {
    let (mut framer, mut frames, mut size) = (Framer::default(), 0, 0);
    framer.push(bytes, false);
    while let Some(piece) = framer.next_piece(true) {
        frames += usize::from(piece.intact && piece.bytes.len() > 1);
        size += if piece.intact { piece.bytes.len() } else { 0 };
    }
    (frames, size)
}

fn first_lines(bytes: &[u8]) -> Result<Vec<String>, Problem> {
    let (mut lines, mut first) = (Lines::new(bytes.get(..SNIFFED_BYTES as usize).unwrap_or(bytes)), Vec::new());
    while let Some((_, line)) = lines.next()?.filter(|_| first.len() < SNIFFED_LINES) {
        first.push(line.to_owned());
    }
    Ok(first)
}

/// A console's log may have colours, and its prose may be in any code page.
fn is_text(lines: &[String]) -> bool {
    let letters = || lines.iter().flat_map(|line| line.chars());
    let odd = letters().filter(|letter| letter.is_control() && !matches!(letter, '\t' | '\x0c' | '\x1b')).count();
    odd * 50 <= letters().count() && letters().any(|letter| letter.is_ascii_alphanumeric())
}

fn text_format(lines: &[String]) -> Result<Format, Problem> {
    let has = |start: &str| {
        lines
            .iter()
            .any(|line| line.trim_start().get(..start.len()).is_some_and(|found| found.eq_ignore_ascii_case(start)))
    };
    if has("$var") || has("$enddefinitions") || has("$timescale") {
        Ok(Format::Vcd)
    } else if has("#profibus_dp") {
        Err(seems("seems-gsd"))
    } else if logic::is_table_of_levels(lines) {
        Ok(Format::LogicCsv)
    } else {
        Ok(Format::HexLog)
    }
}
