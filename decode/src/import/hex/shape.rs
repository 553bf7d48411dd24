//! What the lines with frames have in common, and the bytes of any line in the light of that.

use std::collections::BTreeSet;

use super::row::{Row, Stretch, Word};
use super::words::{Notation, Style};
use crate::protocol::fdl::Format;

#[derive(Debug, Default)]
pub(super) struct Shape {
    /// Its rows follow on from each other by their offsets.
    pub(super) is_dump: bool,
    pub(super) notation: Notation,
    /// How many words stand before the frames, if that is the same on most lines.
    pub(super) lead: Option<usize>,
    /// The last of those looks like one more byte, as a line's number can.
    pub(super) lead_is_glued: bool,
    /// What stands between the bytes of most frames.
    pub(super) separator: Option<String>,
    /// A line's bytes stand in one word.
    pub(super) joined: bool,
    /// The words that stand beside frames, such as RX.
    pub(super) vocabulary: BTreeSet<String>,
    /// The number of a line's bytes follows them like one more.
    pub(super) ends_in_count: bool,
    /// A line holds whatever one read of the port gave, from the lead on.
    pub(super) fragments: bool,
}

/// Numbers change from line to line, so only words without a digit tell a log's own lines from prose.
pub(super) fn is_label(word: &str) -> bool {
    !word.contains(|letter: char| letter.is_ascii_digit())
}

impl Shape {
    /// The stretches of bytes on a line that are frames or parts of frames.
    pub(super) fn chunks(&self, line: &str) -> Vec<Vec<u8>> {
        let counted =
            line.trim_end().rsplit_once(' ').filter(|(_, count)| self.ends_in_count && count.parse::<u8>().is_ok());
        let line = counted.map_or(line, |(bytes, _)| bytes);
        let row = Row::new(line, self.notation, self.separator.as_deref());
        if let Some(lead) = self.lead.filter(|&lead| self.fragments && !row.list_from(lead).is_empty())
            && self.knows(row.words.get(..lead).unwrap_or_default())
        {
            return vec![row.list_from(lead).to_vec()];
        }
        let stretches = row.stretches();
        // One post may quote two programs.
        let others = Notation::ALL.into_iter().filter(|&other| other != self.notation);
        let framed = self.around_frames(&row, &stretches).or_else(|| {
            others.map(|other| Row::new(line, other, None)).find_map(|row| self.around_frames(&row, &row.stretches()))
        });
        let unframed = || self.without_frame(&row, &stretches).filter(|_| !self.is_dump && !self.fragments);
        framed.or_else(|| Some(vec![unframed()?.to_vec()])).unwrap_or_default()
    }

    fn knows(&self, words: &[Word<'_>]) -> bool {
        words.iter().all(|word| !is_label(word.text) || self.vocabulary.contains(&word.text.to_lowercase()))
    }

    /// A stretch without the prefix that runs into it.
    fn trimmed<'a>(&self, row: &'a Row<'_>, stretch: &Stretch) -> (usize, &'a [u8]) {
        let glued = self.lead.filter(|lead| self.lead_is_glued && stretch.words.contains(lead));
        let indented = stretch.words.start == 0 && row.words.first().is_some_and(|word| word.before.len() > 4);
        let start =
            glued.filter(|&lead| stretch.frame.map_or(!indented, |frame| frame >= lead)).unwrap_or(stretch.words.start);
        (start, row.bytes(start..stretch.words.end))
    }

    /// `None` if no frame stands on the line beyond doubt.
    fn around_frames(&self, row: &Row<'_>, stretches: &[Stretch]) -> Option<Vec<Vec<u8>>> {
        stretches.iter().find(|stretch| stretch.frame.is_some())?;
        let is_byte = |at: Option<usize>| at.and_then(|at| row.words.get(at)).is_some_and(|word| word.style.is_some());
        let mut chunks: Vec<Vec<u8>> = Vec::new();
        let mut end = None;
        for stretch in stretches {
            let ((start, bytes), beside) = (self.trimmed(row, stretch), end == Some(stretch.words.start));
            let is_ack = bytes == [0xE5] && (beside || is_byte(Some(stretch.words.end)) || is_set_off(row, stretch));
            // The fields of a damaged or wrapped frame may be set apart from each other.
            let is_field =
                beside && stretch.words.len() >= 2 && chunks.last().is_some_and(|last| last.last() != Some(&0x16));
            if is_field {
                chunks.last_mut().into_iter().for_each(|last| last.extend(bytes));
            } else if stretch.frame.is_some()
                || is_ack
                || looks_like_frame(bytes) && self.lead.is_none_or(|lead| start >= lead)
            {
                chunks.push(bytes.to_vec());
            } else {
                continue;
            }
            end = Some(stretch.words.end);
        }
        Some(chunks)
    }

    /// An acknowledge, damage, or a further part of a wrapped frame, if the line is like those with frames.
    fn without_frame<'a>(&self, row: &'a Row<'_>, stretches: &[Stretch]) -> Option<&'a [u8]> {
        let rank = |stretch: &&Stretch| {
            let (start, bytes) = self.trimmed(row, stretch);
            let at_lead = Some(start) == self.lead;
            (at_lead && start > 0, if bytes.len() > 2 { bytes.len() } else { 0 }, bytes == [0xE5], at_lead, bytes.len())
        };
        let stretch = stretches.iter().max_by_key(rank)?;
        let (start, bytes) = self.trimmed(row, stretch);
        let (before, after) = (row.words.get(..start)?, row.words.get(stretch.words.end..)?);

        let commented = after.first().is_some_and(|word| {
            word.before.contains(['/', '#', '(', '<', ';', '\t', '-', '=']) || word.before.contains("  ")
        });
        let usual_start =
            before.is_empty() || self.knows(before) && self.lead.is_none_or(|lead| lead == start || bytes.len() > 2);
        let usual_style = self.joined || row.words.get(start)?.style != Some(Style::Joined);
        let usual =
            usual_start && usual_style && (self.knows(after) || commented || start > 0 && Some(start) == self.lead);
        let is_ack = bytes == [0xE5]
            && (is_set_off(row, stretch) || before.len() <= if after.is_empty() { 4 } else { 2 })
            && (after.len() <= 2 || commented);
        (usual || is_ack || looks_like_frame(bytes) && stretch.words.len() >= 4).then_some(bytes)
    }
}

/// Whether something like a colon or an arrow announces the stretch.
fn is_set_off(row: &Row<'_>, stretch: &Stretch) -> bool {
    row.words.get(stretch.words.start).is_some_and(|word| word.before.contains([':', '>', '<', '=', '|', ';', '\t']))
}

fn looks_like_frame(bytes: &[u8]) -> bool {
    bytes.len() >= 3 && bytes.first().copied().and_then(Format::starting_with).is_some()
}
