//! The ZIP archives in which logic analyzers keep their captures. Nothing is unpacked to the disk.

use std::io::{self, BufRead, BufReader, Read};

use zip::ZipArchive;
use zip::result::ZipError;

use crate::import::input::Reader;
use crate::import::sniff::seems;
use crate::import::{Format, Input, Problem};
use crate::text::{Arg, Text};

/// Ten minutes of eight channels at 24 MS/s.
const MAX_UNPACKED_BYTES: u64 = 16_000_000_000;
const MAX_ENTRIES: usize = 100_000;
const MAX_DESCRIPTION_BYTES: u64 = 8_000_000;

pub(super) struct Archive<'a, 'b> {
    zip: ZipArchive<Reader<'a, 'b>>,
    /// Each entry's name without its folder, in the archive's order.
    pub(super) names: Vec<String>,
}

pub(in crate::import) fn archive_format(input: &Input<'_>) -> Result<Format, Problem> {
    let archive = Archive::open(input)?;
    let has = |wanted: &str| archive.names.iter().any(|name| name == wanted);
    if has("metadata") {
        Ok(Format::Sigrok)
    } else if has("meta.json") {
        Ok(Format::Saleae)
    } else {
        Err(seems(if has("[Content_Types].xml") || has("mimetype") { "seems-document" } else { "seems-packed" }))
    }
}

pub(super) fn damaged(detail: impl ToString) -> Problem {
    Text::new("import-zip-damaged").with("detail", detail.to_string()).into()
}

fn too_large(limit: u64) -> Problem {
    Text::new("import-zip-large").with("limit", Arg::Size(limit)).into()
}

impl<'a, 'b> Archive<'a, 'b> {
    pub(super) fn open(input: &'a Input<'b>) -> Result<Self, Problem> {
        let zip = ZipArchive::new(input.open()?).map_err(damaged)?;
        if zip.len() > MAX_ENTRIES {
            return Err(Text::new("import-zip-entries").with("limit", MAX_ENTRIES).into());
        }
        let sizes = (0..zip.len()).map(|at| zip.by_index_data(at).map(|entry| u128::from(entry.size())));
        if sizes.sum::<Result<u128, ZipError>>().map_err(damaged)? > MAX_UNPACKED_BYTES.into() {
            return Err(too_large(MAX_UNPACKED_BYTES));
        }
        let name = |at| Some(zip.name_for_index(at)?.ok()?.rsplit(['/', '\\']).next()?.to_owned());
        Ok(Self { names: (0..zip.len()).map(|at| name(at).unwrap_or_default()).collect(), zip })
    }

    /// It never gives more than the archive has announced.
    pub(super) fn entry(&mut self, at: usize) -> Result<impl BufRead, Problem> {
        let entry = self.zip.by_index(at).map_err(damaged)?;
        let size = entry.size();
        // One more, so that the end is reached and the checksum is tested.
        Ok(BufReader::with_capacity(64 << 10, entry.take(size.saturating_add(1))))
    }

    pub(super) fn description(&mut self, name: &str) -> Result<String, Problem> {
        let (at, mut bytes) =
            (self.names.iter().position(|found| found == name).ok_or_else(|| damaged(name))?, Vec::new());
        self.entry(at)?
            .take(MAX_DESCRIPTION_BYTES + 1)
            .read_to_end(&mut bytes)
            .map_err(|error: io::Error| damaged(error))?;
        if bytes.len() as u64 > MAX_DESCRIPTION_BYTES {
            return Err(too_large(MAX_DESCRIPTION_BYTES));
        }
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}
