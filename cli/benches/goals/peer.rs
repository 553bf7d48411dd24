//! profirust's bare frame parser over a file.

use std::fs::File;
use std::hint::black_box;
use std::io::{self, Read};
use std::path::Path;

use profirust::fdl::Telegram;

/// Only what the peer needs: it steps over each record's header and does not add up the times.
pub(crate) fn parse(path: &Path) -> io::Result<u64> {
    let (mut file, mut buffer, mut kept, mut frames) = (File::open(path)?, vec![0; 128 * 1024], 0, 0);
    loop {
        let end = match file.read(buffer.get_mut(kept..).unwrap_or_default())? {
            0 => return Ok(frames),
            count => kept + count,
        };
        let mut rest = buffer.get(..end).unwrap_or_default();
        while let [control, length, tail @ ..] = rest
            && let Some((frame, after)) =
                tail.get(1 << (control & 3)..).and_then(|tail| tail.split_at_checked((*length).into()))
        {
            black_box(matches!(Telegram::deserialize(frame), Some(Ok(_))));
            (rest, frames) = (after, frames + 1);
        }
        kept = rest.len();
        buffer.copy_within(end - kept..end, 0);
    }
}
