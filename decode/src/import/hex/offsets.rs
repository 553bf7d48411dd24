//! The lines of a hex dump: an offset, a row of bytes, and often the same bytes as letters.

use super::words::pairs;

/// The most that a `*` for repeated rows may stand for.
const MAX_REPEATED_BYTES: u64 = 1 << 20;

#[derive(Debug, Default)]
pub(super) struct Offsets {
    /// The last row's offset as it was written, and its bytes.
    last: Option<(String, Vec<u8>)>,
    repeated: bool,
    /// That of the offsets, once a step has shown it.
    radix: Option<u32>,
    /// The last row's final zero is held back, since it may only fill a word.
    padded: bool,
    swapped: bool,
}

impl Offsets {
    /// The bytes of a row, and whether they follow on from the last. Unless the text is known to be a dump, only
    /// a row with its letters counts.
    pub(super) fn read(&mut self, line: &str, is_dump: bool) -> Option<(Vec<u8>, bool)> {
        if is_dump && line.trim() == "*" && self.last.is_some() {
            self.repeated = true;
            return Some((Vec::new(), true));
        }
        let (offset, colon, rest) = split_offset(line)?;
        let (mut bytes, lettered, words) = row(rest);
        // hexdump and od -x print 16-bit words, low byte last.
        let swapped = offset.len() == 7 && !colon && words;
        if swapped {
            bytes.chunks_exact_mut(2).for_each(<[u8]>::reverse);
        }
        let repeated = std::mem::take(&mut self.repeated);
        let step = self.last.as_ref().and_then(|(last, row)| {
            let likely = self.radix.unwrap_or(if offset.len() == 7 && row.len() > 1 && !self.swapped { 8 } else { 16 });
            let steps = [likely, 16, 8, 10].into_iter().filter_map(|radix| {
                let read = |digits| u64::from_str_radix(digits, radix).ok();
                Some((read(offset)?.checked_sub(read(last)?)?, radix))
            });
            let (size, mut steps) = (row.len().max(1) as u64, steps);
            let fits = |&(step, _): &(u64, u32)| {
                step == size
                    || self.padded && step + 1 == size
                    || repeated && step <= MAX_REPEATED_BYTES && (step % size == 0 || bytes.is_empty())
            };
            Some((row, steps.find(fits)?))
        });
        // A bare offset ends a dump.
        if !is_dump && !lettered || bytes.is_empty() && step.is_none() && offset.len() > 8 {
            return None;
        }
        let filler = step.into_iter().flat_map(|(row, (step, _))| {
            row.iter().cycle().take(step as usize).skip(row.len().saturating_sub(self.padded.into()))
        });
        let (mut all, continues): (Vec<u8>, _) = (filler.chain(&bytes).copied().collect(), step.is_some());
        if bytes.is_empty() && !continues && self.last.is_none() {
            return None;
        }
        self.radix = step.map(|(_, (_, radix))| radix).or(self.radix);
        (self.swapped, self.padded) = (swapped, swapped && bytes.last() == Some(&0));
        all.truncate(all.len() - usize::from(self.padded));
        self.last = Some((offset.to_owned(), bytes));
        Some((all, continues))
    }
}

/// The first word of hex digits, if it can be an offset; whether a colon follows it; and the rest.
fn split_offset(line: &str) -> Option<(&str, bool, &str)> {
    let mut rest = line;
    // A few words of a logger's prefix may come first.
    for _ in 0..6 {
        let start = rest.trim_start_matches(|letter: char| !letter.is_alphanumeric());
        let (word, after) = start.split_at(start.find(|letter: char| !letter.is_alphanumeric()).unwrap_or(start.len()));
        let digits = word.strip_prefix("0x").or(word.strip_suffix(['h', 'H'])).unwrap_or(word);
        let colon = after.starts_with(": ") || after.starts_with(":\t");
        if !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            let fits = (4..=16).contains(&digits.len()) || colon && digits.len() >= 2;
            return fits.then(|| (digits, colon, after.trim_start_matches([':', '|', ']', '-', ' ', '\t'])));
        }
        rest = after;
    }
    None
}

/// The bytes of a row, whether the same follow as letters, and whether they stand in words of two.
fn row(text: &str) -> (Vec<u8>, bool, bool) {
    let (mut bytes, mut rest, mut words) = (Vec::new(), text, false);
    loop {
        let (word, after) = rest.split_at(rest.find([' ', '\t', '-']).unwrap_or(rest.len()));
        if word.len() > 8 || pairs(word, false, &mut bytes).is_none() || bytes.len() > 256 {
            return (bytes, false, words);
        }
        words |= word.len() == 4;
        if after.starts_with(' ') && shows_as_letters(&bytes, after) {
            return (bytes, true, words);
        }
        rest = after.trim_start_matches([' ', '\t', '-']);
    }
}

/// Each tool has its own stand-in for a byte without a letter, so only the letters and digits are compared.
fn shows_as_letters(bytes: &[u8], text: &str) -> bool {
    let shown = text.chars().filter(|letter| !letter.is_whitespace());
    let visible = bytes.iter().filter(|&&byte| byte != b' ').count();
    let fits = (visible.max(1)..=visible + 3).contains(&shown.clone().take(visible + 4).count());
    fits && shown
        .filter(char::is_ascii_alphanumeric)
        .eq(bytes.iter().filter(|byte| byte.is_ascii_alphanumeric()).map(|&byte| char::from(byte)))
}
