//! Undoes PARMRK, by which a Unix terminal marks the bytes that had a parity or framing error.

/// A bad byte arrives as `FF 00 byte`, and a good `FF` as `FF FF`. A read may end within either.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Marks {
    #[default]
    Plain,
    Escaped,
    Marked,
}

impl Marks {
    /// Appends each byte with whether it was marked.
    pub(super) fn decode(&mut self, read: &[u8], out: &mut Vec<(u8, bool)>) {
        for &byte in read {
            *self = match (*self, byte) {
                (Self::Plain, 0xFF) => Self::Escaped,
                (Self::Escaped, 0x00) => Self::Marked,
                (state, _) => {
                    // Any other byte after the escape means that the system's buffer has overflowed.
                    out.push((byte, !matches!((state, byte), (Self::Plain, _) | (Self::Escaped, 0xFF))));
                    Self::Plain
                }
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_are_undone_wherever_a_read_ends() {
        let read = [0x10, 0xFF, 0xFF, 0x00, 0xFF, 0x00, 0x41, 0xFF, 0x00, 0xFF, 0xFF, 0x00, 0x00, 0x16];
        for size in 1..read.len() {
            let (mut marks, mut out) = (Marks::default(), Vec::new());
            read.chunks(size).for_each(|part| marks.decode(part, &mut out));
            let wanted =
                [(0x10, false), (0xFF, false), (0, false), (0x41, true), (0xFF, true), (0, true), (0x16, false)];
            assert_eq!(out, wanted);
        }
    }
}
