//! Learns the shape of a log from the places where intact frames stand on its first lines.

use std::collections::{BTreeMap, BTreeSet};

use super::row::Row;
use super::shape::{Shape, is_label};
use super::words::{Notation, Style};
use crate::import::assembler::checksummed;

const MAX_VOCABULARY: usize = 500;
/// So many lines of at most so many bytes are kept to try other readings on.
const KEPT_LINES: (usize, usize) = (2000, 1000);
/// The most words before the bytes of a line that holds only a few.
const MAX_LEAD: usize = 8;

/// The lines that have frames when they are read in one notation.
#[derive(Debug, Default)]
struct Tally {
    lines: usize,
    /// By the words before the first frame.
    leads: BTreeMap<usize, usize>,
    separators: BTreeMap<String, usize>,
    glued: usize,
    joined: usize,
    counted: usize,
    vocabulary: BTreeSet<String>,
}

#[derive(Debug, Default)]
pub(super) struct Study {
    tallies: [Tally; 3],
    kept: Vec<String>,
}

impl Study {
    pub(super) fn lines(&self) -> usize {
        self.tallies.iter().map(|tally| tally.lines).max().unwrap_or(0)
    }

    pub(super) fn take(&mut self, line: &str) {
        if self.kept.len() < KEPT_LINES.0 && line.len() <= KEPT_LINES.1 {
            self.kept.push(line.to_owned());
        }
        for (notation, tally) in Notation::ALL.into_iter().zip(&mut self.tallies) {
            let row = Row::new(line, notation, None);
            let Some((lead, first)) =
                row.stretches().iter().find_map(|stretch| Some((stretch.frame?, row.words.get(stretch.frame?)?)))
            else {
                continue;
            };
            tally.lines += 1;
            *tally.leads.entry(lead).or_default() += 1;
            let second = row.words.get(lead + 1).filter(|word| word.joined && word.style == first.style);
            // No line has this between two words, so a frame in one word is never joined to another.
            *tally.separators.entry(second.map_or("\n", |word| word.before).to_owned()).or_default() += 1;
            tally.glued += usize::from(first.joined);
            tally.joined += usize::from(first.style == Some(Style::Joined));
            let last = row.words.len() - 1;
            let count = row.words.last().filter(|word| word.before == " ").and_then(|word| word.text.parse().ok());
            tally.counted += usize::from(count == Some(row.bytes(lead..last).len()));
            let room = MAX_VOCABULARY.saturating_sub(tally.vocabulary.len());
            tally.vocabulary.extend(
                row.words.iter().filter(|word| is_label(word.text)).take(room).map(|word| word.text.to_lowercase()),
            );
        }
    }

    /// `continued` counts the lines whose offset followed on from the last.
    pub(super) fn conclude(self, continued: usize) -> Shape {
        let best = Notation::ALL.into_iter().zip(self.tallies).rev().max_by_key(|(_, tally)| tally.lines);
        let Some((notation, tally)) = best else { return Shape::default() };
        let most = |count: usize| count * 3 > tally.lines * 2;
        let shape = Shape {
            is_dump: continued > 0 && continued * 8 >= tally.lines,
            notation,
            lead: tally.leads.iter().find(|(_, count)| most(**count)).map(|(lead, _)| *lead),
            lead_is_glued: tally.glued > 1,
            separator: tally.separators.into_iter().find(|(_, count)| most(*count)).map(|(separator, _)| separator),
            joined: tally.joined > 0 || tally.lines == 0,
            vocabulary: tally.vocabulary,
            ends_in_count: tally.lines > 2 && most(tally.counted),
            fragments: false,
        };
        let stream: Vec<u8> = self.kept.iter().flat_map(|line| shape.chunks(line)).flatten().collect();
        let clearly_more = |(frames, _): &(usize, Shape)| !shape.is_dump && frames * 4 > count_frames(&stream) * 5;
        of_fragments(&self.kept).filter(clearly_more).map_or(shape, |(_, shape)| shape)
    }
}

fn count_frames(stream: &[u8]) -> usize {
    (0..stream.len()).filter(|&at| stream.get(at..).and_then(checksummed).is_some()).count()
}

/// A log that prints each read of a port has too few bytes on a line to show a frame. Its shape is the one in
/// which the lines, joined, give the most frames.
fn of_fragments(lines: &[String]) -> Option<(usize, Shape)> {
    let readings = Notation::ALL.into_iter().flat_map(|notation| {
        let rows: Vec<_> = lines.iter().map(|line| Row::new(line, notation, None)).collect();
        (0..=MAX_LEAD).map(move |lead| {
            let with_bytes = || rows.iter().filter(|row| !row.list_from(lead).is_empty());
            let stream: Vec<u8> = with_bytes().flat_map(|row| row.list_from(lead)).copied().collect();
            let labels = with_bytes().flat_map(|row| row.words.iter().take(lead)).filter(|word| is_label(word.text));
            // A word that few lines have belongs to prose.
            let mut uses = BTreeMap::<String, usize>::new();
            labels.for_each(|word| *uses.entry(word.text.to_lowercase()).or_default() += 1);
            let vocabulary = uses.into_iter().filter(|(_, count)| *count > 2).map(|(word, _)| word).collect();
            let shape = Shape { notation, lead: Some(lead), fragments: true, vocabulary, ..Shape::default() };
            (count_frames(&stream), shape)
        })
    });
    readings.rev().max_by_key(|(frames, _)| *frames)
}
